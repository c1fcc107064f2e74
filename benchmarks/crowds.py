"""Small requests beside crowds: python -m benchmarks.crowds [SECONDS_FOR_EACH_CROWD]

Sixteen clients keep sending one worker a short body that asks for much work or much memory. The
run fails if a small fit takes a second, if memory passes the budget and the worker's own share,
or if work goes on after the clients have hung up.
"""

import asyncio
import json
import sys
import time
from contextlib import suppress
from statistics import median

import httpx
import psutil

from app.serving.resources import WORKER_OVERHEAD_MIB
from benchmarks.harness import Service, live_service

FIT = "/v1/weibull/fit"
CROWD_SIZE, BUDGET_MIB = 16, 768
MAX_FIT_SECONDS, MAX_LEAVING_SECONDS = 1, 10
CROWDS = {
    "slow fits": {
        "sample": {"intervals": [{"start": at, "end": at + 9} for at in range(1, 4001)]},
        "life_fractions": [share / 2000 for share in range(1, 1001)],
        "reliability_times": list(range(1, 1001)),
    },
    "large fits": {
        "sample": {"failures": [1, 2], "failure_counts": [1_000_000, 1_000_000]},
        "method": "rank_regression_x",
    },
}
FAILURES = [310, 455, 720, 880, 1130]
SMALL_SAMPLES = {
    "complete fit": {"failures": FAILURES},
    "censored fit": {"failures": FAILURES, "suspensions": [400, 1200]},
    "fit with an interval": {"failures": FAILURES, "intervals": [{"start": 100, "end": 500}]},
    "fit of 300 values": {"failures": list(range(1, 301))},
}
LIGHT = ("complete fit", "censored fit", "fit with an interval")
"""The other needs a job process: it waits for one to start, and for others' trials."""


def resident_bytes(parent: psutil.Process) -> int:
    total = 0
    for process in [parent, *parent.children(recursive=True)]:
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total


async def beside(name: str, service: Service, seconds: float) -> bool:
    body = json.dumps(CROWDS[name], separators=(",", ":"))
    waits: dict[str, list[float]] = {kind: [] for kind in SMALL_SAMPLES}
    peak = 0

    async def join_crowd() -> None:
        while True:
            await client.post(FIT, content=body)

    async def ask(kind: str, right: bytes) -> None:
        while time.monotonic() < end:
            start = time.monotonic()
            response = await client.post(FIT, json={"sample": SMALL_SAMPLES[kind]})
            assert response.content == right, response.text
            waits[kind].append(time.monotonic() - start)
            await asyncio.sleep(0.05)

    async def watch_memory() -> None:
        nonlocal peak
        while time.monotonic() < end:
            peak = max(peak, resident_bytes(psutil.Process(service.process.pid)))
            await asyncio.sleep(0.05)

    answers = {
        kind: service.client.post(FIT, json={"sample": sample}).raise_for_status().content
        for kind, sample in SMALL_SAMPLES.items()
    }
    address = service.client.base_url
    async with httpx.AsyncClient(base_url=address, timeout=300, trust_env=False) as client:
        end = time.monotonic() + seconds
        crowd = [asyncio.create_task(join_crowd()) for _ in range(CROWD_SIZE)]
        await asyncio.gather(watch_memory(), *(ask(*each) for each in answers.items()))
        for member in crowd:
            member.cancel()
        await asyncio.wait(crowd)
    leaving = seconds_until_idle(service)
    cells = [f"{1000 * median(each):.0f}, {1000 * max(each):.0f}" for each in waits.values()]
    print(f"| {name} | {' | '.join(cells)} | {peak / 2**20:.0f} | {leaving:.1f} |")
    return (
        all(max(waits[kind]) < MAX_FIT_SECONDS for kind in LIGHT)
        and peak < (BUDGET_MIB + WORKER_OVERHEAD_MIB) * 2**20
        and leaving < MAX_LEAVING_SECONDS
    )


def seconds_until_idle(service: Service) -> float:
    start = time.monotonic()
    while "\nlifetest_heavy_jobs 0.0" not in service.client.get("/metrics").text:
        if time.monotonic() - start > MAX_LEAVING_SECONDS:
            break
        time.sleep(0.05)
    return time.monotonic() - start


def crowds_pass(seconds: float) -> bool:
    columns = [f"{kind}: median, worst ms" for kind in SMALL_SAMPLES]
    print(f"| crowd | {' | '.join(columns)} | peak MiB | s to end after hanging up |")
    print("| --- |" + " ---: |" * (len(columns) + 2))
    passed = True
    for name in CROWDS:
        with live_service(LIFETEST_MEMORY_BUDGET_MIB=str(BUDGET_MIB)) as service:
            passed &= asyncio.run(beside(name, service, seconds))
    return passed


if __name__ == "__main__":
    passed = crowds_pass(float(sys.argv[1]) if len(sys.argv) > 1 else 20)
    sys.exit(0 if passed else "The run failed.")
