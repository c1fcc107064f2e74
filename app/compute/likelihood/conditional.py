"""Bounds by integration over the shape, for designs in which its pivot has a known density.

The lots are standardised by their fits, so τ is the true shape over its estimate. Given τ, the
amount offset(τ) − γ has a known distribution too. Each integral over τ is a trapezoid sum in ln τ,
which converges geometrically for such a smooth, fading integrand. The bounds are exact for the
shape, the lives and the reliabilities. No pivot exists for a logarithmic family's mean, and its
bound is that of the same integral. docs/bounds.md has the formulas.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Protocol, Self

import numpy as np
from scipy.special import ndtri

from app.compute.arrays import Floats, Ints
from app.compute.likelihood.targets import LOG_SHAPE, MEAN, SCALE, Limits, Targets
from app.compute.numerics.chunks import chunks
from app.compute.numerics.roots import EVERY, Evaluate, Selection, find_roots
from app.compute.numerics.running_integral import running_integral

BLOCK = 24_000
# The grid leaves out less than exp(−16) of the tail probability. The bound that sets its range is
# tight only for two failures, so the margin asked of it falls towards the second figure.
_TAIL_MARGIN, _LEAST_TAIL_MARGIN = 16.0, 10.0
_GRID_SIZES = np.array([size << octave for octave in range(12) for size in (32, 40, 48, 56)])
_ROOT_TWO_PI = np.sqrt(2 * np.pi)
# Unknowns are sought as the sinh of a number within these limits. Beyond a level of ±40 every
# reliability is 0 or 1 in a double.
_POSITION_LIMIT, _FARTHEST_LEVEL = 50.0, 40.0


class InnerDistribution(Protocol):
    """Of offset(τ) − γ given τ. A lot's value v is at (v − `origin`)·`cells_per_unit`."""

    @property
    def origin(self) -> Floats: ...
    @property
    def cells_per_unit(self) -> Floats: ...

    def at(self, cells: Floats, lots: Ints) -> tuple[Floats, Floats]:
        """The distribution function and its slope for each cell. May overwrite `cells`."""


class Pivots(Protocol):
    """What a family knows of its standardised lots. Each array has an entry for each lot."""

    @property
    def count(self) -> Floats:
        """Of the failures."""

    @property
    def centre(self) -> Floats:
        """The position whose level is best known: the slope of the offset at τ = 1."""

    @property
    def variance(self) -> Floats:
        """The curvature of the offset at τ = 1."""

    def take(self, lots: Selection) -> Self: ...

    def on_grid(self, log_taus: Floats, taus: Floats) -> tuple[Floats, Floats]:
        """Lots by points: the log density of ln τ up to a constant, and the offset."""

    def inner(self) -> InnerDistribution: ...


def conditional_limits(pivots: Pivots, targets: Targets) -> Limits:
    """The targets have no age."""
    count = pivots.count
    lowest, width = _range_of_log_tau(count, targets.tail)
    needed = width / _step(pivots, targets)
    sizes = _GRID_SIZES[np.minimum(_GRID_SIZES.searchsorted(needed), len(_GRID_SIZES) - 1)]

    def limits_of(lots: Selection, size: int) -> Limits:
        log_taus = lowest[lots, None] + width[lots, None] * _unit_grid(size)
        return _Grid(pivots.take(lots), targets.take(lots), log_taus).limits()

    if len(count) == 1:
        return limits_of(EVERY, int(sizes[0]))
    limits = targets.no_limits()
    for size in np.unique(sizes).tolist():
        alike = np.flatnonzero(sizes == size)
        alike = alike[count[alike].argsort(kind="stable")]
        for lots in chunks(alike, sizes[alike], 2 * BLOCK):
            limits.put(lots, limits_of(lots, size))
    return limits


def _range_of_log_tau(count: Floats, tail: float) -> tuple[Floats, Floats]:
    """The start and width of the grid.

    The offset is convex, so the density of u = ln τ falls at least as fast as exp((r − 1)u − r·eᵘ).
    """
    margin = np.maximum(_TAIL_MARGIN + 1 - count / 2, _LEAST_TAIL_MARGIN)
    drop = (margin - np.log(min(tail, 1 - tail))) / (count - 1)
    normal = np.sqrt(2 * drop)
    below = np.minimum(drop + 1, normal + 0.6 * drop)
    return np.log1p(-1 / count) - below, below + np.log1p(drop + normal)


