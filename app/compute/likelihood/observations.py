"""Lots as the likelihood sees them: as values of y, the time or its logarithm."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.numerics.roots import Selection
from app.compute.samples.lots import Design, Lots
from app.compute.samples.ragged import Ragged, largest_of, smallest_of

_LARGEST_EXPONENT = 700.0
# The log time of a failure on the location itself: no shape gives it a hazard above 0.
_ON_THE_LOCATION = -1e6


@dataclass(frozen=True)
class Observations:
    """A late entry is a survival with a negative count, since it divides by S(entry)."""

    failures: Ragged
    survivals: Ragged
    """Suspensions and entries."""
    tied_survivals: Ragged
    """Suspensions that were stopped with the last failure. Only r* tells them from the others."""
    interval_ends: Ragged
    interval_widths: Floats
    """Infinite for left censoring."""

    def __len__(self) -> int:
        return len(self.failures.sizes)

    @property
    def has_intervals(self) -> bool:
        return len(self.interval_widths) > 0

    @cached_property
    def all_survivals(self) -> Ragged:
        return self.survivals.joined(self.tied_survivals)

    @cached_property
    def points(self) -> Ragged:
        """Failures and survivals together."""
        return self.failures.joined(self.all_survivals)

    @cached_property
    def failure_count(self) -> Floats:
        return self.failures.units + self.interval_ends.units

    @cached_property
    def sample_size(self) -> Floats:
        rows = self.all_survivals
        return self.failure_count + rows.sum(np.maximum(rows.counts, 0))

    @cached_property
    def has_entries(self) -> Flags:
        return self.survivals.smallest(self.survivals.counts) < 0

    @cached_property
    def row_count(self) -> Ints:
        points = self.failures.sizes + self.survivals.sizes + self.tied_survivals.sizes
        return points + 2 * self.interval_ends.sizes

    @cached_property
    def first_failure(self) -> Floats:
        """The first y by which some unit is known to have failed; inf if there is none."""
        return smallest_of(self.failures, self.interval_ends)

    @cached_property
    def last_failure(self) -> Floats:
        return largest_of(self.failures, self.interval_ends)

    @cached_property
    def latest_survival(self) -> Floats:
        """The last y that some unit is known to have reached; −inf if there is none."""
        timed, ends = largest_of(self.failures, self.all_survivals), self.interval_ends
        if not self.has_intervals:
            return timed
        return np.maximum(timed, ends.largest(ends.values - self.interval_widths))

    def take(self, lots: Selection) -> "Observations":
        """These lots, which may repeat. A slice stands for all."""
        if isinstance(lots, slice):
            return self
        return Observations(
            self.failures.take(lots),
            self.survivals.take(lots),
            self.tied_survivals.take(lots),
            self.interval_ends.take(lots),
            self.interval_widths[self.interval_ends.rows_of(lots)],
        )

    def standardised(self, mu: Floats, sigma: Floats) -> "Observations":
        """As (y − μ)/σ, each lot by its own two figures."""

        def mapped(rows: Ragged) -> Ragged:
            if not len(rows.values):
                return rows
            return _mapped(rows, lambda y: (y - rows.spread(mu)) / rows.spread(sigma))

        widths = self.interval_widths
        return Observations(
            mapped(self.failures),
            mapped(self.survivals),
            mapped(self.tied_survivals),
            mapped(self.interval_ends),
            widths / self.interval_ends.spread(sigma) if self.has_intervals else widths,
        )


@dataclass(frozen=True)
class Axis:
    """Each lot's y: (time − origin)/unit, or its logarithm.

    A unit from the data keeps every unit of time and every shape from overflowing.
    """

    is_logarithmic: bool
    origin: Floats
    unit: Floats

    def take(self, lots: Selection) -> "Axis":
        return Axis(self.is_logarithmic, self.origin[lots], self.unit[lots])

    def positions(self, times: Floats) -> Floats:
        """Lots by times. On the logarithmic axis, −inf up to the origin."""
        elapsed, unit = times - self.origin[:, None], self.unit[:, None]
        return log_ratio(np.maximum(elapsed, 0), unit) if self.is_logarithmic else elapsed / unit

    def times(self, positions: Floats) -> Floats:
        """Of an array that ends in lots by positions; NaN where a double cannot hold one."""
        origin, unit = self.origin[:, None], self.unit[:, None]
        if self.is_logarithmic:
            return held_exp(positions + np.log(unit), origin)
        times = origin + unit * positions
        return np.where(np.isinf(times), np.nan, times)

    def log_jacobian(self, observations: Observations) -> Floats:
        """What turns the log-likelihood of y into that of the times."""
        rows = observations.failures
        of_unit = -rows.units * np.log(self.unit)
        return of_unit - rows.total if self.is_logarithmic else of_unit


def observe(lots: Lots, is_logarithmic: bool) -> tuple[Observations, Axis]:
    """For a family that has no location of its own."""
    if is_logarithmic:
        return on_log_axis(lots, np.zeros(len(lots)))
    span = lots.longest - lots.first_failure
    axis = Axis(False, lots.longest, np.where((span > 0) & (span < np.inf), span, 1))
    return on_linear_axis(lots, axis), axis


def on_linear_axis(lots: Lots, axis: Axis) -> Observations:
    def mapped(rows: Ragged) -> Ragged:
        return _mapped(rows, lambda y: (y - rows.spread(axis.origin)) / rows.spread(axis.unit))

    ends, starts = lots.intervals, lots.interval_starts
    widths = np.where(starts == 0, np.inf, (ends.values - starts) / ends.spread(axis.unit))
    return Observations(mapped(lots.failures), *_survivals(lots, mapped), mapped(ends), widths)


def on_log_axis(
    lots: Lots, origin: Floats, gap: Floats | None = None, unit: Floats | None = None
) -> tuple[Observations, Axis]:
    """Log times since the location `origin` − `gap`, by default in units of each lot's longest.

    The gap is kept apart because it may be too small to change the origin.
    """
    shifted = bool(np.count_nonzero(origin))
    longest = lots.longest - origin if gap is None else lots.longest - origin + gap
    axis = Axis(True, origin if gap is None else origin - gap, longest if unit is None else unit)

    def elapsed(rows: Ragged, times: Floats) -> Floats:
        if shifted:
            times = times - rows.spread(origin)
        return times if gap is None else times + rows.spread(gap)

    def logged(rows: Ragged) -> Ragged:
        rows = _mapped(
            rows,
            lambda times: log_ratio(np.maximum(elapsed(rows, times), 0.0), rows.spread(axis.unit)),
        )
        return rows if gap is None else rows.with_values(np.maximum(rows.values, _ON_THE_LOCATION))

    def logged_if_beyond_location(rows: Ragged) -> Ragged:
        return logged(rows.where(elapsed(rows, rows.values) > 0)) if len(rows.values) else rows

    ends, widths = lots.intervals, lots.interval_starts
    if len(widths):
        starts = elapsed(ends, lots.interval_starts)
        reached = (starts > 0) & (lots.interval_starts != 0)
        ratios = (ends.values - lots.interval_starts) / starts
        ends, widths = logged(ends), np.where(reached, np.log1p(ratios), np.inf)
    survivals = _survivals(lots, logged_if_beyond_location)
    return Observations(logged(lots.failures), *survivals, ends, widths), axis


def _survivals(lots: Lots, to_y: Callable[[Ragged], Ragged]) -> tuple[Ragged, Ragged]:
    """The two kinds of `Observations`."""
    rows, entries = lots.suspensions, lots.entries
    if not (len(rows.values) or len(entries.values)):
        return rows, rows
    is_tied = rows.spread(lots.has_design(Design.FAILURE_TERMINATED))
    negated = Ragged(entries.values, -entries.counts, entries.sizes)
    return to_y(rows.where(~is_tied).joined(negated)), to_y(rows.where(is_tied))


def _mapped(rows: Ragged, function: Callable[[Floats], Floats]) -> Ragged:
    entries = None if rows.entries is None else function(rows.entries)
    return Ragged(function(rows.values), rows.counts, rows.sizes, entries)


def log_ratio(values: Floats, units: Floats) -> Floats:
    """ln(values/units): exact for near values, and safe where the ratio leaves a double's range."""
    logs: Floats = np.log(values / units)
    extreme = np.abs(logs) > _LARGEST_EXPONENT
    if not np.count_nonzero(extreme):
        return logs
    return np.where(extreme, np.log(values) - np.log(units), logs)


def held_exp(logs: Floats, offset: Floats | float = 0.0) -> Floats:
    """offset + exp(logs), and NaN where a double cannot hold it."""
    values: Floats = np.exp(logs)
    if not np.count_nonzero(np.abs(logs) > _LARGEST_EXPONENT):
        return values + offset
    lost = (values == np.inf) | ((values < np.finfo(float).tiny) & (offset == 0))
    return np.where(lost, np.nan, values + offset)
