"""Fit many lots: estimates, bounds, derived figures and warnings."""

import numpy as np

from app.compute.arrays import Flags, Ints
from app.compute.errors import TooLargeError
from app.compute.likelihood.adequacy import fits_poorly
from app.compute.likelihood.batch import (
    CHUNK_ROWS,
    BatchFit,
    Fits,
    check_profile_work,
    data_cautions,
    screened,
    unrefused,
)
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import EXTREME_VALUE, FAMILIES, Distribution
from app.compute.likelihood.figures import Asked, Frame
from app.compute.numerics.chunks import chunks
from app.compute.samples.lots import Design, Lots
from app.compute.samples.sent import Faults
from app.compute.weibull.distribution import moments
from app.compute.weibull.estimation import Estimates, WeibullTables, estimate
from app.compute.weibull.intervals import choose_methods, find_limits
from app.compute.weibull.mle import log_likelihood
from app.compute.weibull.options import (
    RANK_REGRESSIONS,
    FitMethod,
    FitOptions,
    IntervalMethod,
    TableSource,
)
from app.compute.weibull.screening import check_options, refusals

MAX_RANKED_IN_ALL = 20_000_000


def fit_weibull(lots: Lots, faulty: Faults, options: FitOptions, tables: WeibullTables) -> BatchFit:
    """Fit every lot but those already known to be `faulty`."""
    check_options(options)
    faults = dict(faulty)
    lots, numbers = screened(lots, faults, lambda sound: refusals(sound, options))
    check_profile_work(lots, choose_methods(lots, options).profiled, options.asked)
    ranked = lots.failure_count * (options.method in RANK_REGRESSIONS)
    if ranked.sum() > MAX_RANKED_IN_ALL:
        raise TooLargeError(
            f"Rank regression takes {MAX_RANKED_IN_ALL:,} failed units in one request. Split the "
            "batch, or use method mle.",
            "/method",
        )
    parts, sizes = [], lots.row_count + options.asked.figure_count + ranked
    for chunk in chunks(np.arange(len(lots)), sizes, CHUNK_ROWS):
        estimates, reasons = estimate(lots.take(chunk), options, tables)
        kept = unrefused(faults, numbers[chunk], reasons)
        if len(kept):
            parts.append(_fits(numbers[chunk[kept]], estimates.take(kept), options, tables))
    return BatchFit(parts, faults)


def _fits(numbers: Ints, estimates: Estimates, options: FitOptions, tables: WeibullTables) -> Fits:
    lots, axis, line = estimates.lots, estimates.axis, estimates.line
    likeliest, choice = estimates.likeliest.as_fits(), choose_methods(lots, options)
    fitted = Likelihood.of(estimates.logs, EXTREME_VALUE, likeliest.mu, likeliest.sigma)
    frame = Frame.of(options.asked, FAMILIES[Distribution.WEIBULL], axis, likeliest)
    theta = frame.theta(line.as_fits())
    points = frame.targets.at(*theta)
    # A lot with no failure was given a line only to carry its lower bound.
    none_failed = lots.failure_count == 0
    points[none_failed, 1:] = np.nan
    limits = find_limits(fitted, frame.targets, choice, options, tables)
    figures, cautions = frame.figures(points, limits, lots.sample_size)
    figures.shape.estimate[:] = line.shape

    log_scale = np.where(none_failed, np.nan, line.log_scale + np.log(axis.unit))
    derived = moments(line.shape, log_scale, axis.origin)
    cautions["fit.out_of_range"] |= np.isnan(derived.variance) > none_failed
    corrected = choice.profiled & options.corrects
    approximate = ~choice.exact & (choice.method is not IntervalMethod.NONE)
    methods = IntervalMethod.LIKELIHOOD_RATIO.value, choice.method.value
    return Fits(
        numbers,
        lots,
        figures,
        np.where(
            none_failed, np.nan, log_likelihood(fitted, theta, line.shape, estimates.logs, axis)
        ),
        interval_methods=[methods[not profiled] for profiled in choice.profiled.tolist()],
        exact=choice.exact,
        corrected=corrected,
        cautions={
            "fit.poor_fit": _fits_poorly(fitted, estimates, options),
            **data_cautions(lots, approximate, corrected),
            **cautions,
            **_own_cautions(estimates, options),
        },
        own={"location": axis.origin, "unbiased_shape": estimates.unbiased_shape, **vars(derived)},
    )


def _fits_poorly(fitted: Likelihood, estimates: Estimates, options: FitOptions) -> Flags:
    """A location at a failure leaves that failure no hazard, which is no sign of misfit."""
    only_the_scale = options.known_shape is not None and options.location is not None
    return fits_poorly(fitted, only_the_scale) & ~estimates.at_first_failure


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
