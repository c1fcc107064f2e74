"""A log of repairs, as a request about repairable systems."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.errors import AmbiguousFileError, TooLargeError
from app.compute.field.histories import MAX_REPAIRS
from app.compute.notices import Notice
from app.files.account import account_for_rest
from app.files.calendar import day_number, is_datum
from app.files.cautions import warn_of_dates
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, read_datasheet
from app.files.layout.dates import read_dates
from app.files.layout.labels import read_labels
from app.files.layout.numbers import read_counts, read_exact, read_numbers
from app.files.repairs.columns import LogColumns, find_columns
from app.files.repairs.events import Event, read_events
from app.files.sources.upload import uploaded_file
from app.files.vocabulary import GAPS, any_of, fold, phrases
from app.files.wording import counted, quoted
from app.schemas.common import warnings_of
from app.schemas.field_files import RepairsFileOptions, RepairsReading
from app.schemas.repairs import MAX_AGE, MAX_SYSTEMS, RepairedSystem, RepairsRequest

_BETWEEN = re.compile(any_of(phrases("""
    between, since last, since previous, interarrival, inter arrival, tbf, gap,
    giữa, 间隔""")))  # fmt: skip


@dataclass(frozen=True)
class _Log:
    """A figure for each row. Times are ages, readings or day numbers; NaN where there is none."""

    systems: Ints
    """Positions in `names`."""
    names: list[str | None]
    times: Floats
    events: Ints
    starts: Floats
    ends: Floats

    def latest(self, values: Floats, rows: Flags | bool = True) -> Floats:
        """Each system's greatest value in these rows; NaN where it has none."""
        found = np.full(len(self.names), np.nan)
        np.fmax.at(found, self.systems, np.where(rows, values, np.nan))
        return found


def read_repairs(body: bytes, options: RepairsFileOptions) -> RepairsReading:
    sheet = read_datasheet(uploaded_file(body), options)
    columns = find_columns(sheet)
    log = _read_log(sheet, columns, options)
    repairs = (log.events == Event.REPAIR) & ~np.isnan(log.times)
    counts = (
        read_counts(sheet, columns.count, GAPS) if columns.count else np.ones(len(repairs), int)
    )
    if columns.count:
        columns.count.refuse(repairs & columns.count.gaps, "give the number of repairs, or 0.")
        log.events[repairs & (counts == 0)] = Event.END
        repairs &= counts > 0
    if len(log.names) > MAX_SYSTEMS or counts[repairs].sum() > MAX_REPAIRS:
        raise TooLargeError(
            f"A file may hold {MAX_SYSTEMS:,} systems and {MAX_REPAIRS:,} repairs. Split the fleet."
        )
    starts, ends = _starts(log, columns, options), _ends(sheet, log, columns, options, repairs)
    ages = log.times - starts[log.systems]
    columns.time.refuse(ages < 0, "that is before the system entered service.")
    columns.time.refuse((ends < starts)[log.systems], "this system's end is before its start.")
    too_old = np.fmax(ages, (ends - starts)[log.systems]) > MAX_AGE
    columns.time.refuse(too_old, "the system's age is too large. Correct it.")
    if columns.is_dated and (first_day := repairs & (ages == 0)).any():
        # No power law has a repair at age 0, and a date gives the age only to a day.
        sheet.notes.append("A repair on the day of the start has the age of half a day.")
        ages[first_day] = 0.5
        own = log.systems[first_day]
        ends[own] = np.maximum(ends[own], starts[own] + 0.5)
    _warn_of_lost_systems(sheet, columns)
    account_for_rest(sheet)
    systems = _systems(log, ages, counts * repairs, ends - starts)
    sheet.notes.append(
        f"{counted(len(systems), 'system')}, {counted(int(counts[repairs].sum()), 'repair')}."
        + " Ages are in days." * columns.is_dated
    )
    request = RepairsRequest(systems=systems)
    return RepairsReading(request=request, notes=sheet.notes, warnings=warnings_of(sheet.warnings))


def _read_log(sheet: Datasheet, columns: LogColumns, options: RepairsFileOptions) -> _Log:
    size = len(columns.time.cells)
    labels: list[str | None] = (
        [*read_labels(sheet, columns.system)] if columns.system else [None] * size
    )
    positions = {name: at for at, name in enumerate(dict.fromkeys(labels))}
    systems = np.array([positions[name] for name in labels])
    events = read_events(sheet, columns.event) if columns.event else np.full(size, Event.REPAIR)
    limits = [c.filled_down(sheet.notes, blanks=False) for c in (columns.start, columns.end) if c]
    if columns.is_dated:
        times, *found = read_dates(sheet, columns.time, *limits)
    else:
        numbers = read_numbers(sheet, columns.time, GAPS)
        columns.time.refuse(numbers.below, "the age at a repair must be exact.")
        times, events[numbers.above] = numbers.values, Event.END
        warn_of_dates(sheet, columns.time, times, numbers.unit)
        found = []
        for column in limits:
            figures = read_exact(sheet, column, GAPS)
            if figures.unit and numbers.unit and figures.unit != numbers.unit:
                raise column.fault(0, f"the ages are in {numbers.unit}. Convert them to one unit.")
            found.append(figures.values)
    absent = np.full(size, np.nan)
    starts, ends = found[0] if columns.start else absent, found[-1] if columns.end else absent
    # Only a system with no repair at all may leave its time empty.
    is_alone = np.bincount(systems)[systems] == 1
    is_marked = (events == Event.REPAIR) & bool(columns.event)
    columns.time.refuse(
        np.isnan(times) & (is_marked | ~is_alone), "the event's age or date must stand here."
    )
    if not columns.is_dated and _runs_between_repairs(sheet, columns.time, options):
        order = systems.argsort(kind="stable")
        own = np.split(times[order], np.bincount(systems).cumsum()[:-1])
        columns.time.refuse(times < 0, "a time cannot be negative.")
        times[order] = np.concatenate([gaps.cumsum() for gaps in own])
    return _Log(systems, list(positions), times, events, starts, ends)


