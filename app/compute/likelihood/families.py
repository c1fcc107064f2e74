"""The location-scale families: y = μ + σ·z, where y is the time or its logarithm.

Each standard distribution of z has a log-concave density. A new family is a class here, if its z
is new, and a line in `FAMILIES`.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, Protocol

import numpy as np
from scipy import special

from app.compute.arrays import Floats

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
# Below this width·(1 + |z|), three terms of a normal interval's series are exact in a double.
_SERIES_WIDTH = 0.02
# Below this, ln(−ln(1 − F)) is ln F in a double.
_LOG_TINY = -40.0


class Terms(NamedTuple):
    """A function, and its first two derivatives."""

    value: Floats
    slope: Floats
    curvature: Floats


class StandardDistribution(Protocol):
    @property
    def mean(self) -> float: ...

    @property
    def hazard_is_exp(self) -> bool:
        """Whether the hazard is exp(z), which gives the likelihood's sums shorter forms."""

    def log_density(self, z: Floats) -> Terms: ...

    def log_survival(self, z: Floats) -> Terms: ...

    def log_hazard(self, z: Floats) -> tuple[Floats, Floats | float]:
        """With its slope."""

    def log_cumulative_hazard(self, z: Floats) -> Floats: ...

    def log_probability(self, start: Floats, end: Floats, width: Floats) -> Floats:
        """ln(F(end) − F(start)), accurate in both tails. `start` may be −inf.

        `width` is end − start before their rounding, which a narrow interval would magnify.
        """

    def at_cumulative_hazard(self, hazard: Floats) -> Floats:
        """The z at which −ln(1 − F) is `hazard`."""

    def log_mean_exp(self, sigma: Floats) -> Terms:
        """ln E exp(σz), in σ; infinite where that mean does not exist."""

    def log_mean_exp_value(self, sigma: Floats) -> Floats:
        """The same without the derivatives."""


class SmallestExtremeValue:
    mean, hazard_is_exp = -float(np.euler_gamma), True

    def log_density(self, z: Floats) -> Terms:
        minus_hazard = self.log_survival(z).value
        return Terms(z + minus_hazard, 1.0 + minus_hazard, minus_hazard)

    def log_survival(self, z: Floats) -> Terms:
        # Kept finite, so that a density of 0 times its slope is 0.
        value = -np.exp(np.minimum(z, 500.0))
        return Terms(value, value, value)

    def log_hazard(self, z: Floats) -> tuple[Floats, float]:
        return z, 1.0

    def log_cumulative_hazard(self, z: Floats) -> Floats:
        return z

    def log_probability(self, start: Floats, end: Floats, width: Floats) -> Floats:
        within = end + np.log(-np.expm1(-width))
        failing = np.where(within < _LOG_TINY, within, np.log(-np.expm1(-np.exp(within))))
        return failing - np.exp(start)

    def at_cumulative_hazard(self, hazard: Floats) -> Floats:
        return np.log(hazard)

    def log_mean_exp(self, sigma: Floats) -> Terms:
        return _log_gamma(1.0 + sigma)

    def log_mean_exp_value(self, sigma: Floats) -> Floats:
        return special.gammaln(1 + sigma)


class Normal:
    mean, hazard_is_exp = 0.0, False

    def log_density(self, z: Floats) -> Terms:
        return Terms(-(z**2) / 2 - _LOG_ROOT_TWO_PI, -z, np.full_like(z, -1))

    def log_survival(self, z: Floats) -> Terms:
        hazard = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
        return Terms(special.log_ndtr(-z), -hazard, hazard * (z - hazard))

    def log_hazard(self, z: Floats) -> tuple[Floats, Floats]:
        hazard = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
        return np.where(z < -10, -(z**2) / 2 - _LOG_ROOT_TWO_PI, np.log(hazard)), hazard - z

    def log_cumulative_hazard(self, z: Floats) -> Floats:
        return np.where(z < -10, special.log_ndtr(z), np.log(-special.log_ndtr(-z)))

    def log_probability(self, start: Floats, end: Floats, width: Floats) -> Floats:
        # By symmetry, work in the lower tail.
        inner = special.log_ndtr(np.minimum(end, -start))
        outer = special.log_ndtr(np.minimum(start, -end))
        difference = inner + np.log(-np.expm1(outer - inner))
        # Where that cancels, integrate the density's Taylor series about the middle.
        square = (end - width / 2) ** 2
        excess = (square - 1) * width**2 / 24 + ((square - 6) * square + 3) * width**4 / 1920
        series = np.log(width * (1 + excess)) - square / 2 - _LOG_ROOT_TWO_PI
        return np.where(width * (1 + np.abs(end)) < _SERIES_WIDTH, series, difference)

    def at_cumulative_hazard(self, hazard: Floats) -> Floats:
        return -special.ndtri_exp(-hazard)

    def log_mean_exp(self, sigma: Floats) -> Terms:
        return Terms(sigma**2 / 2, sigma, np.ones_like(sigma))

    def log_mean_exp_value(self, sigma: Floats) -> Floats:
        return sigma**2 / 2


