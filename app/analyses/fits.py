"""What the fits of every family share, alone and in batches: their lots and their answers.

The answers are written without their models, for speed. Tests hold them to the models.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from heapq import merge
from io import BytesIO
from itertools import chain, islice
from operator import attrgetter, itemgetter

import numpy as np
import orjson

from app.analyses.json_rows import Column, Document, json_rows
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

OwnFields = Callable[[Fits], Document]
"""The fields that a subject's answer has before the shared ones."""

_LATE_ENTRY = Phrase("fit.methods.late_entry")
_MODIFIED_ROOT = Phrase("fit.methods.modified_root")
_SCORE_TEST = Phrase("fit.methods.score_test")
_LOTS_AT_A_TIME = 128
_BITS = 1 << np.arange(63)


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
    packed, faults = pack(list(map(attrgetter("sample"), lots)), location)
    return packed, {lot: error.under("/sample") for lot, error in faults.items()}


def shared_methods(parts: Sequence[Fits]) -> list[Phrase]:
    """What the provenance of every family's fits may have to add."""
    applies = {
        _LATE_ENTRY: any(len(fits.lots.entries.values) for fits in parts),
        _MODIFIED_ROOT: any(np.count_nonzero(fits.corrected) for fits in parts),
        _SCORE_TEST: any(np.count_nonzero(fits.cautions["fit.poor_fit"]) for fits in parts),
    }
    return [phrase for phrase, is_used in applies.items() if is_used]


def estimate_fields(band: Band) -> Document:
    return {"estimate": band.estimate, "lower": band.lower, "upper": band.upper}


def fit_documents(fits: Fits, asked: Asked, own: OwnFields) -> Iterator[Document]:
    """For the answer's model, whose warnings are worded only when it is written."""
    rows = json_rows(_fields(fits, asked, own), len(fits.numbers))
    for row, mask in zip(rows, _warning_masks(fits), strict=True):
        yield orjson.loads(row) | {"warnings": _notices(tuple(fits.cautions), mask)}


def single_json(
    fits: Fits, asked: Asked, own: OwnFields, provenance: orjson.Fragment, language: ReportLanguage
) -> bytes:
    document = _worded_fields(fits, asked, own, language)
    document["provenance"] = provenance
    return next(json_rows(document, 1))


def batch_json(
    lots: Sequence[Lot],
    batch: BatchFit,
    asked: Asked,
    own: OwnFields,
    provenance: Provenance,
    language: ReportLanguage,
) -> bytes:
    ids = list(map(attrgetter("id"), lots))

    def fitted(fits: Fits) -> Iterator[tuple[int, bytes]]:
        numbers, fit = fits.numbers.tolist(), _worded_fields(fits, asked, own, language)
        result = {"id": Column([ids[lot] for lot in numbers]), "fit": fit, "error": None}
        return zip(numbers, json_rows(result, len(numbers)), strict=True)

    refused = (
        (lot, orjson.dumps({"id": ids[lot], "fit": None, "error": error_document(lot, error)}))
        for lot, error in sorted(batch.faults.items())
    )
    results = map(itemgetter(1), merge(chain.from_iterable(map(fitted, batch.parts)), refused))
    # Written a few lots at a time, so that only the finished bytes are ever held in full.
    answer = BytesIO()
    answer.write(b'{"results":[')
    for first in range(0, len(ids), _LOTS_AT_A_TIME):
        answer.write(b"," * (first > 0))
        answer.write(b",".join(islice(results, _LOTS_AT_A_TIME)))
    notices = _warnings_json(_batch_notices(ids, batch), language)
    traced = provenance.model_dump_json(context=language).encode()
    answer.write(b'],"warnings":%b,"provenance":%b}' % (notices, traced))
    return answer.getvalue()


def error_document(lot: int, error: LifetestError) -> Document:
    pointers = [
        f"/lots/{lot}{pointer}" if pointer.startswith("/sample") else pointer
        for pointer in error.pointers
    ]
    faults = [{"pointer": pointer, "message": error.message} for pointer in pointers]
    return {"code": error.code, "message": error.message, "errors": faults}


def _fields(fits: Fits, asked: Asked, own: OwnFields) -> Document:
    lots, figures = fits.lots, fits.figures
    return {
        **own(fits),
        "mean_life": estimate_fields(figures.mean_life),
        "log_likelihood": fits.log_likelihood,
        "lives": _listed("fraction", asked.life_fractions, figures.lives),
        "reliabilities": _listed("time", asked.reliability_times, figures.reliabilities),
        "sample_size": Column(lots.sample_size.tolist(), int),
        "failure_count": Column(lots.failure_count.tolist(), int),
        "design": Column(lots.designs.tolist(), DESIGNS.__getitem__),
        "interval_method": Column(fits.interval_methods),
        "exact": Column(fits.exact.tolist()),
        "small_sample_correction": Column(fits.corrected.tolist()),
    }


def _worded_fields(fits: Fits, asked: Asked, own: OwnFields, language: ReportLanguage) -> Document:
    fields, worded = _fields(fits, asked, own), partial(_warnings, language, tuple(fits.cautions))
    fields["warnings"] = Column(_warning_masks(fits), worded)
    return fields


def _listed(name: str, values: Sequence[float], band: Band) -> list[Document]:
    """A figure at each of the values."""
    return [
        {name: value, **estimate_fields(band.at(np.s_[:, place]))}
        for place, value in enumerate(values)
    ]


def _warning_masks(fits: Fits) -> list[int]:
    """For each lot, a bit for each of the cautions."""
    flags = np.array(list(fits.cautions.values()))
    masks: list[int] = (_BITS[: len(flags)] @ flags).tolist()
    return masks


def _batch_notices(ids: list[str | None], batch: BatchFit) -> Iterator[Notice]:
    if batch.faults:
        yield Notice.of("fit.lots_not_fitted", count=len(batch.faults), lots=len(ids))
    if len(set(ids) - {None}) < len(ids) - ids.count(None):
        yield Notice.of("fit.repeated_id")


def _notices(keys: tuple[str, ...], mask: int) -> list[Notice]:
    return [Notice.of(key, few=FEW_FAILURES) for bit, key in enumerate(keys) if mask >> bit & 1]


@lru_cache(maxsize=4096)
def _warnings(language: ReportLanguage, keys: tuple[str, ...], mask: int) -> orjson.Fragment:
    return orjson.Fragment(_warnings_json(_notices(keys, mask), language))


def _warnings_json(notices: Iterable[Notice], language: ReportLanguage) -> bytes:
    return orjson.dumps([one.model_dump(context=language) for one in warnings_of(notices)])
