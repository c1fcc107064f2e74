"""Which columns of a table of repeated readings hold its times, its units and its values."""

from dataclasses import replace

from app.compute.errors import AmbiguousFileError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names
from app.files.layout.role_rules import is_held
from app.files.numerals import is_number, rough_value
from app.files.roles import SIDE_ROLES, Role, role_of
from app.files.units import LIFE_UNITS, unit_stated
from app.files.vocabulary import bracketed, fold, phrases
from app.files.wording import shown
from app.schemas.degradation import (
    DegradationLayout,
)

NAMING_ROLES = (Role.SERIAL, Role.UNIT)
_NOT_MEASURED = {Role.TIME, Role.COUNT, Role.LOT, Role.SPECIMENS, Role.AMBIENT, *SIDE_ROLES}
CONDITION_ROLES = (Role.TEMPERATURE, Role.STRESS)
_TIME_ZERO = phrases("initial, initial value, baseline, ban đầu, giá trị ban đầu, 初始, 初始值")
_LIMITS = phrases("""
    limit, lower limit, upper limit, threshold, spec, end point, lsl, usl, giới hạn, ngưỡng,
    điểm cuối, 阈值, 限值, 终点""")


def find_headings_among_numbers(sheet: Datasheet) -> None:
    """A first row of times or serial numbers looks like data, but for the words beside them."""
    columns = sheet.columns
    if any(column.heading for column in columns) or len(columns[0].cells) < 2:
        return
    corner, *others = headings = [shown(column.cells[0]) for column in columns]
    tops_units = not corner or (corner.isalpha() and role_of(corner) in NAMING_ROLES)
    # Under any other word, whole numbers that rise above fractional ones are no unit's readings.
    numbers = [rough_value(time_in(heading) or "") for heading in others]
    times = [number for number in numbers if number is not None and number.is_integer()]
    stands_out = len(times) == len(others) > 2 and times == sorted(set(times))
    tops_units |= stands_out and not is_number(corner) and not all(c.is_whole for c in columns[1:])
    if (
        sheet.option("layout") == DegradationLayout.TIME_COLUMNS
        or (len(corner) > 1 and unit_stated(corner) in LIFE_UNITS and not is_number(corner))
        or (tops_units and all(map(time_in, others)))
    ):
        below = range(1, len(columns[0].cells))
        sheet.columns = [
            replace(column.take(below), heading=heading)
            for column, heading in zip(columns, headings, strict=True)
        ]


def layout_of(sheet: Datasheet) -> DegradationLayout:
    if sheet.names_a_column("value_column"):
        return DegradationLayout.ROWS
    times = time_candidates(sheet)
    if not times and not sheet.option("time_column"):
        has_times_above = len(headed_by_times(sheet)) > 1
        return DegradationLayout.TIME_COLUMNS if has_times_above else DegradationLayout.ROWS
    if sheet.names_a_column("unit_column") or unit_candidates(sheet, times):
        return DegradationLayout.ROWS
    measured = measured_columns(sheet, times)
    if len(measured) < 2:
        return DegradationLayout.ROWS
    # Units are alike. Columns of different kinds, or headed 0, 250 h and so on, may not be units.
    kinds = {(_role(column), *bracketed(column.heading)[-1:]) for column in measured}
    numbered = headed_by_times(sheet)
    if len(kinds) > 1 or any(c.heading == "0" or c.heading[-1].isalpha() for c in numbered):
        raise AmbiguousFileError(
            f"It is unclear whether each of {names(measured)} is a unit. Set `layout` to `columns` "
            "if so, or to `time_columns` if each is a time; or set `value_column` to the one that "
            "holds the readings.",
            "/layout",
            "/value_column",
        )
    return DegradationLayout.COLUMNS


def _role(column: Column) -> Role | None:
    """Above readings, `F` and `Channel 2` name units, whatever the words mean elsewhere."""
    heading = column.heading
    is_numbered = heading[-1:].isdigit() and column.role is not Role.TIME
    return None if is_numbered or (len(heading) == 1 and heading != "#") else column.role


def time_in(heading: str) -> str | None:
    """`250 h`, `Day 7` or `Initial` as a cell of a column of times."""
    if fold(heading) in _TIME_ZERO:
        return "0"
    word, _, number = heading.partition(" ")
    if is_number(number) and unit_stated(word) in LIFE_UNITS:
        return f"{number} {word}"
    return heading if is_number(heading) else None


def headed_by_times(sheet: Datasheet) -> list[Column]:
    return [column for column in sheet.free if time_in(column.heading)]


def time_candidates(sheet: Datasheet) -> list[Column]:
    timed = [
        column
        for column in sheet.free
        if (column.role is Role.TIME or unit_stated(column.heading) in LIFE_UNITS)
        and column.is_numeric
        and not time_in(column.heading)
    ]
    return [column for column in timed if len(column.heading) > 1] or timed[:1]


def unit_candidates(sheet: Datasheet, times: list[Column]) -> list[Column]:
    """Columns of names that recur. Where no time recurs, numbers are more likely readings."""
    if sheet.option("time_column"):
        times = [sheet.named("time_column", sheet.option("time_column") or "")]
    times_recur = any(len(set(time.cells)) < len(time.cells) for time in times)

    def names_units(column: Column) -> bool:
        distinct = len(set(column.cells))
        if column in times or not column.sample or distinct == len(column.cells):
            return False
        if not column.is_numeric:
            return column.role in (*NAMING_ROLES, Role.LOT, None)
        few = column.is_whole and (column.is_grouping or column.levels == 1)
        is_plain = _role(column) in NAMING_ROLES
        return few and (is_plain or (times_recur and column.role in (Role.LOT, None)))

    recurring = list(filter(names_units, sheet.free))
    return [column for column in recurring if column.role in NAMING_ROLES] or recurring


def measured_columns(
    sheet: Datasheet, times: list[Column], units: list[str] | None = None
) -> list[Column]:
    """`units` names the unit of each row, where a row has only one."""

    def numbers_rows(column: Column) -> bool:
        return column.is_serial and column.role is Role.SERIAL and column is sheet.columns[0]

    def is_setting(column: Column) -> bool:
        return fold(column.heading) in _LIMITS or (
            column.levels == 1 and _role(column) in CONDITION_ROLES
        )

    measured = [
        column
        for column in sheet.free
        if column.is_numeric
        and not is_setting(column)
        and column not in times
        and _role(column) not in _NOT_MEASURED
        and not numbers_rows(column)
    ]
    return _without_conditions(measured, units)


def _without_conditions(measured: list[Column], units: list[str] | None) -> list[Column]:
    """Beside something else that changes, a steady temperature or stress is no reading."""
    conditions = [column for column in measured if _role(column) in CONDITION_ROLES]
    others = [c for c in measured if _role(c) not in (*CONDITION_ROLES, *NAMING_ROLES)]
    # With a column for each unit, several temperatures are the units' own.
    if not conditions or (units is None and len(conditions) > 1):
        return measured
    units = units or [""] * len(conditions[0].cells)
    if all(is_held(column, units) for column in others):
        return measured
    held = {column for column in conditions if is_held(column, units)}
    return [column for column in measured if column not in held]
