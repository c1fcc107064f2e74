"""The routers under /v1, in the order of the API page."""

from app.api import (
    accelerated,
    degradation,
    field,
    field_files,
    files,
    life,
    sampling,
    tables,
    thermal,
    weibull,
)

ROUTERS = (
    weibull.router,
    life.router,
    accelerated.router,
    degradation.router,
    field.router,
    sampling.router,
    thermal.router,
    degradation.thermal_router,
    tables.router,
    files.router,
    accelerated.files_router,
    field_files.router,
    degradation.files_router,
)
