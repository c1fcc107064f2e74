"""Weibull fits, alone and in batches.

The answers are written as plain dictionaries, because building a model for each of thousands of
lots would cost more than fitting it. A test holds them to the models in `app.schemas.weibull`.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from heapq import merge
from io import BytesIO
from typing import Any

import orjson

from app.analyses.weibull_provenance import fit_provenance
from app.compute.confidence import Confidence
from app.compute.errors import LifetestError, TooLargeError, UnsupportedCombinationError
from app.compute.notices import Notice
from app.compute.samples.lots import DESIGNS, Lots
from app.compute.samples.packing import pack
from app.compute.weibull.cautions import notices_of
from app.compute.weibull.fit import BatchFit, Fits, fit_lots
from app.compute.weibull.intervals import INTERVAL_METHODS
from app.compute.weibull.options import FitOptions
from app.schemas.common import DEFAULT_LIFE_FRACTIONS
from app.schemas.sample import Sample
from app.schemas.weibull import WeibullBatchRequest, WeibullFit, WeibullFitRequest, WeibullOptions
from app.settings import current_settings
from app.tables import load_tables

Document = dict[str, Any]


def fit_options(request: WeibullOptions) -> FitOptions:
    if request.estimate_location and request.location:
        raise UnsupportedCombinationError(
            "The location is both given and to be estimated. Leave one of the two out.",
            "/location",
            "/estimate_location",
        )
    return FitOptions(
        method=request.method,
        known_shape=request.known_shape,
        location=None if request.estimate_location else request.location or 0.0,
        interval_method=request.interval_method,
        tables=request.tables,
        confidence=Confidence(request.confidence, request.sides),
        life_fractions=tuple(request.life_fractions or DEFAULT_LIFE_FRACTIONS),
        reliability_times=tuple(request.reliability_times or ()),
    )


def checked_sample(sample: Sample, location: float | None) -> Lots:
    """A request's `sample` as a batch of one."""
    lots, faults = pack([sample], location)
    if faults:
        raise faults[0].under("/sample")
    return lots


def fit_answer(request: WeibullFitRequest) -> WeibullFit:
    return WeibullFit.model_validate_json(fit_json(request))


def fit_json(request: WeibullFitRequest) -> bytes:
    options = fit_options(request)
    batch = _fit([request.sample], options)
    if batch.faults:
        raise batch.faults[0]
    (document,) = _fit_documents(batch.parts[0], options)
    document["provenance"] = fit_provenance(batch, options).model_dump()
    return orjson.dumps(document)


def batch_json(request: WeibullBatchRequest) -> bytes:
    options = fit_options(request)
    _check_size(len(request.lots), options)
    ids = [lot.id for lot in request.lots]
    batch = _fit([lot.sample for lot in request.lots], options)
    fitted = (
        (lot, fit, None)
        for fits in batch.parts
        for lot, fit in zip(fits.lots.tolist(), _fit_documents(fits, options), strict=True)
    )
    refused = ((lot, None, _error_document(lot, batch.faults[lot])) for lot in sorted(batch.faults))
    # Written lot by lot, so that only the finished bytes are ever held in full.
    answer = BytesIO()
    answer.write(b'{"results":[')
    for lot, fit, error in merge(fitted, refused):
        if lot:
            answer.write(b",")
        answer.write(orjson.dumps({"id": ids[lot], "fit": fit, "error": error}))
    notices = orjson.dumps(list(_batch_notices(ids, batch)))
    provenance = orjson.dumps(fit_provenance(batch, options).model_dump())
    answer.write(b'],"warnings":%b,"provenance":%b}' % (notices, provenance))
    return answer.getvalue()


def _fit(samples: list[Sample], options: FitOptions) -> BatchFit:
    lots, faults = pack(samples, options.location)
    faults = {lot: error.under("/sample") for lot, error in faults.items()}
    return fit_lots(lots, faults, options, load_tables().weibull)


def _check_size(lot_count: int, options: FitOptions) -> None:
    settings = current_settings()
    if lot_count > settings.max_lots:
        raise TooLargeError(
            f"The batch has {lot_count:,} lots and the limit is {settings.max_lots:,}. Split it.",
            "/lots",
        )
    if lot_count * options.figure_count > settings.max_work:
        raise TooLargeError(
            f"{lot_count:,} lots with {options.figure_count:,} figures each pass the limit of "
            f"{settings.max_work:,} figures. Split the batch, or ask for fewer lives and "
            "reliabilities.",
            "/lots",
            "/life_fractions",
            "/reliability_times",
        )


def _batch_notices(ids: list[str | None], batch: BatchFit) -> Iterator[Notice]:
    if batch.faults:
        message = f"{len(batch.faults)} of {len(ids)} lots have an error in place of a fit."
        yield Notice("lots_not_fitted", message)
    if any(count > 1 for name, count in Counter(ids).items() if name is not None):
        yield Notice("repeated_id", "Some lots share an id. Match the results by position.")


def _error_document(lot: int, error: LifetestError) -> Document:
    pointers = [
        f"/lots/{lot}{pointer}" if pointer.startswith("/sample") else pointer
        for pointer in error.pointers
    ]
    faults = [{"pointer": pointer, "message": error.message} for pointer in pointers]
    return {"code": error.code, "message": error.message, "errors": faults}


@cache
def _warnings(mask: int) -> orjson.Fragment:
    return orjson.Fragment(orjson.dumps(notices_of(mask)))


def _fit_documents(fits: Fits, options: FitOptions) -> Iterator[Document]:
    """orjson writes NaN and the infinities as null."""
    fractions, times = options.life_fractions, options.reliability_times
    method = options.method.value
    designs = [design.value for design in DESIGNS]
    interval_methods = [interval.value for interval in INTERVAL_METHODS]
    columns = {name: column.tolist() for name, column in vars(fits).items()}
    shapes, scales, lives, reliabilities = (
        columns[name] for name in ("shape", "scale", "lives", "reliabilities")
    )
    for row in range(len(fits.lots)):
        shape, scale = shapes[row], scales[row]
        yield {
            "shape": {"estimate": shape[0], "lower": shape[1], "upper": shape[2]},
            "scale": {"estimate": scale[0], "lower": scale[1], "upper": scale[2]},
            "location": {"estimate": columns["location"][row], "lower": None, "upper": None},
            "unbiased_shape": columns["unbiased_shape"][row],
            "mean": columns["mean"][row],
            "variance": columns["variance"][row],
            "coefficient_of_variation": columns["coefficient_of_variation"][row],
            "skewness": columns["skewness"][row],
            "log_likelihood": columns["log_likelihood"][row],
            "lives": [
                {"fraction": fractions[at], "estimate": life[0], "lower": life[1], "upper": life[2]}
                for at, life in enumerate(lives[row])
            ],
            "reliabilities": [
                {"time": times[at], "estimate": share[0], "lower": share[1], "upper": share[2]}
                for at, share in enumerate(reliabilities[row])
            ],
            "sample_size": int(columns["sample_size"][row]),
            "failure_count": int(columns["failure_count"][row]),
            "design": designs[columns["designs"][row]],
            "method": method,
            "interval_method": interval_methods[columns["interval_methods"][row]],
            "exact": columns["exact"][row],
            "warnings": _warnings(columns["cautions"][row]),
        }
