"""Step curves with their bands, on plain axes: a reliability, a fraction failed or a mean count."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.reports.charts.axes import linear_axis, span_of
from app.reports.charts.model import PALETTE, Chart, Curve, Series
from app.reports.charts.parts import band, first_few, time_label, widened
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails

MOST_STEPS = 1000


@dataclass(frozen=True)
class StepCurve:
    """`values[i]` holds from `times[i]` to the next time, so give the curve's start and end too."""

    label: str
    times: Floats
    values: Floats
    bounds: tuple[Floats, Floats] | None = None
    """Lower and upper, beside `values`; NaN where there is none."""
    starts: Floats | None = None
    """Where a step is only known to lie between this and its time. It is drawn as a slope."""


def step_chart(
    title: str,
    y_label: str,
    curves: Sequence[StepCurve],
    say: Wording,
    details: ReportDetails,
    *,
    bounds_label: str = "",
    notes: Sequence[str] = (),
    others: Sequence[Series] = (),
) -> Chart:
    """`others` are drawn over the curves, in their units: a fitted model, or suspensions."""
    shown, left_out = first_few(curves, say)
    x_span = span_of(*(one.times for one in shown), *(one.x for one in others), margin=0.02)
    y_span = span_of(*(one.values for one in shown), *(one.y for one in others), [0], margin=0)
    bounds = [bound for one in shown for bound in one.bounds or ()]
    y_span = widened(y_span, np.concatenate([[], *bounds]))
    series: list[Series] = []
    for curve, colour in zip(shown, PALETTE, strict=False):
        kept = _visible(curve)
        starts = curve.times if curve.starts is None else curve.starts
        along = np.column_stack([starts[kept], curve.times[kept]]).ravel()[1:]
        series.append(Curve(along, curve.values[kept].repeat(2)[:-1], curve.label, colour))
        if curve.bounds:
            lower, upper = (bound[kept].repeat(2)[:-1] for bound in curve.bounds)
            series += band(along, lower, upper, bounds_label, y_span, sideways=False, colour=colour)
    return Chart(
        title,
        linear_axis(time_label(say, details), x_span, say.number),
        linear_axis(y_label, y_span, say.number, vertical=True),
        [*series, *others],
        [*notes, *left_out],
    )


def _visible(curve: StepCurve) -> np.ndarray:
    """Of very many steps, those on either side of each line of a grid finer than the picture."""
    last = len(curve.times) - 1
    if last < MOST_STEPS:
        return np.arange(last + 1)
    travelled = np.nancumsum(np.abs(np.diff(curve.values, prepend=curve.values[0])))
    crossings = np.concatenate(
        [
            rising.searchsorted(np.linspace(rising[0], rising[-1], MOST_STEPS))
            for rising in (curve.times, travelled)
        ]
    )
    return np.unique(np.concatenate([crossings - 1, crossings, [last]]).clip(0, last))
