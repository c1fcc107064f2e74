"""Where a Nevada chart's parts stand among a file's cells."""

from dataclasses import dataclass
from functools import cache

from app.compute.errors import AmbiguousFileError, TooLargeError, UnreadableFileError
from app.files.numerals import is_number
from app.files.sources.grid import MERGED_LEFT, MERGED_UP, Grid
from app.files.vocabulary import fold, without_brackets
from app.files.warranty.periods import is_period
from app.files.warranty.spots import Line, Spot, has_number
from app.files.wording import column_letter, listed, quoted, shown
from app.schemas.field_files import WarrantyFileOptions

MAX_PERIODS = 1000
_MARGIN = 50
"""The most rows or columns that may stand before or after the chart."""

_SHAPE = (
    "A Nevada chart has a row for each shipping period, with the number shipped and then the "
    "returns under a heading for each later period."
)


@dataclass(frozen=True)
class Chart:
    """`returns` has a line for each shipping period, and in it a cell for each heading."""

    titles: list[str]
    shipping_periods: Line
    shipped: Line
    return_periods: Line
    returns: list[Line]
    totals: list[tuple[Spot, Line]]
    """Each total in the margins, and the cells that it should sum."""
    unread: Line
    """The headings of columns of numbers that have no known meaning."""


def find_chart(grid: Grid, options: WarrantyFileOptions, notes: list[str]) -> Chart:
    lines = _lines(grid, notes)
    top, headed = _heading_row(lines)
    # A heading may stand a row higher or lower than those of the returns.
    heading_rows = [line for line in lines[max(top - 1, 0) : top + 2] if not has_number(line)]
    headings = [
        spot._replace(
            cell=spot.cell or " ".join(shown(row[at].cell) for row in heading_rows).strip()
        )
        for at, spot in enumerate(lines[top])
    ]
    body = [line for line in lines[top + 1 :] if has_number(line)]
    others = [at for at in range(len(headings)) if at not in headed]
    numeric = [at for at in others if has_number([line[at] for line in body])]
    numeric = [at for at in numeric if at > headed[0] or not headings[at].names_labels]
    period = _named(options, "period_column", headings)
    shipped = _named(options, "shipped_column", headings)
    if period is None:
        free = [at for at in others if at != shipped]
        period = _period_column(headings, body, [at for at in free if at < headed[0]] or free)
    if shipped is None:
        shipped = _shipped_column(headings, [at for at in numeric if at != period], headed[0])
    headed = [at for at in headed if at not in (period, shipped)]
    if period == shipped or not headed:
        raise UnreadableFileError(f"The options leave a part of the chart out. {_SHAPE}")
    rows, total_rows = _rows(body, period, [shipped, *headed], notes)
    margin = [at for at in numeric if at not in (period, shipped)]
    total_columns, unread = _margin_columns(headings, margin, headed[0], notes)
    totals = [(row[at], [row[h] for h in headed]) for at in total_columns for row in rows]
    totals += [
        (line[at], [r[at] for r in rows]) for line in total_rows for at in [shipped, *headed]
    ]
    for meaning, at in (("shipping periods", period), ("numbers shipped", shipped)):
        notes.append(f"Read as the {meaning}: {rows[0][at].address} to {rows[-1][at].address}.")
    return Chart(
        titles=[shown(spot.cell) for line in lines[: top + 1] for spot in line[: headed[0] + 1]],
        shipping_periods=[row[period] for row in rows],
        shipped=[row[shipped] for row in rows],
        return_periods=[headings[at] for at in headed],
        returns=[[row[at] for at in headed] for row in rows],
        totals=[total for total in totals if is_number(total[0].cell)],
        unread=unread,
    )


def _lines(grid: Grid, notes: list[str]) -> list[Line]:
    """The rows; or the columns, of a chart whose shipments run across."""
    if max(len(grid.row_numbers), len(grid.columns)) > MAX_PERIODS + 2 * _MARGIN:
        raise TooLargeError(
            f"A chart may have {MAX_PERIODS:,} periods each way. Join them into longer periods, or "
            "send records of single units to /v1/files/life-data."
        )
    lines = [
        [
            Spot("" if cells[at] in (MERGED_UP, MERGED_LEFT) else cells[at], row, column)
            for column, cells in grid.columns.items()
        ]
        for at, row in enumerate(grid.row_numbers)
    ]
    for line in lines[:_MARGIN]:
        label, *rest = [spot for spot in line if spot.cell != ""] or line
        if len(rest) > 1 and label.names_shipments and all(is_number(s.cell) for s in rest):
            notes.append("The shipping periods run across the chart, so it was turned over.")
            return [list(column) for column in zip(*lines, strict=True)]
    return lines


