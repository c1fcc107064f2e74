"""The real error rates of /v1/life/mixture, on simulated samples.

python -m benchmarks.mixture_error_rates chance|coverage [SAMPLES]
"""

import sys
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from app.compute.arrays import Floats
from app.compute.confidence import Confidence, Sides
from app.compute.errors import NoEstimateError
from app.compute.life.mixture.fit import MixtureFit
from app.compute.life.mixture.model import Mixture, MixtureModel
from app.compute.likelihood.families import FAMILIES, Distribution
from benchmarks.designs import LifeAt, Plan, Scheme, population

TWO, DEFECTIVE = MixtureModel
WEIBULL, LOGNORMAL, LOGLOGISTIC, EXPONENTIAL, NORMAL, *_ = Distribution
CONFIDENCE = Confidence(0.9, Sides.TWO_SIDED)
ALL = 1 - 1e-12

# The family, the units, the scheme, and the fraction that fails by the plan's end.
SINGLE_POPULATIONS = [
    (TWO, WEIBULL, 15, Scheme.STOPPED, ALL),
    (TWO, WEIBULL, 50, Scheme.STOPPED, ALL),
    (TWO, WEIBULL, 500, Scheme.STOPPED, ALL),
    (TWO, WEIBULL, 1000, Scheme.STOPPED, 0.03),
    (TWO, WEIBULL, 200, Scheme.INSPECTED, 0.8),
    (TWO, LOGNORMAL, 80, Scheme.RANDOM, 0.6),
    (TWO, NORMAL, 30, Scheme.STOPPED, ALL),
    (TWO, LOGLOGISTIC, 80, Scheme.LATE, 0.7),
    (TWO, EXPONENTIAL, 50, Scheme.STOPPED, ALL),
    (DEFECTIVE, WEIBULL, 20, Scheme.STOPPED, 0.7),
    (DEFECTIVE, WEIBULL, 1000, Scheme.STOPPED, 0.03),
    (DEFECTIVE, LOGNORMAL, 200, Scheme.RANDOM, 0.5),
    (DEFECTIVE, EXPONENTIAL, 100, Scheme.INSPECTED, 0.6),
]
# The family, the first fraction, each population's (scale, shape), and the plan.
MIXTURES = [
    (WEIBULL, 0.3, [(0.1, 1.5), (1, 4)], Plan(30, Scheme.STOPPED, np.inf)),
    (WEIBULL, 0.3, [(0.1, 1.5), (1, 4)], Plan(120, Scheme.RANDOM, 1.2)),
    (WEIBULL, 0.5, [(0.45, 4), (1, 4)], Plan(100, Scheme.STOPPED, np.inf)),
    (LOGNORMAL, 0.3, [(0.2, 2), (1, 4)], Plan(150, Scheme.INSPECTED, 1.5, 12)),
    (WEIBULL, 0.2, [(0.2, 1.5)], Plan(50, Scheme.STOPPED, 1)),
    (WEIBULL, 0.03, [(0.3, 0.7)], Plan(1000, Scheme.STOPPED, 1)),
    (LOGNORMAL, 0.3, [(0.3, 1.5)], Plan(200, Scheme.RANDOM, 1)),
]


def fits(mixture: Mixture, plan: Plan, life_at: LifeAt, count: int) -> Iterator[MixtureFit]:
    """Of those samples that get an answer."""
    random = np.random.default_rng(list(f"{mixture.model}{plan}".encode()))
    for _ in range(count):
        with suppress(NoEstimateError):
            yield MixtureFit.of(plan.record(life_at, random), mixture, CONFIDENCE)


def chance(count: int) -> None:
    for model, distribution, size, scheme, seen in SINGLE_POPULATIONS:
        family = FAMILIES[distribution]
        life_at = population(distribution, 0 if family.is_logarithmic else 10, 0.5)
        found = fits(
            Mixture(model, family), Plan(size, scheme, float(life_at(seen))), life_at, count
        )
        warned = [fit.one_population_suffices for fit in found]
        print(
            f"{model}, {distribution}, {size} units, {scheme}, {seen:.0%} by the end: "
            f"{1 - len(warned) / count:.1%} refused, {np.mean(warned):.1%} of answers warned",
            flush=True,
        )


def coverage(count: int) -> None:
    """Where a third of the first population has failed, and for that population's parameters."""
    print("lower/upper 95 % bounds on: fraction, scale, shape, life")
    for distribution, fraction, populations, plan in MIXTURES:
        parts = [population(distribution, np.log(scale), 1 / shape) for scale, shape in populations]

        def life_at(shares: Floats, fraction: float = fraction, parts: list = parts) -> Floats:
            rest = parts[1]((shares - fraction) / (1 - fraction)) if parts[1:] else np.inf
            return np.where(shares < fraction, parts[0](shares / fraction), rest)

        grid = (np.arange(2_000_000) + 0.5) / 2_000_000
        life = np.sort(life_at(grid))[round(len(grid) * fraction / 3)]
        truths = np.array([fraction, np.log(populations[0][0]), 1 / populations[0][1], life])
        mixture = Mixture(TWO if parts[1:] else DEFECTIVE, FAMILIES[distribution])
        rows = []
        for fit in fits(mixture, plan, life_at, count):
            found = fit.figures(np.array([fraction / 3]), np.empty(0), 0)
            rows.append(
                [band.at(0) for band in (found.fractions, found.mus, found.sigmas, found.lives)]
            )
        _, lower, upper = np.array(rows).T
        given = ~np.isnan(lower)
        covered = np.array([lower <= truths[:, None], upper >= truths[:, None]])
        rates = 100 * covered.sum(axis=2) / given.sum(axis=1)
        rates[:, 2] = rates[::-1, 2]  # the shape is 1/σ
        print(
            f"{distribution} {fraction} {populations} {plan}: {len(rows)} answered, "
            f"{given[0].sum()} with bounds on parameters:",
            *(f"{low:.1f}/{high:.1f}" for low, high in rates.T),
            flush=True,
        )


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        study = {"chance": chance, "coverage": coverage}[sys.argv[1]]
        study(int(sys.argv[2]) if sys.argv[2:] else 500)
