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
        self.lagrangian = information = here.information
        self._bend: Floats | None = None
        if slope.bend is not None:
            # On the ridge the gradient is minus the Lagrange multiplier times the normal.
            scaled = self.normal / np.abs(np.diagonal(information).T)
            bend = slope.bend * (-sides * dot(scaled, here.gradient) / dot(scaled, self.normal))
            self.lagrangian = information - bend
            self._bend = np.where(is_positive(self.lagrangian), bend, 0)
            information = information - self._bend
        self._covariance = inverse(made_positive(information))
        self._uphill = applied(self._covariance, here.gradient)
        self._outward = applied(self._covariance, self.normal)
        self._error = np.sqrt(dot(self._outward, self.normal))
        rise, deviance = dot(self._uphill, here.gradient), 2 * (peak - here.value)
        # How far out this point is, and how far the model's own summit is above the real one.
        self._height = -dot(self._uphill, self.normal) / self._error
        self._surplus = rise - deviance
        self.off_ridge: Floats = np.maximum(rise - self._height**2, 0)
        """The squared distance to the constrained maximum, in standard errors."""
        self.root: Floats = np.sqrt(np.maximum(deviance - self.off_ridge, 0))
        """|r| at that maximum."""

    def step_to(self, root: Floats) -> Step:
        height = np.copysign(np.sqrt(np.maximum(root**2 + self._surplus, 0)), root)
        normal, outward, error = self.normal, self._outward, self._error
        if self._turn is None:
            size = self.off_ridge + (height - self._height) ** 2
        else:
            # The level set will have turned by the time the step ends; a rough share of it will do.
            turn = self._turn * ((height - self._height) * error)
            turned = applied(self._covariance, turn)
            share = 1 / np.maximum(2 * np.sqrt(dot(turn, turned)) / error, 1)
            normal, outward = normal + share * turn, outward + share * turned
            error = np.sqrt(dot(outward, normal))
            size = (
                self.off_ridge
                + self._height**2
                + height * (height + 2 * dot(self._uphill, normal) / error)
            )
        multiplier = height / error
        return Step(self._uphill + multiplier * outward, size, multiplier * normal)

    def tilt(self, change: Floats, step: Step) -> Floats:
        """What the pull adds to the likelihood over a share of its step."""
        tilt = dot(step.pull, change)
        return tilt if self._bend is None else tilt + dot(change, applied(self._bend, change)) / 2


@dataclass(frozen=True)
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
        last_root, last_miss, last_error = self.last
        secant = (miss - last_miss) / (root - last_root)
        is_sound = seen & (secant > 0.2) & (error + last_error < np.abs(root - last_root))
        rate = np.where(is_sound, secant, self.rate)
        aim = root - np.minimum(np.maximum(miss / rate, -1), 1)
        last = np.where(seen, [root, miss, error], self.last)
        return Aim(np.where(seen, aim, self.root), rate, last, self.low, self.high)

    def bracketed(self, seen: Flags, root: Floats, miss: Floats, error: Floats) -> "Aim":
        """The same from points whose miss is sure, with bisection where it gains too little."""
        low = np.where(seen & (miss < 0), root, self.low)
        high = np.where(seen & (miss > 0), root, self.high)
        guess, middle = self.guessed(seen, root, miss, error), (low + high) / 2
        is_poor = (guess.root < low) | (guess.root > high) | (np.abs(miss / self.last[1]) > 0.5)
        aim = np.where(seen & is_poor & np.isfinite(middle), middle, guess.root)
        return replace(guess, root=aim, low=low, high=high)
