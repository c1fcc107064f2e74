"""Accelerated fits with all their bounds and tests, against scipy's fit of one censored sample.

python -m benchmarks.accelerated
"""

import json
from functools import partial

import numpy as np
from scipy import stats

from app.api.accelerated import fit_accelerated
from app.schemas.accelerated import AcceleratedRequest
from benchmarks.harness import median_seconds

TEMPERATURES = (110, 130, 150, 170)
FAILED_SHARE = 0.7


def stopped_sample(random: np.random.Generator, size: int, scale: float) -> list[float]:
    """The failures of a test that is stopped once FAILED_SHARE of the units have failed."""
    return (scale * np.sort(random.weibull(2, size))[: round(FAILED_SHARE * size)]).tolist()


def request_body(random: np.random.Generator, units: int, **options: str) -> str:
    size = units // len(TEMPERATURES)
    levels = [
        {
            "stresses": [celsius],
            "sample": {
                "failures": stopped_sample(random, size, np.exp(8000 / (celsius + 273.15) - 12)),
                "sample_size": size,
            },
        }
        for celsius in TEMPERATURES
    ]
    return json.dumps(
        {"relationships": ["arrhenius"], "levels": levels, "use_stresses": [70], **options}
    )


def answer(body: str) -> str:
    """From JSON to JSON, as the route runs it."""
    with np.errstate(all="ignore"):
        return fit_accelerated(AcceleratedRequest.model_validate_json(body)).model_dump_json()


def main() -> None:
    random = np.random.default_rng(1)
    failures = stopped_sample(random, 100, 1000)
    censored = stats.CensoredData(failures, right=[failures[-1]] * (100 - len(failures)))
    peer = median_seconds(lambda: stats.weibull_min.fit(censored, floc=0), 30)
    print(f"{'scipy, 100 censored values, no bounds':44}{1000 * peer:10.1f} ms")
    for name, units, options, repeats in (
        ("mle, Weibull", 100, {}, 30),
        ("mle, lognormal", 100, {"distribution": "lognormal"}, 30),
        ("linear", 100, {"method": "linear"}, 30),
        ("mle, Weibull", 10_000, {}, 5),
        ("mle, Weibull", 1_000_000, {}, 1),
    ):
        seconds = median_seconds(partial(answer, request_body(random, units, **options)), repeats)
        label = f"{name}, {units:,} units"
        print(f"{label:44}{1000 * seconds:10.1f} ms{seconds / peer:10.2f} × scipy")


if __name__ == "__main__":
    main()
