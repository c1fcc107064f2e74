"""What the benchmarks share: a live service on loopback, and timing."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from statistics import median

import httpx


@dataclass(frozen=True)
class Service:
    process: subprocess.Popen[bytes]
    port: int
    client: httpx.Client


@contextmanager
def live_service(workers: int = 1, **environment: str) -> Iterator[Service]:
    """Run `lifetest serve` on a free port, and stop it afterwards."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "app", "serve", f"--port={port}", f"--workers={workers}"]
    process = subprocess.Popen(command, env=os.environ | environment, stdout=subprocess.DEVNULL)
    try:
        with httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=300, trust_env=False) as c:
            _wait_until_ready(c, process)
            yield Service(process, port, c)
    finally:
        process.terminate()
        process.wait()


def _wait_until_ready(client: httpx.Client, process: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + 120
    while time.monotonic() < deadline and process.poll() is None:
        with suppress(httpx.TransportError):
            if client.get("/readyz").is_success:
                return
        time.sleep(0.1)
    raise RuntimeError("the service did not start")


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    """The median time of `repeats` calls, after one to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)