def _heading_row(lines: list[Line]) -> tuple[int, list[int]]:
    """The row that names most periods with shipping periods below it in another column."""
    names_period = cache(is_period)
    found: tuple[int, list[int]] = (0, [])
    for top, line in enumerate(lines[:_MARGIN]):
        headed = [at for at, spot in enumerate(line) if names_period(spot.cell)]
        # A row of shipments is full of numbers too, but they begin right after its label.
        if len(headed) > len(found[1]) and not (found[1] and headed[0] < min(found[1][0], 2)):
            are_counts = all(is_number(line[at].cell) for at in headed)
            beside = set(range(headed[0] if are_counts else len(line))).difference(headed)
            if any(
                names_period(below[at].cell) for below in lines[top + 1 : top + 3] for at in beside
            ):
                found = top, headed
        if found[1] and top > found[0]:
            break
    if not found[1]:
        raise UnreadableFileError(f"No row of headings names the periods of returns. {_SHAPE}")
    return found


def _named(options: WarrantyFileOptions, option: str, headings: Line) -> int | None:
    if not (reference := getattr(options, option)):
        return None
    for spelt in (
        [fold(without_brackets(shown(spot.cell))) for spot in headings],
        [spot.words for spot in headings],
        [column_letter(spot.column).lower() for spot in headings],
        [str(spot.column + 1) for spot in headings],
    ):
        if spelt.count(fold(reference)) == 1:
            return spelt.index(fold(reference))
    raise UnreadableFileError(
        f"No one column is {quoted(reference)}. Set `{option}` to a column's letter.", f"/{option}"
    )


def _period_column(headings: Line, body: list[Line], candidates: list[int]) -> int:
    """Of serial numbers, years and months side by side, the months."""

    def merit(at: int) -> tuple[bool, bool, int]:
        periods = {line[at].cell for line in body if is_period(line[at].cell)}
        is_named = bool(periods and headings[at].names_periods)
        return (
            not all(map(is_number, periods)),
            is_named,
            len(periods) * (not headings[at].names_shipments),
        )

    if not candidates:
        raise UnreadableFileError(
            f"No column names the shipping periods. {_SHAPE}", "/period_column"
        )
    return max(candidates, key=merit)


def _shipped_column(headings: Line, numeric: list[int], first_returns: int) -> int:
    plain = [at for at in numeric if not headings[at].names_derived]
    candidates = [at for at in plain if headings[at].names_shipments] or [
        at for at in plain if at < first_returns and not headings[at].names_total
    ]
    if len(candidates) > 1:
        raise AmbiguousFileError(
            f"Each of {listed([quoted(headings[at].cell) for at in candidates])} could hold the "
            "numbers shipped. Set `shipped_column` to one.",
            "/shipped_column",
        )
    if not candidates:
        raise UnreadableFileError(
            f"No column holds the numbers shipped. {_SHAPE} If it is there, set `shipped_column`.",
            "/shipped_column",
        )
    return candidates[0]


def _rows(
    body: list[Line], period: int, counted: list[int], notes: list[str]
) -> tuple[list[Line], list[Line]]:
    """The rows of shipments, and those of grand totals."""
    rows: list[Line] = []
    totals: list[Line] = []
    for line in body:
        labels = [
            spot for spot in line[: counted[1]] if spot.cell != "" and not is_number(spot.cell)
        ]
        if is_period(line[period].cell):
            rows.append(line)
        elif any(spot.names_total for spot in labels) or (
            rows and line is body[-1] and line[period].cell == "" and not labels
        ):
            totals.append(line)
        elif any(spot.names_summary for spot in labels) or not has_number(
            [line[at] for at in counted]
        ):
            notes.append(f"Left out as a summary or remark: row {line[period].row}.")
        else:
            raise line[period].fault(
                "a shipping period must stand here, such as 2025-06 or Q2 2025."
            )
    if not rows:
        raise UnreadableFileError(f"No row names a shipping period. {_SHAPE}")
    if len(totals) > 1:
        notes.append(
            f"Left out as subtotals: rows {listed([line[period].row for line in totals])}."
        )
    return rows, totals if len(totals) == 1 else []


def _margin_columns(
    headings: Line, margin: list[int], first_returns: int, notes: list[str]
) -> tuple[list[int], Line]:
    """The column of totals, and the headings of those that mean nothing known."""
    totals = [at for at in margin if headings[at].names_total]
    derived = [at for at in margin if at not in totals and headings[at].names_summary]
    unread = [at for at in margin if at not in totals + derived]
    if not totals and unread and unread[-1] > first_returns and headings[unread[-1]].cell == "":
        totals = [unread.pop()]  # If it is not, its figures will fail as totals.
    for at in unread:
        if at > first_returns and not any(first_returns < end < at for end in totals + derived):
            raise headings[at].fault(
                "a period of returns must head this column, such as 2025-06 or Q2 2025. "
                "Correct the heading, or remove the column."
            )
    if derived:
        notes.append(
            f"Left out as summaries: {listed([quoted(headings[at].cell) for at in derived])}."
        )
    return totals if len(totals) == 1 else [], [headings[at] for at in unread]
