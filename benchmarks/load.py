"""A bounded load run on loopback: python -m benchmarks.load [SECONDS_FOR_EACH_PHASE]

Clients send small fits, large batches, probes and bad requests to two workers, each as fast
as it is answered. After one phase a worker is killed; after a second the service gets SIGTERM
under the same load. Every answer must equal, byte for byte, one that was checked against
scipy beforehand. The run fails on a wrong answer, or on a loss that the kill does not explain.
A last part runs the crowds of `benchmarks.crowds`.
"""

import json
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import cycle
from threading import Event

import httpx
import numpy as np
import psutil
from scipy.stats import weibull_min

from benchmarks.crowds import crowds_pass, resident_bytes
from benchmarks.harness import Service, live_service

FIT, BATCH = "/v1/weibull/fit", "/v1/weibull/fit-batch"
LOTS, LOT_SIZE = 10_000, 20
CLIENTS = {"small fit": 4, "batch": 2, "bad request": 1, "probe": 1}
BAD_BODIES = [
    (b'{"sample": ', 400),
    (b'{"sample": {"failures": [1, NaN]}}', 422),
    (b'{"sample": {"failures": [-1, 2, 3]}}', 422),
    (b"[" * 1000, 413),
    (b'{"sample": {"failures": [' + b'"1",' * 100_000 + b"1]}}", 422),
]
KILL_SECONDS = 2
"""A loss is put down to the kill if it shows within this time of it."""


@dataclass(frozen=True)
class Call:
    """A request, and the only right answer to it."""

    request: httpx.Request
    status: int
    answer: bytes


@dataclass(frozen=True)
class Result:
    kind: str
    start: float
    end: float
    outcome: str
    cause: str = ""


@dataclass
class Run:
    results: list[Result] = field(default_factory=list)
    memory: list[int] = field(default_factory=list)
    start: float = 0
    kill: float = 0
    stop: float = 0
    end: float = 0


def checked_calls(client: httpx.Client) -> dict[str, list[Call]]:
    def call(method: str, route: str, body: bytes, status: int = 200) -> Call:
        request = client.build_request(method, route, content=body)
        response = client.send(request)
        assert response.status_code == status, response.text
        return Call(request, status, response.content)

    def check(fit: dict[str, dict[str, float]], values: list[float]) -> None:
        shape, _, scale = weibull_min.fit(values, floc=0)
        estimates = [fit["shape"]["estimate"], fit["scale"]["estimate"]]
        np.testing.assert_allclose(estimates, [shape, scale], rtol=1e-4)  # scipy's own accuracy

    random = np.random.default_rng(1)
    fits, batches = [], []
    for values in (1000 * random.weibull(2, (50, LOT_SIZE))).tolist():
        fits.append(call("POST", FIT, json.dumps({"sample": {"failures": values}}).encode()))
        check(json.loads(fits[-1].answer), values)
    for lots in (1000 * random.weibull(2, (3, LOTS, LOT_SIZE))).tolist():
        body = {"lots": [{"sample": {"failures": values}} for values in lots]}
        batches.append(call("POST", BATCH, json.dumps(body).encode()))
        results = json.loads(batches[-1].answer)["results"]
        for index in range(0, LOTS, 500):
            check(results[index]["fit"], lots[index])
    return {
        "small fit": fits,
        "batch": batches,
        "bad request": [call("POST", FIT, body, status) for body, status in BAD_BODIES],
        "probe": [call("GET", "/readyz", b"")],
    }


def send_until_refused(kind: str, calls: list[Call], over: Event) -> list[Result]:
    results: list[Result] = []
    with httpx.Client(trust_env=False) as client:
        for call in cycle(calls):
            start, cause = time.monotonic(), ""
            try:
                response = client.send(call.request)
            except httpx.ConnectError:
                outcome = "refused"  # nothing was sent
            except httpx.TransportError as error:
                outcome, cause = "lost", repr(error)
            else:
                right = (response.status_code, response.content) == (call.status, call.answer)
                outcome = "right" if right else "503" if response.status_code == 503 else "wrong"
            results.append(Result(kind, start, time.monotonic(), outcome, cause))
            if outcome == "refused" or over.wait(0.02 if kind == "probe" else 0):
                break
    return results


def load(service: Service, seconds: float) -> Run:
    calls = checked_calls(service.client)
    supervisor = psutil.Process(service.process.pid)
    run, over = Run(), Event()

    def watch() -> float:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            run.memory.append(resident_bytes(supervisor))
            time.sleep(0.1)
        return time.monotonic()

    with ThreadPoolExecutor(sum(CLIENTS.values())) as threads:
        run.start = time.monotonic()
        clients = [
            threads.submit(send_until_refused, kind, calls[kind][n:] + calls[kind][:n], over)
            for kind, count in CLIENTS.items()
            for n in range(count)
        ]
        try:
            run.kill = watch()
            workers = [child for child in supervisor.children() if child.children()]
            max(workers, key=lambda worker: len(worker.net_connections())).kill()
            run.stop = watch()
            supervisor.terminate()
            assert service.process.wait(60) == 0, "the service did not stop cleanly"
            run.end = time.monotonic()
        finally:
            over.set()
    run.results = [result for client in clients for result in client.result()]
    return run


def report(run: Run) -> bool:
    print("| request | clients | right | a second | median ms | p99 ms | 503 | wrong | lost |")
    print("| --- |" + " ---: |" * 8)
    for kind, clients in CLIENTS.items():
        results = [result for result in run.results if result.kind == kind]
        counts = Counter(result.outcome for result in results)
        right = [result for result in results if result.outcome == "right"]
        rate = sum(result.end < run.stop for result in right) / (run.stop - run.start)
        median, p99 = np.percentile([1000 * (r.end - r.start) for r in right], [50, 99])
        print(
            f"| {kind} | {clients} | {len(right)} | {rate:.1f} | {median:.1f} | {p99:.1f} "
            f"| {counts['503']} | {counts['wrong']} | {counts['lost']} |"
        )
    print(f"\nPeak resident memory of all processes: {max(run.memory) / 2**20:.0f} MiB")
    print(f"The stop took {run.end - run.stop:.1f} s")
    passed = all(result.outcome != "wrong" for result in run.results)
    for result in run.results:
        if result.outcome == "lost" or (result.outcome == "refused" and result.end < run.stop):
            soon_after = run.kill <= result.end < min(run.kill + KILL_SECONDS, run.stop)
            killed = result.outcome == "lost" and soon_after
            passed &= killed
            when = "with the killed worker" if killed else "UNEXPLAINED"
            print(f"Lost at {result.end - run.start:.2f} s, {when}: {result.kind}, {result.cause}")
    return passed


if __name__ == "__main__":
    seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 20
    with live_service(workers=2) as service:
        passed = report(load(service, seconds))
    print()
    passed &= crowds_pass(seconds)
    sys.exit(0 if passed else "The load run failed.")
