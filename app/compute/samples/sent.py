"""Samples as users send them, and the faults that are found in them lot by lot."""

from collections.abc import Callable, Sequence
from itertools import chain
from operator import itemgetter
from typing import NamedTuple, Protocol

import numpy as np

from app.compute.arrays import Flags
from app.compute.errors import InvalidDataError, LifetestError
from app.compute.samples.ragged import Ragged

Faults = dict[int, LifetestError]


class IntervalData(Protocol):
    @property
    def start(self) -> float: ...
    @property
    def end(self) -> float: ...
    @property
    def count(self) -> int: ...
    @property
    def entry(self) -> float | None: ...


class SampleData(Protocol):
    """An object whose attributes have the names in `Sent`, and hold one sample's entries."""

    @property
    def failures(self) -> Sequence[float] | None: ...
    @property
    def failure_counts(self) -> Sequence[int] | None: ...
    @property
    def failure_modes(self) -> Sequence[str] | None: ...
    @property
    def intervals(self) -> Sequence[IntervalData] | None: ...


class Sent(NamedTuple):
    """Each field has an entry for each sample."""

    failures: Sequence[Sequence[float] | None]
    failure_counts: Sequence[Sequence[int] | None]
    failure_entries: Sequence[Sequence[float] | None]
    failure_modes: Sequence[Sequence[str] | None]
    suspensions: Sequence[Sequence[float] | None]
    suspension_counts: Sequence[Sequence[int] | None]
    suspension_entries: Sequence[Sequence[float] | None]
    intervals: Sequence[Sequence[IntervalData] | None]
    sample_size: Sequence[int | None]
    test_end: Sequence[float | None]

    @classmethod
    def of(cls, samples: Sequence[SampleData]) -> "Sent":
        # Through each sample's dictionary, which is three times as fast as a model's attributes.
        cells = list(chain.from_iterable(map(itemgetter(*cls._fields), map(vars, samples))))
        return cls(*[cells[field :: len(cls._fields)] for field in range(len(cls._fields))])

    @property
    def interval_rows(self) -> list[IntervalData]:
        return list(chain.from_iterable(filter(None, self.intervals)))


def refuse_rows(
    faults: Faults, rows: Ragged, bad: Flags, pointer: str, cause: Callable[[float], str]
) -> None:
    """Record each lot's first bad row. `pointer` has a place for the row's number."""
    if not np.count_nonzero(bad):
        return
    bad_rows = np.flatnonzero(bad & (rows.counts > 0))
    owners, firsts = np.unique(rows.owners[bad_rows], return_index=True)
    for lot, row in zip(owners.tolist(), bad_rows[firsts].tolist(), strict=True):
        place = pointer.format(row - rows.starts[lot])
        message = f"{place[1:]} is {rows.values[row]:.15g}: {cause(rows.values[row])}"
        faults.setdefault(lot, InvalidDataError(message, place))


def unequal_lengths(name: str, length: int, of: str, size: int, noun: str) -> InvalidDataError:
    """The list `name` should have one `noun` for each value of the list `of`."""
    message = (
        f"{name} has {length} entries and {of} has {size}. Give one {noun} for each value, or none."
    )
    return InvalidDataError(message, f"/{name}", f"/{of}")
