"""What the fits of every family share, alone and in batches: their lots and their answers.

The answers are written as plain dictionaries, because building a model for each of thousands of
lots would cost more than fitting it. Tests hold them to the models.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from heapq import merge
from io import BytesIO
from itertools import chain, islice, repeat
from typing import Any

import numpy as np
import orjson

from app.compute.bands import Band
from app.compute.confidence import Confidence
from app.compute.errors import LifetestError, TooLargeError
from app.compute.likelihood.batch import FEW_FAILURES, BatchFit, Fits
from app.compute.likelihood.figures import Asked
from app.compute.notices import Notice, Phrase
from app.compute.samples.lots import DESIGNS, Lots
from app.compute.samples.packing import pack
from app.compute.samples.sent import Faults
from app.schemas.common import DEFAULT_LIFE_FRACTIONS, Provenance, warnings_of
from app.schemas.fits import FitQuestions, Lot
from app.schemas.sample import Sample
from app.settings import current_settings
from app.texts import ReportLanguage

Document = dict[str, Any]
Columns = Mapping[str, Iterable[object]]
"""Fields of the answer, each with a value for every lot. orjson writes NaN and inf as null."""
OwnColumns = Callable[[Fits], Columns]

_LOTS_AT_A_TIME = 64
_DESIGN_NAMES = [design.value for design in DESIGNS]


def asked_of(request: FitQuestions) -> Asked:
    return Asked(
        Confidence(request.confidence, request.sides),
        tuple(request.life_fractions or DEFAULT_LIFE_FRACTIONS),
        tuple(request.reliability_times or ()),
        request.age,
    )


def checked_sample(sample: Sample, location: float | None) -> Lots:
    """A request's `sample` as a batch of one."""
    lots, faults = pack([sample], location)
    if faults:
        raise faults[0].under("/sample")
    return lots


def checked_lots(lots: Sequence[Lot], location: float | None, asked: Asked) -> tuple[Lots, Faults]:
    settings, count = current_settings(), len(lots)
    if count > settings.max_lots:
        raise TooLargeError(
            f"The batch has {count:,} lots and the limit is {settings.max_lots:,}. Split it.",
            "/lots",
        )
    if count * asked.figure_count > settings.max_work:
        raise TooLargeError(
            f"{count:,} lots with {asked.figure_count:,} figures each pass the limit of "
            f"{settings.max_work:,} figures. Split the batch, or ask for fewer lives and "
            "reliabilities.",
            "/lots",
            "/life_fractions",
            "/reliability_times",
        )
    packed, faults = pack([lot.sample for lot in lots], location)
    return packed, {lot: error.under("/sample") for lot, error in faults.items()}


def shared_methods(parts: Sequence[Fits]) -> list[Phrase]:
    """What the provenance of every family's fits may have to add."""
    applies = {
        Phrase("fit.methods.late_entry"): any(fits.lots.has_entries.any() for fits in parts),
        Phrase("fit.methods.modified_root"): any(fits.corrected.any() for fits in parts),
        Phrase("fit.methods.score_test"): any(
            fits.cautions["fit.poor_fit"].any() for fits in parts
        ),
    }
    return [phrase for phrase, is_used in applies.items() if is_used]


def estimate_column(band: Band) -> list[Document]:
    columns = band.estimate.tolist(), band.lower.tolist(), band.upper.tolist()
    return [
        {"estimate": one, "lower": low, "upper": up} for one, low, up in zip(*columns, strict=True)
    ]


