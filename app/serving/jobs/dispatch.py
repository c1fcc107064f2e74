"""Where a request runs: in a job process, unless a rule proves it light."""

import asyncio
from collections.abc import Collection, Mapping

from fastapi import Request, Response
from starlette.requests import ClientDisconnect

from app.serving.jobs.job import Job, LightRule
from app.serving.jobs.pool import JobPool
from app.serving.jobs.queue import JobQueue
from app.serving.resources import memory_budget
from app.serving.transfer import SMALL_BYTES, HeldBytes, LargeAnswer, read_body
from app.settings import Settings

LIGHT_BYTES = 16 * 1024
"""A longer body is not even parsed on the event loop."""
HELD_SHARE = 0.25
"""Of the memory budget, what bodies and answers may fill before large requests are refused."""


class Dispatcher:
    """One for each worker."""

    def __init__(
        self, settings: Settings, preload: Collection[str], light_rules: Mapping[str, LightRule]
    ) -> None:
        self._settings = settings
        self._light_rules = light_rules
        self._held = HeldBytes(limit=int(HELD_SHARE * memory_budget(settings)))
        self._pool = JobPool(settings, self._held, preload)
        self._queue = JobQueue(settings, self._pool)

    async def answer(self, operation: str, request: Request) -> Response:
        query = request.query_params.multi_items() if request.scope["query_string"] else []
        with self._held.holding() as holding:
            body = await read_body(request, holding, self._settings)
            job = Job(operation, body, query, request.path_params)
            answer = self._answer_if_light(job) or await self._run_while_wanted(job, request)
        if len(answer.body) > SMALL_BYTES:
            return LargeAnswer(answer, self._held)
        return answer

    def close(self) -> None:
        self._pool.close()

    def _answer_if_light(self, job: Job) -> Response | None:
        is_light = self._light_rules.get(job.operation)
        if is_light is None or len(job.body) > LIGHT_BYTES:
            return None
        call = job.parsed()
        return call.answer() if is_light(call.arguments["request"]) else None

    async def _run_while_wanted(self, job: Job, request: Request) -> Response:
        running = asyncio.create_task(self._queue.run(job))
        client_gone = asyncio.create_task(_disconnection(request))
        try:
            await asyncio.wait([running, client_gone], return_when=asyncio.FIRST_COMPLETED)
            if running.done():
                return running.result()
            running.cancel()
            await asyncio.wait([running])
            raise ClientDisconnect
        finally:
            running.cancel()
            client_gone.cancel()


async def _disconnection(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
