"""The Weibull log-likelihood on log times.

A time with logarithm y has the cumulative hazard exp(shape·(y − pivot) + level), so `level` is
the log cumulative hazard at `pivot`. For a fixed pivot the log-likelihood is concave in shape and
level under every kind of censoring.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.compute.arrays import Floats
from app.compute.numerics.roots import Selection
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged

_LARGEST_EXPONENT = 700.0


@dataclass(frozen=True)
class LogLots:
    """Lots as logarithms of time since the location, in any unit."""

    exposures: Ragged
    """Every time that a unit is known to have reached: failure, suspension or interval start."""
    exact_count: Floats
    exact_log_sum: Floats
    """The number and the summed logarithms of the failures with an exact time."""
    interval_ends: Ragged
    interval_widths: Floats
    """ln(end/start); infinite for left censoring."""

    def __len__(self) -> int:
        return len(self.exact_count)

    @property
    def has_intervals(self) -> bool:
        return len(self.interval_widths) > 0

    @cached_property
    def top(self) -> Floats:
        return self.exposures.largest()

    @cached_property
    def failure_count(self) -> Floats:
        return self.exact_count + self.interval_ends.units

    def take(self, lots: Selection) -> "LogLots":
        """These lots, which may repeat. A slice stands for all."""
        if isinstance(lots, slice):
            return self
        return LogLots(
            self.exposures.take(lots),
            self.exact_count[lots],
            self.exact_log_sum[lots],
            self.interval_ends.take(lots),
            self.interval_widths[self.interval_ends.rows_of(lots)],
        )

    def standardised(self, shape: Floats, log_scale: Floats) -> "LogLots":
        """The lots as shape·(y − log_scale), whose fit is the standard extreme value law."""

        def mapped(rows: Ragged) -> Ragged:
            return rows.with_values(rows.spread(shape) * (rows.values - rows.spread(log_scale)))

        ends, widths = self.interval_ends, self.interval_widths
        if self.has_intervals:
            ends, widths = mapped(ends), widths * ends.spread(shape)
        log_sum = shape * (self.exact_log_sum - self.exact_count * log_scale)
        return LogLots(mapped(self.exposures), self.exact_count, log_sum, ends, widths)


def log_ratio(values: Floats, units: Floats) -> Floats:
    """ln(values/units): exact for near values, and safe where the ratio leaves a double's range."""
    logs: Floats = np.log(values / units)
    extreme = np.abs(logs) > _LARGEST_EXPONENT
    return np.where(extreme, np.log(values) - np.log(units), logs) if extreme.any() else logs


def log_lots(lots: Lots, origin: Floats, gap: Floats | None = None) -> tuple[LogLots, Floats]:
    """The lots' log times since the location `origin` − `gap`, and the unit that they are in.

    The unit is each lot's longest time, so no unit of time and no shape overflows. The gap is
    kept apart because it may be too small to change the origin.
    """
    shifted = bool(origin.any())

    def elapsed(rows: Ragged) -> Ragged:
        if shifted:
            rows = rows.with_values(rows.values - rows.spread(origin))
        return rows if gap is None else rows.with_values(rows.values + rows.spread(gap))

    def logged(rows: Ragged) -> Ragged:
        return rows.with_values(log_ratio(rows.values, rows.spread(unit)))

    def logged_if_positive(rows: Ragged) -> Ragged:
        return logged(rows.where(rows.values > 0))

    unit = lots.longest - origin if gap is None else lots.longest - origin + gap
    failures = logged(elapsed(lots.failures))
    exposures = failures.where(failures.values > -np.inf)
    if len(lots.suspensions.values):
        exposures = exposures.joined(logged_if_positive(elapsed(lots.suspensions)))
    ends, widths = lots.intervals, lots.interval_starts
    if len(widths):
        starts = elapsed(ends.with_values(lots.interval_starts))
        reached = (starts.values > 0) & (lots.interval_starts != 0)
        exposures = exposures.joined(logged(starts.where(reached)))
        widths = np.log1p((ends.values - lots.interval_starts) / starts.values)
        ends, widths = logged(elapsed(ends)), np.where(reached, widths, np.inf)
    log_sum = failures.weighted_sum(failures.values)
    return LogLots(exposures, lots.failures.units, log_sum, ends, widths), unit


