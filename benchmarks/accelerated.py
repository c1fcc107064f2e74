"""Accelerated fits with all their bounds and tests, against scipy's fit of one censored sample.

python -m benchmarks.accelerated
python -m benchmarks.accelerated --error-rates    how often bounds miss and tests reject
"""

import argparse
import json
from functools import partial

import numpy as np
from scipy import stats

from app.api.accelerated import fit_accelerated
from app.schemas.accelerated import AcceleratedRequest
from benchmarks.harness import median_seconds

TEMPERATURES = (110, 130, 150, 170)
USE_TEMPERATURE = 70
SHAPE = 2
FAILED_SHARE = 0.7
RUNS = 2000


def true_scale(celsius: float) -> float:
    return float(np.exp(8000 / (celsius + 273.15) - 12))


def stopped_sample(random: np.random.Generator, size: int, scale: float) -> list[float]:
    """The failures of a test that is stopped once FAILED_SHARE of the units have failed."""
    return (scale * np.sort(random.weibull(SHAPE, size))[: round(FAILED_SHARE * size)]).tolist()


def request_body(random: np.random.Generator, units: int, **options: str) -> str:
    size = units // len(TEMPERATURES)
    levels = [
        {
            "stresses": [celsius],
            "sample": {
                "failures": stopped_sample(random, size, true_scale(celsius)),
                "sample_size": size,
            },
        }
        for celsius in TEMPERATURES
    ]
    return json.dumps(
        {
            "relationships": ["arrhenius"],
            "levels": levels,
            "use_stresses": [USE_TEMPERATURE],
            **options,
        }
    )


def answer(body: str) -> str:
    """From JSON to JSON, as the route runs it."""
    with np.errstate(all="ignore"):
        return fit_accelerated(AcceleratedRequest.model_validate_json(body)).model_dump_json()


def print_error_rates(random: np.random.Generator) -> None:
    """Percentages of RUNS tests of a true model. Each should be 5."""
    b10 = true_scale(USE_TEMPERATURE) * (-np.log(0.9)) ** (1 / SHAPE)
    print("method, units: B10 lower, B10 upper, shape lower, shape upper, shape test, line test")
    for method in ("mle", "linear"):
        for units in (24, 100):
            errors = []
            for _ in range(RUNS):
                fit = json.loads(answer(request_body(random, units, method=method)))
                life, shape = fit["use"]["lives"][0], fit["shape"]
                errors.append(
                    [
                        life["lower"] > b10,
                        life["upper"] < b10,
                        shape["lower"] > SHAPE,
                        shape["upper"] < SHAPE,
                        fit["common_shape_test"]["p_value"] < 0.05,
                        fit["relationship_test"]["p_value"] < 0.05,
                    ]
                )
            print(f"{method}, {units}:", np.round(100 * np.mean(errors, axis=0), 1))


def print_times(random: np.random.Generator) -> None:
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
    parser = argparse.ArgumentParser()
    parser.add_argument("--error-rates", action="store_true")
    report = print_error_rates if parser.parse_args().error_rates else print_times
    report(np.random.default_rng(1))
