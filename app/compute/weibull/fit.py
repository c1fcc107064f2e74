"""Fit many lots: estimates, bounds, derived figures and warnings."""

from dataclasses import dataclass, fields

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.errors import LifetestError, NoEstimateError, TooLargeError
from app.compute.numerics.chunks import chunks
from app.compute.samples.lots import Lots
from app.compute.samples.packing import Faults
from app.compute.weibull import cautions
from app.compute.weibull.cautions import Caution
from app.compute.weibull.distribution import held_exp, log_cumulative_hazard, moments
from app.compute.weibull.estimation import Estimates, Line, WeibullTables, estimate
from app.compute.weibull.intervals import INTERVAL_METHODS, choose_methods, standard_bounds
from app.compute.weibull.likelihood import log_likelihood, log_ratio
from app.compute.weibull.mle import maximum_likelihood
from app.compute.weibull.options import (
    RANK_REGRESSIONS,
    FitMethod,
    FitOptions,
    IntervalMethod,
)
from app.compute.weibull.screening import check_options, refusals
from app.compute.weibull.targets import Targets

# Likelihood-ratio bounds pass over a lot's rows some thirty times for each life or reliability.
MAX_PROFILE_WORK = 50_000_000
MAX_RANKED_IN_ALL = 20_000_000

_CHUNK_ROWS = 40_000
_NOT_REPRESENTABLE = NoEstimateError(
    "The values are too close together, or too far apart, to be fitted in double precision. "
    "Check them, the location and the unit.",
    "/sample",
)


@dataclass(frozen=True)
class Fits:
    """One row for each fitted lot. What does not exist is NaN.

    `shape`, `scale`, `lives` and `reliabilities` end in an axis of estimate, lower, upper.
    """

    lots: Ints
    """The position of each row's lot in the batch."""
    shape: Floats
    scale: Floats
    lives: Floats
    reliabilities: Floats
    location: Floats
    unbiased_shape: Floats
    mean: Floats
    variance: Floats
    coefficient_of_variation: Floats
    skewness: Floats
    log_likelihood: Floats
    sample_size: Floats
    failure_count: Floats
    designs: Ints
    """Positions in DESIGNS."""
    interval_methods: Ints
    """Positions in INTERVAL_METHODS."""
    exact: Flags
    cautions: Ints
    """Masks of Caution."""

    def where(self, keep: Flags) -> "Fits":
        return Fits(**{field.name: getattr(self, field.name)[keep] for field in fields(self)})


@dataclass(frozen=True)
class BatchFit:
    """Every lot is in one of the parts, which are in order, or else in `faults`."""

    parts: list[Fits]
    faults: Faults


def fit_lots(lots: Lots, faulty: Faults, options: FitOptions, tables: WeibullTables) -> BatchFit:
    """Fit every lot but those already known to be `faulty`."""
    check_options(options)
    faults = dict(faulty)
    sound = np.arange(len(lots))
    if faults:
        sound = np.delete(sound, list(faults))
    screened = lots.take(sound)
    fitted = sound[~_record(faults, sound, *refusals(screened, options))]
    lots = lots if len(fitted) == len(lots) else lots.take(fitted)
    points = options.figure_count
    methods, exact = choose_methods(lots, options)
    _check_work(lots, methods, points, options.method)
    sizes = lots.row_count + points + lots.failure_count * (options.method in RANK_REGRESSIONS)
    parts = []
    for chunk in chunks(np.arange(len(lots)), sizes, _CHUNK_ROWS):
        part = lots.take(chunk)
        estimates = estimate(part, options, tables)
        fits = _fits(part, fitted[chunk], estimates, methods[chunk], exact[chunk], options, tables)
        unheld = ~np.isfinite(estimates.line.shape + estimates.line.log_scale + estimates.location)
        refused = _record(faults, fits.lots, *estimates.refusals, (unheld, _NOT_REPRESENTABLE))
        parts.append(fits.where(~refused) if refused.any() else fits)
    return BatchFit(parts, faults)


def _record(faults: Faults, lots: Ints, *reasons: tuple[Flags, LifetestError]) -> Flags:
    refused = np.zeros(len(lots), dtype=bool)
    for flags, error in reasons:
        if np.count_nonzero(flags):
            faults.update(dict.fromkeys(lots[flags & ~refused].tolist(), error))
            refused |= flags
    return refused


def _check_work(lots: Lots, methods: Ints, points: int, method: FitMethod) -> None:
    profiled = methods == INTERVAL_METHODS.index(IntervalMethod.LIKELIHOOD_RATIO)
    rows = int(lots.row_count @ profiled)
    if rows * points > MAX_PROFILE_WORK:
        raise TooLargeError(
            f"Likelihood-ratio bounds on {points:,} figures from {rows:,} rows pass the limit of "
            f"{MAX_PROFILE_WORK:,} figures times rows. Ask for fewer lives and reliabilities, or "
            "use interval_method wald.",
            "/life_fractions",
            "/reliability_times",
        )
    if method in RANK_REGRESSIONS and lots.failure_count.sum() > MAX_RANKED_IN_ALL:
        raise TooLargeError(
            f"Rank regression takes {MAX_RANKED_IN_ALL:,} failed units in one request. Split the "
            "batch, or use method mle.",
            "/method",
        )


