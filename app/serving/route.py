"""How every /v1 route runs: in a job process, under the limits of time and memory.

An endpoint is a plain function. It takes any of

- `request`: a `RequestModel`, read from the JSON body,
- `file`: a `RawFile`, the body as sent,
- `options`: `Annotated[SomeQueryModel, Query()]`,
- `language`: that of its options, which are `AnswerOptions` if it has a `request` and no others,
- text parameters of its path,

and returns an `AnswerModel` or a ready `Response`. It refuses by raising a `LifetestError`.
Only a request that its route's light rule accepts is answered on the event loop.
"""

from collections.abc import AsyncIterator, Callable, Coroutine, Mapping
from contextlib import asynccontextmanager, closing
from typing import Annotated, Any

from fastapi import APIRouter, Body, FastAPI, Request, Response
from fastapi.routing import APIRoute

from app.compute.errors import LifetestError
from app.serving.jobs.dispatch import Dispatcher
from app.serving.jobs.job import ENDPOINTS, LightRule
from app.serving.problems import refusal
from app.settings import current_settings

RawFile = Annotated[bytes, Body(media_type="application/octet-stream")]


class AnalysisRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        ENDPOINTS[self.unique_id] = self.endpoint

        async def handle(request: Request) -> Response:
            dispatcher: Dispatcher = request.app.state.dispatcher
            try:
                return await dispatcher.answer(self.unique_id, request)
            except LifetestError as error:
                return refusal(error)

        return handle


def subject_router(subject: str) -> APIRouter:
    return APIRouter(prefix=f"/v1/{subject}", tags=[subject], route_class=AnalysisRoute)


@asynccontextmanager
async def dispatching(
    app: FastAPI, factory: str, light_rules: Mapping[str, LightRule]
) -> AsyncIterator[None]:
    """The application's lifespan: its job processes start and end with it.

    Each of them calls `factory`, a `module:function`, to load what the application has loaded.
    """
    preload = [factory, *sorted({endpoint.__module__ for endpoint in ENDPOINTS.values()})]
    with closing(Dispatcher(current_settings(), preload, light_rules)) as app.state.dispatcher:
        yield
