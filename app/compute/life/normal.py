"""The pivots of complete normal samples.

Standardised by the fit of n units, n·τ² is χ² with n − 1 degrees of freedom, and given τ, √n·γ is
standard normal. The bounds are then those of χ², Student's t and the noncentral t.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from app.compute.arrays import Floats, Ints
from app.compute.numerics.roots import Selection


@dataclass(frozen=True)
class NormalPivots:
    count: Floats

    @property
    def centre(self) -> Floats:
        return np.zeros(len(self.count))

    origin = centre

    @property
    def variance(self) -> Floats:
        return np.ones(len(self.count))

    @property
    def cells_per_unit(self) -> Floats:
        return np.sqrt(self.count)

    def take(self, lots: Selection) -> "NormalPivots":
        return NormalPivots(self.count[lots])

    def on_grid(self, log_taus: Floats, taus: Floats) -> tuple[Floats, Floats]:
        count = self.count[:, None]
        return (count - 1) * log_taus - count * np.expm1(2 * log_taus) / 2, np.zeros_like(taus)

    def inner(self) -> "NormalPivots":
        return self

    def at(self, cells: Floats, lots: Ints) -> tuple[Floats, Floats]:
        return ndtr(cells), np.exp(-(cells**2) / 2) / np.sqrt(2 * np.pi)
