"""Reading bodies and writing answers within limits of size, memory and time."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from fastapi import Request, Response
from starlette.requests import ClientDisconnect
from starlette.types import Receive, Scope, Send

from app.compute.errors import TooLargeError
from app.serving.problems import MalformedBodyError, OverloadedError
from app.settings import MIB, Settings

SMALL_BYTES = 128 * 1024
"""A body or an answer up to this size is no burden, and is never refused for want of memory."""
SLICE_BYTES = MIB // 2


@dataclass
class HeldBytes:
    """The large bodies and answers that a worker has in memory."""

    limit: int
    total: int = 0

    @contextmanager
    def holding(self) -> Iterator["Holding"]:
        holding = Holding(self)
        try:
            yield holding
        finally:
            holding.resize(0)


@dataclass
class Holding:
    """One request's part of the held bytes."""

    held: HeldBytes
    size: int = 0

    def require_room(self, size: int) -> None:
        """A request that is alone always has room."""
        others = self.held.total - self.size
        if others and others + size > self.held.limit:
            raise OverloadedError("Other large requests fill the memory that is set aside.")

    def resize(self, size: int) -> None:
        self.held.total += size - self.size
        self.size = size


async def read_body(request: Request, holding: Holding, settings: Settings) -> bytes:
    """Only bytes that have come are held, so a client cannot block others by announcing them."""

    def admit(size: int) -> None:
        if size > settings.max_body_bytes:
            raise TooLargeError(
                f"The body is larger than {settings.max_body_bytes:,} bytes. "
                "Split it into several requests."
            )
        if size > SMALL_BYTES:
            holding.require_room(size)

    admit(int(request.headers.get("content-length", 0)))
    chunks: list[bytes] = []
    size = 0
    while True:
        try:
            async with asyncio.timeout(settings.transfer_timeout_seconds):
                message = await request.receive()
        except TimeoutError:
            raise MalformedBodyError(
                f"Nothing more of the body came for {settings.transfer_timeout_seconds:g} s. "
                "Check Content-Length, and send the request again."
            ) from None
        if message["type"] == "http.disconnect":
            raise ClientDisconnect
        chunks.append(message.get("body", b""))
        size += len(chunks[-1])
        admit(size)
        if size > SMALL_BYTES:
            holding.resize(size)
        if not message.get("more_body"):
            return b"".join(chunks)


class LargeAnswer(Response):
    """Written in slices, so that the server does not copy it whole, and held until it is out."""

    def __init__(self, answer: Response, held: HeldBytes) -> None:
        super().__init__(answer.body, answer.status_code)
        self.raw_headers = answer.raw_headers
        self._held = held

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        size = len(self.body)
        with self._held.holding() as holding:
            holding.resize(size)
            await send(
                {
                    "type": "http.response.start",
                    "status": self.status_code,
                    "headers": self.raw_headers,
                }
            )
            for start in range(0, size, SLICE_BYTES):
                end = start + SLICE_BYTES
                part = {"body": self.body[start:end], "more_body": end < size}
                await send({"type": "http.response.body", **part})
                await asyncio.sleep(0)  # a fast reader must not keep the loop to itself
