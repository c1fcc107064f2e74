"""Regenerate the moments of the order statistics of the standard smallest extreme value law.

    python -m scripts.order_statistics

Only the largest sample is integrated and shipped; smaller ones follow from it at start-up.

The order statistics are logarithms of exponential ones, and the j-th exponential one of n is the
i-th plus an independent (j − i)-th of n − i. Every density is smooth in the logarithm and dies
away at both ends, so the trapezoid rule is accurate to rounding.
"""

from pathlib import Path

import numpy as np

from app.compute.arrays import Floats
from app.compute.weibull.linear import MAX_SAMPLE_SIZE
from app.tables.linear import MOMENTS_FILE

NODES = np.arange(-50, 4, 1 / 32)


def node_weights(sample_size: int) -> Floats:
    """Row i is the density of the (i + 1)-th order statistic at the nodes, scaled to sum to 1."""
    below = np.arange(sample_size)[:, None]
    hazard = np.exp(NODES)
    log_density = NODES + below * np.log(-np.expm1(-hazard)) - (sample_size - below) * hazard
    density = np.exp(log_density - log_density.max(axis=1, keepdims=True))
    weights: Floats = density / density.sum(axis=1, keepdims=True)
    return weights


def integrate_moments(sample_size: int) -> tuple[Floats, Floats]:
    """The means and the covariance matrix."""
    weights = node_weights(sample_size)
    means = weights @ NODES
    deviations = NODES - means[:, None]
    covariance = np.diag((weights * deviations**2).sum(axis=1))
    given_increment = (weights * deviations) @ np.logaddexp.outer(NODES, NODES)
    for i in range(sample_size - 1):
        with_later = node_weights(sample_size - i - 1) @ given_increment[i]
        covariance[i, i + 1 :] = covariance[i + 1 :, i] = with_later
    return means, covariance


def main() -> None:
    size = max(MAX_SAMPLE_SIZE.values())
    means, covariance = integrate_moments(size)
    print(f"ΣE / (−nγ) − 1 = {means.sum() / (-size * np.euler_gamma) - 1:.1e}")
    print(f"ΣV / (nπ²/6) − 1 = {covariance.sum() / (size * np.pi**2 / 6) - 1:.1e}")
    np.save(Path(str(MOMENTS_FILE)), np.concatenate([means, covariance[np.triu_indices(size)]]))


if __name__ == "__main__":
    main()
