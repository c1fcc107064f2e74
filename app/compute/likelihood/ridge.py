"""Steps along the ridge of constrained maxima, and the root to aim them at.

Roots and normals count outwards: away from the estimate, on the side of the limit that is sought.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from app.compute.arrays import Flags, Floats, PerProblem
from app.compute.likelihood.matrices import applied, dot, inverse, is_positive, made_positive
from app.compute.likelihood.quantities import Slope
from app.compute.likelihood.surface import Expansion


class Step(NamedTuple):
    change: Floats
    size: Floats
    """Its squared length in standard errors."""
    pull: Floats
    """With this added to its gradient, the likelihood has its maximum where the step ends."""


class LocalModel:
    """The quadratic model of the likelihood about a point, beside a quantity's level set."""

    def __init__(self, here: Expansion, slope: Slope, sides: Floats, peak: Floats) -> None:
        self.normal, self._turn = sides * slope.gradient, slope.turn
        self.lagrangian, self._bend = here.information, slope.bend
        if slope.bend is not None:
            # On the ridge the gradient is the Lagrange multiplier times the quantity's.
            scaled = slope.gradient / np.abs(here.information.diagonal().T)
            self._bend = slope.bend * (dot(scaled, here.gradient) / dot(scaled, slope.gradient))
            self.lagrangian = here.information + self._bend
        information, is_concave = self.lagrangian, is_positive(self.lagrangian)
        if np.count_nonzero(is_concave) < len(sides):
            if self._bend is not None:
                self._bend = np.where(is_concave, self._bend, 0.0)
                information = here.information + self._bend
            information = made_positive(information)
        self._covariance = inverse(information)
        self._uphill = applied(self._covariance, here.gradient)
        self._outward = applied(self._covariance, self.normal)
        self._error = np.sqrt(dot(self._outward, self.normal))
        rise, deviance = dot(self._uphill, here.gradient), 2.0 * (peak - here.value)
        # How far out this point is, and how far the model's own summit is above the real one.
        self._height = -dot(self._uphill, self.normal) / self._error
        self._surplus = rise - deviance
        self.off_ridge: Floats = np.maximum(rise - self._height**2, 0.0)
        """The squared distance to the constrained maximum, in standard errors."""
        self.root: Floats = np.sqrt(np.maximum(deviance - self.off_ridge, 0.0))
        """|r| at that maximum."""

    def step_to(self, root: Floats) -> Step:
        height = np.copysign(np.sqrt(np.maximum(root**2 + self._surplus, 0.0)), root)
        normal, outward, error = self.normal, self._outward, self._error
        size = self.off_ridge + (height - self._height) ** 2
        if self._turn is not None:
            # The level set will have turned by the time the step ends; a rough share of it will do.
            turn, of_tau = self._turn * (height - self._height), self._covariance[-1]
            turn *= error / np.maximum(2.0 * np.abs(turn) * np.sqrt(of_tau[-1]), 1.0)
            normal, outward = normal.copy(), outward + turn * of_tau
            normal[-1] += turn
            error = np.sqrt(dot(outward, normal))
            size += 2.0 * height * (self._height + dot(self._uphill, normal) / error)
        multiplier = height / error
        return Step(self._uphill + multiplier * outward, size, multiplier * normal)

    def tilt(self, change: Floats, step: Step) -> Floats:
        """What the pull adds to the likelihood over a share of its step."""
        tilt = dot(step.pull, change)
        return tilt if self._bend is None else tilt - dot(change, applied(self._bend, change)) / 2


@dataclass
class Aim(PerProblem):
    """The root r at which r* is thought to meet the deviate, and what that guess rests on."""

    root: Floats
    rate: Floats
    """Of r* with r."""
    last: Floats
    """Three rows: the last point's root, its miss, and its distance from the ridge."""
    low: Floats
    high: Floats

    @classmethod
    def first(cls, root: Floats) -> "Aim":
        last = np.full((3, len(root)), np.nan)
        return cls(root, np.ones(len(root)), last, root - np.inf, root + np.inf)

    def guessed(self, seen: Flags, root: Floats, miss: Floats, error: Floats) -> "Aim":
        """By the secant method, where the last two points differ by more than their errors."""
        advance = root - self.last[0]
        secant = (miss - self.last[1]) / advance
        is_sound = seen & (secant > 0.2) & (error + self.last[2] < np.abs(advance))
        rate = np.where(is_sound, secant, self.rate)
        aim = root - np.minimum(np.maximum(miss / rate, -1.0), 1.0)
        last = np.where(seen, np.array([root, miss, error]), self.last)
        return Aim(np.where(seen, aim, self.root), rate, last, self.low, self.high)

    def bracketed(self, seen: Flags, root: Floats, miss: Floats, error: Floats) -> "Aim":
        """The same from points whose miss is sure, with bisection where it gains too little."""
        low = np.where(seen & (miss < 0), root, self.low)
        high = np.where(seen & (miss > 0), root, self.high)
        guess, middle = self.guessed(seen, root, miss, error), (low + high) / 2
        is_poor = (guess.root < low) | (guess.root > high) | (np.abs(miss / self.last[1]) > 0.5)
        aim = np.where(seen & is_poor & np.isfinite(middle), middle, guess.root)
        return replace(guess, root=aim, low=low, high=high)
