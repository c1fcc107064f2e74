"""uvicorn, set up for this service and made to stop without losing a request."""

import gc
import logging
import multiprocessing
import os
import signal
import sys
import threading
from multiprocessing.process import BaseProcess

import uvicorn
from starlette.types import ASGIApp
from uvicorn.config import STARTUP_FAILURE
from uvicorn.protocols.http.h11_impl import H11Protocol
from uvicorn.supervisors import Multiprocess

from app.logs import log_config
from app.settings import Settings

LAST_CALL_SECONDS = 1.0
KEEP_ALIVE_SECONDS = 75
"""Longer than proxies keep an idle connection, so that they do not reuse one as it closes."""


class LastCallProtocol(H11Protocol):
    """h11, because httptools drops the body of a request that offers HTTP/2, as Java's do."""

    def shutdown(self) -> None:
        """A request may be on its way over a connection that looks idle: wait for it briefly."""
        self.retire(within=LAST_CALL_SECONDS)
        self.loop.call_later(LAST_CALL_SECONDS, self._finish)

    def _finish(self) -> None:
        if not self.transport.is_closing():
            super().shutdown()


class Supervisor(Multiprocess):
    def keep_subprocess_alive(self) -> None:
        # With the worker's end of the pipe open here, a ping to a dying worker would hang.
        for worker in self.processes:
            worker.child_conn.close()
        super().keep_subprocess_alive()

    def terminate_all(self) -> None:
        # Left open here, the socket would queue connections that no worker will ever accept.
        for listener in self.sockets:
            listener.close()
        super().terminate_all()


def serve(settings: Settings) -> None:
    config = uvicorn.Config(
        f"{__name__}:start_worker",
        factory=True,
        host=settings.host,
        port=settings.port,
        workers=settings.workers,
        http=LastCallProtocol,
        ws="none",
        lifespan="on",
        log_config=log_config(settings.log_level),
        access_log=False,
        server_header=False,
        proxy_headers=False,
        timeout_keep_alive=KEEP_ALIVE_SECONDS,
        timeout_worker_healthcheck=20,
        timeout_graceful_shutdown=int(
            settings.queue_timeout_seconds
            + settings.job_timeout_seconds
            + settings.transfer_timeout_seconds
        ),
    )
    if settings.workers == 1:
        # uvicorn raises the signal again once it has stopped; that is then a clean exit.
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, lambda *_: sys.exit(0))
        uvicorn.Server(config).run()
        return
    supervisor = Supervisor(config, sockets=[config.bind_socket()])
    supervisor.run()
    if any(worker.exitcode == STARTUP_FAILURE for worker in supervisor.processes):
        sys.exit(STARTUP_FAILURE)


def start_worker() -> ASGIApp:
    from app.main import create_app  # here, so that the supervisor never loads numpy

    logging.captureWarnings(True)
    if supervisor := multiprocessing.parent_process():
        threading.Thread(target=_stop_after, args=[supervisor], daemon=True).start()
    app = create_app()
    gc.freeze()  # what start-up made lives for good, and need not be searched for cycles
    return app


def _stop_after(supervisor: BaseProcess) -> None:
    """A supervisor that is killed must not leave its workers holding the port."""
    supervisor.join()
    os.kill(os.getpid(), signal.SIGTERM)
