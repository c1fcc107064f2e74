"""A file of repeated readings, as a request for /v1/degradation/paths."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from app.compute.arrays import Floats
from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.account import account_for_rest
from app.files.cautions import warn_of_dates
from app.files.degradation_columns import (
    CONDITION_ROLES,
    NAMING_ROLES,
    find_headings_among_numbers,
    headed_by_times,
    layout_of,
    measured_columns,
    time_candidates,
    time_in,
    unit_candidates,
)
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names, read_datasheet
from app.files.layout.labels import read_labels
from app.files.layout.numbers import read_exact
from app.files.layout.role_rules import is_held
from app.files.roles import DATE_ROLES, Role
from app.files.scales import names_logarithm
from app.files.sources.upload import uploaded_file
from app.files.wording import column_letter, counted
from app.schemas.common import warnings_of
from app.schemas.degradation import (
    DegradationFileOptions,
    DegradationLayout,
    DegradationPathsRequest,
    DegradationReading,
    DegradationUnit,
)

_NOT_READ = ("", "-", "–", "—", "na", "n/a", "#n/a", "nan")


@dataclass(frozen=True)
class _Readings:
    """One entry for each cell of `value`."""

    labels: list[str]
    times: Floats
    value: Column


def read_degradation(body: bytes, options: DegradationFileOptions) -> DegradationReading:
    sheet = read_datasheet(uploaded_file(body), options)
    find_headings_among_numbers(sheet)
    match options.layout or layout_of(sheet):
        case DegradationLayout.ROWS:
            readings = _row_for_each_reading(sheet)
        case DegradationLayout.COLUMNS:
            readings = _column_for_each_unit(sheet)
        case DegradationLayout.TIME_COLUMNS:
            readings = _column_for_each_time(sheet)
    units = _units(sheet, readings)
    _refuse_mixed_conditions(sheet, readings)
    if options.end_point is None:
        raise AmbiguousFileError(
            "The file holds readings, but not the value that ends a unit's life. Set `end_point`, "
            "in the unit of the values.",
            "/end_point",
        )
    account_for_rest(sheet)
    request = DegradationPathsRequest(units=units, end_point=options.end_point)
    if options.path:
        request.path = options.path
    return DegradationReading(
        request=request, notes=sheet.notes, warnings=warnings_of(sheet.warnings)
    )


def _required(sheet: Datasheet, option: str, meaning: str, candidates: list[Column]) -> Column:
    if column := sheet.choose(option, meaning, candidates):
        return column
    raise AmbiguousFileError(
        f"It is unclear which of {names(sheet.columns)} holds {meaning}. Set `{option}`, or "
        "`layout` if the table has a column for each unit or each time.",
        f"/{option}",
    )


def _time_column(sheet: Datasheet) -> Column:
    candidates = time_candidates(sheet) or sheet.with_role(*DATE_ROLES)[:1]
    return _required(sheet, "time_column", "the times", candidates)


def _times(sheet: Datasheet, column: Column) -> Floats:
    if names_logarithm(column.heading):
        raise UnreadableFileError(
            f"By its heading, {column.name} holds logarithms. Give the times themselves."
        )
    if column.role in DATE_ROLES:
        raise UnreadableFileError(
            f"The dates of {column.name} do not say when the test began. Give the time on test."
        )
    times = read_exact(sheet, column.filled_down(sheet.notes)).values
    column.refuse(times < 0, "a time cannot be negative.")
    warn_of_dates(sheet, column, times, column.unit)
    return times


def _row_for_each_reading(sheet: Datasheet) -> _Readings:
    time = _time_column(sheet)
    unit = sheet.choose("unit_column", "the units' names", unit_candidates(sheet, [time]))
    labels = read_labels(sheet, unit) if unit else ["1"] * len(time.cells)
    measured = measured_columns(sheet, [], labels)
    measured = [c for c in measured if c.role not in NAMING_ROLES and c.levels > 1]
    named = [column for column in measured if column.role is Role.VALUE]
    value = _required(sheet, "value_column", "the readings", named or measured)
    return _Readings(labels, _times(sheet, time), value)


def _column_for_each_unit(sheet: Datasheet) -> _Readings:
    time = _time_column(sheet)
    columns = measured_columns(sheet, [])
    headings = [column.heading or column_letter(column.index) for column in columns]
    if len(set(headings)) < len(headings):
        headings = [f"{c.heading} {column_letter(c.index)}".strip() for c in columns]
    value = _stacked(sheet, columns, "one unit each")
    labels = np.repeat(headings, len(time.cells)).tolist()
    return _Readings(labels, np.tile(_times(sheet, time), len(columns)), value)


def _column_for_each_time(sheet: Datasheet) -> _Readings:
    columns = headed_by_times(sheet)
    value = _stacked(sheet, columns, "one time each")
    cells = [time_in(column.heading) or "" for column in columns]
    # A bare 0 would count as a second unit of time beside 250 h.
    timed = [at for at, cell in enumerate(cells) if cell != "0"]
    headings = replace(
        value,
        heading="the headings",
        cells=list(cells),
        rows=[columns[0].rows[0] - 1] * len(columns),
        sources=columns,
    )
    times = np.zeros(len(columns))
    times[timed] = _times(sheet, headings.take(timed))
    rows = columns[0].rows
    distinct = [c for c in sheet.free if len(set(c.cells)) == len(c.cells)]
    named = [column for column in distinct if column.role in NAMING_ROLES and not column.is_serial]
    unit = sheet.choose("unit_column", "the units' names", (named or distinct)[:1])
    labels = read_labels(sheet, unit) if unit else [f"row {row}" for row in rows]
    return _Readings(labels * len(columns), times.repeat(len(rows)), value)


def _stacked(sheet: Datasheet, columns: list[Column], meaning: str) -> Column:
    if not columns:
        raise UnreadableFileError(
            f"The table has no columns of {meaning}. Check `layout`.", "/layout"
        )
    sheet.taken.update(column.index for column in columns)
    sheet.notes.append(f"Read as the readings of {meaning}: {names(columns)}.")
    return Column(
        index=-1,
        heading="the readings",
        cells=[cell for column in columns for cell in column.cells],
        rows=[row for column in columns for row in column.rows],
        sources=[column for column in columns for _ in column.cells],
    )


def _units(sheet: Datasheet, readings: _Readings) -> list[DegradationUnit]:
    values, times = read_exact(sheet, readings.value, _NOT_READ).values, readings.times.tolist()
    positions: dict[str, dict[float, int]] = defaultdict(dict)
    present = np.flatnonzero(~np.isnan(values)).tolist()
    for position in present:
        if positions[readings.labels[position]].setdefault(times[position], position) != position:
            raise readings.value.fault(
                position,
                f"this unit has another reading at time {times[position]:g}. Give each unit a "
                "name of its own, and set `unit_column` to the column of those names.",
            )
    if skipped := len(values) - len(present):
        sheet.notes.append(f"Left out: {counted(skipped, 'cell')} without a reading.")
    sheet.notes.append(f"{counted(len(positions), 'unit')}, {counted(len(present), 'reading')}.")
    return [
        DegradationUnit(
            id=label, times=sorted(own), values=values[[own[at] for at in sorted(own)]].tolist()
        )
        for label, own in positions.items()
    ]


def _refuse_mixed_conditions(sheet: Datasheet, readings: _Readings) -> None:
    """A set point is the same in all rows of a unit, and a logged temperature stays near it."""
    for column in sheet.with_role(*CONDITION_ROLES):
        units = readings.labels[: len(column.cells)]
        is_set = len(set(zip(units, column.cells, strict=True))) == len(set(units))
        are_apart = is_held(column, units) and not is_held(column, [""] * len(units))
        if are_apart or (is_set and len(set(column.cells)) > 1):
            raise UnreadableFileError(
                f"By {column.name}, the units were tested under different conditions, so their "
                "lives are not one sample. Send each condition's rows alone, or remove the column."
            )
