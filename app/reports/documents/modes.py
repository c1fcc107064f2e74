"""The report of a sample's failure modes."""

from app.reports.charts.modes import FittedModes, mode_name, modes_charts
from app.reports.charts.parts import life_label
from app.reports.documents.frame import Findings
from app.reports.documents.life_fit import model_paragraph
from app.reports.documents.model import Block, Headline, Paragraph
from app.reports.documents.one_sample import age_note, figure_tables, sample_facts
from app.reports.documents.side_by_side import figures_side_by_side, fits_table, own_warnings
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails


def modes_findings(fitted: FittedModes, say: Wording, details: ReportDetails) -> Findings:
    """The life under the remaining modes together, and then each mode's own figures."""
    answer, asked = fitted.answer, fitted.options.asked
    rows = [(mode_name(one, say), one.failure_count, one.fit) for one in answer.modes]
    fits = [(name, fit) for name, _, fit in rows if fit]
    result: list[Block] = [Headline(say("not_combined"))]
    if fitted.is_combined:
        life, unit = answer.lives[0], details.time_unit or ""
        name = life_label(say, life.fraction)
        if asked.age:
            name = say("life.life_given_age", name=name, age=say.number.exact(asked.age))
        figure = f"{name} = {say.number.rounded(life.estimate)} {unit}".strip()
        result = [
            Headline(say("life.named_line", name=fitted.whole_name(say), parameters=figure)),
            *[Headline(say("life.poor_fit"))] * fitted.fits_poorly,
            *figure_tables([], answer, asked.confidence, say),
        ]
    told = [warning.code for warning in answer.warnings]
    return Findings(
        result=[
            *result,
            *age_note(asked.age, say),
            Paragraph(say("each_alone")),
            fits_table(rows, say("mode"), say),
            *figures_side_by_side(fits, asked.confidence, say),
        ],
        charts=modes_charts(fitted, say, details),
        data=[sample_facts(fitted.sample, answer, say)],
        method=[Paragraph(say("method")), model_paragraph(answer.distribution, say)],
        warnings=[*answer.warnings, *own_warnings(fits, told, say)],
        provenance=answer.provenance,
    )
