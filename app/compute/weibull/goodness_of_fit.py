"""Kolmogorov and Anderson-Darling tests of one complete or singly censored sample."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.errors import InvalidDataError, NoEstimateError, UnsupportedCombinationError
from app.compute.likelihood.batch import FEW_FAILURES, has_heavy_ties
from app.compute.likelihood.observations import log_ratio, on_log_axis
from app.compute.notices import Notice
from app.compute.numerics.kolmogorov import is_exact, kolmogorov_p_value, size_free
from app.compute.samples.lots import DESIGNS, Design, Lots
from app.compute.samples.ragged import Ragged
from app.compute.weibull.mle import maximum_likelihood

SEED = 1979
LEAST_FAILURES = 3
# A sample with more failures is simulated at this size, where both statistics are near their limit.
MOST_SIMULATED_FAILURES = 1000
_BLOCK_VALUES = 50_000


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
    notices: list[Notice]


def goodness_of_fit(
    lots: Lots, location: float, given: tuple[float, float] | None
) -> GoodnessOfFit:
    """Test a batch of one against a `given` shape and scale, or against its own fit."""
    design = DESIGNS[lots.designs[0]]
    _check(lots, design, location, given is None)
    if given is None:
        logs, axis = on_log_axis(lots, np.array([location]))
        unit = axis.unit
        shape, log_scale = maximum_likelihood(logs)
    else:
        shape, log_scale, unit = np.array([given[0]]), np.zeros(1), np.array([given[1]])
    ordered = lots.failures.sorted()
    levels = ordered.with_values(shape * (log_ratio(ordered.values - location, unit) - log_scale))
    end = shape * (log_ratio(lots.longest - location, unit) - log_scale)
    size, count = int(lots.sample_size[0]), int(lots.failure_count[0])
    distance, anderson_darling = statistics(levels, end, size, design)[:, 0].tolist()
    if np.isnan(distance):
        raise NoEstimateError("The values are too close together to be fitted.", "/sample")

    end_fraction = float(-np.expm1(-np.exp(end[0])))
    null = _Null.of(design, size, count, end_fraction, refit=given is None)
    distances, anderson_darlings = null.simulate()
    if given is None:
        observed = size_free(distance, size)
        kolmogorov = null.outcome(distance, size_free(distances, null.size) >= observed)
    else:
        stop = (None, end_fraction) if design is Design.TIME_TERMINATED else (count, None)
        method = PValueMethod.EXACT if is_exact(size, *stop) else PValueMethod.ASYMPTOTIC
        kolmogorov = Outcome(distance, kolmogorov_p_value(distance, size, *stop), method)
    return GoodnessOfFit(
        kolmogorov,
        null.outcome(anderson_darling, anderson_darlings >= anderson_darling * (1 - 1e-9)),
        float(shape[0]),
        float(unit[0] * np.exp(log_scale[0])),
        _notices(lots, anderson_darling),
    )


def _check(lots: Lots, design: Design, location: float, estimated: bool) -> None:
    if design in (Design.MULTIPLY_CENSORED, Design.INTERVAL_CENSORED):
        raise UnsupportedCombinationError(
            f"The tests need a complete sample, or one whose survivors all stopped at its end; "
            f"this one is {design}. Judge the fit on /v1/weibull/fit/plot instead.",
            "/sample",
        )
    if not 0 < lots.longest[0] - location < np.inf:
        raise InvalidDataError("The test must end after the location. Correct it.", "/location")
    if estimated and (
        lots.failure_count[0] < LEAST_FAILURES or lots.failures.smallest()[0] == lots.longest[0]
    ):
        raise NoEstimateError(
            f"A fit can be tested only with {LEAST_FAILURES} or more failures, not all at the "
            "longest time. Give shape and scale to test a distribution known in advance.",
            "/sample/failures",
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


def statistics(levels: Ragged, end_level: Floats, size: int, design: Design) -> Floats:
    """D and A² of each lot, from the log cumulative hazards of its sorted failures and its end."""
    hazards, end_hazard = np.exp(levels.values), np.exp(end_level)
    fractions, end_fraction = -np.expm1(-hazards), -np.expm1(-end_hazard)
    running = levels.counts.cumsum()
    after = (running - levels.spread(levels.units.cumsum() - levels.units)) / size
    before, last = after - levels.counts / size, levels.units / size
    distance = levels.largest(np.maximum(after - fractions, fractions - before))
    # A² = n∫(Fₙ − u)²/(u(1 − u))du, summed by parts over the steps of Fₙ.
    steps = (before + after) * _log_fraction(levels.values, fractions) - (
        2 - before - after
    ) * hazards
    area = -levels.weighted_sum(steps) / size
    if design is Design.COMPLETE:
        area -= 1
    else:
        area += (
            np.where(last > 0, last**2 * _log_fraction(end_level, end_fraction), 0) - end_fraction
        )
        area += np.where(last < 1, (1 - last) ** 2 * end_hazard, 0)
    if design is Design.TIME_TERMINATED:
        distance = np.maximum(distance, end_fraction - last)
    return np.array([distance, size * area])


def _log_fraction(levels: Floats, fractions: Floats) -> Floats:
    return np.where(levels < -40, levels, np.log(fractions))


@dataclass(frozen=True)
class _Null:
    """Samples of the same design from the hypothesis. Any Weibull serves, so they are exponential.

    A refitted time-terminated sample keeps the observed failure count, which makes the statistics
    all but independent of the unknown fraction failed at the end.
    """

    design: Design
    size: int
    count: int
    """The failures in each replicate, or the most that there can be."""
    end_fraction: float
    refit: bool

    @classmethod
    def of(cls, design: Design, size: int, count: int, end_fraction: float, refit: bool) -> "_Null":
        count_varies = design is Design.TIME_TERMINATED and not refit
        expected = size * end_fraction if count_varies else count
        if expected > MOST_SIMULATED_FAILURES:
            size, expected = (
                round(size * MOST_SIMULATED_FAILURES / expected),
                MOST_SIMULATED_FAILURES,
            )
        if count_varies:
            expected = min(size, expected + 8 * np.sqrt(expected) + 10)
        return cls(design, size, int(expected), end_fraction, refit)

    @property
    def replicates(self) -> int:
        return 9999 if self.count <= 200 else 1999

    def outcome(self, statistic: float, as_extreme: Flags) -> Outcome:
        p_value = (1 + int(as_extreme.sum())) / (1 + self.replicates)
        method = PValueMethod.REFIT_SIMULATION if self.refit else PValueMethod.SIMULATION
        return Outcome(statistic, p_value, method, self.replicates, self.size)

    def simulate(self) -> Floats:
        random = np.random.default_rng(SEED)
        block = _BLOCK_VALUES // self.count
        blocks = [min(block, left) for left in range(self.replicates, 0, -block)]
        return np.hstack([self._statistics(*self._draw(random, lots)) for lots in blocks])

    def _draw(self, random: np.random.Generator, lots: int) -> tuple[Ragged, Floats]:
        """Sorted failure times by Rényi's sums of spacings, and the time at which each lot ends."""
        fixed_end = self.design is Design.TIME_TERMINATED
        at_risk = self.count if fixed_end and self.refit else self.size
        spacings = random.standard_exponential((lots, self.count))
        times = (spacings / (at_risk - np.arange(self.count))).cumsum(axis=1)
        if fixed_end and self.refit:
            times = -np.log1p(self.end_fraction * np.expm1(-times))
        ends = np.full(lots, -np.log1p(-self.end_fraction)) if fixed_end else times[:, -1]
        rows = Ragged(times.ravel(), np.ones(times.size), np.full(lots, self.count))
        return rows.where(rows.values <= rows.spread(ends)), ends

    def _statistics(self, times: Ragged, ends: Floats) -> Floats:
        levels, end_level = np.log(times.values), np.log(ends)
        if self.refit:
            survivors = Ragged(ends, self.size - times.units, np.ones_like(times.sizes))
            lots = Lots.without_intervals(times, survivors.where(survivors.counts > 0))
            logs, axis = on_log_axis(lots, np.zeros(len(ends)))
            shape, log_scale = maximum_likelihood(logs)
            log_scale += np.log(axis.unit)
            levels = times.spread(shape) * (levels - times.spread(log_scale))
            end_level = shape * (end_level - log_scale)
        return statistics(times.with_values(levels), end_level, self.size, self.design)
