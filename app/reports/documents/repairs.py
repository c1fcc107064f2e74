"""The report on repairable systems."""

from app.reports.charts.repairs import AnalysedRepairs, repairs_charts
from app.reports.documents.frame import Findings
from app.reports.documents.listing import (
    MOST_VALUES,
    bounded,
    estimate_row,
    estimate_table,
    listed_values,
)
from app.reports.documents.model import Block, Facts, Headline, Paragraph, Table
from app.reports.wording import Wording
from app.schemas.repairs import RepairsRequest
from app.schemas.reports import ReportDetails

_LONGEST_ID = 60


def repairs_findings(repairs: AnalysedRepairs, say: Wording, details: ReportDetails) -> Findings:
    """The trend, the power law and the mean cumulative function, with the plot and the data."""
    return Findings(
        result=[*_trend(repairs, say), *_power_law(repairs, say), *_curve(repairs, say)],
        charts=repairs_charts(repairs, say, details),
        data=_data(repairs.request, say),
        method=[Paragraph(say("model"))],
        warnings=repairs.answer.warnings,
        provenance=repairs.answer.provenance,
    )


def _trend(repairs: AnalysedRepairs, say: Wording) -> list[Block]:
    answer, number = repairs.answer, say.number
    tests = {"trend_test": answer.trend_test, "fit_test": repairs.result.fit_test}
    rows = [
        (say("system_count"), number.whole(answer.system_count)),
        (say("repair_count"), number.whole(answer.repair_count)),
    ]
    for name, test in tests.items():
        if test:
            figures = f"{number.rounded(test.statistic, 3)}; p = {number.rounded(test.p_value, 2)}"
            rows.append((say(name), figures))
    if not answer.trend_test:
        return [Facts(rows)]
    level = number.percent(1 - repairs.request.confidence)
    return [Headline(say(f"trend.{answer.trend_test.trend}", level=level)), Facts(rows)]


def _power_law(repairs: AnalysedRepairs, say: Wording) -> list[Block]:
    if not (law := repairs.answer.power_law):
        return []
    rows = [
        estimate_row(say("shape"), law.shape, say),
        estimate_row(say("scale"), law.scale, say),
        estimate_row(say("mtbf", age=say.number.exact(law.current_age)), law.current_mtbf, say),
    ]
    return [estimate_table(rows, repairs.result.confidence, say, say("power_law"))]


def _curve(repairs: AnalysedRepairs, say: Wording) -> list[Block]:
    number = say.number
    points, left_out = bounded(repairs.answer.mean_cumulative, say)
    rows = [
        [
            say("by_age", age=number.exact(point.time), count=number.whole(point.systems_at_risk)),
            *number.apart(point.estimate, point.lower, point.upper),
        ]
        for point in points
    ]
    return [estimate_table(rows, repairs.result.confidence, say, say("mean_cumulative")), *left_out]


def _data(request: RepairsRequest, say: Wording) -> list[Block]:
    systems, left_out = bounded(request.systems, say)
    most = MOST_VALUES // len(systems)
    rows = [
        [
            (system.id or str(position))[:_LONGEST_ID],
            listed_values(system.repair_times or (), most, say),
            say("last_repair") if system.end is None else say.number.exact(system.end),
        ]
        for position, system in enumerate(systems, 1)
    ]
    header = [say("system"), say("repair_times"), say("end")]
    return [Table(header, rows, text_columns=(0, 1), wide_columns=(1,)), *left_out]
