"""The warnings of a fit. A lot's set of them is a bit mask, so a batch needs no loop."""

from enum import IntFlag, auto
from functools import cache

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.notices import Notice
from app.compute.samples.lots import Design, Lots
from app.compute.samples.ragged import Ragged
from app.compute.weibull.estimation import Estimates
from app.compute.weibull.intervals import INTERVAL_METHODS
from app.compute.weibull.options import FitMethod, FitOptions, IntervalMethod, TableSource

FEW_FAILURES = 10
FAR_BEYOND = 2.0
FEWEST_EXPECTED = 0.1


class Caution(IntFlag):
    NO_FAILURES = auto()
    FEW_FAILURES = auto()
    APPROXIMATE_BOUNDS = auto()
    NO_BOUNDS = auto()
    SHAPE_AND_SCALE_BOUNDS_ONLY = auto()
    EXTRAPOLATION = auto()
    HEAVY_TIES = auto()
    OUT_OF_RANGE = auto()
    ESTIMATE_OUTSIDE_BOUNDS = auto()
    LOCATION_AT_SMALLEST_VALUE = auto()
    NEGATIVE_LOCATION = auto()
    LIKELIHOOD_PREFERRED = auto()
    NO_UNBIASING_FACTOR = auto()


@cache
def notices_of(mask: int) -> tuple[Notice, ...]:
    names = (str(caution.name).lower() for caution in Caution(mask))
    return tuple(Notice.of(f"weibull.{name}", few=FEW_FAILURES) for name in names)


def has_heavy_ties(failures: Ragged) -> Flags:
    """At least 5 % of all pairs of failures are tied, and a quarter of the failures (two at the
    least) repeat another."""
    ordered = failures.sorted()
    fresh = np.ones(len(ordered.values), dtype=bool)
    fresh[1:] = ordered.values[1:] != ordered.values[:-1]
    count = failures.units
    if fresh.all() and count.sum() == len(fresh):
        return np.zeros(len(count), dtype=bool)
    fresh[ordered.starts[ordered.sizes > 0]] = True
    distinct = ordered.where(fresh)
    tied = np.add.reduceat(ordered.counts, np.flatnonzero(fresh))
    pairs = distinct.sum(tied * (tied - 1))
    repeats = count - distinct.sizes
    flags: Flags = (pairs >= 0.05 * count * (count - 1)) & (repeats >= np.maximum(count / 4, 2))
    return flags


def of_data(
    lots: Lots, estimates: Estimates, methods: Ints, exact: Flags, options: FitOptions
) -> dict[Caution, Flags]:
    count, interval = lots.failure_count, options.interval_method
    flags = {
        Caution.NO_FAILURES: count == 0,
        Caution.FEW_FAILURES: (count > 0) & (count < FEW_FAILURES),
        Caution.APPROXIMATE_BOUNDS: (methods != INTERVAL_METHODS.index(IntervalMethod.NONE))
        > exact,
        Caution.HEAVY_TIES: has_heavy_ties(lots.failures),
    }
    if options.location is None:
        flags[Caution.NO_BOUNDS] = np.full(len(lots), interval is IntervalMethod.AUTO)
        flags[Caution.LOCATION_AT_SMALLEST_VALUE] = estimates.at_first_failure
        flags[Caution.NEGATIVE_LOCATION] = estimates.location < 0
    if options.method is FitMethod.MOMENTS:
        flags[Caution.LIKELIHOOD_PREFERRED] = estimates.line.shape <= 1
    asks_for_more = options.reliability_times or options.life_fractions != FitOptions.life_fractions
    if interval is IntervalMethod.PIVOTAL and asks_for_more:
        flags[Caution.SHAPE_AND_SCALE_BOUNDS_ONLY] = np.full(len(lots), True)
    if options.tables is TableSource.PRINTED and options.uses_unbiasing_table:
        lacking = np.isnan(estimates.unbiased_shape)
        flags[Caution.NO_UNBIASING_FACTOR] = lacking & lots.has_design(Design.COMPLETE)
    return flags


def extrapolates(
    lots: Lots, estimates: Estimates, log_lives: Floats, levels: Floats, options: FitOptions
) -> Flags:
    # With no failure, the lower bound stands in for the estimate.
    latest = np.fmax.reduce(log_lives[:, 1:, :2], axis=(1, 2), initial=-np.inf)
    far: Flags = latest > np.log(FAR_BEYOND)
    far |= min(options.life_fractions, default=1) * lots.sample_size < FEWEST_EXPECTED
    if options.reliability_times:
        span = max(options.reliability_times) - estimates.location
        expected = lots.sample_size[:, None] * np.exp(levels[..., 0])
        early = (expected < FEWEST_EXPECTED) & (levels[..., 0] > -np.inf)
        far |= (span > FAR_BEYOND * estimates.unit) | early.any(axis=1)
    return far
