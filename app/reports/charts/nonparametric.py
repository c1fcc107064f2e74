"""The step curve of a Kaplan-Meier or Turnbull estimate."""

from dataclasses import dataclass

import numpy as np

from app.compute.life.nonparametric.estimate import ReliabilityCurve
from app.compute.life.nonparametric.positions import spread
from app.compute.samples.lots import Lots
from app.reports.charts.model import GREY, Chart, Marker, Points, Series
from app.reports.charts.parts import band, bounds_label
from app.reports.charts.steps import MOST_STEPS, StepCurve, step_chart
from app.reports.wording import Wording
from app.schemas.nonparametric import NonparametricEstimate
from app.schemas.reports import ReportDetails
from app.schemas.sample import Sample

_MOST_MARKED_SUSPENSIONS = 200


@dataclass(frozen=True)
class EstimatedSample:
    sample: Sample
    lot: Lots
    curve: ReliabilityCurve
    answer: NonparametricEstimate


def nonparametric_charts(
    estimated: EstimatedSample, say: Wording, details: ReportDetails
) -> list[Chart]:
    """The reliability as a step curve, with its pointwise bounds and the suspensions."""
    curve, answer, steps = estimated.curve, estimated.answer, estimated.curve.steps
    method = say(f"method.{answer.method}")
    line = StepCurve(
        method,
        np.concatenate([[curve.origin], steps.ends, [curve.last_age]]),
        100 * np.append(steps.reliabilities, steps.reliabilities[-1]),
        starts=np.concatenate([[curve.origin], steps.starts, [curve.last_age]]),
    )
    suspended = np.unique(estimated.lot.suspensions.values)
    suspended = spread(suspended[suspended > curve.origin], _MOST_MARKED_SUSPENSIONS)
    heights = 100 * steps.reliability(suspended)
    marks = Points(suspended, heights, say("suspensions"), GREY, Marker.RIGHT)
    notes = [say("sloped")] * bool((steps.starts < steps.ends).any())
    if curve.origin:
        notes.append(say("given_age", age=say.number.exact(curve.origin)))
    size, failed = say.number.whole(answer.sample_size), say.number.whole(answer.failure_count)
    title = say("chart_title", method=method, n=size, r=failed)
    others = [*_band(curve, say), marks]
    return [
        step_chart(title, say("percent_working"), [line], say, details, notes=notes, others=others)
    ]


def _band(curve: ReliabilityCurve, say: Wording) -> list[Series]:
    """It has steps of its own: the lower bound falls at suspensions, and before an interval."""
    if not curve.bounds:
        return []
    ages = spread(np.append(curve.origin, curve.table.ages), MOST_STEPS)
    between = curve.reliabilities(ages[:-1] + np.diff(ages) / 2)
    lower, upper = 100 * between.lower.repeat(2), 100 * between.upper.repeat(2)
    label = bounds_label(say, curve.confidence)
    return band(ages.repeat(2)[1:-1], lower, upper, label, (0, 100), sideways=False)
