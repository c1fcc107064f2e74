"""The report of a Kaplan-Meier or Turnbull estimate."""

from app.reports.charts.nonparametric import EstimatedSample, nonparametric_charts
from app.reports.documents.frame import Findings
from app.reports.documents.listing import bounded
from app.reports.documents.model import Block, Headline, Paragraph, Row, Table
from app.reports.documents.one_sample import figure_tables, sample_facts
from app.reports.numerals import ABSENT
from app.reports.wording import Wording
from app.schemas.nonparametric import ReliabilityStep
from app.schemas.reports import ReportDetails


def nonparametric_findings(
    estimated: EstimatedSample, say: Wording, details: ReportDetails
) -> Findings:
    """The lives and reliabilities asked for, each step, the curve and the data."""
    curve, answer = estimated.curve, estimated.answer
    end = " ".join(filter(None, [say.number.exact(curve.last_age), details.time_unit]))
    reliability, _ = say.number.apart(curve.steps.reliabilities[-1], 1.0)
    result: list[Block] = [Headline(say("headline", reliability=reliability, time=end))]
    if answer.age:
        result.append(Paragraph(say("given_age", age=say.number.exact(answer.age))))
    result += figure_tables([], answer, curve.confidence, say)
    if answer.steps:
        steps, left_out = bounded(answer.steps, say)
        names = ("time", "at_risk", "failure_count", "estimate", "lower", "upper")
        rows = [_step_row(step, say) for step in steps]
        result += [Table([say(name) for name in names], rows, say("steps")), *left_out]
    return Findings(
        result=result,
        charts=nonparametric_charts(estimated, say, details),
        data=[sample_facts(estimated.sample, answer, say)],
        method=[Paragraph(say("model"))],
        warnings=answer.warnings,
        provenance=answer.provenance,
    )


def _step_row(step: ReliabilityStep, say: Wording) -> Row:
    number = say.number
    return [
        "–".join(map(number.exact, sorted({step.start, step.time}))),
        *(ABSENT if n is None else number.whole(n) for n in (step.at_risk, step.failure_count)),
        *number.apart(step.estimate, step.lower, step.upper),
    ]
