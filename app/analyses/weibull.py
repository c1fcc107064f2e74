"""Weibull fits, alone and in batches.

The answers are written as plain dictionaries, because building a model for each of thousands of
lots would cost more than fitting it. A test holds them to the models in `app.schemas.weibull`.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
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
from app.reports.charts.weibull import FittedSample
from app.schemas.common import DEFAULT_LIFE_FRACTIONS, Provenance, warnings_of
from app.schemas.sample import Sample
from app.schemas.weibull import WeibullBatchRequest, WeibullFit, WeibullFitRequest, WeibullOptions
from app.settings import current_settings
from app.tables import load_tables
from app.texts import ReportLanguage

Document = dict[str, Any]
Warnings = Callable[[int], object]
"""What to write for a lot's mask of cautions."""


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


def fitted_sample(request: WeibullFitRequest) -> FittedSample:
    """For a plot or a report."""
    options = fit_options(request)
    lot = checked_sample(request.sample, options.location)
    document, provenance = _single_fit(lot, options, notices_of)
    fit = WeibullFit.model_validate(document | {"provenance": provenance})
    return FittedSample(request.sample, lot, options, fit)


def fit_json(request: WeibullFitRequest, language: ReportLanguage = ReportLanguage.EN) -> bytes:
    options = fit_options(request)
    lot = checked_sample(request.sample, options.location)
    document, provenance = _single_fit(lot, options, partial(_warnings, language))
    document["provenance"] = provenance.model_dump(context=language)
    return orjson.dumps(document)


def batch_json(request: WeibullBatchRequest, language: ReportLanguage = ReportLanguage.EN) -> bytes:
    options = fit_options(request)
    _check_size(len(request.lots), options)
    ids = [lot.id for lot in request.lots]
    batch = _fit([lot.sample for lot in request.lots], options)
    warnings = partial(_warnings, language)
    fitted = (
        (lot, fit, None)
        for fits in batch.parts
        for lot, fit in zip(
            fits.lots.tolist(), _fit_documents(fits, options, warnings), strict=True
        )
    )
    refused = ((lot, None, _error_document(lot, batch.faults[lot])) for lot in sorted(batch.faults))
    # Written lot by lot, so that only the finished bytes are ever held in full.
    answer = BytesIO()
    answer.write(b'{"results":[')
    for lot, fit, error in merge(fitted, refused):
        if lot:
            answer.write(b",")
        answer.write(orjson.dumps({"id": ids[lot], "fit": fit, "error": error}))
    notices = _warnings_json(_batch_notices(ids, batch), language)
    provenance = orjson.dumps(fit_provenance(batch, options).model_dump(context=language))
    answer.write(b'],"warnings":%b,"provenance":%b}' % (notices, provenance))
    return answer.getvalue()


def _single_fit(lot: Lots, options: FitOptions, warnings: Warnings) -> tuple[Document, Provenance]:
    batch = fit_lots(lot, {}, options, load_tables().weibull)
    if batch.faults:
        raise batch.faults[0]
    (document,) = _fit_documents(batch.parts[0], options, warnings)
    return document, fit_provenance(batch, options)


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
        yield Notice.of("weibull.lots_not_fitted", count=len(batch.faults), lots=len(ids))
    if any(count > 1 for name, count in Counter(ids).items() if name is not None):
        yield Notice.of("weibull.repeated_id")


def _error_document(lot: int, error: LifetestError) -> Document:
    pointers = [
        f"/lots/{lot}{pointer}" if pointer.startswith("/sample") else pointer
        for pointer in error.pointers
    ]
    faults = [{"pointer": pointer, "message": error.message} for pointer in pointers]
    return {"code": error.code, "message": error.message, "errors": faults}


@cache
def _warnings(language: ReportLanguage, mask: int) -> orjson.Fragment:
    return orjson.Fragment(_warnings_json(notices_of(mask), language))


def _warnings_json(notices: Iterable[Notice], language: ReportLanguage) -> bytes:
    return orjson.dumps([one.model_dump(context=language) for one in warnings_of(notices)])


def _fit_documents(fits: Fits, options: FitOptions, warnings: Warnings) -> Iterator[Document]:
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
            "warnings": warnings(columns["cautions"][row]),
        }
