"""Time and memory as a request grows tenfold: python -m benchmarks.weibull_scaling

Each size gets a fresh service. Memory is the sum of its processes' peaks (Linux only).
"""

import http.client
import json
import re
from functools import partial
from pathlib import Path

import psutil

from benchmarks.harness import live_service, median_seconds
from benchmarks.weibull_speed import batch_body, draw, post


def peak_mib(pid: int) -> float:
    family = [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
    statuses = "".join(Path(f"/proc/{process.pid}/status").read_text() for process in family)
    return sum(map(int, re.findall(r"VmHWM:\s+(\d+)", statuses))) / 1024


def measure(route: str, body: bytes) -> tuple[float, float, float]:
    """Seconds, the peak memory, and how much of it this request added."""
    with live_service() as service:
        connection = http.client.HTTPConnection("127.0.0.1", service.port)
        post(connection, "/v1/weibull/fit-batch", batch_body(draw(2, 20)))
        idle = peak_mib(service.process.pid)
        seconds = median_seconds(partial(post, connection, route, body), 5)
        peak = peak_mib(service.process.pid)
    return seconds, peak, peak - idle


def sample_body(size: int) -> bytes:
    return json.dumps({"sample": {"failures": draw(1, size)[0].tolist()}}).encode()


def main() -> None:
    for name, route, bodies in (
        (
            "10,000 and 100,000 lots of 20",
            "fit-batch",
            [batch_body(draw(10**k, 20)) for k in (4, 5)],
        ),
        ("100,000 and 1,000,000 values", "fit", [sample_body(10**k) for k in (5, 6)]),
    ):
        small, large = (measure(f"/v1/weibull/{route}", body) for body in bodies)
        print(name)
        for label, a, b in zip(("seconds", "peak MiB", "added MiB"), small, large, strict=True):
            print(f"  {label}: {a:.2f} and {b:.2f}, ratio {b / a:.1f}")


if __name__ == "__main__":
    main()