@dataclass(frozen=True)
class Derivatives:
    """The log-likelihood of the log times, and its derivatives by level and by shape.

    Each derivative by shape is multiplied by the shape, which frees it of the time scale.
    """

    value: Floats
    level: Floats
    shape: Floats
    level_level: Floats
    level_shape: Floats
    shape_shape: Floats


@dataclass(frozen=True)
class IntervalTerms:
    """For each interval, ln P(failed by its end | reached its start) as a function of s, the log
    of the hazard accumulated within it; and the derivatives of s by shape."""

    value: Floats
    slope: Floats
    curvature: Floats
    s_shape: Floats
    s_shape_shape: Floats


def interval_terms(logs: LogLots, shape: Floats, pivot: Floats, level: Floats) -> IntervalTerms:
    ends = logs.interval_ends
    rise = ends.spread(shape) * (ends.values - ends.spread(pivot))
    width = np.minimum(ends.spread(shape) * logs.interval_widths, _LARGEST_EXPONENT)
    log_hazard = rise + ends.spread(level) + np.log(-np.expm1(-width))
    hazard = np.exp(np.clip(log_hazard, -_LARGEST_EXPONENT, np.log(_LARGEST_EXPONENT)))
    slope = hazard / np.expm1(hazard)
    narrowness = width / np.expm1(width)
    return IntervalTerms(
        value=np.where(log_hazard < -_LARGEST_EXPONENT, log_hazard, np.log(-np.expm1(-hazard))),
        slope=slope,
        curvature=slope * (1 - hazard - slope),
        s_shape=rise + narrowness,
        s_shape_shape=-narrowness * (narrowness + width),
    )


def derivatives(logs: LogLots, shape: Floats, pivot: Floats, level: Floats) -> Derivatives:
    rows, count = logs.exposures, logs.exact_count
    rise = rows.spread(shape) * (rows.values - rows.spread(pivot))
    hazards = rows.counts * np.exp(rise + rows.spread(level))
    moment = hazards * rise
    total, first, second = rows.sum(hazards), rows.sum(moment), rows.sum(moment * rise)
    exact_rise = shape * (logs.exact_log_sum - count * pivot)
    parts = [
        count * (np.log(shape) + level) + exact_rise - total,
        count - total,
        count + exact_rise - first,
        -total,
        -first,
        -count - second,
    ]
    if logs.has_intervals:
        terms = interval_terms(logs, shape, pivot, level)
        per_interval = (
            terms.value,
            terms.slope,
            terms.slope * terms.s_shape,
            terms.curvature,
            terms.curvature * terms.s_shape,
            terms.curvature * terms.s_shape**2 + terms.slope * terms.s_shape_shape,
        )
        for part, added in zip(parts, per_interval, strict=True):
            part += logs.interval_ends.weighted_sum(added)
    return Derivatives(*parts)


def log_likelihood(logs: LogLots, unit: Floats, shape: Floats, log_scale: Floats) -> Floats:
    """Of the times themselves, as R's survreg and scipy give it."""
    rows, count = logs.exposures, logs.exact_count
    total = rows.weighted_sum(np.exp(rows.spread(shape) * (rows.values - rows.spread(log_scale))))
    # At shape 1 a failure on the location itself has a finite density.
    powers = np.where(shape == 1, 0, (shape - 1) * logs.exact_log_sum)
    value: Floats = count * (np.log(shape) - np.log(unit) - shape * log_scale) + powers - total
    if logs.has_intervals:
        terms = interval_terms(logs, shape, log_scale, np.zeros(len(logs)))
        value += logs.interval_ends.weighted_sum(terms.value)
    return value
