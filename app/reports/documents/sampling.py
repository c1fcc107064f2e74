"""The report of a sampling plan."""

from app.compute.sampling.trail import SamplingStepCode
from app.reports.charts.sampling import Planned, characteristic_chart
from app.reports.documents.frame import Findings
from app.reports.documents.model import Block, Facts, Headline, Note, Paragraph, Row, Table
from app.reports.numerals import ABSENT
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails
from app.schemas.sampling import (
    LotRequirement,
    SamplingPlan,
    SamplingPlanRequest,
    SamplingPlans,
    SamplingStep,
)


def sampling_findings(planned: Planned, say: Wording, details: ReportDetails) -> Findings:
    """The plan, its risks and curve, and the steps through the standard, with places to sign."""
    request, answer = planned.request, planned.answer
    plan, number = answer.plans[0], say.number
    time = f"{number.exact(plan.test_time)} {details.time_unit or ''}".strip()
    numbers = {"n": plan.sample_size, "ac": plan.acceptance_number, "re": plan.rejection_number}
    # The standard stars the notional AQL of a shortened test, to tell it from the one at t₀ (2.2).
    aql = "AQL*" if plan.test_time < request.rated_time else "AQL"
    steps = [
        [str(place), _finding(step, aql, say), str(step.table or ABSENT)]
        for place, step in enumerate(answer.steps, 1)
    ]
    return Findings(
        result=[
            Headline(say("headline", time=time, **numbers)),
            Paragraph(say("instruction", time=time, **numbers)),
            _plan(plan, aql, say),
            *_risks(answer, aql, say),
            *([_candidates(answer.plans, aql, say)] if len(answer.plans) > 1 else []),
        ],
        charts=[characteristic_chart(answer, say, details)],
        data=[_given(request, plan, say)],
        method=[
            Paragraph(say("model", scheme=answer.scheme)),
            Table([say("step"), say("step_finding"), say("table")], steps, "", (0, 1), (1,)),
        ],
        warnings=answer.warnings,
        provenance=answer.provenance,
    )


def _finding(step: SamplingStep, aql: str, say: Wording) -> str:
    text = say.text(step.message)
    return text if step.code is SamplingStepCode.RATED_AQL else text.replace("AQL", aql)


def _plan(plan: SamplingPlan, aql: str, say: Wording) -> Facts:
    number = say.number
    rows = [
        (say("aql" if aql == "AQL" else "notional_aql"), number.rounded_percent(plan.aql_percent)),
        (say("lq"), number.rounded_percent(plan.lq_percent)),
        (say("aql_rate", aql=aql), number.rounded(plan.acceptable_hazard_rate, 3)),
        (say("lq_rate"), number.rounded(plan.rejectable_hazard_rate, 3)),
    ]
    if plan.rated_aql_percent is not None and plan.rated_lq_percent is not None:
        labels = map(number.rounded_percent, (plan.rated_aql_percent, plan.rated_lq_percent))
        rows.append((say("rated_labels"), "; ".join(labels)))
    if plan.lot_size_min is not None:
        least, most = number.whole(plan.lot_size_min), plan.lot_size_max
        rows.append((say("lot_sizes"), f"{least}–{number.whole(most)}" if most else f"≥ {least}"))
    return Facts(rows)


def _risks(answer: SamplingPlans, aql: str, say: Wording) -> list[Block]:
    plan, number = answer.plans[0], say.number
    points = plan.producer_point, plan.consumer_point
    rows = [
        [say("rated_percent"), *(number.rounded_percent(p.percent_failed) for p in points)],
        [say("test_percent"), *(number.rounded_percent(p.test_percent_failed) for p in points)],
        [say("rated_rate"), *(number.rounded(p.hazard_rate, 3) for p in points)],
        [say("mean_life"), *(number.rounded(p.mean_life) for p in points)],
        [
            say("acceptance"),
            *(number.rounded_percent(100 * p.acceptance_probability) for p in points),
        ],
        [say("producer_risk"), number.rounded_percent(100 * plan.producer_risk), ABSENT],
        [say("consumer_risk"), ABSENT, number.rounded_percent(100 * plan.consumer_risk)],
    ]
    header = [
        say("quantity"),
        say("acceptable" if answer.acceptable else "lot_at_aql", aql=aql),
        say("rejectable" if answer.rejectable else "lot_at_lq"),
    ]
    return [Table(header, rows, say("risks"), (0,), (0,)), Note(say("risks_note"))]


def _candidates(plans: list[SamplingPlan], aql: str, say: Wording) -> Table:
    rows = [
        [
            *map(str, (plan.sample_size, plan.acceptance_number, plan.rejection_number)),
            *map(say.number.rounded_percent, (plan.aql_percent, plan.lq_percent)),
            *(
                say.number.rounded_percent(100 * risk)
                for risk in (plan.producer_risk, plan.consumer_risk)
            ),
        ]
        for plan in plans
    ]
    header = ["n", "Ac", "Re", aql, "LQ", say("producer_risk"), say("consumer_risk")]
    return Table(header, rows, say("candidates"))


def _given(request: SamplingPlanRequest, plan: SamplingPlan, say: Wording) -> Facts:
    number = say.number
    rows: list[Row] = [
        (say("known", name=say("shape")), number.exact(request.shape)),
        (say("rated_time"), number.exact(request.rated_time)),
        (say("test_time"), number.exact(plan.test_time)),
    ]
    if request.location:
        rows.append((say("known", name=say("location")), number.exact(request.location)))
    if request.lot_size:
        rows.append((say("lot_size"), number.whole(request.lot_size)))
    rows += [
        (say("inspection_level"), say(f"level.{request.inspection_level}")),
        (say("inspection_severity"), say(f"severity.{request.severity}")),
    ]
    for name in ("acceptable", "rejectable"):
        if requirement := getattr(request, name):
            rows.append((say(name), _requirement(requirement, say)))
    return Facts(rows)


def _requirement(requirement: LotRequirement, say: Wording) -> str:
    name, value = next((name, value) for name, value in requirement if value is not None)
    fraction = say.number.percent(requirement.life_fraction or 0)
    return say(f"requirement.{name}", value=say.number.exact(value), percent=fraction)
