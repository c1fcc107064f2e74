"""Fits of any family, alone and in batches."""

from collections.abc import Sequence
from functools import partial
from itertools import repeat

from app.analyses.fits import (
    Columns,
    asked_of,
    batch_json,
    checked_lots,
    checked_sample,
    estimate_column,
    fit_documents,
    shared_methods,
)
from app.compute.life.fit import LifeIntervalMethod, LifeOptions, fit_life
from app.compute.likelihood.batch import Fits
from app.compute.notices import Phrase
from app.compute.samples.lots import Lots
from app.schemas.common import Provenance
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
    documents = fit_documents(fits, options.asked, partial(_own_columns, options))
    return [LifeLotFit.model_validate(document) for document in documents]


def life_fit(request: LifeFitRequest) -> LifeFit:
    options = life_options(request)
    fits = fit_one(checked_sample(request.sample, options.location), options)
    provenance = Provenance.of(None, methods=fit_methods([fits]))
    return LifeFit(**vars(lot_fits(fits, options)[0]), provenance=provenance)


def life_batch_json(
    request: LifeBatchRequest, language: ReportLanguage = ReportLanguage.EN
) -> bytes:
    options = life_options(request)
    lots, faults = checked_lots(request.lots, options.location, options.asked)
    batch = fit_life(lots, faults, options, load_tables().weibull)
    own, provenance = (
        partial(_own_columns, options),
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


def _own_columns(options: LifeOptions, fits: Fits) -> Columns:
    figures, has_scale = fits.figures, options.family.is_logarithmic
    return {
        "distribution": repeat(options.distribution.value),
        "mu": estimate_column(figures.mu),
        "sigma": estimate_column(figures.sigma),
        "scale": estimate_column(figures.scale) if has_scale else repeat(None),
        "shape": estimate_column(figures.shape) if has_scale else repeat(None),
        "aicc": fits.own["aicc"].tolist(),
        "method": repeat("mle"),
    }
