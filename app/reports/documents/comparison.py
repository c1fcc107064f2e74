"""The report of a comparison of lots."""

from app.compute.life.comparison import SIGNIFICANCE
from app.reports.charts.comparison import ComparedLots, comparison_charts, lot_name
from app.reports.documents.frame import Findings
from app.reports.documents.life_fit import correction_row, model_paragraph
from app.reports.documents.listing import MOST_VALUES, estimate_row, estimate_table, sample_rows
from app.reports.documents.model import Block, Facts, Headline, Paragraph, Table
from app.reports.documents.one_sample import age_note
from app.reports.documents.side_by_side import figures_side_by_side, fits_table, own_warnings
from app.reports.wording import Wording
from app.schemas.comparison import LotComparison
from app.schemas.reports import ReportDetails

_TESTS = ("identical_test", "common_shape_test", "common_scale_test", "log_rank_test")


def comparison_findings(compared: ComparedLots, say: Wording, details: ReportDetails) -> Findings:
    """Whether the lots differ and by how much, then each lot's own figures and data."""
    answer, options, sent = compared.answer, compared.options, compared.request.lots
    names = [say.text(lot_name(place, lot.id)) for place, lot in enumerate(answer.lots)]
    fits = [(name, lot.fit) for name, lot in zip(names, answer.lots, strict=True) if lot.fit]
    confidence = options.asked.confidence
    contrasts = [
        estimate_row(names[one.lot], one, say)
        for one in answer.life_ratios + answer.life_differences
    ]
    caption = say("ratios" if answer.life_ratios else "differences", first=names[0])
    failure_counts = compared.lots.failure_count.tolist()
    rows = [
        (name, int(failure_counts[place]) if place in compared.sound else None, lot.fit)
        for place, (name, lot) in enumerate(zip(names, answer.lots, strict=True))
    ]
    most = MOST_VALUES // (3 * len(sent))
    return Findings(
        result=[
            *_verdicts(answer, say),
            *[Headline(say("life.poor_fit"))] * any(fit.fits_poorly for _, fit in fits),
            estimate_table(contrasts, confidence, say, caption, first_heading=say("detail.lot")),
            _tests(answer, say),
            fits_table(rows, say("detail.lot"), say),
            *age_note(options.asked.age, say),
            *figures_side_by_side(fits, confidence, say),
        ],
        charts=comparison_charts(compared, say, details),
        data=[
            Facts(sample_rows(sent[place].sample, most, say), names[place])
            for place in compared.sound
        ],
        method=[
            model_paragraph(options.distribution, say),
            Paragraph(say("method")),
            Facts([correction_row(answer.small_sample_correction, say)]),
        ],
        warnings=[*answer.warnings, *own_warnings(fits, ["poor_fit"], say)],
        provenance=answer.provenance,
    )


def _verdicts(answer: LotComparison, say: Wording) -> list[Block]:
    """Of the life, or of the whole distribution where the shapes differ."""
    shapes_differ = any(one.code == "common_shape_rejected" for one in answer.warnings)
    test = answer.common_shape_test if shapes_differ else answer.common_scale_test
    if test is None or test.p_value is None:
        return [Headline(say("verdict.untested"))]
    key = "shapes" if shapes_differ else "lives" if test.p_value < SIGNIFICANCE else "neither"
    return [Headline(say(f"verdict.{key}", p=say.number.rounded(test.p_value, 2)))]


def _tests(answer: LotComparison, say: Wording) -> Table:
    number = say.number
    rows = [
        [
            say(f"test.{name}"),
            number.fixed(test.statistic, 3),
            number.fixed(test.deviance, 3),
            number.whole(test.degrees_of_freedom),
            number.rounded(test.p_value, 3),
        ]
        for name in _TESTS
        if (test := getattr(answer, name))
    ]
    header = [say("hypothesis"), "χ²", say("deviance"), say("freedom"), "p"]
    return Table(header, rows, "", (0,), (0,))
