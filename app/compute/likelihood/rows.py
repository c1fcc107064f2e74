"""Each row's term f(z) in the log-likelihood, and the sums that make a lot's derivatives.

Those sums are, by lots: Σ f; Σ f′·(1, y); Σ f″·(1, y, y²).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.compute.arrays import Floats
from app.compute.likelihood.families import StandardDistribution, Terms
from app.compute.samples.ragged import Ragged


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
    return rows.sums(products)


def extreme_value_sums(rows: Ragged, theta: Floats, failed: bool) -> Floats:
    """The same in half the passes: ln S = −exp(z) is its own derivative, and ln g = ln S + z."""
    products = np.empty((3, len(rows.values)))
    hazards = np.exp(standardised(rows, theta), out=products[0])
    hazards *= rows.counts
    np.multiply(hazards, rows.values, out=products[1])
    np.multiply(products[1], rows.values, out=products[2])
    sums = -rows.sums(products)[[0, 0, 1, 0, 1, 2]]
    if failed:
        sums[:3] += theta[1] * rows.total - theta[0] * rows.units, rows.units, rows.total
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
        return ends.sums(per_row * ends.counts)