def _fits(
    lots: Lots,
    numbers: Ints,
    estimates: Estimates,
    methods: Ints,
    exact: Flags,
    options: FitOptions,
    tables: WeibullTables,
) -> Fits:
    line, location = estimates.line, estimates.location
    log_shapes, log_lives, levels = _log_figures(estimates, methods, exact, options, tables)
    # A lot with no failure was given a line only to carry its lower bound.
    none_failed = lots.failure_count == 0
    log_scale = np.where(none_failed, np.nan, line.log_scale)
    log_lives[none_failed, :, 0] = levels[none_failed, :, 0] = np.nan
    if not options.confidence.has_lower:
        log_shapes[:, 1] = log_lives[..., 1] = levels[..., 1] = np.nan
    if not options.confidence.has_upper:
        log_shapes[:, 2] = log_lives[..., 2] = levels[..., 2] = np.nan
    log_unit = np.log(estimates.unit)
    offsets = np.zeros((*log_lives.shape[:2], 1))
    offsets[:, 1:, 0] = location[:, None]
    lives = held_exp(log_lives + log_unit[:, None, None], offsets)
    shape = line.shape[:, None] * held_exp(log_shapes)
    derived = moments(line.shape, log_scale + log_unit, location)

    flags = cautions.of_data(lots, estimates, methods, exact, options)
    flags[Caution.OUT_OF_RANGE] = (
        (np.isnan(lives) > np.isnan(log_lives)).any(axis=(1, 2))
        | np.isinf(log_shapes).any(axis=1)
        | (np.isnan(derived.variance) > none_failed)
    )
    flags[Caution.EXTRAPOLATION] = cautions.extrapolates(
        lots, estimates, log_lives, levels, options
    )
    figures = np.concatenate([log_shapes[:, None], log_lives, -levels], axis=1)
    outside = (figures[..., 0] < figures[..., 1]) | (figures[..., 0] > figures[..., 2])
    flags[Caution.ESTIMATE_OUTSIDE_BOUNDS] = np.logical_or.reduce(outside, axis=1)
    return Fits(
        lots=numbers,
        shape=shape,
        scale=lives[:, 0],
        lives=lives[:, 1:],
        reliabilities=np.exp(-np.exp(levels)),
        location=location,
        unbiased_shape=estimates.unbiased_shape,
        mean=derived.mean,
        variance=derived.variance,
        coefficient_of_variation=derived.coefficient_of_variation,
        skewness=derived.skewness,
        log_likelihood=log_likelihood(estimates.logs, estimates.unit, line.shape, log_scale),
        sample_size=lots.sample_size,
        failure_count=lots.failure_count,
        designs=lots.designs,
        interval_methods=methods,
        exact=exact,
        cautions=np.array(list(flags), dtype=np.int64) @ np.array(list(flags.values())),
    )


def _log_figures(
    estimates: Estimates, methods: Ints, exact: Flags, options: FitOptions, tables: WeibullTables
) -> tuple[Floats, Floats, Floats]:
    """With their bounds: ln(shape / its estimate); the log lives, the scale first; and the log
    cumulative hazards, whose upper bound stands where the reliability's lower one will."""
    line = likeliest = estimates.line
    if options.method is not FitMethod.MLE and options.location is not None:
        likeliest = Line(*maximum_likelihood(estimates.logs))
    heights = np.zeros(len(options.life_fractions) + 1)
    heights[1:] = log_cumulative_hazard(np.array(options.life_fractions))
    elapsed = np.array(options.reliability_times) - estimates.location[:, None]
    log_times = log_ratio(np.where(elapsed > 0, elapsed, 1), estimates.unit[:, None])
    slope, log_scale = likeliest.shape[:, None], likeliest.log_scale[:, None]
    targets = Targets(heights, slope * (log_times - log_scale), options.confidence.tail)
    bounds = standard_bounds(estimates, likeliest, methods, exact, targets, options, tables)

    log_shapes = np.zeros((len(slope), 3))
    log_shapes[:, 1:] = bounds.log_shape + np.log(slope / line.shape[:, None])
    log_lives = np.empty((len(slope), len(heights), 3))
    log_lives[..., 0] = line.log_scale[:, None] + heights / line.shape[:, None]
    log_lives[..., 1:] = log_scale[..., None] + bounds.positions / slope[..., None]
    levels = np.empty((*log_times.shape, 3))
    if levels.size:
        levels[..., 0] = line.shape[:, None] * (log_times - line.log_scale[:, None])
        levels[..., 1:] = bounds.levels[..., ::-1]
        levels[(elapsed <= 0)[..., None] & ~np.isnan(levels)] = -np.inf
    return log_shapes, log_lives, levels
