"""Probability paper of any location-scale family, with several lots, modes or models on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from app.compute.arrays import Floats
from app.compute.likelihood.families import FAMILIES, Distribution, quantile
from app.compute.weibull.paper import Positions
from app.reports.charts import axes
from app.reports.charts.axes import Span, Transform, span_of
from app.reports.charts.model import BLACK, PALETTE, Chart, Curve, Marker, Points, Series, Stroke
from app.reports.charts.parts import band, first_few, time_label
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails

Bounds = Callable[[Floats], tuple[Floats, Floats]]
"""Lower and upper: infinite where unbounded, NaN where not offered."""

_LEAST_RANGE = np.array([0.01, 0.95])
_CURVE_POINTS, _BAND_POINTS = 200, 25
# Closer together in the tails, which the paper magnifies.
_FRACTIONS = 1 / (1 + np.exp(-np.linspace(-36, 36, 7201)))


@dataclass(frozen=True)
class Paper:
    height_of: Transform
    """The family's standard quantile function, which makes its distributions straight."""
    is_logarithmic: bool = True
    """Whether the family is one of log time."""

    @classmethod
    def of(cls, distribution: Distribution) -> Self:
        family = FAMILIES[distribution]
        return cls(partial(quantile, family.standard), family.is_logarithmic)

    def placed(self, times: ArrayLike) -> Floats:
        values = np.asarray(times, dtype=float)
        # A bound of 0 lies off the left edge, where an absent one lies nowhere.
        return np.log10(np.maximum(values, 0)) if self.is_logarithmic else values

    def times_across(self, span: Span, count: int) -> Floats:
        places = np.linspace(*span, count)
        return 10**places if self.is_logarithmic else places

    def fractions_up(self, span: Span, count: int) -> Floats:
        heights = self.height_of(_FRACTIONS)
        fractions: Floats = np.interp(np.linspace(*span, count), heights, _FRACTIONS)
        return fractions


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


def paper_chart(
    title: str,
    paper: Paper,
    traces: Sequence[Trace],
    say: Wording,
    details: ReportDetails,
    *,
    bounds_label: str = "",
    notes: Sequence[str] = (),
) -> Chart:
    """The range holds the points, and the lines from 1 % to 95 %."""
    ordinary, left_out = first_few([one for one in traces if not one.stands_apart], say)
    apart = [one for one in traces if one.stands_apart]
    shown = [*ordinary, *apart]
    points = [one.positions for one in shown if one.positions and len(one.positions.times)]
    y_span = span_of(
        *(paper.height_of(one.fractions) for one in points), paper.height_of(_LEAST_RANGE)
    )
    times = [one.times for one in points]
    times += [one.life_at(_LEAST_RANGE) for one in shown if one.life_at]
    x_span = span_of([], *map(paper.placed, times), margin=0.04, least=0.5 * paper.is_logarithmic)

    colours = [*PALETTE[: len(ordinary)], *[BLACK] * len(apart)]
    series: list[Series] = []
    for trace, colour, marker in zip(shown, colours, cycle(Marker)):
        series += _line_and_points(trace, paper, (x_span, y_span), colour, marker)
        series += _band(trace, paper, (x_span, y_span), colour, bounds_label)
    time_axis = axes.log_axis if paper.is_logarithmic else axes.linear_axis
    return Chart(
        title,
        time_axis(time_label(say, details), x_span, say.number),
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
    if trace.life_bounds_at:
        fractions = paper.fractions_up(y_span, _BAND_POINTS)
        lower, upper = map(paper.placed, trace.life_bounds_at(fractions))
        along = paper.height_of(fractions)
        return band(along, lower, upper, label, x_span, sideways=True, colour=colour)
    if trace.fraction_bounds_at:
        times = paper.times_across(x_span, _BAND_POINTS)
        lower, upper = map(paper.height_of, trace.fraction_bounds_at(times))
        return band(paper.placed(times), lower, upper, label, y_span, sideways=False, colour=colour)
    return []


def _about(points: Sequence[Positions], say: Wording) -> list[str]:
    applies = {
        "ranks": any(not one.from_intervals for one in points),
        "steps": any(one.from_intervals for one in points),
        "thinned": any(one.thinned for one in points),
    }
    return [say(f"common.paper.{name}") for name, does in applies.items() if does]
