"""The linear estimators' tables for every (n, r), from the moments of the largest sample."""

from collections.abc import Iterator

import numpy as np

from app.compute.arrays import Floats
from app.compute.weibull.linear import MAX_SAMPLE_SIZE, LinearTables, glue_pivot
from app.compute.weibull.options import FitMethod


def derive_tables(largest_means: Floats, largest_covariance: Floats) -> LinearTables:
    glue_side = len(largest_means) + 1
    blue_side = MAX_SAMPLE_SIZE[FitMethod.BLUE] + 1
    all_means = np.full((glue_side, glue_side), np.nan)
    glue = np.full((4, glue_side, glue_side), np.nan)
    blue_moments = np.full((3, blue_side, blue_side), np.nan)
    blue_starts = np.zeros((blue_side, blue_side), dtype=np.int64)
    blue_weights: list[Floats] = []
    for means, covariance in falling_moments(largest_means, largest_covariance):
        n = len(means)
        all_means[n, :n] = means
        glue[:, n, 2 : n + 1] = _glue(means, covariance)
        if n < blue_side:
            blue_moments[:, n, 2 : n + 1], weights = _blue(means, covariance)
            r = np.arange(2, n + 1)
            blue_starts[n, r] = sum(block.shape[1] for block in blue_weights) + r.cumsum() - r
            blue_weights.append(weights)
    tables = LinearTables(
        means=all_means,
        blue_moments=blue_moments,
        glue_moments=glue[:3],
        blue_weights=np.hstack(blue_weights),
        blue_starts=blue_starts,
        glue_divisors=glue[3],
    )
    for array in vars(tables).values():
        array.flags.writeable = False
    return tables


def falling_moments(means: Floats, covariance: Floats) -> Iterator[tuple[Floats, Floats]]:
    """The order statistics' means and covariance for samples of n, n − 1, …, 2.

    A sample of n − 1 is one of n less a unit drawn at random, which lies below, between or above
    any two that remain. The new moments are thus weighted means of the old, and errors do not grow.
    """
    products = covariance + np.outer(means, means)
    ranks = np.arange(1.0, len(means))
    for n in range(len(means), 1, -1):
        yield means, products - np.outer(means, means)
        j = ranks[: n - 1]
        i = j[:, None]
        means = (j * means[1:] + (n - j) * means[:-1]) / n
        upper = i * products[1:, 1:] + (j - i) * products[:-1, 1:] + (n - j) * products[:-1, :-1]
        products = np.where(i <= j, upper, upper.T) / n


def _blue(means: Floats, covariance: Floats) -> tuple[Floats, Floats]:
    """(A, B, l) for r = 2 … n, and the weights of each r end to end.

    The Cholesky factor of a leading block is the leading block of the factor, so running sums
    give the generalised least squares of every r at once.
    """
    whitener = np.linalg.inv(np.linalg.cholesky(covariance))
    ones, scores = whitener.sum(axis=1, keepdims=True), whitener @ means[:, None]
    a, b, c, by_ones, by_scores = (
        terms.cumsum(axis=0)[1:]
        for terms in (ones**2, ones * scores, scores**2, ones * whitener, scores * whitener)
    )
    determinant = a * c - b**2
    weights = np.array([c * by_ones - b * by_scores, a * by_scores - b * by_ones]) / determinant
    has_failed = np.tri(len(means), dtype=bool)[1:]
    return (np.hstack([c, -b, a]) / determinant).T, weights[:, has_failed]


def _glue(means: Floats, covariance: Floats) -> Floats:
    """(A, B, l, nk) for r = 2 … n.

    With S the running sum of the ordered values, Σ|x_s − x_j| = (2s − r)·x_s − 2·S_s + S_r.
    """
    counts = np.arange(2, len(means) + 1)
    pivots = glue_pivot(len(means), counts)
    lever, s, r = 2 * pivots - counts, pivots - 1, counts - 1

    mean_sums = means.cumsum()
    divisor = lever * means[s] - 2 * mean_sums[s] + mean_sums[r]
    value_sum = covariance.cumsum(axis=1)
    sum_sum = value_sum.cumsum(axis=0)
    with_pivot = lever * covariance[s, s] - 2 * value_sum[s, s] + value_sum[s, r]
    with_pivot_sum = lever * value_sum[s, s] - 2 * sum_sum[s, s] + sum_sum[s, r]
    with_last_sum = lever * value_sum[s, r] - 2 * sum_sum[s, r] + sum_sum[r, r]
    sigma_variance = (lever * with_pivot - 2 * with_pivot_sum + with_last_sum) / divisor**2
    pivot_covariance = with_pivot / divisor
    mu_sigma_covariance = pivot_covariance - means[s] * sigma_variance
    mu_variance = covariance[s, s] - means[s] * (pivot_covariance + mu_sigma_covariance)
    return np.array([mu_variance, mu_sigma_covariance, sigma_variance, divisor])
