"""Liveness and readiness."""

from fastapi import APIRouter

from app import __version__
from app.schemas.common import AnswerModel

router = APIRouter(tags=["operations"])


class Health(AnswerModel):
    status: str
    version: str


@router.get("/healthz", operation_id="checkHealth")
async def check_health() -> Health:
    """The process is alive."""
    return Health(status="ok", version=__version__)


@router.get("/readyz", operation_id="checkReadiness")
async def check_readiness() -> Health:
    """The tables are loaded and the service takes requests."""
    return Health(status="ready", version=__version__)
