"""The functions of θ that get bounds. Each holds one set of arguments for each problem.

τ is the last parameter, and `weights`·θ is the γ of the condition that is asked about.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Protocol, Self

import numpy as np

from app.compute.arrays import Floats, Ints, PerProblem
from app.compute.likelihood.families import StandardDistribution
from app.compute.likelihood.matrices import dot


@dataclass
class Slope(PerProblem):
    """A quantity and its gradient."""

    value: Floats
    gradient: Floats
    bend: Floats | None = None
    """Parameters by parameters: a Hessian that need be right only along the quantity's level set.
    None where that set is a plane."""
    turn: Floats | None = None
    """How the gradient's entry for τ changes as the value rises by 1. It only saves steps."""


class Quantity(Protocol):
    def __len__(self) -> int: ...

    def take(self, problems: Ints) -> Self:
        """`problems` rise."""

    def at(self, theta: Floats) -> Slope: ...


class Arguments(PerProblem):
    """A base for quantities. Their first field is an array."""

    def __len__(self) -> int:
        return int(next(iter(vars(self).values())).shape[-1])


@dataclass(frozen=True)
class Linear(Arguments):
    """weights·θ: the shape τ, or the z of a time."""

    weights: Floats

    def at(self, theta: Floats) -> Slope:
        return Slope(dot(self.weights, theta), self.weights)


@dataclass(frozen=True)
class Position(Arguments):
    """The y at which z is `quantile`: a log life, or with quantile 0 a scale or a slope."""

    weights: Floats
    quantile: Floats

    def at(self, theta: Floats) -> Slope:
        sigma = np.reciprocal(theta[-1])
        value = (dot(self.weights, theta) + self.quantile) * sigma
        gradient = self.weights * sigma
        gradient[-1] -= value * sigma
        return Slope(value, gradient, turn=-sigma)


@dataclass(frozen=True)
class MeanPosition(Arguments):
    """The y of the mean life of a logarithmic family. At τ = 1 the log times have this `sigma`."""

    weights: Floats
    sigma: Floats
    standard: StandardDistribution

    def at(self, theta: Floats) -> Slope:
        stretch = np.reciprocal(theta[-1])
        sigma = self.sigma * stretch
        excess = self.standard.log_mean_exp(sigma)
        mu = dot(self.weights, theta) * stretch
        gradient = self.weights * stretch
        gradient[-1] -= (mu + excess.slope * stretch) * stretch
        bend = _bend_in_tau(theta, excess.curvature * sigma * stretch * stretch**2)
        return Slope(mu + excess.value / self.sigma, gradient, bend, -stretch)


@dataclass(frozen=True)
class HazardSince(Arguments):
    """ln(H(time) − H(age)) of a lot, where H is the cumulative hazard; both are values of y."""

    age: Floats
    time: Floats
    standard: StandardDistribution

    def at(self, theta: Floats) -> Slope:
        early, late = (
            self.standard.log_cumulative_hazard(theta[1] * y - theta[0])
            for y in (self.age, self.time)
        )
        value = late + np.log(-np.expm1(early - late))
        log_hazard, gradient, bend = _accrual(self.standard, theta, self.age, self.time)
        factor = np.exp(log_hazard - value)
        return Slope(value, factor * gradient, _bend_in_tau(theta, factor * bend))


@dataclass(frozen=True)
class PositionSince(Arguments):
    """The y by which a lot has gathered this `hazard` since the y of `age`."""

    age: Floats
    hazard: Floats
    standard: StandardDistribution

    def at(self, theta: Floats) -> Slope:
        gamma, tau = theta
        before = self.standard.log_survival(tau * self.age - gamma).value
        value = (self.standard.at_cumulative_hazard(self.hazard - before) + gamma) / tau
        _, gradient, bend = _accrual(self.standard, theta, self.age, value)
        return Slope(value, -gradient / tau, _bend_in_tau(theta, -bend / tau))


@dataclass(frozen=True)
class Joined:
    """The problems of several quantities, one after another."""

    parts: Sequence[Quantity]

    def __len__(self) -> int:
        return sum(map(len, self.parts))

    @cached_property
    def _places(self) -> list[slice]:
        return [slice(*ends) for ends in pairwise(accumulate(map(len, self.parts), initial=0))]

    def take(self, problems: Ints) -> "Joined":
        parts = []
        for part, own in zip(self.parts, self._places, strict=True):
            start, end = problems.searchsorted([own.start, own.stop])
            if start < end:
                parts.append(part.take(problems[start:end] - own.start))
        return Joined(parts)

    def at(self, theta: Floats) -> Slope:
        if len(self.parts) == 1:
            return self.parts[0].at(theta)
        size, count = theta.shape
        joined = Slope(np.empty(count), np.empty(theta.shape), None, turn := np.zeros(count))
        for part, own in zip(self.parts, self._places, strict=True):
            slope = part.at(theta[:, own].copy())
            joined.value[own], joined.gradient[:, own] = slope.value, slope.gradient
            if slope.turn is not None:
                turn[own] = slope.turn
            if slope.bend is not None:
                if joined.bend is None:
                    joined.bend = np.zeros((size, size, count))
                joined.bend[..., own] = slope.bend
        return joined


def _bend_in_tau(theta: Floats, curvature: Floats | float) -> Floats:
    bend = np.zeros((len(theta), *theta.shape))
    bend[-1, -1] = curvature
    return bend


def _accrual(
    standard: StandardDistribution, theta: Floats, age: Floats, time: Floats
) -> tuple[Floats, Floats, Floats]:
    """The log hazard at `time`; and, over that hazard, the gradient of H(time) − H(age) and its
    curvature along the level curve, per unit of τ."""
    early, early_slope = standard.log_hazard(theta[1] * age - theta[0])
    late, late_slope = standard.log_hazard(theta[1] * time - theta[0])
    ratio, rest, span = np.exp(early - late), -np.expm1(early - late), time - age
    bend = ratio * (late_slope * ratio - early_slope) * (span / rest) ** 2
    return late, np.array([-rest, rest * age + span]), np.where(rest > 1e-13, bend, 0)
