"""How often the tests reject true Weibull samples at 5 %: python -m benchmarks.goodness_of_fit

Each sample gets only a few replicates, but its own. Its rank among them is then as it would be
among many, and 5 % of the ranks are the highest of twenty.
"""

import argparse
from contextlib import suppress
from unittest.mock import patch

import numpy as np

from app.compute.errors import NoEstimateError
from app.compute.weibull.goodness_of_fit import assessment
from benchmarks import designs

CASES = {
    "censored at random, 10": (designs.censored_at_random(10), 0.0),
    "censored at random, 40": (designs.censored_at_random(40), 0.0),
    "staggered starts, 10": (designs.staggered(10), 0.0),
    "4 inspections, 20": (designs.inspected(20, 4), 0.0),
    "10 inspections, 20": (designs.inspected(20, 10, 0.9), 0.0),
    "complete, location estimated, 30": (designs.stopped_at_failure(30, 30), None),
    "censored at random, location estimated, 30": (designs.censored_at_random(30), None),
}


def rejections(design: designs.Design, location: float | None, trials: int) -> list[list[float]]:
    """For each sample, the chance that each test would reject it with many replicates."""
    found = []
    lots = design(designs.TRUTHS["weibull"].law.ppf, np.random.default_rng(1), trials)
    inspections = tuple(np.unique(lots.intervals.values).tolist())
    for seed in range(trials):
        lot = lots.take(np.array([seed]))
        with patch.object(assessment, "SEED", seed), suppress(NoEstimateError):
            result = assessment.goodness_of_fit(lot, location, None, inspections)
            # Replicates with no estimate are left out, so the ranks need not come in twentieths.
            found.append(
                [
                    np.clip(1 + (0.05 - test.p_value) * (1 + (test.replicates or 0)), 0, 1)
                    for test in (result.kolmogorov, result.anderson_darling)
                ]
            )
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=2000)
    trials = parser.parse_args().trials
    print("| design, expected failures | D | A² |")
    with np.errstate(all="ignore"), patch.object(assessment, "replicate_count", lambda *_: 19):
        for name, (design, location) in CASES.items():
            rates = 100 * np.mean(
                rejections(design, location, trials // (2 if location is None else 1)), axis=0
            )
            print(f"| {name} | {rates[0]:.1f} | {rates[1]:.1f} |", flush=True)


if __name__ == "__main__":
    main()
