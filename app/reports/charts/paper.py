"""Probability paper of any location-scale family, with several lots, modes or models on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from app.compute.arrays import Floats
from app.compute.life.band import LifeBand
from app.compute.likelihood.families import FAMILIES, Distribution, quantile
from app.compute.weibull.distribution import log_cumulative_hazard
from app.compute.weibull.paper import Positions
from app.reports.charts import axes
from app.reports.charts.axes import Span, Transform, span_of
from app.reports.charts.model import (
    BLACK,
    GREY,
    PALETTE,
    RED,
    Chart,
    Curve,
    Marker,
    Points,
    Series,
    Stroke,
)
from app.reports.charts.parts import band, first_few, time_label, widened, with_unit
from app.reports.wording import Wording
from app.schemas.common import Life
from app.schemas.reports import ReportDetails

Bounds = Callable[[Floats], tuple[Floats, Floats]]
"""Lower and upper: infinite where unbounded, NaN where not offered."""

_LEAST_RANGE = np.array([0.01, 0.95])
# In log cumulative hazard: how far from the points the paper goes to show a life, and where the
# fraction failed can no longer be told from 1.
_REACH, _TOP = 5.0, 3.3
_MARKS = (Marker.DIAMOND, Marker.SQUARE, Marker.UP)
MOST_MARKS = len(_MARKS)
_CURVE_POINTS, _BAND_POINTS = 200, 25
# Closer together in the tails, which the paper magnifies.
_FRACTIONS = 1 / (1 + np.exp(-np.linspace(-36, 36, 7201)))


@dataclass(frozen=True)
class Paper:
    height_of: Transform
    """The family's standard quantile function, which makes its distributions straight."""
    is_logarithmic: bool = True
    """Whether the family is one of log time."""
    location: float = 0.0
    """Times are drawn less this."""

    @classmethod
    def of(cls, distribution: Distribution, location: float = 0.0) -> Self:
        family = FAMILIES[distribution]
        return cls(partial(quantile, family.standard), family.is_logarithmic, location)

    def placed(self, times: ArrayLike) -> Floats:
        values = np.asarray(times, dtype=float) - self.location
        # A bound of 0 lies off the left edge, where an absent one lies nowhere.
        places: Floats = np.log10(np.maximum(values, 0)) if self.is_logarithmic else values
        return places

    def times_across(self, span: Span, count: int) -> Floats:
        places = np.linspace(*span, count)
        times: Floats = self.location + (10**places if self.is_logarithmic else places)
        return times

    def fractions_up(self, span: Span, count: int) -> Floats:
        heights = self.height_of(_FRACTIONS)
        fractions: Floats = np.interp(np.linspace(*span, count), heights, _FRACTIONS)
        return fractions


def fractions_near(points: Floats, wanted: Sequence[float]) -> Floats:
    """The two ends of a range that holds the points, and the wanted fractions within reach."""
    heights, others = (log_cumulative_hazard(np.array(one)) for one in (points, wanted))
    low, high = heights.min(), heights.max()
    near = others[(others > low - _REACH) & (others < high + _REACH)]
    ends = np.minimum(span_of(heights, near, [low - 0.5, low + 2], margin=0.06), _TOP)
    return np.asarray(-np.expm1(-np.exp(ends)))


@dataclass(frozen=True)
class Trace:
    """One lot, mode or model, in one colour. The functions are asked for the paper's range."""

    label: str
    positions: Positions | None = None
    life_at: Transform | None = None
    """The fitted lives at fractions failed."""
    fraction_at: Transform | None = None
    """In place of `life_at`, for a model that gives fractions failed at times."""
    life_bounds_at: Bounds | None = None
    fraction_bounds_at: Bounds | None = None
    stands_apart: bool = False
    """Drawn black and dashed: all modes together, or the life in use."""
    band: LifeBand | None = None
    """In place of `life_bounds_at`, for bounds that were worked out beforehand."""


