"""Samples as users send them, and the faults that are found in them lot by lot."""

from collections.abc import Callable, Sequence
from typing import Protocol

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
    @property
    def failures(self) -> Sequence[float] | None: ...
    @property
    def failure_counts(self) -> Sequence[int] | None: ...
    @property
    def failure_entries(self) -> Sequence[float] | None: ...
    @property
    def failure_modes(self) -> Sequence[str] | None: ...
    @property
    def suspensions(self) -> Sequence[float] | None: ...
    @property
    def suspension_counts(self) -> Sequence[int] | None: ...
    @property
    def suspension_entries(self) -> Sequence[float] | None: ...
    @property
    def intervals(self) -> Sequence[IntervalData] | None: ...
    @property
    def sample_size(self) -> int | None: ...
    @property
    def test_end(self) -> float | None: ...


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
