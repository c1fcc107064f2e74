"""The lines of property on log time through every run of ageing times, graded as in 6.1.4."""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtr

from app.compute.arrays import Floats, Ints
from app.compute.numerics.quantiles import f_quantile
from app.compute.thermal.options import WindowGrade

LEAST_AGEING_TIMES = 3
STRICT_LEVEL = 0.95
RELAXED_LEVEL = 0.995
MOST_EXTRAPOLATION = 0.25

_GRADES = tuple(WindowGrade)
_INADMISSIBLE = len(_GRADES)
_CELLS_PER_BLOCK = 50_000
_ROUNDING = 1e-13
_TIE = 1e-10


@dataclass(frozen=True, slots=True)
class AgeingCurve:
    """One entry for each ageing time, in rising order.

    The property is measured from the end point in units of `unit`, so that its squares neither
    overflow nor vanish.
    """

    times: Floats
    counts: Ints
    means: Floats
    squares: Floats
    """The sum of squares about each mean."""
    end_point: float
    unit: float

    @property
    def property_means(self) -> Floats:
        return self.end_point + self.unit * self.means

    def places_between(self, start: float, end: float) -> Ints:
        return np.flatnonzero((self.times >= start) & (self.times <= end))


@dataclass(frozen=True, slots=True)
class Window:
    first: int
    """The position of its first ageing time in the curve."""
    start: float
    end: float
    ageing_time_count: int
    value_count: int
    grade: WindowGrade | None
    """None if the window is not admissible."""
    f: float
    critical_f: float
    relaxed_critical_f: float
    extrapolation: float
    intercept: float
    slope: float
    start_value: float
    end_value: float
    end_point_time: float

    @property
    def span(self) -> slice:
        return slice(self.first, self.first + self.ageing_time_count)


@dataclass(frozen=True, slots=True)
class WindowScan:
    """Windows of a curve, one to each position of the arrays."""

    curve: AgeingCurve
    first: Ints
    width: Ints
    size: Ints
    f: Floats
    extrapolation: Floats
    slope: Floats
    start_value: Floats
    grade: Ints

    @property
    def admissible_count(self) -> int:
        return int(np.count_nonzero(self.grade != _INADMISSIBLE))

    def best(self, limit: int) -> list[Window]:
        """Admissible windows by grade, then the widest, then the smaller F/F₁."""
        rows = np.flatnonzero(self.grade != _INADMISSIBLE)
        rank = self.grade[rows] * len(self.curve.times) - self.width[rows]
        if len(rows) > limit:
            # F₁ is dear, so it is found only for the windows that can make the list.
            contending = rank <= np.partition(rank, limit)[limit]
            rows, rank = rows[contending], rank[contending]
        strain = self.f[rows] / self._critical_f(rows, STRICT_LEVEL)
        return self._windows(rows[np.lexsort((strain, rank))[:limit]])

    def nearest_misses(self, limit: int) -> list[Window]:
        """The windows that come nearest to the end point, and of those the straightest."""
        return self._windows(np.lexsort((-self.width, self.f, self.extrapolation))[:limit])

    def between(self, start: float, end: float) -> Window | None:
        """The window of all ageing times in these bounds; None if they are too few."""
        inside = self.curve.places_between(start, end)
        if len(inside) < LEAST_AGEING_TIMES:
            return None
        rows = np.flatnonzero((self.first == inside[0]) & (self.width == len(inside)))
        return self._windows(rows)[0]

    def _critical_f(self, rows: Ints, level: float) -> Floats:
        width = self.width[rows]
        return f_quantile(width - 2, self.size[rows] - width, level)

    def _windows(self, rows: Ints) -> list[Window]:
        curve, first, width = self.curve, self.first[rows], self.width[rows]
        start, end = curve.times[first], curve.times[first + width - 1]
        slope = self.slope[rows] * curve.unit
        start_value = curve.end_point + self.start_value[rows] * curve.unit
        with np.errstate(all="ignore"):
            end_point_time = start * np.exp(-self.start_value[rows] / self.slope[rows])
        columns = {
            "first": first,
            "start": start,
            "end": end,
            "ageing_time_count": width,
            "value_count": self.size[rows],
            "grade": np.array([*_GRADES, None], dtype=object)[self.grade[rows]],
            "f": self.f[rows],
            "critical_f": self._critical_f(rows, STRICT_LEVEL),
            "relaxed_critical_f": self._critical_f(rows, RELAXED_LEVEL),
            "extrapolation": self.extrapolation[rows],
            "intercept": start_value - slope * np.log(start),
            "slope": slope,
            "start_value": start_value,
            "end_value": start_value + slope * np.log(end / start),
            "end_point_time": end_point_time,
        }
        records = zip(*(column.tolist() for column in columns.values()), strict=True)
        return [Window(**dict(zip(columns, record, strict=True))) for record in records]


