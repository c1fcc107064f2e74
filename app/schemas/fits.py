"""What the fits of every family take and give alike."""

from typing import Annotated

from pydantic import Field

from app.compute.confidence import Sides
from app.compute.samples.lots import Design
from app.schemas.common import (
    DEFAULT_CONFIDENCE,
    AnalysisWarning,
    AnswerModel,
    ConfidenceLevel,
    Estimate,
    FieldFault,
    Life,
    LifeFraction,
    MaybeNumber,
    RequestModel,
)
from app.schemas.sample import Sample

MAX_POINTS = 1000

Shape = Annotated[float, Field(ge=1e-3, le=1e6)]
Time = Annotated[float, Field(ge=0)]


class FitQuestions(RequestModel):
    confidence: ConfidenceLevel = DEFAULT_CONFIDENCE
    sides: Sides = Sides.TWO_SIDED
    life_fractions: list[LifeFraction] | None = Field(None, max_length=MAX_POINTS)
    """Fractions failed at which to give the life; 0.1 (B10) by default."""
    reliability_times: list[Time] | None = Field(None, max_length=MAX_POINTS)
    """Times at which to give the reliability."""
    age: Time | None = None
    """Give lives and reliabilities for a unit that has survived to this age. Times stay total
    ages."""
    small_sample_correction: bool | None = None
    """Whether likelihood-ratio bounds use the modified signed root r*. By default they do, unless
    `interval_method` names `likelihood_ratio`."""


class Reliability(AnswerModel):
    """The fraction of the units still working at a time."""

    time: float
    estimate: MaybeNumber
    lower: MaybeNumber
    upper: MaybeNumber


class FitFigures(AnswerModel):
    mean_life: Estimate
    """Of a new unit, whatever `age` is."""
    log_likelihood: MaybeNumber
    """At the reported estimates."""
    lives: list[Life]
    reliabilities: list[Reliability]
    sample_size: int
    failure_count: int
    design: Design
    exact: bool
    """Whether the bounds' coverage is exact for this design."""
    small_sample_correction: bool
    """Whether they are likelihood-ratio bounds by the modified signed root r*."""
    warnings: list[AnalysisWarning]

    def warns_of(self, code: str) -> bool:
        return any(warning.code == code for warning in self.warnings)

    @property
    def fits_poorly(self) -> bool:
        return self.warns_of("poor_fit")


class Lot(RequestModel):
    id: str | None = Field(None, max_length=1000)
    """Any text; it comes back with the lot's result."""
    sample: Sample


class LotError(AnswerModel):
    """Why one lot has no fit."""

    code: str
    message: str
    errors: list[FieldFault]
