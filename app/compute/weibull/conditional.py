"""The pivots of complete and failure-terminated extreme-value samples.

Lawless, Technometrics 20 (1978). With standardised values a and S(τ) = Σ exp(τ·a) over all units,
τ has the density τ^(r−2)·exp(τ·Σ a of the failures)/S(τ)^r. Given τ, ln S(τ) − γ is the logarithm
of a gamma(r) variate.
"""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.likelihood.conditional import BLOCK
from app.compute.likelihood.observations import Observations
from app.compute.numerics.roots import Selection
from app.compute.samples.ragged import Ragged
from app.compute.weibull.log_gamma import LogGamma


@dataclass(frozen=True)
class ExtremeValuePivots:
    units: Ragged
    count: Floats
    centre: Floats
    variance: Floats

    @classmethod
    def of(cls, standardised: Observations) -> "ExtremeValuePivots":
        failures = standardised.failures
        rows, count = standardised.points, failures.units
        # The mean of a, weighted by exp(a), follows from the likelihood equation.
        centre = 1 + failures.total / count
        variance = rows.weighted_sum(np.exp(rows.values) * rows.values**2) / count - centre**2
        return cls(rows, count, centre, variance)

    def take(self, lots: Selection) -> "ExtremeValuePivots":
        if isinstance(lots, slice):
            return self
        per_lot = self.count[lots], self.centre[lots], self.variance[lots]
        return ExtremeValuePivots(self.units.take(lots), *per_lot)

    def on_grid(self, log_taus: Floats, taus: Floats) -> tuple[Floats, Floats]:
        count, log_totals = self.count[:, None], _log_totals(self.units, taus)
        mean_failure = self.centre[:, None] - 1
        return (count - 1) * log_taus + count * (mean_failure * taus - log_totals), log_totals

    def inner(self) -> LogGamma:
        return LogGamma.of_orders(self.count)


def _log_totals(rows: Ragged, taus: Floats) -> Floats:
    """ln S at each lot's points, a few points at a time."""
    top = rows.largest()
    below_top = rows.values - rows.spread(top)
    totals = np.empty(taus.shape[::-1])
    block = max(2 * BLOCK // len(below_top), 1)
    for first in range(0, len(totals), block):
        terms = taus.T[first : first + block].repeat(rows.sizes, axis=1)
        terms *= below_top
        np.exp(terms, out=terms)
        terms *= rows.counts
        np.add.reduceat(terms, rows.starts, axis=1, out=totals[first : first + block])
    log_totals: Floats = taus * top[:, None] + np.log(totals).T
    return log_totals
