"""The CPUs, memory and descriptors that may be used, in a container or outside one."""

import math
import os
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import psutil

from app.settings import MIB, Settings

if sys.platform != "win32":
    import resource

WORKER_OVERHEAD_MIB = 256
"""A worker's own code and small requests, and room for a job to overshoot before it is ended."""
MIN_BUDGET_MIB = 512
MAX_DEFAULT_BUDGET_MIB = 4096
MAX_CONNECTIONS = 10_000
CONNECTIONS_SHARE = 0.75
"""Of the descriptors. The rest are for job processes and files."""
CGROUPS = Path("/sys/fs/cgroup")
MEMBERSHIP = Path("/proc/self/cgroup")


def worker_count(settings: Settings) -> int:
    """By default one for each CPU, as far as the memory gives each a GiB."""
    return settings.workers or max(1, min(usable_cpus(), usable_memory() // (1024 * MIB)))


def memory_budget(settings: Settings) -> int:
    """The bytes that one worker's jobs may use: by default, its share of all."""
    share = usable_memory() // MIB // worker_count(settings) - WORKER_OVERHEAD_MIB
    default = min(max(share, MIN_BUDGET_MIB), MAX_DEFAULT_BUDGET_MIB)
    return (settings.memory_budget_mib or default) * MIB


@cache
def usable_connections() -> int:
    if sys.platform == "win32":
        return MAX_CONNECTIONS
    descriptors, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
    if descriptors == resource.RLIM_INFINITY:
        return MAX_CONNECTIONS
    return min(MAX_CONNECTIONS, int(CONNECTIONS_SHARE * descriptors))


def usable_cpus() -> int:
    """The CPUs that may be scheduled, or the control group's quota rounded up if that is less."""
    scheduled = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    quotas = [
        *_limits("", "cpu.max"),
        *_limits("cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us"),
    ]
    return min([scheduled or 1, *(math.ceil(quota / period) for quota, period in quotas)])


def usable_memory() -> int:
    """In bytes: the machine's memory, or the control group's limit if that is less."""
    limits = [*_limits("", "memory.max"), *_limits("memory", "memory.limit_in_bytes")]
    return min([psutil.virtual_memory().total, *(limit for (limit,) in limits)])


def _limits(controller: str, *files: str) -> Iterator[list[int]]:
    """The numbers in `files`, for each group above this process that sets them.

    Version 1 of control groups has a tree for each controller; version 2 has one, named "".
    """
    for group in _groups(controller):
        try:
            words = " ".join((group / file).read_text() for file in files).split()
        except OSError:
            continue
        if words and all(word.isdigit() for word in words):  # "max" and "-1" mean no limit
            yield [int(word) for word in words]


def _groups(controller: str) -> Iterator[Path]:
    for line in MEMBERSHIP.read_text().splitlines() if MEMBERSHIP.exists() else ():
        _, controllers, path = line.split(":", 2)
        if controller in controllers.split(","):
            own = Path(path.lstrip("/"))
            yield from (CGROUPS / controller / group for group in (own, *own.parents))
