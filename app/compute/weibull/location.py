"""Maximum likelihood for the location (TCVN 4554, clauses 7.2 and 7.3, and three parameters).

The location is sought as the logarithm of its gap below the first failure, in units of the
sample's range. The likelihood is profiled over the other parameters at each trial.
"""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import EXTREME_VALUE
from app.compute.likelihood.observations import on_log_axis
from app.compute.numerics.chunks import chunks
from app.compute.numerics.roots import Evaluate, Selection, find_roots, with_numeric_slope
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged
from app.compute.weibull.mle import Line, maximum_likelihood

# Beyond the widest gap the shape is above 10,000, and the profile's slope drowns in rounding.
_LEAST_LOG_GAP, _GREATEST_LOG_GAP = np.log(1e-9), np.log(1e4)
_SCAN_POINTS, _ZOOM_POINTS, _ZOOMS = 41, 9, 3
_CHUNK_ROWS = 30_000


@dataclass(frozen=True)
class LocationEstimates:
    gap: Floats
    """How far the location is below the first failure; NaN where there is no maximum."""
    climbs_to_minus_infinity: Flags
    """Where there is none: whether the profile climbs that way, or only to the first failure."""


def estimate_location(lots: Lots, known_shape: float | None) -> LocationEstimates:
    profile = _Profile(lots, known_shape)
    if known_shape is None:
        return _interior_maximum(profile)
    zeros, everyone = np.zeros(len(lots)), np.arange(len(lots))
    if known_shape > 1:
        # The density is log-concave, so the profile has one maximum at most.
        low, high = zeros + np.log(1e-200), zeros + _GREATEST_LOG_GAP + np.log(known_shape)
        log_gap = profile.peak(everyone, zeros, low, high)
        inside = (log_gap > low + 1) & (log_gap < high - 1)
        gap = np.where(inside, profile.gap_at_peak(everyone, log_gap), np.nan)
        return LocationEstimates(gap, log_gap >= high - 1)
    # Clause 7.3: up to shape 1 the density is highest at the location. An interval is no density.
    gap = np.where(profile.bounded, np.nan, 0.0)
    grouped = np.flatnonzero(profile.bounded | ((lots.intervals.sizes > 0) & (known_shape == 1)))
    if len(grouped):
        interior = _interior_maximum(_Profile(lots.take(grouped), known_shape)).gap
        gap[grouped] = np.where(np.isnan(interior), gap[grouped], interior)
    return LocationEstimates(gap, zeros > 0)


@dataclass(frozen=True)
class _Heights:
    value: Floats
    slope: Floats
    shape: Floats


