"""The application."""

from functools import cache, partial

from fastapi import FastAPI
from starlette.exceptions import HTTPException

from app import __version__
from app.api import (
    accelerated,
    docs_page,
    files,
    printed_tables,
    probes,
    reports,
    sampling,
    tables,
    thermal,
    weibull,
    workbench,
)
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
        lifespan=dispatching,
        exception_handlers={HTTPException: routing_problem},
        # FastAPI's own OpenTelemetry records would hold paths and exceptions' messages.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.add_middleware(RequestMiddleware, settings=current_settings())
    for module in (weibull, accelerated, sampling, thermal, tables, printed_tables, files, reports):
        app.include_router(module.router)
    for module in (probes, docs_page, workbench):
        app.include_router(module.router)
    app.mount(f"/{docs_page.ASSETS}", docs_page.assets)
    app.openapi = cache(partial(build_openapi, app))  # type: ignore[method-assign]
    return app
