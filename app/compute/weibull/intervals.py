"""The interval method of each lot, and its bounds."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags
from app.compute.likelihood.batch import limits_of_two_kinds
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.conditional import conditional_limits
from app.compute.likelihood.lots import likelihood_limits, wald_lot_limits
from app.compute.likelihood.targets import Limits, Targets
from app.compute.numerics.roots import Selection
from app.compute.samples.lots import ENDING_AT_A_FAILURE, Lots
from app.compute.weibull.chi_square import chi_square_limits
from app.compute.weibull.conditional import ExtremeValuePivots
from app.compute.weibull.estimation import WeibullTables
from app.compute.weibull.options import FitOptions, IntervalMethod, TableSource
from app.compute.weibull.pivots import GREATEST_PRINTED_SIZE, pivotal_limits


@dataclass(frozen=True)
class Choice:
    """Lots that are not `profiled`, by likelihood ratio, take `method`."""

    method: IntervalMethod
    profiled: Flags
    exact: Flags


def choose_methods(lots: Lots, options: FitOptions) -> Choice:
    method = IntervalMethod.NONE if options.location is None else options.interval_method
    exact = lots.has_design(*ENDING_AT_A_FAILURE)
    if method is IntervalMethod.AUTO and options.known_shape is not None:
        return Choice(IntervalMethod.CHI_SQUARE, lots.intervals.sizes > 0, exact)
    if method is IntervalMethod.AUTO:
        exact = exact & ~lots.has_entries & (options.asked.age is None)
        return Choice(IntervalMethod.CONDITIONAL, ~exact, exact)
    if method in (IntervalMethod.LIKELIHOOD_RATIO, IntervalMethod.WALD, IntervalMethod.NONE):
        exact = np.zeros(len(lots), dtype=bool)
    elif method is IntervalMethod.PIVOTAL and options.tables is TableSource.PRINTED:
        exact = lots.sample_size <= GREATEST_PRINTED_SIZE
    return Choice(method, np.full(len(lots), method is IntervalMethod.LIKELIHOOD_RATIO), exact)


def find_limits(
    fitted: Likelihood, targets: Targets, choice: Choice, options: FitOptions, tables: WeibullTables
) -> Limits:
    shape_is_known = options.known_shape is not None

    def profiled(lots: Selection) -> Limits:
        return likelihood_limits(
            fitted.take(lots), targets.take(lots), shape_is_known, options.corrects
        )

    def others(lots: Selection) -> Limits:
        part, asked = fitted.take(lots), targets.take(lots)
        match choice.method:
            case IntervalMethod.PIVOTAL:
                return pivotal_limits(part.data.failure_count, asked, tables.pivots(options.tables))
            case IntervalMethod.CHI_SQUARE:
                return chi_square_limits(part.data.failure_count, choice.exact[lots], asked)
            case IntervalMethod.CONDITIONAL:
                return conditional_limits(ExtremeValuePivots.of(part.data), asked)
            case IntervalMethod.WALD:
                return wald_lot_limits(part, asked, shape_is_known)
        return asked.no_limits()

    return limits_of_two_kinds(targets, choice.profiled, profiled, others)
