"""From the requests of /v1/sampling to their answers."""

from app.compute.notices import SEMICOLON, Joined, Phrase, Text
from app.compute.sampling import characteristic
from app.compute.sampling.characteristic import Point, Rule
from app.compute.sampling.decision import decide
from app.compute.sampling.demonstration import Claim, DemonstrationPlanner
from app.compute.sampling.design import design_plan
from app.compute.sampling.inspection import Inspection
from app.compute.sampling.plan import Plan
from app.compute.sampling.quality import Conditions, Requirement
from app.compute.sampling.schemes import Selection, select_plans
from app.compute.sampling.switching import follow
from app.reports.charts.sampling import Planned
from app.schemas.common import Provenance, warnings_of
from app.schemas.sampling import (
    DemonstrationRequest,
    DemonstrationTest,
    LotQuality,
    LotRequirement,
    OperatingCharacteristic,
    OperatingCharacteristicRequest,
    OperatingPoint,
    SamplingConditions,
    SamplingDecision,
    SamplingDecisionRequest,
    SamplingDesign,
    SamplingDesignRequest,
    SamplingPlan,
    SamplingPlanRequest,
    SamplingPlans,
    SamplingStep,
    SamplingSwitching,
    SwitchedLot,
    SwitchingRequest,
)
from app.tables import load_tables
from app.tables.sampling_cells import printed_column
from app.tables.sampling_errata import misprints_met

STANDARD = "TCVN 4555:2009"
ISO_STANDARD = "ISO 2859-1"


def sampling_plans(request: SamplingPlanRequest) -> SamplingPlans:
    conditions = conditions_of(request)
    inspection = Inspection(request.inspection_level, request.severity)
    found = select_plans(
        conditions,
        request.lot_size,
        _requirement(request.acceptable) if request.acceptable else None,
        _requirement(request.rejectable) if request.rejectable else None,
        inspection,
        printed_column(request.shape),
    )
    return SamplingPlans(
        scheme=found.scheme,
        plans=[_plan(plan, conditions) for plan in found.plans],
        acceptable=LotQuality.model_validate(found.acceptable) if found.acceptable else None,
        rejectable=LotQuality.model_validate(found.rejectable) if found.rejectable else None,
        hazard_ratio=conditions.hazard_ratio,
        steps=[SamplingStep.model_validate(step) for step in found.steps],
        warnings=warnings_of(found.notices),
        provenance=_plan_provenance(found, conditions, inspection),
    )


def planned(request: SamplingPlanRequest) -> Planned:
    return Planned(request, sampling_plans(request))


def sampling_design(request: SamplingDesignRequest) -> SamplingDesign:
    conditions = conditions_of(request)
    found = design_plan(
        conditions,
        request.lot_size,
        _requirement(request.acceptable),
        _requirement(request.rejectable),
        request.producer_risk,
        request.consumer_risk,
    )
    return SamplingDesign(
        plan=_plan(found.plan, conditions),
        warnings=warnings_of(found.notices),
        provenance=Provenance.of(None, methods=[_method("design", request.lot_size)]),
    )


def sampling_decision(request: SamplingDecisionRequest) -> SamplingDecision:
    found = decide(
        Rule(request.sample_size, request.acceptance_number),
        request.test_time,
        request.elapsed_time,
        request.failure_times or [],
        request.failure_count,
    )
    return SamplingDecision(
        decision=found.decision,
        failure_count=found.failure_count,
        late_failure_count=found.late_failure_count,
        rejection_number=found.rejection_number,
        decision_time=found.decision_time,
        remaining_time=found.remaining_time,
        warnings=warnings_of(found.notices),
        provenance=Provenance.of(STANDARD, clauses=["4.2"]),
    )


def operating_characteristic(request: OperatingCharacteristicRequest) -> OperatingCharacteristic:
    conditions = conditions_of(request)
    rule = Rule(request.sample_size, request.acceptance_number)
    qualities = [
        conditions.required(_requirement(quality), f"/qualities/{index}")
        for index, quality in enumerate(request.qualities or [])
    ] or characteristic.spanning_qualities(conditions, rule, request.point_count)
    points = characteristic.operating_characteristic(rule, qualities, request.lot_size)
    return OperatingCharacteristic(
        points=[_point(point) for point in points],
        warnings=[],
        provenance=Provenance.of(None, methods=[_method("characteristic", request.lot_size)]),
    )


