"""Lives in days, from the dates on which service began and ended."""

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import AmbiguousFileError
from app.files.calendar import day_number
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.layout.dates import read_dates
from app.files.roles import Role
from app.files.statuses import State

Floats = NDArray[np.float64]


def read_dated_lives(
    sheet: Datasheet, start: Column, end: Column, states: NDArray[np.int8]
) -> tuple[Floats, Floats]:
    """The span of ages in which each unit failed. A unit with no end date is still in service."""
    others = [c for c in sheet.with_role(Role.REMOVAL_DATE, Role.LAST_SEEN_DATE) if c.sample]
    began, ended, *seen = read_dates(sheet, start.filled_down(sheet.notes), end, *others)
    start.refuse(np.isnan(began), "the row needs the date on which its service began.")
    is_open, is_stated = np.isnan(ended), states != State.UNSTATED
    survived = np.where(is_stated, states == State.SUSPENDED, is_open)
    end.refuse(is_open & ~survived, "the row's status says failed, so it needs a date.")
    for column, days in zip(others, seen, strict=True):
        if (np.isnan(ended) & ~np.isnan(days)).any():
            sheet.take(column, "the dates on which survivors were last in service")
            ended = np.where(np.isnan(ended), days, ended)
    ended = _closed_as_of(sheet, start, end, began, ended)
    end.refuse(ended < began, f"the service ends before its start in {start.name}.")
    _caution(sheet, end, (~is_stated & ~survived).any())
    # Rounded to a millisecond or so, because a time of day is no exact fraction.
    lives = np.round(ended - began, 8)
    if (same_day := (lives == 0) & ~survived).any():
        sheet.notes.append("A failure on the day of the start lies between 0 and 1 day.")
    starts = np.where(states == State.FAILED_BEFORE, 0, lives)
    return starts, np.where(survived, np.inf, np.where(same_day, 1, lives))


def _closed_as_of(
    sheet: Datasheet, start: Column, end: Column, began: Floats, ended: Floats
) -> Floats:
    is_open = np.isnan(ended)
    if not is_open.any():
        return ended
    as_of = sheet.life_options.as_of
    if as_of is None:
        raise AmbiguousFileError(
            f"{end.place(int(is_open.argmax()))} holds no date, so that unit seems to be still in "
            "service. Set `as_of` to the last day that the records cover, as in 2026-06-30.",
            "/as_of",
        )
    today = day_number(as_of)
    for column, days in (start, began), (end, ended):
        column.refuse(
            days >= today + 1, f"that is later than `as_of`, {as_of}. Correct one of them."
        )
    sheet.notes.append(f"Units with no date in {end.name} were still in service on {as_of}.")
    return np.where(is_open, np.maximum(today, began), ended)


def _caution(sheet: Datasheet, end: Column, has_unstated_ends: np.bool_) -> None:
    sheet.notes.append("The lives are in days.")
    is_of_failures = end.role is Role.FAILURE_DATE or sheet.option("status_column")
    if has_unstated_ends and not is_of_failures:
        sheet.warn("possible_survivors.removals", end)
    if clocks := sheet.with_role(Role.CLOCK):
        sheet.warn("column_unread", *clocks)
