"""Limits on a connection that uvicorn does not have: on its headers, its reader and their number.

Only the methods of `asyncio.Protocol` are overridden, and none of uvicorn's state is read.
"""

import asyncio
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import ClassVar

from uvicorn.protocols.http.h11_impl import H11Protocol

from app.serving.resources import usable_connections
from app.settings import current_settings

CHECK_SECONDS = 1
WARNING_SECONDS = 60

logger = logging.getLogger(__name__)

# The task that answers a request inherits this from the call that received its headers.
_current: ContextVar["Connection | None"] = ContextVar("connection", default=None)


class Connection(H11Protocol):
    """h11, since httptools drops the body of a request that offers HTTP/2, as Java's do."""

    _open: ClassVar[set["Connection"]] = set()
    _idle: ClassVar[dict["Connection", None]] = {}
    """Those that wait for a request or for more of its body, the longest waiting first."""
    _next_warning: ClassVar[float] = 0

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._wire = transport
        self._in_request = False
        self._headers_since: float | None = time.monotonic()
        self._unsent, self._unsent_since = 0, time.monotonic()
        self._next_check = asyncio.get_running_loop().call_later(CHECK_SECONDS, self._check)
        self._open.add(self)
        self._idle[self] = None
        if len(self._open) > usable_connections():
            self._make_room()

    def data_received(self, data: bytes) -> None:
        if self._headers_since is None and not self._in_request:
            self._headers_since = time.monotonic()
        _current.set(self)
        super().data_received(data)

    def resume_writing(self) -> None:
        self._unsent = 0
        super().resume_writing()

    def connection_lost(self, exc: Exception | None) -> None:
        self._forget()
        super().connection_lost(exc)

    def start_request(self) -> None:
        self._in_request, self._headers_since = True, None
        self.set_idle(False)

    def end_request(self) -> None:
        self._in_request = False
        self.set_idle(True)

    def set_idle(self, is_idle: bool) -> None:
        self._idle.pop(self, None)
        if is_idle and self in self._open:
            self._idle[self] = None

    def _check(self) -> None:
        now, unsent = time.monotonic(), self._wire.get_write_buffer_size()
        if not unsent or unsent != self._unsent:
            self._unsent, self._unsent_since = unsent, now
        waited = now - min(self._unsent_since, self._headers_since or now)
        if waited > current_settings().transfer_timeout_seconds:
            self._drop()
        else:
            self._next_check = asyncio.get_running_loop().call_later(CHECK_SECONDS, self._check)

    def _make_room(self) -> None:
        """With no descriptor left, neither a probe nor a new job process could be had."""
        next(iter(self._idle))._drop()
        if time.monotonic() >= self._next_warning:
            Connection._next_warning = time.monotonic() + WARNING_SECONDS
            fields = {"limit": usable_connections()}
            logger.warning("Too many connections: idle ones are closed", extra={"fields": fields})

    def _drop(self) -> None:
        """`close` would wait for the client to read what is unsent."""
        self._forget()
        self._wire.abort()

    def _forget(self) -> None:
        self._next_check.cancel()
        self._open.discard(self)
        self._idle.pop(self, None)


@contextmanager
def request_in_progress() -> Iterator[None]:
    """Does nothing under another server."""
    connection = _current.get()
    if connection:
        connection.start_request()
    try:
        yield
    finally:
        if connection:
            connection.end_request()


@contextmanager
def waiting_for_body() -> Iterator[None]:
    """Bodies that trickle in never time out, so they must give way when connections run short."""
    connection = _current.get()
    if connection:
        connection.set_idle(True)
    try:
        yield
    finally:
        if connection:
            connection.set_idle(False)
