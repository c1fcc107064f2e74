"""The OpenAPI document, shaped for generated clients."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from app.schemas.common import Problem
from app.serving.problems import MEDIA_TYPE

SCHEMAS = "#/components/schemas/"
PROBLEMS = {
    "400": "The body is not JSON.",
    "401": "The API key is missing or wrong.",
    "404": "There is no such thing.",
    "413": "The request is over a limit.",
    "422": "The request cannot be answered; `code` and `detail` say why.",
    "500": "The service failed.",
    "503": "The service is busy; try again after `Retry-After` seconds.",
}
API_KEY = {
    "type": "apiKey",
    "in": "header",
    "name": "X-API-Key",
    "description": "Needed only where the operator has set LIFETEST_API_KEYS.",
}


def build_openapi(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(
        title=app.title,
        version=app.version,
        description=app.description,
        routes=app.routes,
        separate_input_output_schemas=False,
    )
    document["components"]["securitySchemes"] = {"ApiKey": API_KEY}
    schemas = document["components"]["schemas"]
    for unused in ("HTTPValidationError", "ValidationError"):
        schemas.pop(unused, None)
    problem = Problem.model_json_schema(ref_template=SCHEMAS + "{model}")
    schemas.update(problem.pop("$defs"), Problem=problem)
    content = {MEDIA_TYPE: {"schema": {"$ref": SCHEMAS + "Problem"}}}
    for path, operations in document["paths"].items():
        for operation in operations.values() if path.startswith("/v1/") else ():
            operation["security"] = [{}, {"ApiKey": []}]
            for status, description in PROBLEMS.items():
                operation["responses"][status] = {"description": description, "content": content}
    _declare_formats(document)
    return document


def _declare_formats(node: Any) -> None:
    """Without a format, generators take a number as a 32-bit float and a file as text."""
    if isinstance(node, dict) and node.get("type") == "number":
        node["format"] = "double"
    if isinstance(node, dict) and node.get("contentMediaType") == "application/octet-stream":
        node["format"] = "binary"
    if isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            _declare_formats(child)
