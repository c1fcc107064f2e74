"""Where a request runs: a small one in a thread, a heavy one in a job process."""

import asyncio
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor

from fastapi import Request, Response

from app.serving.jobs.job import Endpoint, Job
from app.serving.jobs.pool import JobPool
from app.serving.problems import OverloadedError
from app.serving.transfer import SMALL_BYTES, HeldBytes, LargeAnswer, read_body
from app.settings import Settings

THREADS = 16
MAX_SMALL_JOBS = 512
HELD_SHARE = 0.25
"""Of the memory budget, what bodies and answers may fill before large requests are refused."""


class Dispatcher:
    """One for each worker."""

    def __init__(self, settings: Settings, heavy_endpoints: Collection[Endpoint]) -> None:
        self._settings = settings
        self._heavy_endpoints = heavy_endpoints
        self._held = HeldBytes(limit=int(HELD_SHARE * settings.memory_budget()))
        modules = sorted({endpoint.__module__ for endpoint in heavy_endpoints})
        self._pool = JobPool(settings, self._held, modules)
        self._threads = ThreadPoolExecutor(THREADS, "small-job")
        self._small_jobs = 0

    async def answer(self, endpoint: Endpoint, request: Request) -> Response:
        query = request.query_params.multi_items() if request.scope["query_string"] else []
        with self._held.holding() as holding:
            body = await read_body(request, holding, self._settings)
            job = Job(endpoint, body, query, request.path_params)
            if len(body) > SMALL_BYTES or endpoint in self._heavy_endpoints:
                answer = await self._run_heavy(job, request)
            else:
                answer = await self._run_small(job)
        if len(answer.body) > SMALL_BYTES:
            return LargeAnswer(answer, self._held, self._settings.transfer_timeout_seconds)
        return answer

    def close(self) -> None:
        self._pool.close()
        self._threads.shutdown()

    async def _run_small(self, job: Job) -> Response:
        if self._small_jobs >= MAX_SMALL_JOBS:
            raise OverloadedError("Too many requests are waiting.")
        self._small_jobs += 1
        try:
            return await asyncio.get_running_loop().run_in_executor(self._threads, job.run)
        finally:
            self._small_jobs -= 1

    async def _run_heavy(self, job: Job, request: Request) -> Response:
        client_gone = asyncio.create_task(_disconnection(request))
        try:
            return await self._pool.run(job, client_gone)
        finally:
            client_gone.cancel()


async def _disconnection(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
