"""What every route that reads a file shares."""

from typing import Any

from fastapi import Response

from app.schemas.files import FileReading, SourceOptions


def file_example(*lines: str) -> dict[str, Any]:
    """The route's `openapi_extra`, with the lines of a CSV file that it reads."""
    examples = {"csv": {"value": "\n".join(lines) + "\n"}}
    return {"requestBody": {"content": {"application/octet-stream": {"examples": examples}}}}


def as_read(reading: FileReading, options: SourceOptions) -> Response:
    """Only what the file gave, so that the request is short and the analysis's defaults apply."""
    body = reading.model_dump_json(exclude_unset=True, exclude_none=True, context=options.language)
    return Response(body, media_type="application/json")
