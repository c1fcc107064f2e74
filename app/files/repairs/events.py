"""What each row of a log records: a repair, or the start or the end of observation."""

from enum import IntEnum

import numpy as np

from app.compute.arrays import Ints
from app.compute.errors import AmbiguousFileError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import Cell, rough_value
from app.files.roles import Role
from app.files.vocabulary import FAILED, NO, SUSPENDED, YES, fold, phrases
from app.files.wording import listed, quoted, shown

_MOST_CODES = 200


class Event(IntEnum):
    REPAIR = 0
    END = 1
    START = 2


_REPAIRS = phrases("""
    r, repair, repairs, repaired, replacement, replaced, fault, corrective, cm, recurrence, claim,
    sửa, sửa chữa, thay thế, sự cố, 维修, 修理, 更换, 故障维修""")
_ENDS = phrases("""
    e, end, ended, end of observation, end of test, end of history, end of study, last seen,
    current, current age, retired, scrapped, kết thúc, hiện tại, thanh lý, 结束, 截止, 观测结束,
    报废""")
_STARTS = phrases("""
    start, started, begin, install, installed, installation, commissioned, new, bắt đầu, lắp đặt,
    开始, 安装, 投运""")
_MEANINGS = (
    dict.fromkeys(FAILED | _REPAIRS, Event.REPAIR)
    | dict.fromkeys(SUSPENDED | _ENDS, Event.END)
    | dict.fromkeys(_STARTS, Event.START)
)
_ANSWERS = dict.fromkeys(YES | {"1"}, Event.REPAIR) | dict.fromkeys(NO | {"0"}, Event.END)


def names_events(column: Column) -> bool:
    """Whether any cell holds a whole word for a repair or an end."""
    return not column.is_numeric and any(
        len(w) > 1 or not w.isascii() for w in column.words & _MEANINGS.keys()
    )


def read_events(sheet: Datasheet, column: Column) -> Ints:
    codes = {cell: _code(cell) for cell in dict.fromkeys(column.cells)}
    if len(codes) > _MOST_CODES:
        position = column.cells.index(list(codes)[_MOST_CODES])
        raise column.fault(position, "too many kinds of event. Set `event_column`, or `none`.")
    meanings = _meanings(sheet, column, set(codes.values()))
    if unknown := [cell for cell, code in codes.items() if code not in meanings]:
        raise AmbiguousFileError(
            f"{column.place(column.cells.index(unknown[0]))} holds {quoted(unknown[0])}, which may "
            f"or may not be a repair. The codes are {listed([*map(quoted, codes)])}. List the "
            "repairs in `repair_code`, or the others in `end_code`.",
            "/repair_code",
            "/end_code",
        )
    for event in Event:
        if cells := [quoted(cell) for cell, code in codes.items() if meanings[code] is event]:
            sheet.notes.append(f"Read as {event.name.lower()}s: {listed(cells)}.")
    return np.array([meanings[codes[cell]] for cell in column.cells], dtype=np.int64)


def _code(cell: Cell) -> str:
    number = rough_value(cell)
    return shown(number) if number is not None else fold(shown(cell)) or shown(cell)


def _meanings(sheet: Datasheet, column: Column, present: set[str]) -> dict[str, Event]:
    """Where an option lists only one kind, the unknown codes are of the other."""
    known = _MEANINGS | (_ANSWERS if column.role is Role.FAILED else {})
    if {"s", "e"} <= present:
        known["s"] = Event.START  # Beside an E for the end, S is no suspension.
    repairs, ends = (
        {_code(code.strip()) for code in (sheet.option(option) or "").split(",") if code.strip()}
        for option in ("repair_code", "end_code")
    )
    if repairs & present:
        known = {code: event for code, event in known.items() if event is not Event.REPAIR}
    if bool(repairs) != bool(ends) and (repairs | ends) & present:
        known = dict.fromkeys(present, Event.END if repairs else Event.REPAIR) | known
    return known | dict.fromkeys(ends, Event.END) | dict.fromkeys(repairs, Event.REPAIR)