def _warn_of_lost_systems(sheet: Datasheet, columns: LogColumns) -> None:
    """A system may be named Total or Max, and its rows then look like summaries."""
    if not (system := columns.system):
        return
    timed = [column.index for column in (columns.time, columns.start, columns.end) if column]
    for row, cells in sheet.summaries.items():
        if system.index in cells and any(is_datum(cells.get(index, "")) for index in timed):
            sheet.warn("rows_left_out", system, row=str(row), name=quoted(cells[system.index]))
            return


def _runs_between_repairs(sheet: Datasheet, time: Column, options: RepairsFileOptions) -> bool:
    if options.between_repairs is None and _BETWEEN.search(fold(time.heading)):
        raise AmbiguousFileError(
            f"By its heading, {time.name} holds times between repairs, and not ages. Set "
            "`between_repairs` to `true` if each system's rows are in order, or to `false`.",
            "/between_repairs",
        )
    if options.between_repairs:
        sheet.notes.append("Each time was added to those above it of the same system.")
    return bool(options.between_repairs)


def _own_value(log: _Log, column: Column | None, values: Floats, option: str) -> Floats:
    """What a column says of each system, in any or all of its rows."""
    found = log.latest(values)
    if column:
        problem = f"this system has another value in another row. Correct it, or set `{option}`."
        column.refuse(values < found[log.systems], problem)
    return found


def _or_day(values: Floats, day: date | None) -> Floats:
    return np.where(np.isnan(values), day_number(day), values) if day else values


def _starts(log: _Log, columns: LogColumns, options: RepairsFileOptions) -> Floats:
    stated = _own_value(log, columns.start, log.starts, "start_column")
    marked = np.where(log.events == Event.START, log.times, np.nan)
    starts = np.where(np.isnan(stated), log.latest(marked), stated)
    columns.time.refuse(abs(marked - starts[log.systems]) > 0, "this system has two starts.")
    if not columns.is_dated:
        if not options.start_column:
            columns.time.refuse(
                marked > 0,
                "systems must be watched from age 0. If this is a meter's reading when new, "
                "put it in a column and set `start_column`.",
            )
        return np.nan_to_num(starts)
    starts = _or_day(starts, options.start_date)
    for row in np.flatnonzero(np.isnan(starts)[log.systems])[:1]:
        raise AmbiguousFileError(
            f"{columns.time.place(row)}: the day on which this system entered service is unknown. "
            "Set `start_date`, or give each system's in a column and set `start_column`.",
            "/start_date",
            "/start_column",
        )
    return starts


def _ends(
    sheet: Datasheet, log: _Log, columns: LogColumns, options: RepairsFileOptions, repairs: Flags
) -> Floats:
    """NaN for a system whose observation stopped at its last repair."""
    seen, last_repair = (
        log.latest(log.times, log.events == Event.END),
        log.latest(log.times, repairs),
    )
    if options.end_code or options.repair_code or columns.count:
        seen[seen < last_repair] = np.nan  # Such as a service between two repairs.
    ends = np.fmax(_own_value(log, columns.end, log.ends, "end_column"), seen)
    if columns.is_dated:
        # The whole of the last day was watched, as far as times of day go.
        on_last_day = np.floor(last_repair) == _or_day(ends, options.as_of)
        ends = np.where(on_last_day, last_repair, _or_day(ends, options.as_of))
    late = repairs & (log.times > ends[log.systems])
    columns.time.refuse(late, "that is after this system's end of observation.")
    idle = np.isnan(ends) & np.isnan(last_repair)
    columns.time.refuse(idle[log.systems], "this system has no repair and no end of observation.")
    if missing := int(np.isnan(ends).sum()):
        sheet.warnings.append(Notice.of("field_files.ends_missing", count=missing))
    if missing and not columns.is_dated and options.between_repairs is None and _is_unsorted(log):
        sheet.warnings.append(Notice.of("field_files.possibly_between_repairs"))
    return ends


def _is_unsorted(log: _Log) -> bool:
    order = log.systems.argsort(kind="stable")
    steps = np.diff(log.times[order])[np.diff(log.systems[order]) == 0]
    return bool((steps > 0).any() and (steps < 0).any())


def _systems(log: _Log, ages: Floats, counts: Ints, ends: Floats) -> list[RepairedSystem]:
    owners, ages = log.systems.repeat(counts), ages.repeat(counts)
    sizes = np.bincount(owners, minlength=len(log.names))
    histories = np.split(ages[np.lexsort((ages, owners))], sizes.cumsum()[:-1])
    return [
        RepairedSystem(id=name, repair_times=times.tolist(), end=None if np.isnan(end) else end)
        for name, times, end in zip(log.names, histories, ends.tolist(), strict=True)
    ]
