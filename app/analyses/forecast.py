"""A request for a forecast of failures, to its answer."""

import numpy as np

from app.analyses.fits import checked_sample
from app.analyses.life_fit import fit_methods, fit_one, life_options, lot_fits
from app.analyses.one_sample import the_sample
from app.compute.confidence import Confidence, Sides
from app.compute.errors import InvalidDataError, NoEstimateError
from app.compute.field.exposure import Exposure
from app.compute.field.forecast import FittedLife, forecast
from app.compute.notices import Phrase
from app.reports.charts.forecast import AnalysedForecast
from app.schemas.common import Estimate, Provenance, warnings_of
from app.schemas.forecast import FieldForecast, ForecastRequest, HorizonForecast
from app.schemas.life_fit import LifeFit, LifeFitOptions
from app.schemas.sample import Sample

_FIT_OPTIONS = {"distribution", "known_shape", "confidence", "sides"}


def analysed_forecast(request: ForecastRequest) -> AnalysedForecast:
    with the_sample(request) as sample:
        fit, life, fit_confidence = _fitted(request, sample)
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
    return AnalysedForecast(request, sample, life, exposure, confidence, fit_confidence, answer)


def _fitted(request: ForecastRequest, sample: Sample) -> tuple[LifeFit, FittedLife, Confidence]:
    """The confidence is that of the fit's own bounds."""
    asked = LifeFitOptions(**request.model_dump(include=_FIT_OPTIONS))
    lot = checked_sample(sample, life_options(asked).location)
    _check_ages(sample)
    if request.sides is Sides.UPPER and not lot.failure_count[0]:
        # The most failures go with the least life, which is then the fit's only bound.
        asked = asked.model_copy(update={"sides": Sides.LOWER})
    options = life_options(asked)
    fits = fit_one(lot, options)
    provenance = Provenance.of(None, methods=fit_methods([fits]))
    fit = LifeFit(**vars(lot_fits(fits, options)[0]), provenance=provenance)
    mu, sigma = fit.mu.estimate if fit.failure_count else fit.mu.lower, fit.sigma.estimate
    if mu is None or sigma is None:
        raise NoEstimateError(
            "The sample gives no fit to forecast from. Try another distribution.", "/sample"
        )
    sigma_is_known = bool(request.known_shape or options.family.fixed_sigma)
    life = FittedLife.of(lot, options.family, mu, sigma, sigma_is_known)
    return fit, life, Confidence(asked.confidence, asked.sides)


def _check_ages(sample: Sample) -> None:
    """A family of any sign would fit a negative suspension, but that is no unit's age."""
    ages = np.array(sample.suspensions or ())
    for row in np.flatnonzero(ages < 0)[:1]:
        raise InvalidDataError(
            f"suspensions/{row} is {ages[row]:.15g}, and a unit in service has no negative age. "
            "Give units that are still to enter service as future_units.",
            f"/sample/suspensions/{row}",
        )
