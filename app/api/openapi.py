"""The OpenAPI document, shaped for generated clients."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from app.api.problems import MEDIA_TYPE
from app.schemas.common import Problem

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


def build_openapi(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(
        title=app.title,
        version=app.version,
        description=app.description,
        routes=app.routes,
        separate_input_output_schemas=False,
    )
    schemas = document.setdefault("components", {}).setdefault("schemas", {})
    for unused in ("HTTPValidationError", "ValidationError"):
        schemas.pop(unused, None)
    problem = Problem.model_json_schema(ref_template=SCHEMAS + "{model}")
    schemas.update(problem.pop("$defs"), Problem=problem)
    content = {MEDIA_TYPE: {"schema": {"$ref": SCHEMAS + "Problem"}}}
    for path, operations in document["paths"].items():
        for operation in operations.values() if path.startswith("/v1/") else ():
            for status, description in PROBLEMS.items():
                operation["responses"][status] = {"description": description, "content": content}
    _declare_doubles(document)
    return document


def _declare_doubles(node: Any) -> None:
    """Without a format, generators choose BigDecimal or a 32-bit float."""
    if isinstance(node, dict) and node.get("type") == "number":
        node["format"] = "double"
    if isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            _declare_doubles(child)
