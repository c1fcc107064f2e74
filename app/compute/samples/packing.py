"""Samples as users send them, checked and packed into `Lots`."""

import struct
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import iadd

import numpy as np

from app.compute.errors import InvalidDataError
from app.compute.samples.entries import with_entries
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged
from app.compute.samples.sent import Faults, SampleData, Sent, refuse_rows, unequal_lengths

MAX_UNITS = 1_000_000_000


def pack(samples: Sequence[SampleData], location: float | None = 0.0) -> tuple[Lots, Faults]:
    """Pack every sample, and give the first fault of each faulty one by its position.

    A faulty lot keeps its place but its rows mean nothing. Pointers are relative to the sample.
    `location` is the known location. With None, as where it is to be estimated or the distribution
    has no lower end, values may be negative.
    """
    sent = Sent.of(samples)
    faults: Faults = {}
    lots = _listed(sent, faults)
    _check_values(lots, location, faults)
    _check_modes(sent, faults)
    lots = with_entries(lots, sent, faults)
    if any(sent.failure_counts) or any(sent.suspension_counts) or any(sent.intervals):
        lots = _without_empty_rows(lots)
    lots = _with_unlisted_units(lots, sent, faults)
    for lot in ((lots.sample_size < 1) | (lots.sample_size > MAX_UNITS)).nonzero()[0].tolist():
        message = (
            f"The sample has more than {MAX_UNITS:,} units, which is the limit. Check the counts."
            if lots.sample_size[lot]
            else "The sample has no units. Give failures, suspensions or intervals, "
            "or sample_size with test_end."
        )
        faults.setdefault(lot, InvalidDataError(message, ""))
    return lots, faults


def _listed(sent: Sent, faults: Faults) -> Lots:
    """Every row that was sent."""
    failures = _rows(
        sent.failures,
        sent.failure_counts,
        ("/failures", "/failure_counts", "/failure_counts/{}"),
        faults,
    )
    suspensions = _rows(
        sent.suspensions,
        sent.suspension_counts,
        ("/suspensions", "/suspension_counts", "/suspension_counts/{}"),
        faults,
    )
    if not any(sent.intervals):
        return Lots.without_intervals(failures, suspensions)
    intervals = _rows(
        [[row.end for row in rows] if rows else () for rows in sent.intervals],
        [[row.count for row in rows] if rows else () for rows in sent.intervals],
        ("/intervals", "/intervals", "/intervals/{}/count"),
        faults,
    )
    starts = np.array([row.start for row in sent.interval_rows], dtype=float)
    return Lots(failures, suspensions, intervals, starts)


def _without_empty_rows(lots: Lots) -> Lots:
    return Lots(
        lots.failures.where(lots.failures.counts > 0),
        lots.suspensions.where(lots.suspensions.counts > 0),
        lots.intervals.where(lots.intervals.counts > 0),
        lots.interval_starts[lots.intervals.counts > 0],
    )


def _rows(
    values: Sequence[Sequence[float] | None],
    counts: Sequence[Sequence[int] | None],
    pointers: tuple[str, str, str],
    faults: Faults,
) -> Ragged:
    if not (any(values) or any(counts)):
        return Ragged.empty(len(values))
    values_pointer, counts_pointer, count_pointer = pointers
    lengths = [len(listed) if listed else 0 for listed in values]
    sizes, flat = np.array(lengths), np.empty(sum(lengths))
    # Twice as fast as numpy's own conversion of Python's floats.
    struct.pack_into(f"{len(flat)}d", flat.data, 0, *reduce(iadd, filter(None, values), []))
    if not any(counts):
        return Ragged(flat, np.ones(len(flat)), sizes)
    weights: list[int] = []
    for lot, (given, size) in enumerate(zip(counts, lengths, strict=True)):
        if given and len(given) != size:
            fault = unequal_lengths(
                counts_pointer[1:], len(given), values_pointer[1:], size, "count"
            )
            faults.setdefault(lot, fault)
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
    if location is not None:
        _check_lower_end(lots, location, faults)
    if not len(lots.interval_starts):
        return
    starts = lots.intervals.with_values(lots.interval_starts)
    if location is None:
        lowest = np.minimum.reduce(
            [rows.smallest() for rows in (lots.failures, lots.suspensions, starts)]
        )
        refuse_rows(
            faults,
            starts,
            (starts.values == 0) & starts.spread(lowest < 0),
            "/intervals/{}/start",
            lambda _: (
                "that stands for no lower end, which is ambiguous among negative values. "
                "Give a start below all values for that, or one just beside 0."
            ),
        )
    refuse_rows(
        faults,
        starts,
        starts.values >= lots.intervals.values,
        "/intervals/{}/start",
        lambda _: "it must be below the interval's end. List an exact time under failures.",
    )


def _check_lower_end(lots: Lots, location: float, faults: Faults) -> None:
    # Only a location below zero makes room for negative values.
    floor = min(location, 0.0)

    def too_small(value: float) -> str:
        if value < 0 and floor == 0:
            return "a time cannot be negative. Correct or remove it."
        if not location:
            return "a unit cannot fail at time 0. Give its time, or an interval from 0."
        return f"it must be above the location, {location:.15g}. Correct it or the location."

    for rows, values, is_below, least, pointer in (
        (lots.failures, lots.failures.values, np.less_equal, location, "/failures/{}"),
        (lots.intervals, lots.intervals.values, np.less_equal, location, "/intervals/{}/end"),
        (lots.suspensions, lots.suspensions.values, np.less, floor, "/suspensions/{}"),
        (lots.intervals, lots.interval_starts, np.less, floor, "/intervals/{}/start"),
    ):
        if len(values) and np.count_nonzero(bad := is_below(values, least)):
            refuse_rows(faults, rows.with_values(values), bad, pointer, too_small)


def _check_modes(sent: Sent, faults: Faults) -> None:
    if not any(sent.failure_modes):
        return
    for lot, (modes, failures) in enumerate(zip(sent.failure_modes, sent.failures, strict=True)):
        if modes and len(modes) != (size := len(failures or ())):
            fault = unequal_lengths("failure_modes", len(modes), "failures", size, "mode")
            faults.setdefault(lot, fault)


def _with_unlisted_units(lots: Lots, sent: Sent, faults: Faults) -> Lots:
    """Turn the shorthand `sample_size`, `test_end` into suspensions."""
    given_sizes, given_ends = sent.sample_size, sent.test_end
    if given_sizes.count(None) == given_ends.count(None) == len(lots):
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
            (unlisted > 0) & lots.has_entries,
            "sample_size leaves units unlisted, and their entry ages are unknown. List them under "
            "suspensions, with suspension_entries.",
            ("/sample_size",),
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
    return replace(lots, suspensions=suspensions)
