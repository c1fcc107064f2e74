"""The scales on which wear is a straight line. Requests and answers share these names."""

from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from app.compute.arrays import Flags, Floats


class DegradationScale(StrEnum):
    """What is taken of a value before a line is fitted."""

    LOG = "log"
    LINEAR = "linear"
    SQUARE_ROOT = "square_root"

    def admits(self, values: ArrayLike) -> Flags:
        if self is DegradationScale.LOG:
            return np.greater(values, 0)
        return np.greater_equal(values, 0 if self is DegradationScale.SQUARE_ROOT else -np.inf)

    def of(self, values: ArrayLike) -> Floats:
        numbers = np.asarray(values, dtype=float)
        if self is DegradationScale.LINEAR:
            return numbers
        scaled: Floats = np.log(numbers) if self is DegradationScale.LOG else np.sqrt(numbers)
        return scaled

    def inverse(self, scaled: ArrayLike) -> Floats:
        numbers = np.asarray(scaled, dtype=float)
        if self is DegradationScale.LINEAR:
            return numbers
        with np.errstate(over="ignore"):
            values: Floats = (
                np.exp(numbers) if self is DegradationScale.LOG else numbers.clip(0) ** 2
            )
        return values

    def log_jacobian(self, values: Floats) -> float:
        """Σ ln f′(value), which turns a log-likelihood of f(value) into one of the values."""
        if self is DegradationScale.LINEAR:
            return 0.0
        with np.errstate(divide="ignore"):
            logs = np.log(values) if self is DegradationScale.LOG else np.log(4 * values) / 2
        return -float(logs.sum())


class AgeingTimeScale(StrEnum):
    """The function of time in which the scaled property is linear."""

    SQUARE_ROOT = "square_root"
    LINEAR = "linear"

    @property
    def power(self) -> float:
        return 0.5 if self is AgeingTimeScale.SQUARE_ROOT else 1.0


class DegradationPath(StrEnum):
    """`linear`: a + b·t. `exponential`: exp(a + b·t). `power`: exp(a)·t^b. `logarithmic`:
    a + b·ln t."""

    LINEAR = "linear"
    EXPONENTIAL = "exponential"
    POWER = "power"
    LOGARITHMIC = "logarithmic"

    @property
    def value_scale(self) -> DegradationScale:
        logged = self in (DegradationPath.EXPONENTIAL, DegradationPath.POWER)
        return DegradationScale.LOG if logged else DegradationScale.LINEAR

    @property
    def time_scale(self) -> DegradationScale:
        logged = self in (DegradationPath.POWER, DegradationPath.LOGARITHMIC)
        return DegradationScale.LOG if logged else DegradationScale.LINEAR
