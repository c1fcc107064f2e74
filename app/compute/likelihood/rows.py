"""Each row's term f(z) in the log-likelihood, and the sums that make a lot's derivatives.

With u = (−1, y) those sums are seven rows by lots: Σ f, the gradient Σ f′·u, and the information
−Σ f″·u·uᵀ.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.likelihood.families import StandardDistribution, Terms
from app.compute.samples.ragged import Ragged

# The seven sums as a choice of rows, and their signs: of Σ (f, f′, f′y, f″, f″y, f″y²), and of
# Σ exp(z)·(1, y, y²) where f = −exp(z).
_OF_TERMS = np.array([0, 1, 2, 3, 4, 4, 5]), np.array([[1.0, -1, 1, -1, 1, 1, -1]]).T
_OF_HAZARDS = np.array([0, 0, 1, 0, 1, 1, 2]), np.array([[-1.0, 1, -1, 1, -1, -1, 1]]).T


def standardised(rows: Ragged, theta: Floats) -> Floats:
    """The z of each row."""
    z: Floats = rows.spread(theta[1])
    z *= rows.values
    z -= rows.spread(theta[0])
    return z


def point_sums(rows: Ragged, terms: Terms) -> Floats:
    """Of failures or of survivals."""
    products = np.empty((6, len(rows.values)))
    for first, term in ((0, terms.value), (1, terms.slope), (3, terms.curvature)):
        np.multiply(term, rows.counts, out=products[first])
    for times_y in (2, 4, 5):
        np.multiply(products[times_y - 1], rows.values, out=products[times_y])
    return _arranged(rows.sums(products), *_OF_TERMS)


def _arranged(sums: Floats, order: Ints, signs: Floats) -> Floats:
    arranged: Floats = sums.take(order, axis=0) * signs
    return arranged


def extreme_value_sums(rows: Ragged, theta: Floats, failed: bool) -> Floats:
    """The same in half the passes: ln S = −exp(z) is its own derivative, and ln g = ln S + z."""
    products = np.empty((3, len(rows.values)))
    hazards = np.exp(standardised(rows, theta), out=products[0])
    hazards *= rows.counts
    np.multiply(np.multiply(hazards, rows.values, out=products[1]), rows.values, out=products[2])
    sums = _arranged(rows.sums(products), *_OF_HAZARDS)
    if failed:
        sums[0] += theta[1] * rows.total - theta[0] * rows.units
        sums[1] -= rows.units
        sums[2] += rows.total
    return sums


class IntervalEnd(NamedTuple):
    y: Floats
    density: Terms
    share: Floats
    """k = ∂ ln P/∂z: plus or minus the density over P, and 0 for an end at −inf."""


@dataclass(frozen=True)
class IntervalTerms:
    """Of each interval, whose probability is P."""

    log_probability: Floats
    start: IntervalEnd
    end: IntervalEnd

    @classmethod
    def of(
        cls, ends: Ragged, widths: Floats, standard: StandardDistribution, theta: Floats
    ) -> "IntervalTerms":
        tau, has_start = ends.spread(theta[1]), widths < np.inf
        z, z_widths = standardised(ends, theta), tau * widths
        log_probability = standard.log_probability(z - z_widths, z, z_widths)

        def end(before: Floats | float, sign: Floats | float) -> IntervalEnd:
            density = standard.log_density(z - tau * before)
            share = sign * np.exp(density.value - log_probability)
            return IntervalEnd(ends.values - before, density, share)

        start = end(np.where(has_start, widths, 0), np.where(has_start, -1.0, 0))
        return cls(log_probability, start, end(0, 1))

    @cached_property
    def slopes(self) -> tuple[Floats, Floats]:
        """Σ k·(1, y) over the two ends."""
        start, end = self.start, self.end
        return start.share + end.share, start.share * start.y + end.share * end.y

    def sums(self, ends: Ragged) -> Floats:
        by_z, by_z_y = self.slopes
        per_row = np.array(
            [self.log_probability, by_z, by_z_y, -by_z * by_z, -by_z * by_z_y, -by_z_y * by_z_y]
        )
        for y, density, share in (self.start, self.end):
            curved = share * density.slope
            per_row[3:] += [curved, curved * y, curved * y * y]
        return _arranged(ends.sums(per_row * ends.counts), *_OF_TERMS)
