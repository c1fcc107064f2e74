"""How often `poor_fit` is raised, in per cent: python -m benchmarks.poor_fit"""

import argparse

import numpy as np
from scipy import stats

from app.compute.arrays import Floats
from app.compute.life.fit import LifeIntervalChoice, LifeOptions
from app.compute.likelihood.families import Distribution
from benchmarks import designs
from benchmarks.designs import TRUTHS, fitted

FAILURES = (3, 5, 10, 30, 150)
DESIGNS = {
    "complete": lambda count: designs.stopped_at_failure(count, count),
    "stopped at B10": lambda count: designs.stopped_at_time(count, 0.1),
    "stopped at B90": lambda count: designs.stopped_at_time(count, 0.9),
    "censored at random": designs.censored_at_random,
    "10 inspections": lambda count: designs.inspected(count, 10, 0.95),
    "half enter late": lambda count: designs.entered_late(count, 0.5),
}


def two_populations(fractions: Floats) -> Floats:
    """Weibulls of shape 4: three units in ten have a fifth of the others' life."""
    times = np.geomspace(1e-3, 3, 4000)
    early, late = (stats.weibull_min.cdf(times, 4, scale=scale) for scale in (0.2, 1))
    return np.interp(fractions, 0.3 * early + 0.7 * late, times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=5000)
    trials = parser.parse_args().trials
    print(
        "| fitted, truth, design | " + " | ".join(f"{count} failures" for count in FAILURES) + " |"
    )
    cases = [(name, name, truth.law.ppf) for name, truth in list(TRUTHS.items())[:4]]
    cases.append(("weibull", "two populations", two_populations))
    for fitted_name, true_name, life_at in cases:
        options = LifeOptions(Distribution(fitted_name), interval_method=LifeIntervalChoice.NONE)
        for seed, (name, design) in enumerate(DESIGNS.items()):
            cells = []
            for count in FAILURES:
                lots = design(count)(life_at, np.random.default_rng(seed), trials)
                parts = fitted(lots, options)
                raised = np.concatenate([fits.cautions["fit.poor_fit"] for fits in parts])
                cells.append(f"{100 * raised.mean():.1f}")
            print(
                "| " + " | ".join([f"{fitted_name}, {true_name}, {name}", *cells]) + " |",
                flush=True,
            )


if __name__ == "__main__":
    main()
