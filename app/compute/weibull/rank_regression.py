"""Median ranks, adjusted for suspensions by Johnson's method, and the line through them."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.likelihood.observations import log_ratio
from app.compute.numerics.quantiles import beta_quantile
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged
from app.compute.weibull.distribution import log_cumulative_hazard

MAX_RANKED_FAILURES = 2_000_000

# This far from both ends, (i − 1/3)/(n + 1/3) is the median of Beta(i, n − i + 1) to 1e-9.
_APPROXIMATE_RANK = 5000


@dataclass(frozen=True)
class RankedFailures:
    """Failures in rising order. The k-th unit of a row has the rank `before` + k·`step`."""

    rows: Ragged
    before: Floats
    step: Floats

    @classmethod
    def of(cls, lots: Lots) -> "RankedFailures":
        """Johnson's adjusted ranks. A unit suspended at a failure's time outlasts it."""
        # A negative count marks a suspension through the sort.
        suspensions = Ragged(
            lots.suspensions.values, -lots.suspensions.counts, lots.suspensions.sizes
        )
        marked = lots.failures.joined(suspensions).sorted()
        failed, counts = marked.counts > 0, np.abs(marked.counts)
        remaining = marked.spread(lots.sample_size) - marked.earlier_sum(counts)
        # Each suspension spreads its share of the ranks over the units that outlast it.
        widening = np.where(failed, 0, -np.log1p(-counts / (remaining + 1)))
        step = np.exp(marked.earlier_sum(widening))[failed]
        rows = marked.where(failed)
        return cls(rows, rows.earlier_sum(rows.counts * step), step)


def median_of_rank(ranks: Floats, sizes: Floats) -> Floats:
    """The median fraction failed at these ranks, which need not be whole."""
    medians = (ranks - 1 / 3) / (sizes + 1 / 3)
    near_an_end = np.minimum(ranks, sizes - ranks) < _APPROXIMATE_RANK
    # Lots of one size share their ranks.
    pairs, places = np.unique((ranks + 1j * sizes)[near_an_end], return_inverse=True)
    medians[near_an_end] = beta_quantile(pairs.real, pairs.imag - pairs.real + 1, 0.5)[places]
    return medians


def rank_regression(
    lots: Lots, location: float, unit: Floats, time_on_rank: bool, known_shape: float | None
) -> tuple[Floats, Floats]:
    """The shape, and the logarithm of the scale in `unit`. Every failed unit is one point."""
    ranked = RankedFailures.of(lots)
    rows = ranked.rows
    tied = rows.counts.astype(np.int64)
    within = np.arange(1, tied.sum() + 1) - (tied.cumsum() - tied).repeat(tied)
    ranks = ranked.before.repeat(tied) + within * ranked.step.repeat(tied)
    times = log_ratio(rows.values - location, rows.spread(unit)).repeat(tied)
    points = Ragged(times, np.ones(len(times)), rows.units.astype(np.int64))
    heights = log_cumulative_hazard(median_of_rank(ranks, points.spread(lots.sample_size)))
    mean_time, mean_height = points.sum(times) / rows.units, points.sum(heights) / rows.units
    times, heights = times - points.spread(mean_time), heights - points.spread(mean_height)
    if known_shape is not None:
        return np.full(len(lots), known_shape), mean_time - mean_height / known_shape
    product = points.sum(times * heights)
    shape = points.sum(heights**2) / product if time_on_rank else product / points.sum(times**2)
    return shape, mean_time - mean_height / shape
