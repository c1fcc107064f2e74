"""Telling a Nevada chart of shipments and returns from lives."""

import re
from dataclasses import replace

from app.compute.errors import UnreadableFileError
from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import is_number, rough_value
from app.files.roles import DATE_ROLES, Role
from app.files.wording import shown

_MOST_PERIODS = 60
"""Enough to tell."""


def refuse_nevada_chart(sheet: Datasheet) -> None:
    """Its numbers count units. Whichever column is taken for the times, the fit is wrong."""
    columns = sheet.columns[:_MOST_PERIODS]
    if any(_is_of_lives(column) for column in columns):
        return
    # Headings that are dates or numbers were taken for the first row of data.
    rows = range(min(_MOST_PERIODS, len(columns[0].cells)))
    as_read = [column.take(rows) for column in columns]
    below = [replace(c.take(rows[1:]), heading=shown(c.cells[0])) for c in columns]
    for chart in as_read, below if any(map(_has_heading_as_cell, columns)) else []:
        counts = [c for c in chart if c.is_whole and c.role not in (*DATE_ROLES, Role.OTHER)]
        for at, shipped in enumerate(counts[:3]):
            if _are_returns(shipped, counts[at + 1 :]):
                raise UnreadableFileError(
                    f"The file seems to be a Nevada chart, with shipments in {shipped.name} and "
                    "their returns beside them. Send it to /v1/files/warranty."
                )


def _is_of_lives(column: Column) -> bool:
    """A chart may head its ages "1 month" and "2 months", or number its months."""
    is_period = re.search(r"\d", column.heading) or column.is_serial
    return column.role is Role.STATUS or (column.role is Role.TIME and not is_period)


def _has_heading_as_cell(column: Column) -> bool:
    return len(column.cells) > 2 and not is_number(column.cells[0]) and is_number(column.cells[1])


def _are_returns(shipped: Column, returns: list[Column]) -> bool:
    if len(returns) < 2:
        return False
    columns = [[rough_value(cell) or 0 for cell in c.cells[:_MOST_PERIODS]] for c in returns]
    rows = list(zip(*columns, strict=True))
    sizes = (rough_value(cell) or 0 for cell in shipped.cells)
    if any(2 * sum(row) > size > 0 for row, size in zip(rows, sizes, strict=False)):
        return False
    if Hint.SHIPMENTS.is_in(shipped.heading):
        return True
    # Nothing comes back before it is shipped, so each row begins later than the one above.
    waits = [next((at for at, count in enumerate(row) if count), len(row)) for row in rows]
    is_triangle = all(
        wait >= min(at, len(returns)) for at, wait in enumerate(waits[-len(returns) :])
    )
    return len(rows) > 2 and len(returns) > 2 and is_triangle
