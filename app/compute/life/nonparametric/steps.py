"""A reliability function that falls in steps."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.compute.arrays import Flags, Floats, Ints

# Half of ten units is a fraction of 0.5, whatever the rounding of the sum that says so.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Steps:
    """Each step lies somewhere in (start, end], or at that very age if the two are equal.

    Within a step the data prefer no course to another, and the estimate takes the straight one.
    """

    starts: Floats
    ends: Floats
    hazards: Floats
    """−ln of the share that survives each step: positive, and inf where none does."""

    def __len__(self) -> int:
        return len(self.ends)

    def where(self, keep: Flags) -> "Steps":
        return Steps(self.starts[keep], self.ends[keep], self.hazards[keep])

    @cached_property
    def cumulative_hazards(self) -> Floats:
        """Before the first step, and after each."""
        return np.append(0.0, self.hazards.cumsum())

    @cached_property
    def reliabilities(self) -> Floats:
        """Before the first step, and after each."""
        return np.exp(-self.cumulative_hazards)

    @cached_property
    def fractions_failed(self) -> Floats:
        """Before the first step, and after each."""
        return -np.expm1(-self.cumulative_hazards)

    def passed(self, times: Floats) -> Ints:
        """How many steps are over by each time."""
        return self.ends.searchsorted(times, "right")

    def inside(self, times: Floats) -> Flags:
        """Whether each time falls strictly within a step."""
        return np.append(self.starts, np.inf)[self.passed(times)] < times

    def reliability(self, times: Floats) -> Floats:
        passed, inside = self.passed(times), self.inside(times)
        reliability, step = self.reliabilities[passed], passed[inside]
        share = (times[inside] - self.starts[step]) / (self.ends[step] - self.starts[step])
        reliability[inside] += share * (self.reliabilities[step + 1] - reliability[inside])
        return reliability

    def reaching(self, fractions: Floats) -> Ints:
        """The step at which each fraction has failed; len(self) if there is none."""
        slack = _ROUNDING * np.minimum(fractions, 1 - fractions)
        return self.fractions_failed[1:].searchsorted(fractions - slack)

    def life(self, fractions: Floats) -> Floats:
        """The first age by which each fraction has failed; NaN if it never has."""
        lives, reaching = np.full(len(fractions), np.nan), self.reaching(fractions)
        reached = reaching < len(self)
        step = reaching[reached]
        before, after = self.fractions_failed[step], self.fractions_failed[step + 1]
        short = (after - fractions[reached]) / (after - before)
        short[short < _ROUNDING] = 0
        lives[reached] = self.ends[step] - short * (self.ends[step] - self.starts[step])
        return lives
