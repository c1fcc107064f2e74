"""Maximum likelihood for shape and scale (TCVN 4554, clauses 5 and 6.2, with any censoring).

Callers have checked that the maximum exists: see `screening`. Where the times are exact, the scale
has a closed form and the shape one equation, which is what makes a batch fast.
"""

from typing import NamedTuple

import numpy as np

from app.compute.arrays import Floats
from app.compute.likelihood.families import EXTREME_VALUE
from app.compute.likelihood.lots import LotFits, fit_lots
from app.compute.likelihood.observations import Observations
from app.compute.numerics.roots import Evaluate, Selection, find_roots
from app.compute.samples.ragged import Ragged


class Line(NamedTuple):
    """A shape, and the logarithm of the scale in the unit of the lots' log times."""

    shape: Floats
    log_scale: Floats

    def as_fits(self) -> LotFits:
        return LotFits(self.log_scale, 1 / self.shape)


def maximum_likelihood(logs: Observations, known_shape: float | None = None) -> Line:
    """NaN where there is no maximum. A lot with no failure gets the line for one."""
    general = logs.interval_ends.sizes > 0
    if known_shape is None:
        general |= logs.has_entries
    if not np.count_nonzero(general):
        return _of_exact_times(logs, known_shape)
    line = np.empty((2, len(logs)))
    if not general.all():
        line[:, ~general] = _of_exact_times(logs.take(np.flatnonzero(~general)), known_shape)
    known_sigma = known_shape and 1 / known_shape
    fits = fit_lots(logs.take(np.flatnonzero(general)), EXTREME_VALUE, known_sigma)
    line[0, general], line[1, general] = known_shape or 1 / fits.sigma, fits.mu
    return Line(*line)


def _of_exact_times(logs: Observations, known_shape: float | None) -> Line:
    failures = logs.failures
    rows, top = logs.points, logs.latest_survival
    if known_shape is None:
        mean = failures.total / failures.units
        shape = _shape_of_exact_times(rows, failures.units, mean)
    else:
        shape = np.full(len(logs), known_shape)
    total = rows.weighted_sum(np.exp(rows.spread(shape) * (rows.values - rows.spread(top))))
    return Line(shape, top - np.log(np.maximum(failures.units, 1) / total) / shape)


def _shape_of_exact_times(units: Ragged, count: Floats, mean: Floats) -> Floats:
    """Solve b·(m(b) − ȳ) = 1, m the mean log time weighted by time^b, ȳ that of the failures.

    The logarithm of that equation is nearly linear in ln b, and Halley's step finishes it in two
    or three passes over the data.
    """

    def equations(which: Selection) -> Evaluate:
        rows, centre = units if isinstance(which, slice) else units.take(which), mean[which]
        times = rows.values

        def evaluate(log_shape: Floats) -> tuple[Floats, Floats]:
            shape = np.exp(log_shape)
            weights = rows.spread(shape)
            weights *= times
            np.exp(weights, out=weights)
            weights *= rows.counts
            total = rows.sum(weights)
            first, second, third = (
                rows.sum(np.multiply(weights, times, out=weights)) / total for _ in range(3)
            )
            variance = second - first * first
            skew = third - first * (second + 2 * variance)
            # Early suspensions can put m(b) below ȳ while b is far too small.
            lead = np.maximum(first - centre, 0.1 / shape)
            stretch = shape / lead
            growth = stretch * variance
            value, slope = np.log(shape * lead), 1 + growth
            curvature = growth * (1 - growth) + stretch * shape * skew
            return value, np.maximum(slope - value * curvature / (2 * slope), slope / 2)

        return evaluate

    # No log time is above 0, so m(b) ≤ 0 and the root is at least −1/ȳ. In a complete sample the
    # longest time lies about ln ln n + 2γ above the mean, in units of 1/b.
    least = -np.log(-mean)
    all_failed = count / units.units
    start = least + all_failed**2 * np.log(np.log(np.log(count + 1) + 0.6) + 0.7)
    return np.exp(find_roots(equations, start, least - 1e-6, least + 25, 1e-4))
