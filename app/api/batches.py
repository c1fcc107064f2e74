"""What the batch routes share: an answer in JSON or CSV."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Response

from app.schemas.batches import BatchFormat, BatchOptions
from app.texts import ReportLanguage

RequestT = TypeVar("RequestT")

BatchQuery = Annotated[BatchOptions, Depends(lambda: None)]
"""Kept out of the declared parameters. One would change the generated Java method, and a method
that returns the answer's model cannot return CSV."""

BATCH_EXTRA: dict[str, Any] = {
    "responses": {"200": {"content": {"text/csv": {"schema": {"type": "string"}}}}},
}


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
