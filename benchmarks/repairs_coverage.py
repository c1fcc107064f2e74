"""The real error rates of the bounds and tests of /v1/field/repairs, on simulated fleets.

Run it from the project's root: python -m benchmarks.repairs_coverage [FLEETS]
"""

import sys
from dataclasses import dataclass

import numpy as np

from app.compute.confidence import Confidence, Sides
from app.compute.field.histories import Histories, pack_histories
from app.compute.field.mean_cumulative import mean_cumulative
from app.compute.field.power_law import fit_power_law
from app.compute.field.repair_tests import cramer_von_mises_test, laplace_test, unlike_systems_test
from app.compute.field.repairs import WARNING_SIGNIFICANCE
from app.schemas.repairs import RepairedSystem

CONFIDENCE = Confidence(0.9, Sides.TWO_SIDED)
CURVE_AGE = 0.6


@dataclass(frozen=True)
class Fleets:
    """With shape 1, as the trend test supposes. Ages are in units of the latest end."""

    name: str
    size: int
    rate: float
    """Repairs of a system by age 1."""
    earliest_end: float = 1.0
    stopped_by_repair: bool = False
    unlike: bool = False
    """The systems' rates are gamma distributed, with a variance of half their squared mean."""

    def draw(self, random: np.random.Generator) -> Histories:
        if self.stopped_by_repair:
            gaps = random.exponential(1 / self.rate, (self.size, int(self.rate)))
            return pack_histories([RepairedSystem(repair_times=t) for t in gaps.cumsum(1).tolist()])
        ends = np.linspace(1, self.earliest_end, self.size)
        rates = self.rate * (random.gamma(2, 0.5, self.size) if self.unlike else 1)
        while (counts := random.poisson(rates * ends)).sum() < 1:
            continue
        return pack_histories(
            [
                RepairedSystem(repair_times=random.uniform(0, end, count).tolist(), end=end)
                for end, count in zip(ends.tolist(), counts, strict=True)
            ]
        )


DESIGNS = (
    Fleets("1 system, stopped at repair 5", 1, 5, stopped_by_repair=True),
    Fleets("1 system, 5 repairs", 1, 5),
    Fleets("1 system, 30 repairs", 1, 30),
    Fleets("5 systems, unequal ends, 10 repairs", 5, 3.3, 0.2),
    Fleets("10 systems, unequal ends, 30 repairs", 10, 5, 0.2),
    Fleets("30 systems, unequal ends, 90 repairs", 30, 5, 0.2),
    Fleets("100 systems, unequal ends, 15 repairs", 100, 0.25, 0.2),
    Fleets("100 unlike systems, 300 repairs", 100, 5, 0.2, unlike=True),
)
BOUNDED = ("shape", "scale", "MTBF", "mean cumulative")
TESTS = ("trend, 5 %", "fit, 5 %", "`poor_fit`", "`systems_differ`")


def outcomes(fleets: Fleets, histories: Histories) -> list[float]:
    """Whether each lower and upper bound holds, and each test rejects; NaN where there is none."""
    law = fit_power_law(histories, CONFIDENCE)
    assert law
    curve = mean_cumulative(histories, np.array([CURVE_AGE]), CONFIDENCE)
    bounds = np.array(
        [(one.lower, one.upper) for one in (law.shape, law.scale, law.current_mtbf)]
        + [(curve.lower[0], curve.upper[0])]
    )
    truth = np.array([1, 1 / fleets.rate, 1 / fleets.rate, fleets.rate * CURVE_AGE])
    holds = np.column_stack([bounds[:, 0] <= truth, bounds[:, 1] >= truth])
    fit = cramer_von_mises_test(histories)
    tests = (
        (laplace_test(histories, 0.05), 0.05),
        (fit, 0.05),
        (fit, WARNING_SIGNIFICANCE),
        (unlike_systems_test(histories, law.shape.estimate), WARNING_SIGNIFICANCE),
    )
    rejects = [test.p_value < level if test else np.nan for test, level in tests]
    return [*np.where(np.isnan(bounds), np.nan, holds).ravel(), *rejects]


def main(count: int) -> None:
    print(f"| {count:,} fleets each | {' | '.join(BOUNDED + TESTS)} |\n{'| --- ' * 9}|")
    for seed, fleets in enumerate(DESIGNS):
        random = np.random.default_rng(seed)
        found = np.ma.masked_invalid([outcomes(fleets, fleets.draw(random)) for _ in range(count)])
        shares = ["—" if one is None else f"{100 * one:.1f}" for one in found.mean(0).tolist()]
        pairs = [
            f"{lower} / {upper}" for lower, upper in zip(shares[:8:2], shares[1:8:2], strict=True)
        ]
        print(f"| {fleets.name} | {' | '.join(pairs + shares[8:])} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
