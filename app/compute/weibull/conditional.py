"""Exact conditional bounds for complete and failure-terminated samples.

Lawless, Technometrics 20 (1978); docs/weibull.md has the formulas. With standardised log times a
and S(z) = Σ exp(z·a), the ratio z = shape / its estimate has a known density. Given z,
ln S(z) + (log cumulative hazard at position 0) is the logarithm of a gamma(r) variate. Each
integral over z is a trapezoid sum in ln z, which converges geometrically for such a smooth, fading
integrand.
"""

from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from scipy.special import ndtri

from app.compute.arrays import Floats, Ints
from app.compute.numerics.chunks import chunks
from app.compute.numerics.roots import EVERY, Evaluate, Selection, find_roots
from app.compute.numerics.running_integral import running_integral
from app.compute.samples.ragged import Ragged
from app.compute.weibull.likelihood import LogLots
from app.compute.weibull.log_gamma import LogGamma
from app.compute.weibull.targets import (
    GREATEST_LEVEL,
    LEAST_LEVEL,
    POSITION_LIMIT,
    Bounds,
    Targets,
)

# The grid leaves out less than exp(−16) of the tail probability.
_TAIL_MARGIN = 16.0
_GRID_SIZES = np.array([size << octave for octave in range(12) for size in (32, 40, 48, 56)])
_BLOCK = 24_000
_ROOT_TWO_PI = np.sqrt(2 * np.pi)
_LEVEL_LIMITS = np.arcsinh([LEAST_LEVEL, GREATEST_LEVEL])


def conditional_bounds(standard: LogLots, targets: Targets) -> Bounds:
    count, rows = standard.exact_count, standard.exposures
    # The mean and variance of a, weighted by exp(a); the mean follows from the likelihood equation.
    centre = 1 + standard.exact_log_sum / count
    variance = rows.weighted_sum(np.exp(rows.values) * rows.values**2) / count - centre**2
    lowest, width = _range_of_log_ratio(count, targets.tail)
    needed = width / _step(count, centre, variance, targets)
    sizes = _GRID_SIZES[np.minimum(_GRID_SIZES.searchsorted(needed), len(_GRID_SIZES) - 1)]

    def bounds_of(lots: Selection, size: int) -> Bounds:
        grid = _Grid.of(standard.take(lots), lowest[lots], width[lots], size)
        return grid.bounds(centre[lots], targets.take(lots))

    if len(standard) == 1:
        return bounds_of(EVERY, int(sizes[0]))
    bounds = Bounds.none(targets)
    for size in np.unique(sizes).tolist():
        alike = np.flatnonzero(sizes == size)
        alike = alike[count[alike].argsort(kind="stable")]
        for lots in chunks(alike, sizes[alike], 2 * _BLOCK):
            bounds.put(lots, bounds_of(lots, size))
    return bounds


def _range_of_log_ratio(count: Floats, tail: float) -> tuple[Floats, Floats]:
    """The start and width of the grid.

    ln S is convex, so the density of u = ln z falls at least as fast as exp((r − 1)u − r·eᵘ).
    """
    drop = (_TAIL_MARGIN - np.log(min(tail, 1 - tail))) / (count - 1)
    normal = np.sqrt(2 * drop)
    below = np.minimum(drop + 1, normal + 0.6 * drop)
    return np.log1p(-1 / count) - below, below + np.log1p(drop + normal)


def _step(count: Floats, centre: Floats, variance: Floats, targets: Targets) -> Floats:
    """A step in ln z that resolves both the density and the steepest integrand.

    The gamma term changes over 1/√r, and its argument moves with ln z at about the distance
    between the target's level and `centre`. The constants are held by the quadrature tests.
    """
    root = np.sqrt(count)
    distance = np.maximum(targets.levels.max() - centre, centre - targets.levels.min())
    if targets.positions.size:
        stretch = (1 + (abs(targets.scores[0]) + 1) / (2 * root)) ** 2
        farthest = np.abs(targets.positions - centre[:, None]).max(axis=1) * stretch
        distance = np.maximum(distance, np.minimum(farthest, -LEAST_LEVEL))
    steepness = np.maximum((distance + 2 / root) ** 2 + 1 + variance, 5 * (1 + variance))
    step: Floats = 1 / np.sqrt(steepness * (count + 4 + 24 / count))
    return step


