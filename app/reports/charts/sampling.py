"""The operating characteristic of a plan, with both risks marked."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from app.compute.arrays import Floats
from app.compute.errors import InvalidDataError
from app.compute.sampling.characteristic import CURVE_ENDS, Rule
from app.compute.sampling.failures import EndlessLot, fraction_accepted_with
from app.reports.charts.axes import linear_axis, log_axis, logs, span_of
from app.reports.charts.model import GREEN, RED, Chart, Curve, Marker, Points, Series, Stroke
from app.reports.charts.parts import with_unit
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails
from app.schemas.sampling import SamplingPlanRequest, SamplingPlans, SamplingPlotOptions

_CURVE_POINTS = 200
# A consumer's point this many times beyond the curve's fall would squeeze it on a linear axis.
_REMOTE = 4


@dataclass(frozen=True)
class Planned:
    request: SamplingPlanRequest
    answer: SamplingPlans


def sampling_charts(
    planned: Planned, say: Wording, details: ReportDetails, options: SamplingPlotOptions
) -> list[Chart]:
    """The probability of accepting a lot against its quality, with both risks marked."""
    return [characteristic_chart(planned.answer, say, details, options.plan_index)]


def characteristic_chart(
    answer: SamplingPlans, say: Wording, details: ReportDetails, plan_index: int = 0
) -> Chart:
    if plan_index >= len(answer.plans):
        raise InvalidDataError(
            f"There is no plan {plan_index}. Give a plan_index from 0 to {len(answer.plans) - 1}.",
            "/plan_index",
        )
    plan, number = answer.plans[plan_index], say.number
    rule = Rule(plan.sample_size, plan.acceptance_number)
    best, worst = (
        100 * fraction_accepted_with(probability, rule.sample_size, rule.acceptance_number)
        for probability in CURVE_ENDS
    )
    marked = [plan.producer_point.test_percent_failed, plan.consumer_point.test_percent_failed]
    last = min(100, 1.08 * max(worst, *marked))
    logarithmic = last > _REMOTE * worst

    def placed(percents: ArrayLike) -> Floats:
        return logs(percents) if logarithmic else np.asarray(percents, dtype=float)

    label = say(
        "chart_x", time=" ".join([number.exact(plan.test_time), details.time_unit or ""]).strip()
    )
    if logarithmic:
        percents = np.geomspace(min(best, *marked), last, _CURVE_POINTS)
        x = log_axis(label, span_of(logs(percents), margin=0.02), number)
    else:
        percents = np.linspace(0, last, _CURVE_POINTS)
        x = linear_axis(label, (0, last * 1.01), number)
    accepted = [100 * rule.accepts(EndlessLot(percent / 100)) for percent in percents.tolist()]

    series: list[Series] = [Curve(placed(percents), accepted, say("chart_curve"))]
    for party, point, risk, sure, colour, marker in (
        ("producer", plan.producer_point, plan.producer_risk, 100, GREEN, Marker.CIRCLE),
        ("consumer", plan.consumer_point, plan.consumer_risk, 0, RED, Marker.SQUARE),
    ):
        at, height = float(placed(point.test_percent_failed)), 100 * point.acceptance_probability
        label = say(
            f"chart_risk.{party}",
            risk=number.rounded_percent(100 * risk),
            percent=number.rounded_percent(point.test_percent_failed),
            rate=number.rounded(point.hazard_rate, 3),
        )
        series += [
            Curve([x.low, at, at], [height, height, 0], "", colour, Stroke.DOTTED),
            Curve([at, at], [height, sure], "", colour),
            Points([at], [height], label, colour, marker, prominent=True),
        ]
    title = say(
        "chart_title", n=plan.sample_size, ac=plan.acceptance_number, re=plan.rejection_number
    )
    count = len(answer.plans)
    notes = [say("chart_candidate", place=plan_index + 1, count=count)] if count > 1 else []
    y = linear_axis(with_unit(say("acceptance"), "%"), (-2, 102), number, vertical=True)
    return Chart(title, x, y, series, notes)
