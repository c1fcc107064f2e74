"""Estimates from the moments of complete samples (TCVN 4554, clauses 6.1, 7.1 and 8)."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.numerics.roots import Evaluate, Selection, find_roots, with_numeric_slope
from app.compute.samples.ragged import Ragged
from app.compute.weibull.distribution import LEAST_SKEWNESS, unit_moments

# From a skewness above any sample's, to one within 1e-8 of the least.
_LOG_SHAPE_RANGE = np.log(0.02), np.log(1e9)


@dataclass(frozen=True)
class MomentEstimates:
    """The location is `gap` below the smallest value. NaN where no shape has the skewness."""

    shape: Floats
    log_scale: Floats
    gap: Floats


def _mean_and_deviation(rows: Ragged) -> tuple[Floats, Floats]:
    mean = rows.weighted_sum(rows.values) / rows.units
    squares = rows.weighted_sum((rows.values - rows.spread(mean)) ** 2)
    return mean, np.sqrt(squares / (rows.units - 1))


def log_moments(log_times: Ragged) -> tuple[Floats, Floats]:
    """Clause 6.1: the shape and the logarithm of the scale."""
    mean, deviation = _mean_and_deviation(log_times)
    shape = np.pi / (np.sqrt(6) * deviation)
    return shape, mean + np.euler_gamma / shape


def moment_estimates(times: Ragged, known_shape: float | None) -> MomentEstimates:
    """Clause 7.1, after clause 8 has matched the shape to the skewness."""
    smallest = times.smallest()
    span = times.largest() - smallest
    rows = times.with_values((times.values - times.spread(smallest)) / times.spread(span))
    mean, deviation = _mean_and_deviation(rows)
    if known_shape is None:
        cubes = rows.weighted_sum((rows.values - rows.spread(mean)) ** 3)
        size = rows.units
        shape = _shape_with_skewness(size * cubes / ((size - 1) * (size - 2) * deviation**3))
    else:
        shape = np.full(len(mean), known_shape)
    unit = unit_moments(shape)
    gap = np.maximum(deviation * np.exp(unit.log_mean - unit.log_deviation) - mean, 0)
    return MomentEstimates(shape, np.log(span) + np.log(deviation) - unit.log_deviation, gap * span)


def _shape_with_skewness(skewness: Floats) -> Floats:
    # The logarithm of the excess over the least skewness is close to linear in ln shape.
    wanted = np.log(np.where(skewness > LEAST_SKEWNESS + 1e-8, skewness - LEAST_SKEWNESS, np.nan))

    def equations(which: Selection) -> Evaluate:
        def shortfall(log_shape: Floats) -> Floats:
            excess = unit_moments(np.exp(log_shape)).skewness - LEAST_SKEWNESS
            return np.asarray(wanted[which] - np.log(excess))

        return with_numeric_slope(shortfall, 1e-5)

    return np.exp(find_roots(equations, np.ones(len(wanted)), *_LOG_SHAPE_RANGE, 1e-9))
