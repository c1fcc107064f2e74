"""A child process that runs one job at a time.

Parsing JSON and drawing hold the interpreter's lock, so in a thread they would stall the
worker's other requests; nor can a thread be ended. Jobs and outcomes cross a pair of pipes
as pickles, which carry large bytes without a copy.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Iterable
from contextlib import nullcontext, suppress
from pkgutil import resolve_name
from queue import SimpleQueue
from typing import IO, NamedTuple, NoReturn, cast

import psutil
from fastapi import Response

from app.compute.errors import LifetestError
from app.serving.jobs.job import Job
from app.serving.jobs.trial import TrialOver, trial
from app.serving.logs import JobFailedError, outline_of
from app.serving.metrics import FOLDER_VARIABLE
from app.serving.problems import refusal
from app.settings import MIB

if sys.platform == "linux":
    import fcntl

NICENESS = 5
"""Probes and small requests get the CPU first."""

Outcome = Response | JobFailedError | TrialOver


class JobStart(NamedTuple):
    clock: float
    cpu_seconds: float


class JobProcess:
    """The worker's handle on the child."""

    def __init__(self, preload: Iterable[str]) -> None:
        """Start the child, which loads while the worker goes on.

        It imports each `module` of `preload`, and calls each `module:function`.
        """
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        environment.pop(FOLDER_VARIABLE, None)  # it counts nothing, and should leave no files
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, *preload],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            process_group=0,  # out of reach of Ctrl-C, even while it starts
        )
        self._jobs = cast(IO[bytes], self._child.stdin)
        self._outcomes = cast(IO[bytes], self._child.stdout)
        self._usage = psutil.Process(self._child.pid)
        self._is_loaded = False
        self._job_start: JobStart | None = None

    def run(self, job: Job, on_trial: bool) -> Response | None:
        """Block until the job is done. None means that the process ended first."""
        try:
            if not self._is_loaded:
                # On Windows the child is the virtualenv's launcher, and the work is its child's.
                self._usage = psutil.Process(pickle.load(self._outcomes))
                self._is_loaded = True
            self._job_start = JobStart(time.monotonic(), self._cpu_seconds())
            _send((job, on_trial), self._jobs)
            outcome: Outcome = pickle.load(self._outcomes)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError, psutil.Error):
            self.kill()
            self._child.wait()
            return None
        finally:
            self._job_start = None
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome

    def job_seconds(self) -> float:
        """How long the present job has run. The process's own start does not count."""
        start = self._job_start
        return time.monotonic() - start.clock if start else 0

    def job_cpu_seconds(self) -> float:
        start = self._job_start
        return self._cpu_seconds() - start.cpu_seconds if start else 0

    def is_alive(self) -> bool:
        return self._child.poll() is None

    def memory(self) -> int:
        """Resident bytes."""
        try:
            return self._usage.memory_info().rss
        except psutil.Error:
            return 0

    def kill(self) -> None:
        self._child.kill()

    def close(self) -> None:
        """End the child and release its pipes. Blocks for as long as it takes to go."""
        self.kill()
        self._child.wait()
        for pipe in (self._jobs, self._outcomes):
            with suppress(OSError):
                pipe.close()

    def _cpu_seconds(self) -> float:
        try:
            times = self._usage.cpu_times()
        except psutil.Error:
            return 0
        return times.user + times.system


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _serve(preload: list[str]) -> NoReturn:
    # The worker decides when to stop: it may have this job's answer still to deliver.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.SIG_IGN)
    outcomes = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    if sys.platform == "linux":
        # The worker must win the interpreter's lock back after each read or write: make them few.
        with suppress(PermissionError):
            for pipe in (outcomes, sys.stdin):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, MIB)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, sys.stdout.fileno())
    jobs: SimpleQueue[tuple[Job, bool]] = SimpleQueue()
    for loaded in map(resolve_name, preload):
        if callable(loaded):
            loaded()
    threading.Thread(target=_receive, args=[jobs], daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    # From here on, a library's warning or panic could quote a customer's data.
    os.dup2(nowhere, sys.stderr.fileno())
    # A large request makes millions of objects and no cycles: collect between jobs only.
    gc.disable()
    _send(os.getpid(), outcomes)
    while True:
        gc.collect(0)
        _answer_next(jobs, outcomes)


def _receive(jobs: SimpleQueue[tuple[Job, bool]]) -> NoReturn:
    """The pipe closes when the worker ends, however it ends; this process then follows."""
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _answer_next(jobs: SimpleQueue[tuple[Job, bool]], pipe: IO[bytes]) -> None:
    """The parsed request is freed only afterwards: a large one's objects take a while to go."""
    job, on_trial = jobs.get()
    outcome: Outcome
    try:
        with trial(job.operation) if on_trial else nullcontext():
            call = job.parsed()
            del job  # and its body, which makes room for the answer
            outcome = call.answer()
    except LifetestError as error:
        outcome = refusal(error)
    except TrialOver:
        outcome = TrialOver()
    except BaseException as error:  # a panic in a Rust extension is no Exception
        outcome = JobFailedError(traceback.format_exc(), outline_of(error))
    _send(outcome, pipe)


if __name__ == "__main__":
    _serve(sys.argv[1:])
