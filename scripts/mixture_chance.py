"""Print the coefficients of app/compute/life/mixture/chance.py: python -m scripts.mixture_chance

Each sample is of one population, under a plan drawn at random. The 95 % point of the deviance,
among the samples that get an answer, is then a quantile regression on their traits.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
from scipy.optimize import linprog

from app.compute.arrays import Floats
from app.compute.confidence import Confidence, Sides
from app.compute.errors import NoEstimateError
from app.compute.life.mixture.chance import FEWEST_SIMULATED, MOST_SIMULATED, SIMULATED, traits_of
from app.compute.life.mixture.fit import MixtureFit
from app.compute.life.mixture.model import Mixture, MixtureModel
from app.compute.likelihood.families import FAMILIES, Distribution
from benchmarks.designs import Plan, Scheme, population

SAMPLES = 1100
LEVEL = 0.95
MOST_UNITS = 50_000
SCHEMES = {
    Scheme.STOPPED: 0.5,
    Scheme.RANDOM: 0.15,
    Scheme.LATE: 0.05,
    Scheme.INSPECTED: 0.2,
    Scheme.STAGGERED: 0.1,
}


def simulate(model: MixtureModel, distribution: Distribution) -> Iterator[list[float]]:
    """Without end, a row for each answered sample: its deviance, then its traits."""
    random = np.random.default_rng(list(f"{model} {distribution}".encode()))
    mixture = Mixture(model, FAMILIES[distribution])
    while True:
        life_at = population(distribution, 0, random.uniform(0.2, 0.8))
        scheme = list(SCHEMES)[random.choice(len(SCHEMES), p=list(SCHEMES.values()))]
        seen = random.choice([10 ** random.uniform(-2.3, 0), random.uniform(0.1, 1)])
        # A complete sample never suggests a defective fraction.
        if scheme is Scheme.STOPPED and mixture.population_count == 2 and random.random() < 0.5:
            seen = 1 - 1e-12
        failures = FEWEST_SIMULATED * (MOST_SIMULATED / FEWEST_SIMULATED) ** random.beta(1.2, 2)
        size = min(round(failures / seen), MOST_UNITS)
        plan = Plan(size, scheme, float(life_at(seen)), round(3 * 10 ** random.random()))
        with suppress(NoEstimateError):
            fit = MixtureFit.of(plan.record(life_at, random), mixture, Confidence(0.9, Sides.LOWER))
            yield [fit.deviance, *traits_of(mixture, fit.rows, fit.single)]


def quantile_regression(values: Floats, traits: Floats) -> Floats:
    """By the dual of Koenker and Bassett's linear programme."""
    totals = (1 - LEVEL) * traits.sum(axis=0)
    return -linprog(-values, A_eq=traits.T, b_eq=totals, bounds=(0, 1)).eqlin.marginals


def main() -> None:
    for model in MixtureModel:
        rows = np.array([row for one in SIMULATED for row in islice(simulate(model, one), SAMPLES)])
        coefficients = quantile_regression(np.sqrt(rows[:, 0]), rows[:, 1:])
        print(model, tuple(coefficients.round(2).tolist()))


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main()
