"""The mean cumulative function of repairable systems, beside their power law."""

from dataclasses import dataclass

import numpy as np

from app.compute.field.mean_cumulative import mean_cumulative
from app.compute.field.power_law import expected_repairs
from app.compute.field.repairs import RepairsResult, repair_ages
from app.reports.charts.axes import linear_axis, span_of
from app.reports.charts.model import RED, Chart, Curve, Series
from app.reports.charts.parts import band, bounds_label, with_unit
from app.reports.wording import Wording
from app.schemas.repairs import RepairsAnalysis, RepairsRequest
from app.schemas.reports import ReportDetails

_MOST_STEPS = 500
_CURVE_POINTS = 200


@dataclass(frozen=True)
class AnalysedRepairs:
    request: RepairsRequest
    result: RepairsResult
    answer: RepairsAnalysis


def repairs_charts(repairs: AnalysedRepairs, say: Wording, details: ReportDetails) -> list[Chart]:
    """The mean number of repairs against age, with its bounds and the fitted power law."""
    result, number = repairs.result, say.number
    ages, latest = repair_ages(result.histories, _MOST_STEPS), result.histories.ends.max()
    steps = mean_cumulative(result.histories, ages, result.confidence)
    corners = np.append(ages.repeat(2)[1:], latest)
    heights = span_of(0, steps.estimate, steps.upper.clip(max=2 * steps.estimate[-1]))
    series: list[Series] = [
        Curve(np.r_[0, ages[0], corners], np.r_[0, 0, steps.estimate.repeat(2)], say("observed"))
    ]
    if np.isfinite(steps.standard_error).any():
        label = bounds_label(say, result.confidence)
        lower, upper = steps.lower.repeat(2), steps.upper.repeat(2)
        series += band(corners, lower, upper, label, heights, sideways=False)
    if law := result.power_law:
        along = np.linspace(0, 1, _CURVE_POINTS) ** 2 * latest
        expected = expected_repairs(law.shape.estimate, law.scale.estimate, along)
        label = say("power_law_line", shape=number.rounded(law.shape.estimate, 3))
        series.append(Curve(along, expected, label, RED))
    age_label = with_unit(details.time_name or say("age"), details.time_unit)
    return [
        Chart(
            say("mean_cumulative"),
            linear_axis(age_label, (0, span_of(0, latest, margin=0.02)[1]), number),
            linear_axis(say("repairs_per_system"), (0, heights[1]), number, vertical=True),
            series,
        )
    ]
