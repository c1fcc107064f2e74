"""The distribution of a count of failures among units with unlike chances.

Given the parameters, the count is a sum of binomials. It is taken as the one shifted binomial with
the same first three cumulants (Peköz, Röllin, Čekanavičius and Shwartz 2009), which is exact for
units of one age and in the Poisson limit. Where a few units have very unlike chances that is
rough, and the sum is worked out exactly.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc, ndtr

from app.compute.arrays import Floats, Ints

# Beyond this many standard deviations, and one count more for each, a tail is below 1e-8.
_FAR = 6.0
_TINY = 1e-30
_LARGE = 30
# Below this roughness the shifted binomial is within about 0.002.
_ROUGH = 0.01
# Only a variance below 25 can be rough, so these counts about the mean reach 6 deviations.
_WINDOW = 64
_MOST_EXACT_TERMS = 32_000


class Counts(NamedTuple):
    """Over groups of n units, each of which fails with chance p = 1 − q. Any shape of arrays."""

    mean: Floats
    """Σ n p"""
    variance: Floats
    """Σ n p q"""
    weighted_chance: Floats
    """Σ n p² q"""
    exact_rows: Ints
    """The row of `exact` that serves in place of the shifted binomial, or −1."""
    exact: NDArray[np.float32]
    """P(Y ≤ count), for a window of counts about the mean."""

    @classmethod
    def of(cls, units: Floats, chances: Floats) -> "Counts":
        """`chances` has the groups on its last axis but one."""
        variances = chances * (1 - chances)
        mean, variance, weighted = units @ chances, units @ variances, units @ (variances * chances)
        exact_rows, exact = np.full(mean.shape, -1), np.empty((0, _WINDOW), np.float32)
        if (narrow := np.flatnonzero((variance > _TINY) & (variance < 0.25 / _ROUGH))).size:
            own = chances.swapaxes(-1, -2).reshape(-1, len(units))[narrow]
            roughest = _roughest(units, own, variance.flat[narrow], weighted.flat[narrow])
            exact_rows.flat[narrow[roughest]] = np.arange(len(roughest))
            exact = _exact_sums(units, own[roughest], mean.flat[narrow[roughest]])
        return cls(mean, variance, weighted, exact_rows, exact)

    @classmethod
    def stacked(cls, parts: list["Counts"]) -> "Counts":
        """Along a new first axis."""
        *sums, rows, exact = zip(*parts, strict=True)
        firsts = np.cumsum([0, *map(len, exact[:-1])])
        rows_in_all = [
            np.where(own < 0, own, own + at) for own, at in zip(rows, firsts, strict=True)
        ]
        mean, variance, weighted = np.array(sums)
        return cls(mean, variance, weighted, np.array(rows_in_all), np.concatenate(exact))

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
        if len(self.exact):
            rows = np.broadcast_to(self.exact_rows, near.shape)
            places = (count - _window_start(self.mean)).astype(int)
            known = (rows >= 0) & (places >= 0) & (places < _WINDOW)
            probability[known] = self.exact[rows[known], places[known]]
        return probability


def _roughest(units: Floats, chances: Floats, variance: Floats, weighted_chance: Floats) -> Ints:
    """The rows of `chances` that need the exact sum, or as many of them as are quick.

    The shifted binomial's fourth cumulant is too small by 6 Σ n p q (p − p̄)².
    """
    scatter = (chances - (weighted_chance / variance)[:, None]) ** 2
    roughness = (chances * (1 - chances) * scatter) @ units / (variance + 0.25) ** 2
    count = min(int((roughness > _ROUGH).sum()), _MOST_EXACT_TERMS // len(units))
    return np.argsort(-roughness)[:count]


def _window_start(mean: Floats) -> Floats:
    return np.round(mean) - _WINDOW // 2


def _exact_sums(units: Floats, chances: Floats, mean: Floats) -> NDArray[np.float32]:
    """For each row of `chances`: the inverse Fourier transform of Π (q + p z)ⁿ, summed up."""
    angles = -2j * np.pi * np.fft.rfftfreq(_WINDOW)
    transform = np.exp(-np.outer(_window_start(mean) % _WINDOW, angles))
    if len(chances):
        for size, own in zip(units, chances.T, strict=True):
            factor = 1 + np.outer(own, np.expm1(angles))
            transform *= factor if size == 1 else factor**size
    return np.fft.irfft(transform).cumsum(axis=1).clip(0, 1).astype(np.float32)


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
