"""Which units failed: words, codes and marks in a status column."""

import re
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import AmbiguousFileError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import Cell, rough_value
from app.files.roles import Role
from app.files.sources.grid import MERGED_LEFT, NO_RESULT, NO_RESULT_ADVICE
from app.files.vocabulary import FAILED, LEFT_CENSORED, NO, SUSPENDED, YES, fold
from app.files.wording import listed, quoted, shown

_MOST_CODES = 200
_CODE_THEN_WORDS = re.compile(r"\b(\w) ?[=:：-] ?([^\W\d][^\d,;/()（），；=]*)(?![^,;/，；\d]*=)")
_WORDS_THEN_CODE = re.compile(r"([^\W\d][^\d,;/()（）\[，；=]*)[=:：] ?(\d)\b")
_BETWEEN_LANGUAGES = re.compile(r"[/(（\n]| - |(?<=[\u4e00-\u9fff]) ?(?=[A-Za-z])")


class State(IntEnum):
    FAILED = 0
    SUSPENDED = 1
    FAILED_BEFORE = 2
    UNSTATED = 3


_MEANINGS = (
    dict.fromkeys(FAILED, State.FAILED)
    | dict.fromkeys(SUSPENDED, State.SUSPENDED)
    | dict.fromkeys(LEFT_CENSORED, State.FAILED_BEFORE)
)
_ANSWERS = {
    Role.FAILED: dict.fromkeys(YES | {"1", "t"}, State.FAILED)
    | dict.fromkeys(NO | {"0", "f"}, State.SUSPENDED),
    # Not 0 and 1: programs disagree on them even under the heading "censored".
    Role.SUSPENDED: dict.fromkeys(YES | {"t", "*"}, State.SUSPENDED)
    | dict.fromkeys(NO | {"f"}, State.FAILED),
}


def read_states(sheet: Datasheet, column: Column) -> NDArray[np.int8]:
    column = column.filled_down(sheet.notes, blanks=False)
    distinct = list(dict.fromkeys(column.cells))
    if len(distinct) > _MOST_CODES:
        position = column.cells.index(distinct[_MOST_CODES])
        raise column.fault(position, "the column has too many different values to be a status.")
    for cell in distinct:
        if cell == NO_RESULT:
            raise column.fault(column.cells.index(cell), NO_RESULT_ADVICE)
        if cell == MERGED_LEFT or shown(cell).startswith("#"):
            raise column.fault(column.cells.index(cell), "that is no status. Correct the cell.")
    codes = {cell: _code(cell) for cell in distinct if cell != ""}
    meanings = _meanings(sheet, column, codes)
    states = {cell: meanings[code] for cell, code in codes.items()}
    if "" in distinct:
        states[""] = _state_of_blank(sheet, column, set(states.values()))
    for state in State.FAILED, State.SUSPENDED, State.FAILED_BEFORE:
        if cells := [quoted(c) if c != "" else "a blank" for c, s in states.items() if s is state]:
            meaning = state.name.lower().replace("_before", " before that time")
            sheet.notes.append(f"Read as {meaning}: {listed(cells)}.")
    return np.fromiter(map(states.__getitem__, column.cells), np.int8, len(column.cells))


def _code(cell: Cell) -> str:
    """One spelling for `1`, `1.0` and a workbook's 1, and for `Failed` and `FAILED.`."""
    number = rough_value(cell)
    return shown(number) if number is not None else fold(str(cell)) or str(cell)


def _meanings(sheet: Datasheet, column: Column, codes: dict[Cell, str]) -> dict[str, State]:
    present = set(codes.values())
    known = _MEANINGS | {
        code: state for cell, code in codes.items() if (state := _bilingual(cell)) is not None
    }
    if (legend := _legend(column, present)) is not None:
        known |= legend
    elif column.role in _ANSWERS and present <= _ANSWERS[column.role].keys() and present != {"f"}:
        known = _ANSWERS[column.role]
    failed = {_code(code.strip()) for code in (sheet.option("failed_code") or "").split(",")} - {""}
    if failed & present:
        others = present - failed
        # One other code is the survivors'. Among several, an unknown one may be a third kind.
        known = {code: State.SUSPENDED for code in others if len(others) == 1} | {
            code: state for code, state in known.items() if len(others) > 1 or len(code) > 1
        }
        known |= dict.fromkeys(failed, State.FAILED)
    elif failed and present in ({"0"}, {"1"}):
        known = dict.fromkeys(present, State.SUSPENDED)
    unknown = [cell for cell, code in codes.items() if code not in known]
    if not unknown:
        return known
    if not failed and len(unknown) == 1 < len(codes) - 1 and column.cells.count(unknown[0]) == 1:
        raise column.fault(
            column.cells.index(unknown[0]),
            "that is no known status. Write failed or suspended, or list it in `failed_code`.",
        )
    raise AmbiguousFileError(
        f"{column.place(column.cells.index(unknown[0]))} holds {quoted(unknown[0])}, and it is "
        f"unclear whether that unit failed. The codes are {listed([*map(quoted, codes)])}. "
        "Set `failed_code` to those that mean failed; one other code may then mean suspended.",
        "/failed_code",
    )


def _bilingual(cell: Cell) -> State | None:
    """The meaning of `Hỏng/Failed`, where each part is known and all agree."""
    states = {_MEANINGS.get(fold(part)) for part in _BETWEEN_LANGUAGES.split(shown(cell))}
    return states.pop() if len(states) == 1 else None


def _legend(column: Column, present: set[str]) -> dict[str, State] | None:
    """The codes that a heading explains, as in `Status (1 = failed)` or `Censored (yes=1)`."""
    heading = column.heading[:200]
    pairs = _CODE_THEN_WORDS.findall(heading)
    pairs = pairs or [(code, words) for words, code in _WORDS_THEN_CODE.findall(heading)]
    if present.isdisjoint(_code(code) for code, _ in pairs):
        return None
    meanings = _MEANINGS | _ANSWERS.get(column.role or Role.STATUS, {})
    if not all(fold(words) in meanings for _, words in pairs):
        return {}
    legend = {_code(code): meanings[fold(words)] for code, words in pairs}
    if len(legend) == 1 and present | legend.keys() == {"0", "1"}:
        other = State.FAILED if State.SUSPENDED in legend.values() else State.SUSPENDED
        return dict.fromkeys(present, other) | legend
    return legend


def _state_of_blank(sheet: Datasheet, column: Column, stated: set[State]) -> State:
    """In a column of marks, a blank is the opposite of the mark."""
    asked_for = sheet.option("status_column") or sheet.option("failed_code")
    if stated <= {State.SUSPENDED} and (asked_for or column.role is Role.SUSPENDED):
        return State.FAILED
    if stated == {State.FAILED} and (asked_for or column.role is Role.FAILED):
        return State.SUSPENDED
    return State.UNSTATED
