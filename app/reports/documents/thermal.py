"""The thermal endurance report, with the items of clause 8."""

from app.compute.thermal.options import ThermalCheck, ThermalOutcome, ThermalTestType
from app.reports.charts.thermal import AgedGroups, endurance_chart, property_charts, statement
from app.reports.documents.frame import Findings
from app.reports.documents.model import Block, Facts, Headline, Note, Paragraph, Row, Table
from app.reports.documents.thermal_data import raw_data
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails
from app.schemas.thermal_answer import BartlettTest, ThermalDecisionStep, ThermalEndurance
from app.schemas.thermal_graphs import ThermalReportOptions


def thermal_findings(
    aged: AgedGroups, say: Wording, details: ReportDetails, options: ThermalReportOptions
) -> Findings:
    """The test report of IEC 60216-3, clause 8, with places to sign."""
    result = aged.result
    charts = [endurance_chart(result, say, options.fixed_scale)]
    if aged.has_property:
        charts += property_charts(aged, say, details, with_candidates=False)
    return Findings(
        result=_result(aged, say),
        charts=charts,
        data=raw_data(aged, say),
        method=[
            Paragraph(say("model")),
            _decision(result, say),
            Note(say("note.table_b1")),
            _groups(aged, say),
            *([_windows(aged, say)] if result.test_type is ThermalTestType.DESTRUCTIVE else []),
            _statistics(result, say),
        ],
        warnings=result.warnings,
        provenance=result.provenance,
        details=_required_details(aged, say, details),
    )


def _required_details(aged: AgedGroups, say: Wording, details: ReportDetails) -> dict[str, str]:
    """Clause 8 asks for each of these, so one that was not given is shown as missing."""
    result, number, missing = aged.result, say.number, say("not_stated")

    def valued(figure: float | None, text: str, words: str | None) -> str:
        value = f"{text} {details.property_unit or ''}".strip() if figure is not None else ""
        return "\n".join(filter(None, [value, words])) or missing

    ovens = "; ".join(f"{number.exact(sent.temperature)} °C" for sent, _ in aged.groups)
    initial = result.initial_value
    return {
        "material": details.material or missing,
        "specimens": details.specimens or missing,
        "property_name": details.property_name or missing,
        "end_point": valued(result.end_point, number.exact(result.end_point), details.end_point),
        "initial_value": valued(initial, number.rounded(initial), details.initial_value),
        "test_method": f"{details.test_method or missing}\n{say(f'test_type.{result.test_type}')}",
        "conditions": f"{details.conditions or missing}\n{say('ovens', temperatures=ovens)}",
        "time_name": "",
        "time_unit": "",
    }


def _result(aged: AgedGroups, say: Wording) -> list[Block]:
    result, number = aged.result, say.number

    def celsius(value: float | None) -> str:
        return say("none") if value is None else f"{number.tenths(value)} °C"

    hours = number.exact(result.index_time)
    rows: list[Row] = [
        (say("ti", hours=hours), celsius(result.temperature_index)),
        (say("hic"), f"{number.fixed(result.halving_interval, 1)} K"),
        (say(f"limit_name.{result.lower_limit_symbol}"), celsius(result.lower_limit)),
        (say("ti10"), celsius(result.temperature_index_10000_hours)),
    ]
    if result.outcome is ThermalOutcome.ADJUSTED_INDEX:
        rows.append((say("adjusted"), celsius(result.reported_index)))
    energy = number.rounded(result.activation_energy_kj_per_mol)
    rows += [
        (
            say("activation_energy"),
            f"{energy} kJ/mol ({number.rounded(result.activation_energy_ev)} eV)",
        ),
        (say("bartlett_name"), _bartlett(result.bartlett, say)),
    ]
    if result.test_type is ThermalTestType.PROOF:
        early = [
            f"{number.exact(found.temperature)} °C: {found.first_cycle_failures}"
            for _, found in aged.groups
            if found.first_cycle_failures
        ]
        rows.append((say("first_cycle_failures"), "; ".join(early) or say("none")))
    outcome = Paragraph(say(f"outcome.{result.outcome}", hours=hours))
    return [Headline(statement(result, say)), outcome, Facts(rows)]


