"""What an interval method is asked for, and what it gives.

Interval methods see lots standardised by their maximum-likelihood fit: a log time y becomes
shape·(y − ln scale). The estimate of each life's position, and of the log cumulative hazard at each
time, is then the target itself.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from app.compute.arrays import Floats
from app.compute.numerics.roots import Selection

# Beyond these log cumulative hazards a reliability is 1 or 0 in a double.
LEAST_LEVEL, GREATEST_LEVEL = -40.0, 6.7
# A life's position is sought as the sinh of a number within this limit.
POSITION_LIMIT = 50.0


@dataclass(frozen=True)
class Targets:
    levels: Floats
    """The log cumulative hazard of each life. The first is 0, whose life is the scale."""
    positions: Floats
    """Lots by reliability times: each time, standardised."""
    tail: float

    @cached_property
    def probabilities(self) -> Floats:
        return np.array([self.tail, 1 - self.tail])

    @cached_property
    def scores(self) -> Floats:
        """The normal quantiles of the two bounds."""
        score = float(ndtri(self.tail))
        return np.array([score, -score])

    def take(self, lots: Selection) -> "Targets":
        return (
            self
            if isinstance(lots, slice)
            else Targets(self.levels, self.positions[lots], self.tail)
        )


@dataclass(frozen=True)
class Bounds:
    """The last axis is lower, upper. NaN is a bound not offered, infinity one that is unbounded."""

    log_shape: Floats
    """Lots: ln(shape / its estimate)."""
    positions: Floats
    """Lots by lives."""
    levels: Floats
    """Lots by reliability times."""

    @classmethod
    def none(cls, targets: Targets) -> "Bounds":
        lot_count, time_count = targets.positions.shape
        return cls(
            np.full((lot_count, 2), np.nan),
            np.full((lot_count, len(targets.levels), 2), np.nan),
            np.full((lot_count, time_count, 2), np.nan),
        )

    @classmethod
    def of_known_shape(cls, log_scale: Floats, targets: Targets) -> "Bounds":
        """With the shape fixed, every bound follows from those on the scale."""
        return cls(
            np.full_like(log_scale, np.nan),
            targets.levels[:, None] + log_scale[:, None, :],
            targets.positions[:, :, None] - log_scale[:, None, ::-1],
        )

    def put(self, lots: Selection, part: "Bounds") -> None:
        self.log_shape[lots] = part.log_shape
        self.positions[lots] = part.positions
        self.levels[lots] = part.levels
