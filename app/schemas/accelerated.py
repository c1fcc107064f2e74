"""Requests and answers of /v1/accelerated."""

from typing import Annotated, Any

from pydantic import ConfigDict, Field, field_validator

from app.compute.accelerated.options import AcceleratedMethod, LifeDistribution, StressRelationship
from app.compute.confidence import Sides
from app.compute.samples.packing import MAX_UNITS
from app.compute.weibull.options import FitMethod
from app.schemas.common import (
    DEFAULT_CONFIDENCE,
    AnalysisWarning,
    AnswerModel,
    ConfidenceLevel,
    Estimate,
    Life,
    LifeFraction,
    MaybeNumber,
    Positive,
    Provenance,
    RequestModel,
)
from app.schemas.fits import Reliability, Shape, Time
from app.schemas.sample import Sample

MAX_STRESSES = 8
MAX_LEVELS = 10_000
MAX_STEPS = 1000
MAX_LIFE_FRACTIONS = MAX_RELIABILITY_TIMES = 1000

KnownSlope = Annotated[float, Field(ge=-1e100, le=1e100)] | None


class LevelEstimates(RequestModel):
    """A level already estimated by BLUE (up to 25 units) or GLUE (26 to 200)."""

    sample_size: int = Field(ge=2, le=MAX_UNITS)
    failure_count: int = Field(ge=2, le=MAX_UNITS)
    unbiased_shape: float | None = Field(None, ge=1e-3, le=1e6)
    """With 2 failures there is none. A level without it counts in the line only."""
    scale: Positive


class StressStep(RequestModel):
    """Stresses that are held from the end of the step before."""

    end: Positive
    """The time from the start of the test at which this step ends."""
    stresses: list[float] = Field(min_length=1, max_length=MAX_STRESSES)
    """One for each of `relationships`. Temperatures are in °C."""


def _declare_stresses_required(schema: dict[str, Any]) -> None:
    """A level is also part of a file's reading, where released clients count on its stresses."""
    schema["required"] = ["stresses"]


class StressLevel(RequestModel):
    """The units tested alike. Give `stresses` or `steps`, and `sample` or `estimates`."""

    model_config = ConfigDict(json_schema_extra=_declare_stresses_required)

    stresses: list[float] = Field(default_factory=list, max_length=MAX_STRESSES)
    """One for each of `relationships`. Temperatures are in °C. With `steps`, empty or left out."""
    steps: list[StressStep] | None = Field(None, max_length=MAX_STEPS)
    """A stress that changes in steps, with the method `mle`. Times run on through the steps."""
    sample: Sample | None = None
    estimates: LevelEstimates | None = None
    """In place of `sample`, with the method `linear`."""

    @field_validator("stresses", mode="before")
    @classmethod
    def _null_is_empty(cls, stresses: object) -> object:
        """Some generated clients send null for a required list that was never set."""
        return [] if stresses is None else stresses


class AcceleratedRequest(RequestModel):
    """Life data at several stress levels, and the model that links them."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "relationships": ["arrhenius"],
                    "levels": [
                        {
                            "stresses": [125],
                            "sample": {
                                "failures": [1850, 2900, 3640, 4700],
                                "sample_size": 10,
                                "test_end": 5000,
                            },
                        },
                        {
                            "stresses": [150],
                            "sample": {
                                "failures": [520, 790, 1010, 1280, 1490, 1820],
                                "sample_size": 8,
                            },
                        },
                        {
                            "stresses": [175],
                            "sample": {"failures": [140, 235, 310, 390, 480, 660]},
                        },
                    ],
                    "use_stresses": [85],
                }
            ]
        }
    )

    relationships: list[StressRelationship] = Field(min_length=1, max_length=MAX_STRESSES)
    """One for each stress."""
    levels: list[StressLevel] = Field(min_length=1, max_length=MAX_LEVELS)
    method: AcceleratedMethod = AcceleratedMethod.MLE
    distribution: LifeDistribution = LifeDistribution.WEIBULL
    use_stresses: list[float] | None = Field(None, max_length=MAX_STRESSES)
    """The stresses in service. Without them there is no `use` and no acceleration factor."""
    confidence: ConfidenceLevel = DEFAULT_CONFIDENCE
    sides: Sides = Sides.TWO_SIDED
    life_fractions: list[LifeFraction] | None = Field(None, max_length=MAX_LIFE_FRACTIONS)
    """Fractions failed at which to give the life in use; 0.1 (B10) by default."""
    reliability_times: list[Time] | None = Field(None, max_length=MAX_RELIABILITY_TIMES)
    """Times at which to give the reliability in use."""
    known_slopes: list[KnownSlope] | None = Field(None, max_length=MAX_STRESSES)
    """One for each of `relationships`, with null for a slope to estimate. In the units of the
    answer's `slopes`: a life that falls as the third power of a voltage has −3."""
    known_activation_energy_ev: float | None = Field(None, ge=-100, le=100)
    """Fixes the slope of the one `arrhenius` or `eyring` stress."""
    known_shape: Shape | None = None
    """1/sigma, of a Weibull, lognormal or loglogistic life."""
    small_sample_correction: bool | None = None
    """Whether `mle` corrects its bounds and tests by the modified signed root r*, as it does by
    default. With false they are plain likelihood-ratio ones, as other software gives."""


