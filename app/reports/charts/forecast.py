"""The failures to come, and the fit behind them on probability paper."""

from dataclasses import dataclass

import numpy as np

from app.compute.confidence import Confidence
from app.compute.field.exposure import Exposure
from app.compute.field.forecast import FittedLife, forecast
from app.compute.weibull.paper import plotting_positions
from app.reports.charts.axes import linear_axis, span_of
from app.reports.charts.model import Chart, Curve, Points
from app.reports.charts.paper import Paper, Trace, paper_chart
from app.reports.charts.parts import band, widened, with_unit
from app.reports.wording import Wording
from app.schemas.forecast import FieldForecast, ForecastRequest
from app.schemas.reports import ReportDetails
from app.schemas.sample import Sample

_CURVE_POINTS = 41
_MOST_MARKED = 30


@dataclass(frozen=True)
class AnalysedForecast:
    request: ForecastRequest
    sample: Sample
    life: FittedLife
    exposure: Exposure
    confidence: Confidence
    fit_confidence: Confidence
    answer: FieldForecast


def forecast_charts(found: AnalysedForecast, say: Wording, details: ReportDetails) -> list[Chart]:
    """The failures expected from now on with their bounds, and the fit on probability paper."""
    counts = _counts_chart(found, say, details)
    if not found.life.has_failures:
        return [counts]
    family = say(f"family.{found.request.distribution}")
    trace = Trace(family, plotting_positions(found.life.lot), found.life.lives)
    paper = Paper.of(found.request.distribution)
    return [counts, paper_chart(say("paper.title", family=family), paper, [trace], say, details)]


def prediction_label(say: Wording, confidence: Confidence) -> str:
    return say(f"prediction.{confidence.sides}", level=say.number.percent(confidence.level))


def _counts_chart(found: AnalysedForecast, say: Wording, details: ReportDetails) -> Chart:
    asked = np.array(found.request.horizons)
    marked = asked if len(asked) <= _MOST_MARKED else asked[:0]
    times = np.union1d(np.linspace(0, asked.max(), _CURVE_POINTS), marked)
    estimate, lower, upper = forecast(found.life, found.exposure, times, found.confidence).failures
    heights = widened(span_of([0, 1], np.fmin(2 * estimate, np.nan_to_num(upper)), estimate), upper)
    label = prediction_label(say, found.confidence)
    series = band(times, lower, upper, label, heights, sideways=False)
    if found.life.has_failures:
        series += [
            Curve(times, estimate, say("expected")),
            Points(marked, estimate[times.searchsorted(marked)], say("expected"), prominent=True),
        ]
    x_label = with_unit(say("time_ahead"), details.time_unit)
    return Chart(
        say("chart_title"),
        linear_axis(x_label, (0, span_of(times, margin=0.03)[1]), say.number),
        linear_axis(say("failures_from_now"), (0, heights[1]), say.number, vertical=True),
        series,
    )
