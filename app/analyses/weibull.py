"""Weibull fits, alone and in batches."""

from functools import partial

from app.analyses.fits import (
    asked_of,
    batch_json,
    checked_lots,
    checked_sample,
    estimate_fields,
    fit_documents,
    single_json,
)
from app.analyses.json_rows import Document
from app.analyses.weibull_provenance import fit_provenance, provenance_json
from app.compute.errors import UnsupportedCombinationError
from app.compute.likelihood.batch import Fits
from app.compute.weibull.fit import fit_weibull
from app.compute.weibull.options import FitOptions
from app.reports.charts.fit import FittedSample
from app.schemas.weibull import WeibullBatchRequest, WeibullFit, WeibullFitRequest, WeibullOptions
from app.tables import load_tables
from app.texts import ReportLanguage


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
        asked=asked_of(request),
        small_sample_correction=request.small_sample_correction,
    )


def fitted_sample(request: WeibullFitRequest) -> FittedSample[WeibullFit]:
    """For a plot or a report."""
    fits, options = _fit_one(request)
    (document,) = fit_documents(fits, options.asked, partial(_own_fields, options))
    fit = WeibullFit.model_validate(document | {"provenance": fit_provenance([fits], options)})
    return FittedSample(request.sample, fits.lots, options, fit)


def weibull_json(request: WeibullFitRequest, language: ReportLanguage = ReportLanguage.EN) -> bytes:
    fits, options = _fit_one(request)
    own, provenance = partial(_own_fields, options), provenance_json(fits, options, language)
    return single_json(fits, options.asked, own, provenance, language)


def weibull_batch_json(
    request: WeibullBatchRequest, language: ReportLanguage = ReportLanguage.EN
) -> bytes:
    options = fit_options(request)
    lots, faults = checked_lots(request.lots, options.location, options.asked)
    batch = fit_weibull(lots, faults, options, load_tables().weibull)
    own, provenance = partial(_own_fields, options), fit_provenance(batch.parts, options)
    return batch_json(request.lots, batch, options.asked, own, provenance, language)


def _fit_one(request: WeibullFitRequest) -> tuple[Fits, FitOptions]:
    options = fit_options(request)
    lot = checked_sample(request.sample, options.location)
    return fit_weibull(lot, {}, options, load_tables().weibull).only(), options


def _own_fields(options: FitOptions, fits: Fits) -> Document:
    figures, own = fits.figures, dict(fits.own)
    return {
        "shape": estimate_fields(figures.shape),
        "scale": estimate_fields(figures.scale),
        "location": {"estimate": own.pop("location"), "lower": None, "upper": None},
        **own,
        "mu": figures.mu.estimate,
        "sigma": figures.sigma.estimate,
        "method": options.method,
    }
