"""The routes under /v1/field."""

from app.analyses.forecast import analysed_forecast
from app.analyses.repairs import analysed_repairs
from app.api.presenting import add_plot_and_report
from app.reports.charts.forecast import forecast_charts
from app.reports.charts.repairs import repairs_charts
from app.reports.documents.forecast import forecast_findings
from app.reports.documents.repairs import repairs_findings
from app.schemas.forecast import FieldForecast, ForecastRequest
from app.schemas.repairs import RepairsAnalysis, RepairsRequest
from app.serving.route import subject_router

router = subject_router("field")


@router.post("/forecast", operation_id="forecastFailures", summary="Forecast failures or returns")
def forecast_failures(request: ForecastRequest) -> FieldForecast:
    """How many of the units in service will fail from now to each horizon.

    The bounds are on the count that will be seen: they hold its own chance and the uncertainty of
    the fit. Failed units are not replaced.
    """
    return analysed_forecast(request).answer


add_plot_and_report(
    router,
    "/forecast",
    "Forecast",
    "a forecast of failures",
    analysed_forecast,
    forecast_charts,
    forecast_findings,
    texts="forecast",
)


@router.post("/repairs", operation_id="analyseRepairs", summary="Judge repairable systems")
def analyse_repairs(request: RepairsRequest) -> RepairsAnalysis:
    """The mean cumulative function, the Crow-AMSAA power law and Laplace's test for a trend.

    The repairs of one system are not independent lives: do not fit a life distribution to them.
    """
    return analysed_repairs(request).answer


add_plot_and_report(
    router,
    "/repairs",
    "Repairs",
    "repairable systems",
    analysed_repairs,
    repairs_charts,
    repairs_findings,
    texts="repairs",
)
