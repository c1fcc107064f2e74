"""Columns of dates as numbers of days, with one order of day and month."""

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import AmbiguousFileError
from app.files.calendar import day_of, is_serial_date
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import Cell, rough_value
from app.files.vocabulary import is_no_date
from app.files.wording import quoted
from app.schemas.files import DateOrder

Days = dict[Cell, float | None]


def read_dates(sheet: Datasheet, *columns: Column) -> list[NDArray[np.float64]]:
    """Days from `calendar.EPOCH`. NaN for a blank, a dash or words such as "in service".

    The columns are read together, because 13/02/2024 in one shows what 01/02/2024 is in another.
    """
    cells = dict.fromkeys(cell for column in columns for cell in column.cells)
    days = _in_one_order(sheet, columns, [cell for cell in cells if not is_no_date(cell)])
    for column in columns:
        column.refuse(
            np.array([days.get(cell, 0) is None for cell in column.cells]),
            "a date must stand here, written like the others. Correct the cell.",
        )
    return [np.array([days.get(cell, np.nan) for cell in c.cells], float) for c in columns]


def _day(cell: Cell, order: DateOrder) -> float | None:
    if (day := day_of(cell, order)) is not None:
        return day
    serial = rough_value(cell)
    return serial if serial is not None and is_serial_date(serial) else None


def _in_one_order(sheet: Datasheet, columns: tuple[Column, ...], cells: list[Cell]) -> Days:
    if order := sheet.options.date_order:
        return {cell: _day(cell, order) for cell in cells}
    readings = {order: {cell: _day(cell, order) for cell in cells} for order in DateOrder}
    faults = {order: [*days.values()].count(None) for order, days in readings.items()}
    orders = [order for order in DateOrder if faults[order] == min(faults.values())]
    # 23/01/15 begins with its year only where Chinese is written, or where nothing else fits.
    if not any("\u4e00" <= letter <= "\u9fff" for c in columns for letter in c.heading):
        orders = [order for order in orders if order is not DateOrder.YEAR_FIRST] or orders
    days = readings[orders[0]]
    for other in orders[1:]:
        if doubtful := next((c for c in cells if days[c] != readings[other][c]), None):
            column = next(column for column in columns if doubtful in column.cells)
            raise AmbiguousFileError(
                f"{column.place(column.cells.index(doubtful))} holds {quoted(doubtful)}, and no "
                f"date shows the order of its parts. Set `date_order` to `{orders[0]}` or "
                f"`{other}`.",
                "/date_order",
            )
    if any(days != other for other in readings.values()):
        sheet.notes.append(f"Dates were read with the {orders[0].replace('_', ' ')}.")
    return days
