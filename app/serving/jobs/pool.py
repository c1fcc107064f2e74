"""A worker's job processes: who gets one, and when a job is cut short."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Collection
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, asynccontextmanager
from enum import StrEnum

from fastapi import Response
from starlette.requests import ClientDisconnect

from app.compute.errors import TooLargeError
from app.serving.jobs.job import Job
from app.serving.jobs.process import JobProcess
from app.serving.metrics import HEAVY_JOBS, JOBS_ENDED
from app.serving.problems import OverloadedError
from app.serving.transfer import HeldBytes
from app.settings import MIB, Settings

BULK_BYTES = MIB
"""Bodies above this leave one process free for plots, reports and small files."""
WATCH_SECONDS = 0.05
RESTART_SECONDS = 2
"""About what a new process costs; an abandoned job is given as long to finish by itself."""
QUIET_SECONDS = 10
SWOLLEN_BYTES = 300 * MIB

logger = logging.getLogger(__name__)


class Ending(StrEnum):
    TIME = "time"
    MEMORY = "memory"
    CROWDED = "crowded"
    ABANDONED = "abandoned"
    DIED = "died"


class JobPool:
    """Used from the event loop only."""

    def __init__(self, settings: Settings, held: HeldBytes, modules: Collection[str]) -> None:
        self._settings = settings
        self._held = held
        self._modules = modules
        self._budget = settings.memory_budget()
        self._places = asyncio.Semaphore(settings.job_processes)
        self._bulk_places = asyncio.Semaphore(max(1, settings.job_processes - 1))
        self._pipe_threads = ThreadPoolExecutor(2 * settings.job_processes, "job-pipe")
        self._admitted = 0
        self._idle = [JobProcess(modules)]
        self._busy: set[JobProcess] = set()
        self._renewal: asyncio.TimerHandle | None = None

    async def run(self, job: Job, client_gone: asyncio.Future[None]) -> Response:
        async with self._place(bulk=len(job.body) > BULK_BYTES):
            if client_gone.done():
                raise ClientDisconnect
            process = self._take_process()
            self._busy.add(process)
            try:
                outcome = await self._watch(process, job, client_gone)
            except BaseException:
                self._discard(process)
                raise
            finally:
                self._busy.remove(process)
                self._postpone_renewal()
            if isinstance(outcome, Ending):
                self._discard(process)
                JOBS_ENDED.labels(outcome).inc()
                logger.warning("A job was cut short", extra={"fields": {"reason": outcome}})
                raise self._refusal(outcome)
            self._idle.append(process)
            return outcome

    def close(self) -> None:
        if self._renewal:
            self._renewal.cancel()
        for process in (*self._idle, *self._busy):
            self._discard(process)
        self._pipe_threads.shutdown()

    @asynccontextmanager
    async def _place(self, bulk: bool) -> AsyncIterator[None]:
        if self._admitted >= self._settings.job_processes + self._settings.max_queue:
            raise OverloadedError("Too many heavy requests are waiting.")
        self._admitted += 1
        try:
            async with AsyncExitStack() as stack:
                stack.enter_context(HEAVY_JOBS.track_inprogress())
                try:
                    async with asyncio.timeout(self._settings.queue_timeout_seconds):
                        if bulk:
                            await stack.enter_async_context(self._bulk_places)
                        await stack.enter_async_context(self._places)
                except TimeoutError:
                    raise OverloadedError("The request's turn did not come in time.") from None
                yield
        finally:
            self._admitted -= 1

    def _take_process(self) -> JobProcess:
        """The one used last, whose caches are warm."""
        while self._idle:
            process = self._idle.pop()
            if process.is_alive():
                return process
            self._discard(process)
        return JobProcess(self._modules)

    def _discard(self, process: JobProcess) -> None:
        process.kill()
        self._pipe_threads.submit(process.close)

    def _postpone_renewal(self) -> None:
        if self._renewal:
            self._renewal.cancel()
        self._renewal = asyncio.get_running_loop().call_later(QUIET_SECONDS, self._renew)

    def _renew(self) -> None:
        """The allocator keeps much of what a large job used; only a new process gives it back."""
        for process in [each for each in self._idle if each.memory() > SWOLLEN_BYTES]:
            self._idle.remove(process)
            self._discard(process)
        if not self._idle and not self._busy:
            self._idle.append(JobProcess(self._modules))

    async def _watch(
        self, process: JobProcess, job: Job, client_gone: asyncio.Future[None]
    ) -> Response | Ending:
        start = time.monotonic()
        running = asyncio.wrap_future(self._pipe_threads.submit(process.run, job))
        while True:
            await asyncio.wait([running], timeout=WATCH_SECONDS)
            if running.done():
                return running.result() or Ending.DIED
            elapsed = time.monotonic() - start
            if elapsed > self._settings.job_timeout_seconds:
                ending: Ending | None = Ending.TIME
            elif elapsed > RESTART_SECONDS and client_gone.done():
                ending = Ending.ABANDONED
            else:
                ending = self._memory_ending(process, len(job.body))
            if ending:
                running.cancel()
                return ending

    def _memory_ending(self, process: JobProcess, own_bytes: int) -> Ending | None:
        """Over the budget, idle processes go first, and then the largest job."""
        memory = {each: each.memory() for each in (*self._idle, *self._busy)}
        if sum(memory.values()) + self._held.total <= self._budget:
            return None
        if self._idle:
            self._discard(self._idle.pop(0))
            return None
        if memory[process] < max(memory.values()):
            return None
        alone = len(self._busy) == 1 and self._held.total <= own_bytes
        return Ending.MEMORY if alone else Ending.CROWDED

    def _refusal(self, ending: Ending) -> Exception:
        advice = "Split it, or ask for less."
        match ending:
            case Ending.TIME:
                limit = self._settings.job_timeout_seconds
                return TooLargeError(f"The request takes more than {limit:g} s. {advice}")
            case Ending.MEMORY:
                limit = self._budget // MIB
                return TooLargeError(f"The request needs more than {limit:,} MiB. {advice}")
            case Ending.CROWDED:
                return OverloadedError("Other requests hold the memory that this one needs.")
            case Ending.DIED:
                return OverloadedError("The process that ran this request ended unexpectedly.")
            case Ending.ABANDONED:
                return ClientDisconnect()
