"""Times to the end point from a destructive test (6.1.4)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.errors import InvalidDataError, NoEstimateError
from app.compute.notices import Notice
from app.compute.thermal.lives import LEAST_SPECIMENS, Lives
from app.compute.thermal.options import WindowGrade
from app.compute.thermal.ovens import (
    HOURS_RANGE,
    LARGEST_PROPERTY,
    PROPERTY_TOO_LARGE,
    Oven,
    first_of,
    outside_hours,
)
from app.compute.thermal.windows import (
    LEAST_AGEING_TIMES,
    MOST_EXTRAPOLATION,
    AgeingCurve,
    Window,
    WindowScan,
    scan_windows,
)

MOST_OTHER_WINDOWS = 100
# The search costs the square of the ageing times. These bound its memory and its time.
MOST_AGEING_TIMES = 1_500
MOST_WINDOWS = 3_000_000
_ROUNDING = 1e-14


@dataclass(frozen=True, slots=True)
class Measurements:
    """One temperature's values, ageing time after ageing time. Each has `counts`, at least 1."""

    oven: Oven
    times: Floats
    values: Floats
    counts: Ints
    window: tuple[float, float] | None


@dataclass(frozen=True, slots=True)
class AgeingTime:
    time: float
    specimens: int
    mean: float
    standard_deviation: float
    in_window: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class EquivalentLives(Lives):
    ageing_times: list[AgeingTime]
    window: Window
    window_is_automatic: bool
    other_windows: list[Window]
    admissible_window_count: int


def equivalent_lives(groups: Sequence[Measurements], end_point: float) -> list[EquivalentLives]:
    _check_size(groups)
    lives = [_lives_of(group, end_point) for group in groups]
    extrapolated = [one.oven for one in lives if one.window.grade is WindowGrade.EXTRAPOLATED]
    if len(extrapolated) > 1:
        raise InvalidDataError(
            f"The windows at {' and '.join(oven.name for oven in extrapolated)} do not cross the "
            "end point, and only one temperature may be extrapolated. Measure at further ageing "
            "times, so that the means lie on both sides of the end point.",
            *(oven.pointer("/measurements") for oven in extrapolated),
        )
    return lives


def trend_notices(lives: Sequence[EquivalentLives]) -> list[Notice]:
    rising = [one.oven.name for one in lives if one.window.slope > 0]
    if len(rising) in (0, len(lives)):
        return []
    message = (
        f"The property rises in the window at {', '.join(rising)} and falls at the other "
        "temperatures. Look at the property graphs, and give windows that follow the ageing."
    )
    return [Notice("inconsistent_trend", message)]


