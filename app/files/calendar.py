"""How a date is written: `2024-01-17`, `17/01/2024`, `17 Jan 24`, `2024年1月17日`, `20240117`."""

import re
import unicodedata
from datetime import date, datetime, timedelta

from app.files.numerals import Cell, is_number
from app.schemas.files import DateOrder

EPOCH = datetime(1899, 12, 30)
"""Days are counted as spreadsheets count them, so a date's serial number is its day."""
_USUAL_SERIALS = 25_569, 55_153
"""From 1970 to 2050."""
_FIRST_SHORT_YEAR = 1969
"""As POSIX reads a year of two digits."""
_LONGEST_DATE = 48
_HAS_DIGITS = re.compile(r"\d\d").search
_ONE_DAY = timedelta(days=1)
_ORDERS = tuple(DateOrder)

_MONTH_NAMES = """january february march april may june july august september october november
    december""".split()  # noqa: SIM905
MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES, 1)
    for spelling in (name, name[:3], name[:4])
}
_CLOCK = (
    r"(?:[ t,]+(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?"
    r" ?(?P<half>[ap]m)? ?(?:z|utc|(?P<zone>[+-]\d\d):?(?P<zone_minute>\d\d))?)?"
)
_SPELLINGS = [
    re.compile(pattern + _CLOCK, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d\d?|[a-z]{3}) ?[-/.月] ?(?P<day>\d\d?)日?",
        r"(?P<year>19[5-9]\d|20[0-5]\d)(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<a>\d\d?)(?P<mark>[-/.])(?P<b>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)",
        r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-/. ]*(?P<month>[a-z]{3,9})[-/., ]*(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3,9})[-/. ]+(?P<day>\d\d?)(?:st|nd|rd|th)?[-/, ]+(?P<year>\d{4}|\d\d)",
        r"(?:ngày )?(?P<day>\d\d?) tháng (?P<month>\d\d?)(?: năm|,)? (?P<year>\d{4})",
    )
]
_YEAR, _MONTH, _DAY = r"(?:19[5-9]\d|20[0-5]\d)", "(?:0[1-9]|1[0-2])", r"(?:0[1-9]|[12]\d|3[01])"
_PACKED_DATE = re.compile(
    rf"{_YEAR}(?:0[1-9]|[1-4]\d|5[0-3])"  # A month or a week: 202401
    rf"|{_YEAR}\.(?:{_MONTH}|1)"  # 2024.01, and 2024.10 without its last zero
    rf"|(?:{_YEAR}|[1-3]\d){_MONTH}{_DAY}(?:\d{{4}}|\d{{6}})?"  # 240117, 202401171030
    rf"|(?:[1-9]|{_DAY}){_DAY}{_YEAR}"  # 17012024, 1172024
)
_ELAPSED = re.compile(r"([>]?) ?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?(\+?)", re.ASCII)


def day_number(day: date) -> float:
    return float(day.toordinal() - EPOCH.toordinal())


def is_serial_date(number: float) -> bool:
    return _USUAL_SERIALS[0] <= number <= _USUAL_SERIALS[1]


def day_of(cell: Cell, order: DateOrder) -> float | None:
    """The cell's date in days from `EPOCH`, with any time of day. None where it is no date."""
    parts = _parts_of(cell)
    return _day(parts, order) if parts else None


def _parts_of(cell: Cell) -> dict[str, str] | None:
    text = cell if isinstance(cell, str) else f"{cell:.15g}"
    if not 6 <= len(text) <= _LONGEST_DATE or not _HAS_DIGITS(text):
        return None
    text = unicodedata.normalize("NFKC", text).lower()
    for spelling in _SPELLINGS:
        if found := spelling.fullmatch(text):
            return found.groupdict("")
    return None


def _day(parts: dict[str, str], order: DateOrder) -> float | None:
    try:
        return (_moment(parts, order) - EPOCH) / _ONE_DAY
    except (ValueError, OverflowError):
        return None


def _moment(parts: dict[str, str], order: DateOrder) -> datetime:
    if "a" not in parts:
        year, month, day = parts["year"], parts["month"], parts["day"]
    elif order is DateOrder.YEAR_FIRST:
        year, month, day = parts["a"], parts["b"], parts["year"]
    elif order is DateOrder.MONTH_FIRST:
        year, month, day = parts["year"], parts["a"], parts["b"]
    else:
        year, month, day = parts["year"], parts["b"], parts["a"]
    full_year = int(year)
    if len(year) <= 2:
        full_year = _FIRST_SHORT_YEAR + (full_year - _FIRST_SHORT_YEAR) % 100
    midnight = datetime(full_year, MONTHS.get(month) or int(month), int(day))
    if not parts["hour"]:
        return midnight
    hour = int(parts["hour"])
    if parts["half"]:
        hour = hour % 12 + 12 * (parts["half"] == "pm")
    zone = timedelta(hours=int(parts["zone"] or 0))
    zone += timedelta(minutes=int(parts["zone"][:1] + parts["zone_minute"] or 0))
    local = midnight.replace(hour=hour)
    past = timedelta(minutes=int(parts["minute"] or 0), seconds=float(parts["second"] or 0))
    return local + past - zone


def is_date(cell: Cell) -> bool:
    parts = _parts_of(cell)
    return parts is not None and any(_day(parts, order) is not None for order in _ORDERS)


def could_be_packed_date(number: float) -> bool:
    """True of 202401 and 240117, which may as well be cycles, and so are never read as dates."""
    return _PACKED_DATE.fullmatch(f"{number:.15g}") is not None


def is_elapsed(cell: Cell) -> bool:
    """True of `236:30`, and of `10:30`, which may as well be a time of day."""
    return isinstance(cell, str) and ":" in cell and _ELAPSED.fullmatch(cell) is not None


def elapsed_in(text: str) -> tuple[float, bool] | None:
    """`236:30` as 236.5, in the unit of its first part, and whether it is as in `600:00+`."""
    found = _ELAPSED.fullmatch(text)
    if not found:
        return None
    above, whole, sixtieths, rest, plus = found.groups("")
    seconds = 3600 * int(whole) + 60 * int(sixtieths) + float(rest.replace(",", ".") or 0)
    return seconds / 3600, bool(above or plus)


def is_datum(cell: Cell) -> bool:
    """Whether the cell holds a number, a date or a span of time, as a row of data does."""
    return is_number(cell) or is_elapsed(cell) or is_date(cell)
