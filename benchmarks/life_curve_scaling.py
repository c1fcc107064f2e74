"""How nonparametric estimates and mixtures grow: python -m benchmarks.life_curve_scaling

Processor seconds from the packed sample to all figures of the answer.
"""

import time

import numpy as np

from app.compute.arrays import Floats
from app.compute.confidence import Confidence, Sides
from app.compute.life.mixture.fit import MixtureFit
from app.compute.life.mixture.model import Mixture, MixtureModel
from app.compute.life.nonparametric.estimate import ReliabilityCurve
from app.compute.likelihood.families import FAMILIES, Distribution
from app.compute.samples.lots import Lots
from benchmarks.designs import Plan, Scheme

CONFIDENCE = Confidence(0.9, Sides.TWO_SIDED)
B10 = np.array([0.1])
SIZES = (10_000, 100_000, 1_000_000)


def life_at(shares: Floats) -> Floats:
    early = 0.2 * (-np.log1p(-shares / 0.3)) ** 0.7
    return np.where(shares < 0.3, early, (-np.log((1 - shares) / 0.7)) ** 0.25)


def nonparametric(lot: Lots) -> None:
    curve = ReliabilityCurve.of(lot, 0, CONFIDENCE)
    curve.reliabilities(curve.steps.ends[curve.listed_steps])
    curve.lives(B10)


def mixture(lot: Lots) -> None:
    model = Mixture(MixtureModel.TWO_POPULATIONS, FAMILIES[Distribution.WEIBULL])
    MixtureFit.of(lot, model, CONFIDENCE).figures(B10, np.empty(0), 0)


def main() -> None:
    print("seconds for", SIZES, "units")
    for analyse in (nonparametric, mixture):
        for scheme in (Scheme.RANDOM, Scheme.STAGGERED):
            seconds = []
            for size in (100, *SIZES):
                lot = Plan(size, scheme, 1.3).record(life_at, np.random.default_rng(1))
                start = time.process_time()
                analyse(lot)
                seconds.append(round(time.process_time() - start, 2))
            print(f"{analyse.__name__}, {scheme}:", seconds[1:], flush=True)


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main()
