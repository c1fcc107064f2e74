"""The request and answer of /v1/life/modes."""

from pydantic import ConfigDict, Field

from app.compute.life.fit import LifeIntervalChoice
from app.compute.likelihood.families import Distribution
from app.compute.samples.lots import Design
from app.schemas.common import AnalysisWarning, AnswerModel, Life, Provenance
from app.schemas.fits import MAX_POINTS, FitQuestions, LotError, Reliability
from app.schemas.life_fit import LifeLotFit
from app.schemas.one_sample import OneSample


class ModesRequest(FitQuestions, OneSample):
    """One sample in which every failure has its mode."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "sample": {
                        "failures": [35, 140, 420, 760, 905, 1040, 1110, 1180, 1260],
                        "failure_modes": [*["seal"] * 4, "wear", "wear", "seal", "wear", "wear"],
                        "sample_size": 14,
                        "test_end": 1300,
                    },
                    "reliability_times": [500],
                }
            ]
        }
    )

    distribution: Distribution = Distribution.WEIBULL
    """The family of every mode."""
    without_modes: list[str] | None = Field(None, max_length=MAX_POINTS)
    """Modes to leave out of the combined figures, as if a redesign had removed them."""
    interval_method: LifeIntervalChoice = LifeIntervalChoice.AUTO


class ModeResult(AnswerModel):
    """One mode, with the other modes' failures as suspensions. `fit` or `error` is null."""

    mode: str
    failure_count: int
    removed: bool
    """Whether `without_modes` names it."""
    fit: LifeLotFit | None
    error: LotError | None


class FailureModes(AnswerModel):
    distribution: Distribution
    modes: list[ModeResult]
    """In the order of their names."""
    lives: list[Life]
    reliabilities: list[Reliability]
    """These two are of all remaining modes together. They are null if one of those has no fit."""
    sample_size: int
    failure_count: int
    design: Design
    warnings: list[AnalysisWarning]
    provenance: Provenance
