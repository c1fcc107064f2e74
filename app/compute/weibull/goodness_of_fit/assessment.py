"""The two tests of one sample, with p-values that allow for its design and its estimates."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from app.compute.arrays import Flags
from app.compute.errors import InvalidDataError, NoEstimateError, UnsupportedCombinationError
from app.compute.likelihood.batch import FEW_FAILURES, screened, unrefused
from app.compute.likelihood.existence import NOT_REPRESENTABLE, Refusals, without_maximum
from app.compute.likelihood.observations import Axis, Observations, on_log_axis
from app.compute.notices import Notice
from app.compute.numerics.kolmogorov import is_exact, kolmogorov_p_value, size_free
from app.compute.samples.lots import DESIGNS, Design, Lots
from app.compute.samples.ragged import Ragged
from app.compute.samples.sent import Faults
from app.compute.samples.ties import has_heavy_ties
from app.compute.weibull.estimation import with_location
from app.compute.weibull.goodness_of_fit.replicates import Inspected, ManyStops, OneStop, Replicates
from app.compute.weibull.goodness_of_fit.statistics import Statistics, statistics
from app.compute.weibull.mle import Line, maximum_likelihood
from app.compute.weibull.options import FitOptions

SEED = 1979
LEAST_FAILURES = 3
_BLOCK_VALUES = 50_000
_TOO_FEW = NoEstimateError(
    f"A fit can be tested only with {LEAST_FAILURES} or more failures, not all at the longest "
    "time. Give shape and scale to test a distribution known in advance.",
    "/sample/failures",
)


class PValueMethod(StrEnum):
    """How a p-value was found. `refit_simulation` estimates the parameters of each replicate."""

    EXACT = "exact"
    ASYMPTOTIC = "asymptotic"
    SIMULATION = "simulation"
    REFIT_SIMULATION = "refit_simulation"


@dataclass(frozen=True)
class Outcome:
    statistic: float
    p_value: float
    p_value_method: PValueMethod
    replicates: int | None = None
    simulated_sample_size: int | None = None


@dataclass(frozen=True)
class GoodnessOfFit:
    kolmogorov: Outcome
    anderson_darling: Outcome
    shape: float
    scale: float
    location: float
    notices: list[Notice]


def goodness_of_fit(
    lot: Lots,
    location: float | None,
    given: tuple[float, float] | None,
    inspections: tuple[float, ...] = (),
) -> GoodnessOfFit:
    """Test a batch of one against a `given` shape and scale, or against its own fit.

    A `location` of None is estimated. `inspections` may add times at which nothing had failed.
    """
    design, lot = DESIGNS[lot.designs[0]], _with_merged_cells(lot)
    _check(lot, location)
    if given is None or location is None:
        faults: Faults = {}
        logs, axis, line = _fit(lot, location, faults)
        if faults:
            raise faults[0]
    else:
        logs, axis = on_log_axis(lot, np.array([location]), unit=np.array([given[1]]))
        line = Line(np.array([given[0]]), np.zeros(1))
    data, shape = logs.standardised(line.log_scale, 1 / line.shape), float(line.shape[0])
    distance, anderson_darling = np.concatenate(statistics(data)).tolist()

    size, count, refit = int(data.sample_size[0]), int(data.failure_count[0]), given is None
    end_fraction = float(-np.expm1(-np.exp(data.latest_survival[0])))
    null: Replicates
    if design is Design.MULTIPLY_CENSORED:
        null = ManyStops.of(data)
    elif design is Design.INTERVAL_CENSORED:
        null = Inspected.of(
            data, shape * (axis.positions(np.array(inspections))[0] - line.log_scale)
        )
        if refit and not len(data.failures.values):
            _check_cell_count(len(null.cell_ends), 3 if location is None else 2)
    else:
        null = OneStop.of(design, size, count, end_fraction, refit)
    simulated = _simulate(null, refit, shape if location is None else None)

    def outcome(statistic: float, as_extreme: Flags) -> Outcome:
        p_value = (1 + int(as_extreme.sum())) / (1 + len(as_extreme))
        method = PValueMethod.REFIT_SIMULATION if refit else PValueMethod.SIMULATION
        return Outcome(statistic, p_value, method, len(as_extreme), null.size)

    if refit or not isinstance(null, OneStop):
        observed = size_free(distance, size) * (1 - 1e-9)
        kolmogorov = outcome(distance, size_free(simulated.distance, null.size) >= observed)
    else:
        stop = (None, end_fraction) if design is Design.TIME_TERMINATED else (count, None)
        method = PValueMethod.EXACT if is_exact(size, *stop) else PValueMethod.ASYMPTOTIC
        kolmogorov = Outcome(distance, kolmogorov_p_value(distance, size, *stop), method)
    return GoodnessOfFit(
        kolmogorov,
        outcome(anderson_darling, simulated.anderson_darling >= anderson_darling * (1 - 1e-9)),
        shape,
        float(axis.unit[0] * np.exp(line.log_scale[0])),
        float(axis.origin[0]),
        _notices(lot, anderson_darling),
    )


def replicate_count(null: Replicates, estimates_location: bool) -> int:
    if estimates_location:
        return 499 if null.rows <= 200 else 199
    return 9999 if isinstance(null, OneStop) and null.rows <= 200 else 1999


def _simulate(null: Replicates, refit: bool, shape: float | None) -> Statistics:
    """Of the replicates that can be tested. The `shape` matters where the location is estimated."""
    random, block, found = np.random.default_rng(SEED), _BLOCK_VALUES // null.rows, []
    for left in range(replicate_count(null, shape is not None), 0, -block):
        lots = null.draw(random, min(block, left))
        if not refit:
            data, _ = on_log_axis(lots, np.zeros(len(lots)), unit=np.ones(len(lots)))
        else:
            if shape is not None:
                rows = (lots.failures, lots.suspensions, lots.intervals)
                failures, suspensions, ends = (
                    each.with_values(each.values ** (1 / shape)) for each in rows
                )
                lots = Lots(failures, suspensions, ends, lots.interval_starts ** (1 / shape))
            logs, _, line = _fit(lots, 0.0 if shape is None else None, {})
            data = logs.standardised(line.log_scale, 1 / line.shape)
        found.append(statistics(data))
    return Statistics(*np.hstack(found))


def _fit(lots: Lots, location: float | None, faults: Faults) -> tuple[Observations, Axis, Line]:
    """Of the lots that can be tested. The others get a fault."""

    def untestable(some: Lots) -> Refusals:
        yield (
            (some.failure_count < LEAST_FAILURES) | (some.failures.smallest() == some.longest),
            _TOO_FEW,
        )
        yield from without_maximum(some, location, False, "Give shape and scale.")

    lots, numbers = screened(lots, faults, untestable)
    if location is None and len(lots):
        estimates, reasons = with_location(lots, FitOptions(location=None))
        logs, axis, line = estimates.logs, estimates.axis, estimates.line
    else:
        logs, axis = on_log_axis(lots, np.full(len(lots), location or 0.0))
        line, reasons = maximum_likelihood(logs), []
    kept = unrefused(faults, numbers, [*reasons, (~line.as_fits().found, NOT_REPRESENTABLE)])
    return logs.take(kept), axis.take(kept), Line(*np.array(line)[:, kept])


def _with_merged_cells(lot: Lots) -> Lots:
    """With equal intervals as one row, in rising order."""
    pairs = np.array([lot.intervals.values, lot.interval_starts])
    (ends, starts), cells = np.unique(pairs, axis=1, return_inverse=True)
    if len(lot.entries.values) or not len(ends):
        return lot
    counts = np.bincount(cells.ravel(), lot.intervals.counts).astype(float)
    return replace(
        lot, intervals=Ragged(ends, counts, np.array([len(ends)])), interval_starts=starts
    )


def _check(lot: Lots, location: float | None) -> None:
    instead = "/v1/weibull/fit warns of a poor fit on any sample, and its /plot shows why."
    if lot.has_entries[0]:
        raise UnsupportedCombinationError(
            f"These tests cannot allow for late entry. {instead}", "/sample"
        )
    starts = np.where(lot.interval_starts == 0, -np.inf, lot.interval_starts)
    ends = lot.intervals.values
    others = np.concatenate(
        [lot.failures.values, lot.suspensions.values[lot.suspensions.values != 0], ends]
    )
    others.sort()
    if (others.searchsorted(ends, "left") > others.searchsorted(starts, "right")).any() or (
        starts[1:] < ends[:-1]
    ).any():
        raise UnsupportedCombinationError(
            "The tests need intervals from inspections that all units share, with no other value "
            f"inside one, so that they can simulate such samples. {instead}",
            "/sample/intervals",
        )
    if location is not None and not 0 < lot.longest[0] - location < np.inf:
        raise InvalidDataError("The test must end after the location. Correct it.", "/location")


def _check_cell_count(inspections: int, parameters: int) -> None:
    if inspections <= parameters:
        raise NoEstimateError(
            f"{parameters} parameters fit {inspections} inspections perfectly, so nothing is left "
            "to test. Inspect more often, or give shape and scale.",
            "/sample/intervals",
        )


def _notices(lots: Lots, anderson_darling: float) -> list[Notice]:
    notices = []
    if not np.isfinite(anderson_darling):
        notices.append(Notice.of("weibull.out_of_range.test"))
    if lots.failure_count[0] < FEW_FAILURES:
        notices.append(Notice.of("weibull.few_failures.test"))
    if has_heavy_ties(lots.failures)[0]:
        notices.append(Notice.of("weibull.heavy_ties.test"))
    return notices
