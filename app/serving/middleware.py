"""What surrounds every request: its id, the key check, headers, metrics and one log line."""

import asyncio
import logging
import re
import secrets
import time
from contextlib import nullcontext, suppress
from http import HTTPStatus

from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.serving import keys, metrics
from app.serving.connections import request_in_progress, waiting_for_body
from app.serving.headers import security_headers, with_relative_location
from app.serving.problems import problem
from app.settings import Settings

ID_HEADER = b"x-request-id"
ACCEPTABLE_ID = re.compile(rb"[A-Za-z0-9._:-]{1,64}")
CLIENT_GONE = 499
"""nginx's status for a request whose client left; it appears in logs and metrics only."""
LINGER_SECONDS = 5
POLLED_ROUTES = frozenset({"/healthz", "/readyz", "/metrics"})

logger = logging.getLogger("app.requests")


class Exchange:
    """One request and its answer, as they pass between the server and the application."""

    def __init__(self, scope: Scope, receive: Receive, send: Send) -> None:
        # HEAD is routed as GET, and the server leaves out the body.
        self.scope = {**scope, "method": "GET"} if scope["method"] == "HEAD" else scope
        self._receive, self._send = receive, send
        self._start = time.perf_counter()
        self.path: str = scope["path"].removeprefix(scope.get("root_path", ""))
        self.headers: dict[bytes, bytes] = dict(scope["headers"])
        offered = self.headers.get(ID_HEADER, b"")
        self._id = offered if ACCEPTABLE_ID.fullmatch(offered) else secrets.token_hex(16).encode()
        self._method = scope["method"] if scope["method"] in metrics.METHODS else "other"
        self._body_pending = (
            self.headers.get(b"content-length", b"0") != b"0"
            or b"transfer-encoding" in self.headers
        )
        self._bytes_in = self._bytes_out = 0
        self.status: int | None = None

    async def receive(self) -> Message:
        with waiting_for_body() if self._body_pending else nullcontext():
            message = await self._receive()
        self._bytes_in += len(message.get("body", b""))
        self._body_pending = message.get("more_body", False)
        return message

    async def send(self, message: Message) -> None:
        if message["type"] == "http.response.start":
            self.count(message["status"])
            given = list(message.get("headers", ()))
            if message["status"] == HTTPStatus.TEMPORARY_REDIRECT:  # for a trailing slash
                given = with_relative_location(self.path, given)
            message["headers"] = [
                *given,
                *security_headers(self.path, given),
                (ID_HEADER, self._id),
            ]
        else:
            self._bytes_out += len(message.get("body", b""))
            if self._body_pending and not message.get("more_body"):
                await self._send({**message, "more_body": True})
                await self._discard_body()
                message = {"type": "http.response.body"}
        await self._send(message)

    def count(self, status: int) -> None:
        """Before the answer leaves, so that a client that has it finds it counted."""
        self.status = status
        route = self._route()
        metrics.REQUESTS.labels(self._method, route, status).inc()
        metrics.DURATION.labels(route).observe(time.perf_counter() - self._start)

    def log(self, error: Exception | None) -> None:
        route = self._route()
        if route in POLLED_ROUTES and self.status == 200:
            return
        fields = {
            "request_id": self._id.decode(),
            "method": self._method,
            "route": route,
            "status": self.status,
            "duration_ms": round(1000 * (time.perf_counter() - self._start), 2),
            "bytes_in": self._bytes_in,
            "bytes_out": self._bytes_out,
        }
        level = logging.ERROR if error else logging.INFO
        logger.log(level, "request", exc_info=error, extra={"fields": fields})

    def _route(self) -> str:
        """The route's template. The path itself is the client's text, and unbounded."""
        return getattr(self.scope.get("route"), "path", "other")

    async def _discard_body(self) -> None:
        """Hanging up on a client that is still sending would cost it the answer too."""
        with suppress(TimeoutError):
            async with asyncio.timeout(LINGER_SECONDS):
                while self._body_pending:
                    await self.receive()


class RequestMiddleware:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._keys = keys.ApiKeys(settings.api_keys)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        exchange = Exchange(scope, receive, send)
        refusal = self._keys.refusal(exchange.path, exchange.headers.get(keys.HEADER, b""))
        failure = None
        metrics.IN_FLIGHT.inc()
        try:
            with request_in_progress():
                await (refusal or self._app)(exchange.scope, exchange.receive, exchange.send)
        except ClientDisconnect:
            exchange.count(CLIENT_GONE)
        except Exception as error:
            failure = error
            if exchange.status is None:
                detail = "The service failed. Give the operator this answer's X-Request-ID header."
                await problem("internal_error", detail)(scope, exchange.receive, exchange.send)
        finally:
            metrics.IN_FLIGHT.dec()
            exchange.log(failure)
