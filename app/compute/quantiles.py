"""Quantiles of the sampling distributions, and median ranks."""

from enum import StrEnum

import numpy as np
from scipy.special import betainccinv, betaincinv, gammaincinv, ndtri, stdtrit

from app.compute.arrays import Floats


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
            return float(betaincinv(parameters[0], parameters[1], probability))
        case QuantileDistribution.F:
            # F is (b/a)·x/(1 − x) for a beta quantile x; 1 − x is found apart to keep its digits.
            a, b = parameters[0] / 2, parameters[1] / 2
            return float(b / a * betaincinv(a, b, probability) / betainccinv(b, a, probability))


def median_ranks(sample_size: int) -> Floats:
    """The median of Beta(i, n − i + 1) for i = 1 … n."""
    ranks = np.arange(1.0, sample_size + 1)
    return np.asarray(betaincinv(ranks, ranks[::-1], 0.5), dtype=float)
