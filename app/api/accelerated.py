"""The routes under /v1/accelerated."""

from app.analyses.accelerated import accelerated_analysis, accelerated_answer, fitted_levels
from app.api.presenting import add_plot_and_report
from app.reports.charts.accelerated import accelerated_charts
from app.reports.documents.accelerated import accelerated_findings
from app.schemas.accelerated import AcceleratedFit, AcceleratedRequest
from app.serving.route import subject_router

router = subject_router("accelerated")


@router.post("/fit", operation_id="fitAccelerated", summary="Fit an accelerated life test")
def fit_accelerated(request: AcceleratedRequest) -> AcceleratedFit:
    """Relate life to one or more stresses, and give the life in use with its bounds.

    `mle` takes any censoring, late entry, step stress and levels with no failure. With the slopes
    and the shape known, one level with no failure is enough. `linear` is the handbook's method,
    for Weibull tests that are complete or stopped at a failure.
    """
    return accelerated_answer(accelerated_analysis(request))


add_plot_and_report(
    router,
    "/fit",
    "AcceleratedFit",
    "an accelerated test",
    fitted_levels,
    accelerated_charts,
    accelerated_findings,
    model="AcceleratedReportRequest",
)
