"""Requests and answers of /v1/sampling."""

from typing import Annotated

from pydantic import ConfigDict, Field, JsonValue

from app.compute.sampling.decision import LotVerdict
from app.compute.sampling.inspection import InspectionLevel, InspectionSeverity
from app.compute.sampling.plan import NOMINAL_CONSUMER_RISK, NOMINAL_PRODUCER_RISK
from app.compute.sampling.switching import InspectionState, LotOutcome, SwitchingReason
from app.compute.sampling.table import SMALLEST_LOT
from app.compute.sampling.trail import SamplingStepCode
from app.schemas.common import (
    DEFAULT_CONFIDENCE,
    AnalysisWarning,
    AnswerModel,
    ConfidenceLevel,
    LifeFraction,
    MaybeNumber,
    Positive,
    Provenance,
    RequestModel,
    Worded,
)
from app.schemas.fits import Shape, Time
from app.schemas.reports import PlotOptions

# Generated clients hold an integer in 32 bits.
MAX_UNITS = 2_000_000_000
MAX_CURVE_SAMPLE = 10_000_000
MAX_CURVE_POINTS = 1000
MAX_DECISIONS = 100_000

LotSize = Annotated[int, Field(ge=SMALLEST_LOT, le=MAX_UNITS)]
SampleSize = Annotated[int, Field(ge=1, le=MAX_UNITS)]
FailureCount = Annotated[int, Field(ge=0, le=MAX_UNITS)]
Risk = Annotated[float, Field(ge=1e-9, le=0.5)]


def _example(**request: JsonValue) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": [request]})


class LotRequirement(RequestModel):
    """One of `hazard_rate`, `percent_failed`, `mean_life`, or `life` with `life_fraction`."""

    hazard_rate: Positive | None = None
    """At the rated time, per unit of time."""
    percent_failed: float | None = Field(None, ge=1e-12, lt=100)
    """By the rated time: 1.5 for 1.5 %."""
    mean_life: Positive | None = None
    life: Positive | None = None
    """The time by which `life_fraction` of the units has failed."""
    life_fraction: LifeFraction | None = None
    """As a fraction: 0.1 for B10."""


class SamplingConditions(RequestModel):
    shape: Shape
    """The Weibull shape, known in advance."""
    rated_time: Positive
    """The time at which the requirements hold. Any unit, the same for every time."""
    location: float = 0.0
    """The known failure-free time."""
    test_time: Positive | None = None
    """How long the sample runs; the rated time by default."""


class SamplingPlanRequest(SamplingConditions):
    """What is given decides the scheme: a lot size with a requirement, both, or `rejectable`."""

    model_config = _example(
        shape=2.5, rated_time=1000, test_time=500, lot_size=12000, acceptable={"hazard_rate": 25e-6}
    )

    lot_size: LotSize | None = None
    acceptable: LotRequirement | None = None
    """A lot this good should be accepted."""
    rejectable: LotRequirement | None = None
    """A lot this bad should be rejected."""
    inspection_level: InspectionLevel = InspectionLevel.GENERAL_2
    severity: InspectionSeverity = InspectionSeverity.NORMAL


class SamplingDesignRequest(SamplingConditions):
    """Two requirements and two risks. The test may be longer than the rated time."""

    model_config = _example(
        shape=2, rated_time=1000, acceptable={"percent_failed": 1}, rejectable={"percent_failed": 6}
    )

    lot_size: LotSize | None = None
    """With a lot size the risks are hypergeometric, without one binomial."""
    acceptable: LotRequirement
    rejectable: LotRequirement
    producer_risk: Risk = NOMINAL_PRODUCER_RISK
    """The largest probability of rejecting the acceptable lot."""
    consumer_risk: Risk = NOMINAL_CONSUMER_RISK
    """The largest probability of accepting the rejectable lot."""