@dataclass(frozen=True)
class _Grid:
    """Lots by points that are evenly spaced in ln z."""

    count: Floats
    log_ratios: Floats
    ratios: Floats
    log_totals: Floats
    """ln S(z)."""
    weights: Floats
    """The density of ln z, scaled to add up to 1."""

    @classmethod
    def of(cls, standard: LogLots, lowest: Floats, width: Floats, size: int) -> "_Grid":
        log_ratios = lowest[:, None] + width[:, None] * _unit_grid(size)
        ratios = np.exp(log_ratios)
        log_totals = _log_totals(standard.exposures, standard.top, ratios)
        count = standard.exact_count[:, None]
        logs = (count - 1) * log_ratios + standard.exact_log_sum[:, None] * ratios
        logs -= count * log_totals
        weights = np.exp(logs - logs.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
        return cls(standard.exact_count, log_ratios, ratios, log_totals, weights)

    def bounds(self, centre: Floats, targets: Targets) -> Bounds:
        log_shape = self._quantiles(targets)
        gamma = LogGamma.of_orders(self.count)
        ratios, pivot = np.exp(log_shape)[:, None, :], centre[:, None, None]
        count = self.count[:, None, None]
        gamma_part = targets.scores / np.sqrt(count)
        gamma_skew = (targets.scores[0] ** 2 + 2) / (6 * count)

        def guesses(distance: Floats, factors: Floats) -> Floats:
            """The effects of the shape and of the gamma term, added in quadrature."""
            middle = np.sqrt(factors[..., :1] * factors[..., 1:])
            shape_part = distance * (np.where(distance > 0, factors, factors[..., ::-1]) - middle)
            spread = np.copysign(np.hypot(shape_part, gamma_part), gamma_part)
            guess: Floats = distance * middle + spread - gamma_skew
            return guess

        # Lives are solved for centre − position, which raises the gamma term as a level does.
        levels = targets.levels[:, None]
        leads = self._solve(
            gamma, targets, guesses(pivot - levels, 1 / ratios[..., ::-1]), pivot, levels
        )
        positions = targets.positions[..., None]
        if positions.size:
            start = pivot + guesses(positions - pivot, ratios)
            level_bounds = self._solve(gamma, targets, start, positions, None)
        else:
            level_bounds = np.empty((len(centre), 0, 2))
        return Bounds(log_shape, pivot - leads[..., ::-1], level_bounds)

    def _quantiles(self, targets: Targets) -> Floats:
        """Of ln z: Hermite interpolation between grid points, against the normal score."""
        weights = self.weights
        size = weights.shape[1]
        cumulative = running_integral(weights)
        after = (cumulative[:, None, :] < targets.probabilities[:, None]).sum(axis=2)
        after += np.arange(0, weights.size, size)[:, None]
        around = np.array([after - 1, after])
        scores = ndtri(cumulative.take(around))
        span = scores[1] - scores[0]
        left, right = span * np.exp(-(scores**2) / 2) / (_ROOT_TWO_PI * weights.take(around))
        x = (targets.scores - scores[0]) / span
        part = x * (left + x * (3 - 2 * left - right + x * (left + right - 2)))
        before, beyond = self.log_ratios.take(around)
        quantiles: Floats = before + (beyond - before) * part
        return quantiles

    def _solve(
        self,
        gamma: LogGamma,
        targets: Targets,
        guesses: Floats,
        positions: Floats,
        levels: Floats | None,
    ) -> Floats:
        """Solve Σ weight·P(ln G ≤ level − z·position + ln S(z)) = each bound's probability.

        The unknown is the level or, given `levels`, an amount taken off the position. Arrays are
        lots by targets by the two sides.
        """
        zeros = np.zeros(guesses.shape)
        all_lots = np.arange(len(self.count)).repeat(guesses[0].size)
        all_scores, all_positions = (zeros + targets.scores).ravel(), (zeros + positions).ravel()
        all_levels = (zeros if levels is None else zeros + levels).ravel()
        scale = gamma.cells_per_unit[:, None]
        totals, ratios = (self.log_totals - gamma.origin[:, None]) * scale, self.ratios * scale

        def equations(chunk: Ints, which: Selection) -> Evaluate:
            problems = chunk[which]
            lots = all_lots[problems]
            weights, scores = self.weights[lots], all_scores[problems]
            direction, tables = ratios[lots], gamma.table_starts[lots]
            base = totals[lots] - all_positions[problems, None] * direction
            if levels is None:
                direction = scale[lots]
            else:
                base += all_levels[problems, None] * scale[lots]
            slope_weights = weights * direction

            def evaluate(trial: Floats) -> tuple[Floats, Floats]:
                values, slopes = gamma.at(base + np.sinh(trial)[:, None] * direction, tables)
                score = ndtri(np.minimum(np.maximum(np.vecdot(values, weights), 0), 1))
                slope = np.vecdot(slopes, slope_weights) * np.cosh(trial)
                return score - scores, slope * _ROOT_TWO_PI * np.exp(score * score / 2)

            return evaluate

        low, high = _LEVEL_LIMITS if levels is None else (-POSITION_LIMIT, POSITION_LIMIT)
        # With few failures a bound lies far out, where a small error in the root counts most.
        tolerance = (np.minimum(2e-4 * self.count, 5e-3) / np.sqrt(self.count))[all_lots]
        roots = np.arcsinh(guesses).ravel()
        block = max(_BLOCK // self.ratios.shape[1], 1)
        for first in range(0, len(roots), block):
            chunk = np.arange(first, min(first + block, len(roots)))
            functions = partial(equations, chunk)
            roots[chunk] = find_roots(functions, roots[chunk], low, high, tolerance[chunk])
        return np.sinh(roots).reshape(guesses.shape)


def _log_totals(rows: Ragged, top: Floats, ratios: Floats) -> Floats:
    """ln Σ exp(z·a) at each lot's points, a few points at a time."""
    below_top = rows.values - rows.spread(top)
    totals = np.empty(ratios.shape[::-1])
    block = max(2 * _BLOCK // len(below_top), 1)
    for first in range(0, len(totals), block):
        terms = ratios.T[first : first + block].repeat(rows.sizes, axis=1)
        terms *= below_top
        np.exp(terms, out=terms)
        terms *= rows.counts
        np.add.reduceat(terms, rows.starts, axis=1, out=totals[first : first + block])
    log_totals: Floats = ratios * top[:, None] + np.log(totals).T
    return log_totals


@cache
def _unit_grid(size: int) -> Floats:
    return np.linspace(0, 1, size)
