"""A column's cells as the names of lots or specimens."""

from app.files.sources.grid import MERGED_LEFT, NO_RESULT
from app.files.tables.column import Column
from app.files.tables.table import Table
from app.files.wording import listed, quoted, shown

_LONGEST_NAME = 190


def read_labels(table: Table, column: Column) -> list[str]:
    """The name in each row. Names that differ only in letter case or spacing are one name."""
    column = column.filled_down(table.notes)
    first_spellings: dict[str, str] = {}
    names = {}
    for cell in dict.fromkeys(column.cells):
        name = " ".join(shown(cell).split())
        is_error = name.startswith("#") and name.endswith(("!", "?", "N/A"))
        if not 0 < len(name) <= _LONGEST_NAME or is_error or cell in (MERGED_LEFT, NO_RESULT):
            raise column.fault(column.cells.index(cell), "a short name must stand here.")
        names[cell] = first_spellings.setdefault(name.casefold(), name)
    if respelt := [quoted(cell) for cell, name in names.items() if name != shown(cell)]:
        table.notes.append(f"Letter case and spacing were ignored in {listed(respelt)}.")
    return list(map(names.__getitem__, column.cells))
