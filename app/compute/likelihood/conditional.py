"""Bounds by integration over the shape, for designs in which its pivot has a known density.

The lots are standardised by their fits, so τ is the true shape over its estimate. Given τ, the
amount offset(τ) − γ has a known distribution too. Each integral over τ is a trapezoid sum in ln τ,
which converges geometrically for such a smooth, fading integrand. The bounds are exact for the
shape, the lives and the reliabilities. No pivot exists for a logarithmic family's mean, and its
bound is that of the same integral. docs/bounds.md has the formulas.
"""

from dataclasses import dataclass
from functools import cache
from typing import Protocol, Self

import numpy as np
from scipy.special import ndtri

from app.compute.arrays import Floats, Ints
from app.compute.likelihood.targets import MEAN, Limits, Targets
from app.compute.numerics.chunks import chunks
from app.compute.numerics.roots import EVERY, Evaluate, Selection, find_roots
from app.compute.numerics.running_integral import running_integral

BLOCK = 24_000
# The grid leaves out less than exp(−16) of the tail probability. The bound that sets its range is
# tight only for two failures, so the margin asked of it falls towards the second figure.
_TAIL_MARGIN, _LEAST_TAIL_MARGIN = 16.0, 10.0
_GRID_SIZES = np.array([size << octave for octave in range(12) for size in (32, 40, 48, 56)])
_ROOT_TWO_PI = np.sqrt(2 * np.pi)
_SIGNS = np.array([-1.0, 1.0])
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
    sizes = _GRID_SIZES.take(_GRID_SIZES.searchsorted(needed), mode="clip")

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
    root, quantiles = np.sqrt(count), [0.0, *targets.quantiles.tolist()]
    distance = np.maximum(max(quantiles) - centre, centre - min(quantiles))
    stretch = (1 + (abs(targets.deviate) + 1) / 2 / root) ** 2
    if targets.times.size:
        farthest = np.abs(targets.times - centre[:, None]).max(axis=1) * stretch
        distance = np.maximum(distance, np.minimum(farthest, _FARTHEST_LEVEL))
    if targets.family.is_logarithmic:
        of_mean = targets.family.standard.log_mean_exp(targets.sigma * stretch).slope - centre
        distance = np.maximum(distance, np.minimum(np.abs(of_mean), _FARTHEST_LEVEL))
    steepness = np.maximum((distance + 2 / root) ** 2 + spread, 5 * spread)
    step: Floats = 1 / np.sqrt(steepness * (count + 4 + 24 / count))
    return step


_Sides = Floats
"""Sides by lots by targets: the lower and the upper quantile of a pivot. [::-1] swaps them."""


