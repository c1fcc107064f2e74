"""One sample as a single list: each unit's life lies between a start and an end."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.samples.lots import Lots


@dataclass(frozen=True)
class Records:
    """An exact failure has start = end, and a suspension has no end: inf."""

    starts: Floats
    ends: Floats
    counts: Floats
    entries: Floats
    """The ages at which the units came under observation. Which unit had which never matters."""
    entry_counts: Floats

    @classmethod
    def of(cls, lot: Lots) -> "Records":
        """Of a batch of one."""
        failures, suspensions, intervals = lot.failures, lot.suspensions, lot.intervals
        never = np.full(len(suspensions.values), np.inf)
        # Under a distribution with no lower end, values may lie at or below 0.
        lowest = min(
            float(lot.first_failure[0]),
            suspensions.values.min(initial=np.inf, where=suspensions.values != 0),
            lot.interval_starts.min(initial=np.inf, where=lot.interval_starts != 0),
        )
        birth = 0.0 if lowest > 0 else np.nextafter(lowest, -np.inf)
        interval_starts = np.where(lot.interval_starts == 0, birth, lot.interval_starts)
        late = lot.entries
        return cls(
            np.concatenate([failures.values, interval_starts, suspensions.values]),
            np.concatenate([failures.values, intervals.values, never]),
            np.concatenate([failures.counts, intervals.counts, suspensions.counts]),
            np.append(birth, late.values),
            np.append(lot.sample_size - late.units, late.counts),
        )

    @cached_property
    def failed(self) -> Flags:
        return np.isfinite(self.ends)

    @cached_property
    def edges(self) -> Floats:
        """Every distinct age that the records name, in rising order."""
        return np.unique(np.concatenate([self.entries, self.starts, self.ends[self.failed]]))

    @cached_property
    def overlap(self) -> bool:
        """Whether anything happens inside an interval, so that the order of events is unknown."""
        wide = self.failed & (self.starts < self.ends)
        following = self.edges[self.edges.searchsorted(self.starts[wide], "right")]
        return bool((following < self.ends[wide]).any())

    def widened(self, grid: Floats) -> "Records":
        """With every age moved outwards to a grid that spans them all."""

        def floor(ages: Floats) -> Floats:
            return grid[grid.searchsorted(ages, "right") - 1]

        ends = np.append(grid, np.inf)[grid.searchsorted(self.ends)]
        return Records(
            floor(self.starts), ends, self.counts, floor(self.entries), self.entry_counts
        )
