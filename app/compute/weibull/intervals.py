"""The interval method of each lot, and its bounds."""

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.numerics.roots import EVERY, Selection
from app.compute.samples.lots import Lots
from app.compute.weibull.chi_square import chi_square_bounds
from app.compute.weibull.conditional import conditional_bounds
from app.compute.weibull.estimation import Estimates, Line, WeibullTables
from app.compute.weibull.likelihood_ratio import likelihood_ratio_bounds
from app.compute.weibull.options import FitOptions, IntervalMethod, TableSource
from app.compute.weibull.pivots import GREATEST_PRINTED_SIZE, pivotal_bounds
from app.compute.weibull.screening import ENDING_AT_A_FAILURE
from app.compute.weibull.targets import Bounds, Targets
from app.compute.weibull.wald import wald_bounds

INTERVAL_METHODS = tuple(IntervalMethod)


def choose_methods(lots: Lots, options: FitOptions) -> tuple[Ints, Flags]:
    """Each lot's position in INTERVAL_METHODS, and whether its coverage is exact."""
    method = options.interval_method
    if options.location is None:
        method = IntervalMethod.NONE
    exact = lots.has_design(*ENDING_AT_A_FAILURE)
    if method is IntervalMethod.AUTO:
        if options.known_shape is None:
            best, applies = IntervalMethod.CONDITIONAL, exact
        else:
            best, applies = IntervalMethod.CHI_SQUARE, lots.intervals.sizes == 0
        otherwise = INTERVAL_METHODS.index(IntervalMethod.LIKELIHOOD_RATIO)
        return np.where(applies, INTERVAL_METHODS.index(best), otherwise), exact
    if method in (IntervalMethod.LIKELIHOOD_RATIO, IntervalMethod.WALD, IntervalMethod.NONE):
        exact = np.zeros(len(lots), dtype=bool)
    elif method is IntervalMethod.PIVOTAL and options.tables is TableSource.PRINTED:
        exact = lots.sample_size <= GREATEST_PRINTED_SIZE
    return np.full(len(lots), INTERVAL_METHODS.index(method)), exact


def standard_bounds(
    estimates: Estimates,
    likeliest: Line,
    methods: Ints,
    exact: Flags,
    targets: Targets,
    options: FitOptions,
    tables: WeibullTables,
) -> Bounds:
    def by(method: IntervalMethod, lots: Selection) -> Bounds:
        logs, asked = estimates.logs.take(lots), targets.take(lots)
        count: Floats = logs.failure_count
        if method is IntervalMethod.NONE:
            return Bounds.none(asked)
        if method is IntervalMethod.PIVOTAL:
            return pivotal_bounds(count, asked, tables.pivots(options.tables))
        if method is IntervalMethod.CHI_SQUARE:
            return chi_square_bounds(count, exact[lots], asked)
        standard = logs.standardised(likeliest.shape[lots], likeliest.log_scale[lots])
        if method is IntervalMethod.CONDITIONAL:
            return conditional_bounds(standard, asked)
        approximate = wald_bounds if method is IntervalMethod.WALD else likelihood_ratio_bounds
        return approximate(standard, asked, options.known_shape is not None)

    used = set(methods.tolist())
    if len(used) == 1:
        return by(INTERVAL_METHODS[used.pop()], EVERY)
    bounds = Bounds.none(targets)
    for position in used:
        lots = np.flatnonzero(methods == position)
        bounds.put(lots, by(INTERVAL_METHODS[position], lots))
    return bounds
