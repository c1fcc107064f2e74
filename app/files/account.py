"""The columns that a reading did not use. Each is harmless, or raises a question or a warning.

The questions come before the cells are read, and only where a column would change the sample.
"""

import re
from collections import Counter

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names
from app.files.life_columns import LARGEST_LIKELY_COUNT, LifeColumns
from app.files.numerals import rough_value
from app.files.roles import DATE_ROLES, Role
from app.files.vocabulary import (
    FAILED,
    NO_FAILURE_PHRASE,
    STATUS_WORDS,
    SUSPENDED_PHRASE,
    fold,
    is_no_mode,
)
from app.files.wording import listed, quoted, shown

_HARMLESS = {*DATE_ROLES, Role.SERIAL, Role.UNIT, Role.AMBIENT, Role.OUTLAY, Role.OTHER}
_GROUPING = (Role.LOT, Role.TEMPERATURE, Role.STRESS, Role.COVARIATE)
_NAMING = (None, Role.SERIAL, Role.OTHER, Role.REMARK)
_SETTLED_BY = {
    "time_column": (Role.TIME, Role.SUSPENSION_TIME, Role.END),
    "start_column": (Role.START, Role.END, Role.FITTED),
    "entry_column": (Role.ENTRY,),
    "status_column": (Role.STATUS, Role.FAILED, Role.SUSPENDED, Role.MODE, Role.REMARK),
    "mode_column": (Role.MODE,),
    "count_column": (Role.COUNT, Role.SPECIMENS, Role.RUNNING_TOTAL),
    "value_column": (Role.VALUE,),
    "lot_column": _GROUPING,
}
"""Once the option is set, the caller has spoken for the other columns of these roles."""
_CENSORING_LETTERS = set("efilr")
"""Exact, failed, interval, left and right."""
_HALT = re.compile(r"(?<!test) stopped|stopped (?=\w)|time out")
"""What a failure may be called too: "motor stopped", "stopped turning"."""
_NAME = re.compile(r".*\d.*|.{1,2}", re.DOTALL)


def account_for_rest(sheet: Datasheet, has_statuses: bool = True) -> None:
    """Without statuses, any words beside a time may tell that the unit did not fail."""
    if unread := [column for column in sheet.unread if column.sources is None]:
        sheet.notes.append(f"Not read: {names(unread)}.")
    settled = {role for name, roles in _SETTLED_BY.items() if sheet.option(name) for role in roles}
    warned: dict[str, list[Column]] = {}
    for column in unread:
        if column.role is Role.SELECTION and len(set(column.cells)) > 1:
            raise UnreadableFileError(
                f"By its heading, {column.name} marks rows that should not count. Remove "
                "those rows, or mark them as suspended; then remove the column."
            )
        if column.role not in settled and (code := _warning_for(column, has_statuses)):
            warned.setdefault(code, []).append(column)
    for code, columns in warned.items():
        sheet.warn(code, *columns)
    if mixed := [column for column in unread if column.role is Role.LOT and column.levels > 1]:
        sheet.notes.append(f"The different lots of {names(mixed)} are pooled.")


def _warning_for(column: Column, has_statuses: bool) -> str | None:
    """None for a harmless column."""
    role = column.role
    if not has_statuses and (code := _sign_of_survivors(column)):
        return code
    if role in _HARMLESS or role is Role.CLOCK or len(set(column.cells)) == 1:
        return None
    if role is Role.LOT or (role in (*_GROUPING, None) and column.is_grouping):
        return "groups_pooled" if role or not column.is_numeric else "column_unread"
    if role in (Role.COVARIATE, Role.RUNNING_TOTAL):
        return None
    if role in (Role.REMARK, Role.MODE) or (role is None and not column.is_numeric):
        are_names = role is None and all(_NAME.fullmatch(shown(cell)) for cell in column.sample)
        return None if has_statuses or (are_names and not column.gaps.any()) else "column_unread"
    return "column_unread"


def _sign_of_survivors(column: Column) -> str | None:
    """A remark such as "test stopped", or no cost of repair where other rows have one."""
    is_remark = column.role in (None, Role.REMARK, Role.OTHER) and not column.is_numeric
    if is_remark and any(map(NO_FAILURE_PHRASE.search, column.words)):
        return "possible_survivors.remarks"
    is_outlay = column.role is Role.OUTLAY and any(column.rough_values)
    if is_outlay and (column.gaps.any() or 0 in column.rough_values):
        return "possible_survivors.blanks"
    return None


def ask_about_life_columns(sheet: Datasheet, found: LifeColumns) -> None:
    """Ask about each unused column that may hold statuses, counts or the start of a life."""
    if not (found.tells_survivors or sheet.option("status_column")):
        # A column of modes may be named as the lots, and still be all that tells the survivors.
        modes = [column for column in sheet.unread if column.role is Role.MODE]
        for column in modes + sheet.free:
            if _could_be_status(column, bool(found.count)) or _ends_the_test(column, found.time):
                raise _status_question(column)
    if found.count is None:
        _ask_about_running_totals(sheet)
        suspects = [column for column in sheet.free if _could_be_counts(column)]
        sheet.ask_about("count_column", "how many units each row stands for", suspects)
    if found.time and not (found.start or found.entry or sheet.option("entry_column")):
        _ask_about_starts(sheet, found.time)


