"""Start the service: one worker in this process, or several under a supervisor."""

import logging
import signal
import sys
from ipaddress import ip_address

from app.serving.resources import worker_count
from app.serving.server import STOP_SIGNALS, Worker, server_config
from app.serving.supervisor import supervise
from app.settings import Settings

logger = logging.getLogger(__name__)


def serve(settings: Settings) -> None:
    """Return once a signal has stopped the service."""
    config = server_config(settings)
    listener = config.bind_socket()
    _log_keys(len(settings.api_keys), ip_address(listener.getsockname()[0]).is_loopback)
    if (workers := worker_count(settings)) > 1:
        supervise(listener, workers)
        return
    for stop in STOP_SIGNALS:
        signal.signal(stop, lambda *_: sys.exit(0))
    Worker(config).serve_until_stopped(listener)


def _log_keys(count: int, is_local: bool) -> None:
    message = "API keys are on" if count else "API keys are off: every request is answered"
    level = logging.INFO if count or is_local else logging.WARNING
    logger.log(level, message, extra={"fields": {"api_keys": count}})
