"""The OpenDocument spreadsheet format."""

import re
from dataclasses import dataclass, field

from app.files.numerals import Cell, rough_value
from app.files.sources.archive import MAX_ELEMENTS, Archive, Attributes, PartReader
from app.files.sources.grid import (
    MAX_CELLS,
    MAX_COLUMNS,
    NO_RESULT,
    Grid,
    Row,
    grid_of,
    too_many_cells,
)
from app.files.sources.sheets import (
    Worksheet,
    as_bounded,
    as_elapsed,
    as_percent,
    as_text,
    bound_in,
    mark_merged,
)

CONTENT_PART = "content.xml"

_MAX_ROW_NUMBER = 2**24
_MAX_FILLED_ROWS = 2**21
_CELLS = ("table-cell", "covered-table-cell")
_SPAN = re.compile(r"P(?:(\d+)D)?T(\d+)H(\d+)M(\d+(?:\.\d+)?)S")
_NOT_CONTENT = ("annotation", "frame", "shapes", "dde-links")


def ods_sheets(archive: Archive) -> list[Worksheet]:
    content = _Content()
    archive.read(CONTENT_PART, content)
    return [Worksheet(t.name, t.style in content.hidden_styles, t.grid) for t in content.pages]


@dataclass
class _Page:
    name: str
    style: str
    rows: list[Row] = field(default_factory=list)
    merged: list[tuple[range, range]] = field(default_factory=list)

    def grid(self) -> Grid:
        grid = grid_of(self.rows)
        mark_merged(grid, self.merged)
        return grid


def _repeats(attributes: Attributes, name: str) -> int:
    repeats = int(attributes.get(f"table:number-{name}", 1))
    if not 1 <= repeats <= _MAX_ROW_NUMBER:
        raise too_many_cells()
    return repeats


class _Content(PartReader):
    """Equal neighbours are stored once, with a count. Empty ones are counted and never built."""

    def __init__(self) -> None:
        self.pages: list[_Page] = []
        self.hidden_styles: set[str] = set()
        self._style = ""
        self._skipped_depth = 0
        self._row_number = self._row_repeats = 1
        self._column = self._cells_seen = self._rows_seen = 0
        self._cells: list[Cell] = []
        self._attributes: Attributes = {}
        self._texts: list[str] = []

    def open(self, name: str, attributes: Attributes) -> None:
        if self._skipped_depth or name in _NOT_CONTENT:
            self._skipped_depth += 1
        elif name in _CELLS:
            self._attributes, self._texts = attributes, []
        elif name == "table-row":
            self._row_repeats = _repeats(attributes, "rows-repeated")
            self._cells, self._column = [], 0
        elif name == "table":
            style = attributes.get("table:style-name", "")
            self.pages.append(_Page(attributes.get("table:name", ""), style))
            self._row_number = 1
            if len(self.pages) > MAX_ELEMENTS:
                raise too_many_cells()
        elif name == "style":
            self._style = attributes.get("style:name", "")
        elif name == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self._style)

    def between(self, text: str) -> None:
        if not self._skipped_depth:
            self._texts.append(text)

    def close(self, name: str, text: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
        elif name in _CELLS:
            self._close_cell(self._cell() if name == "table-cell" else "")
        elif name == "table-row":
            self._close_row()
        else:
            self._texts.append(text + " " if name in ("p", "s", "tab", "line-break") else text)

    def _cell(self) -> Cell:
        kind = self._attributes.get("office:value-type")
        text = as_text("".join(self._texts))
        if self._attributes.get("calcext:value-type") == "error" or text.startswith(("#", "Err:")):
            return text or "#ERROR"
        if span := _SPAN.fullmatch(self._attributes.get("office:time-value", "")):
            days, hours, minutes, seconds = map(float, span.groups("0"))
            return as_elapsed(days + hours / 24 + minutes / 1440 + seconds / 86_400)
        if kind in ("date", "time"):
            return as_text(self._attributes[f"office:{kind}-value"])
        if kind == "boolean":
            return self._attributes["office:boolean-value"].upper()
        if kind in ("float", "currency", "percentage") and "office:value" in self._attributes:
            number = float(self._attributes["office:value"])
            if bound := bound_in(text):
                return as_bounded(bound, number)
            # Gnumeric marks a percentage only in the text that it shows.
            is_scaled = text.endswith("%") and abs(rough_value(text) or 0) > 10 * abs(number)
            return as_percent(number) if kind == "percentage" or is_scaled else number
        if "table:formula" in self._attributes and kind != "string" and not self._texts:
            return NO_RESULT
        return text or as_text(self._attributes.get("office:string-value", ""))

    def _close_cell(self, cell: Cell) -> None:
        repeats = _repeats(self._attributes, "columns-repeated")
        if cell != "":
            if self._column + repeats > MAX_COLUMNS:
                raise too_many_cells()
            self._cells += [""] * (self._column - len(self._cells)) + [cell] * repeats
            height = _repeats(self._attributes, "rows-spanned")
            width = _repeats(self._attributes, "columns-spanned")
            if height * width > 1:
                rows = range(self._row_number, self._row_number + height)
                self.pages[-1].merged.append((rows, range(self._column, self._column + width)))
        self._column += repeats

    def _close_row(self) -> None:
        numbers = range(self._row_number, self._row_number + self._row_repeats)
        if self._cells:
            self._rows_seen += len(numbers)
            self._cells_seen += len(numbers) * len(self._cells)
            if self._cells_seen > MAX_CELLS or self._rows_seen > _MAX_FILLED_ROWS:
                raise too_many_cells()
            self.pages[-1].rows += [(number, self._cells) for number in numbers]
        self._row_number = numbers.stop
