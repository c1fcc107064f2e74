"""BLUE, BLIE and GLUE: linear estimators of μ = ln(scale) and σ = 1/shape.

They weight the r smallest of n log times. docs/linear-estimators.md has the definitions.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.samples.ragged import Ragged
from app.compute.weibull.options import FitMethod

MAX_SAMPLE_SIZE: Mapping[FitMethod, int] = MappingProxyType(
    {FitMethod.BLUE: 100, FitMethod.BLIE: 100, FitMethod.GLUE: 200}
)


@dataclass(frozen=True)
class LinearTables:
    """Read-only arrays, indexed by the sample size n and the failure count r."""

    means: Floats
    """[n, i]: the mean of the (i + 1)-th standard order statistic."""
    blue_moments: Floats
    """[:, n, r]: Var μ̂, Cov(μ̂, σ̂) and Var σ̂ over σ², the handbook's A, B and l."""
    glue_moments: Floats
    blue_weights: Floats
    """[:, blue_starts[n, r] + i]: the weights of the (i + 1)-th failure in μ̂ and σ̂."""
    blue_starts: Ints
    glue_divisors: Floats
    """[n, r]: the handbook's nk."""


@dataclass(frozen=True)
class LinearPrecision:
    """How an estimator behaves at each (n, r). Biases are over σ, and (co)variances over σ²."""

    mu_variance: Floats
    covariance: Floats
    sigma_variance: Floats
    mu_bias: Floats
    sigma_bias: Floats
    unbiasing_factor: Floats
    """Over the estimate of σ, it gives the unbiased shape. NaN at r = 2, where there is none."""

    @property
    def mu_mean_squared_error(self) -> Floats:
        return self.mu_variance + self.mu_bias**2

    @property
    def sigma_mean_squared_error(self) -> Floats:
        return self.sigma_variance + self.sigma_bias**2


@dataclass(frozen=True)
class LinearEstimates:
    """One entry for each lot. `sigma` is exactly 0 where all of a lot's failures are equal."""

    mu: Floats
    sigma: Floats
    unbiased_shape: Floats
    """NaN where there is none."""
    mu_variance: Floats
    """Over σ², as is `sigma_variance`."""
    sigma_variance: Floats


def linear_estimates(
    failures: Ragged, sample_sizes: Ints, method: FitMethod, tables: LinearTables
) -> LinearEstimates:
    """Estimate complete or failure-terminated lots from their log times, in any order.

    Every lot must have 2 ≤ r ≤ n ≤ MAX_SAMPLE_SIZE[method].
    """
    failure_counts = failures.units.astype(np.int64)
    # From the last failure, so that ties cancel exactly and the unit of time costs no digits.
    last = failures.largest()
    ordered = failures.sorted()
    gaps = (ordered.values - ordered.spread(last)).repeat(ordered.counts.astype(np.int64))
    units = Ragged(gaps, np.ones(len(gaps)), failure_counts)
    ranks = np.arange(len(gaps)) - units.spread(units.starts)
    mu_weights, sigma_weights = linear_weights(
        units.spread(sample_sizes), units.spread(failure_counts), ranks, method, tables
    )
    sigma = units.sum(sigma_weights * gaps)
    precision = linear_precision(sample_sizes, failure_counts, method, tables)
    return LinearEstimates(
        mu=last + units.sum(mu_weights * gaps),
        sigma=sigma,
        unbiased_shape=precision.unbiasing_factor / np.where(sigma > 0, sigma, np.nan),
        mu_variance=precision.mu_variance,
        sigma_variance=precision.sigma_variance,
    )


def linear_weights(
    n: Ints, r: Ints, ranks: Ints, method: FitMethod, tables: LinearTables
) -> tuple[Floats, Floats]:
    """The weights in μ̂ and σ̂ of the failures with these ranks, which count from 0."""
    if method is FitMethod.GLUE:
        pivot = glue_pivot(n, r)
        is_pivot = ranks + 1 == pivot
        signs = np.where(is_pivot, 2 * pivot - r - 1, np.sign(ranks + 1 - pivot))
        sigma_weights = signs / tables.glue_divisors[n, r]
        return is_pivot - tables.means[n, pivot - 1] * sigma_weights, sigma_weights
    mu_weights, sigma_weights = tables.blue_weights[:, tables.blue_starts[n, r] + ranks]
    if method is FitMethod.BLIE:
        _, covariance, sigma_variance = tables.blue_moments[:, n, r]
        sigma_weights = sigma_weights / (1 + sigma_variance)
        mu_weights = mu_weights - covariance * sigma_weights
    return mu_weights, sigma_weights


def linear_precision(n: Ints, r: Ints, method: FitMethod, tables: LinearTables) -> LinearPrecision:
    moments = tables.glue_moments if method is FitMethod.GLUE else tables.blue_moments
    mu_variance, covariance, sigma_variance = moments[:, n, r]
    factor = np.where(r > 2, 1 - sigma_variance, np.nan)
    if method is not FitMethod.BLIE:
        no_bias = np.zeros_like(factor)
        return LinearPrecision(mu_variance, covariance, sigma_variance, no_bias, no_bias, factor)
    shrinkage = 1 / (1 + sigma_variance)
    shift = covariance * shrinkage
    return LinearPrecision(
        mu_variance=mu_variance - 2 * shift * covariance + shift**2 * sigma_variance,
        covariance=shrinkage * (covariance - shift * sigma_variance),
        sigma_variance=shrinkage**2 * sigma_variance,
        mu_bias=-shift,
        sigma_bias=shrinkage - 1,
        unbiasing_factor=factor * shrinkage,
    )


def glue_pivot(n: Ints | int, r: Ints) -> Ints:
    """The handbook's s, counted from 1. Integers keep 0.9n and 0.892n free of rounding."""
    return np.where(10 * r <= 9 * n, r, 892 * n // 1000 + 1)
