"""The cells of a file, before anything is known about their meaning."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, zip_longest

from app.compute.errors import TooLargeError
from app.files.numerals import Cell
from app.schemas.files import CellDelimiter

MAX_CELLS = 12_000_000
MAX_COLUMNS = 16_384
MAX_HEADINGS = 10_000
"""Each column is weighed by itself. A few rows may be longer: lists, or data on its side."""
_MOST_LONG_ROWS = 6
MERGED_UP = "(merged with the cell above)"
MERGED_LEFT = "(merged with the cell to its left)"
NO_RESULT = "=(a formula with no saved result)"
NO_RESULT_ADVICE = "open the workbook in a spreadsheet program, and save it as xlsx."
_CHUNK_ROWS = 128

Row = tuple[int, list[Cell]]
"""A row's number from 1, and its cells."""


@dataclass(frozen=True)
class Grid:
    """Only the rows and columns that hold something, so that a far-away cell costs little."""

    row_numbers: list[int]
    columns: dict[int, list[Cell]]
    """By position from 0, in order; each has a cell for each of `row_numbers`."""
    delimiter: CellDelimiter | None = None
    """None for a workbook."""

    @property
    def rows_to_search(self) -> int:
        """How far titles and remarks are looked for: less far where each row is long."""
        return max(5, min(100, 20_000 // max(1, len(self.columns))))

    def filled(self, row: int) -> dict[int, Cell]:
        """The cells of one row that hold something of their own, by column."""
        return {
            index: cells[row]
            for index, cells in self.columns.items()
            if cells[row] not in ("", MERGED_UP, MERGED_LEFT)
        }


def too_many_cells() -> TooLargeError:
    return TooLargeError(
        f"The table spans more than {MAX_CELLS:,} cells or {MAX_COLUMNS:,} columns. "
        "Remove the columns that the analysis does not need, or split the file."
    )


def too_wide() -> TooLargeError:
    return TooLargeError(
        f"The table has more than {MAX_HEADINGS:,} columns. Remove those that the analysis does "
        "not need, or give each unit a row."
    )


def _filled_rows(rows: Iterable[Row]) -> Iterator[Row]:
    long_rows = 0
    for row in rows:
        filled = len(row[1]) - row[1].count("")
        long_rows += filled > MAX_HEADINGS
        if long_rows > _MOST_LONG_ROWS:
            raise too_wide()
        if filled:
            yield row


def grid_of(rows: Iterable[Row], delimiter: CellDelimiter | None = None) -> Grid:
    filled_rows = _filled_rows(rows)
    row_numbers: list[int] = []
    columns: dict[int, list[Cell]] = {}
    cells_seen = 0
    while chunk := list(islice(filled_rows, _CHUNK_ROWS)):
        numbers, cell_rows = zip(*chunk, strict=True)
        width = max(map(len, cell_rows))
        cells_seen += width * len(chunk)
        if width > MAX_COLUMNS or cells_seen > MAX_CELLS:
            raise too_many_cells()
        for index, cells in enumerate(zip_longest(*cell_rows, fillvalue="")):
            if index not in columns and cells.count("") < len(cells):
                if (len(columns) + 1) * len(row_numbers) > MAX_CELLS:
                    raise too_many_cells()
                columns[index] = [""] * len(row_numbers)
            if index in columns:
                # Equal cells share one object: most of a long table is statuses and lot names.
                shared: dict[Cell, Cell] = {}
                columns[index] += map(shared.setdefault, cells, cells)
        row_numbers += numbers
        if len(columns) * len(row_numbers) > MAX_CELLS:
            raise too_many_cells()
        for column in columns.values():
            column += [""] * (len(row_numbers) - len(column))
    return Grid(row_numbers, dict(sorted(columns.items())), delimiter)
