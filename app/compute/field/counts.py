"""The distribution of a count of failures among units with unlike chances.

Given the parameters, the count is a sum of binomials. It is taken as the one shifted binomial with
the same first three cumulants (Peköz, Röllin, Čekanavičius and Shwartz 2009), which is exact for
units of one age and in the Poisson limit.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import betainc, ndtr

from app.compute.arrays import Floats

# Beyond this many standard deviations, and one count more for each, a tail is below 1e-8.
_FAR = 6.0
_TINY = 1e-30
_LARGE = 30


class Counts(NamedTuple):
    """Over groups of n units, each of which fails with chance p = 1 − q. Any shape of arrays."""

    mean: Floats
    """Σ n p"""
    variance: Floats
    """Σ n p q"""
    weighted_chance: Floats
    """Σ n p² q"""

    @classmethod
    def of(cls, units: Floats, chances: Floats) -> "Counts":
        """`chances` has the groups on its last axis but one."""
        variances = chances * (1 - chances)
        return cls(units @ chances, units @ variances, units @ (variances * chances))

    def at_most(self, count: Floats) -> Floats:
        """P(Y ≤ count), for whole counts that broadcast against the arrays."""
        excess = count - self.mean
        probability = (excess >= -0.5).astype(float)
        near = (np.abs(excess) < _FAR * (np.sqrt(self.variance) + 1)) & (self.variance > _TINY)
        variance = np.broadcast_to(self.variance, near.shape)[near]
        p = np.broadcast_to(self.weighted_chance, near.shape)[near] / variance
        p = p.clip(1e-15, 1 - 1e-15)
        # The binomial has variance/q successes and variance/p failures on average.
        successes, others = variance / (1 - p) + excess[near], variance / p - excess[near]
        a, b = np.maximum(successes + 1, _TINY), np.maximum(others, _TINY)
        probability[near] = _beta_above(a, b, p)
        return probability


def _beta_above(a: Floats, b: Floats, x: Floats) -> Floats:
    """P(Beta(a, b) > x). Where both are large, Paulson's cube root is quicker, and within 2e-4."""
    root = np.cbrt(a * (1 - x) / (b * x))
    deviate = (root * (9 - 1 / a) - (9 - 1 / b)) / (3 * np.sqrt(root**2 / a + 1 / b))
    above: Floats = ndtr(deviate)
    small = np.minimum(a, b) < _LARGE
    above[small] = 1 - betainc(a[small], b[small], x[small])
    return above


def mixture_quantiles(counts: Counts, weights: Floats, probability: float, most: Floats) -> Floats:
    """For each row, the least count that is not exceeded with this probability.

    The columns of `counts` are mixed by `weights`. No row's count can pass its `most`.
    """
    mean = counts.mean @ weights
    spread = np.sqrt((counts.variance + (counts.mean - mean[:, None]) ** 2) @ weights)
    # Cantelli's inequality brackets the quantile: `low` is too small, and `high` is enough.
    odds = np.sqrt(probability / (1 - probability))
    low = np.maximum(np.floor(mean - spread / odds), 0) - 1
    high = np.minimum(np.ceil(mean + spread * odds), most)
    while (high - low > 1).any():
        middle = np.ceil((low + high) / 2)
        enough = counts.at_most(middle[:, None]) @ weights >= probability
        low, high = np.where(enough | (middle == high), low, middle), np.where(enough, middle, high)
    bound: Floats = np.abs(high)  # The ceiling of −0.5 is −0.
    return bound
