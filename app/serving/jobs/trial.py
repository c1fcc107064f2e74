"""A brief trial of a job, which ends without the loss of its process."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

TRIAL_CPU_SECONDS = 0.1
FIRST_TRIAL_CPU_SECONDS = 0.5
"""A route's first job in a process also fills its caches."""
RETRY_CPU_SECONDS = 0.002

_tried: set[str] = set()


class TrialOver(BaseException):
    """The job needs more than a trial gives."""


@contextmanager
def trial(operation: str) -> Iterator[None]:
    """Windows has no such timer. There, as for a job deep in a library, the pool ends the trial."""
    if sys.platform == "win32":
        yield
        return
    seconds = TRIAL_CPU_SECONDS if operation in _tried else FIRST_TRIAL_CPU_SECONDS
    _tried.add(operation)
    signal.signal(signal.SIGPROF, _interrupt)
    signal.setitimer(signal.ITIMER_PROF, seconds, RETRY_CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, signal.SIG_IGN)


def _interrupt(_: int, frame: FrameType | None) -> None:
    """Only the analyses' own code, which keeps no state: a library might be left half changed."""
    module = frame.f_globals.get("__name__", "") if frame else ""
    if module.startswith("app.") and not module.startswith("app.serving."):
        raise TrialOver
