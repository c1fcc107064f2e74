"""The thermal endurance request. Faults of value are found later, where the group can be named."""

from pydantic import ConfigDict

from app.compute.thermal.options import STANDARD_INDEX_TIME, ThermalTestType
from app.schemas.common import Positive, RequestModel


class ProofCycle(RequestModel):
    """One ageing cycle, and the proof test that ends it."""

    end_time: float
    """Hours from the start of ageing."""
    failures: int
    """How many specimens failed this cycle's proof test."""


class SpecimenReadings(RequestModel):
    """The property of one specimen, read again and again as it ages."""

    times: list[float]
    """Hours from the start of ageing, in rising order; 0 for the unaged reading."""
    values: list[float]
    """The property at each time."""


class PropertyMeasurement(RequestModel):
    """The specimens destroyed after one ageing time."""

    time: float
    """Hours of ageing; 0 for unaged specimens, which give only the initial value."""
    values: list[float]
    """The property of each specimen."""


class AgeingWindow(RequestModel):
    """The ageing times from `start` to `end` hours, both included."""

    start: float
    end: float


class AgeingGroup(RequestModel):
    """The specimens aged at one temperature. Give only the fields of the request's `test_type`."""

    temperature: float
    """In °C."""
    times: list[float] | None = None
    """For `times`: the known hours to the end point, in any order."""
    specimens: int | None = None
    """For `times` and `proof`: all specimens, with those that have not reached the end point.
    `proof` needs it; for `times` it defaults to the number of times."""
    cycles: list[ProofCycle] | None = None
    """For `proof`: every cycle in order, also those in which nothing failed."""
    readings: list[SpecimenReadings] | None = None
    """For `non_destructive`: one entry for each specimen."""
    measurements: list[PropertyMeasurement] | None = None
    """For `destructive`: one entry for each ageing time, in any order."""
    window: AgeingWindow | None = None
    """For `destructive`: the ageing times to fit. Chosen automatically when absent."""


class ThermalRequest(RequestModel):
    """Ageing data at three or more temperatures."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "groups": [
                        {"temperature": 180, "times": [7410, 6610, 6170, 5500, 8910]},
                        {"temperature": 200, "times": [3200, 2620, 2460, 2540, 3500]},
                        {"temperature": 220, "times": [1100, 740, 720, 620, 910]},
                    ]
                }
            ]
        }
    )

    test_type: ThermalTestType = ThermalTestType.TIMES
    end_point: float | None = None
    """The property value that ends a specimen's life, in the unit of the values.
    `non_destructive` and `destructive` need it; for the other tests it is only recorded."""
    index_time: Positive = STANDARD_INDEX_TIME
    """The life, in hours, for which the temperature index is wanted."""
    groups: list[AgeingGroup]
    """One for each ageing temperature."""
