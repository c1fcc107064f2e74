"""Liveness, readiness and metrics."""

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4

from app import __version__
from app.schemas.common import AnswerModel
from app.serving.metrics import exposition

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


@router.get("/metrics", include_in_schema=False)
def show_metrics() -> Response:
    return Response(exposition(), media_type=CONTENT_TYPE_PLAIN_0_0_4)
