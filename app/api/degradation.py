"""The routes that turn measured wear into life."""

from app.analyses.thermal_degradation import fitted_ageing
from app.api.presenting import add_plot_and_report
from app.reports.charts.thermal_degradation import ageing_charts
from app.reports.documents.thermal_degradation import ageing_findings
from app.schemas.thermal_degradation import ThermalDegradation, ThermalDegradationRequest
from app.serving.route import subject_router

router = subject_router("degradation")
thermal_router = subject_router("thermal")


@thermal_router.post(
    "/degradation",
    operation_id="analyseThermalDegradation",
    summary="Find an index from all values of a destructive ageing test",
)
def thermal(request: ThermalDegradationRequest) -> ThermalDegradation:
    """Fit one Arrhenius degradation model to every specimen, by maximum likelihood.

    It needs no straight window through the end point, so it takes data that
    /v1/thermal/endurance refuses. The index is not a TI of IEC 60216-3.
    """
    return fitted_ageing(request).answer


add_plot_and_report(
    thermal_router,
    "/degradation",
    "ThermalDegradation",
    "a thermal degradation analysis",
    fitted_ageing,
    ageing_charts,
    ageing_findings,
    texts="thermal_degradation",
)