def _step(pivots: Pivots, targets: Targets) -> Floats:
    """A step in ln τ that resolves both the density and the steepest integrand.

    The inner term changes over 1/√r, and its argument moves with ln τ at about the distance
    between the target's level and the centre. The constants are held by the quadrature tests.
    """
    count, centre, spread = pivots.count, pivots.centre, 1 + pivots.variance
    root, quantiles = np.sqrt(count), targets.quantiles
    distance = np.maximum(quantiles.max(initial=0) - centre, centre - quantiles.min(initial=0))
    stretch = (1 + (abs(targets.deviate) + 1) / (2 * root)) ** 2
    if targets.times.size:
        farthest = np.abs(targets.times - centre[:, None]).max(axis=1) * stretch
        distance = np.maximum(distance, np.minimum(farthest, _FARTHEST_LEVEL))
    if targets.family.is_logarithmic:
        of_mean = targets.family.standard.log_mean_exp(targets.sigma * stretch).slope - centre
        distance = np.maximum(distance, np.minimum(np.abs(of_mean), _FARTHEST_LEVEL))
    steepness = np.maximum((distance + 2 / root) ** 2 + spread, 5 * spread)
    step: Floats = 1 / np.sqrt(steepness * (count + 4 + 24 / count))
    return step


class _Sides(NamedTuple):
    """Lots by targets, for the lower and the upper quantile of a pivot."""

    low: Floats
    high: Floats


@dataclass(frozen=True)
class _Equations:
    """Σ weight·P(inner ≤ offset + base + unknown·direction) = tail, and = 1 − tail.

    `base` and `direction` broadcast to lots by targets by points.
    """

    base: Floats
    direction: Floats
    guesses: _Sides
    limit: float


