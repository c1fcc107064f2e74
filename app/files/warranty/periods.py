"""The names of periods: `Jun-25`, `2025-06-01`, `Q2 2025`, `Tháng 6/2025`, `2025年6月`, `W23`."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from app.files.calendar import EPOCH, MONTHS, day_of, is_serial_date
from app.files.numerals import Cell
from app.files.vocabulary import any_of, fold, phrases, without_brackets
from app.files.wording import shown
from app.schemas.files import DateOrder

_CHINESE_MONTHS = "一月 二月 三月 四月 五月 六月 七月 八月 九月 十月 十一月 十二月"
_MONTHS = MONTHS | {name: number for number, name in enumerate(_CHINESE_MONTHS.split(), 1)}
_ORDINALS = {
    word: str(number)
    for words in ("i ii iii iv", "一 二 三 四")
    for number, word in enumerate(words.split(), 1)
}
_QUARTER_WORD = re.compile(any_of(phrases("q, qtr, quarter, quý, 季度, 季")))
_WEEK_WORD = re.compile(any_of(phrases("w, wk, ww, cw, kw, week, weeks, tuần, 周")))
_FILLER = re.compile(any_of(phrases("""
    month, months, mo, m, mis, mop, period, p, age, year, years, y, fy, in, of, service, st, nd, rd,
    th, return, returns, returned, claims, failures, failed, shipped, sold, tháng, thg, t, kỳ, năm,
    ngày, thứ, trả về, 年, 月, 份, 日, 第, 期, 个, 退货, 返修""")))  # fmt: skip
_YEARS = range(1900, 2200)


class PeriodUnit(StrEnum):
    DATE = "date"
    WEEK = "week"
    MONTH = "month"
    QUARTER = "quarter"
    NUMBER = "number"


@dataclass(frozen=True)
class Period:
    unit: PeriodUnit
    index: int
    """Rises by one with each unit; by one with each day for a date."""
    has_year: bool = True

    @property
    def month(self) -> "Period":
        """The month in which a date lies."""
        day = EPOCH + timedelta(days=self.index)
        return Period(PeriodUnit.MONTH, 12 * day.year + day.month)


def period_in(cell: Cell, order: DateOrder) -> Period | None:
    if (day := day_of(cell, order)) is not None:
        return Period(PeriodUnit.DATE, int(day))
    text = fold(without_brackets(shown(cell)))
    for unit, word in ((PeriodUnit.QUARTER, _QUARTER_WORD), (PeriodUnit.WEEK, _WEEK_WORD)):
        if word.search(text):
            words = [_ORDINALS.get(w, w) for w in _FILLER.sub(" ", word.sub(" ", text)).split()]
            return _part_of_year(unit, words) if _are_numbers(words) else None
    months = [_MONTHS[word] for word in text.split() if word in _MONTHS]
    words = _FILLER.sub(" ", " ".join(w for w in text.split() if w not in _MONTHS)).split()
    if len(months) > 1 or not _are_numbers(words):
        return None
    return _named_month(months[0], words) if months else _in_figures(words)


def is_period(cell: Cell) -> bool:
    return any(period_in(cell, order) for order in DateOrder)


def _are_numbers(words: list[str]) -> bool:
    return all(word.isascii() and word.isdigit() and len(word) <= 8 for word in words)


def _year(digits: str) -> int:
    return int(digits) + 2000 * (len(digits) <= 2)


def _named_month(month: int, words: list[str]) -> Period | None:
    match words:
        case [year] if int(year) >= 10:
            return Period(PeriodUnit.MONTH, 12 * _year(year) + month)
        case [] | [_]:  # The 1 of "1-Jun" is a day.
            return Period(PeriodUnit.MONTH, month, has_year=False)
    return None


def _part_of_year(unit: PeriodUnit, words: list[str]) -> Period | None:
    if len(words) == 1:
        return Period(unit, int(words[0]), has_year=False)
    if len(words) != 2:
        return None
    parts = {PeriodUnit.QUARTER: 4, PeriodUnit.MONTH: 12, PeriodUnit.WEEK: 53}[unit]
    part, year = words[::-1] if int(words[0]) > parts else words
    if len(year) < 2 or _year(year) not in _YEARS or not 1 <= int(part) <= parts:
        return None
    if unit is PeriodUnit.WEEK:
        first_monday = date.fromisocalendar(_year(year), 1, 1)
        return Period(unit, first_monday.toordinal() // 7 + int(part))
    return Period(unit, parts * _year(year) + int(part))


def _in_figures(words: list[str]) -> Period | None:
    match words:
        case [_, _]:
            return _part_of_year(PeriodUnit.MONTH, words)
        case [digits] if len(digits) == 6:
            return _part_of_year(PeriodUnit.MONTH, [digits[:4], digits[4:]])
        case [digits] if is_serial_date(int(digits)):
            return Period(PeriodUnit.DATE, int(digits))
        case [digits]:
            return Period(PeriodUnit.NUMBER, int(digits), has_year=False)
    return None
