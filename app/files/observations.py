"""The rows of a life test, each as the span of time in which its units failed."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.account import ask_about_life_columns
from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.layout.numbers import read_counts, read_exact
from app.files.layout.pairs import merge_failure_times
from app.files.layout.ranges import split_ranges
from app.files.life_columns import LifeColumns, find_life_columns
from app.files.modes import read_modes
from app.files.readouts import read_readouts
from app.files.roles import Role
from app.files.spans import Floats, read_spans, time_unit
from app.files.statuses import State, read_states
from app.files.vocabulary import GAPS
from app.files.wording import counted, listed, shown
from app.schemas.sample import Interval, Sample

Key = TypeVar("Key", bound=Hashable)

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
    are_stated: bool
    """Whether the file, or the caller, says which units failed."""
    entries: Floats | None = None
    modes: NDArray[np.object_] | None = None
    """Both have one for each row."""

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
        entries = None if self.entries is None else self.entries[self.positions[members]]
        modes = None if self.modes is None else self.modes[self.positions[members]]
        for name, chosen in ("failure", exact), ("suspension", open_ended):
            if chosen.any():
                fields[f"{name}s"] = starts[chosen].tolist()
                if self.counts is not None:
                    fields[f"{name}_counts"] = counts[chosen].tolist()
                if entries is not None and entries.any():
                    fields[f"{name}_entries"] = entries[chosen].tolist()
        if modes is not None and exact.any():
            fields["failure_modes"] = modes[exact].tolist()
        if (between := ~(exact | open_ended)).any():
            parts = {"start": starts, "end": ends, "count": counts, "entry": entries, "mode": modes}
            given = {
                name: part[between].tolist() for name, part in parts.items() if part is not None
            }
            rows = zip(*given.values(), strict=True)
            fields["intervals"] = [Interval(**dict(zip(given, row, strict=True))) for row in rows]
        return Sample(**fields)

    @property
    def failed_rows(self) -> NDArray[np.bool_]:
        failed = np.zeros(len(self.column.cells), bool)
        failed[self.positions[np.isfinite(self.ends)]] = True
        return failed

    def only_failing(self, failing: NDArray[np.bool_]) -> tuple["Observations", NDArray[np.intp]]:
        """With the other rows' units suspended, and those that have a time on test.

        An interval's units leave at its middle, as in the analysis of modes.
        """
        kept = failing[self.positions]
        starts = np.where(kept | np.isinf(self.ends), self.starts, self.starts / 2 + self.ends / 2)
        changed = replace(self, starts=starts, ends=np.where(kept, self.ends, np.inf), modes=None)
        return changed, np.flatnonzero(kept | (starts > 0))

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
    merge_failure_times(sheet)
    columns = find_life_columns(sheet)
    ask_about_life_columns(sheet, columns)
    main = columns.time or columns.end
    assert main is not None
    states = _states(sheet, columns, main)
    _refuse_unnumbered_rows(sheet, main, states)
    starts, ends, unit = read_spans(sheet, columns, states)
    if not (columns.end or columns.sizes) and (starts == ends).any():
        _ask_about_inspections(sheet, main)
    excused = (states == State.SUSPENDED) & untimed_survivors
    main.refuse(np.isnan(starts) & ~excused, "the row needs a time. Give one, or remove the row.")
    main.refuse(starts < 0, "a time cannot be negative. Write a survivor as 1500+.")
    unit = time_unit(sheet, main, unit)
    are_stated = columns.tells_survivors or bool(
        sheet.option("status_column") or (starts < ends).any()
    )
    found = Observations(starts, ends, None, np.arange(len(starts)), main, unit, are_stated)
    if columns.count:
        found = _counted(sheet, columns, columns.count, found)
    if columns.entry:
        found = _entered(sheet, columns.entry, found)
    return replace(found, modes=read_modes(sheet, columns, found.failed_rows, are_stated))


def _states(sheet: Datasheet, columns: LifeColumns, times: Column) -> NDArray[np.int8]:
    if columns.status:
        return read_states(sheet, columns.status)
    is_of_survivors = times.role is Role.SUSPENSION_TIME
    if is_of_survivors and Hint.SUSPENSION.is_in(times.heading) and not columns.start:
        return np.full(len(times.cells), State.SUSPENDED, np.int8)
    if is_of_survivors and not (sheet.declines("status_column") or columns.start):
        raise AmbiguousFileError(
            f"It is unclear whether the units of {times.name} failed at those times. Set "
            "`status_column` to `none` if all did but those written as 1500+; or head the column "
            "`suspension time` if none did.",
            "/status_column",
        )
    return np.full(len(times.cells), State.UNSTATED, np.int8)


def _counted(
    sheet: Datasheet, columns: LifeColumns, column: Column, found: Observations
) -> Observations:
    starts, ends, positions = found.starts, found.ends, found.positions
    last_seen = np.where(np.isinf(ends), starts, ends)
    counts = read_counts(sheet, column, GAPS if columns.survivors or columns.sizes else ())
    survivors = None
    if columns.sizes:
        found.column.refuse(np.isinf(ends), "a read-out needs an exact time.")
        previous, counts, survivors = read_readouts(sheet, columns.sizes, column, ends, counts)
        starts = np.where(starts < ends, starts, previous)
    elif columns.survivors:
        if columns.end:
            sheet.notes.append("Suspended units are taken to have left at their interval's end.")
        survivors = _read_survivors(sheet, columns.survivors, last_seen)
    elif column.role is Role.FAILED and not (found.are_stated or counts.all()):
        sheet.warn("possible_survivors.counts", column)
    if survivors is not None:
        starts = np.concatenate([starts, last_seen])
        ends = np.concatenate([ends, np.full(len(ends), np.inf)])
        counts, positions = np.concatenate([counts, survivors]), np.tile(positions, 2)
    kept = counts > 0
    if not kept.any():
        raise UnreadableFileError(f"All counts in {column.name} are 0. Check the column.")
    if not columns.sizes and (unused := np.setdiff1d(positions, positions[kept])).size:
        rows = listed([found.column.line(position) for position in unused])
        sheet.notes.append(f"Left out for a count of 0: {rows}.")
    return replace(
        found, starts=starts[kept], ends=ends[kept], counts=counts[kept], positions=positions[kept]
    )


def _entered(sheet: Datasheet, column: Column, found: Observations) -> Observations:
    """A blank is a unit that was observed from new."""
    ages = read_exact(sheet, column, GAPS)
    if ages.unit and found.unit and ages.unit != found.unit:
        raise UnreadableFileError(
            f"The ages in {column.name} are in {ages.unit}, and the times in {found.unit}. "
            "Convert them to one unit."
        )
    entries = np.nan_to_num(ages.values)
    own = entries[found.positions]
    # A unit that had failed by its first inspection was still working when it entered.
    starts = np.where((found.starts == 0) & (own < found.ends), own, found.starts)
    if (wrong := (own < 0) | (own > starts)).any():
        position = int(found.positions[wrong.argmax()])
        raise AmbiguousFileError(
            f"{column.place(position)} is no age between 0 and the unit's time, which must count "
            "from new. Correct it, or set `entry_column` to `none` if these are no ages at entry.",
            "/entry_column",
        )
    return replace(found, starts=starts, entries=entries)


def _ask_about_inspections(sheet: Datasheet, times: Column) -> None:
    """A unit found failed at an inspection failed at some time before it."""
    if Hint.INSPECTION.is_in(times.heading) and not sheet.option("time_column"):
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
    counts = read_counts(sheet, column, GAPS)
    later = times[1:] > times[:-1]
    dwindling = later & (counts[1:] > 0) & (counts[1:] <= counts[:-1])
    if 2 * dwindling.sum() >= later.sum() and not Hint.SUSPENSION.is_in(column.heading):
        column.refuse(
            dwindling,
            "these units seem to be counted again in the next row. Give only those that left the "
            "test at each time, under the heading suspended.",
        )
    return counts
