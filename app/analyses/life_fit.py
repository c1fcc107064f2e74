"""Fits of any family, alone and in batches."""

from collections.abc import Sequence
from functools import partial

from app.analyses.fits import (
    asked_of,
    batch_json,
    checked_lots,
    checked_sample,
    estimate_fields,
    fit_documents,
    shared_methods,
)
from app.analyses.json_rows import Document
from app.analyses.one_sample import the_sample
from app.compute.errors import LifetestError
from app.compute.life.fit import LifeIntervalChoice, LifeIntervalMethod, LifeOptions, fit_life
from app.compute.life.together import is_corrected
from app.compute.likelihood.batch import BatchFit, Fits
from app.compute.notices import Phrase
from app.compute.samples.lots import Lots
from app.reports.charts.fit import FittedSample
from app.schemas.common import FieldFault, Provenance
from app.schemas.fits import LotError
from app.schemas.life_fit import (
    LifeBatchRequest,
    LifeFit,
    LifeFitOptions,
    LifeFitRequest,
    LifeLotFit,
)
from app.tables import load_tables
from app.texts import ReportLanguage

_BOUNDS = {
    LifeIntervalMethod.CONDITIONAL: Phrase("weibull.methods.conditional"),
    LifeIntervalMethod.CHI_SQUARE: Phrase("fit.methods.chi_square"),
    LifeIntervalMethod.NONCENTRAL_T: Phrase("fit.methods.noncentral_t"),
    LifeIntervalMethod.LIKELIHOOD_RATIO: Phrase("provenance.likelihood_ratio_bounds"),
    LifeIntervalMethod.WALD: Phrase("provenance.wald_bounds"),
}


def life_options(request: LifeFitOptions) -> LifeOptions:
    return LifeOptions(
        request.distribution,
        asked_of(request),
        request.known_shape,
        request.interval_method,
        request.small_sample_correction,
    )


def fit_one(lot: Lots, options: LifeOptions) -> Fits:
    """Of a batch of one. A refusal's pointers start at /sample."""
    return fit_life(lot, {}, options, load_tables().weibull).only()


def lot_fits(fits: Fits, options: LifeOptions) -> list[LifeLotFit]:
    documents = fit_documents(fits, options.asked, partial(_own_fields, options))
    return [LifeLotFit.model_validate(document) for document in documents]


def numbered_fits(batch: BatchFit, options: LifeOptions) -> dict[int, LifeLotFit]:
    return {
        lot: fit
        for fits in batch.parts
        for lot, fit in zip(fits.numbers.tolist(), lot_fits(fits, options), strict=True)
    }


def lot_error(error: LifetestError) -> LotError:
    faults = [FieldFault(pointer=pointer, message=error.message) for pointer in error.pointers]
    return LotError(code=error.code, message=error.message, errors=faults)


def fitted_life(request: LifeFitRequest) -> FittedSample[LifeFit]:
    options = life_options(request)
    with the_sample(request) as sample:
        fits = fit_one(checked_sample(sample, options.location), options)
    provenance = Provenance.of(None, methods=fit_methods([fits]))
    fit = LifeFit(**vars(lot_fits(fits, options)[0]), provenance=provenance)
    return FittedSample(sample, fits.lots, options, fit)


def life_fit(request: LifeFitRequest) -> LifeFit:
    return fitted_life(request).fit


def life_batch_json(
    request: LifeBatchRequest, language: ReportLanguage = ReportLanguage.EN
) -> bytes:
    options = life_options(request)
    lots, faults = checked_lots(request.lots, options.location, options.asked)
    batch = fit_life(lots, faults, options, load_tables().weibull)
    own, provenance = (
        partial(_own_fields, options),
        Provenance.of(None, methods=fit_methods(batch.parts)),
    )
    return batch_json(request.lots, batch, options.asked, own, provenance, language)


def fit_methods(parts: Sequence[Fits]) -> list[Phrase]:
    """For the provenance of all these lots together."""
    used = {method for fits in parts for method in set(fits.interval_methods)}
    return [
        Phrase("provenance.maximum_likelihood"),
        *(phrase for method, phrase in _BOUNDS.items() if method in used),
        *shared_methods(parts),
    ]


def joint_methods(options: LifeOptions) -> list[Phrase]:
    """Of the bounds in a model of several lots or modes."""
    choice = options.interval_method
    if choice is LifeIntervalChoice.NONE:
        return []
    if choice is LifeIntervalChoice.WALD:
        return [_BOUNDS[LifeIntervalMethod.WALD]]
    correction = [Phrase("fit.methods.modified_root")] * is_corrected(options)
    return [_BOUNDS[LifeIntervalMethod.LIKELIHOOD_RATIO], *correction]


def _own_fields(options: LifeOptions, fits: Fits) -> Document:
    figures, has_scale = fits.figures, options.family.is_logarithmic
    return {
        "distribution": options.distribution,
        "mu": estimate_fields(figures.mu),
        "sigma": estimate_fields(figures.sigma),
        "scale": estimate_fields(figures.scale) if has_scale else None,
        "shape": estimate_fields(figures.shape) if has_scale else None,
        "aicc": fits.own["aicc"],
        "method": "mle",
    }