def demonstration_test(request: DemonstrationRequest) -> DemonstrationTest:
    claim = Claim.of(
        request.shape, request.location, request.reliability, request.rated_time, request.mean_life
    )
    planner = DemonstrationPlanner(claim, request.confidence, request.allowed_failures)
    found = planner.plan(request.test_time, request.sample_size)
    return DemonstrationTest(
        sample_size=found.sample_size,
        test_time=found.test_time,
        allowed_failures=found.allowed_failures,
        achieved_confidence=found.achieved_confidence,
        demonstrated_reliability=found.demonstrated_reliability,
        demonstrated_mean_life=found.demonstrated_mean_life,
        warnings=[],
        provenance=Provenance.of(None, methods=[Phrase("sampling.method.demonstration")]),
    )


def next_severity(request: SwitchingRequest) -> SamplingSwitching:
    history = follow(request.decisions, request.initial_severity)
    return SamplingSwitching(
        severity=history.severity,
        reason=history.reason,
        message=history.message,
        lots=[SwitchedLot.model_validate(lot) for lot in history.lots],
        warnings=warnings_of(history.notices()),
        provenance=Provenance.of(ISO_STANDARD, methods=[Phrase("sampling.method.switching")]),
    )


def conditions_of(request: SamplingConditions) -> Conditions:
    test_time = request.test_time or request.rated_time
    return Conditions(request.shape, request.rated_time, test_time, request.location)


def _requirement(requirement: LotRequirement) -> Requirement:
    return Requirement(**requirement.model_dump())


def _method(name: str, lot_size: int | None) -> Phrase:
    model = Phrase("sampling.binomial" if lot_size is None else "sampling.hypergeometric")
    return Phrase(f"sampling.method.{name}", model=model)


def _plan_provenance(
    found: Selection, conditions: Conditions, inspection: Inspection
) -> Provenance:
    numbers = ("2", "3", "4") if conditions.shortened else ("2", "3")
    tables = [Phrase("provenance.computed_table", name=number) for number in numbers]
    methods = [Phrase("sampling.method.risks")]
    standard: Text = STANDARD
    if inspection != Inspection():
        standard = Joined([STANDARD, ISO_STANDARD], SEMICOLON)
        level = Phrase(f"sampling.level.{inspection.level}")
        severity = Phrase(f"sampling.severity.{inspection.severity}")
        methods.append(Phrase("sampling.method.inspection", level=level, severity=severity))
    return Provenance.of(
        standard,
        clauses=["3.4", Phrase("sampling.scheme", number=found.scheme)],
        methods=methods,
        tables=[Phrase("sampling.table_1"), *tables],
        corrections=misprints_met(load_tables().printed, conditions, found.rows),
    )


def _point(point: Point) -> OperatingPoint:
    return OperatingPoint(
        **{name: getattr(point.quality, name) for name in LotQuality.model_fields},
        acceptance_probability=point.acceptance_probability,
        failing_units=point.failing_units,
    )


def _plan(plan: Plan, conditions: Conditions) -> SamplingPlan:
    return SamplingPlan(
        sample_size=plan.rule.sample_size,
        acceptance_number=plan.rule.acceptance_number,
        rejection_number=plan.rule.rejection_number,
        test_time=conditions.test_time,
        aql_percent=plan.aql.test_percent_failed,
        lq_percent=plan.lq.test_percent_failed,
        acceptable_hazard_rate=plan.aql.hazard_rate,
        rejectable_hazard_rate=plan.lq.hazard_rate,
        acceptable_percent_failed=plan.aql.percent_failed,
        rejectable_percent_failed=plan.lq.percent_failed,
        acceptable_mean_life=plan.aql.mean_life,
        rejectable_mean_life=plan.lq.mean_life,
        rated_aql_percent=plan.rated_aql_percent,
        rated_lq_percent=plan.rated_lq_percent,
        producer_risk=plan.producer_risk,
        consumer_risk=plan.consumer_risk,
        producer_point=_point(plan.producer_point),
        consumer_point=_point(plan.consumer_point),
        lot_size_min=plan.lot_size_min,
        lot_size_max=plan.lot_size_max,
    )
