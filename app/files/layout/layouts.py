"""Tables that spread their values over several columns, restacked to one value in each row."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from statistics import median

from app.compute.errors import AmbiguousFileError, TooLargeError, UnreadableFileError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names
from app.files.numerals import Cell, is_number, numeral_in
from app.files.roles import Role, names_failures, role_of
from app.files.sources.grid import MAX_CELLS
from app.files.units import LIFE_UNITS, TEMPERATURE_UNITS, temperature_unit_in, unit_named
from app.files.vocabulary import fold, without_brackets
from app.files.wording import column_letter, listed, shown
from app.schemas.files import TableLayout

MAX_STACKED_VALUES = 2_000_000

_LEVEL = re.compile(r"(?<![\d.,])(-?\d+(?:[.,]\d+)?) ?((?:[°º]|deg|độ)? ?[^\W\d_]+|[℃℉%])?")
_ROW_ROLES = (Role.STATUS, Role.FAILED, Role.SUSPENDED, Role.COUNT, Role.START, Role.END)
_USUAL_TEMPERATURES = 30, 600
_VALUES, _HEADINGS = -1, -2


def restack_lots(sheet: Datasheet) -> None:
    """For life data: a block of numbers, or one column for each lot."""
    layout = sheet.options.layout
    if layout is TableLayout.ROWS or sheet.option("time_column") or _restack_statuses(sheet):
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
        _stack(sheet, columns, Role.TIME)
    elif layout or _are_lots(columns):
        _stack(sheet, columns, Role.TIME, Role.LOT, lambda column: column.heading)


def restack_levels(sheet: Datasheet, has_values: bool) -> None:
    """For tests under stress: one column for each level, each specimen or each ageing time.

    With `has_values`, the cells may be a property's values beside a column of times.
    """
    layout = sheet.options.layout
    if layout is TableLayout.ROWS or sheet.option("value_column" if has_values else "time_column"):
        return
    if _restack_statuses(sheet):
        return
    if _first_row_is_levels(sheet):
        _promote_first_row(sheet)
    columns = _value_columns(sheet)
    named = sheet.option("temperature_column") or getattr(sheet.options, "stress_columns", None)
    stresses = [c for c in columns if c.role in (Role.TEMPERATURE, Role.STRESS) and not _level(c)]
    if named or stresses:
        columns = _except(columns, stresses)
        columns = columns if layout is TableLayout.BLOCK else _repeats(columns)
    else:
        columns = [column for column in columns if _level(column)]
    if len(columns) < 2:
        return
    times = _except(sheet.with_role(Role.TIME), columns)
    has_times = has_values and bool(times or sheet.option("time_column"))
    role = Role.VALUE if has_times else Role.TIME
    if not (named or stresses):
        _refuse_second_stress(columns)
        units = {numeral.unit for c in columns if (numeral := numeral_in(_level(c)))}
        level_role = Role.TEMPERATURE if units - {None} <= TEMPERATURE_UNITS else Role.STRESS
        scale = _stated_scale(sheet) if units == {None} else ""
        if units == {None} and not (has_values or scale):
            level_role = Role.STRESS
        _stack(sheet, columns, role, level_role, lambda c: f"{_level(c)} {scale}".strip())
    elif has_values and not has_times and _headings_are_times(columns):
        _stack(sheet, columns, Role.VALUE, Role.TIME, lambda column: column.heading)
    else:
        _stack(sheet, columns, role, Role.SERIAL, lambda column: column.name)


def _except(columns: list[Column], others: list[Column]) -> list[Column]:
    excluded = set(others)
    return [column for column in columns if column not in excluded]


def _value_columns(sheet: Datasheet) -> list[Column]:
    return [
        column
        for column in sheet.free
        if column.is_numeric
        and (column.role not in (*_ROW_ROLES, Role.OTHER, Role.SERIAL) or _is_numbered(column))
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
    if sheet.options.layout is TableLayout.COLUMNS:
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
    failed = times or sheet.with_role(Role.FAILED)
    suspended = sheet.with_role(Role.SUSPENSION_TIME) or (
        [] if times else sheet.with_role(Role.SUSPENDED)
    )
    if len(failed) != 1 or len(suspended) != 1 or not names_failures(failed[0].heading):
        return False
    columns = [*failed, *suspended]
    _stack(sheet, columns, Role.TIME, Role.STATUS, lambda c: "F" if c in failed else "S")
    return True


def _stack(
    sheet: Datasheet,
    columns: list[Column],
    role: Role,
    heading_role: Role | None = None,
    heading_of: Callable[[Column], Cell] = str,
) -> None:
    """Put the filled cells into one column, row by row, and their headings into another."""
    rest = _except(sheet.columns, columns)
    _check_stackable(sheet, columns, role, heading_role)
    size = sum(len(column.cells) - column.cells.count("") for column in columns)
    if size > MAX_STACKED_VALUES or size * len(rest) > MAX_CELLS:
        raise TooLargeError(f"The table holds {size:,} values, which is too many. Split the file.")
    places = [
        (position, column)
        for position in range(len(columns[0].cells))
        for column in columns
        if column.cells[position] != ""
    ]
    sources = [column for _, column in places]
    rows = [column.rows[position] for position, column in places]
    letters = f"columns {listed([column_letter(column.index) for column in columns])}"
    cells = [column.cells[position] for position, column in places]
    stacked = [Column(_VALUES, letters, cells, rows, sources, role)]
    if heading_role:
        headings = {column: heading_of(column) for column in columns}
        cells = [headings[column] for column in sources]
        name = f"the headings of {letters}"
        stacked.append(Column(_HEADINGS, name, cells, rows, sources, heading_role))
    if heading_role and len(places) < len(columns) * len(columns[0].cells):
        sheet.notes.append(
            f"The empty cells of {letters} stand for no unit. Write a survivor as 1500+."
        )
    sheet.titles += [f"({column.unit})" for column in columns if column.unit in LIFE_UNITS][:1]
    positions = [position for position, _ in places]
    labels = (Role.TEMPERATURE, Role.STRESS, Role.LOT, Role.TIME)
    rest = [c.filled_down(sheet.notes) if c.role in labels else c for c in rest]
    sheet.columns = [*(replace(c.take(positions), given_role=c.role) for c in rest), *stacked]


def _check_stackable(
    sheet: Datasheet, columns: list[Column], role: Role, heading_role: Role | None
) -> None:
    if len({column.unit for column in columns} & LIFE_UNITS) > 1:
        raise UnreadableFileError(
            f"The headings of {names(columns)} state different units. Convert them to one."
        )
    shared = _except(sheet.with_role(*_ROW_ROLES, role), columns)
    if heading_role is Role.STATUS:
        pairs = zip(*(column.cells for column in columns), strict=True)
        shared = shared if any("" not in pair for pair in pairs) else []
    if shared:
        raise AmbiguousFileError(
            f"It is unclear how {shared[0].name} applies to {names(columns)}. Give each unit a "
            "row of its own, or set `layout` to `rows` to read one column of times.",
            "/layout",
        )
