"""What the searches for maxima and bounds need of a log-likelihood.

A surface holds many problems. θ is parameters by problems, and the last axis of every other array
here runs over the problems too.
"""

from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np

from app.compute.arrays import Flags, Floats, Ints, PerProblem


@dataclass
class Expansion(PerProblem):
    """A log-likelihood, its gradient and its negated Hessian.

    An anchored surface also gives the local canonical parameter φ and S = ∂φ/∂θ.
    """

    value: Floats
    gradient: Floats
    information: Floats
    phi: Floats
    phi_jacobian: Floats

    @classmethod
    def plain(cls, value: Floats, gradient: Floats, information: Floats) -> "Expansion":
        absent = np.empty((0, len(value)))
        return cls(value, gradient, information, absent, absent)

    @property
    def is_anchored(self) -> bool:
        return len(self.phi) > 0

    @property
    def is_finite(self) -> Flags:
        finite: Flags = np.isfinite(self.value + np.add.reduce(self.information, axis=(0, 1)))
        return finite

    def unless(self, flags: Flags, other: "Expansion") -> "Expansion":
        """The other's figures for the flagged problems."""
        if not np.count_nonzero(flags):
            return self
        pairs = zip(vars(other).values(), vars(self).values(), strict=True)
        return Expansion(*(np.where(flags, *pair) for pair in pairs))


class Surface(Protocol):
    @property
    def sizes(self) -> Ints:
        """The work of one evaluation of each problem, in rows."""

    def take(self, problems: Ints) -> Self:
        """These problems, which may repeat."""

    def anchored(self, estimate: Floats) -> Self:
        """The same surface, with φ for the small-sample correction about this maximum."""

    def expand(self, theta: Floats) -> Expansion: ...

    def taus(self, theta: Floats) -> Floats:
        """The figures that must stay above 0, as rows: each 1/σ."""

    def is_flat(self, theta: Floats) -> Flags:
        """Whether σ is as good as infinite while the likelihood has not vanished."""


def reach(surface: Surface, theta: Floats, step: Floats) -> Floats:
    """The share of each step that lets no σ more than quadruple, so that none passes infinity."""
    fall = 1.0 - np.minimum.reduce(surface.taus(theta + step) / surface.taus(theta))
    share: Floats = 0.75 / np.maximum(fall, 0.75)
    return share
