"""One worker: uvicorn, set up for this service and made to stop without losing a request."""

import asyncio
import gc
import logging
import selectors
import signal
import socket
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import uvicorn

from app.serving.connections import Connection
from app.serving.logs import log_config
from app.serving.resources import worker_count
from app.settings import Settings

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
LAST_CALL_SECONDS = 1
"""At a stop, a request may be on its way over a connection that looks idle."""
LULL_SECONDS = 0.1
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
        queued = [each for listener in sockets or () for each in _queued_connections(listener)]
        for server in self.servers:
            server.close()
        protocol = partial(Connection, self.config, self.server_state, self.lifespan.state)
        for connection in queued:
            await asyncio.get_running_loop().connect_accepted_socket(protocol, connection)
        await super().shutdown(sockets)


def _queued_connections(listener: socket.socket) -> Iterator[socket.socket]:
    """Those that closing the listener would reset, until there is a lull.

    It blocks the loop on purpose: each answer sent meanwhile could bring another connection.
    """
    deadline = time.monotonic() + LAST_CALL_SECONDS
    with selectors.DefaultSelector() as waiting:
        waiting.register(listener, selectors.EVENT_READ)
        while time.monotonic() < deadline and waiting.select(LULL_SECONDS):
            with suppress(OSError):  # another worker took it, or its client has left
                yield listener.accept()[0]
