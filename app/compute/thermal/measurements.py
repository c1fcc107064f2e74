"""What a destructive test measured at one temperature, and its summary by ageing time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.thermal.ovens import (
    HOURS_RANGE,
    LARGEST_PROPERTY,
    PROPERTY_TOO_LARGE,
    Oven,
    first_of,
    outside_hours,
)
from app.compute.thermal.windows import AgeingCurve

# The search for windows costs the square of the ageing times. These bound its memory and time.
MOST_AGEING_TIMES = 1_500
MOST_WINDOWS = 3_000_000
_ROUNDING = 1e-14


@dataclass(frozen=True)
class Measurements:
    """One temperature's values, ageing time after ageing time. Each has `counts`, at least 1."""

    oven: Oven
    times: Floats
    values: Floats
    counts: Ints
    window: tuple[float, float] | None

    def __post_init__(self) -> None:
        times = self.times
        repeated = np.ones(len(times), dtype=bool)
        repeated[np.unique(times, return_index=True)[1]] = False
        if (bad := first_of(repeated | (outside_hours(times) & (times != 0)))) is not None:
            raise self.oven.invalid(
                f"a measurement is at {times[bad]:g} h. Give each ageing time once with all its "
                f"values, as 0 or {HOURS_RANGE}.",
                f"/measurements/{bad}/time",
            )
        if (bad := first_of(np.abs(self.values) > LARGEST_PROPERTY)) is not None:
            measurement = np.searchsorted(self.counts.cumsum(), bad, side="right")
            raise self.oven.invalid(PROPERTY_TOO_LARGE, f"/measurements/{measurement}/values")

    @cached_property
    def value_times(self) -> Floats:
        return np.repeat(self.times, self.counts)

    @property
    def unaged_values(self) -> Floats:
        return np.compress(self.value_times == 0, self.values)

    @cached_property
    def aged(self) -> tuple[Floats, Floats]:
        """The time and the value of each aged specimen, by rising time."""
        order = np.argsort(self.value_times, kind="stable")
        order = order[self.value_times[order] > 0]
        return self.value_times[order], self.values[order]

    def curve(self, end_point: float) -> AgeingCurve:
        times, values = self.aged
        ageing_times, starts, counts = np.unique(times, return_index=True, return_counts=True)
        unit = float(np.abs(values - end_point).max(initial=0)) or 1.0
        scaled = (values - end_point) / unit
        # Measured from each time's first value, equal values have a scatter of exactly 0.
        shifted = scaled - np.repeat(scaled[starts], counts)
        shifts = np.add.reduceat(shifted, starts) / counts
        squares = np.add.reduceat((shifted - np.repeat(shifts, counts)) ** 2, starts)
        means = scaled[starts] + shifts
        # A mean that equals the end point on paper must not fall short of it by rounding.
        magnitudes = abs(end_point) + unit * np.sqrt(squares)
        means[np.abs(means) * unit <= _ROUNDING * magnitudes] = 0
        return AgeingCurve(ageing_times, counts, means, squares, end_point, unit)


def check_search_size(groups: Sequence[Measurements]) -> None:
    largest = max(groups, key=lambda group: len(group.times))
    window_count = sum(len(group.times) ** 2 // 2 for group in groups)
    if len(largest.times) > MOST_AGEING_TIMES or window_count > MOST_WINDOWS:
        raise largest.oven.invalid(
            f"there are {len(largest.times):,} ageing times. The limits are {MOST_AGEING_TIMES:,} "
            f"in a group and {MOST_WINDOWS:,} windows in a request. Leave out the times that lie "
            "far from the end point.",
            "/measurements",
        )
