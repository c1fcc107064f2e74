"""Accelerated fits with all their bounds and tests, against scipy's fit of one censored sample.

python -m benchmarks.accelerated
"""

import json
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import median

import numpy as np
from scipy import stats

from app.api.accelerated import fit_accelerated
from app.schemas.accelerated import AcceleratedRequest
from benchmarks.accelerated_designs import DESIGNS, Design

FOUR_LEVELS = replace(DESIGNS["failure-terminated, 16"], units=25, failures=18)
CASES: dict[str, tuple[Design, dict[str, object], int]] = {
    "4 levels, 100 units": (FOUR_LEVELS, {}, 30),
    "the same, lognormal": (FOUR_LEVELS, {"distribution": "lognormal"}, 30),
    "the same, without the correction": (FOUR_LEVELS, {"small_sample_correction": False}, 30),
    "the same, linear": (FOUR_LEVELS, {"method": "linear"}, 30),
    "known slope and shape": (DESIGNS["known slope and shape, 5"], {}, 30),
    "4 steps, 40 units": (DESIGNS["steps, one profile, 40"], {}, 30),
    "4 levels, 10,000 units": (replace(FOUR_LEVELS, units=2500, failures=1750), {}, 5),
    "4 levels, 1,000,000 units": (replace(FOUR_LEVELS, units=250_000, failures=175_000), {}, 1),
}


def answer(body: str) -> str:
    """From JSON to JSON, as the route runs it."""
    with np.errstate(all="ignore"):
        return fit_accelerated(AcceleratedRequest.model_validate_json(body)).model_dump_json()


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def print_times(random: np.random.Generator) -> None:
    failures = 1000 * np.sort(random.weibull(2, 100))[:70]
    censored = stats.CensoredData(failures, right=[failures[-1]] * 30)
    peer = partial(stats.weibull_min.fit, censored, floc=0)
    for name, (design, options, rounds) in CASES.items():
        ours = partial(answer, json.dumps(design.request(random) | options))
        times = [(seconds(ours), seconds(peer)) for _ in range(rounds)]
        own, scipys = map(median, zip(*times, strict=True))
        print(f"{name:36}{1000 * own:10.1f} ms{own / scipys:10.2f} × scipy")


if __name__ == "__main__":
    print_times(np.random.default_rng(1))
