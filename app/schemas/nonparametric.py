"""The request and answer of /v1/life/nonparametric."""

from pydantic import ConfigDict, Field

from app.compute.confidence import Sides
from app.compute.life.nonparametric.estimate import NonparametricMethod
from app.compute.samples.lots import Design
from app.schemas.common import (
    DEFAULT_CONFIDENCE,
    AnalysisWarning,
    AnswerModel,
    ConfidenceLevel,
    Life,
    LifeFraction,
    MaybeNumber,
    Provenance,
)
from app.schemas.fits import MAX_POINTS, Reliability, Time
from app.schemas.one_sample import OneSample


class NonparametricRequest(OneSample):
    """One sample, with any censoring and late entry."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "sample": {
                        "failures": [310, 455, 720, 880, 1130],
                        "suspensions": [500, 1200],
                        "suspension_counts": [2, 13],
                    },
                    "reliability_times": [1000],
                }
            ]
        }
    )

    confidence: ConfidenceLevel = DEFAULT_CONFIDENCE
    sides: Sides = Sides.TWO_SIDED
    life_fractions: list[LifeFraction] | None = Field(None, max_length=MAX_POINTS)
    """Fractions failed at which to give the life; 0.1 (B10) by default."""
    reliability_times: list[Time] | None = Field(None, max_length=MAX_POINTS)
    """Times at which to give the reliability."""
    age: Time | None = None
    """Give every figure for a unit that has survived to this age. Times stay total ages."""


class ReliabilityStep(AnswerModel):
    """A fall of the curve, and the reliability just after it."""

    start: float
    """The fall lies after this age and up to `time`; at `time` itself if the two are equal."""
    time: float
    at_risk: int | None
    """Units under observation just before. Null, like `failure_count`, where intervals overlap."""
    failure_count: int | None
    estimate: float
    lower: MaybeNumber
    upper: MaybeNumber


class NonparametricEstimate(AnswerModel):
    """Reliability against time, with no distribution assumed."""

    method: NonparametricMethod
    age: float
    """The figures are for units that reach this age: the request's, or the first entry if later."""
    steps: list[ReliabilityStep]
    lives: list[Life]
    reliabilities: list[Reliability]
    sample_size: int
    failure_count: int
    design: Design
    warnings: list[AnalysisWarning]
    provenance: Provenance
