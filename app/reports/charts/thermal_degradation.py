"""The graphs of a destructive ageing test fitted by likelihood."""

from dataclasses import dataclass

import numpy as np

from app.compute.confidence import Confidence
from app.compute.degradation.ageing import AgeingCurves
from app.reports.charts.axes import (
    arrhenius_axis,
    linear_axis,
    log_axis,
    logs,
    reciprocals,
    span_of,
)
from app.reports.charts.model import (
    BLACK,
    PALETTE,
    RED,
    Chart,
    Curve,
    Marker,
    Points,
    Series,
    Stroke,
)
from app.reports.charts.parts import band, bounds_label, widened, with_unit
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails, ThermalGraph
from app.schemas.thermal_degradation import (
    ThermalDegradation,
    ThermalDegradationPlotOptions,
    ThermalDegradationRequest,
)

_CURVE_POINTS = 101


@dataclass(frozen=True)
class FittedAgeing:
    request: ThermalDegradationRequest
    answer: ThermalDegradation
    curves: AgeingCurves

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.request.confidence, self.request.sides)


def ageing_charts(
    fitted: FittedAgeing,
    say: Wording,
    details: ReportDetails,
    options: ThermalDegradationPlotOptions,
) -> list[Chart]:
    """Life against temperature with its bounds, and the values with the fitted curves."""
    charts = []
    if options.graph is not ThermalGraph.PROPERTY:
        charts.append(_endurance_chart(fitted, say))
    if options.graph is not ThermalGraph.ENDURANCE:
        charts.append(_property_chart(fitted, say, details))
    return charts


def _endurance_chart(fitted: FittedAgeing, say: Wording) -> Chart:
    answer, number = fitted.answer, say.number
    along = reciprocals([point.temperature for point in answer.curve])
    lives = [(point.estimate, point.lower, point.upper) for point in answer.curve]
    line, lower, upper = logs(np.array(lives, dtype=float)).T
    level, index = float(logs(answer.index_time)), answer.temperature_index.estimate or 0.0
    x_span, y_span = span_of(along, margin=0), widened(span_of(line, [level]), [lower, upper])
    aged = {cell.temperature for cell in answer.cells}
    ovens = [group for group in answer.groups if group.temperature in aged]
    x = float(reciprocals(index))
    mark = say("index_mark", value=number.tenths(index))
    series = [
        *band(along, lower, upper, bounds_label(say, fitted.confidence), y_span, sideways=False),
        Curve(along, line, say("median_line")),
        Points(
            reciprocals([oven.temperature for oven in ovens]),
            logs([oven.estimate or 0 for oven in ovens]),
            say("ovens"),
            BLACK,
            Marker.DIAMOND,
        ),
        Curve(x_span, [level] * 2, f"{number.exact(answer.index_time)} h", BLACK, Stroke.DOTTED),
        Curve([x, x], [y_span[0], level], "", RED, Stroke.DOTTED),
        Points([x], [level], mark, RED, Marker.SQUARE, prominent=True),
    ]
    return Chart(
        say("endurance_title"),
        arrhenius_axis(say("reciprocal_scale", name=say("temperature_axis")), x_span, number),
        log_axis(say("median_lives"), y_span, number, vertical=True),
        series,
        [say("not_iec")],
    )


def _property_chart(fitted: FittedAgeing, say: Wording, details: ReportDetails) -> Chart:
    answer, number = fitted.answer, say.number
    groups = sorted(fitted.request.groups, key=lambda group: group.temperature)
    measured = [(group.temperature, one) for group in groups for one in group.measurements or []]
    sizes = [len(one.values) for _, one in measured]
    temperatures = np.repeat([temperature for temperature, _ in measured], sizes)
    times = np.repeat([one.time for _, one in measured], sizes)
    values = np.concatenate([one.values for _, one in measured])

    ovens = np.unique(temperatures[times > 0])
    shown = np.unique(ovens[np.linspace(0, len(ovens) - 1, len(PALETTE)).round().astype(int)])
    # Closer together near 0, where a curve in the root of time is steepest.
    steps = times.max() * np.linspace(0, 1, _CURVE_POINTS) ** 2
    series: list[Series] = []
    if (unaged := times == 0).any():
        series.append(Points(times[unaged], values[unaged], say("unaged"), BLACK, Marker.PLUS))
    for oven, colour, marker in zip(shown.tolist(), PALETTE, Marker, strict=False):
        own, label = (temperatures == oven) & ~unaged, f"{number.exact(oven)} °C"
        series += [
            Points(times[own], values[own], label, colour, marker),
            Curve(steps, fitted.curves.values(oven, steps), label, colour),
        ]
    x_span, y_span = span_of(steps, margin=0.03), span_of(values, [answer.end_point])
    label = say("end_point", value=number.exact(answer.end_point))
    series.append(Curve(x_span, [answer.end_point] * 2, label, BLACK, Stroke.DASHED))
    name = with_unit(details.property_name or say("property"), details.property_unit)
    return Chart(
        say("property_title"),
        linear_axis(say("ageing_time"), x_span, number),
        linear_axis(name, y_span, number, vertical=True),
        series,
        [say("ovens_left_out", shown=len(shown), count=len(ovens))] * (len(shown) < len(ovens)),
    )
