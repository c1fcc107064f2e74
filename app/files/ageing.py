"""The groups of each of the four thermal endurance tests, from a table with one value a row."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from app.compute.errors import AmbiguousFileError, TooLargeError, UnreadableFileError
from app.files.cautions import conclude
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.layout.labels import read_labels
from app.files.layout.numbers import read_celsius, read_counts, read_exact
from app.files.life_columns import time_column
from app.files.observations import read_observations
from app.files.roles import Role
from app.files.spans import Floats, time_unit
from app.files.units import HOURS_IN
from app.files.vocabulary import bracketed
from app.files.wording import counted
from app.schemas.thermal import AgeingGroup, ProofCycle, PropertyMeasurement, SpecimenReadings

MAX_TIMES = 5_000_000
MAX_TEMPERATURES = 1000

Rows = dict[float, list[int]]
"""Positions in the table, by temperature or by time."""


def groups_of_times(
    sheet: Datasheet, temperature: Column, specimens: int | None
) -> list[AgeingGroup]:
    temperatures = _temperatures(sheet, temperature)
    sizes = _specimens_column(sheet)
    found = read_observations(sheet, untimed_survivors=True)
    column = found.column.take(found.positions.tolist())
    known = found.starts == found.ends
    is_assumed = any(warning.code == "intervals_assumed" for warning in sheet.warnings)
    if is_assumed and found.starts.all():
        raise AmbiguousFileError(
            "The rows have a start and an end, and times to the end point cannot be intervals. If "
            "they are a meter's two readings, set `start_end` to `readings`. For a proof test, "
            "list each cycle with its number of failures and set `test_type` to `proof`.",
            "/start_end",
        )
    column.refuse(
        ~known & ~np.isinf(found.ends),
        "times to the end point cannot be intervals. For a proof test, list each cycle with its "
        "number of failures and set `test_type` to `proof`.",
    )
    if found.entries is not None and found.entries.any():
        raise AmbiguousFileError(
            "The method ages all specimens from new, but some have an age at entry. Fit an "
            "accelerated test, or set `entry_column` to `none` if the ageing began at 0.",
            "/entry_column",
        )
    column.refuse(found.ends == 0, "a time to the end point must be above 0.")
    hours = _in_hours(sheet, column, found.starts, found.unit)
    counts = np.ones(len(hours), int) if found.counts is None else found.counts
    if counts[known].sum() > MAX_TIMES:
        raise TooLargeError(f"The counts add up to more than {MAX_TIMES:,} times. Check them.")
    groups = []
    early = np.zeros(len(hours), bool)
    by_temperature = found.grouped(temperatures.tolist())
    for degrees, members in by_temperature.items():
        failed = members[known[members]]
        early[members] = ~known[members] & (hours[members] < hours[failed].max(initial=0))
        listed = int(counts[members].sum())
        size = specimens or (int(sizes[found.positions[members]].max()) if sizes.size else listed)
        times = np.repeat(hours[failed], counts[failed]).tolist()
        groups.append(_group(degrees, size, listed, times=times))
    column.refuse(
        early,
        "this specimen left the test before another of its group reached the end point, and the "
        "method needs survivors to outlast the known times. Remove it, or fit an accelerated test.",
    )
    conclude(sheet, found, list(by_temperature.values()), is_sized=bool(specimens or sizes.size))
    sheet.notes.append(_tally(groups, int(counts[known].sum())))
    return groups


def groups_of_cycles(
    sheet: Datasheet, temperature: Column, specimens: int | None
) -> list[AgeingGroup]:
    """Each row is one cycle at one temperature."""
    temperatures = _temperatures(sheet, temperature)
    sizes = _specimens_column(sheet)
    if specimens is None and not sizes.size:
        raise AmbiguousFileError(
            "The file does not say how many specimens were aged at each temperature. Set "
            "`specimens`, or add a column headed specimens.",
            "/specimens",
        )
    candidates = sheet.with_role(Role.FAILED) or sheet.with_role(Role.COUNT, Role.VALUE)
    failed = sheet.choose("count_column", "the failures in each cycle", candidates)
    if failed is None:
        raise AmbiguousFileError(
            "A proof test needs a row for every cycle, with its number of failures. Set "
            "`count_column` to the column of those numbers.",
            "/count_column",
        )
    failures = read_counts(sheet, failed)
    # A column that numbers the cycles has a heading like that of a life in cycles.
    numbering = [column for column in sheet.with_role(Role.TIME) if column.unit == "cycles"]
    if numbering and len(sheet.with_role(Role.TIME, Role.END)) > 1:
        sheet.take(numbering[0], "the numbers of the cycles")
    column, ends = _ageing_hours(sheet)
    column.refuse(ends == 0, "a cycle must end after 0 h.")
    starts = _cycle_starts(sheet, len(ends))
    groups = []
    for degrees, rows in _rows_by(temperatures, range(len(ends))).items():
        for above, row in pairwise(rows):
            if ends[row] <= ends[above]:
                raise column.fault(
                    row, "cycles must be in order, in hours from the start of ageing."
                )
        cycles: list[ProofCycle] = []
        for row in rows:
            if starts[row] > (cycles[-1].end_time if cycles else 0):
                cycles.append(ProofCycle(end_time=float(starts[row]), failures=0))
            cycles.append(ProofCycle(end_time=float(ends[row]), failures=int(failures[row])))
        size = specimens or int(sizes[rows].max())
        groups.append(_group(degrees, size, int(failures[rows].sum()), cycles=cycles))
    sheet.notes.append(_tally(groups, int(failures.sum())))
    return groups


def groups_of_measurements(
    sheet: Datasheet, temperature: Column, value: Column
) -> list[AgeingGroup]:
    """Each row is one specimen, destroyed after its ageing time."""
    _, hours = _ageing_hours(sheet)
    values = read_exact(sheet, value).values
    temperatures = _temperatures(sheet, temperature, blanks=("", "-"))
    aged = temperatures[hours > 0]
    temperature.refuse(
        np.isnan(temperatures) & (hours > 0), "an aged specimen needs a temperature."
    )
    if aged.size and (unaged := ~np.isin(temperatures, aged)).any():
        temperatures = np.where(unaged, aged[0], temperatures)
        sheet.notes.append(
            f"The unaged specimens were put with those of {aged[0]:g} °C. They give only the "
            "initial value."
        )
    temperature.refuse(np.isnan(temperatures), "a temperature must stand here.")
    sheet.notes.append(f"{counted(len(values), 'specimen')}, {int((hours == 0).sum()):,} unaged.")
    return [
        AgeingGroup(
            temperature=degrees,
            measurements=[
                PropertyMeasurement(time=time, values=values[same].tolist())
                for time, same in _rows_by(hours, rows).items()
            ],
        )
        for degrees, rows in _rows_by(temperatures, range(len(hours))).items()
    ]


def groups_of_readings(sheet: Datasheet, temperature: Column, value: Column) -> list[AgeingGroup]:
    """Each row is one reading of one specimen."""
    serials = sheet.with_role(Role.SERIAL)
    recurring = [column for column in serials if len(set(column.cells)) < len(column.cells)]
    specimen = sheet.choose("specimen_column", "the specimens' names", recurring)
    if specimen is None:
        raise AmbiguousFileError(
            "Each reading needs the name of its specimen. Set `specimen_column`.",
            "/specimen_column",
        )
    column, hours = _ageing_hours(sheet)
    values = read_exact(sheet, value).values
    labels = read_labels(sheet, specimen)
    groups = []
    for degrees, rows in _rows_by(_temperatures(sheet, temperature), range(len(hours))).items():
        by_specimen = defaultdict(list)
        for row in rows:
            by_specimen[labels[row]].append(row)
        readings = []
        for own in by_specimen.values():
            own.sort(key=hours.__getitem__)
            for above, row in pairwise(own):
                if hours[row] == hours[above]:
                    raise column.fault(row, "this specimen has another reading at the same time.")
            readings.append(
                SpecimenReadings(times=hours[own].tolist(), values=values[own].tolist())
            )
        groups.append(AgeingGroup(temperature=degrees, readings=readings))
    specimens = sum(len(group.readings or ()) for group in groups)
    sheet.notes.append(f"{counted(specimens, 'specimen')}, {counted(len(values), 'reading')}.")
    return groups


def _temperatures(sheet: Datasheet, column: Column, blanks: tuple[str, ...] = ()) -> Floats:
    temperatures = read_celsius(sheet, column, blanks)
    if len(np.unique(temperatures)) > MAX_TEMPERATURES:
        raise UnreadableFileError(
            f"There are more than {MAX_TEMPERATURES:,} temperatures in {column.name}. Give each "
            "specimen its oven's temperature."
        )
    return temperatures


def _rows_by(keys: Floats, rows: range | list[int]) -> Rows:
    grouped = defaultdict(list)
    for row, key in zip(rows, keys[rows].tolist(), strict=True):
        grouped[key].append(row)
    return grouped


def _specimens_column(sheet: Datasheet) -> Floats:
    """The group's size in each row; empty if the table has no such column."""
    for column in sheet.with_role(Role.SPECIMENS):
        if column.is_numeric and not column.is_serial:
            sheet.take(column, "the number of specimens at each temperature")
            return read_counts(sheet, column.filled_down(sheet.notes)).astype(float)
    return np.empty(0)