class LotQuality(AnswerModel):
    """One quality in every form: at the rated time, and at the test time if named `test_`."""

    percent_failed: float
    hazard_rate: MaybeNumber
    hazard_index: MaybeNumber
    """H = 100·t·λ(t), which the standard's Tables 2 and 3 print; t is less the location."""
    test_percent_failed: float
    test_hazard_rate: MaybeNumber
    test_hazard_index: MaybeNumber
    scale: MaybeNumber
    mean_life: MaybeNumber


class OperatingPoint(LotQuality):
    """A quality, and how likely the plan is to accept a lot of that quality."""

    acceptance_probability: float
    failing_units: int | None
    """For a hypergeometric probability, how many units of the lot would fail in the test."""


class SamplingPlan(AnswerModel):
    """Run `sample_size` units for `test_time`; accept on at most `acceptance_number` failures."""

    sample_size: int
    acceptance_number: int
    rejection_number: int
    test_time: float
    aql_percent: float
    """At the test time: AQL* if the test is shortened. For a designed plan, the
    acceptable requirement."""
    lq_percent: float
    """At the test time: accepted once in ten. For a designed plan, the rejectable requirement."""
    acceptable_hazard_rate: MaybeNumber
    """That of a lot at the plan's AQL, at the rated time."""
    rejectable_hazard_rate: MaybeNumber
    """That of a lot at the plan's LQ, at the rated time."""
    acceptable_percent_failed: float
    """Of a lot at the plan's AQL, by the rated time."""
    rejectable_percent_failed: float
    """Of a lot at the plan's LQ, by the rated time."""
    acceptable_mean_life: MaybeNumber
    rejectable_mean_life: MaybeNumber
    rated_aql_percent: float | None
    """Only a label: the tabulated AQL that the standard quotes for a shortened test."""
    rated_lq_percent: float | None
    """The LQ that goes with `rated_aql_percent`."""
    producer_risk: float
    """The true probability of rejecting a lot at `producer_point`."""
    consumer_risk: float
    """The true probability of accepting a lot at `consumer_point`."""
    producer_point: OperatingPoint
    """The acceptable requirement; the plan's AQL if none was given."""
    consumer_point: OperatingPoint
    """The rejectable requirement; the plan's LQ if none was given."""
    lot_size_min: int | None
    """Of the row that holds the plan under normal inspection; null if no lot gets that row at
    the inspection level. For a designed plan, the lot size given."""
    lot_size_max: int | None
    """Null where there is no upper end."""


class SamplingStep(AnswerModel):
    """One step through the standard."""

    code: SamplingStepCode
    value: MaybeNumber
    """The figure that the step found."""
    table: int | None
    """The table of TCVN 4555 in which to check it."""
    message: Worded


class SamplingPlans(AnswerModel):
    scheme: int
    """The standard's scheme, 1 to 8."""
    plans: list[SamplingPlan]
    """One plan; in scheme 8 a candidate for each sample size, closest first."""
    acceptable: LotQuality | None
    """The requirement as given, in every form."""
    rejectable: LotQuality | None
    hazard_ratio: MaybeNumber
    """The hazard rate at the rated time over that at the test time: the standard's Table 4."""
    steps: list[SamplingStep]
    warnings: list[AnalysisWarning]
    provenance: Provenance


class SamplingPlotOptions(PlotOptions):
    plan_index: int = Field(0, ge=0)
    """Which of the answer's `plans` to draw, counted from 0."""


class SamplingDesign(AnswerModel):
    plan: SamplingPlan
    warnings: list[AnalysisWarning]
    provenance: Provenance


class SamplingDecisionRequest(RequestModel):
    """A plan, and the failures so far as either `failure_times` or `failure_count`."""

    model_config = _example(
        sample_size=80, acceptance_number=2, test_time=800, failure_times=[120, 640]
    )

    sample_size: SampleSize
    acceptance_number: FailureCount
    test_time: Positive
    failure_times: list[Time] | None = None
    """In any order. Those after the test time do not count."""
    failure_count: FailureCount | None = None
    """The failures up to the elapsed time or the test time, whichever is earlier."""
    elapsed_time: Time | None = None
    """How long the test has run; by default it has ended."""


