"""Request and answer of /v1/field/repairs."""

from typing import Annotated

from pydantic import ConfigDict, Field

from app.compute.confidence import Sides
from app.compute.field.repair_tests import RepairTrend
from app.schemas.common import (
    DEFAULT_CONFIDENCE,
    AnalysisWarning,
    AnswerModel,
    ConfidenceLevel,
    Estimate,
    MaybeNumber,
    Provenance,
    RequestModel,
)

MAX_SYSTEMS = 100_000
MAX_TIMES = 1000
MAX_AGE = 1e100

Age = Annotated[float, Field(ge=0, le=MAX_AGE)]


class RepairedSystem(RequestModel):
    """One machine, watched from new."""

    id: str | None = Field(None, max_length=1000)
    repair_times: list[Age] | None = None
    """Its age at each repair, in any order: not the times between repairs."""
    end: Age | None = None
    """Its age when last seen. Without it, observation stopped at the last repair."""


class RepairsRequest(RequestModel):
    """The repair histories of one system or of a fleet."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "systems": [
                        {"id": "P-1", "repair_times": [410, 980, 1320, 1490], "end": 1600},
                        {"id": "P-2", "repair_times": [760, 1150], "end": 1400},
                        {"id": "P-3", "repair_times": [620, 1040, 1270, 1710, 1850], "end": 1900},
                    ],
                    "times": [1000, 1500],
                }
            ]
        }
    )

    systems: list[RepairedSystem] = Field(min_length=1, max_length=MAX_SYSTEMS)
    times: list[Age] | None = Field(None, max_length=MAX_TIMES)
    """Ages at which to give the mean cumulative function; by default, those of the repairs."""
    confidence: ConfidenceLevel = DEFAULT_CONFIDENCE
    sides: Sides = Sides.TWO_SIDED


class MeanCumulativePoint(AnswerModel):
    """The mean number of repairs that a system has had by an age."""

    time: float
    estimate: MaybeNumber
    lower: MaybeNumber
    upper: MaybeNumber
    standard_error: MaybeNumber
    """Robust: it allows for systems that differ."""
    systems_at_risk: int


class RepairsTest(AnswerModel):
    statistic: float
    p_value: float


class RepairTrendTest(RepairsTest):
    """Laplace's test. The statistic is standard normal, and positive where repairs quicken."""

    trend: RepairTrend
    """`none` unless the two-sided p-value is below 1 − confidence."""


class PowerLawFit(AnswerModel):
    """Crow-AMSAA: a system expects (t/scale)^shape repairs by age t."""

    shape: Estimate
    """Above 1, systems wear out. Below 1, they improve."""
    scale: Estimate
    current_mtbf: Estimate
    """One system's mean time between repairs at `current_age`."""
    current_age: float
    """The latest end."""
    exact: bool
    """Whether the shape's bounds are exact."""
    fit_test: RepairsTest | None
    """Cramér-von Mises. A small p-value rejects the power law. It needs three repairs."""


class RepairsAnalysis(AnswerModel):
    """How often the systems are repaired, and whether that is changing."""

    mean_cumulative: list[MeanCumulativePoint]
    power_law: PowerLawFit | None
    """Null, with a warning, where it has no estimate."""
    trend_test: RepairTrendTest | None
    system_count: int
    repair_count: int
    warnings: list[AnalysisWarning]
    provenance: Provenance
