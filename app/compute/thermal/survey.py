"""What a laboratory sees on the property graph before it chooses a window (6.1.4.1, 6.1.4.2)."""

from dataclasses import dataclass

from app.compute.thermal.measurements import Measurements
from app.compute.thermal.windows import LEAST_AGEING_TIMES, AgeingCurve, Window, scan_windows

MOST_CANDIDATES = 4


@dataclass(frozen=True, slots=True)
class Survey:
    curve: AgeingCurve
    window: Window | None
    """The one given, admissible or not; otherwise the best admissible one, if there is any."""
    candidates: list[Window]
    """The next best admissible windows or, where there is none at all, the nearest misses."""
    admissible_count: int


def survey(group: Measurements, end_point: float) -> Survey:
    """Unlike the analysis, this refuses no data: the graph is needed most when they fall short."""
    curve = group.curve(end_point)
    if len(curve.times) < LEAST_AGEING_TIMES:
        return Survey(curve, None, [], 0)
    scan = scan_windows(curve)
    best = scan.best(MOST_CANDIDATES + 1)
    window = scan.between(*group.window) if group.window else next(iter(best), None)
    ranked = best or scan.nearest_misses(MOST_CANDIDATES + 1)
    others = [one for one in ranked if window is None or one.span != window.span]
    return Survey(curve, window, others[:MOST_CANDIDATES], scan.admissible_count)
