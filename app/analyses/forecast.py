"""A request for a forecast of failures, to its answer."""

import numpy as np

from app.analyses.fits import checked_sample
from app.analyses.life_fit import fit_methods, fit_one, life_options, lot_fits
from app.compute.confidence import Confidence
from app.compute.errors import NoEstimateError
from app.compute.field.exposure import Exposure
from app.compute.field.forecast import FittedLife, forecast
from app.compute.notices import Phrase
from app.reports.charts.forecast import AnalysedForecast
from app.schemas.common import Estimate, Provenance, warnings_of
from app.schemas.forecast import FieldForecast, ForecastRequest, HorizonForecast
from app.schemas.life_fit import LifeFit, LifeFitOptions

_FIT_OPTIONS = {"distribution", "known_shape", "confidence", "sides"}


def analysed_forecast(request: ForecastRequest) -> AnalysedForecast:
    fit, life = _fitted(request)
    future = request.future_units or []
    exposure = Exposure.of(
        life.lot.suspensions,
        np.array([one.start for one in future], dtype=float),
        np.array([one.count for one in future], dtype=float),
        request.age_limit,
    )
    confidence = Confidence(request.confidence, request.sides)
    found = forecast(life, exposure, np.array(request.horizons), confidence)
    answer = FieldForecast(
        forecasts=[
            HorizonForecast(
                horizon=horizon,
                failures=Estimate.model_validate(found.failures.at(at)._asdict()),
                units_at_risk=int(found.units_at_risk[at]),
            )
            for at, horizon in enumerate(request.horizons)
        ],
        fit=fit,
        warnings=[one for one in fit.warnings if one.code == "poor_fit"]
        + warnings_of(found.notices),
        provenance=Provenance.of(
            None, methods=[*fit.provenance.methods, Phrase("forecast.methods.predictive")]
        ),
    )
    return AnalysedForecast(request, life, exposure, confidence, answer)


def _fitted(request: ForecastRequest) -> tuple[LifeFit, FittedLife]:
    options = life_options(LifeFitOptions(**request.model_dump(include=_FIT_OPTIONS)))
    lot = checked_sample(request.sample, options.location)
    fits = fit_one(lot, options)
    provenance = Provenance.of(None, methods=fit_methods([fits]))
    fit = LifeFit(**vars(lot_fits(fits, options)[0]), provenance=provenance)
    mu, sigma = fit.mu.estimate, fit.sigma.estimate
    if mu is None or sigma is None:
        raise NoEstimateError(
            "The sample gives no fit to forecast from: it needs at least one failure.", "/sample"
        )
    sigma_is_known = bool(request.known_shape or options.family.fixed_sigma)
    return fit, FittedLife.of(lot, options.family, mu, sigma, sigma_is_known)
