"""φ(θ), the local canonical parameter behind r*, of lots. docs/bounds.md gives its formulas.

φ = Σ lead·m(θ) over the ends of the rows, with leads that are fixed at the maximum. Each sum here
is an array of φ and its slopes in γ and τ, by φ's two components, by lots.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.likelihood.families import StandardDistribution, Terms
from app.compute.likelihood.rows import IntervalTerms, standardised
from app.compute.samples.ragged import Ragged


def _leads(
    rows: Ragged, y: Floats, weights: Floats, standard: StandardDistribution, estimate: Floats
) -> Floats:
    """weights·u; with late entry, less the entry's u times the ratio of the two hazards."""
    leads: Floats = np.array([-weights, weights * y])
    if rows.entries is not None:
        is_late = rows.entries > -np.inf
        entries = np.where(is_late, rows.entries, y)
        early, late = (
            standard.log_hazard(standardised(rows.with_values(at), estimate))[0]
            for at in (entries, y)
        )
        weights = weights * np.exp(early - late) * is_late
        leads -= np.array([-weights, weights * entries])
    return leads


def _sums(rows: Ragged, leads: Floats, *factors: Floats | float) -> Floats:
    products = np.empty((len(factors), *leads.shape))
    for place, factor in enumerate(factors):
        np.multiply(leads, factor, out=products[place])
    return rows.sums(products.reshape(2 * len(factors), -1)).reshape(len(factors), 2, -1)


@dataclass(frozen=True)
class Moving:
    """Values that would have been others under another θ: m = τ·f′, and the lead is −u/τ̂."""

    tau: Floats
    leads: Floats | None
    """Times τ̂; None without late entry, where the likelihood's own sums serve."""

    @classmethod
    def of(cls, rows: Ragged, standard: StandardDistribution, estimate: Floats) -> "Moving":
        if rows.entries is None:
            return cls(estimate[1], None)
        return cls(estimate[1], _leads(rows, rows.values, -rows.counts, standard, estimate))

    def take(self, rows: Ragged, lots: Ints) -> "Moving":
        leads = None if self.leads is None else self.leads.take(rows.rows_of(lots), axis=1)
        return Moving(self.tau[lots], leads)

    def phi(self, rows: Ragged, terms: Terms, tau: Floats) -> Floats:
        assert self.leads is not None
        factors = terms.slope, -terms.curvature, terms.curvature * rows.values
        return self._finished(_sums(rows, self.leads, *factors), tau)

    def phi_from_sums(self, sums: Floats, tau: Floats) -> Floats:
        """Without late entry: minus the rows' gradient, and their information."""
        phi = sums[1:].reshape(3, 2, -1).copy()
        np.negative(sums[1:3], out=phi[0])
        return self._finished(phi, tau)

    def _finished(self, phi: Floats, tau: Floats) -> Floats:
        """From Σ lead·τ̂·(f′, −f″, f″·y)."""
        phi[2] += phi[0] / tau
        phi *= tau / self.tau
        return phi


@dataclass(frozen=True)
class Fixed:
    """Values that were set in advance: m = ln τ + ln rate(z), a hazard or a density."""

    leads: Floats
    moments: Floats
    """Σ lead·(1, y)."""

    @classmethod
    def of(
        cls,
        rows: Ragged,
        y: Floats,
        weights: Floats,
        standard: StandardDistribution,
        estimate: Floats,
    ) -> "Fixed":
        if not len(y):
            return cls(np.empty((2, 0)), np.zeros((2, 2, len(rows.sizes))))
        leads = _leads(rows, y, weights, standard, estimate)
        return cls(leads, _sums(rows, leads, 1.0, y))

    def take(self, rows: Ragged, lots: Ints) -> "Fixed":
        return Fixed(self.leads.take(rows.rows_of(lots), axis=1), self.moments.take(lots, axis=2))

    def phi(
        self, rows: Ragged, y: Floats, log_rate: Floats, slope: Floats | float, theta: Floats
    ) -> Floats:
        return self._finished(_sums(rows, self.leads, log_rate, -slope, slope * y), theta[1])

    def phi_of_survivals(
        self, rows: Ragged, standard: StandardDistribution, theta: Floats
    ) -> Floats:
        if not standard.hazard_is_exp:
            return self.phi(
                rows, rows.values, *standard.log_hazard(standardised(rows, theta)), theta
            )
        # The log hazard is z itself, so no row need be visited.
        total, total_y = self.moments[0], self.moments[1]
        phi = np.array([theta[1] * total_y - theta[0] * total, -total, total_y])
        return self._finished(phi, theta[1])

    def _finished(self, phi: Floats, tau: Floats) -> Floats:
        """From the sums of the log rate alone."""
        phi[0] += self.moments[0] * np.log(tau)
        phi[2] += self.moments[0] / tau
        return phi


class Anchor(NamedTuple):
    """What φ holds fixed at the maximum, for each kind of row."""

    failures: Moving
    tied_survivals: Moving
    survivals: Fixed
    interval_starts: Fixed
    interval_ends: Fixed

    def phi_of_intervals(self, rows: Ragged, terms: IntervalTerms, theta: Floats) -> Floats:
        """At each end the rate is the density over P, and P moves with both ends."""
        start, end = self.interval_starts, self.interval_ends
        by_z, by_z_y = terms.slopes
        phi = _sums(rows, start.leads + end.leads, -terms.log_probability, by_z, -by_z_y)
        for fixed, (y, density, _) in ((start, terms.start), (end, terms.end)):
            phi += fixed.phi(rows, y, density.value, density.slope, theta)
        return phi
