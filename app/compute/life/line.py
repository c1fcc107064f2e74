"""A fitted distribution, as a function."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.likelihood.families import Family, fraction_failed, quantile


@dataclass(frozen=True)
class FittedLine:
    """y = μ + σ·z, where y is the time or the logarithm of the time since `location`."""

    family: Family
    mu: float
    sigma: float
    location: float = 0.0

    def lives(self, fractions: Floats) -> Floats:
        y = self.mu + self.sigma * quantile(self.family.standard, fractions)
        return self.location + np.exp(y) if self.family.is_logarithmic else y

    def fractions_failed(self, times: Floats) -> Floats:
        y = np.log(np.maximum(times - self.location, 0)) if self.family.is_logarithmic else times
        return fraction_failed(self.family.standard, (y - self.mu) / self.sigma)