class _Profile:
    def __init__(self, lots: Lots, known_shape: float | None) -> None:
        self.lots, self.known_shape = lots, known_shape
        self.first = lots.first_failure
        self.span = lots.longest - self.first
        # The likelihood has a ceiling unless the location can reach an exact failure.
        self.bounded = lots.intervals.smallest() <= self.first

    def at(self, which: Ints, log_gaps: Floats) -> _Heights:
        """For each selected lot, at one trial or at a row of them."""
        trials = log_gaps.ravel()
        owners = which.repeat(len(trials) // len(which))
        found = np.empty((3, len(trials)))
        for chunk in chunks(np.arange(len(trials)), self.lots.row_count[owners], _CHUNK_ROWS):
            lots, gap = self.lots.take(owners[chunk]), np.exp(trials[chunk])
            first, span = self.first[owners[chunk]], self.span[owners[chunk]]
            logs, axis = on_log_axis(lots, first, gap * span)
            line = maximum_likelihood(logs, self.known_shape)
            fitted = Likelihood.of(logs, EXTREME_VALUE, line.log_scale, 1 / line.shape)
            value = fitted.value(fitted.standard_theta) + axis.log_jacobian(logs)
            slope = _slope_in_log_gap(fitted, line, np.log(gap / (1 + gap)))
            found[:, chunk] = value + logs.failures.units * np.log(span), slope, line.shape
        return _Heights(*found.reshape(3, *log_gaps.shape))

    def peak(self, lots: Ints, start: Floats, low: Floats, high: Floats) -> Floats:
        def equations(which: Selection) -> Evaluate:
            return with_numeric_slope(lambda trial: -self.at(lots[which], trial).slope, 1e-5)

        return find_roots(equations, start, low, high, 1e-7)

    def may_peak(self, lots: Ints, shapes: Floats) -> Flags:
        """Below shape 1 an unbounded likelihood has only cusps, at the suspensions."""
        return (shapes > 1) | self.bounded[lots, None] | (self.known_shape is not None)

    def gap_at_peak(self, lots: Ints, log_gap: Floats) -> Floats:
        """NaN where the peak is no real one, but a cusp or rounding on a plateau."""
        around = self.at(lots, log_gap[:, None] + [-1.0, 0.0, 1.0])
        rise = around.value[:, 1] - np.minimum(around.value[:, 0], around.value[:, 2])
        stands_out = rise > 1e-11 * self.lots.failure_count[lots]
        exact_times = self.lots.intervals.sizes[lots] == 0
        real = (stands_out | exact_times) & self.may_peak(lots, around.shape)[:, 1]
        return np.where(real, np.exp(log_gap) * self.span[lots], np.nan)


def _slope_in_log_gap(fitted: Likelihood, line: Line, log_gap: Floats) -> Floats:
    """Each log time y moves with ln gap at the rate gap/exp(y); the gap is in the logs' unit."""
    data, shape = fitted.data, line.shape

    def total(rows: Ragged, z: Floats, slopes: Floats | float) -> Floats:
        log_rates = rows.spread(log_gap - line.log_scale) - z / rows.spread(shape)
        return rows.weighted_sum(slopes * np.exp(log_rates))

    failures, survivals = data.failures, data.all_survivals
    slope = (shape - 1) * total(failures, failures.values, 1.0)
    for rows in (failures, survivals):
        slope -= shape * total(rows, rows.values, np.exp(rows.values))
    if data.has_intervals:
        terms = fitted.intervals(fitted.standard_theta)
        for end in (terms.start, terms.end):
            slope += shape * total(data.interval_ends, end.y, end.share)
    return slope


def _interior_maximum(profile: _Profile) -> LocationEstimates:
    """Scan for a slope that turns from rising to falling as the gap widens."""
    lot_count = len(profile.lots)
    searching = np.arange(lot_count)
    trials = np.tile(np.linspace(_LEAST_LOG_GAP, _GREATEST_LOG_GAP, _SCAN_POINTS), (lot_count, 1))
    heights = profile.at(searching, trials)
    climbs = heights.slope[:, -1] > 0
    low, high = np.full((2, lot_count), np.nan)
    for zooms_left in range(_ZOOMS, -1, -1):
        slope, rows = heights.slope, np.arange(len(searching))
        allowed = profile.may_peak(searching, heights.shape)
        turns = (slope[:, :-1] > 0) & (slope[:, 1:] <= 0) & allowed[:, 1:]
        best = np.where(turns, heights.value[:, 1:], -np.inf).argmax(axis=1)
        found = turns.any(axis=1)
        low[searching[found]] = trials[rows, best][found]
        high[searching[found]] = trials[rows, best + 1][found]
        # A maximum close to a minimum can hide between two trials, where the slope nears zero.
        size = np.abs(slope)
        dips = (size[:, 1:-1] < size[:, :-2]) & (size[:, 1:-1] < size[:, 2:])
        dips &= (slope[:, :-2] * slope[:, 2:] > 0) & allowed[:, 2:]
        hidden = ~found & dips.any(axis=1)
        if not (zooms_left and hidden.any()):
            break
        nearest = np.where(dips, size[:, 1:-1], np.inf).argmin(axis=1)
        ends = trials[rows, nearest][hidden], trials[rows, nearest + 2][hidden]
        searching, trials = searching[hidden], np.linspace(*ends, _ZOOM_POINTS, axis=1)
        heights = profile.at(searching, trials)
    gap = np.full(lot_count, np.nan)
    lots = np.flatnonzero(~np.isnan(low))
    if len(lots):
        log_gap = profile.peak(lots, (low + high)[lots] / 2, low[lots], high[lots])
        gap[lots] = profile.gap_at_peak(lots, log_gap)
    return LocationEstimates(gap, climbs)
