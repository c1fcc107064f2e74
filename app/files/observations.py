"""The rows of a life test, each as the span of time in which its units failed."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.layout.numbers import read_counts, read_exact, read_numbers
from app.files.layout.ranges import split_ranges
from app.files.life_columns import LifeColumns, find_life_columns
from app.files.roles import Role, names_inspections, names_removals
from app.files.statuses import State, read_states
from app.files.units import LIFE_UNITS, TEMPERATURE_UNITS, life_unit_in_titles, unit_stated
from app.files.vocabulary import OPEN_END
from app.files.wording import counted, listed, shown
from app.schemas.sample import Interval, Sample

Key = TypeVar("Key", bound=Hashable)
Floats = NDArray[np.float64]

_BLANKS = ("", "-")
_STARTS_WITH_DIGIT = re.compile(r"\d").match
_HAS_DIGIT = re.compile(r"\d").search


@dataclass(frozen=True)
class Observations:
    starts: Floats
    ends: Floats
    """Equal to the start for a failure, and infinite for a suspension."""
    counts: NDArray[np.int64] | None
    positions: NDArray[np.intp]
    """Each observation's row in the table. A row may count both failed and suspended units."""
    column: Column
    """The column to name when a time is at fault."""
    unit: str | None

    def grouped(self, labels: Sequence[Key]) -> dict[Key, NDArray[np.intp]]:
        """The observations of each label, in the order of the file. `labels` has one a row."""
        numbers: dict[Key, int] = {}
        of_row = np.array([numbers.setdefault(label, len(numbers)) for label in labels])
        groups = of_row[self.positions]
        order = np.argsort(groups, kind="stable")
        members = np.split(order, np.cumsum(np.bincount(groups, minlength=len(numbers)))[:-1])
        return {label: found for label, found in zip(numbers, members, strict=True) if found.size}

    def sample(self, members: NDArray[np.intp]) -> Sample:
        starts, ends = self.starts[members], self.ends[members]
        counts = np.ones(len(members), int) if self.counts is None else self.counts[members]
        exact, open_ended = starts == ends, np.isinf(ends)
        fields: dict[str, Any] = {}
        for name, chosen in ("failure", exact), ("suspension", open_ended):
            if chosen.any():
                fields[f"{name}s"] = starts[chosen].tolist()
                if self.counts is not None:
                    fields[f"{name}_counts"] = counts[chosen].tolist()
        if (between := ~(exact | open_ended)).any():
            spans = zip(*(a[between].tolist() for a in (starts, ends, counts)), strict=True)
            fields["intervals"] = [Interval(start=s, end=e, count=n) for s, e, n in spans]
        return Sample(**fields)

    def units(self, chosen: NDArray[np.intp] | NDArray[np.bool_] | slice) -> int:
        return len(self.ends[chosen]) if self.counts is None else int(self.counts[chosen].sum())

    @property
    def survivors(self) -> int:
        return self.units(np.isinf(self.ends))

    def tally(self) -> str:
        total, survived = self.units(slice(None)), self.survivors
        between = total - survived - self.units(self.starts == self.ends)
        within = f" ({between:,} of them within an interval)" if between else ""
        failed = total - survived
        return f"{counted(total, 'unit')}: {failed:,} failed{within} and {survived:,} survived."


def read_observations(sheet: Datasheet, untimed_survivors: bool = False) -> Observations:
    """With `untimed_survivors`, a suspended unit may lack a time; its start is then NaN."""
    split_ranges(sheet)
    columns = find_life_columns(sheet)
    main = columns.time or columns.end
    assert main is not None
    states = np.full(len(main.cells), State.UNSTATED, np.int8)
    if columns.status:
        states = read_states(sheet, columns.status)
    elif main.role is Role.SUSPENSION_TIME and names_removals(main.heading):
        states[:] = State.SUSPENDED
    elif main.role is Role.SUSPENSION_TIME and not sheet.declines("status_column"):
        raise AmbiguousFileError(
            f"It is unclear whether the units of {main.name} failed at those times. Set "
            "`status_column` to `none` if all did but those written as 1500+; or head the column "
            "`suspension time` if none did.",
            "/status_column",
        )
    _refuse_unnumbered_rows(sheet, main, states)
    starts, ends, unit = _spans(sheet, columns, states)
    if columns.end is None and (starts == ends).any():
        _ask_about_inspections(sheet, main)
    excused = (states == State.SUSPENDED) & untimed_survivors
    main.refuse(np.isnan(starts) & ~excused, "the row needs a time. Give one, or remove the row.")
    main.refuse(starts < 0, "a time cannot be negative. Write a survivor as 1500+.")
    unit = time_unit(sheet, main, unit)
    positions = np.arange(len(starts))
    if columns.count is None:
        return Observations(starts, ends, None, positions, main, unit)
    counts = read_counts(sheet, columns.count, _BLANKS if columns.survivors else ())
    if columns.survivors:
        if columns.end:
            sheet.notes.append("Suspended units are taken to have left at their interval's end.")
        last_seen = np.where(np.isinf(ends), starts, ends)
        starts = np.concatenate([starts, last_seen])
        ends = np.concatenate([ends, np.full(len(ends), np.inf)])
        counts = np.concatenate([counts, _read_survivors(sheet, columns.survivors, last_seen)])
        positions = np.tile(positions, 2)
    kept = counts > 0
    if not kept.any():
        raise UnreadableFileError(f"All counts in {columns.count.name} are 0. Check the column.")
    if (unused := np.setdiff1d(positions, positions[kept])).size:
        rows = listed([main.line(position) for position in unused])
        sheet.notes.append(f"Left out for a count of 0: {rows}.")
    return Observations(starts[kept], ends[kept], counts[kept], positions[kept], main, unit)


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


