"""Opening a workbook of any format, and choosing its sheet."""

from collections.abc import Callable
from itertools import islice

from app.compute.errors import AmbiguousFileError, LifetestError, UnreadableFileError
from app.files.calendar import is_datum
from app.files.numerals import Cell, is_number
from app.files.sources import xls
from app.files.sources.archive import Archive
from app.files.sources.grid import Grid
from app.files.sources.ods import CONTENT_PART, ods_sheets
from app.files.sources.sheets import Worksheet
from app.files.sources.xlsx import workbook_part, xlsx_sheets
from app.files.wording import listed, quoted

_ZIP_SIGNATURE = b"PK\x03\x04"
_MOST_SHEETS_TO_SEARCH = 20
_FEWEST_DATES = 4
"""A cover sheet may give the days on which the test began and ended."""


def is_workbook(file: bytes) -> bool:
    return file.startswith((_ZIP_SIGNATURE, xls.SIGNATURE))


def read_workbook(file: bytes, sheet: str | None, notes: list[str]) -> Grid:
    try:
        sheets = _sheets(file)
        chosen, grid = _only_with_data(sheets) if sheet is None else _named(sheets, sheet)
    except LifetestError:
        raise
    except Exception as error:
        # zipfile, zlib, expat and xlrd meet damage with a dozen kinds of exception.
        raise UnreadableFileError(
            "The workbook is damaged, or locked with a password. Open it in a spreadsheet program "
            "and save it again without one, or as CSV."
        ) from error
    others = [quoted(other.name) for other in sheets if other is not chosen]
    notes.append(
        f"The sheet {quoted(chosen.name)} was read, with any hidden rows and columns"
        + (f"; not {listed(others)}." if others else ".")
    )
    return grid


def _sheets(file: bytes) -> list[Worksheet]:
    if file.startswith(xls.SIGNATURE):
        return xls.xls_sheets(file)
    archive = Archive(file)
    if part := workbook_part(archive):
        return xlsx_sheets(archive, part)
    if CONTENT_PART in archive:
        return ods_sheets(archive)
    raise UnreadableFileError(
        "The file is a zip archive, but no xlsx or ods workbook. Send the table itself, as CSV, "
        "xlsx, xls or ods."
    )


def _names(sheets: list[Worksheet]) -> str:
    return listed([quoted(sheet.name) for sheet in sheets])


def _named(sheets: list[Worksheet], name: str) -> tuple[Worksheet, Grid]:
    by_name = [
        sheet for sheet in sheets if sheet.name.strip().casefold() == name.strip().casefold()
    ]
    by_number = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == name]
    for sheet in by_name + by_number:
        return sheet, sheet.read()
    raise UnreadableFileError(
        f"The workbook has no sheet {quoted(name)}. Set `sheet` to one of {_names(sheets)}.",
        "/sheet",
    )


def _only_with_data(sheets: list[Worksheet]) -> tuple[Worksheet, Grid]:
    visible = [sheet for sheet in sheets if not sheet.hidden]
    doubt = f"More than one sheet may hold the data. Set `sheet` to one of {_names(visible)}."
    if len(visible) > _MOST_SHEETS_TO_SEARCH:
        raise AmbiguousFileError(doubt, "/sheet")
    chosen: tuple[Worksheet, Grid] | None = None
    dated: list[Worksheet] = []
    for sheet in visible:
        grid = sheet.read()
        if len(visible) == 1 or _holds(grid, is_number):
            if chosen:
                raise AmbiguousFileError(doubt, "/sheet")
            chosen = sheet, grid
        elif _holds(grid, is_datum, least=_FEWEST_DATES):
            dated.append(sheet)
    if len(dated) > 1 and not chosen:
        raise AmbiguousFileError(doubt, "/sheet")
    if not (chosen or dated):
        raise UnreadableFileError(
            "No visible sheet of the workbook holds a number. Check that it is the right file."
        )
    return chosen or (dated[0], dated[0].read())


def _holds(grid: Grid, test: Callable[[Cell], bool], least: int = 1) -> bool:
    found = (cell for column in grid.columns.values() for cell in column if test(cell))
    return len(list(islice(found, least))) == least
