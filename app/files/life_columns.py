"""Which columns hold the times, statuses and counts of a life test."""

from dataclasses import dataclass

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names
from app.files.roles import Role, names_failure_mode, names_running_total, names_units, role_of
from app.files.scales import names_logarithm
from app.files.units import LIFE_UNITS
from app.files.vocabulary import NO, NOT_A_VALUE, STATUS_WORDS, SUSPENDED_PHRASE, fold
from app.files.wording import shown

_LARGEST_LIKELY_COUNT = 20
_NO_MODE = NOT_A_VALUE | NO | {"0", "", "无"}
_CENSORING_LETTERS = set("efilr")
"""Exact, failed, interval, left and right."""
_MEASURES = (Role.TIME, Role.SUSPENSION_TIME, Role.FAILED, Role.STRESS, Role.VALUE, None)


@dataclass(frozen=True)
class LifeColumns:
    time: Column | None
    start: Column | None
    end: Column | None
    """`start` and `end` come together, or not at all."""
    status: Column | None
    count: Column | None
    survivors: Column | None
    """Counts of suspended units; `count` then holds the failed ones."""


def find_life_columns(sheet: Datasheet) -> LifeColumns:
    start, end = _interval_columns(sheet)
    time = time_column(sheet, needed=end is None)
    status = _status_column(sheet)
    count, survivors = _count_columns(sheet, status)
    if status is None and survivors is None:
        suspects = [column for column in sheet.free if _could_be_status(column, bool(count))]
        sheet.ask_about("status_column", "the status of each unit", suspects)
    if count is None:
        _refuse_running_totals(sheet)
        suspects = [column for column in sheet.free if _could_be_counts(column)]
        sheet.ask_about("count_column", "how many units each row stands for", suspects)
    if end is None:
        suspects = [column for column in sheet.with_role(Role.START) if column.rough_values]
        sheet.ask_about("start_column", "the starts of intervals", suspects)
    return LifeColumns(time, start, end, status, count, survivors)


def _numeric(columns: list[Column]) -> list[Column]:
    return [column for column in columns if column.rough_values]


def _interval_columns(sheet: Datasheet) -> tuple[Column | None, Column | None]:
    starts, ends = sheet.with_role(Role.START), sheet.with_role(Role.END)
    # Dates and clock times under these headings describe the test, not the lives.
    starts, ends = ([c for c in cs if c.rough_values or c.is_open] for cs in (starts, ends))
    asked = [sheet.names_a_column(option) for option in ("start_column", "end_column")]
    declined = sheet.declines("start_column") or sheet.declines("end_column")
    by_headings = starts and ends and _numeric(starts + ends) and not declined
    if by_headings and sheet.option("time_column") and not any(asked):
        by_headings = "" in sheet.named("time_column", sheet.option("time_column") or "").cells
    if not (by_headings or any(asked)):
        return None, None
    start = sheet.choose("start_column", "the starts of intervals", starts)
    end = sheet.choose("end_column", "the ends of intervals", ends or sheet.with_role(Role.TIME))
    if start is None or end is None:
        missing = "start_column" if start is None else "end_column"
        raise AmbiguousFileError(f"An interval needs both ends. Set `{missing}`.", f"/{missing}")
    _refuse_logarithms(start, end)
    return start, end


def time_column(sheet: Datasheet, needed: bool = True) -> Column | None:
    candidates = _numeric(sheet.with_role(Role.TIME))
    if not candidates and needed and not sheet.option("time_column"):
        candidates = _numeric(sheet.with_role(Role.END)) or _only_measure(sheet)
    if len(candidates) > 1 and not sheet.option("time_column"):
        raise AmbiguousFileError(
            f"Each of {names(candidates)} could hold the times. Set `time_column` to one of "
            "them; or set `layout` to `block` if all hold times of one lot, or to `columns` if "
            "each is a lot or a temperature.",
            "/time_column",
            "/layout",
        )
    time = sheet.choose("time_column", "the times", candidates)
    if time is None and needed:
        raise AmbiguousFileError("The times are needed. Set `time_column`.", "/time_column")
    if time:
        _refuse_logarithms(time)
    return time


def _refuse_logarithms(*columns: Column) -> None:
    for column in columns:
        for source in dict.fromkeys(column.sources or [column]):
            if names_logarithm(source.heading):
                raise UnreadableFileError(
                    f"By its heading, {source.name} holds logarithms. Give the times themselves, "
                    "or correct the heading."
                )


def _only_measure(sheet: Datasheet) -> list[Column]:
    """With no heading for times, they are the only numbers that mean nothing else."""
    for column in sheet.free:
        if role_of(column.heading) is Role.TIME and column.role is None and not column.is_numeric:
            return [column]  # Its first cell will be refused by name.
    measures = [c for c in _numeric(sheet.with_role(*_MEASURES)) if not c.is_coded]
    if len(sheet.columns) == 1 or (len(sheet.free) == 1 and not sheet.with_role(Role.SERIAL)):
        measures = sheet.free
    if not measures:
        _refuse_logarithms(*_numeric(sheet.free))
        raise UnreadableFileError(
            f"None of {names(sheet.columns)} holds times as numbers; dates and clock times are not "
            "read. Give the time on test as a plain number, or set `time_column`.",
            "/time_column",
        )
    chosen = set(measures)
    return [column for column in sheet.free if column in chosen or _could_be_times(column)]


