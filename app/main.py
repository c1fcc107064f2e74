"""The application."""

from functools import cache, partial

from fastapi import FastAPI
from starlette.exceptions import HTTPException

from app import __version__
from app.api import docs_page, probes, workbench
from app.api.light import LIGHT_RULES
from app.api.subjects import ROUTERS
from app.serving.middleware import RequestMiddleware
from app.serving.openapi import build_openapi
from app.serving.problems import routing_problem
from app.serving.route import dispatching
from app.settings import current_settings
from app.tables import load_tables


def create_app() -> FastAPI:
    load_tables()
    app = FastAPI(
        title="Lifetest",
        version=__version__,
        description="Reliability statistics: Weibull estimation, accelerated life tests, "
        "lot acceptance and thermal endurance.",
        openapi_url=None,
        lifespan=partial(dispatching, factory=f"{__name__}:create_app", light_rules=LIGHT_RULES),
        exception_handlers={HTTPException: routing_problem},
        # FastAPI's own OpenTelemetry records would hold paths and exceptions' messages.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.add_middleware(RequestMiddleware, settings=current_settings())
    for router in (*ROUTERS, probes.router, docs_page.router, workbench.router):
        app.include_router(router)
    app.mount(f"/{docs_page.ASSETS}", docs_page.assets)
    app.openapi = cache(partial(build_openapi, app))  # type: ignore[method-assign]
    return app