def _bartlett(test: BartlettTest, say: Wording) -> str:
    if test.chi_squared is None:
        return say("bartlett.undefined")
    return say(
        "bartlett.significant" if test.significant else "bartlett.not_significant",
        chi_squared=say.number.rounded(test.chi_squared),
        degrees=test.degrees_of_freedom,
        p=say.number.rounded(test.p_value, 2),
    )


def _decision(result: ThermalEndurance, say: Wording) -> Table:
    def figures(step: ThermalDecisionStep) -> list[str]:
        if step.check is ThermalCheck.NO_CONCESSION:
            return [say.number.exact(step.value), say.number.exact(step.limit)]
        return say.number.apart(step.value, step.limit)

    rows = [
        [
            say(f"check.{step.check}", symbol=result.lower_limit_symbol),
            *figures(step),
            say("met" if step.passed else "not_met"),
        ]
        for step in result.decision_steps
    ]
    header = [say(key) for key in ("condition", "value", "limit", "verdict")]
    return Table(header, rows, say("decision"), (0, 3), (0,))


def _groups(aged: AgedGroups, say: Wording) -> Table:
    number = say.number
    rows = [
        [
            number.exact(group.temperature),
            number.rounded(1000 * group.reciprocal_temperature, 5),
            number.whole(group.specimens),
            number.whole(group.known_time_count),
            number.rounded(group.mean_time),
            number.fixed(group.mean_log_time, 4),
            number.fixed(group.fitted_log_time, 4),
            number.rounded(group.log_time_variance),
        ]
        for _, group in aged.groups
    ]
    header = [
        "°C",
        "1000·x (1/K)",
        "m",
        "n",
        say("mean_time"),
        say("mean_y"),
        say("line_y"),
        say("variance_y"),
    ]
    return Table(header, rows, say("groups"))


def _windows(aged: AgedGroups, say: Wording) -> Table:
    number = say.number
    rows = [
        [
            number.exact(group.temperature),
            f"{number.exact(window.start)}–{number.exact(window.end)}",
            say("automatic" if group.window_is_automatic else "given"),
            say(f"grade.{window.grade}"),
            *map(number.rounded, (window.f, window.critical_f, window.relaxed_critical_f)),
            number.rounded(window.extrapolation, 3),
        ]
        for _, group in aged.groups
        if (window := group.window)
    ]
    header = [
        "°C",
        say("window"),
        say("choice"),
        say("grade_name"),
        "F",
        "F₁",
        "F₂",
        say("extrapolation"),
    ]
    return Table(header, rows, say("windows"), (1, 2, 3), range(1, 7))


def _statistics(result: ThermalEndurance, say: Wording) -> Facts:
    line, linearity, limit = result.regression, result.linearity, result.limit_figures
    degrees = (
        f"{linearity.numerator_degrees_of_freedom}; {linearity.denominator_degrees_of_freedom}"
    )
    rounded = say.number.rounded
    rows = [
        (say("intercept"), rounded(line.intercept, 6)),
        (say("slope"), rounded(line.slope, 6)),
        (say("r_squared"), rounded(line.r_squared)),
        (say("within_variance"), rounded(line.within_variance)),
        (say("lack_of_fit_variance"), rounded(line.lack_of_fit_variance)),
        (
            say("linearity"),
            f"F = {rounded(linearity.f)}; F₀({degrees}) = {rounded(linearity.critical_f)}",
        ),
        (say("pooled_variance"), rounded(limit.variance)),
        (say("student", degrees=limit.degrees_of_freedom), rounded(limit.t)),
        (say("corrected_t"), rounded(limit.corrected_t)),
    ]
    return Facts(rows, say("statistics"))
