"""The routes under /v1/sampling."""

from app.analyses import sampling as answers
from app.api.presenting import add_plot_and_report
from app.reports.charts.sampling import sampling_charts
from app.reports.documents.sampling import sampling_findings
from app.schemas.sampling import (
    DemonstrationRequest,
    DemonstrationTest,
    OperatingCharacteristic,
    OperatingCharacteristicRequest,
    SamplingDecision,
    SamplingDecisionRequest,
    SamplingDesign,
    SamplingDesignRequest,
    SamplingPlanRequest,
    SamplingPlans,
    SamplingSwitching,
    SwitchingRequest,
)
from app.serving.route import subject_router

router = subject_router("sampling")


@router.post("/plan", operation_id="selectSamplingPlan", summary="Select a plan of TCVN 4555")
def select_plan(request: SamplingPlanRequest) -> SamplingPlans:
    """The sample size and acceptance number by whichever of the eight schemes fits what is given,
    with the steps through the standard's tables and the true risks of both parties."""
    return answers.sampling_plans(request)


@router.post("/design", operation_id="designSamplingPlan", summary="Design the smallest exact plan")
def design_plan(request: SamplingDesignRequest) -> SamplingDesign:
    """The smallest sample, of up to 1,000,000 units, that keeps both parties' risks."""
    return answers.sampling_design(request)


@router.post("/decision", operation_id="decideLot", summary="Accept or reject a lot")
def decide_lot(request: SamplingDecisionRequest) -> SamplingDecision:
    """The verdict of a plan. A running test can already reject a lot, but cannot accept it."""
    return answers.sampling_decision(request)


@router.post(
    "/operating-characteristic",
    operation_id="getOperatingCharacteristic",
    summary="Compute a plan's operating characteristic",
)
def get_operating_characteristic(
    request: OperatingCharacteristicRequest,
) -> OperatingCharacteristic:
    """The probability of acceptance against percentage failed, hazard rate and mean life."""
    return answers.operating_characteristic(request)


@router.post(
    "/demonstration", operation_id="planDemonstration", summary="Plan a demonstration test"
)
def plan_demonstration(request: DemonstrationRequest) -> DemonstrationTest:
    """The sample size for a test time, or the test time for a sample size, that shows a
    reliability or a mean life at a confidence."""
    return answers.demonstration_test(request)


@router.post(
    "/switching",
    operation_id="getNextSeverity",
    summary="Find the next lot's severity",
)
def get_next_severity(request: SwitchingRequest) -> SamplingSwitching:
    """Normal, tightened or discontinued, by the switching rules of ISO 2859-1."""
    return answers.next_severity(request)


add_plot_and_report(
    router,
    "/plan",
    "SamplingPlan",
    "a sampling plan",
    answers.planned,
    sampling_charts,
    sampling_findings,
    model="SamplingReportRequest",
)
