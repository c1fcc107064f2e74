"""A column of starts and one of ends: of intervals, of a meter, of observation, or dates."""

import math
from itertools import islice, pairwise

from app.compute.errors import AmbiguousFileError
from app.files.calendar import is_serial_date
from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names
from app.files.numerals import is_number, rough_value
from app.files.roles import DATE_ROLES, Role
from app.schemas.files import StartEndMeaning

_SAMPLE_ROWS = 500
_FEW_INSPECTIONS, _MOST_INSPECTIONS = 30, 200
_LEAST_READING = 1000
_TIMES = (Role.TIME, Role.FAILED, Role.SUSPENSION_TIME, Role.SUSPENDED, Role.END)
_MEANINGS = {
    StartEndMeaning.INTERVAL: ("the starts of intervals", "the ends of intervals"),
    StartEndMeaning.READINGS: ("the readings at the start", "the readings at the end"),
    StartEndMeaning.ENTRY: ("the ages at entry", "the times"),
    StartEndMeaning.DATES: ("the dates on which service began", "the dates on which it ended"),
}

Candidates = tuple[list[Column], list[Column]]


def find_start_and_end(sheet: Datasheet) -> tuple[Column, Column, StartEndMeaning] | None:
    meaning = sheet.life_options.start_end
    named = sheet.named_by("start_column"), sheet.named_by("end_column")
    is_asked = any(named)
    if not is_asked and (sheet.declines("start_column") or sheet.declines("end_column")):
        return None
    names_dates = any(column.role in DATE_ROLES for columns in named for column in columns)
    found = None if names_dates else _numbers(sheet, is_asked)
    if found is None and (found := _dates(sheet, is_asked)):
        meaning = StartEndMeaning.DATES
    if found is None:
        return None
    starts, ends = named[0] or found[0], named[1] or found[1]
    if meaning is None and len(starts) == len(ends) == 1:
        _doubt_intervals(sheet, starts[0], ends[0], is_asked)
    meaning = meaning or StartEndMeaning.INTERVAL
    start = sheet.choose("start_column", _MEANINGS[meaning][0], starts)
    end = sheet.choose("end_column", _MEANINGS[meaning][1], ends)
    if start is None or end is None:
        missing = "start_column" if start is None else "end_column"
        raise AmbiguousFileError(
            f"A start and an end are both needed. Set `{missing}`.", f"/{missing}"
        )
    return start, end, meaning


def _numbers(sheet: Datasheet, is_asked: bool) -> Candidates | None:
    starts, ends = (
        [column for column in sheet.with_role(role) if column.rough_values or column.is_open]
        for role in (Role.START, Role.END)
    )
    times = [column for column in sheet.with_role(*_TIMES) if _is_measured(column)]
    fitted = sheet.with_role(Role.FITTED)
    if is_asked:
        return starts or fitted, ends or times
    if sheet.life_options.start_end and (times or starts):
        starts = starts or fitted or sheet.with_role(Role.ENTRY) or times[:1]
        return starts, ends or [column for column in times if column not in starts]
    if starts and ends and any(column.rough_values for column in starts + ends):
        if all("" in column.cells for column in sheet.named_by("time_column")):
            return starts, ends
    elif not sheet.option("time_column") and _are_readings(fitted, times):
        raise start_end_question(fitted[0], times[0], "time_column")
    return None


def _is_measured(column: Column) -> bool:
    return column.is_numeric and not column.is_coded


def _are_readings(fitted: list[Column], times: list[Column]) -> bool:
    """A year of installation beside the hours run is none."""
    if len(fitted) != 1 or len(times) != 1 or fitted[0].unit != times[0].unit:
        return False
    if not any(hint.is_in(times[0].heading) for hint in (Hint.FAILURE, Hint.REMOVAL, Hint.METER)):
        return False
    pairs = zip(fitted[0].rough_values, times[0].rough_values, strict=False)
    return all(first <= last for first, last in pairs) or bool(times[0].gaps.any())


