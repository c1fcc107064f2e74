"""The routes under /v1/life."""

from fastapi import Response

from app.analyses.batch_csv import life_batch_csv
from app.analyses.comparison import compared_lots
from app.analyses.life_fit import fitted_life, life_batch_json, life_fit
from app.analyses.mixture import fitted_mixture
from app.analyses.modes import fitted_modes
from app.analyses.nonparametric import estimated_sample
from app.analyses.ranking import ranked_sample
from app.api.batches import BatchQuery, batch_response, batch_route
from app.api.presenting import add_plot_and_report
from app.reports.charts.comparison import comparison_charts
from app.reports.charts.fit import fit_charts
from app.reports.charts.mixture import mixture_charts
from app.reports.charts.modes import modes_charts
from app.reports.charts.nonparametric import nonparametric_charts
from app.reports.charts.ranking import ranking_charts
from app.reports.documents.comparison import comparison_findings
from app.reports.documents.life_fit import life_findings
from app.reports.documents.mixture import mixture_findings
from app.reports.documents.modes import modes_findings
from app.reports.documents.nonparametric import nonparametric_findings
from app.reports.documents.ranking import ranking_findings
from app.schemas.comparison import ComparisonRequest, LotComparison
from app.schemas.life_fit import LifeBatch, LifeBatchRequest, LifeFit, LifeFitRequest
from app.schemas.mixture import MixtureEstimate, MixtureRequest
from app.schemas.modes import FailureModes, ModesRequest
from app.schemas.nonparametric import NonparametricEstimate, NonparametricRequest
from app.schemas.ranking import FamilyRanking, RankingRequest
from app.serving.route import subject_router

router = subject_router("life")


@router.post("/fit", operation_id="fitLife", summary="Fit one sample in any family")
def fit(request: LifeFitRequest) -> LifeFit:
    """Maximum likelihood under any censoring and late entry, with the best bounds there are."""
    return life_fit(request)


@batch_route(router, "fitLifeBatch", "Fit many lots in any family", LifeBatch)
def fit_batch(request: LifeBatchRequest, options: BatchQuery) -> Response:
    return batch_response(request, options, life_batch_json, life_batch_csv)


@router.post("/ranking", operation_id="rankDistributions", summary="Which family fits best")
def ranking(request: RankingRequest) -> FamilyRanking:
    """Each family's fit, by rising AICc. Warns where the data cannot choose and it matters."""
    return ranked_sample(request).answer


@router.post(
    "/comparison", operation_id="compareLots", summary="Whether lots differ, and by how much"
)
def comparison(request: ComparisonRequest) -> LotComparison:
    """Each lot's fit, tests that hold their level in small samples, and life ratios."""
    return compared_lots(request).answer


@router.post(
    "/modes", operation_id="fitFailureModes", summary="Each failure mode, and all together"
)
def modes(request: ModesRequest) -> FailureModes:
    """Independent modes, each fitted with the others as suspensions; and life with some removed."""
    return fitted_modes(request).answer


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


@router.post(
    "/mixture", operation_id="fitMixture", summary="Fit two populations, or a defective fraction"
)
def mixture(request: MixtureRequest) -> MixtureEstimate:
    """The best proper maximum of the likelihood, or `no_estimate` with the reason.

    The warning `one_population_suffices` says that the mixture gains no more than chance would.
    """
    return fitted_mixture(request).answer


add_plot_and_report(
    router,
    "/mixture",
    "Mixture",
    "a mixture",
    fitted_mixture,
    mixture_charts,
    mixture_findings,
    texts="mixture",
)
add_plot_and_report(
    router, "/fit", "LifeFit", "a fit in any family", fitted_life, fit_charts, life_findings
)
add_plot_and_report(
    router,
    "/ranking",
    "Ranking",
    "a ranking of families",
    ranked_sample,
    ranking_charts,
    ranking_findings,
    texts="ranking",
)
add_plot_and_report(
    router,
    "/comparison",
    "Comparison",
    "a comparison of lots",
    compared_lots,
    comparison_charts,
    comparison_findings,
    texts="comparison",
)
add_plot_and_report(
    router,
    "/modes",
    "FailureModes",
    "failure modes",
    fitted_modes,
    modes_charts,
    modes_findings,
    texts="modes",
)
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
