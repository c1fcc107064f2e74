"""The thermal endurance graph (6.4), and which graphs a plot holds."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.compute.errors import InvalidDataError, LifetestError, UnsupportedCombinationError
from app.compute.thermal.measurements import Measurements, check_search_size
from app.compute.thermal.options import ThermalOutcome, ThermalTestType
from app.compute.thermal.ovens import checked_end_point
from app.compute.thermal.readings import Readings, crossing_times
from app.reports.charts.axes import Span, arrhenius_axis, log_axis, logs, reciprocals, span_of
from app.reports.charts.model import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    RED,
    Chart,
    Curve,
    Marker,
    Points,
    Stroke,
)
from app.reports.charts.thermal_property import PropertyGraphs
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails, ThermalGraph
from app.schemas.thermal import AgeingGroup, ThermalRequest
from app.schemas.thermal_answer import AgeingGroupResult, ThermalEndurance
from app.schemas.thermal_graphs import ThermalPlotOptions

MOST_PROPERTY_GRAPHS = 11
# In 1/K: 100 to 208 °C, or 200 to 388 °C. With 10 to 100,000 h, it holds any usual test.
FIXED_WIDTH = 0.0006
FIXED_LOG_HOURS = (1.0, 5.0)

_WITH_PROPERTY = (ThermalTestType.DESTRUCTIVE, ThermalTestType.NON_DESTRUCTIVE)


@dataclass(frozen=True)
class AgedGroups:
    """A request, analysed only on demand: its property graphs need no index."""

    request: ThermalRequest
    analyse: Callable[[ThermalRequest], ThermalEndurance]
    property_data: Callable[[ThermalRequest], Sequence[Measurements | Readings]]

    @cached_property
    def result(self) -> ThermalEndurance:
        return self.analyse(self.request)

    @property
    def has_property(self) -> bool:
        return self.request.test_type in _WITH_PROPERTY

    @property
    def groups(self) -> list[tuple[AgeingGroup, AgeingGroupResult]]:
        """What was sent and what was found, from the coolest up."""
        pairs = zip(self.request.groups, self.result.groups, strict=True)
        return sorted(pairs, key=lambda pair: pair[0].temperature)


def thermal_charts(
    aged: AgedGroups, say: Wording, details: ReportDetails, options: ThermalPlotOptions
) -> list[Chart]:
    """The thermal endurance graph and, where a property was measured, its graph at each
    temperature, in one image. Property graphs show the candidate windows, and are drawn also for
    one temperature alone, or for data that give no index."""
    if options.graph is ThermalGraph.PROPERTY or options.temperature is not None:
        _check_property_options(aged, options)
        return property_charts(aged, say, details, options.temperature)
    if options.graph is ThermalGraph.ENDURANCE or not aged.has_property:
        return [endurance_chart(aged.result, say, options.fixed_scale)]
    first, *others = property_charts(aged, say, details)
    try:
        result = aged.result
    except LifetestError:
        return [_noted(first, say("note.no_endurance_graph")), *others]
    return [endurance_chart(result, say, options.fixed_scale), first, *others]


def property_charts(
    aged: AgedGroups,
    say: Wording,
    details: ReportDetails,
    temperature: float | None = None,
    *,
    with_candidates: bool = True,
) -> list[Chart]:
    groups = sorted(aged.property_data(aged.request), key=lambda group: group.oven.temperature)
    graphs = PropertyGraphs(checked_end_point(aged.request.end_point), say, details)
    chosen = [group for group in groups if temperature in (None, group.oven.temperature)]
    if not chosen:
        tested = ", ".join(f"{group.oven.temperature:.15g}" for group in groups)
        raise InvalidDataError(
            f"No group was aged at {temperature:.15g} °C. Give one of {tested}.", "/temperature"
        )
    shown = chosen[:MOST_PROPERTY_GRAPHS]
    if measured := [group for group in shown if isinstance(group, Measurements)]:
        check_search_size(measured)
        charts = [graphs.measured(group, with_candidates=with_candidates) for group in measured]
    else:
        read = [group for group in groups if isinstance(group, Readings)]
        ovens = {group.oven for group in shown}
        crossed = zip(read, crossing_times(read, graphs.end_point), strict=True)
        charts = [graphs.read(group, times) for group, times in crossed if group.oven in ovens]
    if len(shown) < len(chosen):
        note = say("note.property_graphs", shown=len(shown), count=len(chosen))
        charts[-1] = _noted(charts[-1], note)
    return charts


def _noted(chart: Chart, note: str) -> Chart:
    return replace(chart, notes=[*chart.notes, note])


def _check_property_options(aged: AgedGroups, options: ThermalPlotOptions) -> None:
    pointer = "/graph" if options.temperature is None else "/temperature"
    if not aged.has_property:
        raise UnsupportedCombinationError(
            "Only destructive and non_destructive tests have property graphs. Leave "
            f"{pointer[1:]} out.",
            pointer,
            "/test_type",
        )
    if options.graph is ThermalGraph.ENDURANCE:
        raise UnsupportedCombinationError(
            "temperature picks a property graph. Leave it out, or ask for graph property.",
            "/temperature",
            "/graph",
        )


def statement(result: ThermalEndurance, say: Wording) -> str:
    return say.decimals(say.text(result.statement))


def endurance_chart(result: ThermalEndurance, say: Wording, fixed_scale: bool) -> Chart:
    groups, number = result.groups, say.number
    ovens = reciprocals([group.temperature for group in groups])
    times = logs(np.concatenate([group.times for group in groups]))
    along = -np.array([point.reciprocal_temperature for point in result.curve])
    line = logs([point.time or 0 for point in result.curve])
    limit = logs([point.lower_time or 0 for point in result.curve])
    level = float(logs(result.index_time))
    x_span, y_span = span_of(along, margin=0), span_of(times, line, [level])
    notes = []
    if fixed_scale:
        x_span, y_span, note = _fixed_spans(x_span, span_of(times, [level], margin=0.01), say)
        notes.append(note)

    at = ovens.repeat([len(group.times) for group in groups])
    means = logs([group.mean_time for group in groups])
    destructive = result.test_type is ThermalTestType.DESTRUCTIVE
    series = [
        Points(at, times, say("equivalent_times" if destructive else "times"), GREY),
        Points(ovens, means, say("group_means"), BLACK, Marker.DIAMOND, prominent=True),
        Curve(along, line, say("regression_line")),
        Curve(along, limit, say("limit_curve"), BLUE, Stroke.DASHED),
        Curve(x_span, [level] * 2, f"{number.exact(result.index_time)} h", BLACK, Stroke.DOTTED),
    ]
    reportable = result.outcome is not ThermalOutcome.MORE_DATA_NEEDED
    for key, celsius, colour, marker in (
        ("chart_ti" if reportable else "chart_no_ti", result.temperature_index, RED, Marker.SQUARE),
        ("chart_tc", result.lower_limit, GREEN, Marker.DOWN),
    ):
        if celsius is None:
            continue
        x, label = (
            float(reciprocals(celsius)),
            say(key, value=number.tenths(celsius), symbol=result.lower_limit_symbol),
        )
        if x_span[0] <= x <= x_span[1]:
            series += [
                Curve([x, x], [y_span[0], level], "", colour, Stroke.DOTTED),
                Points([x], [level], label, colour, marker, prominent=True),
            ]
        else:
            notes.append(say("note.off_graph", label=label))
    if censored := sum(group.specimens - group.known_time_count for group in groups):
        notes.append(say("note.censored", count=number.whole(censored)))
    if not reportable:
        notes.append(statement(result, say))
    title = say("endurance_title")
    return Chart(
        f"{title} — {statement(result, say)}" if reportable else title,
        arrhenius_axis(say("reciprocal_scale", name=say("temperature_axis")), x_span, number),
        log_axis(say("time_axis"), y_span, number, vertical=True),
        series,
        notes,
    )


def _fixed_spans(x_span: Span, y_span: Span, say: Wording) -> tuple[Span, Span, str]:
    """Slopes compare only if both scales are fixed. Data are never cut off to keep them so."""
    width = FIXED_WIDTH * math.ceil((x_span[1] - x_span[0]) / FIXED_WIDTH)
    # The scale must end before 1/T reaches 0.
    high = min((x_span[0] + x_span[1] + width) / 2, x_span[1] / 2)
    hours = min(y_span[0], FIXED_LOG_HOURS[0]), max(y_span[1], FIXED_LOG_HOURS[1])
    fits = (width, hours) == (FIXED_WIDTH, FIXED_LOG_HOURS)
    key = "note.fixed_scale" if fits else "note.widened_scale"
    return (high - width, high), hours, say(key, width=say.number.short(1000 * width))
