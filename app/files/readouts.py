"""A test that is read out at set times, each with the units on test and those found failed."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import AmbiguousFileError
from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.layout.labels import read_labels
from app.files.layout.numbers import read_counts
from app.files.roles import Role
from app.schemas.files import FailureCounts

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]

_MOST_KEYS = 8


def read_readouts(
    sheet: Datasheet, sizes: Column, failures: Column, times: Floats, counts: Counts
) -> tuple[Floats, Counts, Counts]:
    """For each row: the read-out before it, the units failed since, and those last seen at it."""
    on_test = read_counts(sheet, sizes.filled_down(sheet.notes))
    meaning = sheet.life_options.failure_counts
    if meaning is None and failures.role is Role.RUNNING_TOTAL:
        meaning = FailureCounts.CUMULATIVE
    series = [[row] for row in range(len(times))]
    if meaning is not FailureCounts.SEPARATE:
        series = _series(sheet, times)
    previous, failed, left = np.zeros(len(times)), counts.copy(), np.zeros_like(counts)
    is_evident = not Hint.AT_RISK.is_in(sizes.heading)
    for rows in series:
        previous[rows[1:]] = times[rows[:-1]]
        if meaning is FailureCounts.CUMULATIVE:
            failed[rows] = np.diff(counts[rows], prepend=0)
        left[rows] = _leaving(on_test[rows], failed[rows])
        is_constant = len(set(on_test[rows].tolist())) == 1 and failed[rows[:-1]].any()
        could_be_totals = is_constant and (np.diff(counts[rows]) >= 0).all()
        is_impossible = len(rows) > 1 and (left[rows] < 0).any()
        if (previous[rows[1:]] == times[rows[1:]]).any() or could_be_totals or is_impossible:
            _ask(sizes, failures, meaning)
        is_evident &= not (is_constant or left[rows[:-1]].any())
    failures.refuse(failed < 0, "a running total cannot fall. Correct the cell.")
    failures.refuse(left < 0, f"more units failed than {sizes.name} allows. Correct one of them.")
    failures.refuse((previous == times) & (failed > 0), "no time passed since the read-out before.")
    sheet.notes.append(
        "Each failure lies between its read-out and the one before. The other units survived to "
        "the last read-out that counts them."
    )
    if not (is_evident or meaning):
        sheet.warn("intervals_assumed.readouts", sizes, failures)
    return previous, failed, left


def _ask(sizes: Column, failures: Column, meaning: FailureCounts | None) -> None:
    if meaning is None:
        raise AmbiguousFileError(
            f"The numbers in {sizes.name} do not fall by those in {failures.name}. Set "
            "`failure_counts` to `new` if each row counts the failures since the read-out before, "
            "to `cumulative` if it counts all so far, or to `separate` if it has its own sample.",
            "/failure_counts",
        )


def _leaving(on_test: Counts, failed: Counts) -> Counts:
    """The working units that no later read-out counts."""
    left = np.zeros_like(failed)
    if (on_test == on_test[0]).all():  # The size at the start, repeated.
        left[-1] = on_test[0] - failed.sum()
    elif (-np.diff(on_test) == failed[1:]).all() and (-np.diff(on_test) != failed[:-1]).any():
        left[-1] = on_test[-1]  # The size after each read-out.
    else:
        left = on_test - failed - np.append(on_test[1:], 0)
    return left


def _series(sheet: Datasheet, times: Floats) -> list[list[int]]:
    """The rows of each lot or level, in order of time."""
    keys = [c for c in sheet.columns if c.role in (Role.LOT, Role.TEMPERATURE, Role.STRESS)]
    keys += sheet.named_by("lot_column", "stress_columns", "temperature_column")
    if not keys and len(set(times.tolist())) < len(times):
        keys = [c for c in sheet.with_role(None, Role.SERIAL, Role.OTHER) if c.is_grouping]
    labels = [read_labels(sheet, column) for column in keys[:_MOST_KEYS] if column.levels > 1]
    series = defaultdict(list)
    for row in np.argsort(times, kind="stable").tolist():
        series[tuple(names[row] for names in labels)].append(row)
    return list(series.values())
