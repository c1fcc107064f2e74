"""Point estimates by the chosen method."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.errors import LifetestError, NoEstimateError
from app.compute.likelihood.existence import NOT_REPRESENTABLE, ONLY_THE_TAIL
from app.compute.likelihood.observations import Axis, Observations, on_log_axis
from app.compute.samples.lots import Lots
from app.compute.weibull.linear import MAX_SAMPLE_SIZE, LinearTables, linear_estimates
from app.compute.weibull.location import estimate_location
from app.compute.weibull.mle import Line, maximum_likelihood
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
class Estimates:
    lots: Lots
    logs: Observations
    axis: Axis
    """Its origin is the location."""
    line: Line
    likeliest: Line
    """By maximum likelihood at that location. Bounds come from it, whatever the method."""
    unbiased_shape: Floats
    at_first_failure: Flags
    """Where an estimated location is the smallest value itself."""

    def take(self, lots: Ints) -> "Estimates":
        if len(lots) == len(self.lots):
            return self
        return Estimates(
            self.lots.take(lots),
            self.logs.take(lots),
            self.axis.take(lots),
            Line(*np.array(self.line)[:, lots]),
            Line(*np.array(self.likeliest)[:, lots]),
            self.unbiased_shape[lots],
            self.at_first_failure[lots],
        )


Reasons = list[tuple[Flags, LifetestError]]


def estimate(lots: Lots, options: FitOptions, tables: WeibullTables) -> tuple[Estimates, Reasons]:
    """With the reasons why some lots have none."""
    if options.location is None:
        estimates, reasons = with_location(lots, options)
    else:
        estimates, reasons = _at_location(lots, options.location, options, tables), []
    lost = ~np.isfinite(sum([*estimates.line, *estimates.likeliest], estimates.axis.origin))
    return estimates, [
        *reasons,
        (lost & lots.has_entries, ONLY_THE_TAIL),
        (lost, NOT_REPRESENTABLE),
    ]


def _at_location(
    lots: Lots, location: float, options: FitOptions, tables: WeibullTables
) -> Estimates:
    logs, axis = on_log_axis(lots, np.full(len(lots), location))
    method, unbiased = options.method, np.full(len(lots), np.nan)
    line = likeliest = maximum_likelihood(logs, options.known_shape)
    if method in RANK_REGRESSIONS:
        time_on_rank = method is FitMethod.RANK_REGRESSION_X
        line = Line(*rank_regression(lots, location, axis.unit, time_on_rank, options.known_shape))
    elif method in MAX_SAMPLE_SIZE:
        sizes = lots.sample_size.astype(np.int64)
        linear = linear_estimates(logs.failures, sizes, method, tables.linear)
        line, unbiased = Line(1 / linear.sigma, linear.mu), linear.unbiased_shape
    elif method is FitMethod.LOG_MOMENTS:
        line = Line(*log_moments(logs.failures))
    if options.uses_unbiasing_table and np.count_nonzero(lots.is_complete):
        factor = tables.pivots(options.tables).unbiasing_factor(method, lots.sample_size)
        unbiased = np.where(lots.is_complete, factor * line.shape, np.nan)
    return Estimates(lots, logs, axis, line, likeliest, unbiased, np.zeros(len(lots), dtype=bool))


def with_location(lots: Lots, options: FitOptions) -> tuple[Estimates, Reasons]:
    first = lots.first_failure
    reasons: Reasons
    if options.method is FitMethod.MOMENTS:
        found = moment_estimates(lots.failures, options.known_shape)
        gap, reasons = found.gap, [(np.isnan(found.shape), _NO_SUCH_SKEWNESS)]
        logs, axis = on_log_axis(lots, first, gap)
        line = Line(found.shape, found.log_scale - np.log(axis.unit))
        likeliest = maximum_likelihood(logs, options.known_shape)
        likeliest = Line(*np.where(gap > 0, likeliest, line))
    else:
        peak = estimate_location(lots, options.known_shape)
        gap, none = peak.gap, np.isnan(peak.gap)
        reasons = [
            (none & (options.known_shape is not None), _NO_LOCATION_FOR_INTERVALS),
            (none & peak.climbs_to_minus_infinity, _CLIMBS_TO_MINUS_INFINITY),
            (none, _CLIMBS_TO_FIRST_FAILURE),
        ]
        # A refused lot goes on with a harmless gap, and its figures are dropped.
        logs, axis = on_log_axis(lots, first, np.where(none, lots.longest - first, gap))
        line = likeliest = maximum_likelihood(logs, options.known_shape)
    unbiased = np.full(len(lots), np.nan)
    return Estimates(lots, logs, axis, line, likeliest, unbiased, gap == 0), reasons
