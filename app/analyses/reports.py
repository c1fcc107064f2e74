"""From an analysis's request to its plot or its report, by way of its JSON answer."""

from collections.abc import Callable, Sequence

from fastapi import Response

from app.analyses.accelerated import accelerated_analysis, accelerated_answer
from app.analyses.thermal import thermal_endurance
from app.analyses.weibull import checked_sample, fit_answer, fit_options
from app.compute.errors import LifetestError
from app.reports.charts.accelerated import FittedLevels
from app.reports.charts.model import Chart
from app.reports.charts.thermal import AgedGroups
from app.reports.charts.weibull import FittedSample
from app.reports.documents.frame import Findings, document_of
from app.reports.wording import Wording
from app.schemas.accelerated import AcceleratedRequest
from app.schemas.reports import PlotFormat, PlotOptions, ReportDetails, ReportFormat, ReportOptions
from app.schemas.thermal import ThermalRequest
from app.schemas.weibull import WeibullFitRequest

MEDIA_TYPES = {
    PlotFormat.SVG: "image/svg+xml",
    PlotFormat.PNG: "image/png",
    ReportFormat.HTML: "text/html",
    ReportFormat.PDF: "application/pdf",
}


def fitted_sample(request: WeibullFitRequest) -> FittedSample:
    fit, options = fit_answer(request), fit_options(request)
    return FittedSample(checked_sample(request.sample, options.location), options, fit)


def fitted_levels(request: AcceleratedRequest) -> FittedLevels:
    analysis = accelerated_analysis(request)
    return FittedLevels(request, analysis, accelerated_answer(analysis))


def aged_groups(request: ThermalRequest) -> AgedGroups:
    return AgedGroups(request, thermal_endurance(request))


def plot_answer(
    subject: str, options: PlotOptions, charts: Callable[[Wording, ReportDetails], Sequence[Chart]]
) -> Response:
    drawn = charts(Wording(subject, options.language), ReportDetails())
    from app.reports.output.drawing import draw

    return _file(draw(drawn, options.format), f"{subject}-plot", options.format)


def report_answer(
    subject: str,
    options: ReportOptions,
    details: ReportDetails | None,
    findings: Callable[[Wording, ReportDetails], Findings],
) -> Response:
    from app.reports.output.fonts import printable
    from app.reports.output.typesetting import typeset

    say = Wording(subject, options.language)
    details, has_code_points = printable(details or ReportDetails())
    try:
        document = document_of(findings(say, details), details, say, has_code_points)
    except LifetestError as error:
        raise error.under("/request") from None
    return _file(typeset(document, options.format), f"{subject}-report", options.format)


def _file(content: bytes, name: str, file_format: PlotFormat | ReportFormat) -> Response:
    headers = {"Content-Disposition": f'inline; filename="{name}.{file_format}"'}
    return Response(content, media_type=MEDIA_TYPES[file_format], headers=headers)
