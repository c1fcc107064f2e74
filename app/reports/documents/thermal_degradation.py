"""The report of a destructive ageing test fitted by likelihood."""

from app.compute.degradation.scales import AgeingTimeScale, DegradationScale
from app.reports.charts.thermal_degradation import FittedAgeing, ageing_charts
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
from app.schemas.common import Estimate
from app.schemas.reports import ReportDetails
from app.schemas.thermal_degradation import ThermalDegradation, ThermalDegradationPlotOptions

_FIGURES = (
    "temperature_index",
    "halving_interval",
    "activation_energy_ev",
    "initial_value",
    "sigma",
)
_VALUE_TERMS = {
    DegradationScale.LOG: "ln y",
    DegradationScale.LINEAR: "y",
    DegradationScale.SQUARE_ROOT: "√y",
}
_TIME_TERMS = {AgeingTimeScale.SQUARE_ROOT: "√u", AgeingTimeScale.LINEAR: "u"}


def ageing_findings(fitted: FittedAgeing, say: Wording, details: ReportDetails) -> Findings:
    """The index and lives, the model and its test, graphs and data, with places to sign."""
    answer = fitted.answer
    return Findings(
        result=_result(fitted, say),
        charts=ageing_charts(fitted, say, details, ThermalDegradationPlotOptions()),
        data=_data(fitted, say),
        method=_method(answer, say),
        warnings=answer.warnings,
        provenance=answer.provenance,
        details={"end_point": stated_end_point(answer.end_point, say, details)},
    )


def stated_end_point(end_point: float, say: Wording, details: ReportDetails) -> str:
    """The request's figure, and below it the user's words."""
    figure = f"{say.number.exact(end_point)} {details.property_unit or ''}".strip()
    return f"{figure}\n{details.end_point or ''}".strip()


def _result(fitted: FittedAgeing, say: Wording) -> list[Block]:
    answer, number = fitted.answer, say.number
    index = number.tenths(answer.temperature_index.estimate or 0.0)
    figures = [estimate_row(say(name), getattr(answer, name), say) for name in _FIGURES]
    lives = [
        estimate_row(
            say(key, temperature=number.exact(life.temperature)), Estimate.model_validate(life), say
        )
        for key, listed in (("in_use", answer.lives), ("tested", answer.groups))
        for life in listed
    ]
    return [
        Headline(say("headline", index=index, time=number.exact(answer.index_time))),
        Paragraph(say("not_iec")),
        estimate_table(figures, fitted.confidence, say),
        estimate_table(lives, fitted.confidence, say, say("median_lives")),
    ]


def _data(fitted: FittedAgeing, say: Wording) -> list[Block]:
    number = say.number
    measured, left_out = bounded(
        [
            (group.temperature, one)
            for group in fitted.request.groups
            for one in group.measurements or []
        ],
        say,
    )
    most = MOST_VALUES // len(measured)
    rows = [
        [number.exact(temperature), number.exact(one.time), listed_values(one.values, most, say)]
        for temperature, one in measured
    ]
    header = [say(key) for key in ("temperature_axis", "ageing_time", "values")]
    return [Table(header, rows, "", (2,), (2,)), *left_out]


def _method(answer: ThermalDegradation, say: Wording) -> list[Block]:
    number = say.number
    equation = (
        f"{_VALUE_TERMS[answer.value_scale]} = β₀ + β₁·{_TIME_TERMS[answer.time_scale]} + σ·ε; "
        "u = t·exp((E/k)·(1/T₀ − 1/T))"
    )
    facts = [
        (say("equation"), equation),
        ("β₀", number.rounded(answer.intercept, 6)),
        ("β₁", number.rounded(answer.slope, 6)),
        (say("reference_temperature"), f"{number.exact(answer.reference_temperature)} °C"),
        (say("specimens"), number.whole(answer.specimens)),
        (say("log_likelihood"), number.fixed(answer.log_likelihood, 3)),
    ]
    if test := answer.lack_of_fit_test:
        freedoms = f"{test.numerator_degrees_of_freedom}; {test.denominator_degrees_of_freedom}"
        outcome = f"F({freedoms}) = {number.rounded(test.f)}; p = {number.rounded(test.p_value, 2)}"
        facts.append((say("lack_of_fit"), outcome))
    cells, left_out = bounded(answer.cells, say)
    rows = [
        [
            say("unaged") if cell.temperature is None else number.exact(cell.temperature),
            number.exact(cell.time),
            number.whole(cell.specimens),
            number.rounded(cell.mean),
            number.rounded(cell.fitted),
        ]
        for cell in cells
    ]
    header = [
        say(key) for key in ("temperature_axis", "ageing_time", "specimens", "mean", "fitted")
    ]
    return [Paragraph(say("model")), Facts(facts), Table(header, rows, say("cells")), *left_out]
