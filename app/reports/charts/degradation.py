"""The graphs of repeated readings: the units' paths, and their crossing times on paper."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.compute.arrays import Floats
from app.compute.degradation.lines import path_values
from app.compute.degradation.paths import Crossings
from app.reports.charts.axes import linear_axis, span_of
from app.reports.charts.fit import FittedSample, fit_charts
from app.reports.charts.model import (
    BLACK,
    BLUE,
    GREY,
    RED,
    Chart,
    Curve,
    Marker,
    Points,
    Series,
    Stroke,
)
from app.reports.charts.parts import time_label, with_unit
from app.reports.wording import Wording
from app.schemas.degradation import (
    DegradationGraph,
    DegradationPaths,
    DegradationPathsRequest,
    DegradationPlotOptions,
)
from app.schemas.life_fit import LifeFit
from app.schemas.reports import ReportDetails

MOST_UNITS = 50
MOST_READINGS = 100
# Crossings later than this many times the test's length would squeeze the readings into a corner.
FARTHEST_SHOWN = 10
_CURVE_POINTS = 40


@dataclass(frozen=True)
class FittedPaths:
    request: DegradationPathsRequest
    answer: DegradationPaths
    crossings: Crossings
    life: FittedSample[LifeFit]


def path_charts(
    fitted: FittedPaths, say: Wording, details: ReportDetails, options: DegradationPlotOptions
) -> list[Chart]:
    """The readings with each unit's path to the end point, and the crossing times' distribution."""
    charts = []
    if options.graph is not DegradationGraph.PROBABILITY:
        charts.append(paths_chart(fitted, say, details))
    if options.graph is not DegradationGraph.PATHS:
        charts += of_crossings(fit_charts(fitted.life, Wording("life", say.language), details), say)
    return charts


def of_crossings(charts: Sequence[Chart], say: Wording) -> list[Chart]:
    """A life fit's graphs speak of failures, which these units need not have had."""
    return [replace(chart, notes=[say("not_observed"), *chart.notes]) for chart in charts]


def _evenly_chosen(count: int, most: int) -> list[int]:
    return sorted(set(np.linspace(0, count - 1, most).round().astype(int).tolist()))


def paths_chart(fitted: FittedPaths, say: Wording, details: ReportDetails) -> Chart:
    lines, units, number = fitted.crossings.lines, fitted.request.units, say.number
    end_point, path = fitted.request.end_point, lines.path
    shown = lines.crossing_times.argsort(kind="stable")[_evenly_chosen(len(units), MOST_UNITS)]
    crossings = lines.crossing_times[shown]
    test_end = fitted.crossings.readings.last_times.max()
    near = crossings <= FARTHEST_SHOWN * test_end
    x_span = span_of([0, test_end], crossings[near], margin=0.03)

    def along(unit: int, start: float, end: float) -> tuple[Floats, Floats]:
        steps = start + (end - start) * np.linspace(0, 1, _CURVE_POINTS) ** 2
        return steps, path_values(path, lines.intercepts[unit], lines.slopes[unit], steps)

    readings: list[Series] = []
    curves: list[Series] = []
    for unit, crossing in zip(shown.tolist(), crossings.tolist(), strict=True):
        times, values = np.array(units[unit].times), np.array(units[unit].values)
        kept = _evenly_chosen(len(times), MOST_READINGS)
        readings.append(Points(times[kept], values[kept], say("readings"), GREY))
        first, last = times[path.time_scale.admits(times)].min(), times.max()
        curves.append(Curve(*along(unit, first, last), say("fitted"), BLUE))
        if last < crossing < np.inf:
            extension = along(unit, last, min(crossing, x_span[1]))
            curves.append(Curve(*extension, say("extended"), BLUE, Stroke.DOTTED))
    heights = np.full(near.sum(), end_point)
    series = [
        *readings,
        *curves,
        Curve(
            x_span,
            [end_point] * 2,
            say("end_point", value=number.exact(end_point)),
            BLACK,
            Stroke.DASHED,
        ),
        Points(crossings[near], heights, say("crossing_time"), RED, Marker.SQUARE, prominent=True),
    ]
    notes = []
    if len(shown) < len(units):
        notes.append(say("units_left_out", shown=len(shown), count=number.whole(len(units))))
    if fitted.crossings.readings.sizes[shown].max() > MOST_READINGS:
        notes.append(say("readings_left_out", shown=MOST_READINGS))
    if beyond := np.count_nonzero(np.isfinite(crossings) & ~near):
        notes.append(say("off_graph", count=beyond))
    name = with_unit(details.property_name or say("property"), details.property_unit)
    return Chart(
        say("paths_title", path=say(f"path.{path}")),
        linear_axis(time_label(say, details), x_span, number),
        linear_axis(
            name, span_of([end_point], *(one.y for one in readings)), number, vertical=True
        ),
        series,
        notes,
    )
