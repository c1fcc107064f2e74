"""Each unit's least-squares line on a path's scales, and where it meets the end point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.degradation.scales import DegradationPath
from app.compute.errors import InvalidDataError
from app.compute.samples.ragged import Ragged
from app.compute.thermal.ovens import LARGEST_PROPERTY, first_of

SHORTEST_TIME, LONGEST_TIME = 1e-30, 1e30
# A line that needs this many times the length of its readings is level, for any purpose.
FARTHEST_CROSSING = 1e12


@dataclass(frozen=True)
class UnitReadings:
    """All units' readings, unit after unit. Each unit has at least one."""

    names: list[str]
    times: Floats
    values: Floats
    sizes: Ints

    @cached_property
    def rows(self) -> Ragged:
        return Ragged(self.times, np.ones(len(self.times)), self.sizes)

    @cached_property
    def last_times(self) -> Floats:
        return self.rows.largest()

    def invalid_unit(self, unit: int, message: str, field: str = "") -> InvalidDataError:
        return InvalidDataError(f"Unit {self.names[unit]}: {message}", f"/units/{unit}{field}")

    def invalid(self, reading: int, field: str, message: str) -> InvalidDataError:
        unit = int(self.rows.owners[reading])
        return self.invalid_unit(unit, message, f"/{field}/{reading - self.rows.starts[unit]}")

    def check(self) -> None:
        times = self.times
        usable = (times == 0) | ((times >= SHORTEST_TIME) & (times <= LONGEST_TIME))
        if (bad := first_of(~usable)) is not None:
            message = (
                f"a reading is at time {times[bad]:g}. Give the time since the start of the test, "
                f"as 0 or between {SHORTEST_TIME:g} and {LONGEST_TIME:g}."
            )
            raise self.invalid(bad, "times", message)
        if (bad := first_of(np.abs(self.values) > LARGEST_PROPERTY)) is not None:
            message = f"a value lies beyond ±{LARGEST_PROPERTY:g}. Use a larger unit."
            raise self.invalid(bad, "values", message)

    def direction_to(self, end_point: float) -> int:
        """1 if the values must rise to the end point, −1 if fall, by most units' first readings.

        It is settled for the whole test, so that a spent unit is not mistaken for a survivor.
        """
        rows = self.rows
        is_first = self.times == rows.spread(rows.smallest())
        sides = np.sign(rows.sum(np.sign(end_point - self.values) * is_first))
        return 1 if (sides.sum() or sides[0]) >= 0 else -1

    def past(self, end_point: float) -> Flags:
        """The readings at or past the end point."""
        return np.asarray(self.direction_to(end_point) * (self.values - end_point) >= 0)


@dataclass(frozen=True)
class PathLines:
    """One entry for each unit. The intercept and slope are on the path's scales."""

    path: DegradationPath
    intercepts: Floats
    slopes: Floats
    r_squared: Floats
    crossing_times: Floats
    """Infinite for a line that never meets the end point."""
    reading_counts: Ints
    residual_squares: Floats
    """In the unit of the values, so that paths can be compared."""

    @property
    def crosses(self) -> Flags:
        return np.isfinite(self.crossing_times)

    @property
    def freedom(self) -> int:
        return int((self.reading_counts - 2).sum())

    @property
    def residual_deviation(self) -> float:
        return (
            float(np.sqrt(self.residual_squares.sum() / self.freedom)) if self.freedom else np.nan
        )

    @property
    def median_crossing_time(self) -> float:
        return float(np.median(self.crossing_times))


def path_values(path: DegradationPath, intercept: float, slope: float, times: Floats) -> Floats:
    """One unit's fitted path, at times that the path admits."""
    return path.value_scale.inverse(intercept + slope * path.time_scale.of(times))


def fit_lines(readings: UnitReadings, path: DegradationPath, end_point: float) -> PathLines:
    used = path.time_scale.admits(readings.times)
    _check_values(readings, path, used, end_point)
    rows, values = readings.rows.where(used), readings.values[used]
    x, y = path.time_scale.of(rows.values), path.value_scale.of(values)
    first_x = rows.smallest(x)
    if (bad := first_of(rows.largest(x) <= first_x)) is not None:
        after = "" if path.time_scale.admits(0) else " after 0"
        message = (
            f"a {path} path needs readings at two or more times{after}. Add them, or leave the "
            "unit out."
        )
        raise readings.invalid_unit(bad, message, "/times")

    # Measured from the unit's least value, equal values give a slope of exactly 0.
    least_y = rows.smallest(y)
    rises = y - rows.spread(least_y)
    mean_x, mean_rise = rows.sum(x) / rows.sizes, rows.sum(rises) / rows.sizes
    dx, dy, mean_y = x - rows.spread(mean_x), rises - rows.spread(mean_rise), least_y + mean_rise
    products = rows.sum(dx * dy)
    slopes = products / rows.sum(dx * dx)
    fitted = path.value_scale.inverse(rows.spread(mean_y) + rows.spread(slopes) * dx)

    direction, end_y = readings.direction_to(end_point), path.value_scale.of(end_point)
    approaches = direction * slopes > 0
    with np.errstate(all="ignore"):
        crossings = path.time_scale.inverse(mean_x + (end_y - mean_y) / slopes)
        r_squared = np.minimum(slopes * products / rows.sum(dy * dy), 1)
        residual_squares = rows.sum((values - fitted) ** 2)
    starts_past = direction * (mean_y + slopes * (first_x - mean_x) - end_y) >= 0
    spent = np.where(approaches, crossings < SHORTEST_TIME, starts_past)
    if (bad := first_of(spent)) is not None:
        remedy = "Check the end point and its values, or leave it out as a unit that never worked."
        if not readings.past(end_point)[readings.rows.owners == bad].all():
            remedy = (
                f"Some of its readings are not, so the {path} path does not describe it. Choose "
                "another `path`, or send its readings only as far as the first past the end "
                "point. Leaving an early failure out would overstate the life."
            )
        message = f"its line is at or past the end point {end_point:g} from the start. {remedy}"
        raise readings.invalid_unit(bad, message, "/values")
    crosses = approaches & (crossings <= FARTHEST_CROSSING * readings.last_times)
    return PathLines(
        path,
        intercepts=mean_y - slopes * mean_x,
        slopes=slopes,
        r_squared=r_squared,
        crossing_times=np.where(crosses, crossings, np.inf),
        reading_counts=rows.sizes,
        residual_squares=residual_squares,
    )


def _check_values(
    readings: UnitReadings, path: DegradationPath, used: Flags, end_point: float
) -> None:
    remedy = f"and the {path} path takes its logarithm. Choose a linear or logarithmic `path`."
    if not path.value_scale.admits(end_point):
        raise InvalidDataError(f"The end point is {end_point:g}, {remedy}", "/end_point", "/path")
    if (bad := first_of(used & ~path.value_scale.admits(readings.values))) is not None:
        raise readings.invalid(bad, "values", f"a value is {readings.values[bad]:g}, {remedy}")
