"""One worker: uvicorn, set up for this service and made to stop without losing a request."""

import asyncio
import gc
import logging
import signal
import socket
import time
from contextlib import suppress

import uvicorn
from uvicorn.protocols.http.h11_impl import H11Protocol

from app.serving.logs import log_config
from app.settings import Settings

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
LAST_CALL_SECONDS = 1.0
KEEP_ALIVE_SECONDS = 75
"""Longer than proxies keep an idle connection, so that they do not reuse one as it closes."""


def server_config(settings: Settings) -> uvicorn.Config:
    """Making it also sets up this process's logging."""
    return uvicorn.Config(
        "app.main:create_app",
        factory=True,
        host=settings.host,
        port=settings.port,
        workers=settings.workers,
        # httptools drops the body of a request that offers HTTP/2, as Java's client does.
        http=H11Protocol,
        loop="asyncio",
        ws="none",
        lifespan="on",
        log_config=log_config(settings.log_level),
        access_log=False,
        server_header=False,
        proxy_headers=False,
        timeout_keep_alive=KEEP_ALIVE_SECONDS,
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
        await self._stop_listening(sockets or [])
        # A request may be on its way over a connection that looks idle: wait for it briefly.
        deadline = time.monotonic() + LAST_CALL_SECONDS
        while True:
            for connection in list(self.server_state.connections):
                connection.retire(within=LAST_CALL_SECONDS)
            await asyncio.sleep(0.02)
            if not self.server_state.connections or time.monotonic() > deadline:
                break
        await super().shutdown(sockets)

    async def _stop_listening(self, listeners: list[socket.socket]) -> None:
        """Closing alone would reset the connections that the kernel has already taken."""
        loop = asyncio.get_running_loop()
        for listener in listeners:
            with suppress(NotImplementedError):  # Windows
                loop.remove_reader(listener)
        await asyncio.sleep(0)  # for those that the loop is in the middle of accepting
        waiting = []
        for listener in listeners:
            with suppress(OSError):
                while True:
                    waiting.append(listener.accept()[0])
        for server in self.servers:
            server.close()
        for connection in waiting:
            await loop.connect_accepted_socket(self._new_protocol, connection)

    def _new_protocol(self) -> H11Protocol:
        return H11Protocol(self.config, self.server_state, self.lifespan.state)
