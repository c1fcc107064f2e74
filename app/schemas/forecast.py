"""Request and answer of /v1/field/forecast."""

from typing import Annotated

from pydantic import ConfigDict, Field

from app.compute.confidence import Sides
from app.compute.likelihood.families import Distribution
from app.compute.samples.packing import MAX_UNITS
from app.schemas.common import (
    DEFAULT_CONFIDENCE,
    AnalysisWarning,
    AnswerModel,
    ConfidenceLevel,
    Estimate,
    Provenance,
    RequestModel,
)
from app.schemas.fits import Shape
from app.schemas.life_fit import LifeFit
from app.schemas.one_sample import OneSample

MAX_HORIZONS = 400
MAX_SHIPMENTS = 1000

Span = Annotated[float, Field(gt=0, le=1e100)]


class FutureUnits(RequestModel):
    """New units that will enter service together."""

    start: float = Field(ge=0, le=1e100)
    """How long from now."""
    count: int = Field(ge=0, le=MAX_UNITS)


class ForecastRequest(OneSample):
    """A fleet's life data, and how far to look ahead.

    The sample's suspensions are the units still in service, at their present ages.
    """

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "sample": {
                        "failures": [2.5, 4, 5.5, 6, 7.5, 8, 9, 10.5, 11, 11.5],
                        "suspensions": [3, 6, 9, 12],
                        "suspension_counts": [420, 380, 350, 290],
                    },
                    "horizons": [3, 6, 12],
                    "age_limit": 24,
                    "future_units": [{"start": 0, "count": 400}],
                }
            ]
        }
    )

    horizons: list[Span] = Field(min_length=1, max_length=MAX_HORIZONS)
    """How far from now to count failures, in the sample's unit."""
    distribution: Distribution = Distribution.WEIBULL
    known_shape: Shape | None = None
    """1/σ of a Weibull, lognormal or loglogistic distribution, if it is known in advance."""
    age_limit: Span | None = None
    """A warranty's length: failures at a greater age do not count."""
    future_units: list[FutureUnits] | None = Field(None, max_length=MAX_SHIPMENTS)
    confidence: ConfidenceLevel = DEFAULT_CONFIDENCE
    sides: Sides = Sides.TWO_SIDED


class HorizonForecast(AnswerModel):
    horizon: float
    failures: Estimate
    """From now to the horizon: the mean at the fit, and whole bounds on the count itself.

    A sample with no failure gives bounds alone.
    """
    units_at_risk: int
    """Those that will have served by then within the age limit, future units included."""


class FieldForecast(AnswerModel):
    """The failures to come, and the fit that they rest on."""

    forecasts: list[HorizonForecast]
    """In the order of the horizons."""
    fit: LifeFit
    warnings: list[AnalysisWarning]
    """The fit's own stand in `fit`. A `poor_fit` is repeated here."""
    provenance: Provenance
