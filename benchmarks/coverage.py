"""How often one-sided 95 % bounds of single fits hold: python -m benchmarks.coverage

Each cell is the least and the greatest coverage among the lower and upper bounds of its figures, in
samples with an estimate and two failures or more. A null bound claims nothing, so it holds.
"""

import argparse
import re
from dataclasses import replace

import numpy as np

from app.compute.arrays import Floats
from app.compute.bands import Band
from app.compute.confidence import Confidence, Sides
from app.compute.life.fit import LifeIntervalChoice, LifeOptions
from app.compute.likelihood.batch import Fits
from app.compute.likelihood.families import Distribution
from app.compute.likelihood.figures import Asked
from benchmarks import designs
from benchmarks.designs import TRUTHS, Design, Truth, fitted

FRACTIONS = (0.01, 0.1, 0.5)
DESIGNS: dict[str, Design] = {
    **{f"complete, {n}": designs.stopped_at_failure(n, n) for n in (3, 5, 20)},
    "20 stopped at a failure, 5": designs.stopped_at_failure(20, 5),
    **{
        f"stopped at B{100 * fraction:g}, {count}": designs.stopped_at_time(count, fraction)
        for fraction in (0.01, 0.1, 0.5, 0.9)
        for count in (3, 5, 10, 20)
    },
    **{f"censored at random, {n}": designs.censored_at_random(n) for n in (5, 10, 20)},
    **{f"staggered starts, {n}": designs.staggered(n) for n in (5, 10, 20)},
    **{f"{k} inspections, {n}": designs.inspected(n, k) for k in (4, 8) for n in (5, 10, 20, 50)},
    **{f"half enter late, {n}": designs.entered_late(n, 0.5) for n in (5, 10, 20)},
    **{f"all enter late, {n}": designs.entered_late(n, 0) for n in (10, 20, 50)},
}
OF_OTHER_FAMILIES = (
    "complete, 5",
    "stopped at B50, 10",
    "censored at random, 10",
    "8 inspections, 20",
    "half enter late, 10",
)


def held(parts: list[Fits], name: str, true: Floats | float) -> Floats:
    """The share of the samples in which each lower and upper bound held, in per cent."""
    kept = np.concatenate([fits.lots.failure_count >= 2 for fits in parts])
    band = Band(*np.concatenate([getattr(fits.figures, name) for fits in parts], axis=1)[:, kept])
    return 100 - 100 * np.ravel(
        [(band.lower > true).mean(axis=0), (band.upper < true).mean(axis=0)]
    )


def span(*coverages: Floats) -> str:
    every = np.concatenate(coverages)
    return f"{every.min():.1f}–{every.max():.1f}"


def row(design: Design, name: str, truth: Truth, trials: int, seed: int) -> list[str]:
    law = truth.law
    samples = design(law.ppf, np.random.default_rng(seed), trials)
    options = LifeOptions(Distribution(name), Asked(Confidence(0.9, Sides.TWO_SIDED), FRACTIONS))

    def of_lives(parts: list[Fits]) -> str:
        sigma = [] if name == "exponential" else [held(parts, "sigma", truth.sigma)]
        return span(*sigma, held(parts, "lives", law.ppf(FRACTIONS)))

    best = fitted(samples, options)
    plain = fitted(samples, replace(options, interval_method=LifeIntervalChoice.LIKELIHOOD_RATIO))
    # A unit that has reached B10: its own B10, and its reliability at B30.
    given_age = replace(
        options.asked, life_fractions=(0.1,), reliability_times=(law.ppf(0.3),), age=law.ppf(0.1)
    )
    aged = fitted(samples, replace(options, asked=given_age))
    return [
        of_lives(best),
        span(held(best, "mean_life", law.mean())),
        span(held(aged, "lives", law.ppf(0.19)), held(aged, "reliabilities", 0.7 / 0.9)),
        of_lives(plain),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=20_000)
    parser.add_argument("--only", default="", help="the rows whose names match this pattern")
    arguments = parser.parse_args()
    print("| family, design, expected failures | σ, B1, B10, B50 | mean | given an age | plain |")
    for family, truth in TRUTHS.items():
        for seed, (name, design) in enumerate(DESIGNS.items()):
            label = f"{family}, {name}"
            if re.search(arguments.only, label) and (
                family == "weibull" or name in OF_OTHER_FAMILIES
            ):
                cells = row(design, family, truth, arguments.trials, seed)
                print("| " + " | ".join([label, *cells]) + " |", flush=True)


if __name__ == "__main__":
    main()
