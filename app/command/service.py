"""Calls to the service, at a URL or in this process."""

import json
import time
from typing import Any

import httpx

from app.command.contract import JSON, Contract, Json
from app.command.in_process import InProcessTransport
from app.command.terminal import CommandError, Status, signs_of_life

# The service ends work that takes too long by itself, so only connecting is timed closely.
TIMEOUT = httpx.Timeout(900, connect=10)
TRIES_WHEN_BUSY = 5
LONGEST_PAUSE_SECONDS = 30


class RefusalError(Exception):
    def __init__(self, problem: Json) -> None:
        super().__init__(problem["detail"])
        self.problem = problem


class Service:
    def __init__(self, client: httpx.Client) -> None:
        self._client = client

    def contract(self) -> Contract:
        response = self._send("Asking the service", "GET", "/openapi.json")
        try:
            return Contract(response.json())
        except (ValueError, KeyError, TypeError):
            raise self._no_service("it did not answer with Lifetest's contract") from None

    def read(self, path: str, file: bytes, query: Json) -> Json:
        headers = {"Content-Type": "application/octet-stream"}
        sent = self._send("Reading", "POST", path, content=file, params=query, headers=headers)
        reading: Json = sent.json()
        return reading

    def post(self, path: str, body: Json, query: Json) -> bytes:
        content, headers = json.dumps(body, separators=(",", ":")), {"Content-Type": JSON}
        sent = self._send("Working", "POST", path, content=content, params=query, headers=headers)
        return sent.content

    def _send(self, doing: str, method: str, path: str, **arguments: Any) -> httpx.Response:
        with signs_of_life(doing):
            for tries_left in reversed(range(TRIES_WHEN_BUSY)):
                try:
                    response = self._client.request(method, path, **arguments)
                except httpx.HTTPError as error:
                    raise self._no_service(str(error) or type(error).__name__) from None
                pause = response.headers.get("Retry-After", "")
                if not (response.status_code == 503 and pause.isdecimal() and tries_left):
                    break
                time.sleep(min(int(pause), LONGEST_PAUSE_SECONDS))
        if response.is_success:
            return response
        is_problem = response.headers.get("Content-Type") == "application/problem+json"
        if is_problem and response.status_code != 404:
            raise RefusalError(response.json())
        raise self._no_service(f"it answered {response.status_code} for {path}")

    def _no_service(self, reason: str) -> CommandError:
        url = self._client.base_url.copy_with(username=None, password=None)
        return CommandError(Status.NO_SERVICE, f"No service at {url}: {reason}. Check --url.")


def client_for(url: str | None, api_key: str | None) -> httpx.Client:
    if url is None:
        return httpx.Client(base_url="http://lifetest", transport=InProcessTransport())
    key = (api_key or "").strip()
    if not (key.isascii() and key.isprintable()):
        raise CommandError(Status.MISUSED, "The API key must be printable ASCII.")
    try:
        return httpx.Client(
            base_url=url if "://" in url else f"http://{url}",
            headers={"X-API-Key": key} if key else {},
            timeout=TIMEOUT,
        )
    except httpx.InvalidURL as error:
        raise CommandError(Status.MISUSED, f"--url: {error}.") from None
