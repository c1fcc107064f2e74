"""Failure modes, each alone and all together."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.analyses.figures import lives_of, reliabilities_of
from app.analyses.fits import asked_of, checked_sample
from app.analyses.life_fit import fit_methods, joint_methods, lot_error, numbered_fits
from app.analyses.one_sample import sent_as, the_sample
from app.compute.life.competing import combined_figures
from app.compute.life.fit import LifeOptions, fit_life
from app.compute.life.modes import ModedSample
from app.compute.likelihood.batch import FEW_FAILURES
from app.compute.notices import Joined, Notice, Phrase
from app.compute.samples.lots import DESIGNS
from app.reports.charts.modes import FittedModes
from app.schemas.common import Provenance, warnings_of
from app.schemas.modes import FailureModes, ModeResult, ModesRequest
from app.tables import load_tables

_MODE_WITHOUT_FIT = "Merge the mode with another, or use distribution exponential."
_NO_MODE_FITS = "No mode has a fit: try distribution exponential, or /v1/life/nonparametric."


def fitted_modes(request: ModesRequest) -> FittedModes:
    asked, method = asked_of(request), request.interval_method
    options = LifeOptions(
        request.distribution, asked, None, method, request.small_sample_correction
    )
    with the_sample(request) as sample:
        lot = checked_sample(sample, options.location)
        moded = ModedSample.of(lot, sample, [row.mode for row in sample.intervals or ()])
        remaining = moded.remaining(request.without_modes or ())
        lots = moded.lots(np.eye(len(remaining), dtype=bool))
        batch = fit_life(lots, {}, options, load_tables().weibull)
        if not batch.parts:
            raise batch.faults[0].advising(_NO_MODE_FITS)
    fits = numbered_fits(batch, options)
    errors = {
        mode: lot_error(sent_as(request, one.advising(_MODE_WITHOUT_FIT)))
        for mode, one in batch.faults.items()
    }
    modes = [
        ModeResult(
            mode=name,
            failure_count=int(lots.failure_count[mode]),
            removed=not remaining[mode],
            fit=fits.get(mode),
            error=errors.get(mode),
        )
        for mode, name in enumerate(moded.names)
    ]
    lives, reliabilities = combined_figures(lots, remaining, batch, options)
    methods = [*fit_methods(batch.parts), *joint_methods(options) * bool(remaining.sum() > 1)]
    answer = FailureModes(
        distribution=request.distribution,
        modes=modes,
        lives=lives_of(np.array(asked.life_fractions), lives),
        reliabilities=reliabilities_of(np.array(asked.reliability_times), reliabilities),
        sample_size=int(lot.sample_size[0]),
        failure_count=int(lot.failure_count[0]),
        design=DESIGNS[lot.designs[0]],
        warnings=warnings_of(_notices(modes, bool(len(lot.interval_starts)))),
        provenance=Provenance.of(
            None, methods=[*dict.fromkeys(methods), Phrase("modes.competing")]
        ),
    )
    return FittedModes(sample, moded, lots, remaining, options, answer)


def _notices(modes: Sequence[ModeResult], has_intervals: bool) -> Iterator[Notice]:
    kept = [one for one in modes if not one.removed]
    fitted = [(one.mode, one.fit) for one in kept if one.fit]
    names = {
        "mode_not_fitted": [one.mode for one in kept if one.error],
        "mode_not_fitted.removed": [one.mode for one in modes if one.error and one.removed],
        "poor_fit": [name for name, fit in fitted if fit.fits_poorly],
        "few_failures": [name for name, fit in fitted if fit.failure_count < FEW_FAILURES],
        "modes_removed": [one.mode for one in modes if one.removed],
    }
    for code, concerned in names.items():
        if concerned:
            yield Notice.of(f"modes.{code}", modes=Joined(concerned), few=FEW_FAILURES)
    # The whole fails no later than any mode, so it lies outside the data only if all of them do.
    if fitted and all(fit.warns_of("extrapolation") for _, fit in fitted):
        yield Notice.of("fit.extrapolation")
    if len(modes) > 1:
        yield Notice.of("modes.independent_modes")
        if has_intervals:
            yield Notice.of("modes.suspended_within_intervals")
