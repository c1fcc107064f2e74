"""Times to the end point from a non-destructive test (6.1.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.errors import InvalidDataError
from app.compute.thermal.lives import Lives, check_group_size
from app.compute.thermal.ovens import (
    HOURS_RANGE,
    LARGEST_PROPERTY,
    PROPERTY_TOO_LARGE,
    Oven,
    first_of,
    outside_hours,
)

_ROUNDING = 1e-12


@dataclass(frozen=True)
class Readings:
    """One temperature's readings, specimen after specimen. Each has `counts`, at least 1."""

    oven: Oven
    times: Floats
    values: Floats
    counts: Ints

    def __post_init__(self) -> None:
        times = self.times
        out_of_order = np.diff(times, prepend=0) <= 0
        out_of_order[self.starts] = False
        if (bad := first_of(out_of_order | (outside_hours(times) & (times != 0)))) is not None:
            message = (
                f"a reading is at {times[bad]:g} h. Give the times in rising order, each once, "
                f"as 0 or {HOURS_RANGE}."
            )
            raise self.invalid(bad, "times", message)
        if (bad := first_of(np.abs(self.values) > LARGEST_PROPERTY)) is not None:
            raise self.invalid(bad, "values", PROPERTY_TOO_LARGE)

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.counts) - self.counts

    @property
    def unaged_values(self) -> Floats:
        return np.compress(self.times == 0, self.values)

    def invalid(self, reading: int, field: str, message: str) -> InvalidDataError:
        specimen = int(np.searchsorted(self.starts, reading, side="right")) - 1
        return self.oven.invalid(
            f"specimen {specimen + 1}: {message}",
            f"/readings/{specimen}/{field}/{reading - self.starts[specimen]}",
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class InterpolatedLives(Lives):
    specimen_times: Floats
    """In the order of the specimens; NaN where censored."""


def interpolated_lives(groups: Sequence[Readings], end_point: float) -> list[InterpolatedLives]:
    sound_side = _sound_side(groups, end_point)
    return [_interpolate(readings, end_point, sound_side) for readings in groups]


def crossing_times(groups: Sequence[Readings], end_point: float) -> list[Floats]:
    """The specimens' times, NaN where there is none, whether or not an index can follow."""
    side = _sound_side(groups, end_point)
    return [_first_crossings(one, side * (one.values - end_point))[1] for one in groups]


def _sound_side(groups: Sequence[Readings], end_point: float) -> int:
    """1 if the property falls to the end point, −1 if it rises.

    It is settled for the whole test, so that a specimen already spent at its first reading is not
    mistaken for a survivor. The specimens that reach the end point decide, where there are any.
    """
    of_reaching = of_all = 0
    for readings in groups:
        sides = np.sign(readings.values - end_point)
        reaches = np.abs(np.add.reduceat(sides, readings.starts)) < readings.counts
        of_reaching += int(sides[readings.starts][reaches].sum())
        of_all += int(sides[readings.starts].sum())
    return 1 if (of_reaching or of_all) >= 0 else -1


def _first_crossings(readings: Readings, margin: Floats) -> tuple[Ints, Floats]:
    """Each specimen's first reading at or past the end point, and its time of crossing or NaN."""
    times, starts, never = readings.times, readings.starts, len(readings.times)
    first_past = np.minimum.reduceat(np.where(margin <= 0, np.arange(never), never), starts)
    reached = (starts < first_past) & (first_past < never)
    after = first_past[reached]
    before = after - 1
    share = margin[before] / (margin[before] - margin[after])
    crossings = np.full(len(starts), np.nan)
    # In this form a reading on the end point gives its own time, without rounding.
    crossings[reached] = (1 - share) * times[before] + share * times[after]
    return first_past, crossings


def _interpolate(readings: Readings, end_point: float, sound_side: int) -> InterpolatedLives:
    oven, times, starts = readings.oven, readings.times, readings.starts
    margin = sound_side * (readings.values - end_point)
    if (bad := first_of(margin[starts] <= 0)) is not None:
        message = (
            f"the first reading is already at or past the end point {end_point:g}, so no time "
            "can be interpolated. Add the unaged reading at time 0, or check the end point."
        )
        raise readings.invalid(int(starts[bad]), "values", message)

    first_past, specimen_times = _first_crossings(readings, margin)
    reached = np.isfinite(specimen_times)
    known = specimen_times[reached]
    if (bad := first_of(outside_hours(known))) is not None:
        message = "the end point is reached at once. Check this value and the end point."
        raise readings.invalid(int(first_past[reached][bad]) - 1, "values", message)
    notices = list(check_group_size(oven, len(starts), len(known), "/readings"))

    lasts = starts + readings.counts - 1
    # An interpolated time that equals a last reading on paper must not pass it by rounding.
    stopped_early = ~reached & (times[lasts] < known.max() * (1 - _ROUNDING))
    if (bad := first_of(stopped_early)) is not None:
        message = (
            f"the readings stop at {times[lasts[bad]]:.15g} h short of the end point, while "
            f"another specimen took {known.max():.13g} h. A censored specimen must outlast the "
            "known times: continue its readings, or leave it out if it was lost."
        )
        raise readings.invalid(int(lasts[bad]), "times", message)

    last_sound = np.maximum.reduceat(np.where(margin > 0, np.arange(len(times)), 0), starts)
    if recovered := int(np.count_nonzero(last_sound > first_past)):
        notices.append(oven.notice("thermal.end_point_recrossed", count=recovered))

    return InterpolatedLives(
        oven=oven,
        specimens=len(starts),
        times=np.sort(known),
        notices=tuple(notices),
        unaged_values=readings.unaged_values,
        specimen_times=specimen_times,
    )
