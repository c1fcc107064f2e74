"""Whose turn it is for a job process.

A job's length cannot be told from its body, so a short one is found by trying. Long jobs may take
all the processes but one. While they do, a newcomer gets a brief trial in that one, and waits
behind them only if the trial was not enough.
"""

import asyncio
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Iterator
from contextlib import (
    AbstractAsyncContextManager,
    AsyncExitStack,
    asynccontextmanager,
    contextmanager,
)
from dataclasses import dataclass

from fastapi import Response

from app.serving.jobs.job import Job
from app.serving.jobs.places import AlternatingPlaces
from app.serving.jobs.pool import JobPool
from app.serving.metrics import HEAVY_JOBS
from app.serving.problems import OverloadedError
from app.serving.transfer import SMALL_BYTES
from app.settings import MIB, Settings

BULK_BYTES = MIB
"""Bodies above this leave one of the long jobs' places free for plots, reports and small files."""
MAX_UNTRIED = 512


@dataclass
class Headcount:
    limit: int
    count: int = 0

    @contextmanager
    def admitting(self) -> Iterator[None]:
        if self.count >= self.limit:
            raise OverloadedError("Too many requests are waiting.")
        self.count += 1
        try:
            yield
        finally:
            self.count -= 1


class JobQueue:
    """Used from the event loop only. A job that is cancelled gives up its place at once."""

    def __init__(self, settings: Settings, pool: JobPool) -> None:
        self._settings = settings
        self._pool = pool
        self._processes = AlternatingPlaces(pool.size)
        self._long_places = asyncio.Semaphore(settings.job_processes)
        self._bulk_places = asyncio.Semaphore(max(1, settings.job_processes - 1))
        # A crowd on one route lines up here first, so that other routes wait behind few of it.
        self._route_places: dict[str, asyncio.Semaphore] = defaultdict(
            lambda: asyncio.Semaphore(settings.job_processes)
        )
        self._untried = Headcount(MAX_UNTRIED)
        self._long = Headcount(settings.job_processes + settings.max_queue)

    async def run(self, job: Job) -> Response:
        start_by = time.monotonic() + self._settings.queue_timeout_seconds
        end_by = start_by + self._settings.job_timeout_seconds
        with HEAVY_JOBS.track_inprogress():
            if len(job.body) <= SMALL_BYTES and (answer := await self._try(job, start_by, end_by)):
                return answer
            bulk = [self._bulk_places] if len(job.body) > BULK_BYTES else []
            route = self._route_places[job.operation]
            with self._long.admitting():
                async with _turn(start_by, *bulk, route, self._long_places, self._processes):
                    return await self._pool.run(job, end_by)

    async def _try(self, job: Job, start_by: float, end_by: float) -> Response | None:
        with self._untried.admitting():
            async with _turn(start_by, self._processes):
                if self._long_places.locked() or self._long.count >= self._long.limit:
                    return await self._pool.try_briefly(job, end_by)
                with self._long.admitting():
                    async with self._long_places:
                        return await self._pool.run(job, end_by)


@asynccontextmanager
async def _turn(deadline: float, *places: AbstractAsyncContextManager[None]) -> AsyncIterator[None]:
    async with AsyncExitStack() as stack:
        try:
            async with asyncio.timeout(deadline - time.monotonic()):
                for place in places:
                    await stack.enter_async_context(place)
        except TimeoutError:
            raise OverloadedError("The request's turn did not come in time.") from None
        yield
