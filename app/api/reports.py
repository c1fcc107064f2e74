"""The plots and reports of sampling and thermal endurance."""

from fastapi import APIRouter

from app.analyses.sampling import sampling_plans
from app.analyses.thermal import thermal_endurance
from app.api.presenting import add_plot_and_report
from app.reports.charts.model import Chart
from app.reports.charts.sampling import characteristic_chart
from app.reports.charts.thermal import AgedGroups, thermal_charts
from app.reports.documents.frame import Findings
from app.reports.documents.sampling import sampling_findings
from app.reports.documents.thermal import thermal_findings
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails, SamplingPlotOptions, ThermalPlotOptions
from app.schemas.sampling import SamplingPlanRequest, SamplingPlans
from app.schemas.thermal import ThermalRequest
from app.serving.route import AnalysisRoute

Planned = tuple[SamplingPlanRequest, SamplingPlans]

router = APIRouter(prefix="/v1", route_class=AnalysisRoute)


def planned(request: SamplingPlanRequest) -> Planned:
    return request, sampling_plans(request)


def plan_charts(
    plans: Planned, say: Wording, details: ReportDetails, options: SamplingPlotOptions
) -> list[Chart]:
    """The probability of accepting a lot against its quality, with both risks marked."""
    return [characteristic_chart(plans[1], say, details, options.plan_index)]


def plan_findings(plans: Planned, say: Wording, details: ReportDetails) -> Findings:
    """The plan, its risks and curve, and the steps through the standard, with places to sign."""
    return sampling_findings(*plans, say, details)


def aged_groups(request: ThermalRequest) -> AgedGroups:
    return AgedGroups(request, thermal_endurance(request))


def aged_charts(
    aged: AgedGroups, say: Wording, details: ReportDetails, options: ThermalPlotOptions
) -> list[Chart]:
    """The thermal endurance graph and, where a property was measured, its graph at each
    temperature, in one image."""
    return thermal_charts(aged, say, details, options.graph, options.temperature)


add_plot_and_report(
    router,
    "/sampling/plan",
    "SamplingPlan",
    "a sampling plan",
    planned,
    plan_charts,
    plan_findings,
    texts="sampling",
    model="SamplingReportRequest",
)
add_plot_and_report(
    router,
    "/thermal/endurance",
    "ThermalEndurance",
    "thermal endurance",
    aged_groups,
    aged_charts,
    thermal_findings,
    texts="thermal",
    model="ThermalReportRequest",
)
