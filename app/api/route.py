"""How every /v1 route runs: parsed, computed and written away from the event loop.

An endpoint is a plain module-level function. It takes any of

- `request`: a `RequestModel`, read from the JSON body,
- `file`: a `RawFile`, the body as sent,
- `options`: `Annotated[SomeQueryModel, Query()]`,
- text parameters of its path,

and returns an `AnswerModel` or a ready `Response`. It refuses by raising a `LifetestError`.
"""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, TypeVar, get_origin, get_type_hints

import numpy as np
from fastapi import APIRouter, Body, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from pydantic import BaseModel, ValidationError

from app.api.problems import refusal, schema_refusal
from app.compute.errors import LifetestError

RawFile = Annotated[bytes, Body(media_type="application/octet-stream")]
Endpoint = Callable[..., BaseModel | Response]
EndpointT = TypeVar("EndpointT", bound=Endpoint)

HEAVY_ENDPOINTS: set[Endpoint] = set()


def heavy(endpoint: EndpointT) -> EndpointT:
    """Mark an endpoint that can work long, or use much memory, on a small request."""
    HEAVY_ENDPOINTS.add(endpoint)
    return endpoint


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
            arguments = self._arguments()
        except ValidationError as error:
            return schema_refusal(error)
        try:
            # Overflow is expected at the edges; what is not finite is reported as null.
            with np.errstate(all="ignore"):
                answer = self.endpoint(**arguments)
        except LifetestError as error:
            return refusal(error)
        if isinstance(answer, Response):
            return answer
        return Response(answer.model_dump_json(), media_type="application/json")

    def _arguments(self) -> dict[str, Any]:
        types = _parameter_types(self.endpoint)
        arguments: dict[str, Any] = dict(self.path)
        if "options" in types:
            model = types["options"]
            query: dict[str, Any] = dict(self.query)
            for name in query.keys() & model.model_fields.keys():
                if get_origin(model.model_fields[name].annotation) is list:
                    query[name] = [value for key, value in self.query if key == name]
            arguments["options"] = model.model_validate(query)
        if "request" in types:
            arguments["request"] = types["request"].model_validate_json(self.body)
        if "file" in types:
            arguments["file"] = self.body
        return arguments


class AnalysisRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        async def handle(request: Request) -> Response:
            query = request.query_params.multi_items()
            job = Job(self.endpoint, await request.body(), query, request.path_params)
            return await run_in_threadpool(job.run)

        return handle


def subject_router(subject: str) -> APIRouter:
    return APIRouter(prefix=f"/v1/{subject}", tags=[subject], route_class=AnalysisRoute)