def _dates(sheet: Datasheet, is_asked: bool) -> Candidates | None:
    """Dates give the lives only where no column states them."""
    dates = sheet.with_role(*DATE_ROLES)
    if not is_asked and (sheet.names_a_column("time_column") or len(dates) < 2):
        return None
    numbers = [] if is_asked or sheet.option("time_column") else sheet.free
    if any(map(_states_lives, numbers)):
        return None
    starts = sheet.with_role(Role.START_DATE)
    starts = [column for column in starts if not Hint.MAKING.is_in(column.heading)] or starts
    ends = next(filter(None, map(sheet.with_role, DATE_ROLES[1:4])), [])
    if is_asked or (starts and ends):
        others = sheet.with_role(Role.DATE)
        return starts or others, ends or others
    if any(column.is_numeric and column.role in (None, Role.VALUE) for column in numbers):
        return None
    raise AmbiguousFileError(
        f"No column holds times, but the dates in {names(dates)} may give them. Set "
        "`start_column` to the dates on which service began, and `end_column` to those of failure.",
        "/start_column",
        "/end_column",
    )


def _states_lives(column: Column) -> bool:
    if not _is_measured(column):
        return False
    is_measure = column.role in (None, Role.VALUE, Role.STRESS) and column.hints_at_life
    return column.role in (Role.TIME, Role.SUSPENSION_TIME, Role.END) or is_measure


def start_end_question(start: Column, end: Column, *other: str) -> AmbiguousFileError:
    instead = "".join(f" To read one column alone, set `{option}`." for option in other)
    return AmbiguousFileError(
        f"It is unclear what {start.name} and {end.name} are. Set `start_end` to `readings` if the "
        "life is their difference, to `dates` if they are serial numbers of days, to `entry` if "
        "they are the ages at which observation began and ended, or to `interval` if the unit "
        f"failed between them.{instead}",
        *(f"/{option}" for option in (*other, "start_end")),
    )


def _doubt_intervals(sheet: Datasheet, start: Column, end: Column, is_asked: bool) -> None:
    """Inspections follow a schedule that the units share. A meter's readings and dates do not."""
    values = [value for value in start.rough_values + end.rough_values if value]
    steps = _steps_of_schedule(values)
    headings = f"{start.heading} {end.heading}"
    are_dates = steps > _MOST_INSPECTIONS and bool(values) and all(map(is_serial_date, values))
    is_meter = Hint.METER.is_in(headings) or start.role is Role.FITTED
    if not are_dates and _are_plainly_intervals(sheet, start, end, is_meter):
        return
    are_shared = 4 * len(set(values)) <= 3 * len(values)
    if end.unit in ("km", "miles") or Hint.DISTANCE.is_in(headings):
        is_meter |= not (are_shared and steps <= _MOST_INSPECTIONS)
    elif not (are_shared or steps <= _FEW_INSPECTIONS or Hint.FROM.is_in(start.heading)):
        is_meter |= _run_like_a_meter(start, end)
    if not is_asked and (are_dates or is_meter):
        raise start_end_question(start, end)
    sheet.warn("intervals_assumed", start, end)


def _run_like_a_meter(start: Column, end: Column) -> bool:
    """Closed spans in the thousands, one within another, as gaps between inspections seldom are."""
    if end.gaps.any() or min(end.rough_values, default=0) < _LEAST_READING:
        return False
    rows = islice(zip(start.cells, end.cells, strict=True), _SAMPLE_ROWS)
    spans = sorted((rough_value(first) or 0, rough_value(last) or math.inf) for first, last in rows)
    return any(0 < outer[0] < inner[0] and inner[1] < outer[1] for outer, inner in pairwise(spans))


def _are_plainly_intervals(sheet: Datasheet, start: Column, end: Column, is_meter: bool) -> bool:
    hints = Hint.BOUND, Hint.INSPECTION, Hint.INTERVAL
    if end.given_role or any(hint.is_in(c.heading) for hint in hints for c in (start, end)):
        return True
    counts = sheet.with_role(Role.COUNT, Role.FAILED)
    if sheet.with_role(Role.TIME) or any(max(c.rough_values, default=0) > 1 for c in counts):
        return True
    pairs = list(islice(zip(start.cells, end.cells, strict=True), _SAMPLE_ROWS))
    closed = [pair for pair in pairs if is_number(pair[1]) or not is_number(pair[0])]
    is_open_or_exact = any(first == last or not is_number(first) for first, last in closed)
    return not is_meter and (is_open_or_exact or len(set(closed)) < len(closed))


def _steps_of_schedule(values: list[float]) -> float:
    """How many equal steps it takes to reach every value: 4 for 250, 500 and 1000."""
    hundredths = [round(100 * value) for value in values if abs(value) < 1e15]
    step = math.gcd(*hundredths)
    return max(hundredths) / step if step else math.inf
