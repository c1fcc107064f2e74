"""The computed and the printed tables of TCVN 4554."""

import json
from collections.abc import Mapping

import numpy as np

from app.compute.weibull.pivots import ComputedPivots, PrintedCell, PrintedPivots
from app.tables.printed import DATA, PrintedTable

FACTORS, SCALE_PIVOT, SHAPE_PIVOT = (
    "tcvn4554_table1_unbiasing",
    "tcvn4554_table3_z",
    "tcvn4554_table4_l",
)


def load_computed_pivots() -> ComputedPivots:
    stored = json.loads((DATA / "pivots.json").read_bytes())
    tables = {name: np.array(table) for name, table in stored.items()}
    for table in tables.values():
        table.flags.writeable = False
    return ComputedPivots(**tables)


def load_printed_pivots(printed: Mapping[str, PrintedTable]) -> PrintedPivots:
    return PrintedPivots(
        factors=printed[FACTORS].corrected_numbers(),
        scale_pivot=printed[SCALE_PIVOT].corrected_numbers(),
        shape_pivot=printed[SHAPE_PIVOT].corrected_numbers(),
        corrected_cells=tuple(
            PrintedCell(int(erratum.row), float(erratum.column[1:]), name == SHAPE_PIVOT, erratum)
            for name in (SCALE_PIVOT, SHAPE_PIVOT)
            for erratum in printed[name].errata
        ),
    )
