"""The record of a walk through the tables, for an inspector to follow in the printed standard."""

from dataclasses import dataclass, field
from enum import StrEnum

from app.compute.notices import Notice, Text


class SamplingStepCode(StrEnum):
    """What a step found. docs/sampling.md says what its `value` is."""

    LOCATION = "location"
    HAZARD_RATIO = "hazard_ratio"
    ACCEPTABLE_INDEX = "acceptable_index"
    ACCEPTABLE_TEST_INDEX = "acceptable_test_index"
    REJECTABLE_INDEX = "rejectable_index"
    REJECTABLE_TEST_INDEX = "rejectable_test_index"
    SAMPLE_SIZE = "sample_size"
    AQL = "aql"
    ARROW = "arrow"
    LARGER_SAMPLE = "larger_sample"
    SMALLEST_SAMPLE = "smallest_sample"
    AQL_FROM_LQ = "aql_from_lq"
    CANDIDATES = "candidates"
    TIGHTENED = "tightened"
    WHOLE_LOT = "whole_lot"
    ACCEPTANCE_NUMBER = "acceptance_number"
    LQ = "lq"
    RATED_AQL = "rated_aql"


@dataclass(frozen=True, slots=True)
class Step:
    code: SamplingStepCode
    value: float
    message: Text
    table: int | None


@dataclass(slots=True)
class Trail:
    steps: list[Step] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def step(
        self, code: SamplingStepCode, value: float, message: Text, table: int | None = None
    ) -> None:
        self.steps.append(Step(code, value, message, table))
