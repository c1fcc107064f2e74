"""Which columns hold the times, statuses and counts of a life test."""

from dataclasses import dataclass, replace

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names
from app.files.roles import DATE_ROLES, Role, names_only_a_time, role_of
from app.files.scales import names_logarithm
from app.files.start_end import find_start_and_end
from app.files.units import LIFE_UNITS
from app.files.vocabulary import STATUS_WORDS, bracketed, fold, is_no_date, without_brackets
from app.schemas.files import StartEndMeaning

LARGEST_LIKELY_COUNT = 20
_FIRST_YEAR = 1900
_MEASURES = (Role.TIME, Role.SUSPENSION_TIME, Role.FAILED, Role.STRESS, Role.VALUE, None)
_NO_LIVES = (Role.OUTLAY, Role.COVARIATE, Role.FITTED, Role.ENTRY)


@dataclass(frozen=True)
class LifeColumns:
    time: Column | None = None
    start: Column | None = None
    end: Column | None = None
    start_end: StartEndMeaning | None = None
    """What `start` and `end` mean. The three come together, or not at all."""
    entry: Column | None = None
    status: Column | None = None
    count: Column | None = None
    survivors: Column | None = None
    """Counts of suspended units; `count` then holds the failed ones."""
    sizes: Column | None = None
    """The units on test at each read-out; `count` then holds those found failed."""

    @property
    def tells_survivors(self) -> bool:
        by_dates = self.end is not None and self.end.role is Role.FAILURE_DATE
        return bool(self.status or self.survivors or self.sizes) or by_dates


def find_life_columns(sheet: Datasheet) -> LifeColumns:
    found = _time_columns(sheet)
    if found.entry is None:
        entries = _numeric(sheet.with_role(Role.ENTRY))
        found = replace(found, entry=sheet.choose("entry_column", "the ages at entry", entries))
    if readout := _readout_columns(sheet):
        return replace(found, sizes=readout[0], count=readout[1])
    status = _status_column(sheet, is_dated=found.start_end is StartEndMeaning.DATES)
    count, survivors = _count_columns(sheet, status)
    return replace(found, status=status, count=count, survivors=survivors)


def _numeric(columns: list[Column]) -> list[Column]:
    return [column for column in columns if column.rough_values]


def _time_columns(sheet: Datasheet) -> LifeColumns:
    if not (pair := find_start_and_end(sheet)):
        return LifeColumns(time_column(sheet))
    start, end, meaning = pair
    _refuse_logarithms(start, end)
    if meaning is StartEndMeaning.ENTRY:
        return LifeColumns(end, entry=start)
    time = time_column(sheet, needed=False) if meaning is StartEndMeaning.INTERVAL else None
    return LifeColumns(time, start, end, meaning)


def time_column(sheet: Datasheet, needed: bool = True) -> Column | None:
    candidates = _numeric(sheet.with_role(Role.TIME))
    candidates = [column for column in candidates if not column.holds_elapsed] or candidates
    is_assumed = not candidates and needed and not sheet.option("time_column")
    if is_assumed:
        candidates = _numeric(sheet.with_role(Role.END)) or _only_measure(sheet)
    if len(candidates) > 1 and not sheet.option("time_column"):
        raise AmbiguousFileError(
            f"Each of {names(candidates)} could hold the times. Set `time_column` to one of "
            "them; or set `layout` to `block` if all hold times of one lot, or to `columns` if "
            "each is a lot or a temperature. For a meter's two readings, set `start_end`.",
            "/time_column",
            "/layout",
        )
    time = sheet.choose("time_column", "the times", candidates)
    if time is None and needed:
        raise AmbiguousFileError("The times are needed. Set `time_column`.", "/time_column")
    if time:
        _refuse_logarithms(time)
    if time and is_assumed:
        _doubt_assumed_life(sheet, time)
    elif time and not sheet.option("time_column"):
        _doubt_time_in_a_log(sheet, time)
    return time


def _doubt_assumed_life(sheet: Datasheet, column: Column) -> None:
    """Being the only numbers does not make them a life."""
    is_alone = len(sheet.columns) == 1
    if column.role not in _NO_LIVES and (column.hints_at_life or is_alone or not column.heading):
        return
    if not is_alone and _is_no_life(sheet, column):
        raise AmbiguousFileError(
            f"No heading names a life, and {column.name} seems to be something else. Add each "
            "unit's time in service, or the dates on which it began and ended; or set "
            "`time_column` to that column if it is what you want to analyse.",
            "/time_column",
        )
    if column.role not in (Role.END, Role.SUSPENSION_TIME):
        sheet.warn("life_assumed", column)


