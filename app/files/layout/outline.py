"""Where a table begins and ends: its titles, headings, summary rows and remarks."""

import re
from collections.abc import Iterable
from itertools import islice, pairwise
from typing import NamedTuple

from app.compute.errors import UnreadableFileError
from app.files.calendar import is_datum
from app.files.layout.column import Column
from app.files.layout.headings import find_headings
from app.files.layout.margins import closing_fit, without_side_calculations
from app.files.layout.sideways import rows_as_columns
from app.files.numerals import Cell, is_number, rough_value
from app.files.roles import PHRASES, Role, role_of
from app.files.sources.grid import MAX_HEADINGS, Grid, too_wide
from app.files.units import unit_in_heading
from app.files.vocabulary import (
    CLOSING_SUMMARY_LABEL,
    REMARK_LABEL,
    STATUS_WORDS,
    SUMMARY_LABEL,
    fold,
    without_brackets,
)
from app.files.wording import column_letter, listed, quoted, shown
from app.schemas.files import CellDelimiter

_COMMENT = re.compile(r"#(?![A-Z/0#]+[!?]?$|\d)|//|```|:?-{3,}|={3,}")
_SHORT_REMARK = re.compile(r"(?i)\W{0,3}(?:(?:notes?|remarks?|ghi chú|备注|注)\W{1,3})?(\D{1,32})")
_LONGEST_LABEL = 40
_FAR_AWAY_COLUMNS = 10


class Outline(NamedTuple):
    columns: list[Column]
    titles: list[str]
    """The texts above the headings, and the short remarks: they may state a unit."""
    asides: dict[int, str]
    """The text of each row that was left out as a title, summary or remark, by its number."""
    summaries: dict[int, dict[int, Cell]]
    """The cells of the summaries and remarks, by row number and column."""


def outline(grid: Grid, notes: list[str]) -> Outline:
    grid = without_side_calculations(grid, notes)
    if sideways := rows_as_columns(grid):
        title_rows = len(grid.row_numbers) - len(sideways)
        titles = _titles(grid, title_rows, notes)
        return Outline(sideways, titles, _texts(grid, range(title_rows)), {})
    headings, title_rows, first, spanning = find_headings(grid)
    if len(headings) > MAX_HEADINGS:
        raise too_wide()
    titles = _titles(grid, title_rows, notes)
    if spanning:
        titles[:0] = [spanning, f"({unit_in_heading(spanning) or ''})"]
    left_out = _comments_and_summaries(grid, first, headings)
    left_out.update(closing_fit(grid, first, headings))
    left_out |= _footer(grid, first, left_out)
    if left_out:
        notes.append(f"Left out as summaries or remarks: {_described(grid, sorted(left_out))}.")
    remarks = _texts(grid, sorted(left_out, reverse=True))
    titles += [short[1] for text in remarks.values() if (short := _SHORT_REMARK.fullmatch(text))]
    summaries = {
        grid.row_numbers[row]: grid.filled(row) for row in sorted(left_out)[: grid.rows_to_search]
    }
    if repeated := _repeated_headings(grid, title_rows, first):
        notes.append(f"Left out as repeated headings: {_described(grid, repeated)}.")
        left_out.update(repeated)
    rows = grid.row_numbers[first:]
    over = grid.filled(title_rows - 1) if title_rows else {}
    columns = [
        Column(index, headings.get(index, ""), cells[first:], rows, over=shown(over.get(index, "")))
        for index, cells in grid.columns.items()
    ]
    columns = _without_margin(columns, bool(headings), notes)
    columns = _without_rows(columns, {row - first for row in left_out})
    columns = [column for column in columns if column.heading or column.sample]
    if not any(column.sample for column in columns):
        raise UnreadableFileError("The file holds no rows of data. Check that it was saved whole.")
    if headings:
        _check_alignment(columns, grid.delimiter)
    return Outline(columns, titles, _texts(grid, range(title_rows)) | remarks, summaries)


def _text(grid: Grid, row: int) -> str:
    return " ".join(map(shown, grid.filled(row).values()))


