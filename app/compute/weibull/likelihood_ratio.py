"""Likelihood-ratio bounds: where the signed root of the profile deviance is a normal quantile."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.numerics.chunks import chunks
from app.compute.numerics.roots import Evaluate, Selection, find_roots
from app.compute.weibull.likelihood import Derivatives, LogLots, derivatives
from app.compute.weibull.mle import LOG_SHAPE_LIMIT, shape_profile
from app.compute.weibull.targets import (
    GREATEST_LEVEL,
    LEAST_LEVEL,
    POSITION_LIMIT,
    Bounds,
    Targets,
)
from app.compute.weibull.wald import wald_bounds

_CHUNK_ROWS = 30_000
_TOLERANCE = 1e-7
# Where the likelihood has a flat top, the Wald bound is no guide.
_FARTHEST_START = 4.0
# No likely fit gives any unit a log cumulative hazard above this.
_LARGEST_LEVEL_OF_A_UNIT = 40.0

Profile = Callable[[LogLots, Floats, Floats, Floats], tuple[Floats, Floats]]
"""(lots, trial values, targets, ln shape to update) to the profile log-likelihood and its slope."""


def likelihood_ratio_bounds(standard: LogLots, targets: Targets, shape_is_known: bool) -> Bounds:
    zeros = np.zeros(len(standard))
    peak = derivatives(standard, zeros + 1, zeros, zeros).value
    search = _Search(standard, peak, targets.scores)
    wald = wald_bounds(standard, targets, shape_is_known)
    if shape_is_known:
        log_scale = search.open_ended(_scale_at_known_shape, np.arcsinh(wald.positions[:, :1]), 0)
        return Bounds.of_known_shape(np.sinh(log_scale[:, 0]), targets)
    levels, positions = targets.levels[:, None], targets.positions[..., None]
    log_shape = search.open_ended(_shape, wald.log_shape[:, None], 0)
    offsets = search.open_ended(_life, np.arcsinh(wald.positions - levels), levels)
    return Bounds(
        log_shape[:, 0],
        levels + np.sinh(offsets),
        search.within(_level, wald.levels, positions, positions, (LEAST_LEVEL, GREATEST_LEVEL)),
    )


@dataclass(frozen=True)
class _Search:
    """Solves arrays of lots by targets by the two sides."""

    standard: LogLots
    peak: Floats
    scores: Floats

    def open_ended(self, profile: Profile, starts: Floats, targets: Floats | float) -> Floats:
        """For a quantity whose estimate is 0. Infinite where the profile never falls enough."""
        starts = np.clip(starts, -_FARTHEST_START, _FARTHEST_START)
        roots = self.within(profile, starts, targets, 0, (-POSITION_LIMIT, POSITION_LIMIT))
        return np.where(np.abs(roots) > POSITION_LIMIT - 1e-6, roots * np.inf, roots)

    def within(
        self,
        profile: Profile,
        starts: Floats,
        targets: Floats | float,
        estimates: Floats | float,
        limits: tuple[float, float],
    ) -> Floats:
        owners = np.arange(len(self.standard))[:, None, None]
        lots, *columns = (
            np.broadcast_to(column, starts.shape).ravel()
            for column in (owners, starts, targets, estimates, self.scores)
        )
        rows = self.standard.exposures.sizes + self.standard.interval_ends.sizes
        roots = np.empty(starts.size)
        for chunk in chunks(np.arange(starts.size), rows[lots], _CHUNK_ROWS):
            start, target, estimate, score = (column[chunk] for column in columns)
            functions = self._signed_roots(profile, lots[chunk], target, estimate, score)
            roots[chunk] = find_roots(functions, start, *limits, _TOLERANCE)
        return roots.reshape(starts.shape)

    def _signed_roots(
        self, profile: Profile, lots: Ints, targets: Floats, estimates: Floats, scores: Floats
    ) -> Callable[[Selection], Evaluate]:
        log_shapes = np.zeros(len(lots))

        def functions(which: Selection) -> Evaluate:
            part, peak = self.standard.take(lots[which]), self.peak[lots[which]]

            def evaluate(trial: Floats) -> tuple[Floats, Floats]:
                log_shape = log_shapes[which]
                value, slope = profile(part, trial, targets[which], log_shape)
                log_shapes[which] = log_shape
                root = np.sqrt(2 * np.maximum(peak - value, 0))
                miss, rate = (
                    np.copysign(root, trial - estimates[which]) - scores[which],
                    slope / root,
                )
                # Far out the profile is so steep that a tiny Newton step would pass for arrival.
                steep = (np.abs(miss) > 0.01) & (np.abs(miss / rate) <= _TOLERANCE)
                return miss, np.where(steep | (root == 0), np.nan, np.abs(rate))

            return evaluate

        return functions


def _shape(logs: LogLots, log_shape: Floats, *_: Floats) -> tuple[Floats, Floats]:
    at = shape_profile(logs, np.exp(log_shape))
    return at.value, at.shape


def _scale_at_known_shape(logs: LogLots, offset: Floats, *_: Floats) -> tuple[Floats, Floats]:
    level = np.minimum(logs.top - np.sinh(offset), _LARGEST_LEVEL_OF_A_UNIT)
    at = derivatives(logs, np.ones(len(logs)), logs.top, level)
    return at.value, at.level * np.cosh(offset)


def _life(logs: LogLots, offset: Floats, level: Floats, log_shape: Floats) -> tuple[Floats, Floats]:
    at = _best_line_through(logs, level + np.sinh(offset), level, log_shape)
    return at.value, at.level * np.exp(log_shape) * np.cosh(offset)


def _level(logs: LogLots, level: Floats, pivot: Floats, log_shape: Floats) -> tuple[Floats, Floats]:
    at = _best_line_through(logs, pivot, level, log_shape)
    return at.value, at.level


def _best_line_through(
    logs: LogLots, pivot: Floats, level: Floats, log_shape: Floats
) -> Derivatives:
    """Maximise over the shape, starting from `log_shape` and leaving the result there."""

    def scores(which: Selection) -> Evaluate:
        part, part_pivot, part_level = logs.take(which), pivot[which], level[which]

        def evaluate(trial: Floats) -> tuple[Floats, Floats]:
            at = derivatives(part, np.exp(trial), part_pivot, part_level)
            return -at.shape, -at.shape_shape

        return evaluate

    steepest = np.log((_LARGEST_LEVEL_OF_A_UNIT - level) / np.maximum(logs.top - pivot, 0))
    highest = np.minimum(steepest, LOG_SHAPE_LIMIT)
    log_shape[:] = find_roots(scores, log_shape, -LOG_SHAPE_LIMIT, highest, _TOLERANCE)
    return derivatives(logs, np.exp(log_shape), pivot, level)
