"""The request and answer of /v1/life/mixture."""

from pydantic import ConfigDict, Field

from app.compute.confidence import Sides
from app.compute.life.mixture.model import MixtureModel
from app.compute.likelihood.families import Distribution
from app.compute.samples.lots import Design
from app.schemas.common import (
    DEFAULT_CONFIDENCE,
    AnalysisWarning,
    AnswerModel,
    ConfidenceLevel,
    Estimate,
    Life,
    LifeFraction,
    MaybeNumber,
    Provenance,
)
from app.schemas.fits import Reliability, Time
from app.schemas.one_sample import OneSample

MAX_MIXTURE_POINTS = 100


class MixtureRequest(OneSample):
    """One sample that may hold two kinds of unit."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "sample": {
                        "failures": [12, 25, 31, 48, 70, 820, 905, 990, 1040, 1110, 1180, 1260],
                        "sample_size": 20,
                        "test_end": 1300,
                    },
                    "reliability_times": [500],
                }
            ]
        }
    )

    model: MixtureModel = MixtureModel.TWO_POPULATIONS
    distribution: Distribution = Distribution.WEIBULL
    confidence: ConfidenceLevel = DEFAULT_CONFIDENCE
    sides: Sides = Sides.TWO_SIDED
    life_fractions: list[LifeFraction] | None = Field(None, max_length=MAX_MIXTURE_POINTS)
    """Fractions failed, of all units, at which to give the life; 0.1 (B10) by default."""
    reliability_times: list[Time] | None = Field(None, max_length=MAX_MIXTURE_POINTS)
    """Times at which to give the reliability."""
    age: Time | None = None
    """Give lives and reliabilities for a unit that has survived to this age, as after a burn-in.
    Times stay total ages."""


class MixturePopulation(AnswerModel):
    """One kind of unit."""

    fraction: Estimate
    """Of all new units."""
    mu: Estimate
    sigma: Estimate
    scale: Estimate | None
    """exp(mu), for a family of log time."""
    shape: Estimate | None
    """1/sigma, for a family of log time."""
    failures_explained: float
    """How many of the sample's failures are expected to be of this population."""


class SinglePopulation(AnswerModel):
    """The same distribution, fitted to all units as one."""

    log_likelihood: MaybeNumber
    aicc: MaybeNumber


class MixtureEstimate(AnswerModel):
    """Lives and reliabilities are of all units together."""

    model: MixtureModel
    distribution: Distribution
    populations: list[MixturePopulation]
    """By rising median. A defective fraction is one entry: the other units never fail."""
    log_likelihood: MaybeNumber
    aicc: MaybeNumber
    single_population: SinglePopulation
    deviance: float
    """Twice the gain in log-likelihood over the single population."""
    critical_deviance: float
    """What about 5 % of single populations exceed by chance, in samples like this one."""
    lives: list[Life]
    reliabilities: list[Reliability]
    sample_size: int
    failure_count: int
    design: Design
    warnings: list[AnalysisWarning]
    provenance: Provenance