def _could_be_times(column: Column) -> bool:
    """`Removed` or `Log of hours` is no heading for times, but as likely as `Weight`."""
    # In fatigue tests, N is the number of cycles.
    is_cycles = (
        column.heading == "N" and min(column.rough_values, default=0) > _LARGEST_LIKELY_COUNT
    )
    hinted = is_cycles or column.role is Role.SUSPENDED or column.unit in LIFE_UNITS
    return column.is_numeric and not column.is_coded and (hinted or names_logarithm(column.heading))


def _is_flag(column: Column) -> bool:
    """A column headed "failed" or "censored" may answer yes or no, or it may count units."""
    if not column.is_numeric:
        return True
    plural = fold(column.heading).endswith(("failures", "suspensions", "survivors", "数"))
    return set(column.rough_values) <= {0, 1} and not plural and "so " not in fold(column.heading)


def _status_column(sheet: Datasheet) -> Column | None:
    candidates = sheet.with_role(Role.STATUS)
    in_words = [column for column in candidates if column.words & STATUS_WORDS]
    headed = [column for column in in_words if role_of(column.heading) is Role.STATUS]
    flags = sheet.with_role(Role.FAILED, Role.SUSPENDED)
    if in_words and not headed:
        # Pass and fail under "Visual check" do not outrank the codes under "Status" or "Failed".
        rivals = (c for c in [*candidates, *filter(_is_flag, flags)] if c.is_coded)
        in_words = list(dict.fromkeys([*in_words, *rivals]))
    candidates = headed or in_words or candidates
    if not candidates and not (len(flags) == 2 and all(flag.is_numeric for flag in flags)):
        candidates = [column for column in flags if _is_flag(column)]
    if not candidates:
        coded = [column for column in sheet.with_role(None) if column.is_coded]
        asked = sheet.option("failed_code")
        candidates = [c for c in coded if asked or (not c.heading and 0 in c.rough_values)]
    return sheet.choose("status_column", "the statuses", candidates)


def _count_columns(sheet: Datasheet, status: Column | None) -> tuple[Column | None, Column | None]:
    failed, suspended = (_numeric(sheet.with_role(role)) for role in (Role.FAILED, Role.SUSPENDED))
    if status is None and len(failed) == len(suspended) == 1 and not sheet.option("count_column"):
        return (
            sheet.take(failed[0], "the counts of failed units"),
            sheet.take(suspended[0], "the counts of suspended units"),
        )
    candidates = sheet.with_role(Role.COUNT)
    if not candidates and status is None:
        candidates = [
            column for column in failed if not column.is_coded or 2 in column.rough_values
        ]
    return sheet.choose("count_column", "the counts", candidates), None


def _refuse_running_totals(sheet: Datasheet) -> None:
    """Unless they rise by one in each row, the rows stand for several units."""
    for column in sheet.with_role(Role.OTHER):
        values = column.rough_values
        several = column.is_whole and values != list(range(1, len(values) + 1))
        counts_units = names_running_total(column.heading) and column.unit != "%"
        if several and counts_units and not sheet.option("count_column"):
            raise AmbiguousFileError(
                f"The numbers in {column.name} seem to be running totals of units. Give each row's "
                "own count in a column headed count; or set `count_column` to `none` if each row "
                "is one unit.",
                "/count_column",
            )


def _could_be_status(column: Column, has_counts: bool) -> bool:
    if column.role in (Role.FAILED, Role.SUSPENDED, Role.SUSPENSION_TIME):
        return True
    if has_counts and column.role is Role.SPECIMENS:
        return True
    if column.role not in (None, Role.OTHER) or not column.sample:
        return False
    has_blanks = "" in column.cells
    if names_failure_mode(column.heading) and any(
        fold(shown(cell)) in _NO_MODE for cell in set(column.cells)
    ):
        return True
    if column.is_numeric:
        return column.role is None and column.is_coded
    words = column.words
    # Two words of another language, or one mark and blanks; but not A and B, or Line 1 and Line 2.
    unknown_pair = len(words) == 2 and all(len(w) > 1 and not w[-1].isdigit() for w in words)
    if column.role is None and (column.is_coded or unknown_pair or (len(words) < 2 and has_blanks)):
        return True
    if {"r"} < words <= _CENSORING_LETTERS:
        return True
    if words and (words <= STATUS_WORDS or any(len(word) > 1 for word in words & STATUS_WORDS)):
        return True
    return any(map(SUSPENDED_PHRASE.search, words))


def _could_be_counts(column: Column) -> bool:
    if not column.is_whole or set(column.rough_values) <= {0, 1} or column.given_role:
        return False
    if column.role in (Role.SPECIMENS, Role.FAILED):
        return True
    if column.role is Role.SERIAL:
        # "No." is a serial number, unless it repeats itself.
        return (
            fold(column.heading) in ("no", "nr", "#")
            and column.rough_values.count(1) > 1
            and (not column.is_serial)
        )
    is_stray = column.is_sparse and not column.heading and column.index > 2
    if column.role is not None or column.unit or is_stray:
        return False
    is_small = min(column.rough_values) <= _LARGEST_LIKELY_COUNT
    return is_small or not column.heading or names_units(column.heading)
