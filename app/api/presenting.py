"""An analysis's /plot and /report, made from its result, its charts and its findings."""

from collections.abc import Callable, Sequence
from inspect import getdoc, signature
from typing import Annotated, Any, TypeVar, get_type_hints

from fastapi import APIRouter, Query, Response
from fastapi.routing import APIRoute

from app.api.bundles import file_bundle, summary_bundle, with_bundle_option
from app.compute.errors import LifetestError
from app.reports.charts.model import Chart
from app.reports.documents.frame import Findings, tidied
from app.reports.publishing import plot_file, report_file
from app.reports.wording import Wording
from app.schemas.common import QueryModel
from app.schemas.reports import (
    PlotFormat,
    PlotOptions,
    ReportDetails,
    ReportFormat,
    ReportOptions,
    ReportRequest,
    report_request,
)
from app.texts import ReportLanguage

MEDIA_TYPES = {
    PlotFormat.SVG: "image/svg+xml",
    PlotFormat.PNG: "image/png",
    ReportFormat.HTML: "text/html",
    ReportFormat.PDF: "application/pdf",
    ReportFormat.DOCX: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}

Language = Annotated[ReportLanguage, Query(include_in_schema=False)]
"""For an endpoint that writes its own JSON. A declared option would change every Java method."""

ResultT = TypeVar("ResultT")
ShownT = TypeVar("ShownT")
Presenter = (
    Callable[[ResultT, Wording, ReportDetails], ShownT]
    | Callable[[ResultT, Wording, ReportDetails, Any], ShownT]
)
"""Its docstring describes its route. A fourth parameter, `options`, gives the route's query."""


def add_plot_and_report(
    router: APIRouter,
    path: str,
    name: str,
    topic: str,
    analyse: Callable[[Any], ResultT],
    charts: Presenter[ResultT, Sequence[Chart]] | None,
    findings: Presenter[ResultT, Findings],
    *,
    texts: str | None = None,
    model: str | None = None,
) -> None:
    """Add the operations `plot{name}` and `report{name}` under `path`.

    The request's model is the annotation of `analyse`'s `request`. Without `charts` there is no
    plot. `texts` names the file of app/texts, by default the router's subject, and `model` the
    report's request, by default `{name}ReportRequest`.
    """
    subject = texts or str(router.tags[0])
    request_model = get_type_hints(analyse)["request"]

    def plot(request: Any, options: PlotOptions) -> Response:
        assert charts
        say, result = Wording(subject, options.language), analyse(request)
        drawn = _present(charts, result, say, ReportDetails(), options)
        return _file(plot_file(drawn, options.format), f"{subject}-plot", result, options)

    def report(request: ReportRequest, options: ReportOptions) -> Response:
        say = Wording(subject, options.language)
        details = tidied(request.details or ReportDetails())
        try:
            result = analyse(request.request)
            found = _present(findings, result, say, details, options)
        except LifetestError as error:
            raise error.under("/request") from None
        if dict(options)["bundle"] == "summary":
            return summary_bundle(result, found, options.language)
        content = report_file(found, details, say, options.format)
        return _file(content, f"{subject}-report", result, options)

    def add(endpoint: Callable[..., Response], presenter: object, body: type) -> None:
        verb = endpoint.__name__
        query: Any = get_type_hints(presenter).get("options", endpoint.__annotations__["options"])
        options = with_bundle_option(query, has_summary=endpoint is report)
        endpoint.__annotations__ |= {"request": body, "options": options}
        router.add_api_route(
            f"{path}/{verb}",
            endpoint,
            methods=["POST"],
            operation_id=verb + name,
            summary=f"{verb.title()} {topic}",
            description=getdoc(presenter),
            response_class=Response,
            responses=_file_answer(query.model_fields["format"].annotation),
        )
        # The tag names the class of a generated client, and is not the subject's.
        route = router.routes[-1]
        assert isinstance(route, APIRoute)
        route.tags = ["reports"]

    if charts:
        add(plot, charts, request_model)
    body = report_request(model or f"{name}ReportRequest", request_model, router.prefix + path)
    add(report, findings, body)


def _present(
    presenter: Callable[..., ShownT],
    result: object,
    say: Wording,
    details: ReportDetails,
    options: QueryModel,
) -> ShownT:
    own = [options] if "options" in signature(presenter).parameters else []
    return presenter(result, say, details, *own)


def _file_answer(formats: type[PlotFormat | ReportFormat]) -> dict[int | str, dict[str, Any]]:
    # openapi-python-client takes the first type that it knows, and gives bytes only for this one.
    types = ["application/octet-stream", *(MEDIA_TYPES[one] for one in formats)]
    content = {name: {"schema": {"type": "string", "format": "binary"}} for name in types}
    return {200: {"description": "The file, in the `format` asked for.", "content": content}}


def _file(
    content: bytes, name: str, result: object, options: PlotOptions | ReportOptions
) -> Response:
    if dict(options)["bundle"]:
        return file_bundle(result, content, options.language)
    headers = {"Content-Disposition": f'inline; filename="{name}.{options.format}"'}
    return Response(content, media_type=MEDIA_TYPES[options.format], headers=headers)
