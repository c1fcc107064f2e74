"""The mean cumulative function of repairable systems, beside their power law."""

from dataclasses import dataclass

import numpy as np

from app.compute.field.mean_cumulative import mean_cumulative
from app.compute.field.power_law import expected_repairs
from app.compute.field.repairs import RepairsResult, repair_ages
from app.reports.charts.model import RED, Chart, Curve
from app.reports.charts.parts import bounds_label
from app.reports.charts.steps import MOST_STEPS, StepCurve, step_chart
from app.reports.wording import Wording
from app.schemas.repairs import RepairsAnalysis, RepairsRequest
from app.schemas.reports import ReportDetails

_CURVE_POINTS = 200


@dataclass(frozen=True)
class AnalysedRepairs:
    request: RepairsRequest
    result: RepairsResult
    answer: RepairsAnalysis


def repairs_charts(repairs: AnalysedRepairs, say: Wording, details: ReportDetails) -> list[Chart]:
    """The mean number of repairs against age, with its bounds and the fitted power law."""
    result = repairs.result
    latest = result.histories.ends.max()
    ages = np.r_[0, repair_ages(result.histories, MOST_STEPS), latest]
    steps = mean_cumulative(result.histories, ages, result.confidence)
    bounds = (steps.lower, steps.upper) if np.isfinite(steps.standard_error).any() else None
    fitted = []
    if law := result.power_law:
        along = np.linspace(0, 1, _CURVE_POINTS) ** 2 * latest
        expected = expected_repairs(law.shape.estimate, law.scale.estimate, along)
        label = say("power_law_line", shape=say.number.rounded(law.shape.estimate, 3))
        fitted.append(Curve(along, expected, label, RED))
    chart = step_chart(
        say("mean_cumulative"),
        say("repairs_per_system"),
        [StepCurve(say("observed"), ages, steps.estimate, bounds)],
        say,
        details,
        bounds_label=bounds_label(say, result.confidence),
        others=fitted,
    )
    return [chart]
