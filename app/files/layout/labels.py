"""A column's cells as the names of lots or specimens."""

import unicodedata

from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import Cell
from app.files.sources.grid import MERGED_LEFT, MERGED_UP, NO_RESULT
from app.files.wording import listed, quoted, shown

_LONGEST_NAME = 190
_NO_NAMES = (MERGED_LEFT, MERGED_UP, NO_RESULT)


def is_name(cell: Cell) -> bool:
    text = shown(cell)
    is_error = text.startswith("#") and text.endswith(("!", "?", "N/A"))
    return bool(text) and not is_error and cell not in _NO_NAMES


def read_labels(sheet: Datasheet, column: Column) -> list[str]:
    """The name in each row. Spellings that a reader would take for one name are one name."""
    column = column.filled_down(sheet.notes)
    first_spellings: dict[str, str] = {}
    names = {}
    for cell in dict.fromkeys(column.cells):
        text = shown(cell)
        if not is_name(cell) or len(text) > _LONGEST_NAME:
            raise column.fault(column.cells.index(cell), "a short name must stand here.")
        name = unicodedata.normalize("NFC", " ".join(text.split()))
        key = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        names[cell] = first_spellings.setdefault(key, name)
    if len(first_spellings) < len(names):
        respelt = [f"{quoted(c)} as {quoted(n)}" for c, n in names.items() if n != shown(c)]
        sheet.notes.append(f"Read as the same name: {listed(respelt) or 'numbers and their text'}.")
    return list(map(names.__getitem__, column.cells))