class Logistic:
    mean, hazard_is_exp = 0.0, False

    def log_density(self, z: Floats) -> Terms:
        value, slope, curvature = self.log_survival(z)
        return Terms(z + 2 * value, 1 + 2 * slope, 2 * curvature)

    def log_survival(self, z: Floats) -> Terms:
        odds = np.exp(-np.abs(z))
        larger = 1 / (1 + odds)
        smaller = odds * larger
        value = -np.maximum(z, 0) - np.log1p(odds)
        return Terms(value, -np.where(z > 0, larger, smaller), -larger * smaller)

    def log_hazard(self, z: Floats) -> tuple[Floats, Floats]:
        mirrored = self.log_survival(-z)
        return mirrored.value, -mirrored.slope

    def log_cumulative_hazard(self, z: Floats) -> Floats:
        return np.where(z < _LOG_TINY, z, np.log(-special.log_expit(-z)))

    def log_probability(self, start: Floats, end: Floats, width: Floats) -> Floats:
        return special.log_expit(end) + special.log_expit(-start) + np.log(-np.expm1(-width))

    def at_cumulative_hazard(self, hazard: Floats) -> Floats:
        return hazard + np.log(-np.expm1(-hazard))

    def log_mean_exp(self, sigma: Floats) -> Terms:
        """ln Γ(1 + σ) + ln Γ(1 − σ), for σ below 1."""
        above, below = _log_gamma(1 + sigma), _log_gamma(np.where(sigma < 1, 1 - sigma, 0))
        return Terms(
            above.value + below.value, above.slope - below.slope, above.curvature + below.curvature
        )

    def log_mean_exp_value(self, sigma: Floats) -> Floats:
        return self.log_mean_exp(sigma).value


def _log_gamma(x: Floats) -> Terms:
    """The curvature is a difference, good to 1e-6: scipy's trigamma takes fifty times as long."""
    slope, step = special.psi(x), 1e-7 * x
    return Terms(special.gammaln(x), slope, (special.psi(x + step) - slope) / step)


def quantile(standard: StandardDistribution, fractions: Floats) -> Floats:
    """The z at which these fractions have failed."""
    return standard.at_cumulative_hazard(-np.log1p(-fractions))


def fraction_failed(standard: StandardDistribution, z: Floats) -> Floats:
    return -np.expm1(standard.log_survival(z).value)


class Distribution(StrEnum):
    """A family of life distributions."""

    WEIBULL = "weibull"
    LOGNORMAL = "lognormal"
    LOGLOGISTIC = "loglogistic"
    EXPONENTIAL = "exponential"
    NORMAL = "normal"
    LOGISTIC = "logistic"
    SMALLEST_EXTREME_VALUE = "smallest_extreme_value"


@dataclass(frozen=True)
class Family:
    standard: StandardDistribution
    is_logarithmic: bool
    """Whether y is the logarithm of the time."""
    fixed_sigma: float | None = None


EXTREME_VALUE, NORMAL, LOGISTIC = SmallestExtremeValue(), Normal(), Logistic()

FAMILIES: Mapping[Distribution, Family] = {
    Distribution.WEIBULL: Family(EXTREME_VALUE, is_logarithmic=True),
    Distribution.LOGNORMAL: Family(NORMAL, is_logarithmic=True),
    Distribution.LOGLOGISTIC: Family(LOGISTIC, is_logarithmic=True),
    Distribution.EXPONENTIAL: Family(EXTREME_VALUE, is_logarithmic=True, fixed_sigma=1.0),
    Distribution.NORMAL: Family(NORMAL, is_logarithmic=False),
    Distribution.LOGISTIC: Family(LOGISTIC, is_logarithmic=False),
    Distribution.SMALLEST_EXTREME_VALUE: Family(EXTREME_VALUE, is_logarithmic=False),
}