def _group(
    degrees: float,
    size: int,
    listed: int,
    times: list[float] | None = None,
    cycles: list[ProofCycle] | None = None,
) -> AgeingGroup:
    if size < listed:
        raise UnreadableFileError(
            f"The file lists {listed:,} specimens at {degrees:g} °C, but the group is said to have "
            f"{size:,}. Correct the number of specimens."
        )
    return AgeingGroup(temperature=degrees, specimens=size, times=times, cycles=cycles)


def _tally(groups: list[AgeingGroup], failed: int) -> str:
    total = sum(group.specimens or 0 for group in groups)
    return f"{counted(total, 'specimen')}: {failed:,} failed and {total - failed:,} survived."


def _ageing_hours(sheet: Datasheet) -> tuple[Column, Floats]:
    column = time_column(sheet)
    assert column is not None
    column = column.filled_down(sheet.notes)
    times = read_exact(sheet, column)
    column.refuse(times.values < 0, "an ageing time cannot be negative.")
    return column, _in_hours(sheet, column, times.values, time_unit(sheet, column, times.unit))


def _cycle_starts(sheet: Datasheet, size: int) -> Floats:
    """A table that gives each cycle's start may leave out the cycles with no failure."""
    column = sheet.choose("start_column", "the starts of the cycles", sheet.with_role(Role.START))
    if column is None:
        return np.zeros(size)
    times = read_exact(sheet, column)
    return _in_hours(sheet, column, times.values, time_unit(sheet, column, times.unit))


def _in_hours(sheet: Datasheet, column: Column, times: Floats, unit: str | None) -> Floats:
    if unit is None and column.sources is None and bracketed(column.heading):
        raise UnreadableFileError(f"The unit of {column.name} is unknown. Give the times in hours.")
    if unit is None:
        sheet.notes.append(f"The times of {column.name} are taken to be in hours.")
        return times
    if unit not in HOURS_IN:
        raise UnreadableFileError(f"The times of {column.name} are in {unit}. Give them in hours.")
    if unit != "h":
        sheet.notes.append(f"The times of {column.name} were converted from {unit} to hours.")
    hours = times * HOURS_IN[unit]
    column.refuse(np.isinf(hours), "the number is too large. Correct the cell.")
    return hours
