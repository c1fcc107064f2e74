"""Lots compared."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.analyses.figures import estimates_of
from app.analyses.fits import checked_lots, error_document
from app.analyses.life_fit import fit_methods, joint_methods, life_options, numbered_fits
from app.compute.errors import InvalidDataError
from app.compute.life.comparison import SIGNIFICANCE, SMALL_LOT, Comparison, compare
from app.compute.life.fit import LifeOptions, fit_life
from app.compute.life.together import check_groups
from app.compute.notices import Joined, Notice, Phrase
from app.compute.samples.sent import Faults
from app.reports.charts.comparison import ComparedLots, lot_name
from app.schemas.common import Provenance, warnings_of
from app.schemas.comparison import ComparisonRequest, ComparisonTest, LotComparison, LotContrast
from app.schemas.fits import LotError
from app.schemas.life_fit import LifeLotResult
from app.tables import load_tables

_TESTS = ("common_shape_test", "common_scale_test", "identical_test", "log_rank_test")


def compared_lots(request: ComparisonRequest) -> ComparedLots:
    options, ids = life_options(request), [lot.id for lot in request.lots]
    lots, invalid = checked_lots(request.lots, options.location, options.asked)
    sound = [lot for lot in range(len(ids)) if lot not in invalid]
    _check_count(len(sound), invalid)
    advice = "Compare fewer lots at a time, or give equal values once, with counts."
    check_groups(len(ids), int(lots.row_count.sum()), "lots", advice, "/lots")
    batch = fit_life(lots, invalid, options, load_tables().weibull)
    fits = numbered_fits(batch, options)
    # By id, so that the corrected tests do not depend on the order in which the lots were sent.
    order = sorted(range(len(sound)), key=lambda place: ids[sound[place]] or "")
    has_fit = np.array([lot in fits for lot in sound])
    found = compare(lots.take(np.array(sound)), np.array(order), has_fit, options)

    results = [
        LifeLotResult(id=name, fit=fits.get(lot), error=_error(lot, batch.faults))
        for lot, name in enumerate(ids)
    ]
    figures = (
        {} if 0 in invalid else dict(zip(sound[1:], estimates_of(found.contrasts), strict=True))
    )
    absent = dict.fromkeys(("estimate", "lower", "upper"))
    contrasts = [
        LotContrast(lot=lot, id=ids[lot], **dict(figures.get(lot, absent)))
        for lot in range(1, len(ids))
    ]
    tests = {name: getattr(found, name) for name in _TESTS}
    methods = [*fit_methods(batch.parts), *joint_methods(options), *_test_methods(found)]
    answer = LotComparison(
        lots=results,
        **{name: test and ComparisonTest.model_validate(test) for name, test in tests.items()},
        small_sample_correction=found.corrected,
        common_sigma=found.sigma,
        life_ratios=contrasts * options.family.is_logarithmic,
        life_differences=contrasts * (not options.family.is_logarithmic),
        warnings=warnings_of(
            _notices(results, invalid, lots.sample_size[sound].min(), found, options)
        ),
        provenance=Provenance.of(None, methods=list(dict.fromkeys(methods))),
    )
    return ComparedLots(request, lots, sound, options, answer)


def _check_count(sound: int, invalid: Faults) -> None:
    if sound >= 2:
        return
    if invalid:
        lot = min(invalid)
        error = invalid[lot].under(f"/lots/{lot}")
        message = f"Fewer than two lots are left to compare. In lots/{lot}: {error}"
        raise type(error)(message, *error.pointers)
    raise InvalidDataError(
        "A comparison needs at least two lots. For one, use /v1/life/fit. If they came from a "
        "file, name the column that tells them apart with lot_column.",
        "/lots",
    )


def _error(lot: int, faults: Faults) -> LotError | None:
    return LotError(**error_document(lot, faults[lot])) if lot in faults else None


def _test_methods(found: Comparison) -> Iterator[Phrase]:
    yield Phrase("provenance.likelihood_ratio_tests")
    if found.corrected:
        yield Phrase("fit.methods.modified_root")
    if found.log_rank_test:
        yield Phrase("comparison.log_rank")


def _notices(
    results: Sequence[LifeLotResult],
    invalid: Faults,
    smallest: float,
    found: Comparison,
    options: LifeOptions,
) -> Iterator[Notice]:
    def named(lots: Sequence[int]) -> Joined:
        return Joined([lot_name(lot, results[lot].id) for lot in lots])

    if invalid:
        yield Notice.of("comparison.lots_left_out", lots=named(sorted(invalid)))
    if 0 in invalid:
        yield Notice.of("comparison.no_reference")
    if unfitted := [lot for lot, one in enumerate(results) if one.error and lot not in invalid]:
        yield Notice.of("comparison.lots_not_fitted", lots=named(unfitted))
    if poor := [lot for lot, one in enumerate(results) if one.fit and one.fit.fits_poorly]:
        yield Notice.of("comparison.poor_fit", lots=named(poor))
    if (test := found.common_shape_test) and test.p_value < SIGNIFICANCE:
        yield Notice.of("comparison.common_shape_rejected", p=test.p_value)
    if test is None and options.known_sigma is None:
        yield Notice.of("comparison.common_shape_untested")
    if found.log_rank_test is None:
        yield Notice.of("comparison.no_log_rank_test")
    elif smallest < SMALL_LOT:
        yield Notice.of("comparison.log_rank_in_small_lots", count=SMALL_LOT)
    ids = [one.id for one in results if one.id is not None]
    if len(set(ids)) < len(ids):
        yield Notice.of("fit.repeated_id")
