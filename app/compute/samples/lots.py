"""The one sample type: checked life data of many lots. A single sample is a batch of one."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache, cached_property

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.samples.ragged import Ragged, largest_of, smallest_of


class Design(StrEnum):
    """How the test ended, as its data show."""

    COMPLETE = "complete"
    FAILURE_TERMINATED = "failure_terminated"
    TIME_TERMINATED = "time_terminated"
    MULTIPLY_CENSORED = "multiply_censored"
    INTERVAL_CENSORED = "interval_censored"


DESIGNS = tuple(Design)
ENDING_AT_A_FAILURE = (Design.COMPLETE, Design.FAILURE_TERMINATED)


@cache
def _design_flags(designs: tuple[Design, ...]) -> Flags:
    return np.array([design in designs for design in DESIGNS])


@dataclass(frozen=True)
class Lots:
    """Every count is positive. `intervals` holds the ends, row for row with `interval_starts`."""

    failures: Ragged
    suspensions: Ragged
    intervals: Ragged
    interval_starts: Floats
    """0 stands for left censoring."""

    @classmethod
    def without_intervals(cls, failures: Ragged, suspensions: Ragged | None = None) -> "Lots":
        nothing = Ragged.empty(len(failures.sizes))
        return cls(failures, suspensions or nothing, nothing, np.empty(0))

    def __len__(self) -> int:
        return len(self.failures.sizes)

    @cached_property
    def failure_count(self) -> Floats:
        return self.failures.units + self.intervals.units

    @cached_property
    def sample_size(self) -> Floats:
        return self.failure_count + self.suspensions.units

    @cached_property
    def row_count(self) -> Ints:
        rows = self.failures.sizes + self.suspensions.sizes + self.intervals.sizes
        return rows + self.entries.sizes

    @cached_property
    def entries(self) -> Ragged:
        """Every entry age above 0."""
        if self.failures.entries is self.suspensions.entries is self.intervals.entries is None:
            return Ragged.empty(len(self))
        return (
            self.failures.entry_rows()
            .joined(self.suspensions.entry_rows())
            .joined(self.intervals.entry_rows())
        )

    @cached_property
    def has_entries(self) -> Flags:
        return self.entries.sizes > 0

    @cached_property
    def first_failure(self) -> Floats:
        """The first time by which some unit is known to have failed; inf if there is none."""
        return smallest_of(self.failures, self.intervals)

    @cached_property
    def longest(self) -> Floats:
        """The largest value of any kind in each lot."""
        return largest_of(self.failures, self.suspensions, self.intervals)

    @cached_property
    def designs(self) -> Ints:
        """Each lot's position in DESIGNS."""
        designs = np.full(len(self), DESIGNS.index(Design.COMPLETE))
        if not (len(self.suspensions.values) or len(self.interval_starts)):
            return designs
        last_failure = self.failures.largest()
        first_removal = self.suspensions.smallest()
        one_stop = first_removal == self.suspensions.largest()
        for design, applies in (
            (Design.MULTIPLY_CENSORED, self.suspensions.sizes > 0),
            (Design.TIME_TERMINATED, one_stop & (first_removal > last_failure)),
            (Design.FAILURE_TERMINATED, one_stop & (first_removal == last_failure)),
            (Design.INTERVAL_CENSORED, self.intervals.sizes > 0),
        ):
            designs[applies] = DESIGNS.index(design)
        return designs

    @cached_property
    def is_complete(self) -> Flags:
        """Every unit was observed from new until it failed."""
        complete: Flags = self.row_count == self.failures.sizes
        return complete

    def has_design(self, *designs: Design) -> Flags:
        return _design_flags(designs)[self.designs]

    def take(self, lots: Ints) -> "Lots":
        """These lots, which may repeat."""
        if len(lots) == len(self) and not np.count_nonzero(lots - np.arange(len(self))):
            return self
        return Lots(
            self.failures.take(lots),
            self.suspensions.take(lots),
            self.intervals.take(lots),
            self.interval_starts[self.intervals.rows_of(lots)],
        )