@dataclass(frozen=True)
class _Equations:
    """Σ weight·P(inner ≤ offset + base + unknown·direction) = tail, and = 1 − tail.

    `base` is lots by targets by points, and `direction` lots by points.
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
        self.weights = np.exp(logs - np.maximum.reduce(logs, axis=1, keepdims=True))
        self.weights /= np.add.reduce(self.weights, axis=1, keepdims=True)

    def limits(self) -> Limits:
        targets, centre, taus = self.targets, self.centre, self.taus[:, None]
        log_tau = self._quantiles_of_log_tau()
        tau = np.exp(log_tau)
        # A position is sought as its lead before the centre, which raises the inner term.
        levels = self._levels_of_positions()
        guesses = self._guesses(centre - levels[..., levels.shape[2] * 5 // 8], 1 / tau[::-1])
        base = levels - taus * centre[..., None]
        lead = self._solve(_Equations(base, self.taus, guesses, _POSITION_LIMIT))
        figures = [log_tau, centre - lead[::-1]]
        if targets.times.size:
            guesses = centre + self._guesses(targets.times - centre, tau)
            base, limit = -taus * targets.times[..., None], np.arcsinh(_FARTHEST_LEVEL)
            figures.append(self._solve(_Equations(base, np.ones_like(self.taus), guesses, limit)))
        both = np.concatenate(figures, axis=2)
        return Limits(both[0], both[1])

    def _levels_of_positions(self) -> Floats:
        """Lots by the mean, the scale and the lives by points: the z of each."""
        targets, family = self.targets, self.targets.family
        levels = np.zeros((len(self.count), targets.lives.stop, self.taus.shape[1]))
        levels[:, targets.lives] = targets.quantiles[:, None]
        if family.is_logarithmic:
            sigmas = targets.sigma[:, None] / self.taus
            levels[:, MEAN] = family.standard.log_mean_exp_value(sigmas) / sigmas
        else:
            levels[:, MEAN] = family.standard.mean
        return levels[:, targets.positions]

    def _guesses(self, distance: Floats, factor: _Sides) -> _Sides:
        """Of distance·factor plus the inner term: their two effects, added in quadrature."""
        count, deviate = self.count[:, None], self.targets.deviate
        middle = np.sqrt(factor[0] * factor[1])
        centre = distance * middle - (deviate**2 + 2) / 6 / count
        effects = distance * np.where(distance > 0, factor - middle, factor[::-1] - middle)
        spread = np.sqrt(effects**2 + deviate**2 / count)
        return np.asarray(centre + spread * np.copysign(1, deviate * _SIGNS)[:, None, None])

    def _quantiles_of_log_tau(self) -> _Sides:
        """By Hermite interpolation between grid points, against the normal score."""
        weights, tail = self.weights, self.targets.tail
        cumulative = running_integral(weights)
        after = (cumulative > np.array([tail, 1 - tail])[:, None, None]).argmax(axis=2)
        after += np.arange(0, weights.size, weights.shape[1])
        around = np.array([after - 1, after])
        scores, log_taus = ndtri(cumulative.take(around)), self.log_taus.take(around)
        span = scores[1] - scores[0]
        slopes = np.exp(-0.5 * scores**2) / weights.take(around) * (span / _ROOT_TWO_PI)
        left, right = slopes[0] - 1, slopes[1] - 1
        x = ((self.targets.deviate * _SIGNS)[:, None] - scores[0]) / span
        part = x + (x - x * x) * (left - x * (left + right))
        return np.asarray(log_taus[0] + (log_taus[1] - log_taus[0]) * part)[..., None]

    def _solve(self, equations: _Equations) -> _Sides:
        inner, (_, lot_count, target_count) = self.inner, equations.guesses.shape
        scale, point_count = inner.cells_per_unit[:, None], self.taus.shape[1]
        shifts, directions = self.offsets - inner.origin[:, None], equations.direction * scale
        bases = ((equations.base + shifts[:, None]) * scale[:, None]).reshape(-1, point_count)
        all_scores, starts = self.targets.deviate * _SIGNS, np.arcsinh(equations.guesses).ravel()
        # With few failures a bound lies far out, where a small error in the root counts most.
        tolerances = np.minimum(2e-4 * self.count, 5e-3) / np.sqrt(self.count)

        def functions(problems: Ints) -> Evaluate:
            """Problems run by side, then by lot, then by target."""
            sides, rows = np.divmod(problems, len(bases))
            lots, scores = rows // target_count, all_scores[sides]
            base, direction = bases.take(rows, axis=0), directions.take(lots, axis=0)
            weights = self.weights.take(lots, axis=0)
            slope_weights = weights * direction

            def evaluate(trial: Floats) -> tuple[Floats, Floats]:
                values, slopes = inner.at(base + np.sinh(trial)[:, None] * direction, lots)
                score = ndtri(np.minimum(np.maximum(np.vecdot(values, weights), 0.0), 1.0))
                slope = np.vecdot(slopes, slope_weights) * np.cosh(trial)
                return score - scores, slope * _ROOT_TWO_PI * np.exp(0.5 * score**2)

            return evaluate

        def roots_of(chunk: Ints) -> Floats:
            limit, tolerance = equations.limit, tolerances[chunk // target_count % lot_count]
            return find_roots(
                lambda which: functions(chunk[which]), starts[chunk], -limit, limit, tolerance
            )

        problems, block = np.arange(len(starts)), max(BLOCK // point_count, 1)
        roots = [roots_of(problems[first : first + block]) for first in problems[::block].tolist()]
        return np.sinh(np.concatenate(roots)).reshape(equations.guesses.shape)


@cache
def _unit_grid(size: int) -> Floats:
    return np.linspace(0, 1, size)
