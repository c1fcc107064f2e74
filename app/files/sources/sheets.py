"""What the three workbook formats share."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from operator import eq, ge, gt, le, lt, ne

from app.files.calendar import EPOCH, is_serial_date
from app.files.numerals import Cell
from app.files.sources.grid import MAX_CELLS, MERGED_LEFT, MERGED_UP, Grid, too_many_cells

DAYS_TO_1904 = 1462
"""A workbook may count its days from 1904, as Excel for the Mac did."""
_LAST_DAY = 2_900_000
_LONGEST_TEXT = 1000

_LITERAL = re.compile(
    r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\[\]]*\]|general|standard|e[+-]', re.IGNORECASE
)
_ELAPSED = re.compile(r"\[[hms]+\]", re.IGNORECASE)
_CONDITION = re.compile(r"\[([<>]=?|=|<>)(-?\d+\.?\d*)\]")
_COMPARISONS = {"<": lt, "<=": le, "=": eq, "<>": ne, ">=": ge, ">": gt}
_NOT_SHOWN = re.compile(r'\[[^\[\]]*\]|[_*].|["\\]')

NumberShown = Callable[[float], Cell]


@dataclass(frozen=True)
class Worksheet:
    name: str
    hidden: bool
    read: Callable[[], Grid]


def as_text(text: str) -> str:
    """Cut short, because one long text can be repeated in any number of cells."""
    return text.strip()[:_LONGEST_TEXT]


def as_date(days: float, first_day: int = 0) -> str:
    """The stored number counts days and is no life, so it becomes text. It may name a lot."""
    if not 0 <= days < _LAST_DAY:
        return "#DATE!"
    moment = EPOCH + timedelta(first_day, seconds=round(days * 86_400))
    if days < 1:
        return moment.time().isoformat()
    return moment.isoformat(" ").removesuffix(" 00:00:00")


def as_elapsed(days: float) -> str:
    if not 0 <= days < _LAST_DAY:
        return "#DATE!"
    minutes, milliseconds = divmod(round(days * 86_400_000), 60_000)
    return f"{minutes // 60}:{minutes % 60:02}:{milliseconds / 1000:06.3f}".removesuffix(".000")


def _as_span_or_date(days: float, first_day: int) -> str:
    return as_date(days, first_day) if is_serial_date(days) else as_elapsed(days)


def bound_in(text: str) -> str:
    """`>` or `<`, where a number's format shows it as `1500+`, `>1500` or `<100`."""
    text = text.strip()
    if text.endswith("+") or text.startswith((">", "≥")):
        return ">"
    return "<" if text.startswith(("<", "≤")) else ""


def as_bounded(bound: str, number: float) -> str:
    """With an exponent, so that no reader takes the point for a mark of thousands."""
    return f"{bound}{number:.16e}"


def as_percent(fraction: float) -> float:
    """A cell that shows 50 % holds 0.5. It is read as shown, as it would be from a CSV file."""
    return float(f"{fraction * 100:.15g}")


def shown_by(number_format: str, first_day: int = 0) -> NumberShown:
    """What an Excel number format makes of a cell's number."""
    codes = _LITERAL.sub("", number_format)
    if _ELAPSED.search(codes):
        return as_elapsed
    if re.search("[dmyhs]", codes, re.IGNORECASE):
        # A cell shown as h:mm holds the whole span, though it hides the days.
        is_span = not re.search("[dy]", codes, re.IGNORECASE) and ":" in codes
        return partial(_as_span_or_date if is_span else as_date, first_day=first_day)
    # The first section is for positive numbers, unless it has a condition such as [>=1500].
    positive = number_format.partition(";")[0]
    if bound := bound_in(_NOT_SHOWN.sub("", positive)):
        if condition := _CONDITION.search(positive):
            holds, limit = _COMPARISONS[condition[1]], float(condition[2])
            return lambda number: as_bounded(bound, number) if holds(number, limit) else number
        return partial(as_bounded, bound)
    return as_percent if "%" in codes else float


def mark_merged(grid: Grid, areas: Iterable[tuple[range, range]]) -> None:
    """Tell the cells that a merged cell covers from empty ones. Areas are rows by columns."""
    positions: dict[int, int] = {}
    cells_seen = 0
    for rows, columns in areas:
        positions = positions or {number: at for at, number in enumerate(grid.row_numbers)}
        cells_seen += len(rows) * len(columns)
        if cells_seen > MAX_CELLS:
            raise too_many_cells()
        if not _is_filled(grid, positions.get(rows.start), columns.start):
            continue
        for row, column in _covered(rows, columns):
            if row in positions and column in grid.columns:
                mark = MERGED_UP if column == columns.start else MERGED_LEFT
                grid.columns[column][positions[row]] = mark


def _is_filled(grid: Grid, position: int | None, column: int) -> bool:
    return position is not None and column in grid.columns and grid.columns[column][position] != ""


def _covered(rows: range, columns: range) -> Iterator[tuple[int, int]]:
    first = rows.start, columns.start
    return ((row, column) for row in rows for column in columns if (row, column) != first)
