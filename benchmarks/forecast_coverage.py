"""How often the bounds of /v1/field/forecast hold the count that is later seen.

Run it from the project's root: python -m benchmarks.forecast_coverage [FLEETS [PART OF A NAME]]
"""

import sys
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from app.compute.arrays import Floats
from app.compute.confidence import Confidence, Sides
from app.compute.field.counts import mixture_quantiles
from app.compute.field.exposure import Exposure
from app.compute.field.forecast import FittedLife, fitted_counts, forecast
from app.compute.likelihood.families import FAMILIES, Distribution, fraction_failed, quantile
from app.compute.likelihood.lots import fit_lots
from app.compute.likelihood.observations import observe
from app.compute.samples.packing import pack
from app.schemas.sample import Interval, Sample

CONFIDENCE = Confidence(0.9, Sides.TWO_SIDED)
OLDEST = 12
HORIZONS = np.array([3.0, 12.0])
FUTURES = 200
STAGGERED = (2, 4, 6, 8, 10, 12)


@dataclass(frozen=True)
class Fleets:
    name: str
    failures: float
    """Expected so far."""
    ages: tuple[int, ...] = STAGGERED
    units: int = 3000
    distribution: Distribution = Distribution.WEIBULL
    sigma: float = 0.5
    period: float | None = None
    """Failures are known only to this period, or to the unit's age if that is less."""
    entry: float = 0.0
    """The share of its age at which each group came under observation."""
    future_units: int = 0
    """They start now, with a warranty as long as the oldest age."""


DESIGNS = (
    *(Fleets("one age", count, ages=(OLDEST,)) for count in (5, 10, 20, 100)),
    *(Fleets("six ages", count) for count in (5, 10, 20, 100)),
    *(Fleets("monthly returns, shape 1.25", count, period=1, sigma=0.8) for count in (5, 30)),
    Fleets("warranty and new units", 10, future_units=6000),
    Fleets("60 units", 15, units=60),
    Fleets("lognormal", 5, distribution=Distribution.LOGNORMAL, sigma=1),
    Fleets("loglogistic, shape 0.7", 20, distribution=Distribution.LOGLOGISTIC, sigma=1.4),
    Fleets("exponential", 5, distribution=Distribution.EXPONENTIAL, sigma=1),
    Fleets("late entry", 20, entry=0.5),
    Fleets("inspected once", 30, period=OLDEST),
)


class Simulation:
    def __init__(self, fleets: Fleets, seed: int) -> None:
        self.fleets, self.random = fleets, np.random.default_rng(seed)
        self.family, self.ages = FAMILIES[fleets.distribution], np.array(fleets.ages, dtype=float)
        self.entries, self.units = fleets.entry * self.ages, fleets.units // len(self.ages)

        def excess(mu: float) -> float:
            self.mu = mu
            return float(self.units * self.chance(self.entries, self.ages).sum() - fleets.failures)

        self.mu = brentq(excess, 2, 30)

    def failed_by(self, ages: Floats) -> Floats:
        return fraction_failed(self.family.standard, (np.log(ages) - self.mu) / self.fleets.sigma)

    def chance(self, first: Floats, last: Floats) -> Floats:
        return (self.failed_by(last) - self.failed_by(first)) / (1 - self.failed_by(first))

    def sample(self) -> Sample:
        failed = self.random.binomial(self.units, self.chance(self.entries, self.ages))
        entries, ages = self.entries.repeat(failed), self.ages.repeat(failed)
        fractions = self.random.uniform(self.failed_by(entries), self.failed_by(ages))
        times = np.exp(self.mu + self.fleets.sigma * quantile(self.family.standard, fractions))
        sample = Sample(
            suspensions=self.ages.tolist(),
            suspension_counts=(self.units - failed).tolist(),
            suspension_entries=self.entries.tolist(),
        )
        if period := self.fleets.period:
            spans = zip((times // period * period).tolist(), ages.tolist(), strict=True)
            sample.intervals = [Interval(start=at, end=min(at + period, age)) for at, age in spans]
        else:
            sample.failures, sample.failure_entries = times.tolist(), entries.tolist()
        return sample

    def fleet(self) -> Floats | None:
        """By horizon: the chance that each bound and each plug-in bound holds, and the count."""
        lot, _ = pack([self.sample()])
        if lot.failure_count[0] < 2:
            return None
        data, axis = observe(lot, is_logarithmic=True)
        fit = fit_lots(data, self.family.standard, self.family.fixed_sigma)
        if not fit.found[0] or fit.sigma[0] < 1e-3:
            return None
        mu, is_known = fit.mu[0] + np.log(axis.unit[0]), bool(self.family.fixed_sigma)
        life = FittedLife.of(lot, self.family, mu, fit.sigma[0], is_known)
        new = self.fleets.future_units
        exposure = Exposure.of(lot.suspensions, np.zeros(1), np.array([new]), new and OLDEST)
        found = forecast(life, exposure, HORIZONS, CONFIDENCE)
        plug_in = [
            mixture_quantiles(
                fitted_counts(life, exposure, HORIZONS), np.ones(1), p, found.units_at_risk
            )
            for p in (CONFIDENCE.tail, 1 - CONFIDENCE.tail)
        ]
        chances = self.chance(exposure.first_ages, exposure.last_ages(HORIZONS))
        units = exposure.units.astype(int)
        seen = self.random.binomial(units, chances, (FUTURES, *chances.shape)).sum(axis=-1)
        lower, upper = found.failures.lower, found.failures.upper
        holds = [seen >= lower, seen <= upper, seen >= plug_in[0], seen <= plug_in[1]]
        outcome: Floats = np.mean([*holds, seen], axis=1).T
        return outcome


@np.errstate(all="ignore")
def main(count: int, only: str) -> None:
    cells = " | ".join(f"next {horizon:.0f}: count | bounds | plug-in" for horizon in HORIZONS)
    print(f"| fleet | failures | {cells} |\n{'| --- ' * 8}|")
    largest_error = 0.0
    for seed, fleets in enumerate(DESIGNS):
        if only in fleets.name:
            simulation = Simulation(fleets, seed)
            found = [one for _ in range(count) if (one := simulation.fleet()) is not None]
            errors = np.std(found, axis=0)[:, :2] / np.sqrt(len(found))
            largest_error = max(largest_error, errors.max())
            cells = " | ".join(
                "{:.0f} | {:.1f} / {:.1f} | {:.0f} / {:.0f}".format(row[4], *100 * row[:4])
                for row in np.mean(found, axis=0)
            )
            print(f"| {fleets.name} | {fleets.failures} | {cells} |", flush=True)
    print(f"{count:,} fleets each; standard errors up to {100 * largest_error:.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000, " ".join(sys.argv[2:]))