def _check_size(groups: Sequence[Measurements]) -> None:
    largest = max(groups, key=lambda group: len(group.times))
    window_count = sum(len(group.times) ** 2 // 2 for group in groups)
    if len(largest.times) > MOST_AGEING_TIMES or window_count > MOST_WINDOWS:
        raise largest.oven.invalid(
            f"there are {len(largest.times):,} ageing times. The limits are {MOST_AGEING_TIMES:,} "
            f"in a group and {MOST_WINDOWS:,} windows in a request. Leave out the times that lie "
            "far from the end point.",
            "/measurements",
        )


def _lives_of(group: Measurements, end_point: float) -> EquivalentLives:
    oven = group.oven
    _check(group)
    value_times = np.repeat(group.times, group.counts)
    order = np.argsort(value_times, kind="stable")
    order = order[value_times[order] > 0]
    times, values = value_times[order], group.values[order]
    curve = _curve_of(times, values, end_point)

    scan = scan_windows(curve)
    best = scan.best(MOST_OTHER_WINDOWS + 1)
    if group.window is not None:
        window = _given_window(oven, scan, group.window, best)
    elif best:
        window = best[0]
    else:
        raise NoEstimateError(oven.says(_why_no_window(scan)), oven.pointer("/measurements"))

    used = (times >= window.start) & (times <= window.end)
    with np.errstate(all="ignore"):
        equivalent = times[used] * np.exp((end_point - values[used]) / window.slope)
    if outside_hours(equivalent).any():
        raise NoEstimateError(
            oven.says(
                f"the property changes too little {_hours(window)}, beside its scatter, to give "
                "times to the end point. Give another window, or measure over a longer time."
            ),
            oven.pointer("/measurements"),
        )
    return EquivalentLives(
        oven=oven,
        specimens=len(equivalent),
        times=np.sort(equivalent),
        notices=tuple(_notices(group, scan, window)),
        unaged_values=group.values[value_times == 0],
        ageing_times=_ageing_times(curve, window),
        window=window,
        window_is_automatic=group.window is None,
        other_windows=[other for other in best if other.span != window.span][:MOST_OTHER_WINDOWS],
        admissible_window_count=scan.admissible_count,
    )


def _check(group: Measurements) -> None:
    oven, times = group.oven, group.times
    repeated = np.ones(len(times), dtype=bool)
    repeated[np.unique(times, return_index=True)[1]] = False
    if (bad := first_of(repeated | (outside_hours(times) & (times != 0)))) is not None:
        raise oven.invalid(
            f"a measurement is at {times[bad]:g} h. Give each ageing time once with all its "
            f"values, as 0 or {HOURS_RANGE}.",
            f"/measurements/{bad}/time",
        )
    if (bad := first_of(np.abs(group.values) > LARGEST_PROPERTY)) is not None:
        measurement = np.searchsorted(group.counts.cumsum(), bad, side="right")
        raise oven.invalid(PROPERTY_TOO_LARGE, f"/measurements/{measurement}/values")
    if (aged := np.count_nonzero(times)) < LEAST_AGEING_TIMES:
        raise oven.invalid(
            f"a window needs {LEAST_AGEING_TIMES} ageing times above 0, and the group has {aged}. "
            "Measure at more times. Unaged values belong in an aged group, at time 0.",
            "/measurements",
        )


def _curve_of(times: Floats, values: Floats, end_point: float) -> AgeingCurve:
    ageing_times, starts, counts = np.unique(times, return_index=True, return_counts=True)
    unit = float(np.abs(values - end_point).max()) or 1.0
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


def _ageing_times(curve: AgeingCurve, window: Window) -> list[AgeingTime]:
    with np.errstate(invalid="ignore"):
        deviations = curve.unit * np.sqrt(curve.squares / (curve.counts - 1))
    means = curve.end_point + curve.unit * curve.means
    used = (curve.times >= window.start) & (curve.times <= window.end)
    columns = (curve.times, curve.counts, means, deviations, used)
    return [AgeingTime(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _given_window(
    oven: Oven, scan: WindowScan, bounds: tuple[float, float], best: list[Window]
) -> Window:
    start, end = bounds
    inside = np.flatnonzero((scan.curve.times >= start) & (scan.curve.times <= end))
    if len(inside) < LEAST_AGEING_TIMES:
        raise oven.invalid(
            f"the window {_from_to(start, end)} holds {len(inside)} of the ageing times, and "
            f"it needs {LEAST_AGEING_TIMES}. Widen it, or leave it out to have one chosen.",
            "/window",
        )
    window = scan.at(int(inside[0]), len(inside))
    if window.grade is None:
        remedy = (
            f"Leave it out, or give another, such as the one {_hours(best[0])}."
            if best
            else f"Besides, {_why_no_window(scan)}"
        )
        message = f"the window {_hours(window)} is not admissible: {_fault_of(window)}. {remedy}"
        raise oven.invalid(message, "/window")
    return window


def _fault_of(window: Window) -> str:
    if window.value_count == window.ageing_time_count:
        return "it has one value at each time, which leaves no scatter to test the line against"
    if window.slope == 0:
        return "the property does not change in it"
    if window.extrapolation >= MOST_EXTRAPOLATION:
        return (
            f"its means miss the end point by {window.extrapolation:.3g} of their range, "
            f"which is not under {MOST_EXTRAPOLATION}"
        )
    limit = window.critical_f if window.extrapolation else window.relaxed_critical_f
    return f"its means are not linear in log time (F = {window.f:.4g}, limit {limit:.4g})"


def _why_no_window(scan: WindowScan) -> str:
    curve = scan.curve
    if not curve.squares.any():
        reason = (
            "no ageing time has two different values, so linearity cannot be tested. "
            "Measure several specimens at each time, and give each one's value."
        )
    elif not (scan.extrapolation < MOST_EXTRAPOLATION).any():
        nearest = curve.end_point + curve.unit * curve.means[np.abs(curve.means).argmin()]
        reason = (
            f"the nearest mean, {nearest:.4g}, is too far from the end point "
            f"{curve.end_point:g} to extrapolate. Measure at ageing times that bring the means to "
            "both sides of it, or leave this temperature out."
        )
    elif not scan.slope[scan.extrapolation < MOST_EXTRAPOLATION].any():
        reason = "the property neither falls nor rises. Measure over a longer time."
    else:
        reason = (
            "the means near the end point are not linear in log time. "
            "Measure at more ageing times close to the end point."
        )
    return f"no window is admissible: {reason}"


def _notices(group: Measurements, scan: WindowScan, window: Window) -> Iterator[Notice]:
    oven = group.oven
    if group.window is None and scan.admissible_count > 1:
        yield oven.notice(
            "automatic_window",
            f"the window {_hours(window)} was chosen from {scan.admissible_count} admissible "
            "ones. Another choice moves the index: check it on the property graph.",
        )
    if window.grade is WindowGrade.NEARLY_LINEAR:
        yield oven.notice(
            "nearly_linear_window",
            f"the window has F = {window.f:.4g}, above F₁ = {window.critical_f:.4g} but within "
            "F₂. This rules out an adjusted index.",
        )
    if window.grade is WindowGrade.EXTRAPOLATED:
        yield oven.notice(
            "extrapolated_window",
            f"the line is extrapolated to the end point by {window.extrapolation:.3g} of the "
            "window's range. This rules out an adjusted index.",
        )
    if (fewest := scan.curve.counts[window.span].min()) < LEAST_SPECIMENS:
        yield oven.notice(
            "few_specimens",
            f"an ageing time in the window has only {fewest} of the {LEAST_SPECIMENS} specimens "
            "recommended.",
        )


def _hours(window: Window) -> str:
    return _from_to(window.start, window.end)


def _from_to(start: float, end: float) -> str:
    """With every digit, so that a time copied from a message is the time in the request."""
    first, last = (repr(float(hours)).removesuffix(".0") for hours in (start, end))
    return f"from {first} to {last} h"
