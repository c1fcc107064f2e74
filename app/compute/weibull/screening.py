"""What cannot be fitted, and what to try instead: first the options, then each lot."""

import numpy as np

from app.compute.errors import (
    InvalidDataError,
    LifetestError,
    NoEstimateError,
    UnsupportedCombinationError,
)
from app.compute.likelihood.existence import Refusals, without_maximum
from app.compute.samples.lots import ENDING_AT_A_FAILURE, Design, Lots
from app.compute.weibull import pivots
from app.compute.weibull.linear import MAX_SAMPLE_SIZE
from app.compute.weibull.options import (
    RANK_REGRESSIONS,
    FitMethod,
    FitOptions,
    IntervalMethod,
    TableSource,
)
from app.compute.weibull.rank_regression import MAX_RANKED_FAILURES

_ANY_BOUNDS = "Use interval_method auto, which chooses for the design."


def check_options(options: FitOptions) -> None:
    """Refuse options that contradict each other, whatever the data."""
    method, interval = options.method, options.interval_method
    shape_is_known, location_is_known = (
        options.known_shape is not None,
        options.location is not None,
    )
    for applies, message, *pointers in (
        (
            shape_is_known and method not in (FitMethod.MLE, FitMethod.MOMENTS, *RANK_REGRESSIONS),
            "Method {method} estimates the shape. Use mle or a rank regression, or leave "
            "known_shape out.",
            "/method",
            "/known_shape",
        ),
        (
            not location_is_known and method not in (FitMethod.MLE, FitMethod.MOMENTS),
            "Method {method} needs a known location. Use mle or moments to estimate it.",
            "/method",
            "/estimate_location",
        ),
        (
            location_is_known and method is FitMethod.MOMENTS,
            "Method moments (clauses 7.1 and 8) estimates the location. Set estimate_location, "
            "or use log_moments or mle.",
            "/method",
            "/estimate_location",
        ),
        (
            not location_is_known and interval not in (IntervalMethod.AUTO, IntervalMethod.NONE),
            "Interval method {interval} needs a known location. Give location, or use "
            "interval_method none.",
            "/interval_method",
            "/estimate_location",
        ),
        (
            shape_is_known and interval in (IntervalMethod.CONDITIONAL, IntervalMethod.PIVOTAL),
            "Interval method {interval} is for an estimated shape. Use chi_square, or leave "
            "known_shape out.",
            "/interval_method",
            "/known_shape",
        ),
        (
            options.asked.age is not None and interval is IntervalMethod.CONDITIONAL,
            "Interval method conditional gives no bounds for a given age. Use auto.",
            "/interval_method",
            "/age",
        ),
        (
            not shape_is_known and interval is IntervalMethod.CHI_SQUARE,
            "Interval method chi_square (clause 10) needs known_shape. Give it, or use auto.",
            "/interval_method",
            "/known_shape",
        ),
        (
            interval is IntervalMethod.PIVOTAL
            and options.tables is TableSource.COMPUTED
            and options.asked.confidence.tail < pivots.LEAST_COMPUTED_TAIL - 1e-12,
            "The computed tables reach a tail probability of 0.001: confidence 0.998 two-sided, "
            "0.999 one-sided. Interval method conditional takes any confidence.",
            "/confidence",
            "/interval_method",
        ),
    ):
        if applies:
            worded = message.format(method=method, interval=interval)
            raise UnsupportedCombinationError(worded, *pointers)


def refusals(lots: Lots, options: FitOptions) -> Refusals:
    if len(lots.entries.values):
        yield from _unsuited_to_entries(lots, options)
    yield from _unsuited_method(lots, options.method)
    yield from _without_estimate(lots, options)
    yield from _too_few_for_method(lots, options)
    yield from _unsuited_interval_method(lots, options)


def _unsuited_to_entries(lots: Lots, options: FitOptions) -> Refusals:
    interval = options.interval_method
    for applies, name, instead, pointer in (
        (options.method is not FitMethod.MLE, f"Method {options.method}", "Use mle.", "/method"),
        (
            options.location is None,
            "An estimated location",
            "Give a known one.",
            "/estimate_location",
        ),
        (
            interval in (IntervalMethod.CONDITIONAL, IntervalMethod.PIVOTAL),
            f"Interval method {interval}",
            _ANY_BOUNDS,
            "/interval_method",
        ),
    ):
        if applies:
            message = f"{name} cannot allow for late entry. {instead}"
            yield lots.has_entries, UnsupportedCombinationError(message, pointer, "/sample")


