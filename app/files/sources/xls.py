"""The xls format of Excel 97 to 2003, through xlrd."""

import io
from functools import partial

import xlrd
from xlrd.compdoc import CompDoc

from app.files.numerals import Cell
from app.files.sources.grid import NO_RESULT, Grid, grid_of
from app.files.sources.sheets import (
    DAYS_TO_1904,
    NumberShown,
    Worksheet,
    as_date,
    as_text,
    mark_merged,
    shown_by,
)

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_STREAMS = ("workbook", "book")


def xls_sheets(file: bytes) -> list[Worksheet]:
    log = io.StringIO()
    _refuse_endless_chains(CompDoc(file, logfile=log))
    book = xlrd.open_workbook(
        file_contents=file, logfile=log, formatting_info=True, on_demand=True, ragged_rows=True
    )
    first_day = DAYS_TO_1904 * book.datemode
    shown = {
        key: shown_by(found.format_str or "", first_day) for key, found in book.format_map.items()
    }
    styles = [shown.get(style.format_key, float) for style in book.xf_list]
    # xlrd's public way to a sheet's visibility loads the whole sheet.
    hidden = vars(book)["_sheet_visibility"]
    return [
        Worksheet(name, bool(hidden[index]), partial(_read, book, index, styles))
        for index, name in enumerate(book.sheet_names())
    ]


def _refuse_endless_chains(container: CompDoc) -> None:
    """xlrd finds loops among large sectors only, and would follow one of small ones for ever."""
    following = container.SSAT
    for stream in container.dirlist:
        is_small = stream.tot_size < vars(container)["min_size_std_stream"]
        sector, seen = stream.first_SID, set()
        while is_small and stream.name.lower() in _STREAMS and 0 <= sector < len(following):
            if sector in seen:
                raise ValueError("a chain of sectors loops")
            seen.add(sector)
            sector = following[sector]


def _read(book: xlrd.Book, index: int, styles: list[NumberShown]) -> Grid:
    sheet = book.sheet_by_index(index)
    first_day = DAYS_TO_1904 * book.datemode
    grid = grid_of(
        (row + 1, [_cell(cell, styles, first_day) for cell in sheet.row(row)])
        for row in range(sheet.nrows)
    )
    areas = sheet.merged_cells
    mark_merged(grid, ((range(top + 1, end + 1), range(*across)) for top, end, *across in areas))
    book.unload_sheet(index)
    return grid


def _cell(cell: xlrd.sheet.Cell, styles: list[NumberShown], first_day: int) -> Cell:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        shown = styles[cell.xf_index or 0](float(cell.value))
        # xlrd knows Asian date formats by number, without their codes.
        is_date = cell.ctype == xlrd.XL_CELL_DATE and isinstance(shown, float)
        return as_date(float(cell.value), first_day) if is_date else shown
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(int(cell.value), "#ERROR")
    if cell.ctype == xlrd.XL_CELL_TEXT and cell.value == "":
        return NO_RESULT  # This format cannot tell it from a formula that gives empty text.
    # A damaged file may hold half of a surrogate pair, which JSON cannot carry.
    return as_text(str(cell.value)).encode(errors="replace").decode()
