"""The time of /v1/field's analyses, from a JSON body to a JSON answer, beside scipy's.

Run it from the project's root: python -m benchmarks.field_speed
"""

import json
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np
from scipy.stats import weibull_min

from app.analyses.forecast import analysed_forecast
from app.analyses.repairs import analysed_repairs
from app.schemas.forecast import ForecastRequest
from app.schemas.repairs import RepairsRequest

ROUNDS = 3
UNITS = 1_000_000


def forecast(sample: dict[str, Any], **options: Any) -> Callable[[], str]:
    body = json.dumps({"sample": sample, "horizons": list(range(1, 25))} | options)
    return lambda: analysed_forecast(
        ForecastRequest.model_validate_json(body)
    ).answer.model_dump_json()


def fleet(
    random: np.random.Generator, ages: np.ndarray, scale: float, monthly: bool
) -> dict[str, Any]:
    ages = np.resize(ages, UNITS)
    lives = scale * random.weibull(1.5, UNITS)
    working, counts = np.unique(ages[lives >= ages], return_counts=True)
    sample = {"suspensions": working.tolist(), "suspension_counts": counts.tolist()}
    if not monthly:
        return sample | {"failures": lives[lives < ages].tolist()}
    ends, counts = np.unique(np.ceil(lives[lives < ages]), return_counts=True)
    rows = zip(ends.tolist(), counts.tolist(), strict=True)
    return sample | {"intervals": [{"start": end - 1, "end": end, "count": n} for end, n in rows]}


def repairs(random: np.random.Generator, size: int) -> Callable[[], str]:
    ends = random.uniform(100, 1000, size).tolist()
    systems = [{"end": end, "repair_times": random.uniform(0, end, 10).tolist()} for end in ends]
    body = json.dumps({"systems": systems, "times": [250, 500]})
    return lambda: analysed_repairs(
        RepairsRequest.model_validate_json(body)
    ).answer.model_dump_json()


def processor_seconds(work: Callable[[], object]) -> float:
    """Other programs would lengthen a long call on the clock more than a short one."""
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    random = np.random.default_rng(1)
    values = 100 * random.weibull(2, 20)

    def ten_fits() -> object:
        return [weibull_min.fit(values, floc=0) for _ in range(10)]

    months, uneven = np.arange(1.0, 121), random.uniform(0, 120, 120)
    monthly = fleet(random, months, 1000, monthly=True)
    works = {
        "120 ages, 17,000 monthly returns": forecast(monthly),
        "the same, lognormal": forecast(monthly, distribution="lognormal"),
        "120 ages, 17,000 exact failures": forecast(fleet(random, months, 1000, monthly=False)),
        "120 uneven ages, 1,000 exact failures": forecast(
            fleet(random, uneven, 6500, monthly=False)
        ),
        "every unit its own age": forecast(
            fleet(random, random.uniform(0, 120, UNITS), 1000, monthly=False)
        ),
        "repairs: 100 systems with 10 each": repairs(random, 100),
        "repairs: 100,000 systems with 10 each": repairs(random, 100_000),
    }
    print("| request | ms | scipy fits of 20 values |\n| --- | --- | --- |")
    for name, work in works.items():
        work()
        rounds = [
            (processor_seconds(work), processor_seconds(ten_fits) / 10) for _ in range(ROUNDS)
        ]
        ours, peer = (median(times) for times in zip(*rounds, strict=True))
        print(f"| {name} | {1000 * ours:.0f} | {ours / peer:.0f} |", flush=True)


if __name__ == "__main__":
    main()
