"""The service's endpoints, called in this process: no socket, no job process and no time limit."""

import httpx

from app.main import create_app
from app.serving.jobs.job import Job


class InProcessTransport(httpx.BaseTransport):
    def __init__(self) -> None:
        self._contract = create_app().openapi()

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        if request.url.path == "/openapi.json":
            return httpx.Response(200, json=self._contract)
        operation = self._contract["paths"][request.url.path]["post"]["operationId"]
        answer = Job(operation, request.read(), request.url.params.multi_items(), {}).run()
        return httpx.Response(
            answer.status_code, headers=answer.raw_headers, content=bytes(answer.body)
        )
