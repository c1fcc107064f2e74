"""A worker's job processes, and when a job in one of them is cut short."""

import asyncio
import logging
import time
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from enum import StrEnum
from functools import partial

from fastapi import Response

from app.compute.errors import TooLargeError
from app.serving.jobs.job import Job
from app.serving.jobs.process import JobProcess
from app.serving.jobs.trial import TrialOver
from app.serving.metrics import JOBS_ENDED
from app.serving.problems import OverloadedError
from app.serving.resources import memory_budget
from app.serving.transfer import HeldBytes
from app.settings import MIB, Settings

WATCH_SECONDS = 0.05
RESTART_SECONDS = 2
"""About what a new process costs. A job that is no longer wanted gets as long to end by itself."""
SPARE_AFTER_SECONDS = 0.5
FRESH_BYTES = 150 * MIB
"""About what a new process holds."""
QUIET_SECONDS = 10
SWOLLEN_BYTES = 300 * MIB

logger = logging.getLogger(__name__)


class Ending(StrEnum):
    TIME = "time"
    STARVED = "starved"
    MEMORY = "memory"
    CROWDED = "crowded"
    ABANDONED = "abandoned"
    DIED = "died"


def _record(ending: Ending) -> None:
    JOBS_ENDED.labels(ending).inc()
    logger.warning("A job was cut short", extra={"fields": {"reason": ending}})


class JobPool:
    """Used from the event loop only, by at most `size` callers at once."""

    def __init__(self, settings: Settings, held: HeldBytes, preload: Collection[str]) -> None:
        self.size = settings.job_processes + 1
        self._cpu_limit = settings.job_timeout_seconds
        self._budget = memory_budget(settings)
        self._held = held
        self._preload = preload
        self._pipe_threads = ThreadPoolExecutor(2 * self.size, "job-pipe")
        self._idle = [JobProcess(preload)]
        self._busy: set[JobProcess] = set()
        self._renewal: asyncio.TimerHandle | None = None

    async def run(self, job: Job, deadline: float) -> Response:
        return await self._run(job, deadline, on_trial=False)

    async def try_briefly(self, job: Job, deadline: float) -> Response | None:
        """None means that the job is a long one."""
        with suppress(TrialOver):
            return await self._run(job, deadline, on_trial=True)
        return None

    def close(self) -> None:
        if self._renewal:
            self._renewal.cancel()
        for process in (*self._idle, *self._busy):
            process.close()
        self._pipe_threads.shutdown()

    async def _run(self, job: Job, deadline: float, on_trial: bool) -> Response:
        process = self._take_process()
        self._busy.add(process)
        running = asyncio.wrap_future(self._pipe_threads.submit(process.run, job, on_trial))
        watch = partial(self._watch, process, running, len(job.body), deadline)
        try:
            ending = await watch(on_trial=on_trial)
        except asyncio.CancelledError:
            if ending := await watch(abandoned=True):
                _record(ending)
            raise
        finally:
            self._busy.remove(process)
            if running.done():
                self._idle.append(process)
            else:
                self._discard(process)
            running.cancel()
            self._postpone_renewal()
        if not ending and (answer := running.result()):
            return answer
        ending = ending or Ending.DIED
        _record(ending)
        raise self._refusal(ending)

    async def _watch(
        self,
        process: JobProcess,
        running: asyncio.Future[Response | None],
        own_bytes: int,
        deadline: float,
        on_trial: bool = False,
        abandoned: bool = False,
    ) -> Ending | None:
        """Wait for the job's end, or for a reason to end it."""
        start = time.monotonic()
        while True:
            await asyncio.wait([running], timeout=WATCH_SECONDS)
            if running.done():
                return None
            if abandoned and process.job_seconds() > RESTART_SECONDS:
                return Ending.ABANDONED
            # Processor time, so that a busy machine does not make a request look too large.
            if process.job_cpu_seconds() > self._cpu_limit:
                return Ending.TIME
            if on_trial and process.job_cpu_seconds() > RESTART_SECONDS:
                raise TrialOver
            if time.monotonic() > deadline:
                return Ending.STARVED
            if ending := self._memory_ending(process, own_bytes):
                return ending
            if time.monotonic() - start > SPARE_AFTER_SECONDS:
                self._start_spare()

    def _take_process(self) -> JobProcess:
        """The one used last, whose caches are warm."""
        while self._idle:
            process = self._idle.pop()
            if process.is_alive():
                return process
            self._discard(process)
        return JobProcess(self._preload)

    def _start_spare(self) -> None:
        """While slow jobs hold every process, the next request should find one ready."""
        if self._idle or len(self._busy) >= self.size:
            return
        used = sum(process.memory() for process in self._busy) + self._held.total
        if used + FRESH_BYTES <= self._budget:
            self._idle.append(JobProcess(self._preload))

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
            self._idle.append(JobProcess(self._preload))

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
        return Ending.MEMORY if memory[process] + own_bytes > self._budget else Ending.CROWDED

    def _refusal(self, ending: Ending) -> Exception:
        advice = "Split it, or ask for less."
        match ending:
            case Ending.TIME:
                return TooLargeError(f"The request takes more than {self._cpu_limit:g} s. {advice}")
            case Ending.MEMORY:
                limit = self._budget // MIB
                return TooLargeError(f"The request needs more than {limit:,} MiB. {advice}")
            case Ending.STARVED:
                return OverloadedError("The machine is too busy to finish this request in time.")
            case Ending.CROWDED:
                return OverloadedError("Other requests hold the memory that this one needs.")
            case Ending.DIED | Ending.ABANDONED:
                return OverloadedError("The process that ran this request ended unexpectedly.")
