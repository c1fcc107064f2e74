"""How often a nominal 95 % lower bound on B10 holds: python -m benchmarks.weibull_coverage

Every interval method on every design, through the service's own batch route. The exact methods'
coverage does not depend on the parameters, and the others' only on the fraction censored.
"""

import argparse
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from app.compute.arrays import Floats
from benchmarks.harness import live_service

SHAPE, CONFIDENCE = 2.0, 0.95
METHODS = ("conditional", "pivotal", "likelihood_ratio", "wald", "chi_square")
Draw = Callable[[np.random.Generator], dict[str, Any]]


def life(fraction: float) -> float:
    return float((-np.log1p(-fraction)) ** (1 / SHAPE))


def lives(random: np.random.Generator, size: int) -> Floats:
    return np.sort(random.weibull(SHAPE, size))


def stopped_at_failure(size: int, count: int, random: np.random.Generator) -> dict[str, Any]:
    return {"failures": lives(random, size)[:count].tolist(), "sample_size": size}


def stopped_at_time(size: int, fraction: float, random: np.random.Generator) -> dict[str, Any]:
    times, end = lives(random, size), life(fraction)
    return {"failures": times[times <= end].tolist(), "sample_size": size, "test_end": end}


def censored_at_random(size: int, random: np.random.Generator) -> dict[str, Any]:
    times, removals = random.weibull(SHAPE, (2, size))
    failed = times <= removals
    return {"failures": times[failed].tolist(), "suspensions": removals[~failed].tolist()}


DESIGNS: dict[str, Draw] = {
    "3 units, complete": partial(stopped_at_failure, 3, 3),
    "5 units, complete": partial(stopped_at_failure, 5, 5),
    "10 units, complete": partial(stopped_at_failure, 10, 10),
    "50 units, complete": partial(stopped_at_failure, 50, 50),
    "20 units, stopped at the 2nd failure": partial(stopped_at_failure, 20, 2),
    "20 units, stopped at the 5th failure": partial(stopped_at_failure, 20, 5),
    "20 units, stopped at the median life": partial(stopped_at_time, 20, 0.5),
    "200 units, stopped at B2.5": partial(stopped_at_time, 200, 0.025),
    "20 units, half censored at random": partial(censored_at_random, 20),
}


def coverage(results: list[dict[str, Any]], method: str) -> str:
    """Among the samples that have a fit. A null lower bound claims nothing, so it holds."""
    fits = [result["fit"] for result in results if result["fit"]]
    if len(fits) < len(results) / 2:
        return "refused"
    if method == "pivotal":
        return f"{np.mean([fit['scale']['lower'] <= 1 for fit in fits]):.3f}"
    return f"{np.mean([(fit['lives'][0]['lower'] or 0) <= life(0.1) for fit in fits]):.3f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=20_000)
    trials = parser.parse_args().trials
    print(f"{trials} trials; pivotal bounds the scale, and chi_square is given the true shape")
    print("| design | " + " | ".join(METHODS) + " |\n" + "| --- " * (len(METHODS) + 1) + "|")
    with live_service() as service:
        for seed, (name, draw) in enumerate(DESIGNS.items()):
            random = np.random.default_rng(seed)
            request = {"lots": [{"sample": draw(random)} for _ in range(trials)]}
            cells = []
            for method in METHODS:
                options = {"interval_method": method, "confidence": CONFIDENCE, "sides": "lower"}
                options["known_shape"] = SHAPE if method == "chi_square" else None
                response = service.client.post("/v1/weibull/fit-batch", json=request | options)
                cells.append(coverage(response.raise_for_status().json()["results"], method))
            print(f"| {name} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