def _is_no_life(sheet: Datasheet, column: Column) -> bool:
    """Weights or times to repair may be what is studied, but not in a record of what failed."""
    is_log = bool(sheet.with_role(Role.FAILURE_DATE, Role.REMOVAL_DATE))
    has_statuses = bool(sheet.with_role(Role.STATUS, Role.FAILED, Role.SUSPENDED))
    if column.role is Role.OUTLAY:
        return is_log or has_statuses or not Hint.WAIT.is_in(column.heading)
    if column.role in (Role.FITTED, Role.ENTRY):  # "Installed hours" may be a life.
        return is_log or "at" in fold(column.heading).split() or column.is_grouping
    if "year" in fold(column.heading).split() and min(column.rough_values, default=0) > _FIRST_YEAR:
        return True
    if column.role is Role.COVARIATE or (column.role is Role.STRESS and column.is_grouping):
        return (is_log or has_statuses) and not column.hints_at_life
    return is_log and (column.role in (Role.STRESS, Role.VALUE) or bool(bracketed(column.heading)))


def _doubt_time_in_a_log(sheet: Datasheet, column: Column) -> None:
    """Beside dates of failure, "Hours to fix" or "Duration" may be a time and yet no life."""
    heading = column.heading
    is_life = Hint.DURATION.is_in(heading) and fold(without_brackets(heading)) != "duration"
    is_life = is_life or any(hint.is_in(heading) for hint in (Hint.FAILURE, Hint.METER))
    is_log = sheet.with_role(Role.FAILURE_DATE, Role.REMOVAL_DATE)
    if is_log and not (is_life or column.sources or names_only_a_time(heading)):
        sheet.warn("life_assumed", column)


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
    measures = measures or _numeric(sheet.with_role(*_NO_LIVES))[:1]
    rest = [column for column in sheet.free if column.role is not Role.LOT] or sheet.free
    if len(rest) == 1 and rest[0].role not in (Role.SERIAL, Role.CLOCK, *DATE_ROLES):
        measures = rest
    if len(sheet.columns) == 1 and sheet.columns[0].role is Role.SERIAL:
        measures = rest
    if not measures:
        _refuse_logarithms(*_numeric(sheet.free))
        raise UnreadableFileError(
            f"None of {names(sheet.columns)} holds times. Give each unit's time on test, or the "
            "dates on which it began and ended; or set `time_column`, which also reads 10:30 as "
            "10.5 hours.",
            "/time_column",
        )
    chosen = set(measures)
    return [column for column in sheet.free if column in chosen or _could_be_times(column)]


def _could_be_times(column: Column) -> bool:
    """`Removed` or `Log of hours` is no heading for times, but as likely as `Weight`."""
    # In fatigue tests, N is the number of cycles.
    is_cycles = column.heading == "N" and min(column.rough_values, default=0) > LARGEST_LIKELY_COUNT
    hinted = is_cycles or column.role is Role.SUSPENDED or column.unit in LIFE_UNITS
    return column.is_numeric and not column.is_coded and (hinted or names_logarithm(column.heading))


def _is_flag(column: Column) -> bool:
    """A column headed "failed" or "censored" may answer yes or no, or it may count units."""
    if not column.is_numeric:
        return True
    plural = fold(column.heading).endswith(("failures", "suspensions", "survivors", "数"))
    return set(column.rough_values) <= {0, 1} and not plural and "so " not in fold(column.heading)


def _readout_columns(sheet: Datasheet) -> tuple[Column, Column] | None:
    """The units on test and those found failed, where no column holds a unit's status."""
    if sheet.names_a_column("status_column") or sheet.with_role(Role.STATUS):
        return None
    sizes = [
        c for c in sheet.with_role(Role.SPECIMENS) or sheet.with_role(Role.COUNT) if c.is_whole
    ]
    failed = sheet.with_role(Role.FAILED) or sheet.with_role(Role.RUNNING_TOTAL)
    failed = sheet.named_by("count_column") or failed
    if len(sizes) != 1 or len(failed) != 1 or not failed[0].is_whole:
        return None
    is_size = sizes[0].role is Role.SPECIMENS
    if not is_size and (sheet.option("count_column") or failed[0].role is not Role.FAILED):
        return None
    # Beside counts, or beside a size that never falls, ones and zeros are yes and no.
    if _is_flag(failed[0]) and not (
        is_size and (sizes[0].levels > 1 or sheet.life_options.failure_counts)
    ):
        return None
    if failed[0].role is Role.COUNT:
        return None
    return (
        sheet.take(sizes[0], "the units on test at each read-out"),
        sheet.take(failed[0], "the units found failed"),
    )


def _status_column(sheet: Datasheet, is_dated: bool) -> Column | None:
    has_codes = sheet.option("failed_code") or sheet.option("suspended_code")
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
        candidates = [c for c in coded if has_codes or (not c.heading and 0 in c.rough_values)]
    if not candidates and has_codes:
        candidates = sheet.with_role(Role.MODE)
    if not candidates and not is_dated and len(flags) < 2:
        # A unit with no date of failure has not failed.
        dates = sheet.with_role(Role.FAILURE_DATE) or sheet.with_role(Role.REMOVAL_DATE)
        candidates = [column for column in dates if len({*map(is_no_date, set(column.cells))}) > 1]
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
