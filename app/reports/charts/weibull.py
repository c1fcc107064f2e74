"""Weibull probability paper."""

import math
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.confidence import Sides
from app.compute.samples.lots import Lots
from app.compute.weibull.distribution import log_cumulative_hazard
from app.compute.weibull.options import FitOptions
from app.compute.weibull.paper import LifeBand, Positions, life_band, plotting_positions
from app.reports.charts.axes import Span, log_axis, logs, probability_axis, span_of
from app.reports.charts.model import BLACK, GREY, RED, Chart, Curve, Marker, Points, Series, Stroke
from app.reports.charts.parts import band, bounds_label, life_label, time_label, widened, with_unit
from app.reports.numerals import DIGITS
from app.reports.wording import Wording
from app.schemas.common import Life
from app.schemas.reports import ReportDetails
from app.schemas.sample import Sample
from app.schemas.weibull import WeibullFit
from app.tables import load_tables

MOST_MARKED_LIVES = 3

# In log cumulative hazard: how far from the points the paper goes to show a life, and where the
# fraction failed can no longer be told from 1.
_REACH = 5.0
_TOP = 3.3


@dataclass(frozen=True)
class FittedSample:
    sample: Sample
    lot: Lots
    options: FitOptions
    fit: WeibullFit

    @property
    def location(self) -> float:
        return self.fit.location.estimate or 0.0

    @property
    def marked_lives(self) -> list[Life]:
        return self.fit.lives if len(self.fit.lives) <= MOST_MARKED_LIVES else []

    def time(self, value: float | None, say: Wording) -> str:
        """The steeper the shape, the closer together the lives, and the more digits they need."""
        more = math.floor(math.log10(max(self.fit.shape.estimate or 0, 10))) - 1
        return say.number.rounded(value, min(DIGITS + more, 15))

    def bounds_label(self, say: Wording) -> str:
        confidence = self.options.asked.confidence
        if confidence.sides is Sides.TWO_SIDED and not self.fit.failure_count:
            return say("lower_only", level=say.number.percent(confidence.level))
        return bounds_label(say, confidence)


def weibull_charts(sample: FittedSample, say: Wording, details: ReportDetails) -> list[Chart]:
    """Probability paper with the sample's points, the fitted line and its confidence band."""
    return [_probability_chart(sample, say, details)]


def _probability_chart(sample: FittedSample, say: Wording, details: ReportDetails) -> Chart:
    lot, options, fit, location = sample.lot, sample.options, sample.fit, sample.location
    positions = plotting_positions(lot)
    ages, heights = logs(positions.times - location), log_cumulative_hazard(positions.fractions)
    suspended = logs(lot.suspensions.values - location)
    y_span = _height_span(heights, sample)
    bounds = life_band(lot, options, fit.interval_method, y_span, load_tables().weibull)

    # With no failure there is no line, and the lower bound takes its place in setting the range.
    line = logs(fit.scale.estimate or 0) + np.array(y_span) / (fit.shape.estimate or 1) / math.log(
        10
    )
    stand_in = logs(bounds.lower - location) if bounds and not fit.failure_count else np.empty(0)
    limits = [bound or np.nan for life in sample.marked_lives for bound in (life.lower, life.upper)]
    x_span = span_of(ages, suspended, line, stand_in, margin=0.02, least=0.5)
    x_span = widened(x_span, logs(np.subtract(limits, location)))
    floor = np.full(len(suspended), y_span[0] + 0.02 * (y_span[1] - y_span[0]))
    series = [
        Points(ages, heights, say("turnbull" if positions.from_intervals else "ranks"), BLACK),
        Points(suspended, floor, say("suspensions"), GREY, Marker.RIGHT),
        Curve(line, y_span, _line_label(sample, say)),
        *(_band(bounds, sample, x_span, say) if bounds else ()),
        *_marked_lives(sample, x_span, y_span, say),
    ]
    label = time_label(say, details)
    if location:
        shifted = say("less_location", name=details.time_name or say("time"))
        label = with_unit(shifted, details.time_unit)
    return Chart(
        say(
            "chart_title",
            n=say.number.whole(fit.sample_size),
            r=say.number.whole(fit.failure_count),
        ),
        log_axis(label, x_span, say.number),
        probability_axis(say("percent_failed"), y_span, log_cumulative_hazard, say.number),
        series,
        _notes(sample, positions, bounds, bool(np.isnan(ages).any()), say),
    )


def _height_span(heights: Floats, sample: FittedSample) -> Span:
    """The points, and those of 1 %, the scale and the lives asked for that are within reach."""
    if not len(heights):
        heights = np.array([-math.log(sample.fit.sample_size)])
    wanted = log_cumulative_hazard(np.array([0.01, 0.9, *sample.options.asked.life_fractions]))
    near = wanted[(wanted > heights.min() - _REACH) & (wanted < heights.max() + _REACH)]
    shown = np.concatenate([heights, near, [heights.min() - 0.5, heights.min() + 2]])
    low, high = span_of(shown, margin=0.06)
    return low, min(high, _TOP)


def _line_label(sample: FittedSample, say: Wording) -> str:
    fit = sample.fit
    shape, scale = say.number.rounded(fit.shape.estimate), sample.time(fit.scale.estimate, say)
    label = say("line", shape=shape, scale=scale)
    if fit.location.estimate:
        label += say("line_location", location=say.number.rounded(fit.location.estimate))
    return label


def _band(bounds: LifeBand, sample: FittedSample, x_span: Span, say: Wording) -> list[Series]:
    label = f"{sample.bounds_label(say)} ({say(f'band_method.{bounds.method}')})"
    lower, upper = np.log10(np.maximum(np.array([bounds.lower, bounds.upper]) - sample.location, 0))
    heights = log_cumulative_hazard(bounds.fractions)
    return band(heights, lower, upper, label, x_span, sideways=True)


def _marked_lives(sample: FittedSample, x_span: Span, y_span: Span, say: Wording) -> list[Series]:
    series: list[Series] = []
    markers = (Marker.DIAMOND, Marker.SQUARE, Marker.UP)
    for life, marker in zip(sample.marked_lives, markers, strict=False):
        height = log_cumulative_hazard(np.array([life.fraction]))[0]
        if life.estimate is None or not y_span[0] < height < y_span[1]:
            continue
        age = float(logs(life.estimate - sample.location))
        label = f"{life_label(say, life.fraction)} = {sample.time(life.estimate, say)}"
        series += [
            Curve([x_span[0], age, age], [height, height, y_span[0]], "", RED, Stroke.DOTTED),
            Points([age], [height], label, RED, marker, prominent=True),
        ]
    return series


def _notes(
    sample: FittedSample, positions: Positions, bounds: LifeBand | None, hidden: bool, say: Wording
) -> list[str]:
    fit, notes = sample.fit, []
    if not fit.failure_count:
        notes.append(say("note.no_failures", shape=say.number.exact(sample.options.known_shape)))
    if sample.options.location is None:
        notes.append(say("note.estimated_location"))
    if bounds and bounds.method is not fit.interval_method:
        notes.append(say("note.other_band", method=say(f"band_method.{fit.interval_method}")))
    if positions.thinned and positions.from_intervals:
        notes.append(say("note.coarsened"))
    elif positions.thinned:
        shown, count = len(positions.times), say.number.whole(fit.failure_count)
        notes.append(say("note.thinned", shown=shown, count=count))
    if hidden:
        notes.append(say("note.at_location"))
    return notes