def _unsuited_method(lots: Lots, method: FitMethod) -> Refusals:
    def unsupported(needs: str, instead: str = "mle") -> LifetestError:
        return UnsupportedCombinationError(
            f"Method {method} needs {needs}. Use method {instead}.", "/method", "/sample"
        )

    if method in (FitMethod.LOG_MOMENTS, FitMethod.MOMENTS):
        yield ~lots.has_design(Design.COMPLETE), unsupported("a complete sample")
    elif method in RANK_REGRESSIONS:
        yield lots.intervals.sizes > 0, unsupported("exact failure times, not intervals")
        yield (
            lots.failure_count > MAX_RANKED_FAILURES,
            unsupported(f"at most {MAX_RANKED_FAILURES:,} failures"),
        )
    elif method in MAX_SAMPLE_SIZE:
        yield (
            ~lots.has_design(*ENDING_AT_A_FAILURE),
            unsupported("a complete sample or one that was stopped at a failure"),
        )
        limit, glue_limit = MAX_SAMPLE_SIZE[method], MAX_SAMPLE_SIZE[FitMethod.GLUE]
        yield lots.sample_size > glue_limit, unsupported(f"at most {limit} units")
        yield lots.sample_size > limit, unsupported(f"at most {limit} units", "glue or mle")


def _without_estimate(lots: Lots, options: FitOptions) -> Refusals:
    location = options.location
    if location is not None and location < 0:
        yield (
            np.isinf(lots.longest - location),
            InvalidDataError(
                "The times since the location are too large for a double. Use a larger unit.",
                "/location",
            ),
        )
    if np.count_nonzero(lots.failure_count) < len(lots):
        yield from _without_failures(lots, options)
    if location is not None:
        yield from without_maximum(lots, location, options.known_shape is not None)
    else:
        advice = "Give a known location." if options.known_shape else "Give known_shape."
        yield from without_maximum(lots, None, False, advice)


def _without_failures(lots: Lots, options: FitOptions) -> Refusals:
    none = lots.failure_count == 0
    if options.known_shape is None or options.location is None:
        message = (
            "The sample has no failure, so nothing can be estimated. Give known_shape and a known "
            "location for lower bounds on the life and the reliability."
        )
        yield none, NoEstimateError(message, "/sample/failures")
    elif options.method is not FitMethod.MLE:
        message = "With no failure there is nothing to rank. Use method mle for lower bounds."
        yield none, NoEstimateError(message, "/method")
    elif not options.asked.confidence.has_lower:
        message = "With no failure there is only a lower bound. Use sides lower."
        yield none, NoEstimateError(message, "/sides")
    elif options.interval_method not in (IntervalMethod.AUTO, IntervalMethod.CHI_SQUARE):
        message = (
            "With no failure there is no estimate, only a lower bound. Use interval_method "
            "chi_square."
        )
        yield none, NoEstimateError(message, "/interval_method")


def _too_few_for_method(lots: Lots, options: FitOptions) -> Refusals:
    if options.method in RANK_REGRESSIONS and options.known_shape is None:
        message = "Rank regression needs failures at two different times. Use method mle."
        yield (
            lots.failures.smallest() == lots.failures.largest(),
            NoEstimateError(message, "/method"),
        )
    if options.location is None and options.known_shape is None:
        message = (
            "Three parameters need at least three failures. Give known_shape or a known location."
        )
        yield lots.failure_count < 3, NoEstimateError(message, "/estimate_location")


def _unsuited_interval_method(lots: Lots, options: FitOptions) -> Refusals:
    interval = options.interval_method

    def unsupported(needs: str, instead: str = _ANY_BOUNDS, *pointers: str) -> LifetestError:
        message = f"Interval method {interval} needs {needs}. {instead}"
        return UnsupportedCombinationError(message, "/interval_method", *pointers)

    if interval is IntervalMethod.CONDITIONAL:
        yield (
            ~lots.has_design(*ENDING_AT_A_FAILURE),
            unsupported(
                "a complete sample or one that was stopped at a failure",
                "Use likelihood_ratio or auto.",
            ),
        )
    elif interval is IntervalMethod.CHI_SQUARE:
        yield (
            lots.intervals.sizes > 0,
            unsupported("exact failure times, not intervals", "Use likelihood_ratio or auto."),
        )
    elif interval is IntervalMethod.PIVOTAL:
        yield (
            ~lots.has_design(Design.COMPLETE),
            unsupported(
                "a complete sample", "Use conditional if it stopped at a failure, or auto."
            ),
        )
        yield (
            lots.sample_size < pivots.LEAST_COMPUTED_SIZE,
            unsupported("at least 3 units", "Use conditional."),
        )
        if options.tables is TableSource.PRINTED:
            yield (
                lots.sample_size < pivots.LEAST_PRINTED_SIZE,
                unsupported("5 units with the printed tables", "Use tables computed.", "/tables"),
            )
            if pivots.printed_column(options.asked.confidence.tail) is None:
                message = (
                    "The printed tables hold confidence 0.80, 0.90 and 0.96 two-sided, and 0.90, "
                    "0.95 and 0.98 one-sided. Use tables computed for any other."
                )
                yield (
                    lots.sample_size <= pivots.GREATEST_PRINTED_SIZE,
                    UnsupportedCombinationError(message, "/confidence", "/tables"),
                )
