"""Layouts that spread their values over several columns, restacked to one value in each row."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import median

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names
from app.files.layout.nevada import refuse_nevada_chart
from app.files.layout.pairs import failures_beside_ends, lot_names, times_with_statuses
from app.files.layout.stacking import ROW_ROLES, excepting, stack
from app.files.numerals import is_number, numeral_in
from app.files.roles import SIDE_ROLES, Role, role_of
from app.files.units import LIFE_UNITS, TEMPERATURE_UNITS, temperature_unit_in, unit_named
from app.files.vocabulary import fold, without_brackets
from app.files.wording import shown
from app.schemas.files import CellDelimiter, TableLayout

_LEVEL = re.compile(r"(?<![\d.,])(-?\d+(?:[.,]\d+)?) ?((?:[°º]|deg|độ)? ?[^\W\d_]+|[℃℉%])?")
_NO_VALUES = {*ROW_ROLES, *SIDE_ROLES, Role.SERIAL, Role.ENTRY, Role.OUTLAY, Role.AMBIENT}
_USUAL_TEMPERATURES = 30, 600


def restack_lots(sheet: Datasheet) -> None:
    """For life data: a block of numbers, or one column for each lot."""
    layout = sheet.life_options.layout
    refuse_nevada_chart(sheet)
    if layout is TableLayout.ROWS or sheet.option("time_column") or _restack_statuses(sheet):
        return
    if pairs := times_with_statuses(sheet):
        times = [time for time, _ in pairs]
        stack(sheet, times, Role.TIME, Role.LOT, lot_names(times).__getitem__, dict(pairs))
        return
    if layout is TableLayout.COLUMNS and _first_row_is_levels(sheet):
        _promote_first_row(sheet)
    headed = any(column.heading for column in sheet.columns)
    columns = _value_columns(sheet)
    if not headed and len(sheet.columns[0].cells) == 1 and not sheet.with_role(Role.STATUS):
        columns = sheet.free  # In a pasted list, a cell that is no number must be refused.
    if len(columns) < 2:
        return
    if layout is TableLayout.BLOCK or (not layout and not headed and _is_block(sheet, columns)):
        _refuse_grouped_decimals(sheet, columns)
        if not layout and len(columns[0].cells) > 1:
            sheet.warn("columns_pooled", *columns)
        stack(sheet, columns, Role.TIME)
    elif layout or _are_lots(columns):
        stack(sheet, columns, Role.TIME, Role.LOT, lambda column: column.heading)


def restack_levels(sheet: Datasheet, has_values: bool) -> None:
    """For tests under stress: one column for each level, each specimen or each ageing time.

    With `has_values`, the cells may be a property's values beside a column of times.
    """
    layout = sheet.life_options.layout
    if layout is TableLayout.ROWS or sheet.option("value_column" if has_values else "time_column"):
        return
    refuse_nevada_chart(sheet)
    if _restack_statuses(sheet):
        return
    statuses = dict(times_with_statuses(sheet))
    if _first_row_is_levels(sheet):
        _promote_first_row(sheet)
    columns = list(statuses) or _value_columns(sheet)
    named = sheet.option("temperature_column") or getattr(sheet.options, "stress_columns", None)
    stresses = [c for c in columns if c.role in (Role.TEMPERATURE, Role.STRESS) and not _level(c)]
    if named or stresses:
        columns = excepting(columns, stresses)
        columns = columns if layout is TableLayout.BLOCK else _repeats(columns)
    else:
        columns = [column for column in columns if _level(column)]
    if len(columns) < 2:
        return
    times = excepting(sheet.with_role(Role.TIME), columns)
    has_times = has_values and bool(times or sheet.option("time_column"))
    role = Role.VALUE if has_times else Role.TIME
    if not (named or stresses):
        _refuse_second_stress(columns)
        units = {numeral.unit for c in columns if (numeral := numeral_in(_level(c)))}
        level_role = Role.TEMPERATURE if units - {None} <= TEMPERATURE_UNITS else Role.STRESS
        scale = _stated_scale(sheet) if units == {None} else ""
        if units == {None} and not (has_values or scale):
            level_role = Role.STRESS
        stack(sheet, columns, role, level_role, lambda c: f"{_level(c)} {scale}".strip(), statuses)
    elif has_values and not has_times and _headings_are_times(columns):
        stack(sheet, columns, Role.VALUE, Role.TIME, lambda column: column.heading)
    else:
        stack(sheet, columns, role, Role.SERIAL, lambda column: column.name, statuses)


def _value_columns(sheet: Datasheet) -> list[Column]:
    return [
        column
        for column in sheet.free
        if column.is_numeric
        and (column.role not in _NO_VALUES or _is_numbered(column))
        and (column.heading or not column.is_coded)
    ]


def _is_numbered(column: Column) -> bool:
    """True of `Specimen 2` and `Sample B`, which head values and not serial numbers."""
    return bool(re.search(r"\d| [a-z]$", fold(column.heading))) and not column.is_serial


def _stem(column: Column) -> str:
    return re.sub(r"\d+| [a-z]$", "", fold(without_brackets(column.heading))).strip()


def _repeats(columns: list[Column]) -> list[Column]:
    """The columns whose headings differ from each other only by a number or a letter."""
    by_stem: dict[str, list[Column]] = {}
    for column in columns:
        if _is_numbered(column):
            by_stem.setdefault(_stem(column), []).append(column)
    return max(by_stem.values(), key=len, default=[])


def _level(column: Column) -> str:
    """The stress in a heading such as `180`, `T = 180` or `Hours at 180 °C`; else empty."""
    if stresses := _stresses_in(column.heading):
        return stresses[0]
    found = _LEVEL.findall(column.heading)
    is_bare = is_number(without_brackets(column.heading).strip())
    if len(found) == 1 and (is_bare or role_of(column.heading) is Role.STRESS):
        return "" if found[0][1] else str(found[0][0])
    is_temperature = role_of(column.heading) is Role.TEMPERATURE or _stem(column) == "t"
    if len(found) == 1 and is_temperature and len(found[0][0]) > 1:
        return f"{found[0][0]} {column.unit if column.unit in TEMPERATURE_UNITS else '°C'}"
    return ""


def _stresses_in(heading: str) -> list[str]:
    found = ((n, "°F" if word == "F" else unit_named(word)) for n, word in _LEVEL.findall(heading))
    return [f"{digits} {unit}" for digits, unit in found if unit and unit not in LIFE_UNITS]


def _refuse_second_stress(columns: list[Column]) -> None:
    """Read by its first stress alone, `85 °C / 85 %` would lend it the effect of the other."""
    if len({tuple(_stresses_in(column.heading)[1:]) for column in columns}) > 1:
        raise UnreadableFileError(
            f"The headings of {names(columns)} differ in a second stress. Give each unit a row, "
            "and each stress a column."
        )


def _stated_scale(sheet: Datasheet) -> str:
    """The unit of `Temperature (°F)`, where that stands above or beside bare levels."""
    corners = [column.heading for column in sheet.columns if not is_number(column.heading)]
    return temperature_unit_in([*sheet.titles, *corners]) or ""


def _are_lots(columns: list[Column]) -> bool:
    if all(" " in _level(column) for column in columns):  # each has a stress with its unit
        return True
    return all(column.role is Role.LOT for column in columns) and _repeats(columns) == columns


def _headings_are_times(columns: list[Column]) -> bool:
    headings = [column.heading for column in columns]
    counts_up = all(name == str(number) for number, name in enumerate(headings, 1))
    return all(map(is_number, headings)) and not counts_up


def _is_block(sheet: Datasheet, columns: list[Column]) -> bool:
    """Whether the columns look alike, and none like counts, labels or the ends of intervals."""
    if len(columns) < len(sheet.columns) - len(sheet.with_role(Role.SERIAL)):
        return False
    if len(columns[0].cells) == 1:
        return True
    values = [column.rough_values for column in columns]
    if any(len(column) > 3 and 2 * len(set(column)) <= len(column) for column in values):
        return False
    medians = [median(column) for column in values]
    for column, middle in zip(columns, medians, strict=True):
        if column.is_whole and middle <= 10 and 5 * middle < max(medians):
            return False
    if len(columns) > 2:
        return True
    first, second = values
    overlap = min(second) < max(first) and min(first) < max(second)
    gapless = all("" not in column.cells[:-1] for column in columns)
    return overlap and gapless and any(a > b for a, b in zip(first, second, strict=False))


def _first_row_is_levels(sheet: Datasheet) -> bool:
    """Whether the bare numbers of the first row are the levels of the columns below them."""
    columns = [c for c in sheet.columns if is_number(c.cells[0]) and len(c.cells) > 1]
    if all(column.heading for column in columns):
        return False
    if sheet.life_options.layout is TableLayout.COLUMNS:
        return True
    if len(columns) < 3 or any(len(column.rough_values) < 3 for column in columns):
        return False
    levels = sorted((column.rough_values[0], median(column.rough_values[1:])) for column in columns)
    lowest, highest = _USUAL_TEMPERATURES
    return all(lowest <= level <= highest and level % 5 == 0 for level, _ in levels) and all(
        cooler[0] < hotter[0] and cooler[1] > hotter[1] for cooler, hotter in pairwise(levels)
    )


def _promote_first_row(sheet: Datasheet) -> None:
    sheet.notes.append(f"Row {sheet.columns[0].rows[0]} was read as the headings.")
    sheet.titles += [column.heading for column in sheet.columns]
    below = range(1, len(sheet.columns[0].cells))
    sheet.columns = [
        replace(c.take(below), heading=shown(c.cells[0]) if is_number(c.cells[0]) else c.heading)
        for c in sheet.columns
    ]


def _restack_statuses(sheet: Datasheet) -> bool:
    """One column of failure times, and one of suspension times."""
    if sheet.with_role(Role.STATUS, Role.START, Role.END) or sheet.option("status_column"):
        return False
    times = sheet.with_role(Role.TIME)
    if not times and sheet.with_role(Role.SPECIMENS):
        return False  # Beside a sample's size, these are counts.
    failed = times or sheet.with_role(Role.FAILED)
    suspended = sheet.with_role(Role.SUSPENSION_TIME) or (
        [] if times else sheet.with_role(Role.SUSPENDED)
    )
    if len(failed) != 1 or len(suspended) != 1 or not Hint.FAILURE.is_in(failed[0].heading):
        return False
    if failures_beside_ends(sheet):
        return False
    columns = [*failed, *suspended]
    if sheet.with_role(Role.SERIAL) and not (failed[0].gaps | suspended[0].gaps).all():
        sheet.warn("repeated_units.both", *columns)
    stack(sheet, columns, Role.TIME, Role.STATUS, lambda c: "F" if c in failed else "S")
    return True


def _refuse_grouped_decimals(sheet: Datasheet, columns: list[Column]) -> None:
    """Between spaces, `0,081 2 0,094 0` is two numbers or four."""
    cells = [shown(column.cells[0]) for column in columns]
    groups = [after for cell, after in pairwise(cells) if re.search(r"[.,]\d{3}$", cell)]
    are_split = groups and all(re.fullmatch(r"\d\d?", group) for group in groups)
    is_chosen = sheet.options.delimiter or sheet.life_options.layout
    if are_split and sheet.delimiter is CellDelimiter.SPACE and len(groups) > 1 and not is_chosen:
        raise AmbiguousFileError(
            f"{cells[0]} {cells[1]} may be one number or two. Separate the numbers by semicolons, "
            "or set `delimiter` to `space` if every space separates two.",
            "/delimiter",
        )
