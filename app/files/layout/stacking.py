"""Putting the values of several columns into one."""

from collections.abc import Callable, Collection
from dataclasses import replace

from app.compute.errors import AmbiguousFileError, TooLargeError, UnreadableFileError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names
from app.files.numerals import Cell
from app.files.roles import Role
from app.files.sources.grid import MAX_CELLS
from app.files.units import LIFE_UNITS
from app.files.vocabulary import GAPS
from app.files.wording import column_letter, listed

MAX_STACKED_VALUES = 2_000_000

ROW_ROLES = (Role.STATUS, Role.FAILED, Role.SUSPENDED, Role.COUNT, Role.START, Role.END)
_VALUES, _HEADINGS, _STATUSES = -1, -2, -4


def stack(
    sheet: Datasheet,
    columns: list[Column],
    role: Role,
    heading_role: Role | None = None,
    heading_of: Callable[[Column], Cell] = str,
    statuses: dict[Column, Column] | None = None,
) -> None:
    """Put the filled cells into one column, row by row, and their headings into another.

    `statuses` gives each of the columns its own column of statuses.
    """
    statuses = statuses or {}
    rest = excepting(sheet.columns, [*columns, *statuses.values()])
    _check_stackable(sheet, columns, role, heading_role, statuses)
    size = sum(len(column.cells) - column.cells.count("") for column in columns)
    if size > MAX_STACKED_VALUES or size * len(rest) > MAX_CELLS:
        raise TooLargeError(f"The table holds {size:,} values, which is too many. Split the file.")
    gaps = GAPS if heading_role and role is Role.TIME else {""}
    places = [
        (position, column)
        for position in range(len(columns[0].cells))
        for column in columns
        if _holds_unit(column.cells[position], gaps)
        or (statuses and _holds_unit(statuses[column].cells[position], gaps))
    ]
    if len(places) < size and heading_role is not Role.STATUS and not statuses:
        sheet.warn("possible_survivors.gaps", *columns)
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
    if statuses:
        beside = [statuses[column] for column in sources]
        cells = [statuses[column].cells[position] for position, column in places]
        name = f"the statuses beside {letters}"
        stacked.append(Column(_STATUSES, name, cells, rows, beside, statuses[columns[0]].role))
    if heading_role and len(places) < len(columns) * len(columns[0].cells):
        sheet.notes.append(
            f"The empty cells of {letters} stand for no unit. Write a survivor as 1500+."
        )
    sheet.titles += [f"({column.unit})" for column in columns if column.unit in LIFE_UNITS][:1]
    positions = [position for position, _ in places]
    labels = (Role.TEMPERATURE, Role.STRESS, Role.LOT, Role.TIME)
    rest = [c.filled_down(sheet.notes) if c.role in labels else c for c in rest]
    sheet.columns = [*(replace(c.take(positions), given_role=c.role) for c in rest), *stacked]


def _holds_unit(cell: Cell, gaps: Collection[str]) -> bool:
    return not isinstance(cell, str) or cell.casefold() not in gaps


def _check_stackable(
    sheet: Datasheet,
    columns: list[Column],
    role: Role,
    heading_role: Role | None,
    statuses: dict[Column, Column],
) -> None:
    if len({column.unit for column in columns} & LIFE_UNITS) > 1:
        raise UnreadableFileError(
            f"The headings of {names(columns)} state different units. Convert them to one."
        )
    shared = excepting(sheet.with_role(*ROW_ROLES, role), [*columns, *statuses.values()])
    if heading_role is Role.STATUS:
        shared = [] if (columns[0].gaps | columns[1].gaps).all() else shared
    if shared:
        raise AmbiguousFileError(
            f"It is unclear how {shared[0].name} applies to {names(columns)}. Give each unit a "
            "row of its own, or set `layout` to `rows` to read one column of times.",
            "/layout",
        )


def excepting(columns: list[Column], others: list[Column]) -> list[Column]:
    excluded = set(others)
    return [column for column in columns if column not in excluded]
