"""Quantiles of the sampling distributions, and median ranks."""

from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainccinv, betaincinv, fdtri, gammaincinv, ndtri, stdtrit

from app.compute.arrays import Floats

# scipy 1.17 inverts the beta distribution wrongly where one parameter is exactly this and the other
# is above 9,000. The next double gives the same quantile but for rounding, and is inverted rightly.
_FAULTY_PARAMETER = 1000.0
_NEXT_PARAMETER = np.nextafter(_FAULTY_PARAMETER, np.inf)


class QuantileDistribution(StrEnum):
    """`chi_square` and `t` take df1; `f` takes df1 and df2, as does `beta` for its parameters."""

    CHI_SQUARE = "chi_square"
    BETA = "beta"
    F = "f"
    T = "t"
    NORMAL = "normal"


PARAMETER_COUNTS = {
    QuantileDistribution.NORMAL: 0,
    QuantileDistribution.CHI_SQUARE: 1,
    QuantileDistribution.T: 1,
    QuantileDistribution.BETA: 2,
    QuantileDistribution.F: 2,
}


def quantile(distribution: QuantileDistribution, probability: float, *parameters: float) -> float:
    """The value below which this probability lies."""
    match distribution:
        case QuantileDistribution.NORMAL:
            return float(ndtri(probability))
        case QuantileDistribution.CHI_SQUARE:
            return float(2 * gammaincinv(parameters[0] / 2, probability))
        case QuantileDistribution.T:
            return float(stdtrit(parameters[0], probability))
        case QuantileDistribution.BETA:
            return float(beta_quantile(parameters[0], parameters[1], probability))
        case QuantileDistribution.F:
            # F is (b/a)·x/(1 − x) for a beta quantile x; 1 − x is found apart to keep its digits.
            a, b = parameters[0] / 2, parameters[1] / 2
            odds = beta_quantile(a, b, probability) / upper_beta_quantile(b, a, probability)
            return float(b / a * odds)


def median_ranks(sample_size: int) -> Floats:
    """The median of Beta(i, n − i + 1) for i = 1 … n."""
    ranks = np.arange(1.0, sample_size + 1)
    return beta_quantile(ranks, ranks[::-1], 0.5)


def beta_quantile(a: ArrayLike, b: ArrayLike, probability: float) -> Floats:
    return np.asarray(betaincinv(_invertible(a), _invertible(b), probability), dtype=float)


def upper_beta_quantile(a: ArrayLike, b: ArrayLike, probability: float) -> Floats:
    """The value above which this probability lies."""
    return np.asarray(betainccinv(_invertible(a), _invertible(b), probability), dtype=float)


def f_quantile(df1: ArrayLike, df2: ArrayLike, probability: float) -> Floats:
    """For many critical values: one inversion each, where `quantile` takes two for far tails."""
    a, b = _invertible(np.divide(df1, 2)), _invertible(np.divide(df2, 2))
    return np.asarray(fdtri(2 * a, 2 * b, probability), dtype=float)


def _invertible(parameter: ArrayLike) -> Floats:
    return np.where(np.equal(parameter, _FAULTY_PARAMETER), _NEXT_PARAMETER, parameter)
