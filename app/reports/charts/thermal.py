"""The thermal endurance graph (6.4), and the property against time at each temperature."""

from dataclasses import dataclass, replace

import numpy as np

from app.compute.errors import InvalidDataError, UnsupportedCombinationError
from app.compute.thermal.options import ThermalOutcome, ThermalTestType
from app.reports.charts.axes import (
    Span,
    arrhenius_axis,
    linear_axis,
    log_axis,
    logs,
    reciprocals,
    span_of,
)
from app.reports.charts.model import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    RED,
    Area,
    Chart,
    Curve,
    Marker,
    Points,
    Series,
    Stroke,
)
from app.reports.charts.parts import with_unit
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails, ThermalGraph
from app.schemas.thermal import AgeingGroup, ThermalRequest
from app.schemas.thermal_answer import AgeingGroupResult, FittedWindow, ThermalEndurance

MOST_PROPERTY_GRAPHS = 11
MOST_SPECIMEN_CURVES = 50
MOST_CURVE_READINGS = 200

_WITH_PROPERTY = (ThermalTestType.DESTRUCTIVE, ThermalTestType.NON_DESTRUCTIVE)


@dataclass(frozen=True)
class AgedGroups:
    request: ThermalRequest
    result: ThermalEndurance

    @property
    def groups(self) -> list[tuple[AgeingGroup, AgeingGroupResult]]:
        """What was sent and what was found, from the coolest up."""
        pairs = zip(self.request.groups, self.result.groups, strict=True)
        return sorted(pairs, key=lambda pair: pair[0].temperature)


def thermal_charts(
    aged: AgedGroups,
    say: Wording,
    details: ReportDetails,
    graph: ThermalGraph = ThermalGraph.ALL,
    temperature: float | None = None,
) -> list[Chart]:
    groups = aged.groups if aged.result.test_type in _WITH_PROPERTY else []
    if graph is ThermalGraph.PROPERTY or temperature is not None:
        groups = _chosen_groups(groups, graph, temperature)
        charts = []
    else:
        charts = [_endurance_chart(aged.result, say)]
    if graph is not ThermalGraph.ENDURANCE:
        shown = groups[:MOST_PROPERTY_GRAPHS]
        charts += [_property_chart(*group, aged.result, say, details) for group in shown]
        if len(shown) < len(groups):
            note = say("note.property_graphs", shown=len(shown), count=len(groups))
            charts[-1] = replace(charts[-1], notes=[*charts[-1].notes, note])
    return charts


def _chosen_groups(
    groups: list[tuple[AgeingGroup, AgeingGroupResult]],
    graph: ThermalGraph,
    temperature: float | None,
) -> list[tuple[AgeingGroup, AgeingGroupResult]]:
    pointer = "/graph" if temperature is None else "/temperature"
    if not groups:
        raise UnsupportedCombinationError(
            "Only destructive and non_destructive tests have property graphs. Leave "
            f"{pointer[1:]} out.",
            pointer,
            "/test_type",
        )
    if graph is ThermalGraph.ENDURANCE:
        raise UnsupportedCombinationError(
            "temperature picks a property graph. Leave it out, or ask for graph property.",
            "/temperature",
            "/graph",
        )
    chosen = [group for group in groups if temperature in (None, group[0].temperature)]
    if not chosen:
        tested = ", ".join(f"{sent.temperature:.15g}" for sent, _ in groups)
        raise InvalidDataError(
            f"No group was aged at {temperature:.15g} °C. Give one of {tested}.", "/temperature"
        )
    return chosen


def statement(result: ThermalEndurance, say: Wording) -> str:
    if result.outcome is ThermalOutcome.MORE_DATA_NEEDED:
        lowest = min(group.temperature for group in result.groups)
        return say("no_index", temperature=say.number.exact(lowest))
    return say.decimals(result.statement)