class SamplingDecision(AnswerModel):
    decision: LotVerdict
    failure_count: int
    """The failures that count: those up to and at the test time."""
    late_failure_count: int
    """The `failure_times` after the test time."""
    rejection_number: int
    decision_time: float | None
    """The test time, or that of the failure which rejected the lot; null if not known."""
    remaining_time: float
    """How long the test must still run; 0 once there is a verdict."""
    warnings: list[AnalysisWarning]
    provenance: Provenance


class OperatingCharacteristicRequest(SamplingConditions):
    """A plan, and the qualities at which to judge it."""

    model_config = _example(
        sample_size=80, acceptance_number=2, shape=2, rated_time=1000, test_time=800
    )

    sample_size: int = Field(ge=1, le=MAX_CURVE_SAMPLE)
    acceptance_number: FailureCount
    lot_size: LotSize | None = None
    """With a lot size the probabilities are hypergeometric, without one binomial."""
    qualities: list[LotRequirement] | None = Field(None, max_length=MAX_CURVE_POINTS)
    """By default, `point_count` qualities from nearly always accepted to nearly never."""
    point_count: int = Field(51, ge=2, le=MAX_CURVE_POINTS)


class OperatingCharacteristic(AnswerModel):
    points: list[OperatingPoint]
    """In the order of `qualities`; by default from the best lot to the worst."""
    warnings: list[AnalysisWarning]
    provenance: Provenance


class DemonstrationRequest(RequestModel):
    """A reliability or a mean life to show, with either `test_time` or `sample_size`."""

    model_config = _example(shape=2, reliability=0.9, rated_time=1000, test_time=1500)

    shape: Shape
    """The Weibull shape, known in advance."""
    rated_time: Positive | None = None
    """The time at which the reliability holds. Any unit, the same for every time."""
    location: float = 0.0
    """The known failure-free time."""
    reliability: float | None = Field(None, gt=0, lt=1)
    """At the rated time, as a fraction."""
    confidence: ConfidenceLevel = DEFAULT_CONFIDENCE
    allowed_failures: int = Field(0, ge=0, le=1_000_000)
    test_time: Positive | None = None
    sample_size: SampleSize | None = None
    mean_life: Positive | None = None
    """The claim, in place of `reliability` and `rated_time`."""


class DemonstrationTest(AnswerModel):
    """The smallest sample for the test time given, or the shortest test for the sample given."""

    sample_size: int
    test_time: float
    allowed_failures: int
    achieved_confidence: float
    """In the claim. A whole number of units usually gives a little extra."""
    demonstrated_reliability: float
    """What a pass shows at the confidence asked for: at the rated time, or the mean claimed."""
    demonstrated_mean_life: MaybeNumber
    """Likewise."""
    warnings: list[AnalysisWarning]
    provenance: Provenance


class SwitchingRequest(RequestModel):
    """The decisions on a run of lots from one supplier."""

    model_config = _example(decisions=["accept", "reject", "accept", "accept", "reject"])

    decisions: list[LotOutcome] = Field(max_length=MAX_DECISIONS)
    """Oldest first. Leave out lots that were submitted again."""
    initial_severity: InspectionSeverity = InspectionSeverity.NORMAL
    """That of the first lot, which is taken to be the first at that severity."""


class SwitchedLot(AnswerModel):
    decision: LotOutcome
    severity: InspectionState
    """The one at which this lot was due."""
    switch: SwitchingReason | None
    """The rule by which this lot's decision changed the severity, if it did."""


class SamplingSwitching(AnswerModel):
    severity: InspectionState
    """For the next lot."""
    reason: SwitchingReason
    message: Worded
    """The reason in words."""
    lots: list[SwitchedLot]
    """In the order sent."""
    warnings: list[AnalysisWarning]
    provenance: Provenance
