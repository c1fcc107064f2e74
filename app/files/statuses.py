"""Which units failed: words, codes and marks in a status column."""

import re
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.calendar import is_datum
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import Cell, is_number, rough_value
from app.files.roles import DATE_ROLES, Role
from app.files.sources.grid import MERGED_LEFT, NO_RESULT, NO_RESULT_ADVICE
from app.files.vocabulary import (
    FAILED,
    LEFT_CENSORED,
    NO,
    NO_FAILURE_PHRASE,
    SUSPENDED,
    YES,
    fold,
    is_no_date,
    is_no_mode,
)
from app.files.wording import listed, quoted, shown

_MOST_CODES = 200
_MOST_NAMED = 8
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
    | dict.fromkeys(NO | {"0", "f", "-", "–", "—"}, State.SUSPENDED),
    # Not 0 and 1: programs disagree on them even under the heading "censored".
    Role.SUSPENDED: dict.fromkeys(YES | {"t", "*"}, State.SUSPENDED)
    | dict.fromkeys(NO | {"f"}, State.FAILED),
}


def read_states(sheet: Datasheet, column: Column) -> NDArray[np.int8]:
    column = column.filled_down(sheet.notes, blanks=False)
    if column.role in (Role.TIME, *DATE_ROLES):
        return _states_by_gaps(sheet, column)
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
    _doubt_removals(sheet, column, codes, set(states.values()))
    for state in State.FAILED, State.SUSPENDED, State.FAILED_BEFORE:
        if cells := [quoted(c) if c != "" else "a blank" for c, s in states.items() if s is state]:
            meaning = state.name.lower().replace("_before", " before that time")
            sheet.notes.append(f"Read as {meaning}: {listed(cells)}.")
    return np.fromiter(map(states.__getitem__, column.cells), np.int8, len(column.cells))


def _doubt_removals(
    sheet: Datasheet, column: Column, codes: dict[Cell, str], states: set[State]
) -> None:
    """Where units are "removed" or "in service" and none failed, the removals may be failures."""
    removals = [cell for cell, code in codes.items() if code == "removed"]
    if removals and states == {State.SUSPENDED} and not sheet.option("suspended_code"):
        sheet.warn("survivors_assumed", column, codes=quoted(removals[0]))


def _states_by_gaps(sheet: Datasheet, column: Column) -> NDArray[np.int8]:
    """The column says when each unit failed, and has a gap for those that did not."""
    gaps = np.fromiter(map(is_no_date, column.cells), bool, len(column.cells))
    if column.role is Role.TIME:  # 0 is no date, but it is a time.
        gaps &= ~np.fromiter(map(is_number, column.cells), bool, len(column.cells))
    for cell in dict.fromkeys(column.cells):
        if not (is_no_date(cell) or is_datum(cell)):
            problem = "that is neither a date nor a time. Correct it, or empty it for a survivor."
            raise column.fault(column.cells.index(cell), problem)
    sheet.notes.append(f"Read as suspended: the rows with nothing in {column.name}.")
    if column.role is Role.REMOVAL_DATE and not sheet.option("status_column"):
        sheet.warn("possible_survivors.removals", column)
    return np.where(gaps, State.SUSPENDED, State.FAILED).astype(np.int8)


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
    elif column.role is Role.MODE:
        known |= _meanings_of_modes(codes)
    failed = _listed_codes(sheet, "failed_code", codes)
    suspended = _listed_codes(sheet, "suspended_code", codes)
    if failed & suspended:
        raise UnreadableFileError(
            "A code cannot stand in both `failed_code` and `suspended_code`.", "/suspended_code"
        )
    known = _with_listed_codes(sheet, column, known, present, failed, suspended)
    unknown = [cell for cell, code in codes.items() if code not in known]
    if not unknown:
        return known
    if (
        not (failed or suspended or column.role is Role.MODE)
        and len(unknown) == 1 < len(codes) - 1
        and column.cells.count(unknown[0]) == 1
    ):
        raise column.fault(
            column.cells.index(unknown[0]),
            "that is no known status. Write failed or suspended, or list it in `failed_code`.",
        )
    raise AmbiguousFileError(
        f"{column.place(column.cells.index(unknown[0]))} holds {quoted(unknown[0])}, and it is "
        f"unclear whether that unit failed. The codes are {listed([*map(quoted, codes)])}. "
        "Set `failed_code` to those that mean failed, and one other code then means suspended; "
        "if there are more, list them in `suspended_code`.",
        "/failed_code",
        *["/suspended_code"] * (len(present) > 2),
    )


def _meanings_of_modes(codes: dict[Cell, str]) -> dict[str, State]:
    """Each mode is a failure, unless one of them reads like another reason to leave a test."""
    survived = {code for cell, code in codes.items() if is_no_mode(cell)}
    modes = set(codes.values()) - survived
    is_plain = not any(map(NO_FAILURE_PHRASE.search, modes))
    failed = dict.fromkeys(modes if is_plain else (), State.FAILED)
    return failed | dict.fromkeys(survived, State.SUSPENDED)


def _listed_codes(sheet: Datasheet, option: str, codes: dict[Cell, str]) -> set[str]:
    text = sheet.option(option) or ""
    # "Worn, replaced" is one code, though it holds a comma.
    whole = {c for cell, c in codes.items() if "," in shown(cell) and shown(cell) in text}
    return whole | {_code(code.strip()) for code in text.split(",")} - {""}


def _with_listed_codes(
    sheet: Datasheet,
    column: Column,
    known: dict[str, State],
    present: set[str],
    failed: set[str],
    suspended: set[str],
) -> dict[str, State]:
    """Where only one kind is listed, the other codes are of the other kind."""
    given = dict.fromkeys(failed, State.FAILED) | dict.fromkeys(suspended, State.SUSPENDED)
    if column.role is not Role.MODE and failed.isdisjoint({"r", "right"}):
        # A unit that is left-censored did fail, but before its time.
        letters = {"l", "lc"} if present & {"r", "rc", "i", "ic"} else set()
        given |= dict.fromkeys(failed & (LEFT_CENSORED | letters), State.FAILED_BEFORE)
    others = present - given.keys()
    rest = State.SUSPENDED if failed else State.FAILED
    if others == present:
        return dict.fromkeys(present, rest) if given and present in ({"0"}, {"1"}) else known
    if failed and suspended:
        return known | given
    if column.role is Role.MODE:
        known = {code: state for code, state in known.items() if state is State.SUSPENDED}
    elif len(others) == 1:
        known = {code: state for code, state in known.items() if len(code) > 1}
    elif any(len(code) == 1 or is_number(code) for code in others - known.keys()):
        return (
            known | given
        )  # Among several numbers or letters, an unknown one may be a third kind.
    if len(assumed := sorted(others - known.keys())) > 1 and failed:
        sheet.warn("survivors_assumed", column, codes=", ".join(map(quoted, assumed[:_MOST_NAMED])))
    return dict.fromkeys(others, rest) | known | given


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
    if column.role is Role.MODE:
        return State.SUSPENDED
    if column.role is Role.REMARK and sheet.option("suspended_code"):
        return State.UNSTATED if sheet.option("failed_code") else State.FAILED
    asked_for = any(map(sheet.option, ("status_column", "failed_code", "suspended_code")))
    if stated <= {State.SUSPENDED} and (asked_for or column.role is Role.SUSPENDED):
        return State.FAILED
    if stated == {State.FAILED} and (asked_for or column.role is Role.FAILED):
        return State.SUSPENDED
    return State.UNSTATED
