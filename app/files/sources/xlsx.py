"""Excel's xlsx format (ECMA-376, SpreadsheetML)."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache, partial

from app.files.numerals import Cell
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
    DAYS_TO_1904,
    NumberShown,
    Worksheet,
    as_text,
    mark_merged,
    shown_by,
)

_USUAL_WORKBOOK_PART = "xl/workbook.xml"
_PACKAGE_LINKS = "_rels/.rels"

# The formats that Excel knows by number: percentages, then Western and Asian dates and times.
_BUILT_IN_FORMATS = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), *range(50, 59)), "d"),
    **dict.fromkeys((*range(18, 22), 45, 47), "h:mm"),
    46: "[h]:mm:ss",
}
_AREA = re.compile(r"([A-Z]+)(\d+):([A-Z]+)(\d+)")
_ESCAPED_CONTROL = re.compile(r"_x00[01][0-9A-F]_")


def workbook_part(archive: Archive) -> str | None:
    """The package says where its workbook lies, which is not always in xl/."""
    links = archive.elements(_PACKAGE_LINKS, "Relationship") if _PACKAGE_LINKS in archive else []
    named = [
        _part_name("", link.get("Target", ""))
        for _, link in links
        if link.get("Type", "").endswith("/officeDocument")
    ]
    parts = (part for part in [*named, _USUAL_WORKBOOK_PART] if part.endswith(".xml"))
    return next((part for part in parts if part in archive and not _is_document(part)), None)


def _is_document(part: str) -> bool:
    return part.startswith(("word/", "ppt/"))


def xlsx_sheets(archive: Archive, workbook: str) -> list[Worksheet]:
    folder, file = posixpath.split(workbook)
    links_part = _part_name(folder, f"_rels/{file}.rels")
    links = [link for _, link in archive.elements(links_part, "Relationship")]
    parts = {link["Id"]: _part_name(folder, link["Target"]) for link in links}
    by_kind = {link["Type"].rpartition("/")[2]: parts[link["Id"]] for link in links}
    strings = _Strings()
    if by_kind.get("sharedStrings", "") in archive:
        archive.read(by_kind["sharedStrings"], strings)
    elements = archive.elements(workbook, "sheet", "calcPr", "workbookPr")
    first_day = DAYS_TO_1904 * any(found.get("date1904") in ("1", "true") for _, found in elements)
    has_styles = by_kind.get("styles", "") in archive
    styles = _styles(archive, by_kind["styles"], first_day) if has_styles else {}
    stale = any(found.get("fullCalcOnLoad") in ("1", "true") for _, found in elements)
    return [
        Worksheet(
            sheet["name"],
            sheet.get("state", "visible") != "visible",
            partial(_read, archive, parts[sheet["id"]], _Cells(strings.found, styles, stale)),
        )
        for name, sheet in elements
        if name == "sheet" and sheet.get("id")
    ]


def _part_name(folder: str, target: str) -> str:
    return posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")


def _styles(archive: Archive, part: str, first_day: int) -> dict[str, NumberShown]:
    """How each cell style shows a number, by the style's position."""
    formats = dict(_BUILT_IN_FORMATS)
    used: list[int] = []
    section = ""
    for name, found in archive.elements(part, "numFmt", "xf", "cellXfs", "cellStyleXfs", "dxfs"):
        if name not in ("numFmt", "xf"):
            section = name
        elif name == "numFmt" and section != "dxfs":
            formats[int(found["numFmtId"])] = found.get("formatCode", "")
        elif name == "xf" and section == "cellXfs":
            used.append(int(found.get("numFmtId", 0)))
    shown = {number: shown_by(formats.get(number, ""), first_day) for number in set(used)}
    return {str(position): shown[number] for position, number in enumerate(used)}


class _Strings(PartReader):
    """Gathers the runs of each string, without the reading aids that Asian text may carry."""

    def __init__(self) -> None:
        self.found: list[str] = []
        self._runs: list[str] = []

    def close(self, name: str, text: str) -> None:
        if name == "t":
            self._runs.append(text)
        elif name == "rPh":
            del self._runs[-1:]
        elif name in ("si", "is"):
            self.found.append(as_text(_ESCAPED_CONTROL.sub(" ", "".join(self._runs))))
            if len(self.found) > MAX_CELLS:
                raise too_many_cells()
            self._runs.clear()


@cache
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a column")
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


class _Cells(PartReader):
    def __init__(self, strings: list[str], styles: dict[str, NumberShown], stale: bool) -> None:
        self.rows: list[Row] = []
        self.merged: list[tuple[range, range]] = []
        self._strings = strings
        self._styles = styles
        self._stale = stale
        self._inline = _Strings()
        self._row_number = 0
        self._cells: list[Cell] = []
        self._cells_seen = 0
        self._column = -1
        self._attributes: Attributes = {}
        self._value: str | None = None
        self._has_formula = False

    def open(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self._attributes, self._value, self._has_formula = attributes, None, False
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = _column_index(letters) if letters else self._column + 1
        elif name == "row":
            self._row_number = int(attributes.get("r", self._row_number + 1))
            self._cells, self._column = [], -1
        elif name == "mergeCell" and (area := _AREA.fullmatch(attributes["ref"])):
            columns = range(_column_index(area[1]), _column_index(area[3]) + 1)
            self.merged.append((range(int(area[2]), int(area[4]) + 1), columns))
            if len(self.merged) > MAX_ELEMENTS:
                raise too_many_cells()

    def close(self, name: str, text: str) -> None:
        if name == "v":
            self._value = text.strip()
        elif name == "c":
            if (cell := self._cell()) != "":
                self._place(cell)
        elif name == "row":
            self.rows.append((self._row_number, self._cells))
        elif name == "f":
            self._has_formula = True
        else:
            self._inline.close(name, text)
            if self._inline.found:
                self._value = self._inline.found.pop()

    def _place(self, cell: Cell) -> None:
        gap = self._column - len(self._cells)
        self._cells_seen += gap + 1
        if gap < 0:
            raise ValueError("cells are out of order")
        if self._column >= MAX_COLUMNS or self._cells_seen > MAX_CELLS:
            raise too_many_cells()
        self._cells += [""] * gap
        self._cells.append(cell)

    def _cell(self) -> Cell:
        kind, value = self._attributes.get("t", "n"), self._value
        # Programs that write formulas without calculating them leave nothing, or a 0 and a flag.
        if self._has_formula and kind != "str" and (not value or (self._stale and value == "0")):
            return NO_RESULT
        if not value:
            return NO_RESULT if self._has_formula and value is None else ""
        if kind == "n":
            return self._styles.get(self._attributes.get("s", "0"), float)(float(value))
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        return as_text(value)


def _read(archive: Archive, part: str, cells: _Cells) -> Grid:
    def rows() -> Iterator[Row]:
        for _ in archive.stream(part, cells):
            yield from cells.rows
            cells.rows.clear()

    grid = grid_of(rows())
    mark_merged(grid, cells.merged)
    return grid
