"""Moments, lives and point values of a Weibull distribution (TCVN 4554, clauses 3 and 9)."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.special import gammaln, xlogy, zeta

from app.compute.arrays import Floats
from app.compute.likelihood.observations import held_exp

LEAST_SKEWNESS = float(-12 * np.sqrt(6) * zeta(3) / np.pi**3)

# Above this shape the differences of ln Γ cancel, and their power series in 1/shape take over:
# ln Γ(1 + x) = −γx + Σ ζ(k)(−x)^k / k.
_SERIES_SHAPE = 50
_POWERS = np.arange(2, 18)
_LOG_GAMMA_SERIES = zeta(_POWERS) * (-1.0) ** _POWERS / _POWERS
_SECOND_SERIES = np.r_[0, 0, _LOG_GAMMA_SERIES * (2**_POWERS - 2)]
_THIRD_SERIES = np.r_[0, 0, _LOG_GAMMA_SERIES * (3**_POWERS - 3 * 2**_POWERS + 3)]


@dataclass(frozen=True)
class UnitMoments:
    """Of scale 1 and location 0. The standard's K and g are held as logarithms."""

    log_mean: Floats
    log_deviation: Floats
    skewness: Floats


@dataclass(frozen=True)
class Moments:
    mean: Floats
    variance: Floats
    coefficient_of_variation: Floats
    skewness: Floats


@dataclass(frozen=True)
class PointValues:
    density: Floats
    reliability: Floats
    fraction_failed: Floats
    hazard: Floats


def unit_moments(shape: Floats) -> UnitMoments:
    inverse = 1 / shape
    log_mean = gammaln(1 + inverse)
    # ln E(X/mean)² and ln E(X/mean)³.
    second = gammaln(1 + 2 * inverse) - 2 * log_mean
    third = gammaln(1 + 3 * inverse) - 3 * log_mean
    share = -np.expm1(-second)
    central = 1 - 3 * np.exp(second - third) + 2 * np.exp(-third)
    skewness = np.exp(third - 1.5 * second) * central / share**1.5
    steep = shape > _SERIES_SHAPE
    if np.count_nonzero(steep):
        second[steep] = polyval(inverse[steep], _SECOND_SERIES)
        share[steep] = -np.expm1(-second[steep])
        spread = np.expm1(second[steep])
        excess = np.expm1(polyval(inverse[steep], _THIRD_SERIES))
        skewness[steep] = ((1 + spread) ** 3 * excess + spread**2 * (3 + spread)) / spread**1.5
    return UnitMoments(log_mean, log_mean + (second + np.log(share)) / 2, skewness)


def moments(shape: Floats, log_scale: Floats, location: Floats) -> Moments:
    unit = unit_moments(shape)
    log_span = log_scale + unit.log_mean
    mean = np.exp(log_span) + location
    log_deviation = log_scale + unit.log_deviation
    variation = np.where(
        location == 0, np.exp(unit.log_deviation - unit.log_mean), np.exp(log_deviation) / mean
    )
    return Moments(mean, held_exp(2 * log_deviation), variation, unit.skewness)


def log_cumulative_hazard(fractions: Floats) -> Floats:
    """ln(−ln(1 − p)): the height of the fraction p on Weibull paper."""
    return np.log(-np.log1p(-fractions))


def lives(shape: float, scale: float, location: float, fractions: Floats) -> Floats:
    return held_exp(np.log(scale) + log_cumulative_hazard(fractions) / shape, location)


def point_values(shape: float, scale: float, location: float, times: Floats) -> PointValues:
    elapsed = np.maximum(times - location, 0)
    cumulative_hazard = np.exp(shape * (np.log(elapsed) - np.log(scale)))
    log_hazard = np.log(shape) + xlogy(shape - 1, elapsed) - shape * np.log(scale)
    log_hazard[times < location] = -np.inf
    return PointValues(
        np.exp(log_hazard - cumulative_hazard),
        np.exp(-cumulative_hazard),
        -np.expm1(-cumulative_hazard),
        np.exp(log_hazard),
    )
