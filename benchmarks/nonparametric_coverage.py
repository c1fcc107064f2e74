"""The real coverage of the beta product bounds: python -m benchmarks.nonparametric_coverage [N]"""

import sys

import numpy as np

from app.compute.confidence import Confidence, Sides
from app.compute.life.nonparametric.estimate import ReliabilityCurve
from app.compute.likelihood.families import Distribution
from benchmarks.designs import Plan, Scheme, population

CONFIDENCE = Confidence(0.9, Sides.TWO_SIDED)
FRACTIONS = np.array([0.02, 0.1, 0.25, 0.5, 0.75, 0.9])
LIFE_AT = population(Distribution.WEIBULL, 0, 0.5)
PLANS = [
    Plan(20, Scheme.STOPPED, np.inf),
    Plan(15, Scheme.RANDOM, 1),
    Plan(100, Scheme.RANDOM, 1),
    Plan(2000, Scheme.RANDOM, 1),
    Plan(30, Scheme.LATE, 1),
    Plan(300, Scheme.LATE, 1),
    Plan(100, Scheme.INSPECTED, 1.6),
]


def main(count: int) -> None:
    print("least to most coverage (%) of one-sided 95 % bounds, at", FRACTIONS, "failed")
    times = LIFE_AT(FRACTIONS)
    for plan in PLANS:
        random, covered = np.random.default_rng(1), np.zeros((4, len(times)))
        for _ in range(count):
            curve = ReliabilityCurve.of(plan.record(LIFE_AT, random), 0, CONFIDENCE)
            shares, lives = curve.reliabilities(times), curve.lives(FRACTIONS)
            covered[:2] += [shares.lower <= 1 - FRACTIONS, shares.upper >= 1 - FRACTIONS]
            covered[2:] += [lives.lower <= times, lives.upper >= times]
        names = "reliability lower", "upper", "life lower", "upper"
        rates = zip(names, 100 * covered / count, strict=True)
        print(
            plan, *(f"{name} {one.min():.1f}–{one.max():.1f};" for name, one in rates), flush=True
        )


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main(int(sys.argv[1]) if sys.argv[1:] else 3000)
