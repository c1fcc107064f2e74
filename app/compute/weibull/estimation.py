"""Point estimates by the chosen method."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.errors import LifetestError, NoEstimateError
from app.compute.samples.lots import Design, Lots
from app.compute.weibull.likelihood import LogLots, log_lots, log_ratio
from app.compute.weibull.linear import MAX_SAMPLE_SIZE, LinearTables, linear_estimates
from app.compute.weibull.location import estimate_location
from app.compute.weibull.mle import maximum_likelihood
from app.compute.weibull.moment_estimators import log_moments, moment_estimates
from app.compute.weibull.options import RANK_REGRESSIONS, FitMethod, FitOptions, TableSource
from app.compute.weibull.pivots import ComputedPivots, PrintedPivots
from app.compute.weibull.rank_regression import rank_regression

_NO_SUCH_SKEWNESS = NoEstimateError(
    "The sample's skewness is below −1.1395, and no Weibull distribution's is. Give a known "
    "location or known_shape.",
    "/sample/failures",
)
_CLIMBS_TO_FIRST_FAILURE = NoEstimateError(
    "The likelihood has no maximum: it climbs as the location nears the smallest value, as it "
    "does when the shape is 1 or less or the data are too few or too coarse. Give a known "
    "location or known_shape, or use method moments on a complete sample.",
    "/estimate_location",
)
_CLIMBS_TO_MINUS_INFINITY = NoEstimateError(
    "The likelihood has no maximum: it climbs as the location falls towards minus infinity, as it "
    "does when the data are skewed to the left or too few or too coarse. Leave estimate_location "
    "out, or give known_shape.",
    "/estimate_location",
)
_NO_LOCATION_FOR_INTERVALS = NoEstimateError(
    "These intervals do not fix a location for this shape. Give a known location.",
    "/estimate_location",
)


@dataclass(frozen=True)
class WeibullTables:
    computed: ComputedPivots
    printed: PrintedPivots
    linear: LinearTables

    def pivots(self, source: TableSource) -> ComputedPivots | PrintedPivots:
        return self.printed if source is TableSource.PRINTED else self.computed


@dataclass(frozen=True)
class Line:
    """A shape, and the logarithm of the scale in the unit of the lots' log times."""

    shape: Floats
    log_scale: Floats


@dataclass(frozen=True)
class Estimates:
    logs: LogLots
    unit: Floats
    location: Floats
    line: Line
    unbiased_shape: Floats
    at_first_failure: Flags
    """Where an estimated location is the smallest value itself."""
    refusals: tuple[tuple[Flags, LifetestError], ...] = ()


def estimate(lots: Lots, options: FitOptions, tables: WeibullTables) -> Estimates:
    if options.location is None:
        return _with_location(lots, options)
    location = np.full(len(lots), options.location)
    logs, unit = log_lots(lots, location)
    method, unbiased = options.method, np.full(len(lots), np.nan)
    if method in RANK_REGRESSIONS:
        time_on_rank = method is FitMethod.RANK_REGRESSION_X
        line = Line(*rank_regression(lots, options.location, unit, time_on_rank))
    elif method in MAX_SAMPLE_SIZE:
        rows = lots.failures
        rows = rows.with_values(log_ratio(rows.values - options.location, rows.spread(unit)))
        linear = linear_estimates(rows, lots.sample_size.astype(np.int64), method, tables.linear)
        line, unbiased = Line(1 / linear.sigma, linear.mu), linear.unbiased_shape
    else:
        if method is FitMethod.MLE:
            line = Line(*maximum_likelihood(logs, options.known_shape))
        else:
            line = Line(*log_moments(logs.exposures))
        if options.known_shape is None:
            factor = tables.pivots(options.tables).unbiasing_factor(method, lots.sample_size)
            unbiased = np.where(lots.has_design(Design.COMPLETE), factor * line.shape, np.nan)
    return Estimates(logs, unit, location, line, unbiased, np.zeros(len(lots), dtype=bool))


def _with_location(lots: Lots, options: FitOptions) -> Estimates:
    first = lots.first_failure
    refusals: tuple[tuple[Flags, LifetestError], ...]
    if options.method is FitMethod.MOMENTS:
        found = moment_estimates(lots.failures, options.known_shape)
        gap, refusals = found.gap, ((np.isnan(found.shape), _NO_SUCH_SKEWNESS),)
        logs, unit = log_lots(lots, first, gap)
        line = Line(found.shape, found.log_scale - np.log(unit))
    else:
        peak = estimate_location(lots, options.known_shape)
        gap, none = peak.gap, np.isnan(peak.gap)
        refusals = (
            (none & (options.known_shape is not None), _NO_LOCATION_FOR_INTERVALS),
            (none & peak.climbs_to_minus_infinity, _CLIMBS_TO_MINUS_INFINITY),
            (none, _CLIMBS_TO_FIRST_FAILURE),
        )
        # A refused lot goes on with a harmless gap, and its figures are dropped.
        logs, unit = log_lots(lots, first, np.where(none, lots.longest - first, gap))
        line = Line(*maximum_likelihood(logs, options.known_shape))
    return Estimates(logs, unit, first - gap, line, np.full(len(lots), np.nan), gap == 0, refusals)
