"""The standard distributions of z = (log life − μ)/σ: smallest extreme value, and normal."""

import math
from collections.abc import Mapping
from typing import NamedTuple, Protocol

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtri

from app.compute.accelerated.options import LifeDistribution
from app.compute.arrays import Floats
from app.compute.weibull.distribution import log_cumulative_hazard

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
# Below this width·(1 + |z|), three terms of a normal interval's series are exact in a double.
_SERIES_WIDTH = 0.02


class Terms(NamedTuple):
    """A function of z, and its first two derivatives."""

    value: Floats
    slope: Floats
    curvature: Floats


class StandardDistribution(Protocol):
    @property
    def scale_fraction(self) -> float:
        """The fraction failed at z = 0."""

    def quantile(self, fractions: Floats) -> Floats: ...

    def log_density(self, z: Floats) -> Terms: ...

    def log_survival(self, z: Floats) -> Terms: ...

    def log_probability(self, start: Floats, end: Floats, width: Floats) -> Floats:
        """ln(F(end) − F(start)), accurate in both tails. `start` may be −inf.

        `width` is end − start before their rounding, which a narrow interval would magnify.
        """


class SmallestExtremeValue:
    scale_fraction = -math.expm1(-1)

    def quantile(self, fractions: Floats) -> Floats:
        return log_cumulative_hazard(fractions)

    def log_density(self, z: Floats) -> Terms:
        hazard = _capped_exp(z)
        return Terms(z - hazard, 1 - hazard, -hazard)

    def log_survival(self, z: Floats) -> Terms:
        value = -_capped_exp(z)
        return Terms(value, value, value)

    def log_probability(self, start: Floats, end: Floats, width: Floats) -> Floats:
        log_hazard = end + np.log(-np.expm1(-width))
        failing = np.where(log_hazard < -40, log_hazard, np.log(-np.expm1(-np.exp(log_hazard))))
        return failing - np.exp(start)


class Normal:
    scale_fraction = 0.5

    def quantile(self, fractions: Floats) -> Floats:
        return ndtri(fractions)

    def log_density(self, z: Floats) -> Terms:
        return Terms(-(z**2) / 2 - _LOG_ROOT_TWO_PI, -z, np.full_like(z, -1))

    def log_survival(self, z: Floats) -> Terms:
        hazard = math.sqrt(2 / math.pi) / erfcx(z / math.sqrt(2))
        return Terms(log_ndtr(-z), -hazard, hazard * (z - hazard))

    def log_probability(self, start: Floats, end: Floats, width: Floats) -> Floats:
        # By symmetry, work in the lower tail.
        inner, outer = log_ndtr(np.minimum(end, -start)), log_ndtr(np.minimum(start, -end))
        difference = inner + np.log(-np.expm1(outer - inner))
        # Where that cancels, integrate the density's Taylor series about the middle.
        square = (end - width / 2) ** 2
        excess = (square - 1) * width**2 / 24 + ((square - 6) * square + 3) * width**4 / 1920
        series = np.log(width * (1 + excess)) - square / 2 - _LOG_ROOT_TWO_PI
        return np.where(width * (1 + np.abs(end)) < _SERIES_WIDTH, series, difference)


def _capped_exp(z: Floats) -> Floats:
    """Finite, so that a density of 0 times its slope is 0."""
    return np.exp(np.minimum(z, 500))


STANDARD: Mapping[LifeDistribution, StandardDistribution] = {
    LifeDistribution.WEIBULL: SmallestExtremeValue(),
    LifeDistribution.LOGNORMAL: Normal(),
}