def _status_question(column: Column) -> AmbiguousFileError:
    doubt = f"It is unclear whether {column.name} holds the status of each unit."
    advice = "Set `status_column` to that column if it does, or to `none` if it does not."
    reasons = [
        shown(c) for c in dict.fromkeys(column.sample) if NO_FAILURE_PHRASE.search(fold(shown(c)))
    ]
    if column.role is not Role.MODE or not reasons:
        return AmbiguousFileError(f"{doubt} {advice}", "/status_column")
    return AmbiguousFileError(
        f"{doubt} It gives {listed([*map(quoted, reasons)])}, which may be no failure. {advice} "
        "Then list the failures in `failed_code`, or the others in `suspended_code`.",
        "/status_column",
        "/failed_code",
        "/suspended_code",
    )


def _could_be_status(column: Column, has_counts: bool) -> bool:
    role = column.role
    if role in (Role.FAILED, Role.SUSPENDED, Role.SUSPENSION_TIME):
        return True
    if role is Role.SPECIMENS:
        return has_counts
    if role is Role.TIME:
        return Hint.FAILURE.is_in(column.heading) and bool(column.sample and column.gaps.any())
    if not column.sample:
        return False
    is_of_failures = role in _NAMING and Hint.FAILURE.is_in(column.heading)
    if is_of_failures and column.gaps.any():  # Such as "Failure no.", which a survivor lacks.
        return True
    if role not in (None, Role.OTHER, Role.REMARK, Role.MODE, Role.COVARIATE):
        return False
    if role is Role.MODE and any(map(is_no_mode, set(column.cells))):
        return True
    if column.is_numeric:
        return role in (None, Role.COVARIATE) and column.is_coded
    words = column.words
    # Two words of another language, or one mark and blanks; but not A and B, or Line 1 and Line 2.
    unknown_pair = len(words) == 2 and all(len(w) > 1 and not w[-1].isdigit() for w in words)
    if role is None and (column.is_coded or unknown_pair or (len(words) < 2 and column.gaps.any())):
        return True
    if {"r"} < words <= _CENSORING_LETTERS:
        return True
    # "Fracture" is a status word, and as well a mode among other modes.
    statuses = words & (STATUS_WORDS - FAILED if role is Role.MODE else STATUS_WORDS)
    if statuses and (words <= STATUS_WORDS or any(len(word) > 1 for word in statuses)):
        return True
    return any(_tells_of_a_survivor(_HALT.sub("", word), role) for word in words)


def _tells_of_a_survivor(words: str, role: Role | None) -> bool:
    """A reason may say so anywhere. A free remark must say nothing else."""
    if role is Role.MODE or SUSPENDED_PHRASE.search(words):
        return bool(NO_FAILURE_PHRASE.search(words))
    if role is not Role.REMARK:
        return bool(NO_FAILURE_PHRASE.match(words))
    # A test is stopped by a failure too.
    is_halt = words.endswith(("stopped", "terminated"))
    return bool(words) and not (is_halt or NO_FAILURE_PHRASE.sub("", words).strip())


def _ends_the_test(column: Column, time: Column | None) -> bool:
    """Whether one reason is given to several units at the longest time, and to no other."""
    is_remark = column.role is Role.REMARK
    if time is None or not (is_remark or (column.role is Role.MODE and column.levels > 1)):
        return False
    times = [rough_value(cell) or 0.0 for cell in time.cells]
    longest = max(times)
    last = [cell for cell, at in zip(column.cells, times, strict=True) if at == longest]
    if is_remark:
        last = [cell for cell in last if NO_FAILURE_PHRASE.search(fold(shown(cell)))]
    return any(
        1 < count == column.cells.count(cell) for cell, count in Counter(last).most_common(3)
    )


def _could_be_counts(column: Column) -> bool:
    if not column.is_whole or set(column.rough_values) <= {0, 1} or column.given_role:
        return False
    if column.role in (Role.SPECIMENS, Role.FAILED):
        return True
    if column.role is Role.SERIAL:
        # "No." is a serial number, unless it repeats itself.
        repeats = column.rough_values.count(1) > 1 and not column.is_serial
        return repeats and fold(column.heading) in ("no", "nr", "#")
    if column.role is Role.COVARIATE:  # Statistics programs call a row's count its weight.
        return column.heading.casefold() in ("weight", "size") and 1 in column.rough_values
    is_stray = column.is_sparse and not column.heading and column.index > 2
    if column.role is not None or column.unit or is_stray:
        return False
    is_small = min(column.rough_values) <= LARGEST_LIKELY_COUNT
    return is_small or not column.heading or Hint.UNITS.is_in(column.heading)


def _ask_about_running_totals(sheet: Datasheet) -> None:
    """Unless they rise by one in each row, the rows stand for several units."""
    for column in sheet.with_role(Role.RUNNING_TOTAL):
        values = column.rough_values
        several = column.is_whole and values != list(range(1, len(values) + 1))
        if several and column.unit != "%" and not sheet.option("count_column"):
            raise AmbiguousFileError(
                f"The numbers in {column.name} seem to be running totals of units. Give each row's "
                "own count in a column headed count; or set `count_column` to `none` if each row "
                "is one unit.",
                "/count_column",
            )


def _ask_about_starts(sheet: Datasheet, time: Column) -> None:
    starts = [column for column in sheet.with_role(Role.START) if column.rough_values]
    if starts and not sheet.option("start_column"):
        raise AmbiguousFileError(
            f"It is unclear how {starts[0].name} bears on {time.name}. Set `start_column` to it if "
            "it holds the starts of intervals, or to `none` if it does not count; or set "
            "`start_end` to `readings` or `entry`.",
            "/start_column",
            "/start_end",
        )
