"""The report of a sampling plan."""

from app.reports.charts.sampling import characteristic_chart
from app.reports.documents.frame import Findings
from app.reports.documents.model import Block, Facts, Headline, Note, Paragraph, Row, Table
from app.reports.numerals import ABSENT
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails
from app.schemas.sampling import LotRequirement, SamplingPlan, SamplingPlanRequest, SamplingPlans


def sampling_findings(
    request: SamplingPlanRequest, answer: SamplingPlans, say: Wording, details: ReportDetails
) -> Findings:
    plan, number = answer.plans[0], say.number
    time = f"{number.exact(plan.test_time)} {details.time_unit or ''}".strip()
    numbers = {"n": plan.sample_size, "ac": plan.acceptance_number, "re": plan.rejection_number}
    steps = [
        [str(place), say.message("steps", step.code, step.message), str(step.table or ABSENT)]
        for place, step in enumerate(answer.steps, 1)
    ]
    return Findings(
        result=[
            Headline(say("headline", time=time, **numbers)),
            Paragraph(say("instruction", time=time, **numbers)),
            _plan(plan, say),
            *_risks(answer, say),
            *([_candidates(answer.plans, say)] if len(answer.plans) > 1 else []),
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


def _plan(plan: SamplingPlan, say: Wording) -> Facts:
    number = say.number
    rows = [
        (say("aql"), number.rounded_percent(plan.aql_percent)),
        (say("lq"), number.rounded_percent(plan.lq_percent)),
        (say("aql_rate"), number.rounded(plan.acceptable_hazard_rate, 3)),
        (say("lq_rate"), number.rounded(plan.rejectable_hazard_rate, 3)),
    ]
    if plan.rated_aql_percent is not None and plan.rated_lq_percent is not None:
        labels = map(number.rounded_percent, (plan.rated_aql_percent, plan.rated_lq_percent))
        rows.append((say("rated_labels"), "; ".join(labels)))
    if plan.lot_size_min is not None:
        least, most = number.whole(plan.lot_size_min), plan.lot_size_max
        rows.append((say("lot_sizes"), f"{least}–{number.whole(most)}" if most else f"≥ {least}"))
    return Facts(rows)


def _risks(answer: SamplingPlans, say: Wording) -> list[Block]:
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
        say("acceptable" if answer.acceptable else "lot_at_aql"),
        say("rejectable" if answer.rejectable else "lot_at_lq"),
    ]
    return [Table(header, rows, say("risks"), (0,), (0,)), Note(say("risks_note"))]


def _candidates(plans: list[SamplingPlan], say: Wording) -> Table:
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
    header = ["n", "Ac", "Re", "AQL", "LQ", say("producer_risk"), say("consumer_risk")]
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
    for name in ("acceptable", "rejectable"):
        if requirement := getattr(request, name):
            rows.append((say(name), _requirement(requirement, say)))
    return Facts(rows)


def _requirement(requirement: LotRequirement, say: Wording) -> str:
    name, value = next((name, value) for name, value in requirement if value is not None)
    fraction = say.number.percent(requirement.life_fraction or 0)
    return say(f"requirement.{name}", value=say.number.exact(value), percent=fraction)
