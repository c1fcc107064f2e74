"""How every /v1 route runs: parsed, computed and written away from the event loop.

An endpoint is a plain module-level function. It takes any of

- `request`: a `RequestModel`, read from the JSON body,
- `file`: a `RawFile`, the body as sent,
- `options`: `Annotated[SomeQueryModel, Query()]`,
- text parameters of its path,

and returns an `AnswerModel` or a ready `Response`. It refuses by raising a `LifetestError`.
A `@heavy` endpoint, and any endpoint with a large body, runs in another process.
"""

from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager, closing
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Body, FastAPI, Request, Response
from fastapi.routing import APIRoute

from app.compute.errors import LifetestError
from app.serving.jobs.dispatch import Dispatcher
from app.serving.jobs.job import Endpoint
from app.serving.problems import refusal
from app.settings import current_settings

RawFile = Annotated[bytes, Body(media_type="application/octet-stream")]
EndpointT = TypeVar("EndpointT", bound=Endpoint)

HEAVY_ENDPOINTS: set[Endpoint] = set()


def heavy(endpoint: EndpointT) -> EndpointT:
    """Mark an endpoint that can work long, or use much memory, on a small request."""
    HEAVY_ENDPOINTS.add(endpoint)
    return endpoint


class AnalysisRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        async def handle(request: Request) -> Response:
            dispatcher: Dispatcher = request.app.state.dispatcher
            try:
                return await dispatcher.answer(self.endpoint, request)
            except LifetestError as error:
                return refusal(error)

        return handle


def subject_router(subject: str) -> APIRouter:
    return APIRouter(prefix=f"/v1/{subject}", tags=[subject], route_class=AnalysisRoute)


@asynccontextmanager
async def dispatching(app: FastAPI) -> AsyncIterator[None]:
    """The application's lifespan: its threads and job processes end with it."""
    with closing(Dispatcher(current_settings(), HEAVY_ENDPOINTS)) as app.state.dispatcher:
        yield
