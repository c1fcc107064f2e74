"""One worker: uvicorn, set up for this service and made to stop without losing a request."""

import asyncio
import gc
import logging
import selectors
import signal
import socket
import time

import uvicorn

from app.serving.connections import Connection
from app.serving.logs import log_config
from app.serving.resources import worker_count
from app.settings import Settings

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
LAST_CALL_SECONDS = 1
"""At a stop, a request may be on its way over a connection that looks idle."""
KEEP_ALIVE_SECONDS = 75
"""Longer than proxies keep an idle connection, so that they do not reuse one as it closes."""


def server_config(settings: Settings) -> uvicorn.Config:
    """Making it also sets up this process's logging."""
    return uvicorn.Config(
        "app.main:create_app",
        factory=True,
        host=settings.host,
        port=settings.port,
        workers=worker_count(settings),
        http=Connection,
        loop="auto",  # uvloop, except on Windows
        ws="none",
        lifespan="on",
        log_config=log_config(settings.log_level),
        access_log=False,
        server_header=False,
        proxy_headers=False,
        timeout_keep_alive=KEEP_ALIVE_SECONDS,
        timeout_lame_duck=LAST_CALL_SECONDS,
        timeout_graceful_shutdown=settings.stop_timeout_seconds(),
    )


class Worker(uvicorn.Server):
    def serve_until_stopped(self, listener: socket.socket) -> None:
        """The signal handlers in place act while it loads, and again once it has stopped."""
        logging.captureWarnings(True)
        self.config.load()
        gc.freeze()  # what start-up made lives for good, and need not be searched for cycles
        self.run([listener])

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """uvicorn listens through its last call, and then resets those who have just come."""
        deadline = time.monotonic() + LAST_CALL_SECONDS
        with selectors.DefaultSelector() as waiting:
            for listener in sockets or ():
                waiting.register(listener, selectors.EVENT_READ)
            # Closing resets the connections that the kernel holds and the loop has not yet taken.
            while waiting.select(timeout=0) and time.monotonic() < deadline:
                await asyncio.sleep(0)
            for server in self.servers:
                server.close()
        await super().shutdown(sockets)
