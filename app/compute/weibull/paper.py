"""What is drawn on probability paper: the sample's points, and a fit's line and band."""

from dataclasses import dataclass, replace

import numpy as np

from app.compute.arrays import Floats
from app.compute.life.nonparametric.positions import step_positions
from app.compute.likelihood.batch import MAX_PROFILE_WORK
from app.compute.likelihood.figures import Asked
from app.compute.samples.lots import Lots
from app.compute.weibull.estimation import WeibullTables
from app.compute.weibull.fit import fit_weibull
from app.compute.weibull.options import FitOptions, IntervalMethod
from app.compute.weibull.rank_regression import RankedFailures, median_of_rank

MOST_POINTS = 500

_BAND_POINTS, _FEWEST_BAND_POINTS = 33, 5
_BAND_WORK = 1_000_000


@dataclass(frozen=True)
class Positions:
    """Estimates of the fraction failed that assume no distribution, in rising order."""

    times: Floats
    fractions: Floats
    from_intervals: bool
    """Turnbull's estimate if so, and otherwise median ranks."""
    thinned: bool
    """Whether there are fewer points than the data would give."""


@dataclass(frozen=True)
class LifeBand:
    """Pointwise bounds on the lives at `fractions`: infinite if unbounded, NaN if not offered."""

    method: IntervalMethod
    fractions: Floats
    lower: Floats
    upper: Floats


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


def life_band(
    lot: Lots,
    options: FitOptions,
    used: IntervalMethod,
    heights: tuple[float, float],
    tables: WeibullTables,
) -> LifeBand | None:
    """Between two log cumulative hazards, by the interval method that the fit `used`.

    The pivots of clause 11 bound no life, so the conditional method, exact too, stands in.
    """
    if used is IntervalMethod.NONE:
        return None
    method = IntervalMethod.CONDITIONAL if used is IntervalMethod.PIVOTAL else used
    rows = int(lot.row_count[0])
    count = int(np.clip(_BAND_WORK // rows, _FEWEST_BAND_POINTS, _BAND_POINTS))
    fractions = -np.expm1(-np.exp(np.linspace(*heights, count)))
    asked = Asked(options.asked.confidence, tuple(fractions))
    if method is IntervalMethod.LIKELIHOOD_RATIO and rows * asked.figure_count > MAX_PROFILE_WORK:
        method = IntervalMethod.WALD
    # Naming the method must not turn the fit's correction off.
    alike = replace(
        options, interval_method=method, asked=asked, small_sample_correction=options.corrects
    )
    batch = fit_weibull(lot, {}, alike, tables)
    if batch.faults:
        return None
    estimate, lower, upper = batch.only().figures.lives.at(0)
    if asked.confidence.has_lower:
        lower = np.where(np.isnan(lower) > np.isnan(estimate), -np.inf, lower)
    if asked.confidence.has_upper:
        upper = np.where(np.isnan(upper) > np.isnan(estimate), np.inf, upper)
    return LifeBand(method, fractions, lower, upper)