class SeparateLevelFit(AnswerModel):
    """A level fitted apart from the others. `mle` pools levels that have the same stresses."""

    method: FitMethod
    """`mle`, `blue` or `glue`."""
    scale: MaybeNumber
    mu: MaybeNumber
    """ln(scale): the handbook's μ̂, as `sigma` is its σ̂."""
    sigma: MaybeNumber
    shape: MaybeNumber
    """1/sigma, which is biased; null for the lognormal."""
    unbiased_shape: MaybeNumber
    """This and the weights belong to the method `linear`."""
    shape_weight: MaybeNumber
    """1/l − 2, or 0: the level's weight in the pooled shape."""
    line_weight: MaybeNumber
    """1/A: the level's weight in the line."""


class StressStepFit(AnswerModel):
    """What the model says of one step's stresses, if they were held throughout."""

    end: float
    stresses: list[float]
    failure_count: int
    """A failure between two inspections counts in the step in which it was found."""
    scale: Estimate
    acceleration_factor: Estimate | None


class StressLevelFit(AnswerModel):
    """What the model says of one level.

    A level that went through several steps has no stresses, scale or factor but those in `steps`.
    """

    stresses: list[float]
    sample_size: int
    failure_count: int
    scale: Estimate
    """On the fitted relationship."""
    acceleration_factor: Estimate | None
    """Life in use over life at this level; null without `use_stresses`."""
    separate: SeparateLevelFit | None
    """Null where the level's data give no estimate of their own, and in a step-stress test."""
    steps: list[StressStepFit] | None
    """Those that some unit reached; null for a level that was sent without steps."""


class AcceleratedModelTest(AnswerModel):
    """A test of one assumption. A small p-value speaks against the assumption."""

    statistic: MaybeNumber
    """With the small-sample correction, where that is used."""
    deviance: MaybeNumber
    """The plain likelihood-ratio statistic; null for the method `linear`."""
    degrees_of_freedom: int
    p_value: MaybeNumber


class AcceleratedStandardErrors(AnswerModel):
    intercept: MaybeNumber
    slopes: list[MaybeNumber]
    sigma: MaybeNumber
    shape: MaybeNumber
    activation_energy_ev: MaybeNumber


class UseLife(AnswerModel):
    """Life at the stresses in service."""

    stresses: list[float]
    scale: Estimate
    """The 63.2 % life of a Weibull or exponential distribution; the median of the others."""
    lives: list[Life]
    mean_life: Estimate
    reliabilities: list[Reliability]
    failure_rate: Estimate | None
    """1/scale, for the exponential only. `sides` is of life here: `lower` gives the upper bound
    on the rate. Where times are hours, 1e9 times it is in FIT."""


class AcceleratedFit(AnswerModel):
    """ln(scale) = intercept + Σ slope·φ(stress), less ln(kelvin) for each `eyring` stress."""

    method: AcceleratedMethod
    distribution: LifeDistribution
    relationships: list[StressRelationship]
    intercept: Estimate
    slopes: list[Estimate]
    """One for each of `relationships`. A known parameter has no bounds."""
    sigma: Estimate
    """The scale parameter of log life, common to all levels."""
    shape: Estimate | None
    """1/sigma; null for the lognormal. For `linear`, the pooled unbiased shape."""
    activation_energy_ev: Estimate | None
    """Null unless exactly one stress is `arrhenius` or `eyring`."""
    standard_errors: AcceleratedStandardErrors
    small_sample_correction: bool
    """Whether the bounds are by the modified signed root r*."""
    log_likelihood: MaybeNumber
    """Of the times, not of their logarithms; null for the method `linear`."""
    sample_size: int
    failure_count: int
    levels: list[StressLevelFit]
    """In the order sent."""
    common_shape_test: AcceleratedModelTest | None
    """Whether all levels share one sigma. Null where the data allow no test."""
    relationship_test: AcceleratedModelTest | None
    """Whether the levels' scales follow the relationships. Null where the data allow no test."""
    use: UseLife | None
    """Null without `use_stresses`."""
    warnings: list[AnalysisWarning]
    provenance: Provenance