def _texts(grid: Grid, rows: Iterable[int]) -> dict[int, str]:
    return {grid.row_numbers[row]: _text(grid, row) for row in islice(rows, grid.rows_to_search)}


def _titles(grid: Grid, rows: int, notes: list[str]) -> list[str]:
    if rows:
        notes.append(f"Left out as titles: {_described(grid, range(rows))}.")
    return [shown(cell) for row in range(rows) for cell in grid.filled(row).values()]


def _repeated_headings(grid: Grid, heading_row: int, first: int) -> list[int]:
    """As at the top of each printed page, or where exports were joined."""
    headings = grid.filled(heading_row) if heading_row < first else {}
    if not headings or any(map(is_number, headings.values())):
        return []
    index, heading = next(iter(headings.items()))
    alike = (row for row, cell in enumerate(grid.columns[index]) if cell == heading)
    return [row for row in alike if row >= first and grid.filled(row) == headings]


def _described(grid: Grid, rows: range | list[int]) -> str:
    def described(row: int) -> str:
        return f"row {grid.row_numbers[row]} ({quoted(_text(grid, row))})"

    return listed([described(row) if at < 10 else "" for at, row in enumerate(rows)])


def _label(cell: Cell) -> str:
    short = isinstance(cell, str) and len(cell) <= _LONGEST_LABEL
    return fold(without_brackets(str(cell))) if short else ""


def _has_status(cells: dict[int, Cell]) -> bool:
    return any(_label(cell) in STATUS_WORDS for cell in cells.values())


def _comments_and_summaries(grid: Grid, first: int, headings: dict[int, str]) -> set[int]:
    found: set[int] = set()
    for index, cells in grid.columns.items():
        texts = {cell for cell in cells[first:] if isinstance(cell, str) and _is_wordy(cell)}
        role = role_of(headings.get(index, "")) if texts else None
        if labels := {text for text in texts if _mentions_summary(_label(text), role)}:
            marked = [row for row in range(first, len(cells)) if cells[row] in labels]
            # A word that fills neighbouring rows, or recurs among the lots, names a kind of unit.
            kinds = {
                cells[row]
                for above, row in pairwise(marked)
                if cells[row] == cells[above] and (row == above + 1 or role is Role.LOT)
            }
            rows = (row for row in marked if cells[row] not in kinds)
            found.update(row for row in rows if _is_summary(grid, row, index, headings.get(index)))
        if index == next(iter(grid.columns)) and (comments := set(filter(_COMMENT.match, texts))):
            rows = (row for row in range(first, len(cells)) if cells[row] in comments)
            found.update(row for row in rows if not any(map(is_number, grid.filled(row).values())))
    return found


def _is_wordy(text: str) -> bool:
    """A quick way past the numbers and the serial numbers of a long file."""
    return not (text[:1].isdigit() or (text[-1:].isdigit() and text[0] != "#"))


def _mentions_summary(label: str, role: Role | None) -> bool:
    in_place_of_a_number = role is Role.SERIAL and len(label) > 1
    return bool(
        SUMMARY_LABEL.search(label)
        or (in_place_of_a_number and CLOSING_SUMMARY_LABEL.fullmatch(label))
    )


def _is_summary(grid: Grid, row: int, index: int, heading: str | None) -> bool:
    cells = grid.filled(row)
    if index not in cells or _has_status(cells):
        return False
    role, label = role_of(heading or ""), _label(cells[index])
    rest = CLOSING_SUMMARY_LABEL.sub("", SUMMARY_LABEL.sub("", label)).strip()
    is_plain = not rest or rest in PHRASES
    leads = index == min(cells) or role in (Role.SERIAL, Role.STATUS)
    if leads and (is_plain or len(cells) == 1):
        return True
    # A label to the right may belong to a calculation that merely stands beside the table.
    beside = index < max(cells) or (heading is None and index - 1 not in cells)
    if role is not Role.LOT and (leads or (is_plain and not beside)):
        raise UnreadableFileError(
            f"Row {grid.row_numbers[row]}, column {column_letter(index)} holds "
            f"{quoted(cells[index])}, so the row may be a summary. Remove the row, or the word."
        )
    return False