def _endurance_chart(result: ThermalEndurance, say: Wording) -> Chart:
    groups, number = result.groups, say.number
    ovens = reciprocals([group.temperature for group in groups])
    times = logs(np.concatenate([group.times for group in groups]))
    along = -np.array([point.reciprocal_temperature for point in result.curve])
    line = logs([point.time or 0 for point in result.curve])
    limit = logs([point.lower_time or 0 for point in result.curve])
    level = float(logs(result.index_time))
    x_span, y_span = span_of(along, margin=0), span_of(times, line, [level])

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
    notes = []
    reportable = result.outcome is not ThermalOutcome.MORE_DATA_NEEDED
    for key, celsius, colour, marker in (
        ("chart_ti" if reportable else "chart_no_ti", result.temperature_index, RED, Marker.SQUARE),
        ("chart_tc", result.lower_limit, GREEN, Marker.DOWN),
    ):
        if celsius is None:
            continue
        x, label = float(reciprocals(celsius)), say(key, value=number.tenths(celsius))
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


def _property_chart(
    sent: AgeingGroup,
    found: AgeingGroupResult,
    result: ThermalEndurance,
    say: Wording,
    details: ReportDetails,
) -> Chart:
    end_point, number = result.end_point or 0.0, say.number
    series, notes = _measured(sent, found, say) if found.window else _read(sent, say)
    levels = [
        (end_point, say("chart_end_point", value=number.exact(end_point)), RED, Stroke.DASHED)
    ]
    if found.initial_value is not None:
        label = say("chart_initial_value", value=number.rounded(found.initial_value))
        levels.append((found.initial_value, label, GREY, Stroke.DOTTED))
    crossings = logs([found.window.end_point_time or 0] if found.window else found.times)
    x_span = span_of(crossings, *(one.x for one in series), least=0.5)
    y_span = span_of([level[0] for level in levels], *(one.y for one in series))
    if found.window:
        series += _window(found.window, end_point, y_span, say)
        label = say("chart_crossing", time=number.rounded(found.window.end_point_time))
    else:
        label = say("times")
    series += [Curve(x_span, [level[0]] * 2, *level[1:]) for level in levels]
    heights = np.full(len(crossings), end_point)
    series.append(Points(crossings, heights, label, RED, Marker.SQUARE, prominent=True))
    name = with_unit(details.property_name or say("property"), details.property_unit)
    return Chart(
        say("property_title", temperature=number.exact(sent.temperature)),
        log_axis(say("ageing_time_axis"), x_span, number),
        linear_axis(name, y_span, number, vertical=True),
        series,
        notes,
    )


def _measured(
    sent: AgeingGroup, found: AgeingGroupResult, say: Wording
) -> tuple[list[Series], list[str]]:
    aged = [one for one in sent.measurements or [] if one.time > 0]
    times = logs([one.time for one in aged]).repeat([len(one.values) for one in aged])
    summaries = found.ageing_times
    return [
        Points(times, np.concatenate([one.values for one in aged]), say("values"), GREY),
        Points(
            logs([one.time for one in summaries]),
            [one.mean for one in summaries],
            say("means"),
            BLACK,
            Marker.DIAMOND,
            prominent=True,
        ),
    ], []


def _read(sent: AgeingGroup, say: Wording) -> tuple[list[Series], list[str]]:
    specimens = sent.readings or []
    shown = specimens[:MOST_SPECIMEN_CURVES]
    series: list[Series] = []
    for specimen in shown:
        times, values = logs(specimen.times), np.array(specimen.values)
        kept = np.unique(np.linspace(0, len(times) - 1, MOST_CURVE_READINGS).round().astype(int))
        series.append(Curve(times[kept], values[kept], say("readings"), BLUE, Stroke.FAINT))
    notes = []
    if len(shown) < len(specimens):
        count = say.number.whole(len(specimens))
        notes.append(say("note.specimens", shown=len(shown), count=count))
    if any(len(specimen.times) > MOST_CURVE_READINGS for specimen in shown):
        notes.append(say("note.readings", shown=MOST_CURVE_READINGS))
    return series, notes


def _window(window: FittedWindow, end_point: float, y_span: Span, say: Wording) -> list[Series]:
    start, end, crossing = logs([window.start, window.end, window.end_point_time or 0])
    label = say(
        "chart_window", start=say.number.exact(window.start), end=say.number.exact(window.end)
    )
    values = [window.start_value, window.end_value]
    return [
        Area([start, end, end, start], np.repeat(y_span, 2), label),
        Curve([start, end], values, say("window_line")),
        Curve([start, end, crossing], [*values, end_point], "", BLUE, Stroke.DOTTED),
    ]
