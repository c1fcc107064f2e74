"""Each analysis's /plot and /report."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from app.analyses.reports import (
    MEDIA_TYPES,
    aged_groups,
    fitted_levels,
    fitted_sample,
    plot_answer,
    report_answer,
)
from app.analyses.sampling import sampling_plans
from app.reports.charts.accelerated import accelerated_charts
from app.reports.charts.sampling import characteristic_chart
from app.reports.charts.thermal import thermal_charts
from app.reports.charts.weibull import probability_chart
from app.reports.documents.accelerated import accelerated_findings
from app.reports.documents.sampling import sampling_findings
from app.reports.documents.thermal import thermal_findings
from app.reports.documents.weibull import weibull_findings
from app.schemas.accelerated import AcceleratedRequest
from app.schemas.reports import (
    AcceleratedPlotOptions,
    AcceleratedReportRequest,
    PlotFormat,
    PlotOptions,
    ReportFormat,
    ReportOptions,
    SamplingPlotOptions,
    SamplingReportRequest,
    ThermalPlotOptions,
    ThermalReportRequest,
    WeibullReportRequest,
)
from app.schemas.sampling import SamplingPlanRequest
from app.schemas.thermal import ThermalRequest
from app.schemas.weibull import WeibullFitRequest
from app.serving.route import AnalysisRoute, heavy

router = APIRouter(
    prefix="/v1", tags=["reports"], route_class=AnalysisRoute, default_response_class=Response
)


def _file_answer(formats: type[PlotFormat | ReportFormat]) -> dict[int | str, dict[str, Any]]:
    # openapi-python-client takes the first type that it knows, and gives bytes only for this one.
    types = ["application/octet-stream", *(MEDIA_TYPES[one] for one in formats)]
    content = {name: {"schema": {"type": "string", "format": "binary"}} for name in types}
    return {200: {"description": "The file, in the `format` asked for.", "content": content}}


IMAGE, DOCUMENT = _file_answer(PlotFormat), _file_answer(ReportFormat)


@router.post(
    "/weibull/fit/plot",
    operation_id="plotWeibullFit",
    summary="Plot a Weibull fit",
    responses=IMAGE,
)
@heavy
def plot_weibull_fit(
    request: WeibullFitRequest, options: Annotated[PlotOptions, Query()]
) -> Response:
    """Probability paper with the sample's points, the fitted line and its confidence band."""
    sample = fitted_sample(request)
    return plot_answer(
        "weibull", options, lambda say, details: [probability_chart(sample, say, details)]
    )


@router.post(
    "/weibull/fit/report",
    operation_id="reportWeibullFit",
    summary="Report a Weibull fit",
    responses=DOCUMENT,
)
@heavy
def report_weibull_fit(
    request: WeibullReportRequest, options: Annotated[ReportOptions, Query()]
) -> Response:
    """The result, warnings, plot, data, method and provenance, with places to sign."""
    asked = request.request
    return report_answer(
        "weibull",
        options,
        request.details,
        lambda say, details: weibull_findings(fitted_sample(asked), asked.sample, say, details),
    )


@router.post(
    "/accelerated/fit/plot",
    operation_id="plotAcceleratedFit",
    summary="Plot an accelerated test",
    responses=IMAGE,
)
@heavy
def plot_accelerated_fit(
    request: AcceleratedRequest, options: Annotated[AcceleratedPlotOptions, Query()]
) -> Response:
    """Life against each stress, and the levels on probability paper, in one image."""
    levels = fitted_levels(request)
    return plot_answer(
        "accelerated",
        options,
        lambda say, details: accelerated_charts(
            levels, say, details, options.graph, options.stress_index
        ),
    )


@router.post(
    "/accelerated/fit/report",
    operation_id="reportAcceleratedFit",
    summary="Report an accelerated test",
    responses=DOCUMENT,
)
@heavy
def report_accelerated_fit(
    request: AcceleratedReportRequest, options: Annotated[ReportOptions, Query()]
) -> Response:
    """The life in use, the model and its tests, plots, data and provenance, with places to sign."""
    asked = request.request
    return report_answer(
        "accelerated",
        options,
        request.details,
        lambda say, details: accelerated_findings(fitted_levels(asked), say, details),
    )


@router.post(
    "/sampling/plan/plot",
    operation_id="plotSamplingPlan",
    summary="Plot a plan's operating characteristic",
    responses=IMAGE,
)
@heavy
def plot_sampling_plan(
    request: SamplingPlanRequest, options: Annotated[SamplingPlotOptions, Query()]
) -> Response:
    """The probability of accepting a lot against its quality, with both risks marked."""
    plans = sampling_plans(request)
    return plot_answer(
        "sampling",
        options,
        lambda say, details: [characteristic_chart(plans, say, details, options.plan_index)],
    )


@router.post(
    "/sampling/plan/report",
    operation_id="reportSamplingPlan",
    summary="Report a sampling plan",
    responses=DOCUMENT,
)
@heavy
def report_sampling_plan(
    request: SamplingReportRequest, options: Annotated[ReportOptions, Query()]
) -> Response:
    """The plan, its risks and curve, and the steps through the standard, with places to sign."""
    asked = request.request
    return report_answer(
        "sampling",
        options,
        request.details,
        lambda say, details: sampling_findings(asked, sampling_plans(asked), say, details),
    )


@router.post(
    "/thermal/endurance/plot",
    operation_id="plotThermalEndurance",
    summary="Plot thermal endurance",
    responses=IMAGE,
)
@heavy
def plot_thermal_endurance(
    request: ThermalRequest, options: Annotated[ThermalPlotOptions, Query()]
) -> Response:
    """The thermal endurance graph and, where a property was measured, its graph at each
    temperature, in one image."""
    aged = aged_groups(request)
    return plot_answer(
        "thermal",
        options,
        lambda say, details: thermal_charts(aged, say, details, options.graph, options.temperature),
    )


@router.post(
    "/thermal/endurance/report",
    operation_id="reportThermalEndurance",
    summary="Report thermal endurance",
    responses=DOCUMENT,
)
@heavy
def report_thermal_endurance(
    request: ThermalReportRequest, options: Annotated[ReportOptions, Query()]
) -> Response:
    """The test report of IEC 60216-3, clause 8, with places to sign."""
    asked = request.request
    return report_answer(
        "thermal",
        options,
        request.details,
        lambda say, details: thermal_findings(aged_groups(asked), say, details),
    )
