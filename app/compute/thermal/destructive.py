"""Times to the end point from a destructive test (6.1.4)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from app.compute.errors import InvalidDataError, NoEstimateError
from app.compute.notices import Notice
from app.compute.thermal.lives import LEAST_SPECIMENS, Lives
from app.compute.thermal.measurements import Measurements, check_search_size
from app.compute.thermal.options import WindowGrade
from app.compute.thermal.ovens import LONGEST_HOURS, Oven, outside_hours, temperatures_of
from app.compute.thermal.windows import (
    LEAST_AGEING_TIMES,
    MOST_EXTRAPOLATION,
    AgeingCurve,
    Window,
    WindowScan,
    scan_windows,
)

MOST_OTHER_WINDOWS = 100
USE_ALL_READINGS = (
    "Or fit all readings with /v1/thermal/degradation, whose result is not a TI of IEC 60216-3."
)
_SEE_THE_GRAPH = "/v1/thermal/endurance/plot draws the data with the candidate windows."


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
    check_search_size(groups)
    lives = [_lives_of(group, end_point) for group in groups]
    extrapolated = [one.oven for one in lives if one.window.grade is WindowGrade.EXTRAPOLATED]
    if len(extrapolated) > 1:
        raise InvalidDataError(
            f"The windows at {' and '.join(oven.name for oven in extrapolated)} do not cross the "
            "end point, and only one temperature may be extrapolated. Measure at further ageing "
            f"times, so that the means lie on both sides of the end point. {USE_ALL_READINGS}",
            *(oven.pointer("/measurements") for oven in extrapolated),
        )
    return lives


def trend_notices(lives: Sequence[EquivalentLives]) -> list[Notice]:
    rising = [one.oven for one in lives if one.window.slope > 0]
    if len(rising) in (0, len(lives)):
        return []
    return [Notice.of("thermal.inconsistent_trend", ovens=temperatures_of(rising))]


def _lives_of(group: Measurements, end_point: float) -> EquivalentLives:
    oven = group.oven
    if (aged := np.count_nonzero(group.times)) < LEAST_AGEING_TIMES:
        raise oven.invalid(
            f"a window needs {LEAST_AGEING_TIMES} ageing times above 0, and the group has {aged}. "
            "Unaged values belong in an aged group, at time 0. Measure at more times. "
            + USE_ALL_READINGS,
            "/measurements",
        )
    times, values = group.aged
    curve = group.curve(end_point)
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
                "times to the end point. Give another window, or measure over a longer time. "
                + USE_ALL_READINGS
            ),
            oven.pointer("/measurements"),
        )
    return EquivalentLives(
        oven=oven,
        specimens=len(equivalent),
        times=np.sort(equivalent),
        notices=tuple(_notices(group, scan, window)),
        unaged_values=group.unaged_values,
        ageing_times=_ageing_times(curve, window),
        window=window,
        window_is_automatic=group.window is None,
        other_windows=[other for other in best if other.span != window.span][:MOST_OTHER_WINDOWS],
        admissible_window_count=scan.admissible_count,
    )


def _ageing_times(curve: AgeingCurve, window: Window) -> list[AgeingTime]:
    with np.errstate(invalid="ignore"):
        deviations = curve.unit * np.sqrt(curve.squares / (curve.counts - 1))
    used = (curve.times >= window.start) & (curve.times <= window.end)
    columns = (curve.times, curve.counts, curve.property_means, deviations, used)
    return [AgeingTime(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _given_window(
    oven: Oven, scan: WindowScan, bounds: tuple[float, float], best: list[Window]
) -> Window:
    window = scan.between(*bounds)
    if window is None:
        raise oven.invalid(
            f"the window {_from_to(*bounds)} holds {len(scan.curve.places_between(*bounds))} of "
            f"the ageing times, and it needs {LEAST_AGEING_TIMES}. Widen it, or leave it out to "
            "have one chosen.",
            "/window",
        )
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
        nearest = curve.property_means[np.abs(curve.means).argmin()]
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
    return f"no window is admissible: {reason} {USE_ALL_READINGS} {_SEE_THE_GRAPH}"


def _notices(group: Measurements, scan: WindowScan, window: Window) -> Iterator[Notice]:
    oven = group.oven
    if group.window is None and scan.admissible_count > 1:
        start, end = _exact(window.start), _exact(window.end)
        count = scan.admissible_count
        yield oven.notice("thermal.automatic_window", start=start, end=end, count=count)
    if window.grade is WindowGrade.NEARLY_LINEAR:
        yield oven.notice("thermal.nearly_linear_window", f=window.f, limit=window.critical_f)
    if window.grade is WindowGrade.EXTRAPOLATED:
        yield oven.notice("thermal.extrapolated_window", share=window.extrapolation)
    if (fewest := scan.curve.counts[window.span].min()) < LEAST_SPECIMENS:
        yield oven.notice("thermal.few_specimens.window", count=fewest, least=LEAST_SPECIMENS)


def _hours(window: Window) -> str:
    return _from_to(window.start, window.end)


def _from_to(start: float, end: float) -> str:
    return f"from {_exact(start)} to {_exact(end)} h"


def _exact(hours: float) -> float:
    """Prints with every digit, so that a time copied from a message is the time in the request."""
    return int(hours) if hours % 1 == 0 and abs(hours) <= LONGEST_HOURS else float(hours)
