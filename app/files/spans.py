"""The span of time in which each row's units failed: from times, intervals, readings or dates."""

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.dated_lives import read_dated_lives
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.layout.numbers import Numbers, read_exact, read_numbers
from app.files.life_columns import LifeColumns
from app.files.roles import Role
from app.files.start_end import start_end_question
from app.files.statuses import State
from app.files.units import LIFE_UNITS, TEMPERATURE_UNITS, life_unit_in_titles, unit_stated
from app.files.vocabulary import GAPS, OPEN_END
from app.files.wording import listed, shown
from app.schemas.files import StartEndMeaning

Floats = NDArray[np.float64]


def time_unit(sheet: Datasheet, column: Column, unit: str | None) -> str | None:
    """The unit of the times: their own, that of a column of units, or that of a title."""
    for units in sheet.with_role(Role.UNIT):
        cells = (cell for cell in dict.fromkeys(units.cells) if cell != "")
        found = {cell: unit_stated(shown(cell)) for cell in cells}
        if LIFE_UNITS.isdisjoint(found.values()):
            continue
        unit = unit or next(filter(None, found.values()))
        for cell in (cell for cell, other in found.items() if other != unit):
            problem = f"other times in {column.name} are in {unit}. Convert them to one unit."
            raise units.fault(units.cells.index(cell), problem)
        sheet.take(units, "the unit of the times")
    # Above other numbers, a bare `Min` or `Sec` might be anything.
    bare = unit_stated(column.heading) if len(column.heading) > 1 else None
    return unit or (bare if bare in LIFE_UNITS else life_unit_in_titles(sheet.titles))


def read_spans(
    sheet: Datasheet, columns: LifeColumns, states: NDArray[np.int8]
) -> tuple[Floats, Floats, str | None]:
    """The starts, the ends and their unit. A survivor's end is infinite; a missing time is NaN."""
    start, end = columns.start, columns.end
    if start and end and columns.start_end is StartEndMeaning.DATES:
        return *read_dated_lives(sheet, start, end, states), "days"
    if start and end and columns.start_end is StartEndMeaning.READINGS:
        times = _differences(sheet, start, end)
        return *_stated_spans(end, columns.status, times, states), times.unit
    starts, ends = np.full((2, len(states)), np.nan)
    unit = None
    if columns.time:
        times = read_numbers(sheet, columns.time, OPEN_END | GAPS if end else GAPS)
        starts, ends = _stated_spans(columns.time, columns.status, times, states)
        unit = times.unit
    if not (start and end):
        return starts, ends, unit
    left, right = (read_exact(sheet, column, OPEN_END | GAPS) for column in (start, end))
    survives_between = (
        (states == State.SUSPENDED) & (left.values > 0) & (left.values < right.values)
    )
    if survives_between.any() and not sheet.life_options.start_end:
        raise start_end_question(start, end)
    lower, upper = _intervals(end, left.values, right.values, states)
    untimed = np.isnan(starts)
    if (clash := ~untimed & ~np.isnan(lower) & ((lower != starts) | (upper != ends))).any():
        raise AmbiguousFileError(
            f"{end.place(int(clash.argmax()))} belongs to an interval, but the row has a time too. "
            "Set `start_column` to `none` to read the times, or `time_column` to `none` to read "
            "the intervals.",
            "/start_column",
            "/time_column",
        )
    unit = _one_unit(unit, left.unit, right.unit)
    return np.where(untimed, lower, starts), np.where(untimed, upper, ends), unit


def _one_unit(*units: str | None) -> str | None:
    if len(stated := sorted(set(filter(None, units)))) > 1:
        raise UnreadableFileError(
            f"The columns of times are in {listed(stated)}. Convert them to one unit."
        )
    return next(iter(stated), None)


def _stated_spans(
    column: Column, status: Column | None, times: Numbers, states: NDArray[np.int8]
) -> tuple[Floats, Floats]:
    if times.unit in TEMPERATURE_UNITS:
        raise UnreadableFileError(
            f"The numbers in {column.name} are in {times.unit}, so they are no times. "
            "Write a survivor as 1500+, or set `time_column` to another column."
        )
    stated, suspended = states != State.UNSTATED, states == State.SUSPENDED
    column.refuse(
        (stated & times.above & ~suspended) | (times.below & suspended),
        "the row's status says otherwise. Correct one of them.",
    )
    if status:
        status.refuse(
            ~(stated | times.above | times.below | np.isnan(times.values)),
            "the row needs a status. If only one kind of unit is marked, name this column in "
            "`status_column`; to read all units as failed, set that to `none`.",
        )
    column.refuse(times.below & (times.values <= 0), "a time cannot be negative.")
    starts = np.where(times.below | (states == State.FAILED_BEFORE), 0 * times.values, times.values)
    return starts, np.where(times.above | suspended, np.inf, times.values)


def _differences(sheet: Datasheet, start: Column, end: Column) -> Numbers:
    first, last = read_exact(sheet, start), read_numbers(sheet, end, GAPS)
    end.refuse(
        np.isnan(last.values),
        "give the reading now, and mark a unit that is still in service as in 1500+.",
    )
    end.refuse(last.values < first.values, "the reading is below the one at the start.")
    sheet.notes.append(f"Each life is {end.name} less {start.name}.")
    # Rounded, so that 130.7 less 10.2 is 120.5.
    lives = np.round(last.values - first.values, 9)
    end.refuse(~np.isfinite(lives), "the number is too large. Correct the cell.")
    return Numbers(lives, last.above, last.below, _one_unit(first.unit, last.unit))


def _intervals(
    column: Column, left: Floats, right: Floats, states: NDArray[np.int8]
) -> tuple[Floats, Floats]:
    column.refuse((right < left) | (right < 0), "the interval ends before it starts.")
    # Some programs write a failure before the first inspection with that time at both ends.
    is_before = (states == State.FAILED_BEFORE) & (left > 0) & ~(left < right)
    left, right = np.where(is_before, 0, left), np.where(is_before, left, right)
    suspended, open_ended = states == State.SUSPENDED, np.isnan(right) & ~np.isnan(left)
    column.refuse(
        open_ended & ~suspended & (states != State.UNSTATED),
        "an open end means a survivor, but the row's status says failed. Correct one of them.",
    )
    column.refuse(
        suspended & (left > 0) & (left < right),
        "a suspended unit has one time. Give it as the start, and leave the end empty.",
    )
    lower = np.where(np.isnan(left), 0 * right, left)
    lower = np.where(suspended & ~open_ended, right, lower)
    return lower, np.where(suspended | open_ended, np.inf, right)
