"""Maximum likelihood for shape and scale (TCVN 4554, clauses 5 and 6.2, with any censoring).

Callers have checked that the maximum exists: see `screening`.
"""

import numpy as np

from app.compute.arrays import Floats
from app.compute.numerics.roots import Evaluate, Selection, find_roots
from app.compute.weibull.likelihood import Derivatives, LogLots, derivatives

LOG_SHAPE_LIMIT = 60.0


def maximum_likelihood(logs: LogLots, known_shape: float | None = None) -> tuple[Floats, Floats]:
    """The shape, and the logarithm of the scale in the lots' unit."""
    if known_shape is not None:
        shape = np.full(len(logs), known_shape)
    elif logs.has_intervals:
        shape = np.empty(len(logs))
        timed = logs.interval_ends.sizes == 0
        for solve, flags in ((_shape_of_exact_times, timed), (_shape_with_intervals, ~timed)):
            if flags.any():
                shape[flags] = solve(logs.take(np.flatnonzero(flags)))
    else:
        shape = _shape_of_exact_times(logs)
    return shape, logs.top - best_level(logs, shape) / shape


def best_level(logs: LogLots, shape: Floats) -> Floats:
    """The most likely log cumulative hazard at `logs.top`. With no failure, that for one."""
    rows = logs.exposures
    total = rows.weighted_sum(np.exp(rows.spread(shape) * (rows.values - rows.spread(logs.top))))
    level: Floats = np.log(np.maximum(logs.failure_count, 1) / total)
    if not logs.has_intervals:
        return level
    # An interval counts for less than an exact failure, so its root lies below the closed form.
    lots = np.flatnonzero(logs.interval_ends.sizes)
    grouped, shape, highest = logs.take(lots), shape[lots], level[lots]

    def scores(which: Selection) -> Evaluate:
        part, part_shape = grouped.take(which), shape[which]

        def evaluate(trial: Floats) -> tuple[Floats, Floats]:
            at = derivatives(part, part_shape, part.top, trial)
            return -at.level, -at.level_level

        return evaluate

    reach = shape * np.maximum(grouped.interval_ends.largest() - grouped.top, 0)
    level[lots] = find_roots(scores, highest, highest - reach - 50, highest + 1, 1e-7)
    return level


def shape_profile(logs: LogLots, shape: Floats) -> Derivatives:
    return derivatives(logs, shape, logs.top, best_level(logs, shape))


def _shape_of_exact_times(logs: LogLots) -> Floats:
    """Solve b·(m(b) − ȳ) = 1, m the mean log time weighted by time^b, ȳ that of the failures.

    The logarithm of that equation is nearly linear in ln b, and Halley's step finishes it in two
    or three passes over the data.
    """
    mean = logs.exact_log_sum / logs.exact_count

    def equations(which: Selection) -> Evaluate:
        rows, centre = logs.take(which).exposures, mean[which]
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
    all_failed = logs.exact_count / logs.exposures.units
    start = least + all_failed**2 * np.log(np.log(np.log(logs.exact_count + 1) + 0.6) + 0.7)
    return np.exp(find_roots(equations, start, least - 1e-6, least + 25, 1e-4))


def _shape_with_intervals(logs: LogLots) -> Floats:
    def scores(which: Selection) -> Evaluate:
        part = logs.take(which)

        def evaluate(log_shape: Floats) -> tuple[Floats, Floats]:
            at = shape_profile(part, np.exp(log_shape))
            return -at.shape, at.level_shape**2 / at.level_level - at.shape_shape

        return evaluate

    start = -np.log(-np.minimum(logs.exposures.smallest(), logs.interval_ends.smallest()) / 2)
    return np.exp(find_roots(scores, start, -LOG_SHAPE_LIMIT, LOG_SHAPE_LIMIT, 1e-7))
