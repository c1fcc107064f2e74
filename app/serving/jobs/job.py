"""One call of an endpoint, from bytes to bytes, in a form that can go to another process."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, get_type_hints

import numpy as np
from fastapi import Response
from pydantic import BaseModel

from app.compute.errors import LifetestError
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
class Job:
    operation: str
    body: bytes
    query: list[tuple[str, str]]
    path: dict[str, str]

    def run(self) -> Response:
        try:
            return self.answer(self.arguments())
        except LifetestError as error:
            return refusal(error)

    def arguments(self) -> dict[str, Any]:
        types = _parameter_types(self.operation)
        arguments: dict[str, Any] = dict(self.path)
        if "options" in types:
            arguments["options"] = parse_query(self.query, types["options"])
        elif self.query:
            parse_query(self.query, NoOptions)
        if "request" in types:
            arguments["request"] = parse_body(self.body, types["request"])
        if "file" in types:
            arguments["file"] = self.body
        return arguments

    def answer(self, arguments: dict[str, Any]) -> Response:
        # Overflow is expected at the edges; what is not finite is reported as null.
        with np.errstate(all="ignore"):
            answer = ENDPOINTS[self.operation](**arguments)
        if isinstance(answer, Response):
            return answer
        return Response(answer.model_dump_json(), media_type="application/json")