def _footer(grid: Grid, first: int, left_out: set[int]) -> set[int]:
    """The closing rows that are labelled as summaries or remarks, or stand apart as mere text."""
    footer: set[int] = set()
    undecided: set[int] = set()
    last = len(grid.row_numbers) - 1
    for row in range(last, max(first, last - grid.rows_to_search), -1):
        cells = grid.filled(row)
        if row in left_out or not cells or _is_labelled(grid, row, cells):
            footer |= undecided | {row}
        elif _is_prose(cells):
            undecided.add(row)
            if grid.row_numbers[row] > grid.row_numbers[row - 1] + 1:
                footer |= undecided
        else:
            break
    return footer


def _is_prose(cells: dict[int, Cell]) -> bool:
    if any(map(is_datum, cells.values())) or _has_status(cells):
        return False
    return any(len(re.findall(r"[^\W\d]", shown(cell))) > 6 for cell in cells.values())


def _is_labelled(grid: Grid, row: int, cells: dict[int, Cell]) -> bool:
    index, cell = next(iter(cells.items()))
    column = grid.columns[index]
    if is_number(cell) or _has_status(cells) or column.count(cell) > 1:
        return False
    if _label(cell) == "n" and _label(column[row - 1]) == "m":
        return False  # Specimens that are named by letters.
    # The label of "Mean: 690" shares its cell with the number.
    label = _label(re.split("[:=：]", shown(cell))[0])
    return bool(
        CLOSING_SUMMARY_LABEL.fullmatch(label)
        or (len(cells) == 1 and SUMMARY_LABEL.match(label))
        or REMARK_LABEL.match(fold(shown(cell)))
    )


def _without_margin(columns: list[Column], headed: bool, notes: list[str]) -> list[Column]:
    """Drop the stray cells that stand to the right of the table, beyond an empty column."""
    gap = 1 if headed else _FAR_AWAY_COLUMNS
    solid = (at for at, column in enumerate(columns) if column.heading or not column.is_sparse)
    for position in range(max(solid, default=0) + 1, len(columns)):
        if columns[position].index - columns[position - 1].index <= gap:
            continue
        sheet, margin = columns[:position], columns[position:]
        notes.append(f"Left out as stray cells: {listed([column.name for column in margin])}.")
        rows = enumerate(zip(*(column.cells for column in sheet), strict=True))
        return _without_rows(sheet, {at for at, cells in rows if cells.count("") == len(cells)})
    return columns


def _without_rows(columns: list[Column], positions: set[int]) -> list[Column]:
    if not positions:
        return columns
    kept = [position for position in range(len(columns[0].cells)) if position not in positions]
    return [column.take(kept) for column in columns]


def _check_alignment(columns: list[Column], delimiter: CellDelimiter | None) -> None:
    """A comma or a space within a value, or a gap between spaces, shifts the cells after it."""
    headed = [column for column in columns if column.heading]
    beyond = next((column for column in columns if column.index > headed[-1].index), None)
    if delimiter is CellDelimiter.SPACE:
        advice = "Separate the cells by tabs or semicolons, so that their columns are clear."
        if "" in headed[-1].cells:
            raise headed[-1].fault(headed[-1].cells.index(""), f"the row is short. {advice}")
        if beyond:
            position = beyond.cells.index(beyond.sample[0])
            raise beyond.fault(position, f"the row has more cells than the headings. {advice}")
    elif delimiter is CellDelimiter.COMMA and beyond and len(headed) > 1:
        filled = (position for position, cell in enumerate(beyond.cells) if cell != "")
        for position in filled:
            row = [str(column.cells[position]) for column in [*headed, beyond]]
            if any(a[-1:].isdigit() and rough_value(b) is not None for a, b in pairwise(row)):
                raise beyond.fault(
                    position,
                    "the row has more cells than the headings, so a comma may have split a "
                    "number. Put such numbers in quotes, or give the column a heading.",
                )