def scan_windows(curve: AgeingCurve) -> WindowScan:
    """Fit and grade every window, at a constant cost for each."""
    start_count = len(curve.times) - LEAST_AGEING_TIMES + 1
    step = max(1, _CELLS_PER_BLOCK // len(curve.times))
    with np.errstate(all="ignore"):
        blocks = [
            _fit_block(curve, np.arange(low, min(low + step, start_count)))
            for low in range(0, start_count, step)
        ]
    first, width, size, f, extrapolation, slope, start_value = map(
        np.concatenate, zip(*blocks, strict=True)
    )

    near = (extrapolation < MOST_EXTRAPOLATION) & (slope != 0) & (size > width)
    # The distribution function is the dearest step, and F ≤ 1 passes on any degrees of freedom.
    probability = np.where(near & (f <= 1), 0.0, np.nan)
    unsure = near & (f > 1)
    probability[unsure] = fdtr(width[unsure] - 2.0, size[unsure] - width[unsure], f[unsure])
    crosses = extrapolation == 0
    strict, relaxed = probability <= STRICT_LEVEL, probability <= RELAXED_LEVEL
    grade = np.select([crosses & strict, crosses & relaxed, strict], [0, 1, 2], _INADMISSIBLE)
    return WindowScan(curve, first, width, size, f, extrapolation, slope, start_value, grade)


def _fit_block(
    curve: AgeingCurve, starts: Ints
) -> tuple[Ints, Ints, Ints, Floats, Floats, Floats, Floats]:
    """The windows that begin at `starts`: a row for each start, a column for each width."""
    total = len(curve.times)
    offsets = np.arange(total - starts[0])
    inside = starts[:, None] + offsets < total
    cells = np.where(inside, starts[:, None] + offsets, total - 1)
    counts, means = curve.counts[cells], curve.means[cells]
    # Each row is summed from its own first point, so distant data cost it no precision.
    z = np.log(curve.times[cells] / curve.times[starts, None])
    p = means - means[:, :1]

    terms = np.array([z, p, z * z, z * p, p * p]) * counts
    sum_z, sum_p, sum_zz, sum_zp, sum_pp = terms.cumsum(axis=2)
    size = counts.cumsum(axis=1)
    width = np.broadcast_to(offsets + 1, cells.shape)
    covariation = sum_zp - sum_z * sum_p / size
    # A line that is level on paper must not get a slope, and with it a grade, by rounding.
    covariation[np.abs(covariation) < _TIE * np.sqrt(sum_zz * sum_pp)] = 0
    slope = covariation / (sum_zz - sum_z**2 / size)
    start_value = means[:, :1] + (sum_p - slope * sum_z) / size

    lack_of_fit = sum_pp - sum_p**2 / size - slope * covariation
    within = curve.squares[cells].cumsum(axis=1) / (size - width)
    on_the_line = lack_of_fit < _ROUNDING * sum_pp
    f = np.where(on_the_line, 0, lack_of_fit / (width - 2) / within)

    lowest, highest = np.minimum.accumulate(means, axis=1), np.maximum.accumulate(means, axis=1)
    shortfall = np.maximum(lowest, -highest)
    extrapolation = np.where(shortfall <= 0, 0, shortfall / np.abs(p))
    # A miss of exactly a quarter on paper must not slip under the limit by rounding.
    extrapolation[np.abs(extrapolation - MOST_EXTRAPOLATION) < _TIE] = MOST_EXTRAPOLATION

    keep = inside & (width >= LEAST_AGEING_TIMES)
    first = np.broadcast_to(starts[:, None], cells.shape)
    return (
        first[keep],
        width[keep],
        size[keep],
        f[keep],
        extrapolation[keep],
        slope[keep],
        start_value[keep],
    )
