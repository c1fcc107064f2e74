"""The stresses that each level went through. A constant stress is one step without an end."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged


class StepData(Protocol):
    @property
    def end(self) -> float: ...
    @property
    def stresses(self) -> Sequence[float]: ...


class ProfileData(Protocol):
    @property
    def stresses(self) -> Sequence[float] | None: ...
    @property
    def steps(self) -> Sequence[StepData] | None: ...


@dataclass(frozen=True)
class Profiles:
    """A step holds the times after the end of the one before, up to and with its own."""

    ends: Ragged
    """A lot for each level, and a row for each step."""
    stresses: Floats
    """A row for each step."""

    @classmethod
    def of(cls, levels: Sequence[ProfileData]) -> "Profiles":
        steps = [
            [(step.end, step.stresses) for step in level.steps]
            if level.steps
            else [(np.inf, level.stresses or ())]
            for level in levels
        ]
        ends, stresses = zip(*(step for profile in steps for step in profile), strict=True)
        rows = Ragged(np.array(ends), np.ones(len(ends)), np.array(list(map(len, steps))))
        return cls(rows, np.array(stresses, dtype=float))

    @property
    def has_steps(self) -> bool:
        return len(self.stresses) > len(self.ends.sizes)

    @cached_property
    def is_stepped(self) -> Flags:
        return self.ends.sizes > 1

    @cached_property
    def starts(self) -> Floats:
        starts = np.roll(self.ends.values, 1)
        starts[self.ends.starts] = 0
        return starts

    def reached_by(self, lots: Lots) -> "Profiles":
        """Without the steps that began after the last unit had left."""
        is_reached = (self.starts == 0) | (self.starts < self.ends.spread(lots.longest))
        return Profiles(self.ends.where(is_reached), self.stresses[is_reached])

    def steps_of(self, times: Ragged) -> Ints:
        """The step of each row. The last step also holds any later time."""
        last = self.ends.starts + self.ends.sizes - 1
        # Complex numbers sort by their real part first, here the level.
        known = self.ends.owners + 1j * np.nan_to_num(self.ends.values)
        steps = known.searchsorted(times.owners + 1j * np.nan_to_num(times.values))
        return np.asarray(np.minimum(steps, times.spread(last)))

    def failure_counts(self, lots: Lots) -> Ints:
        """For each step. A failure between two inspections counts where it was found."""
        rows = lots.failures.joined(lots.intervals)
        return np.bincount(self.steps_of(rows), rows.counts, len(self.stresses)).astype(np.int64)
