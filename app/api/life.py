"""The routes under /v1/life."""

from app.analyses.nonparametric import estimated_sample
from app.api.presenting import add_plot_and_report
from app.reports.charts.nonparametric import nonparametric_charts
from app.reports.documents.nonparametric import nonparametric_findings
from app.schemas.nonparametric import NonparametricEstimate, NonparametricRequest
from app.serving.route import subject_router

router = subject_router("life")


@router.post(
    "/nonparametric",
    operation_id="estimateNonparametric",
    summary="Reliability with no distribution assumed",
)
def nonparametric(request: NonparametricRequest) -> NonparametricEstimate:
    """Kaplan-Meier's estimate, or Turnbull's for intervals, with late entry.

    The bounds hold their level in small samples. There are none where intervals overlap.
    """
    return estimated_sample(request).answer


add_plot_and_report(
    router,
    "/nonparametric",
    "Nonparametric",
    "a nonparametric estimate",
    estimated_sample,
    nonparametric_charts,
    nonparametric_findings,
    texts="nonparametric",
)
