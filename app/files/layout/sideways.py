"""Data that lie on their side, with a row for each variable and a column for each unit."""

from app.files.layout.column import Column
from app.files.numerals import is_number
from app.files.roles import SIDE_ROLES, Role, role_of
from app.files.sources.grid import Grid
from app.files.wording import column_letter, quoted, shown

_MOST_ROWS = 20


class _Row(Column):
    """Read as a column, and named as the file has it: `index` is its row, `rows` its columns."""

    @property
    def name(self) -> str:
        return f"row {self.index + 1} ({quoted(self.heading)})"

    def place_in_row(self, row: int) -> str:
        return f"Row {self.index + 1}, column {column_letter(row)}"

    def line(self, position: int) -> str:
        return f"column {column_letter(self.rows[position])}"


def rows_as_columns(grid: Grid) -> list[Column]:
    """Empty unless, below any titles, every row begins with a heading of its own."""
    if len(grid.row_numbers) > _MOST_ROWS or len(grid.columns) < 3:
        return []
    others = list(grid.columns)[1:]
    rows: list[Column] = []
    for position, number in enumerate(grid.row_numbers):
        if rows or len(grid.filled(position)) > 1:
            heading, *cells = (column[position] for column in grid.columns.values())
            rows.append(_Row(number - 1, shown(heading), cells, others))
    roles = {role_of(row.heading): row for row in rows}
    if (
        None in roles
        or SIDE_ROLES & roles.keys()
        or len(roles) < len(rows)
        or Role.TIME not in roles
    ):
        return []
    has_times = roles[Role.TIME].is_numeric and len(roles[Role.TIME].sample) > 1
    return rows if has_times and not any(is_number(row.heading) for row in rows) else []
