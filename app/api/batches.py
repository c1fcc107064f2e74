"""What the batch routes share: an answer in JSON or CSV."""

from collections.abc import Callable, Coroutine
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Depends, Request, Response

from app.schemas.batches import BatchFormat, BatchOptions
from app.schemas.common import AnswerModel
from app.serving.jobs.job import Endpoint
from app.serving.route import AnalysisRoute
from app.texts import ReportLanguage

RequestT = TypeVar("RequestT")

BatchQuery = Annotated[BatchOptions, Depends(lambda: None)]
"""Kept out of the declared parameters. One would change the generated Java method, and a method
that returns the answer's model cannot return CSV."""

DESCRIPTION = """Each lot gets the answer that it would get alone, or its own error.

With `?format=csv`, or `Accept: text/csv` alone, the answer is a table for a spreadsheet with a row
for each lot. On the API page, choose the media type text/csv. Where the spreadsheet uses a decimal
comma, add `decimal=comma`. A generated method returns only JSON, so send this with the client's own
HTTP layer."""


class _BatchRoute(AnalysisRoute):
    """The API page cannot send an undeclared option, but it does send the media type chosen."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def negotiated(request: Request) -> Response:
            takes_only_csv = request.headers.getlist("Accept") == ["text/csv"]
            if takes_only_csv and "format" not in request.query_params:
                query = request.scope["query_string"] + b"&format=csv"
                request = Request({**request.scope, "query_string": query}, request.receive)
            return await handle(request)

        return negotiated


def batch_route(
    router: APIRouter, operation_id: str, summary: str, answer: type[AnswerModel]
) -> Callable[[Endpoint], None]:
    csv = {"text/csv": {"schema": {"type": "string"}}}
    return lambda endpoint: router.add_api_route(
        "/fit-batch",
        endpoint,
        methods=["POST"],
        operation_id=operation_id,
        summary=summary,
        description=DESCRIPTION,
        response_model=answer,
        openapi_extra={"responses": {"200": {"content": csv}}},
        route_class_override=_BatchRoute,
    )


def batch_response(
    request: RequestT,
    options: BatchOptions,
    as_json: Callable[[RequestT, ReportLanguage], bytes],
    as_csv: Callable[[RequestT, BatchOptions], bytes],
) -> Response:
    if options.format is BatchFormat.JSON:
        return Response(as_json(request, options.language), media_type="application/json")
    headers = {"Content-Disposition": 'attachment; filename="lots.csv"'}
    return Response(as_csv(request, options), headers=headers, media_type="text/csv")
