"""The service's endpoints, called in this process: no socket, no job process and no time limit."""

import json
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import httpx

_PACKAGE = Path(__file__).parents[1]
# A wheel holds the contract beside the code, and a clone in a folder of its own.
_CONTRACTS = _PACKAGE / "openapi.json", _PACKAGE.parent / "openapi" / "openapi.json"


class InProcessTransport(httpx.BaseTransport):
    """Help and wrong use load no endpoint, and an analysis only those of its subject."""

    def __init__(self) -> None:
        self._contract = next(filter(Path.exists, _CONTRACTS)).read_bytes()
        self._paths = json.loads(self._contract)["paths"]

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        if request.url.path == "/openapi.json":
            return httpx.Response(200, content=self._contract)
        from app.serving.jobs.job import ENDPOINTS, Job

        operation = self._paths[request.url.path]["post"]["operationId"]
        # Most routers are in a module that their path names, and `subjects` has them all.
        for name in (*request.url.path.split("/")[2:], "subjects"):
            if operation not in ENDPOINTS and find_spec(f"app.api.{name}"):
                import_module(f"app.api.{name}")
        answer = Job(operation, request.read(), request.url.params.multi_items(), {}).run()
        return httpx.Response(
            answer.status_code, headers=answer.raw_headers, content=bytes(answer.body)
        )
