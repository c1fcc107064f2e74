"""Prometheus metrics. Every label takes its values from a fixed set."""

import os
from contextlib import suppress
from pathlib import Path

import psutil
from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    generate_latest,
    multiprocess,
)

FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"
METHODS = frozenset({"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"})
REGISTRY = CollectorRegistry()

REQUESTS = Counter(
    "lifetest_requests", "Requests answered.", ["method", "route", "status"], registry=REGISTRY
)
DURATION = Histogram(
    "lifetest_request_duration_seconds",
    "From a request's first line to the start of its answer.",
    ["route"],
    buckets=(0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120),
    registry=REGISTRY,
)
IN_FLIGHT = Gauge(
    "lifetest_requests_in_flight",
    "Requests being read, computed or written.",
    multiprocess_mode="livesum",
    registry=REGISTRY,
)
HEAVY_JOBS = Gauge(
    "lifetest_heavy_jobs",
    "Requests waiting for a job process or running in one.",
    multiprocess_mode="livesum",
    registry=REGISTRY,
)
JOBS_ENDED = Counter(
    "lifetest_jobs_ended", "Jobs that were cut short.", ["reason"], registry=REGISTRY
)

# Each kind of metric opens its shared file on first use. By then the folder could be gone.
REQUESTS.labels("other", "other", 404)
DURATION.labels("other")


def exposition() -> bytes:
    """All workers' metrics. `lifetest serve` gives them a directory to share."""
    if directory := os.environ.get(FOLDER_VARIABLE):
        with suppress(OSError, ValueError):  # it was deleted, and this worker is being replaced
            return _shared_exposition(Path(directory))
    return generate_latest(REGISTRY)


def _shared_exposition(directory: Path) -> bytes:
    registry = CollectorRegistry()
    # A worker that was killed keeps its counts, but has nothing in flight.
    for file in directory.glob("gauge_live*.db"):
        worker = int(file.stem.rpartition("_")[2])
        if not psutil.pid_exists(worker):
            file.unlink(missing_ok=True)
    multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return generate_latest(registry)
