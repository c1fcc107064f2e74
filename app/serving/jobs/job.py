"""One call of an endpoint, from bytes to bytes, in a form that can go to another process."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, get_type_hints

import numpy as np
from fastapi import Response
from pydantic import BaseModel

from app.compute.errors import LifetestError
from app.schemas.common import AnswerOptions
from app.serving.parsing import NoOptions, parse_body, parse_query
from app.serving.problems import refusal

Endpoint = Callable[..., BaseModel | Response]
LightRule = Callable[[Any], bool]
"""Whether a parsed body is sure to need no more than a few milliseconds."""

ENDPOINTS: dict[str, Endpoint] = {}
"""By operation id. Each process fills it as it imports the routers."""


@cache
def _parameter_types(operation: str) -> dict[str, Any]:
    return get_type_hints(ENDPOINTS[operation])


@dataclass(frozen=True)
class Call:
    """A job whose query and body have been parsed."""

    endpoint: Endpoint
    arguments: dict[str, Any]
    language: str | None

    def answer(self) -> Response:
        # Overflow is expected at the edges; what is not finite is reported as null.
        with np.errstate(all="ignore"):
            answer = self.endpoint(**self.arguments)
        if isinstance(answer, Response):
            return answer
        content = answer.model_dump_json(context=self.language)
        return Response(content, media_type="application/json")


@dataclass(frozen=True)
class Job:
    operation: str
    body: bytes
    query: list[tuple[str, str]]
    path: dict[str, str]

    def run(self) -> Response:
        try:
            return self.parsed().answer()
        except LifetestError as error:
            return refusal(error)

    def parsed(self) -> Call:
        types = _parameter_types(self.operation)
        query_model = types.get("options", AnswerOptions if "request" in types else NoOptions)
        options = parse_query(self.query, query_model)
        language = getattr(options, "language", None)
        offered = {**self.path, "options": options, "language": language, "file": self.body}
        if "request" in types:
            offered["request"] = parse_body(self.body, types["request"])
        arguments = {name: value for name, value in offered.items() if name in types}
        return Call(ENDPOINTS[self.operation], arguments, language)