class _Grid:
    """Lots by points that are evenly spaced in ln τ."""

    def __init__(self, pivots: Pivots, targets: Targets, log_taus: Floats) -> None:
        self.targets, self.count, self.centre = targets, pivots.count, pivots.centre[:, None]
        self.log_taus, self.taus, self.inner = log_taus, np.exp(log_taus), pivots.inner()
        logs, self.offsets = pivots.on_grid(log_taus, self.taus)
        self.weights = np.exp(logs - logs.max(axis=1, keepdims=True))
        self.weights /= self.weights.sum(axis=1, keepdims=True)

    def limits(self) -> Limits:
        targets, limits = self.targets, self.targets.no_limits()
        log_tau = self._quantiles_of_log_tau()
        limits.lower[:, [LOG_SHAPE]], limits.upper[:, [LOG_SHAPE]] = log_tau
        tau, taus = _Sides(*np.exp(log_tau)), self.taus[:, None]

        # A position is sought as its lead before the centre, which raises the inner term.
        timed = slice(SCALE, targets.lives.stop)
        levels = self._levels_of_positions()
        middle = levels[..., levels.shape[2] * 5 // 8]
        guesses = self._guesses(self.centre - middle, _Sides(1 / tau.high, 1 / tau.low))
        base = levels - taus * self.centre[..., None]
        lead = self._solve(_Equations(base, taus, guesses, _POSITION_LIMIT))
        limits.lower[:, timed], limits.upper[:, timed] = (
            self.centre - lead.high,
            self.centre - lead.low,
        )

        if targets.times.size:
            guesses = _Sides(*self.centre + self._guesses(targets.times - self.centre, tau))
            base, limit = -taus * targets.times[..., None], np.arcsinh(_FARTHEST_LEVEL)
            found = self._solve(_Equations(base, np.ones_like(taus), guesses, limit))
            limits.lower[:, targets.levels], limits.upper[:, targets.levels] = found
        return limits

    def _levels_of_positions(self) -> Floats:
        """Lots by the scale, the mean and the lives by points: the z of each."""
        targets, family = self.targets, self.targets.family
        levels = np.zeros((len(self.count), targets.lives.stop, self.taus.shape[1]))
        levels[:, targets.lives] = targets.quantiles[:, None]
        if family.is_logarithmic:
            sigmas = targets.sigma[:, None] / self.taus
            levels[:, MEAN] = family.standard.log_mean_exp_value(sigmas) / sigmas
        else:
            levels[:, MEAN] = family.standard.mean
        return levels[:, SCALE:]

    def _guesses(self, distance: Floats, factor: _Sides) -> _Sides:
        """Of distance·factor plus the inner term: their two effects, added in quadrature."""
        count, deviate = self.count[:, None], self.targets.deviate
        middle, inner = np.sqrt(factor.low * factor.high), deviate / np.sqrt(count)
        centre = distance * middle - (deviate**2 + 2) / (6 * count)
        low, high = distance * (factor.low - middle), distance * (factor.high - middle)
        below, above = np.where(distance > 0, [low, high], [high, low])
        return _Sides(
            centre - np.copysign(np.hypot(below, inner), inner),
            centre + np.copysign(np.hypot(above, inner), inner),
        )

    def _quantiles_of_log_tau(self) -> _Sides:
        """By Hermite interpolation between grid points, against the normal score."""
        weights, tail, deviate = self.weights, self.targets.tail, self.targets.deviate
        cumulative = running_integral(weights)
        after = (cumulative < np.array([tail, 1 - tail])[:, None, None]).sum(axis=2)
        after += np.arange(0, weights.size, weights.shape[1])
        around = np.array([after - 1, after])
        before_score, after_score = scores = ndtri(cumulative.take(around))
        span = after_score - before_score
        left, right = span * np.exp(-(scores**2) / 2) / (_ROOT_TWO_PI * weights.take(around))
        x = (np.array([[-deviate], [deviate]]) - before_score) / span
        part = x * (left + x * (3 - 2 * left - right + x * (left + right - 2)))
        before, beyond = self.log_taus.take(around)
        return _Sides(*(before + (beyond - before) * part)[..., None])

    def _solve(self, equations: _Equations) -> _Sides:
        inner, guesses = self.inner, np.array(equations.guesses)
        sides, all_lots, all_targets = np.indices(guesses.shape).reshape(3, -1)
        all_scores = self.targets.deviate * (2 * sides - 1)
        scale = inner.cells_per_unit[:, None, None]
        bases = (equations.base + (self.offsets - inner.origin[:, None])[:, None]) * scale
        directions = (equations.direction * scale)[:, 0]

        def functions(problems: Ints) -> Evaluate:
            lots, scores = all_lots[problems], all_scores[problems]
            base, direction = bases[lots, all_targets[problems]], directions[lots]
            weights = self.weights[lots]
            slope_weights = weights * direction

            def evaluate(trial: Floats) -> tuple[Floats, Floats]:
                values, slopes = inner.at(base + np.sinh(trial)[:, None] * direction, lots)
                score = ndtri(np.minimum(np.maximum(np.vecdot(values, weights), 0), 1))
                slope = np.vecdot(slopes, slope_weights) * np.cosh(trial)
                return score - scores, slope * _ROOT_TWO_PI * np.exp(score * score / 2)

            return evaluate

        def roots_of(chunk: Ints) -> Floats:
            limit, start = equations.limit, np.arcsinh(guesses.take(chunk))
            return find_roots(
                lambda which: functions(chunk[which]), start, -limit, limit, tolerance[chunk]
            )

        # With few failures a bound lies far out, where a small error in the root counts most.
        tolerance = (np.minimum(2e-4 * self.count, 5e-3) / np.sqrt(self.count))[all_lots]
        sizes = np.full(guesses.size, self.taus.shape[1])
        roots = [roots_of(chunk) for chunk in chunks(np.arange(guesses.size), sizes, BLOCK)]
        return _Sides(*np.sinh(np.concatenate(roots)).reshape(guesses.shape))


@cache
def _unit_grid(size: int) -> Floats:
    return np.linspace(0, 1, size)