def paper_chart(
    title: str,
    paper: Paper,
    traces: Sequence[Trace],
    say: Wording,
    details: ReportDetails,
    *,
    bounds_label: str = "",
    notes: Sequence[str] = (),
    reach: Floats | None = None,
    suspensions: ArrayLike = (),
    marks: Sequence[tuple[str, Life]] = (),
) -> Chart:
    """The range holds the points and the lines: from 1 % to 95 %, or between two `reach` fractions.

    `suspensions` are shown along the foot. `marks` are lives to point out, with their labels.
    """
    ordinary, left_out = first_few([one for one in traces if not one.stands_apart], say)
    apart = [one for one in traces if one.stands_apart]
    shown = [*ordinary, *apart]
    points = [one.positions for one in shown if one.positions and len(one.positions.times)]
    if reach is None:
        reach = _LEAST_RANGE
        y_span = span_of(
            *(paper.height_of(one.fractions) for one in points), paper.height_of(reach)
        )
    else:
        y_span = span_of(paper.height_of(reach), margin=0)
    times = [suspensions, *(one.times for one in points)]
    times += [one.life_at(reach) for one in shown if one.life_at]
    # With no line, a lower bound takes its place in setting the range.
    times += [one.band.lower for one in shown if one.band and not one.life_at]
    x_span = span_of(*map(paper.placed, times), margin=0.03, least=0.5 * paper.is_logarithmic)
    if limits := [bound or np.nan for _, life in marks for bound in (life.lower, life.upper)]:
        x_span = widened(x_span, paper.placed(limits))

    colours = [*PALETTE[: len(ordinary)], *[BLACK] * len(apart)]
    series: list[Series] = []
    for trace, colour, marker in zip(shown, colours, cycle(Marker)):
        series += _line_and_points(trace, paper, (x_span, y_span), colour, marker)
        series += _band(trace, paper, (x_span, y_span), colour, bounds_label)
    if len(suspended := paper.placed(suspensions)):
        foot = np.full(len(suspended), y_span[0] + 0.02 * (y_span[1] - y_span[0]))
        series.append(Points(suspended, foot, say("suspensions"), GREY, Marker.RIGHT))
    series += _marks(marks, paper, (x_span, y_span))
    label = time_label(say, details)
    if paper.location:
        shifted = say("weibull.less_location", name=details.time_name or say("time"))
        label = with_unit(shifted, details.time_unit)
    time_axis = axes.log_axis if paper.is_logarithmic else axes.linear_axis
    return Chart(
        title,
        time_axis(label, x_span, say.number),
        axes.probability_axis(say("percent_failed"), y_span, paper.height_of, say.number),
        series,
        [*notes, *_about(points, say), *left_out],
    )


def _line_and_points(
    trace: Trace, paper: Paper, spans: tuple[Span, Span], colour: str, marker: Marker
) -> list[Series]:
    def placed(times: Floats, fractions: Floats) -> tuple[Floats, Floats, str, str]:
        return paper.placed(times), paper.height_of(fractions), trace.label, colour

    stroke = Stroke.DASHED if trace.stands_apart else Stroke.SOLID
    series: list[Series] = []
    if trace.life_at:
        fractions = paper.fractions_up(spans[1], _CURVE_POINTS)
        series.append(Curve(*placed(trace.life_at(fractions), fractions), stroke))
    elif trace.fraction_at:
        times = paper.times_across(spans[0], _CURVE_POINTS)
        series.append(Curve(*placed(times, trace.fraction_at(times)), stroke))
    if trace.positions:
        series.append(Points(*placed(trace.positions.times, trace.positions.fractions), marker))
    return series


def _band(
    trace: Trace, paper: Paper, spans: tuple[Span, Span], colour: str, label: str
) -> list[Series]:
    x_span, y_span = spans
    bounds = trace.band
    if trace.life_bounds_at:
        fractions = paper.fractions_up(y_span, _BAND_POINTS)
        bounds = LifeBand(fractions, *trace.life_bounds_at(fractions))
    if bounds:
        lower, upper = paper.placed(bounds.lower), paper.placed(bounds.upper)
        along = paper.height_of(bounds.fractions)
        return band(along, lower, upper, label, x_span, sideways=True, colour=colour)
    if trace.fraction_bounds_at:
        times = paper.times_across(x_span, _BAND_POINTS)
        lower, upper = map(paper.height_of, trace.fraction_bounds_at(times))
        return band(paper.placed(times), lower, upper, label, y_span, sideways=False, colour=colour)
    return []


def _marks(
    marks: Sequence[tuple[str, Life]], paper: Paper, spans: tuple[Span, Span]
) -> list[Series]:
    (left, _), (foot, top) = spans
    series: list[Series] = []
    for (label, life), marker in zip(marks, _MARKS, strict=False):
        (height,) = paper.height_of(np.array([life.fraction]))
        if life.estimate is not None and foot < height < top:
            (place,) = paper.placed([life.estimate])
            series += [
                Curve([left, place, place], [height, height, foot], "", RED, Stroke.DOTTED),
                Points([place], [height], label, RED, marker, prominent=True),
            ]
    return series


def _about(points: Sequence[Positions], say: Wording) -> list[str]:
    applies = {
        "ranks": any(not one.from_intervals for one in points),
        "steps": any(one.from_intervals for one in points),
        "thinned": any(one.thinned for one in points),
    }
    return [say(f"common.paper.{name}") for name, does in applies.items() if does]
