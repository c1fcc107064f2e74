"""Wald bounds from the observed information: on ln shape, ln life and ln(−ln reliability)."""

import numpy as np

from app.compute.arrays import Floats
from app.compute.weibull.likelihood import LogLots, derivatives
from app.compute.weibull.targets import Bounds, Targets


def wald_bounds(standard: LogLots, targets: Targets, shape_is_known: bool) -> Bounds:
    zeros = np.zeros(len(standard))
    at = derivatives(standard, zeros + 1, zeros, zeros)
    level_variance = (-1 / at.level_level)[:, None]
    if shape_is_known:
        return Bounds.of_known_shape(np.sqrt(level_variance) * targets.scores, targets)
    # At this position the level and the shape are uncorrelated.
    centre = (at.level_shape / at.level_level)[:, None]
    shape_variance = 1 / (centre * at.level_shape[:, None] - at.shape_shape[:, None])

    def around(estimates: Floats) -> Floats:
        error = np.sqrt(level_variance + shape_variance * (estimates - centre) ** 2)
        bounds: Floats = estimates[..., None] + error[..., None] * targets.scores
        return bounds

    return Bounds(
        np.sqrt(shape_variance) * targets.scores, around(targets.levels), around(targets.positions)
    )
