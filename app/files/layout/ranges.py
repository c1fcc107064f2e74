"""Intervals that are written in one cell, as in `100-200`."""

import re
from dataclasses import replace

from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import Cell, numeral_in
from app.files.roles import Role, role_of

_RANGE = re.compile(r"(\d[\d.,]*) ?(?:[-–—~～至]|to|đến) ?(\d[\d.,]*|∞)")
_ENDS = -3


def split_ranges(sheet: Datasheet) -> None:
    """Replace a column of ranges with one of starts and one of ends."""
    if sheet.option("time_column") or sheet.with_role(Role.START, Role.END):
        return
    for column in filter(_holds_ranges, sheet.free):
        starts, ends = map(list, zip(*map(_ends, column.cells), strict=True))
        sheet.columns.remove(column)
        sheet.columns += [
            replace(column, cells=starts, given_role=Role.START),
            Column(_ENDS, column.name, ends, column.rows, [column] * len(ends), Role.END),
        ]
        return


def _holds_ranges(column: Column) -> bool:
    """Inspections start at 0 or follow each other, and dates such as 3-12 do not."""
    if role_of(column.heading) is not Role.TIME and not Hint.INTERVAL.is_in(column.heading):
        return False
    found = [match for cell in column.sample if (match := _RANGE.fullmatch(str(cell)))]
    return not {match[1] for match in found}.isdisjoint({"0", *(match[2] for match in found)})


def _ends(cell: Cell) -> tuple[Cell, Cell]:
    if isinstance(cell, str):
        if found := _RANGE.fullmatch(cell):
            return found[1], found[2]
        if (numeral := numeral_in(cell)) and numeral.bound:
            number = f"{numeral.digits} {numeral.unit or ''}".strip()
            return (number, "") if numeral.bound == ">" else ("", number)
    return cell, cell
