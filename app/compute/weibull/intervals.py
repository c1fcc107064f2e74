"""The interval method of each lot, and the bounds that only the Weibull has."""

import numpy as np

from app.compute.arrays import Flags
from app.compute.likelihood.bounded import Bounding
from app.compute.likelihood.conditional import conditional_limits
from app.compute.likelihood.observations import Observations
from app.compute.likelihood.targets import Limits, Targets
from app.compute.samples.lots import ENDING_AT_A_FAILURE, Lots
from app.compute.weibull.chi_square import chi_square_limits
from app.compute.weibull.conditional import ExtremeValuePivots
from app.compute.weibull.estimation import WeibullTables
from app.compute.weibull.options import FitOptions, IntervalMethod, TableSource
from app.compute.weibull.pivots import GREATEST_PRINTED_SIZE, pivotal_limits


def choose_bounding(lots: Lots, options: FitOptions, tables: WeibullTables) -> Bounding:
    method, profiled, exact = _methods(lots, options)

    def own_limits(data: Observations, targets: Targets, is_exact: Flags) -> Limits:
        if method is IntervalMethod.PIVOTAL:
            return pivotal_limits(data.failure_count, targets, tables.pivots(options.tables))
        if method is IntervalMethod.CHI_SQUARE:
            return chi_square_limits(data.failure_count, is_exact, targets)
        return conditional_limits(ExtremeValuePivots.of(data), targets)

    only_the_scale = options.known_shape is not None and options.location is not None
    return Bounding(method.value, profiled, exact, options.corrects, only_the_scale, own_limits)


def _methods(lots: Lots, options: FitOptions) -> tuple[IntervalMethod, Flags, Flags]:
    """A method, the lots that get likelihood-ratio bounds in its place, and the exact lots."""
    method = IntervalMethod.NONE if options.location is None else options.interval_method
    exact = lots.has_design(*ENDING_AT_A_FAILURE)
    if method is IntervalMethod.AUTO and options.known_shape is not None:
        return IntervalMethod.CHI_SQUARE, lots.intervals.sizes > 0, exact
    if method is IntervalMethod.AUTO:
        exact = exact & ~lots.has_entries & (options.asked.age is None)
        return IntervalMethod.CONDITIONAL, ~exact, exact
    if method in (IntervalMethod.LIKELIHOOD_RATIO, IntervalMethod.WALD, IntervalMethod.NONE):
        exact = np.zeros(len(lots), dtype=bool)
    elif method is IntervalMethod.PIVOTAL and options.tables is TableSource.PRINTED:
        exact = lots.sample_size <= GREATEST_PRINTED_SIZE
    return method, np.full(len(lots), method is IntervalMethod.LIKELIHOOD_RATIO), exact
