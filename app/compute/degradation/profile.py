"""The Arrhenius degradation model as a function of its activation energy E alone.

Given E, the margin is a straight line in the dose w = (t·exp(−E/(kT)))^power, so least squares
gives the other parameters in closed form (Golub and Pereyra's variable projection). What is left
is a search in one dimension, which a grid makes global.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from scipy.constants import zero_Celsius

from app.compute.accelerated.stresses import BOLTZMANN_EV
from app.compute.arrays import Floats
from app.compute.degradation.cells import Cells
from app.compute.errors import NoEstimateError

RESOLUTION = 1e-13
"""Sums of squares that differ by less than this share of the total differ by rounding alone."""

_SCAN_POINTS = 512
_REGION_POINTS = 1025
_MOST_MINIMA = 8
# Beyond this log ratio of two ovens' doses, the lesser no longer changes any sum.
_NEGLIGIBLE_LOG_DOSE = 35.0


def coldness(celsius: Floats) -> Floats:
    """1/(kT), in 1/eV."""
    return 1 / (BOLTZMANN_EV * (celsius + zero_Celsius))


def celsius_at(coldness: Floats) -> Floats:
    """0 K at an infinite coldness, and infinitely hot at 0 or below."""
    with np.errstate(divide="ignore"):
        kelvins: Floats = 1 / (BOLTZMANN_EV * coldness.clip(0))
    return kelvins - zero_Celsius


@dataclass(frozen=True)
class Lines:
    """The least-squares line of margin on dose, at each of several energies."""

    energies: Floats
    mean_dose: Floats
    dose_squares: Floats
    """About their mean."""
    slope: Floats
    residual_squares: Floats


class Profile:
    """For E > 0, the dose is 1 after the longest ageing time in the hottest oven."""

    def __init__(self, cells: Cells, power: float) -> None:
        self.cells, self.power = cells, power
        self.longest_time = float(cells.times.max())
        self.mean_margin = float(np.average(cells.means, weights=cells.counts))
        deviations = cells.means - self.mean_margin
        self.total_squares = cells.scatter + float(cells.counts @ deviations**2)

        # An oven's doses share one factor, so each oven is summed up once for all energies.
        aged = cells.times > 0
        self.ovens, oven = np.unique(coldness(cells.temperatures[aged]), return_inverse=True)
        ages, counts = (cells.times[aged] / self.longest_time) ** power, cells.counts[aged]
        self._unaged = float(cells.counts[~aged].sum())
        self._counts = np.bincount(oven, counts)
        self._mean_ages = np.bincount(oven, counts * ages) / self._counts
        self._age_squares = np.bincount(oven, counts * (ages - self._mean_ages[oven]) ** 2)
        self._products = np.bincount(oven, counts * ages * deviations[aged])
        self._log_age_range = -float(np.log(ages.min()))

    def lines(self, energies: Floats) -> Lines:
        exponents = np.outer(-self.power * energies, self.ovens - self.ovens[0])
        rates = np.exp(exponents - exponents.max(axis=1, keepdims=True))
        oven_doses = rates * self._mean_ages
        mean = oven_doses @ self._counts / (self._counts.sum() + self._unaged)
        squares = (
            rates**2 @ self._age_squares
            + (oven_doses - mean[:, None]) ** 2 @ self._counts
            + self._unaged * mean**2
        )
        products = rates @ self._products
        slope = products / np.maximum(squares, np.finfo(float).tiny)
        return Lines(energies, mean, squares, slope, self.total_squares - slope * products)

    def residual_squares(self, energy: float) -> float:
        return float(self.lines(np.array([energy])).residual_squares[0])

    @cached_property
    def scan(self) -> Lines:
        """From where only the coolest oven ages anything to where only the hottest does.

        Every minimum that the first grid shows is located, and joins the grid.
        """
        spread = self.ovens[-1] - self.ovens[0]
        gaps = np.array([self.ovens[-2] - self.ovens[-1], self.ovens[1] - self.ovens[0]])
        ends = np.arcsinh((_NEGLIGIBLE_LOG_DOSE + self._log_age_range) * spread / gaps)
        grid = np.sinh(np.linspace(ends[0], ends[1], _SCAN_POINTS)) / (self.power * spread)
        squares = self.lines(grid).residual_squares
        before, here, after = squares[:-2], squares[1:-1], squares[2:]
        deep = np.maximum(before, after) - here > RESOLUTION * self.total_squares
        dips = 1 + np.flatnonzero((here <= before) & (here <= after) & deep)
        minima = [
            scipy.optimize.minimize_scalar(
                self.residual_squares,
                bounds=(grid[dip - 1], grid[dip + 1]),
                options={"xatol": 1e-10 * (grid[dip + 1] - grid[dip])},
            ).x
            for dip in dips[squares[dips].argsort()[:_MOST_MINIMA]]
        ]
        return self.lines(np.union1d(grid, minima))

    def best(self) -> Lines:
        """The maximum of the likelihood, at a positive and finite energy."""
        energies, squares = self.scan.energies, self.scan.residual_squares
        at = int(squares.argmin())
        if squares[-1] - squares[at] <= RESOLUTION * self.total_squares:
            raise NoEstimateError(
                "Only the hottest oven's specimens show ageing, so the activation energy has no "
                "finite estimate. Age the cooler ones for longer.",
                "/groups",
            )
        if energies[at] * (self.ovens[-1] - self.ovens[0]) < 1e-6:
            raise NoEstimateError(
                "The property does not change faster at higher temperatures, so there is no "
                "positive activation energy. Check the temperatures, or age over a wider range.",
                "/groups",
            )
        return self.lines(energies[at : at + 1])

    def energies_within(self, most_squares: float) -> Floats:
        """Energies that fill the stretches where the residual sum stays below this, in order.

        They crowd towards each stretch's ends, where the region's width changes as a square root.
        """
        grid = self.scan.energies
        inside = self.scan.residual_squares <= most_squares
        # The scan's own sums keep the brackets valid: summed alone, they may round otherwise.
        known = dict(zip(grid.tolist(), self.scan.residual_squares.tolist(), strict=True))

        def excess(energy: float) -> float:
            return (
                known[energy] if energy in known else self.residual_squares(energy)
            ) - most_squares

        changes = np.flatnonzero(inside[:-1] != inside[1:])
        edges = [scipy.optimize.brentq(excess, grid[at], grid[at + 1]) for at in changes]
        stretches = np.r_[grid[:1][inside[:1]], edges, grid[-1:][inside[-1:]]].reshape(-1, 2)
        shares = (1 - np.cos(np.linspace(0, np.pi, _REGION_POINTS))) / 2
        filled = stretches[:, :1] * (1 - shares) + stretches[:, 1:] * shares
        return np.union1d(filled, grid[inside])
