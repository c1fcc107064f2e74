"""Telling a Nevada chart of shipments and returns from lives."""

import re

from app.compute.errors import UnreadableFileError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import rough_value
from app.files.roles import DATE_ROLES, Hint, Role

_MOST_PERIODS = 60
"""Enough to tell."""


def refuse_nevada_chart(sheet: Datasheet) -> None:
    """Its numbers count units. Whichever column is taken for the times, the fit is wrong."""
    counts = [c for c in sheet.columns[:_MOST_PERIODS] if c.is_whole and c.role not in DATE_ROLES]
    times = [c for c in counts if c.role is Role.TIME and not re.search(r"\d", c.heading)]
    if times or any(column.role is Role.STATUS for column in sheet.columns):
        return
    for at, shipped in enumerate(counts[:3]):
        if _are_returns(shipped, [c for c in counts[at + 1 :] if c.role is not Role.OTHER]):
            raise UnreadableFileError(
                f"The file seems to be a Nevada chart, with shipments in {shipped.name} and their "
                "returns beside them. Send it to /v1/files/warranty."
            )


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
