"""Table C.1 of IEC 60216-3, with its misprints corrected."""

from types import MappingProxyType

from app.compute.thermal.options import SawSource
from app.compute.thermal.saw import Saw, SawTable
from app.tables.printed import PrintedTable

SAW_TABLE_NAME = "iec60216_table_c1_saw"
_PRINTED_SCALE = 1000


def load_saw(printed: PrintedTable) -> SawTable:
    table = {}
    for row in printed.corrected_rows():
        specimens, known = map(int, row[:2])
        alpha, beta, mu, epsilon = (float(cell) / _PRINTED_SCALE for cell in row[2:])
        corrections = tuple(fix for fix in printed.errata if fix.row == printed.row_key(row))
        table[specimens, known] = Saw(alpha, beta, mu, epsilon, SawSource.TABLE, corrections)
    return MappingProxyType(table)
