"""A sample's points on probability paper."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.life.nonparametric.positions import step_positions
from app.compute.samples.lots import Lots
from app.compute.weibull.rank_regression import RankedFailures, median_of_rank

MOST_POINTS = 500


@dataclass(frozen=True)
class Positions:
    """Estimates of the fraction failed that assume no distribution, in rising order."""

    times: Floats
    fractions: Floats
    from_intervals: bool
    """Turnbull's estimate if so, and otherwise median ranks."""
    thinned: bool
    """Whether there are fewer points than the data would give."""


def plotting_positions(lot: Lots, most: int = MOST_POINTS) -> Positions:
    """Of a batch of one. Counts are never expanded."""
    if lot.intervals.sizes[0] or lot.has_entries[0]:
        times, fractions, thinned = step_positions(lot)
        return Positions(times, fractions, True, thinned)
    failure_count = int(lot.failure_count[0])
    if not failure_count:
        return Positions(np.empty(0), np.empty(0), False, False)
    ranked = RankedFailures.of(lot)
    units = _spread_units(failure_count, most)
    totals = ranked.rows.counts.cumsum()
    rows = totals.searchsorted(units)
    within = units - (totals - ranked.rows.counts)[rows]
    ranks = ranked.before[rows] + within * ranked.step[rows]
    fractions = median_of_rank(ranks, lot.sample_size.repeat(len(ranks)))
    return Positions(ranked.rows.values[rows], fractions, False, len(units) < failure_count)


def _spread_units(count: int, most: int) -> Floats:
    """Of the units 1 to `count`, at most so many: all in the tails, where points stand apart."""
    if count <= most:
        return np.arange(1.0, count + 1)
    reach = np.log(count)
    return np.unique(np.round((count + 1) / (1 + np.exp(np.linspace(reach, -reach, most)))))
