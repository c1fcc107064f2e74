"""The cells of Tables 2 and 3 of TCVN 4555 that an inspector reads for a shape."""

from fractions import Fraction
from functools import cache

from app.compute.sampling.choice import PrintedColumn
from app.tables import load_tables
from app.tables.printed import PrintedTable

ACCEPTABLE_HAZARDS = "tcvn4555_table2_acceptable_hazard"
REJECTABLE_HAZARDS = "tcvn4555_table3_rejectable_hazard"
# Someone with a shape of 0.33 or 3.33 reads the column for 1/3 or 10/3.
SAME_SHAPE = 0.004
# Table 3 rounds down by up to 9 %, so no reader can tell so small a misprint from its rounding.
LOWEST_ROUNDING = 0.9


def printed_column(shape: float) -> PrintedColumn:
    """Empty for a shape that the tables lack."""
    headings = load_tables().printed[ACCEPTABLE_HAZARDS].columns[1:]
    heading = next((heading for heading in headings if serves(heading, shape)), None)
    return _column(heading) if heading else PrintedColumn({}, {})


def serves(heading: str, shape: float) -> bool:
    """Whether a column such as `b10/3` is the one for this shape."""
    return abs(float(Fraction(heading[1:])) - shape) <= SAME_SHAPE


@cache
def _column(heading: str) -> PrintedColumn:
    printed = load_tables().printed
    return PrintedColumn(
        _cells(printed[ACCEPTABLE_HAZARDS], heading), _cells(printed[REJECTABLE_HAZARDS], heading)
    )


def _cells(table: PrintedTable, heading: str) -> dict[tuple[float, ...], float]:
    place, cells = table.columns.index(heading), {}
    for row, corrected_row in zip(table.rows, table.corrected_rows(), strict=True):
        printed, corrected = float(row[place]), float(corrected_row[place])
        key = tuple(map(float, corrected_row[: table.key_count]))
        cells[key] = printed if LOWEST_ROUNDING * corrected <= printed < corrected else corrected
    return cells