def _spans(
    sheet: Datasheet, columns: LifeColumns, states: NDArray[np.int8]
) -> tuple[Floats, Floats, str | None]:
    starts, ends = np.full((2, len(states)), np.nan)
    units = set()
    if columns.time:
        times = read_numbers(sheet, columns.time, OPEN_END if columns.end else _BLANKS)
        if times.unit in TEMPERATURE_UNITS:
            raise UnreadableFileError(
                f"The numbers in {columns.time.name} are in {times.unit}, so they are no times. "
                "Write a survivor as 1500+, or set `time_column` to another column."
            )
        stated = states != State.UNSTATED
        columns.time.refuse(
            stated & (times.above & (states != State.SUSPENDED))
            | (times.below & (states == State.SUSPENDED)),
            "the row's status says otherwise. Correct one of them.",
        )
        if columns.status:
            columns.status.refuse(
                ~(stated | times.above | times.below | np.isnan(times.values)),
                "the row needs a status. If only one kind of unit is marked, name this column in "
                "`status_column`; to read all units as failed, set that to `none`.",
            )
        starts = np.where(
            times.below | (states == State.FAILED_BEFORE), 0 * times.values, times.values
        )
        ends = np.where(times.above | (states == State.SUSPENDED), np.inf, times.values)
        columns.time.refuse(times.below & (times.values <= 0), "a time cannot be negative.")
        units.add(times.unit)
    if columns.start and columns.end:
        left, right = (read_exact(sheet, c, OPEN_END) for c in (columns.start, columns.end))
        units |= {left.unit, right.unit}
        lower, upper = _intervals(columns.end, left.values, right.values, states)
        untimed = np.isnan(starts)
        if (clash := ~untimed & ~np.isnan(lower) & ((lower != starts) | (upper != ends))).any():
            raise AmbiguousFileError(
                f"{columns.end.place(int(clash.argmax()))} belongs to an interval, but the row has "
                "a time too. Set `start_column` to `none` to read the times, or `time_column` to "
                "`none` to read the intervals.",
                "/start_column",
                "/time_column",
            )
        starts, ends = np.where(untimed, lower, starts), np.where(untimed, upper, ends)
    if len(stated_units := sorted(filter(None, units))) > 1:
        raise UnreadableFileError(
            f"The columns of times are in {listed(stated_units)}. Convert them to one unit."
        )
    return starts, ends, next(iter(stated_units), None)


def _intervals(
    column: Column, left: Floats, right: Floats, states: NDArray[np.int8]
) -> tuple[Floats, Floats]:
    column.refuse((right < left) | (right < 0), "the interval ends before it starts.")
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


def _ask_about_inspections(sheet: Datasheet, times: Column) -> None:
    """A unit found failed at an inspection failed at some time before it."""
    if names_inspections(times.heading) and not sheet.option("time_column"):
        raise AmbiguousFileError(
            f"By its heading, {times.name} holds times of inspection, so the failures came "
            "earlier. Give each failure's interval in columns headed start and end; or set "
            "`time_column` to that column to read them as exact times of failure.",
            "/time_column",
        )


def _refuse_unnumbered_rows(sheet: Datasheet, times: Column, states: NDArray[np.int8]) -> None:
    """Last rows that break the units' numbering are more likely a mean or a fit than units."""
    for serial in sheet.with_role(Role.SERIAL):
        is_numbered = _STARTS_WITH_DIGIT if serial.is_numeric else _HAS_DIGIT
        if is_numbered(str(serial.cells[-1])):
            continue
        others = (at for at, cell in enumerate(serial.cells) if not is_numbered(str(cell)))
        first = next(others)
        if first < 3 or any(is_numbered(str(cell)) for cell in serial.cells[first:]):
            continue
        if states[first] == State.UNSTATED and not shown(times.cells[first]).endswith("+"):
            raise times.fault(
                first,
                f"the numbering in {serial.name} stops above this row, so it may be a summary. "
                "Number the row, or remove it.",
            )


def _read_survivors(sheet: Datasheet, column: Column, times: Floats) -> NDArray[np.int64]:
    """Counts that dwindle as time goes on are of the same units, seen at each inspection."""
    counts = read_counts(sheet, column, _BLANKS)
    later = times[1:] > times[:-1]
    dwindling = later & (counts[1:] > 0) & (counts[1:] <= counts[:-1])
    if 2 * dwindling.sum() >= later.sum() and not names_removals(column.heading):
        column.refuse(
            dwindling,
            "these units seem to be counted again in the next row. Give only those that left the "
            "test at each time, under the heading suspended.",
        )
    return counts
