"""Estimates with their confidence bounds."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from app.compute.arrays import Floats
from app.compute.confidence import Confidence


class Band(NamedTuple):
    """Three arrays of one shape. A bound that is not offered is NaN, an unlimited one infinite."""

    estimate: Floats
    lower: Floats
    upper: Floats

    @classmethod
    def of(cls, stacked: Floats) -> "Band":
        """From the three along the first axis."""
        return cls(stacked[0], stacked[1], stacked[2])

    def at(self, index: Any) -> "Band":
        return Band(self.estimate[index], self.lower[index], self.upper[index])

    def rising(self, function: Callable[[Floats], Floats]) -> "Band":
        """The band of a rising function of the figures."""
        return Band.of(function(np.array(self)))

    def falling(self, function: Callable[[Floats], Floats]) -> "Band":
        """The band of a falling function of the figures."""
        estimate, upper, lower = self.rising(function)
        return Band(estimate, lower, upper)

    def sided(self, confidence: Confidence) -> "Band":
        """With only the bounds that were asked for."""
        absent = np.full_like(self.estimate, np.nan)
        return Band(
            self.estimate,
            self.lower if confidence.has_lower else absent,
            self.upper if confidence.has_upper else absent,
        )
