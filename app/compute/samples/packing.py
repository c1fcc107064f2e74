"""Samples as users send them, checked and packed into `Lots`."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Protocol

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.errors import InvalidDataError, LifetestError
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged

MAX_UNITS = 1_000_000_000

Faults = dict[int, LifetestError]


class IntervalData(Protocol):
    @property
    def start(self) -> float: ...
    @property
    def end(self) -> float: ...
    @property
    def count(self) -> int: ...


class SampleData(Protocol):
    @property
    def failures(self) -> Sequence[float] | None: ...
    @property
    def failure_counts(self) -> Sequence[int] | None: ...
    @property
    def suspensions(self) -> Sequence[float] | None: ...
    @property
    def suspension_counts(self) -> Sequence[int] | None: ...
    @property
    def intervals(self) -> Sequence[IntervalData] | None: ...
    @property
    def sample_size(self) -> int | None: ...
    @property
    def test_end(self) -> float | None: ...


def pack(samples: Sequence[SampleData], location: float | None = 0.0) -> tuple[Lots, Faults]:
    """Pack every sample, and give the first fault of each faulty one by its position.

    A faulty lot keeps its place but its rows mean nothing. Pointers are relative to the sample.
    `location` is the known location, or None when it is to be estimated.
    """
    faults: Faults = {}
    failures = _rows(
        [sample.failures or () for sample in samples],
        [sample.failure_counts for sample in samples],
        ("/failures", "/failure_counts", "/failure_counts/{}"),
        faults,
    )
    suspensions = _rows(
        [sample.suspensions or () for sample in samples],
        [sample.suspension_counts for sample in samples],
        ("/suspensions", "/suspension_counts", "/suspension_counts/{}"),
        faults,
    )
    listed = [sample.intervals or () for sample in samples]
    intervals = _rows(
        [[row.end for row in rows] if rows else () for rows in listed],
        [[row.count for row in rows] if rows else () for rows in listed],
        ("/intervals", "/intervals", "/intervals/{}/count"),
        faults,
    )
    starts = np.array([row.start for rows in listed for row in rows], dtype=float)
    _check_values(Lots(failures, suspensions, intervals, starts), location, faults)
    lots = Lots(
        failures.where(failures.counts > 0),
        suspensions.where(suspensions.counts > 0),
        intervals.where(intervals.counts > 0),
        starts[intervals.counts > 0],
    )
    lots = _with_unlisted_units(lots, samples, faults)
    for lot in ((lots.sample_size < 1) | (lots.sample_size > MAX_UNITS)).nonzero()[0].tolist():
        message = (
            f"The sample has more than {MAX_UNITS:,} units, which is the limit. Check the counts."
            if lots.sample_size[lot]
            else "The sample has no units. Give failures, suspensions or intervals, "
            "or sample_size with test_end."
        )
        faults.setdefault(lot, InvalidDataError(message, ""))
    return lots, faults


def _rows(
    values: Sequence[Sequence[float]],
    counts: Sequence[Sequence[int] | None],
    pointers: tuple[str, str, str],
    faults: Faults,
) -> Ragged:
    if not (any(values) or any(counts)):
        return Ragged.empty(len(values))
    values_pointer, counts_pointer, count_pointer = pointers
    sizes = np.fromiter(map(len, values), np.int64, len(values))
    flat = np.fromiter(chain.from_iterable(values), float, int(sizes.sum()))
    if not any(counts):
        return Ragged(flat, np.ones(len(flat)), sizes)
    weights: list[int] = []
    for lot, (given, size) in enumerate(zip(counts, sizes.tolist(), strict=True)):
        if given and len(given) != size:
            message = (
                f"{counts_pointer[1:]} has {len(given)} entries and {values_pointer[1:]} has "
                f"{size}. Give one count for each value, or none."
            )
            faults.setdefault(lot, InvalidDataError(message, counts_pointer, values_pointer))
            given = None
        elif given and (min(given) < 0 or max(given) > MAX_UNITS):
            row = next(row for row, count in enumerate(given) if not 0 <= count <= MAX_UNITS)
            pointer = count_pointer.format(row)
            message = f"{pointer[1:]} must be a number of units from 0 to {MAX_UNITS:,}."
            faults.setdefault(lot, InvalidDataError(message, pointer))
            given = None
        weights.extend(given or [1] * size)
    return Ragged(flat, np.array(weights, dtype=float), sizes)


def _check_values(lots: Lots, location: float | None, faults: Faults) -> None:
    def refuse(
        rows: Ragged, values: Floats, bad: Flags, pointer: str, cause: Callable[[float], str]
    ) -> None:
        if not np.count_nonzero(bad):
            return
        bad_rows = np.flatnonzero(bad & (rows.counts > 0))
        owners, firsts = np.unique(rows.owners[bad_rows], return_index=True)
        for lot, row in zip(owners.tolist(), bad_rows[firsts].tolist(), strict=True):
            place = pointer.format(row - rows.starts[lot])
            message = f"{place[1:]} is {values[row]:.15g}: {cause(values[row])}"
            faults.setdefault(lot, InvalidDataError(message, place))

    # Only a known location below zero makes room for negative values.
    floor = min(location or 0.0, 0.0)

    def too_small(value: float) -> str:
        if value < 0 and floor == 0:
            return "a time cannot be negative. Correct or remove it."
        if not location:
            return "a unit cannot fail at time 0. Give its time, or an interval from 0."
        return f"it must be above the location, {location:.15g}. Correct it or the location."

    for rows, pointer in ((lots.failures, "/failures/{}"), (lots.intervals, "/intervals/{}/end")):
        bad = rows.values < 0 if location is None else rows.values <= location
        refuse(rows, rows.values, bad, pointer, too_small)
    times = lots.suspensions.values
    refuse(lots.suspensions, times, times < floor, "/suspensions/{}", too_small)
    starts = lots.interval_starts
    refuse(lots.intervals, starts, starts < floor, "/intervals/{}/start", too_small)
    refuse(
        lots.intervals,
        starts,
        starts >= lots.intervals.values,
        "/intervals/{}/start",
        lambda _: "it must be below the interval's end. List an exact time under failures.",
    )


def _with_unlisted_units(lots: Lots, samples: Sequence[SampleData], faults: Faults) -> Lots:
    """Turn the shorthand `sample_size`, `test_end` into suspensions."""
    given_sizes = [sample.sample_size for sample in samples]
    given_ends = [sample.test_end for sample in samples]
    if given_sizes.count(None) == given_ends.count(None) == len(samples):
        return lots
    sizes = np.array(
        [np.nan if size is None else max(-1, min(size, MAX_UNITS + 1)) for size in given_sizes]
    )
    ends = np.array(given_ends, dtype=float)
    no_end = np.isnan(ends)
    unlisted = sizes - lots.sample_size
    last_failure = lots.failures.largest()
    last_is_unknown = np.isinf(last_failure) | (lots.intervals.largest() > last_failure)
    for bad, message, pointers in (
        (
            unlisted < 0,
            "sample_size is less than the {units:.0f} units listed. It counts all units on test.",
            ("/sample_size",),
        ),
        (
            ends < lots.longest,
            "test_end is before the listed value {longest:.15g}. Correct one of them.",
            ("/test_end",),
        ),
        (
            (ends < 0) & (lots.sample_size == 0),
            "test_end is negative. Give the time at which the test stopped.",
            ("/test_end",),
        ),
        (
            ~no_end & np.isnan(sizes) & (lots.suspensions.sizes == 0),
            "test_end says when the survivors were stopped, but not how many they were. "
            "Give sample_size too, or leave test_end out.",
            ("/test_end", "/sample_size"),
        ),
        (
            (unlisted > 0) & no_end & last_is_unknown,
            "sample_size leaves units unlisted, and there is no exact last failure to stop them "
            "at. Give test_end.",
            ("/test_end",),
        ),
    ):
        for lot in np.flatnonzero(bad).tolist():
            text = message.format(units=lots.sample_size[lot], longest=lots.longest[lot])
            faults.setdefault(lot, InvalidDataError(text, *pointers))
    has_more = unlisted > 0
    stops = np.where(no_end, last_failure, ends)
    survivors = Ragged(stops[has_more], unlisted[has_more], has_more.astype(np.int64))
    suspensions = lots.suspensions.joined(survivors)
    return Lots(lots.failures, suspensions, lots.intervals, lots.interval_starts)
