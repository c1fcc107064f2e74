"""The application."""

from functools import cache, partial

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app import __version__
from app.api import (
    accelerated,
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
from app.api.openapi import build_openapi
from app.api.problems import install_problem_handlers
from app.tables import load_tables


def create_app() -> FastAPI:
    load_tables()
    app = FastAPIOffline(
        title="Lifetest",
        version=__version__,
        description="Reliability statistics: Weibull estimation, accelerated life tests, "
        "lot acceptance and thermal endurance.",
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
    )
    install_problem_handlers(app)
    for module in (weibull, accelerated, sampling, thermal, tables, printed_tables, files, reports):
        app.include_router(module.router)
    app.include_router(probes.router)
    app.include_router(workbench.router)
    app.openapi = cache(partial(build_openapi, app))  # type: ignore[method-assign]
    return app
