"""Saw's coefficients: the mean and variance of a normal sample from its n smallest of m values.

With d_j = y_n − y_j for j < n, the mean is y_n − μ·Σd/(n − 1) and the variance α·Σd² + β·(Σd)².
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri

from app.compute.arrays import Floats
from app.compute.notices import Erratum
from app.compute.thermal.options import SawSource

# In standard deviations of y_n. On so smooth a density the trapezoidal rule is exact to rounding.
_GRID = np.linspace(-14, 24, 191)


@dataclass(frozen=True, slots=True)
class Saw:
    alpha: float
    beta: float
    mu: float
    epsilon: float
    """n times the variance of the mean, over σ²."""
    source: SawSource
    corrections: tuple[Erratum, ...] = ()


SawTable = Mapping[tuple[int, int], Saw]
"""Table C.1, by specimens m and known times n."""


def saw_coefficients(specimens: int, known: int, table: SawTable) -> Saw:
    return table.get((specimens, known)) or exact_coefficients(specimens, known)


def exact_coefficients(specimens: int, known: int) -> Saw:
    """The μ that leaves the mean unbiased, and the unbiased α, β of least variance.

    Given y_n, the smaller values are independent draws from a normal cut off at y_n. So every
    moment is one integral over y_n, and the work is the same for any m.
    """
    last, weights = _order_statistic_rule(specimens, known)
    gap, second, third, fourth = _gap_moments(last)
    k = known - 1

    mu = (weights @ last) / (weights @ gap)
    mean_variance = weights @ ((last - mu * gap) ** 2 + mu**2 * second / k)

    # The means of Σd²/k and (Σd/k)² given y_n, then their covariances given y_n.
    means = np.array([gap**2 + second, gap**2 + second / k])
    shared = 4 * gap**2 * second
    excess = fourth - second**2
    first_variance = shared + 4 * gap * third + excess
    cross = shared + 2 * gap * third * (1 + 1 / k) + excess / k
    second_variance = shared + (4 * gap * third + 2 * second**2) / k
    second_variance += (fourth - 3 * second**2) / k**2
    within = np.array([[first_variance, cross], [cross, second_variance]]) @ weights / k

    expected = means @ weights
    spread = means - expected[:, None]
    direction = np.linalg.solve(within + (spread * weights) @ spread.T, expected)
    alpha, beta = direction / (direction @ expected) / [k, k**2]
    return Saw(
        float(alpha), float(beta), float(mu), float(known * mean_variance), SawSource.COMPUTED
    )


def _order_statistic_rule(size: int, rank: int) -> tuple[Floats, Floats]:
    """Nodes and weights for expectations over a standard normal order statistic."""
    fraction = rank / (size + 1)
    centre = np.asarray(ndtri(fraction))
    deviation = np.sqrt(fraction * (1 - fraction) / (size + 2)) / np.exp(_log_density(centre))
    nodes = centre + deviation * _GRID
    logs = (rank - 1) * log_ndtr(nodes) + (size - rank) * log_ndtr(-nodes) + _log_density(nodes)
    weights = np.exp(logs - logs.max())
    return nodes, weights / weights.sum()


def _gap_moments(cut: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """The mean, and central moments 2 to 4, of cut − y for a standard normal y below `cut`."""
    hazard = np.exp(_log_density(cut) - log_ndtr(cut))
    gap = cut + hazard
    second = 1 - hazard * gap
    third = hazard * (gap**2 - second)
    fourth = 3 * second**2 + hazard * (3 * gap * second - gap**3 - third)
    return gap, second, third, fourth


def _log_density(value: Floats) -> Floats:
    return -(value**2) / 2 - float(np.log(2 * np.pi)) / 2
