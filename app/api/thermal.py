"""The routes under /v1/thermal."""

from app.analyses.thermal import aged_groups, thermal_endurance
from app.api.presenting import add_plot_and_report
from app.reports.charts.thermal import thermal_charts
from app.reports.documents.thermal import thermal_findings
from app.schemas.thermal import ThermalRequest
from app.schemas.thermal_answer import ThermalEndurance
from app.serving.route import subject_router

router = subject_router("thermal")


@router.post(
    "/endurance",
    operation_id="analyseThermalEndurance",
    summary="Find the temperature index of an insulating material",
)
def endurance(request: ThermalRequest) -> ThermalEndurance:
    """TI, HIC and the lower limit TC by IEC 60216-3, with the statement to report.

    Takes times to the end point, proof-test cycles, non-destructive readings or destructive
    measurements, at three or more temperatures. Groups may be complete or censored.
    """
    return thermal_endurance(request)


add_plot_and_report(
    router,
    "/endurance",
    "ThermalEndurance",
    "thermal endurance",
    aged_groups,
    thermal_charts,
    thermal_findings,
    model="ThermalReportRequest",
)
