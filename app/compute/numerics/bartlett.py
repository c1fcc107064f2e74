"""Bartlett's test that several variances are equal."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from app.compute.arrays import Floats

SIGNIFICANCE = 0.05


@dataclass(frozen=True, slots=True)
class Bartlett:
    chi_squared: float
    p_value: float
    degrees_of_freedom: int
    correction: float

    @property
    def significant(self) -> bool:
        return self.p_value < SIGNIFICANCE


def bartlett_test(variances: Floats, freedoms: Floats) -> Bartlett:
    """Of two or more estimates, each with its degrees of freedom."""
    spare, total = len(variances) - 1, freedoms.sum()
    if not (variances > 0).all():
        return Bartlett(math.nan, math.nan, spare, math.nan)
    correction = float(1 + ((1 / freedoms).sum() - 1 / total) / (3 * spare))
    pooled = freedoms @ variances / total
    chi_squared = max(0.0, float(freedoms @ np.log(pooled / variances)) / correction)
    return Bartlett(chi_squared, float(chdtrc(spare, chi_squared)), spare, correction)
