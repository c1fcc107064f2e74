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


@cache
def _parameter_types(endpoint: Endpoint) -> dict[str, Any]:
    return get_type_hints(endpoint)


@dataclass(frozen=True)
class Job:
    endpoint: Endpoint
    body: bytes
    query: list[tuple[str, str]]
    path: dict[str, str]

    def run(self) -> Response:
        try:
            # Overflow is expected at the edges; what is not finite is reported as null.
            with np.errstate(all="ignore"):
                answer = self.endpoint(**self._arguments())
        except LifetestError as error:
            return refusal(error)
        if isinstance(answer, Response):
            return answer
        content = answer.__pydantic_serializer__.to_json(answer)
        return Response(content, media_type="application/json")

    def _arguments(self) -> dict[str, Any]:
        types = _parameter_types(self.endpoint)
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
