"""The routes under /v1/weibull."""

from fastapi import Response

from app.analyses.batch_csv import weibull_batch_csv
from app.analyses.characteristics import characteristics_answer
from app.analyses.goodness_of_fit import goodness_of_fit_answer
from app.analyses.weibull import fitted_sample, weibull_batch_json, weibull_json
from app.api.batches import BatchQuery, batch_response, batch_route
from app.api.presenting import Language, add_plot_and_report
from app.reports.charts.fit import fit_charts
from app.reports.documents.weibull import weibull_findings
from app.schemas.weibull import (
    Characteristics,
    CharacteristicsRequest,
    GoodnessOfFitRequest,
    WeibullBatch,
    WeibullBatchRequest,
    WeibullFit,
    WeibullFitRequest,
    WeibullGoodnessOfFit,
)
from app.serving.route import subject_router

router = subject_router("weibull")


@router.post("/fit", operation_id="fitWeibull", summary="Fit one sample", response_model=WeibullFit)
def fit(request: WeibullFitRequest, language: Language) -> Response:
    """Estimates and confidence bounds. The bounds are exact wherever the design allows."""
    return Response(weibull_json(request, language), media_type="application/json")


@batch_route(router, "fitWeibullBatch", "Fit many lots", WeibullBatch)
def fit_batch(request: WeibullBatchRequest, options: BatchQuery) -> Response:
    return batch_response(request, options, weibull_batch_json, weibull_batch_csv)


@router.post(
    "/characteristics",
    operation_id="describeWeibull",
    summary="Figures of a given distribution",
)
def characteristics(request: CharacteristicsRequest) -> Characteristics:
    """Moments, lives, and the density, reliability and hazard rate at given times."""
    return characteristics_answer(request)


@router.post(
    "/goodness-of-fit", operation_id="assessWeibullFit", summary="Test the Weibull hypothesis"
)
def goodness_of_fit(request: GoodnessOfFitRequest) -> WeibullGoodnessOfFit:
    """Kolmogorov and Anderson-Darling tests, whose p-values allow for estimated parameters."""
    return goodness_of_fit_answer(request)


add_plot_and_report(
    router,
    "/fit",
    "WeibullFit",
    "a Weibull fit",
    fitted_sample,
    fit_charts,
    weibull_findings,
    model="WeibullReportRequest",
)
