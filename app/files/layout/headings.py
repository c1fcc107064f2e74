"""Finding the row of headings among titles, export details and units."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from app.files.calendar import is_datum
from app.files.numerals import Cell, is_number, numeral_in, rough_value
from app.files.roles import SIDE_ROLES, Role, role_of
from app.files.sources.grid import Grid
from app.files.units import LIFE_UNITS, unit_stated
from app.files.vocabulary import NOT_A_VALUE, RULE, STATUS_WORDS, fold, without_brackets
from app.files.wording import shown
from app.schemas.files import CellDelimiter

# Errors and dates of workbooks, and mistyped numbers such as 12O.
_BAD_VALUE = re.compile(r"#[A-Z]|=|PT\d|(~|ca\.? |about |approx\.? )?[\d.,:/ ~～–-]{2,}\S{0,2}$")

Cells = dict[int, Cell]


class Headings(NamedTuple):
    names: dict[int, str]
    """By column; empty where the table has none."""
    title_rows: int
    first_data_row: int
    spanning: str = ""
    """The heading above a row of numbers that head the columns, such as `Time (days)`."""


def find_headings(grid: Grid) -> Headings:
    top = [grid.filled(row) for row in range(min(grid.rows_to_search, len(grid.row_numbers)))]
    candidates, data_row = _candidates(top, is_number)
    if data_row is None or (candidates and data_row < candidates[-1]):
        # A title may hold a date too, so dates mark the data only where no number does.
        dated = _candidates(top, is_datum)
        candidates, data_row = dated if dated[1] is not None else (candidates, data_row)
    if not candidates:
        return Headings({}, 0, 0)
    data = top[data_row] if data_row is not None else {}
    underlined = [r for r in candidates if r + 2 == data_row and _is_rule(top[r + 1])]
    underlined = [r for r in underlined if top[r].keys() >= data.keys()]
    row = max(underlined or candidates, key=lambda r: (*_merit(top[r], data), r))
    if _is_title(top[row], data, grid.delimiter):
        return Headings({}, row + 1, row + 1)
    names = {index: shown(cell) for index, cell in top[row].items()}
    if row + 1 < len(top) and _continues_headings(top[row + 1], names):
        return _joined(top[row], top[row + 1], row)
    above = top[row - 1] if row - 1 in candidates else {}
    if len(above) > 1 and (_are_units(top[row]) or data.keys() - names.keys()):
        return _joined(above, top[row], row - 1)
    return Headings(names, row, row + 1)


def _is_rule(cells: Cells) -> bool:
    return bool(RULE.fullmatch("".join(map(shown, cells.values()))))


def _merit(cells: Cells, data: Cells) -> tuple[int, bool, int]:
    """How well a row would head the data. A lone `12O hrs` is rather a mistyped first value."""
    is_mistyped = len(cells) == 1 and shown(*cells.values())[0].isdigit()
    return len(cells.keys() & data.keys()), not is_mistyped, len(_roles(cells))


def _roles(cells: Cells) -> list[Role]:
    roles = (role_of(cell) for cell in cells.values() if isinstance(cell, str))
    return [role for role in roles if role and role not in SIDE_ROLES]


def _candidates(top: list[Cells], is_value: Callable[[Cell], bool]) -> tuple[list[int], int | None]:
    """The rows that could be the headings, and a row of data below them."""
    candidates: list[int] = []
    widest_with_numbers = 0
    data_row = None
    for row, cells in enumerate(top):
        below = top[row + 1] if row + 1 < len(top) else {}
        if any(map(is_value, cells.values())) and not _has_numbers_as_headings(cells, below):
            if data_row is None or (candidates and data_row < candidates[-1]):
                data_row = row
            # Export details such as "Lot, 7" may stand above the headings; a unit's row may not.
            lead = next(iter(cells.values()))
            begins_with_number = is_value(lead) and (is_number(lead) or len(cells) > 1)
            has_status = any(fold(shown(cell)) in STATUS_WORDS for cell in cells.values())
            if begins_with_number or has_status or any(_is_sure(top[c]) for c in candidates):
                return candidates, row
            widest_with_numbers = max(widest_with_numbers, len(cells))
        elif _is_rule(cells):
            continue
        elif not _is_bad_data(cells, below) and (
            len(cells) > widest_with_numbers or Role.TIME in _roles(cells)
        ):
            candidates.append(row)
    return candidates, data_row


def _is_sure(cells: Cells) -> bool:
    return Role.TIME in _roles(cells) and len(set(_roles(cells))) > 1


def _is_bad_data(cells: Cells, below: Cells) -> bool:
    """Whether a row with no number is still a row of data, to be refused and not skipped."""
    texts = [shown(cell) for cell in cells.values() if not is_number(cell)]
    if any(fold(text) in NOT_A_VALUE or _BAD_VALUE.match(text) for text in texts):
        return True
    repeats = any(below.get(index) == cell for index, cell in cells.items())
    return repeats and not _is_sure(cells) and any(map(is_number, below.values()))


def _has_numbers_as_headings(cells: Cells, below: Cells) -> bool:
    """True of `180 °C, 200 °C` and of `Specimen, 180, 200`, above a row of other numbers."""
    numbers = {index: cell for index, cell in cells.items() if is_number(cell)}
    if len(numbers) < 2:
        return False
    if not any(map(is_number, below.values())):
        return all(_is_life_unit(shown(below.get(index, ""))) for index in numbers)
    units = {_unit(cell) for cell in numbers.values()}
    if units.isdisjoint({None, *LIFE_UNITS}) and len(units) == 1:
        return not any(_unit(cell) in units for cell in below.values())
    first = min(numbers)
    names = [without_brackets(str(cell)) for index, cell in cells.items() if index < first]
    named = all(role_of(name) and not re.search(r"\d|\b[A-Z]$", name[1:]) for name in names)
    values = [rough_value(cell) or 0.0 for cell in numbers.values()]
    in_order = len({a < b for a, b in pairwise(values)}) == 1
    differs = below.get(min(cells)) != cells[min(cells)] and is_number(below.get(first, ""))
    not_status = not any(fold(name) in STATUS_WORDS for name in names)
    return bool(names) and named and in_order and differs and not_status


def _is_life_unit(text: str) -> bool:
    return text != "S" and unit_stated(text) in LIFE_UNITS  # More likely a status than seconds.


def _unit(cell: Cell) -> str | None:
    numeral = numeral_in(cell) if isinstance(cell, str) else None
    return numeral.unit if numeral else None


def _is_title(cells: Cells, data: Cells, delimiter: CellDelimiter | None) -> bool:
    """Whether the best row is a sentence above a table that has no headings."""
    if len(cells) == 1:
        side_by_side = any(is_number(data[i]) and is_number(data.get(i + 1, "")) for i in data)
        return side_by_side or not cells.keys() & data.keys()
    if delimiter is CellDelimiter.SPACE and len(cells) != len(data):
        return len(_roles(cells)) < len(cells) and all(map(is_number, data.values()))
    return False


def _are_units(cells: Cells) -> bool:
    texts = map(shown, cells.values())
    return all(unit_stated(text) or not fold(without_brackets(text)) for text in texts)


def _continues_headings(cells: Cells, names: dict[int, str]) -> bool:
    """Whether this row holds the units of the headings, or the parts of a merged one."""
    if not cells:
        return False
    if any(map(is_number, cells.values())):
        spanned = len(cells) > 1 and len(names) > 1 and min(cells) == max(names)
        return spanned and all(map(is_number, cells.values()))
    if _are_units(cells):
        # A lone "S" or "C" under a status is a row of data that lacks its time.
        return any(role_of(names.get(index, "")) is not Role.STATUS for index in cells)
    return len(cells) > 1 and len(_roles(cells)) == len(cells) and bool(cells.keys() - names.keys())


def _joined(above: Cells, lower: Cells, title_rows: int) -> Headings:
    joined = {index: shown(cell) for index, cell in above.items()}
    spanning = ""
    for index, cell in lower.items():
        text, upper = shown(cell), joined.get(index, "")
        if unit_stated(text) and not is_number(text) and upper:
            joined[index] = f"{upper} ({text.strip('()[]')})"
        elif is_number(text):
            joined[index], spanning = text, spanning or upper
        elif fold(text):
            joined[index] = f"{upper} {text}".strip()
    return Headings(joined, title_rows, title_rows + 2, spanning)