def fit_documents(
    fits: Fits, asked: Asked, own: OwnColumns, language: ReportLanguage | None = None
) -> Iterator[Document]:
    """With a language the warnings are ready JSON; without one they suit the answer's model."""
    keys = tuple(fits.cautions)
    masks = (1 << np.arange(len(keys))) @ np.array(list(fits.cautions.values()))
    warnings = partial(_notices, keys) if language is None else partial(_warnings, language, keys)
    lots, figures = fits.lots, fits.figures
    columns = {
        **own(fits),
        "mean_life": estimate_column(figures.mean_life),
        "log_likelihood": fits.log_likelihood.tolist(),
        "lives": _lists("fraction", asked.life_fractions, figures.lives),
        "reliabilities": _lists("time", asked.reliability_times, figures.reliabilities),
        "sample_size": lots.sample_size.astype(np.int64).tolist(),
        "failure_count": lots.failure_count.astype(np.int64).tolist(),
        "design": [_DESIGN_NAMES[design] for design in lots.designs.tolist()],
        "interval_method": fits.interval_methods,
        "exact": fits.exact.tolist(),
        "small_sample_correction": fits.corrected.tolist(),
        "warnings": map(warnings, masks.tolist()),
    }
    # Not strict: a column that is the same for every lot repeats without end.
    return map(dict, map(zip, repeat(tuple(columns)), zip(*columns.values(), strict=False)))


def single_json(
    fits: Fits, asked: Asked, own: OwnColumns, provenance: Provenance, language: ReportLanguage
) -> bytes:
    (document,) = fit_documents(fits, asked, own, language)
    document["provenance"] = provenance.model_dump(context=language)
    return orjson.dumps(document)


def batch_json(
    lots: Sequence[Lot],
    batch: BatchFit,
    asked: Asked,
    own: OwnColumns,
    provenance: Provenance,
    language: ReportLanguage,
) -> bytes:
    ids = [lot.id for lot in lots]
    fitted = (
        zip(fits.numbers.tolist(), fit_documents(fits, asked, own, language), repeat(None))
        for fits in batch.parts
    )
    refused = ((lot, None, error_document(lot, batch.faults[lot])) for lot in sorted(batch.faults))
    results = merge(chain.from_iterable(fitted), refused)
    # Written a few lots at a time, so that only the finished bytes are ever held in full.
    answer = BytesIO()
    answer.write(b'{"results":[')
    for first in range(0, len(ids), _LOTS_AT_A_TIME):
        some = islice(results, _LOTS_AT_A_TIME)
        listed = [{"id": ids[lot], "fit": fit, "error": error} for lot, fit, error in some]
        answer.write(b"," * (first > 0) + orjson.dumps(listed)[1:-1])
    notices = _warnings_json(_batch_notices(ids, batch), language)
    traced = orjson.dumps(provenance.model_dump(context=language))
    answer.write(b'],"warnings":%b,"provenance":%b}' % (notices, traced))
    return answer.getvalue()


def error_document(lot: int, error: LifetestError) -> Document:
    pointers = [
        f"/lots/{lot}{pointer}" if pointer.startswith("/sample") else pointer
        for pointer in error.pointers
    ]
    faults = [{"pointer": pointer, "message": error.message} for pointer in pointers]
    return {"code": error.code, "message": error.message, "errors": faults}


def _lists(name: str, values: Sequence[float], band: Band) -> Iterable[Sequence[Document]]:
    """For each lot, a figure at each of the values."""
    if not values:
        return repeat(())
    columns = (column.ravel().tolist() for column in band)
    flat = [
        {name: value, "estimate": one, "lower": low, "upper": up}
        for value, one, low, up in zip(list(values) * len(band.estimate), *columns, strict=True)
    ]
    return zip(*[iter(flat)] * len(values), strict=True)


def _batch_notices(ids: list[str | None], batch: BatchFit) -> Iterator[Notice]:
    if batch.faults:
        yield Notice.of("fit.lots_not_fitted", count=len(batch.faults), lots=len(ids))
    if any(count > 1 for name, count in Counter(ids).items() if name is not None):
        yield Notice.of("fit.repeated_id")


def _notices(keys: tuple[str, ...], mask: int) -> list[Notice]:
    return [Notice.of(key, few=FEW_FAILURES) for bit, key in enumerate(keys) if mask >> bit & 1]


@lru_cache(maxsize=4096)
def _warnings(language: ReportLanguage, keys: tuple[str, ...], mask: int) -> orjson.Fragment:
    return orjson.Fragment(_warnings_json(_notices(keys, mask), language))


def _warnings_json(notices: Iterable[Notice], language: ReportLanguage) -> bytes:
    return orjson.dumps([one.model_dump(context=language) for one in warnings_of(notices)])
