"""From a thermal endurance request to its answer."""

from app.analyses.thermal_lives import lives_of, property_data
from app.compute.notices import Phrase
from app.compute.thermal.destructive import EquivalentLives
from app.compute.thermal.endurance import Endurance, analyse, initial_value
from app.compute.thermal.groups import GroupStatistics
from app.compute.thermal.lives import Lives, ProofLives
from app.compute.thermal.options import SawSource, ThermalTestType
from app.compute.thermal.readings import InterpolatedLives
from app.compute.thermal.regression import Regression
from app.reports.charts.thermal import AgedGroups
from app.schemas.common import Provenance, warnings_of
from app.schemas.thermal import ThermalRequest
from app.schemas.thermal_answer import (
    AgeingGroupResult,
    BartlettTest,
    EndurancePoint,
    ThermalDecisionStep,
    ThermalEndurance,
    ThermalLimitFigures,
    ThermalLinearity,
    ThermalRegression,
)
from app.tables import load_tables
from app.tables.saw import SAW_TABLE_NAME

STANDARD = "TCVN 7919-3 (IEC 60216-3)"
_MEAN_TIME_ERRATUM = "Table B.1, step 1"
_CLAUSES_FOR_TIMES = {
    ThermalTestType.TIMES: "6.1",
    ThermalTestType.NON_DESTRUCTIVE: "6.1.2",
    ThermalTestType.PROOF: "6.1.3",
    ThermalTestType.DESTRUCTIVE: "6.1.4",
}


def thermal_endurance(request: ThermalRequest) -> ThermalEndurance:
    lives = lives_of(request)
    result = analyse(lives, request.index_time, load_tables().saw)
    decision, index = result.decision, result.index
    return ThermalEndurance(
        outcome=decision.outcome,
        statement=decision.statement,
        reported_index=decision.reported_index,
        temperature_index=index.temperature_index,
        temperature_index_10000_hours=result.ti10,
        halving_interval=index.halving_interval,
        lower_limit=index.lower_limit,
        lower_limit_symbol=result.lower_limit_symbol,
        activation_energy_ev=result.activation_energy_ev,
        activation_energy_kj_per_mol=result.activation_energy_kj_per_mol,
        test_type=request.test_type,
        index_time=request.index_time,
        end_point=request.end_point,
        initial_value=initial_value(*(one.unaged_values for one in lives)),
        regression=ThermalRegression.model_validate(result.regression),
        linearity=ThermalLinearity.model_validate(result.linearity),
        bartlett=BartlettTest.model_validate(result.bartlett),
        limit_figures=ThermalLimitFigures.model_validate(index),
        decision_steps=[ThermalDecisionStep.model_validate(step) for step in decision.steps],
        groups=[_group_result(group, result.regression) for group in result.groups],
        curve=[EndurancePoint.model_validate(point) for point in result.curve()],
        warnings=warnings_of(result.notices()),
        provenance=_provenance(request, result),
    )


def aged_groups(request: ThermalRequest) -> AgedGroups:
    return AgedGroups(request, thermal_endurance, property_data)


def _group_result(group: GroupStatistics, line: Regression) -> AgeingGroupResult:
    lives, oven = group.lives, group.lives.oven
    return AgeingGroupResult.model_validate(
        {
            "temperature": oven.temperature,
            "reciprocal_temperature": oven.reciprocal_temperature,
            "specimens": lives.specimens,
            "known_time_count": group.known,
            "times": lives.times.tolist(),
            "mean_log_time": group.mean,
            "mean_time": group.mean_time,
            "log_time_variance": group.variance,
            "fitted_log_time": line.log_time_at(oven.reciprocal_temperature),
            "saw_coefficients": group.saw,
            "initial_value": initial_value(lives.unaged_values),
            **_details_of_test(lives),
        }
    )


def _details_of_test(lives: Lives) -> dict[str, object]:
    proof = lives if isinstance(lives, ProofLives) else None
    read = lives if isinstance(lives, InterpolatedLives) else None
    destroyed = lives if isinstance(lives, EquivalentLives) else None
    return {
        "first_cycle_failures": proof.first_cycle_failures if proof else 0,
        "cycle_midpoints": proof.cycle_midpoints.tolist() if proof else [],
        "specimen_times": read.specimen_times.tolist() if read else [],
        "ageing_times": destroyed.ageing_times if destroyed else [],
        "window": destroyed.window if destroyed else None,
        "window_is_automatic": destroyed.window_is_automatic if destroyed else False,
        "other_windows": destroyed.other_windows if destroyed else [],
        "admissible_window_count": destroyed.admissible_window_count if destroyed else 0,
    }


def _provenance(request: ThermalRequest, result: Endurance) -> Provenance:
    coefficients = [group.saw for group in result.groups if group.saw]
    sources = {saw.source for saw in coefficients}
    methods = []
    if SawSource.COMPUTED in sources:
        methods.append(Phrase("thermal.method.exact_coefficients"))
    if request.test_type is ThermalTestType.DESTRUCTIVE and not all(
        group.window for group in request.groups
    ):
        methods.append(Phrase("thermal.method.automatic_window"))
    corrections = list(dict.fromkeys(fix for saw in coefficients for fix in saw.corrections))
    if result.hinges_on_the_mean:
        corrections += [fix for fix in load_tables().errata if fix.where == _MEAN_TIME_ERRATUM]
    return Provenance.of(
        STANDARD,
        clauses=[
            _CLAUSES_FOR_TIMES[request.test_type],
            "6.2",
            "6.3",
            "7",
            Phrase("provenance.annex", name="B"),
        ],
        methods=methods,
        tables=[SAW_TABLE_NAME] if SawSource.TABLE in sources else [],
        corrections=corrections,
    )
