"""The request and answer of /v1/life/ranking."""

from pydantic import ConfigDict, Field

from app.compute.life.fit import LifeIntervalChoice
from app.compute.likelihood.families import Distribution
from app.schemas.common import AnalysisWarning, AnswerModel, Provenance
from app.schemas.fits import FitQuestions, LotError
from app.schemas.life_fit import LifeLotFit
from app.schemas.one_sample import OneSample


class RankingRequest(FitQuestions, OneSample):
    """One sample, and the families to try on it."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "sample": {
                        "failures": [152, 205, 310, 340, 455, 610, 720, 880, 1130, 1790],
                        "suspensions": [640, 2000],
                    },
                    "life_fractions": [0.01, 0.1],
                }
            ]
        }
    )

    distributions: list[Distribution] | None = Field(None, max_length=100)
    """All seven by default."""
    interval_method: LifeIntervalChoice = LifeIntervalChoice.AUTO


class RankedFamily(LifeLotFit):
    """A family's fit, as /v1/life/fit gives it, and its standing."""

    aicc_difference: float
    """From the best family's."""
    weight: float
    """Akaike's: its share of the evidence among the candidates."""
    plausible: bool
    """Whether `aicc_difference` is at most 4, so that the data do not rule the family out."""
    fraction_below_zero: float
    """The share of its lives that are negative."""


class UnfittedFamily(AnswerModel):
    distribution: Distribution
    error: LotError


class FamilyRanking(AnswerModel):
    candidates: list[RankedFamily]
    """The best first."""
    not_fitted: list[UnfittedFamily]
    warnings: list[AnalysisWarning]
    """About the choice; each candidate has its own too."""
    provenance: Provenance
