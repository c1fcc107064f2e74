"""Fit many lots: estimates, bounds, derived figures and warnings."""

import numpy as np

from app.compute.arrays import Flags, Ints
from app.compute.errors import TooLargeError
from app.compute.likelihood.batch import (
    CHUNK_ROWS,
    BatchFit,
    Fits,
    check_profile_work,
    screened,
    unrefused,
)
from app.compute.likelihood.bounded import Bounding, bounded_fits
from app.compute.likelihood.families import FAMILIES, Distribution
from app.compute.likelihood.figures import Asked, Frame
from app.compute.numerics.chunks import chunks
from app.compute.samples.lots import Design, Lots
from app.compute.samples.sent import Faults
from app.compute.weibull.distribution import moments
from app.compute.weibull.estimation import Estimates, WeibullTables, estimate
from app.compute.weibull.intervals import choose_bounding
from app.compute.weibull.options import (
    RANK_REGRESSIONS,
    FitMethod,
    FitOptions,
    IntervalMethod,
    TableSource,
)
from app.compute.weibull.screening import check_options, refusals

MAX_RANKED_IN_ALL = 20_000_000
_WEIBULL = FAMILIES[Distribution.WEIBULL]


def fit_weibull(lots: Lots, faulty: Faults, options: FitOptions, tables: WeibullTables) -> BatchFit:
    """Fit every lot but those already known to be `faulty`."""
    check_options(options)
    faults = dict(faulty)
    lots, numbers = screened(lots, faults, lambda sound: refusals(sound, options))
    bounding = choose_bounding(lots, options, tables)
    check_profile_work(lots, bounding.profiled, options.asked)
    parts, sizes = [], lots.row_count + options.asked.figure_count + _ranked_units(lots, options)
    for chunk in chunks(np.arange(len(lots)), sizes, CHUNK_ROWS):
        estimates, reasons = estimate(lots.take(chunk), options, tables)
        kept = unrefused(faults, numbers[chunk], reasons)
        if len(some := chunk[kept]):
            parts.append(_fits(numbers[some], estimates.take(kept), bounding.take(some), options))
    return BatchFit(parts, faults)


def _ranked_units(lots: Lots, options: FitOptions) -> Ints | int:
    """Rank regression gives each failed unit a row."""
    if options.method not in RANK_REGRESSIONS:
        return 0
    if lots.failure_count.sum() > MAX_RANKED_IN_ALL:
        raise TooLargeError(
            f"Rank regression takes {MAX_RANKED_IN_ALL:,} failed units in one request. Split the "
            "batch, or use method mle.",
            "/method",
        )
    return lots.failure_count.astype(np.int64)


def _fits(numbers: Ints, estimates: Estimates, bounding: Bounding, options: FitOptions) -> Fits:
    axis, line = estimates.axis, estimates.line
    frame = Frame.of(options.asked, _WEIBULL, axis, estimates.likeliest.as_fits())
    fits = bounded_fits(numbers, estimates.lots, estimates.logs, frame, bounding, line.as_fits())
    fits.figures.shape.estimate[:] = line.shape
    if options.location is None:
        # A failure on the location has no hazard, which is no sign of misfit. And only at shape 1
        # has it a density that is finite and above 0.
        fits.cautions["fit.poor_fit"] &= ~estimates.at_first_failure
        fits.log_likelihood[estimates.at_first_failure & (line.shape != 1)] = np.nan
    derived = moments(line.shape, fits.figures.mu.estimate, axis.origin)
    fits.cautions["fit.out_of_range"] |= np.isnan(derived.variance) & (fits.lots.failure_count > 0)
    fits.cautions.update(_own_cautions(estimates, options))
    fits.own.update(location=axis.origin, unbiased_shape=estimates.unbiased_shape, **vars(derived))
    return fits


def _own_cautions(estimates: Estimates, options: FitOptions) -> dict[str, Flags]:
    interval, asked = options.interval_method, options.asked
    every, flags = np.ones(len(estimates.lots), dtype=bool), {}
    if options.location is None:
        flags["no_bounds"] = every & (interval is IntervalMethod.AUTO)
        flags["location_at_smallest_value"] = estimates.at_first_failure
        flags["negative_location"] = estimates.axis.origin < 0
    if options.method is FitMethod.MOMENTS:
        flags["likelihood_preferred"] = estimates.line.shape <= 1
    asks_for_more = asked.reliability_times or asked.life_fractions != Asked.life_fractions
    if interval is IntervalMethod.PIVOTAL and asks_for_more:
        flags["shape_and_scale_bounds_only"] = every
    if options.tables is TableSource.PRINTED:
        if options.uses_unbiasing_table:
            lacking = np.isnan(estimates.unbiased_shape)
            flags["no_unbiasing_factor"] = lacking & estimates.lots.has_design(Design.COMPLETE)
        bounds_the_shape = options.known_shape is None and options.location is not None
        if bounds_the_shape and interval not in (IntervalMethod.PIVOTAL, IntervalMethod.NONE):
            flags["printed_intervals_not_used"] = every
    return {f"weibull.{name}": lots for name, lots in flags.items()}
