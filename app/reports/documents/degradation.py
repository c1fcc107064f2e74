"""The report of a life distribution found from repeated readings."""

from app.compute.degradation.scales import DegradationPath
from app.reports.charts.degradation import FittedPaths, of_crossings, paths_chart
from app.reports.documents.frame import Findings
from app.reports.documents.life_fit import life_findings
from app.reports.documents.listing import MOST_VALUES, bounded, listed
from app.reports.documents.model import Block, Facts, Paragraph, Table
from app.reports.documents.thermal_degradation import stated_end_point
from app.reports.wording import Wording
from app.schemas.degradation import DegradationPaths, DegradationUnit
from app.schemas.reports import ReportDetails

_LINES = {
    DegradationPath.LINEAR: "y = a + b·t",
    DegradationPath.EXPONENTIAL: "ln y = a + b·t",
    DegradationPath.POWER: "ln y = a + b·ln t",
    DegradationPath.LOGARITHMIC: "y = a + b·ln t",
}


def path_findings(fitted: FittedPaths, say: Wording, details: ReportDetails) -> Findings:
    """The lives, each unit's path, the other paths, graphs and readings, with places to sign."""
    answer = fitted.answer
    life = life_findings(fitted.life, Wording("life", say.language), details)
    return Findings(
        result=[*life.result, *_units(fitted, say)],
        charts=[paths_chart(fitted, say, details), *of_crossings(life.charts, say)],
        data=_data(fitted, say),
        method=[
            Paragraph(say("model", line=_LINES[answer.path])),
            _paths(answer, say),
            *life.method,
        ],
        warnings=answer.warnings,
        provenance=answer.provenance,
        details={"end_point": stated_end_point(answer.end_point, say, details)},
    )


def _units(fitted: FittedPaths, say: Wording) -> list[Block]:
    number = say.number
    units, left_out = bounded(fitted.answer.units, say)
    rows = [
        [
            name,
            number.rounded(unit.intercept),
            number.rounded(unit.slope),
            number.fixed(unit.r_squared, 3),
            number.exact(unit.last_time),
            number.rounded(unit.crossing_time) if unit.crossing_time else say("never"),
        ]
        for name, unit in zip(fitted.crossings.readings.names, units, strict=False)
    ]
    header = [say("unit"), "a", "b", "r²", say("last_time"), say("crossing_time")]
    return [Table(header, rows, say("units"), (0,)), *left_out]


def _paths(answer: DegradationPaths, say: Wording) -> Table:
    rows = []
    for one in answer.paths:
        name, median = say(f"path.{one.path}"), one.median_crossing_time
        rows.append(
            [
                say("chosen", path=name) if one.path is answer.path else name,
                say.number.rounded(one.residual_standard_deviation),
                say.number.rounded(median) if median else say("never"),
            ]
        )
    header = [say(key) for key in ("path_name", "residual_deviation", "median_crossing_time")]
    return Table(header, rows, say("paths"), (0,))


def _data(fitted: FittedPaths, say: Wording) -> list[Block]:
    units, left_out = bounded(fitted.request.units, say)
    exact, most = say.number.exact, MOST_VALUES // (2 * len(units))

    def readings(unit: DegradationUnit) -> str:
        pairs = zip(unit.times, unit.values, strict=True)
        texts = (f"{exact(time)}:\N{NO-BREAK SPACE}{exact(value)}" for time, value in pairs)
        return listed(texts, len(unit.times), most, say)

    rows = list(zip(fitted.crossings.readings.names, map(readings, units), strict=False))
    return [Facts(rows, say("readings_of")), *left_out]
