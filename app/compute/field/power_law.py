"""The power-law process of Crow (AMSAA): a system expects (t/scale)^shape repairs by age t.

With n repairs at ages t, and ends T, the fleet expects Λ = Σ (T/scale)^shape. The likelihood parts
into a Poisson term in Λ and shapeⁿ·Πt^shape / (ΣT^shape)ⁿ. So Λ has a gamma confidence
distribution, the shape has its own, and other figures are averaged over the two.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from scipy.special import gammainc, gammaincinv

from app.compute.arrays import Floats, Ints
from app.compute.confidence import Confidence
from app.compute.field.histories import Histories

_SHAPES = (1e-4, 1e6)
_EARLIEST = 1e-300
_SEARCH_NODES = 41
_NODES = 401
_NEGLIGIBLE_LOG_DENSITY = 25.0
_LOG_RANGE = 700.0
_BLOCK_CELLS = 1_000_000


@dataclass(frozen=True)
class Bounded:
    """NaN stands for a bound that does not exist or was not asked for."""

    estimate: float
    lower: float
    upper: float


@dataclass(frozen=True)
class PowerLaw:
    shape: Bounded
    scale: Bounded
    current_mtbf: Bounded
    """The reciprocal of one system's rate of repairs at `current_age`."""
    current_age: float
    exact: bool
    """Whether the shape's bounds are exact."""


def expected_repairs(shape: float, scale: float, ages: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return (ages / scale) ** shape


@dataclass(frozen=True)
class _Fleet:
    """Ages are logarithms, and relative to the latest end, so that no power overflows."""

    repair_count: int
    log_repair_sum: float
    log_ends: Floats
    end_counts: Ints

    def log_exposure(self, shapes: Floats) -> Floats:
        """ln ΣT^shape, for each shape."""
        blocks = np.array_split(shapes, 1 + len(shapes) * len(self.log_ends) // _BLOCK_CELLS)
        sums = [np.exp(np.outer(block, self.log_ends)) @ self.end_counts for block in blocks]
        return np.log(np.concatenate(sums))

    def score(self, log_shape: float) -> float:
        """The slope of the shape's profile log-likelihood, for each repair."""
        shape = np.exp(log_shape)
        weights = self.end_counts * np.exp(shape * self.log_ends)
        mean_end = weights @ self.log_ends / weights.sum()
        return float(1 / shape + self.log_repair_sum / self.repair_count - mean_end)

    def log_density(self, log_shapes: Floats, degrees: int) -> Floats:
        """Of ln shape, up to a constant. With one end, shape·Σ ln(T/t) is Gamma(degrees)."""
        shapes = np.exp(log_shapes)
        return (
            degrees * log_shapes
            + shapes * self.log_repair_sum
            - self.repair_count * self.log_exposure(shapes)
        )


def fit_power_law(histories: Histories, confidence: Confidence) -> PowerLaw | None:
    """None where the likelihood has no maximum: a repair at age 0, or all at the latest end."""
    times, latest = histories.repairs.values, float(histories.ends.max())
    if not times.min() > latest * _EARLIEST:
        return None
    watched = histories.ends > latest * _EARLIEST
    ends, end_counts = np.unique(histories.ends[watched], return_counts=True)
    fleet = _Fleet(
        len(times), float(np.log(times / latest).sum()), np.log(ends / latest), end_counts
    )
    lowest, highest = np.log(_SHAPES)
    if not fleet.score(lowest) > 0 > fleet.score(highest):
        return None
    shape = float(np.exp(scipy.optimize.brentq(fleet.score, lowest, highest, xtol=1e-14)))
    # Stopped by repairs, the data are a location-scale sample in ln t. That costs the shape one
    # degree of freedom, leaves the count fixed, and makes every bound exact.
    count_is_fixed = bool(histories.ends_at_repair[watched].all())
    degrees = len(times) - count_is_fixed
    log_shapes = _nodes(fleet, degrees, shape)
    log_density = fleet.log_density(log_shapes, degrees)
    density = np.exp(log_density - log_density.max())
    weights = density / density.sum()
    shapes = np.exp(log_shapes)
    log_exposures = fleet.log_exposure(shapes)

    def shape_quantile(probability: float) -> float:
        if len(ends) == 1:
            return float(gammaincinv(degrees, probability) / -fleet.log_repair_sum)
        below = scipy.interpolate.CubicSpline(log_shapes, density).antiderivative()
        low, high = log_shapes[[0, -1]]
        return float(
            np.exp(scipy.optimize.brentq(lambda x: below(x) - probability * below(high), low, high))
        )

    def age_quantile(offsets: Floats, powers: Floats | float) -> Callable[[float], float]:
        """For the relative age x that makes ln Λ = offset − power·ln x, at each shape."""

        def quantile(probability: float) -> float:
            # A Poisson count's upper bound has one more degree than its lower (Garwood).
            count = len(times) + (probability < 0.5 and not count_is_fixed)

            def excess(log_age: float) -> float:
                totals = np.exp(np.minimum(offsets - powers * log_age, _LOG_RANGE))
                return float(1 - weights @ gammainc(count, totals) - probability)

            own = (offsets - np.log(gammaincinv(count, 1 - probability))) / powers
            low, high = np.clip([own.min() - 1e-6, own.max() + 1e-6], -_LOG_RANGE, _LOG_RANGE)
            if not excess(low) < 0 < excess(high):
                return np.nan
            return latest * float(np.exp(scipy.optimize.brentq(excess, low, high, xtol=1e-10)))

        return quantile

    def bounded(estimate: float, quantile: Callable[[float], float]) -> Bounded:
        lower = quantile(confidence.tail) if confidence.has_lower else np.nan
        upper = quantile(1 - confidence.tail) if confidence.has_upper else np.nan
        return Bounded(estimate, lower, upper)

    log_per_repair = fleet.log_exposure(np.array([shape]))[0] - np.log(len(times))
    with np.errstate(over="ignore"):
        scale = float(latest * np.exp(log_per_repair / shape))
    mtbf = float(latest * np.exp(log_per_repair) / shape)
    return PowerLaw(
        shape=bounded(shape, shape_quantile),
        scale=bounded(scale, age_quantile(log_exposures, shapes)),
        current_mtbf=bounded(mtbf, age_quantile(log_exposures - log_shapes, 1.0)),
        current_age=latest,
        exact=count_is_fixed or (len(ends) == 1 and not histories.ends_at_repair.any()),
    )


def _nodes(fleet: _Fleet, degrees: int, shape: float) -> Floats:
    """Even steps of ln shape, over all that its density does not make negligible."""
    reach = 8 / np.sqrt(degrees)
    low, high = np.log(shape) - reach - _NEGLIGIBLE_LOG_DENSITY / degrees, np.log(shape) + reach
    trials = np.linspace(low, high, _SEARCH_NODES)
    log_density = fleet.log_density(trials, degrees)
    kept = trials[log_density > log_density.max() - _NEGLIGIBLE_LOG_DENSITY]
    step = trials[1] - trials[0]
    return np.linspace(kept[0] - step, kept[-1] + step, _NODES)
