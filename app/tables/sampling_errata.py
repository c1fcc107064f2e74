"""The misprints that an inspector meets on checking a plan against the printed TCVN 4555."""

import math
from collections.abc import Iterator, Mapping, Sequence

from app.compute.notices import Erratum
from app.compute.sampling.quality import Conditions
from app.compute.sampling.table import TabulatedPlan
from app.tables.printed import PrintedTable
from app.tables.sampling_cells import ACCEPTABLE_HAZARDS, REJECTABLE_HAZARDS, serves

HAZARD_RATIOS = "tcvn4555_table4_hazard_ratio"
# Someone with a ratio of 1.501 reads the row for 1.5.
SAME_HEADING = 0.005


def misprints_met(
    printed: Mapping[str, PrintedTable], conditions: Conditions, plans: Sequence[TabulatedPlan]
) -> list[Erratum]:
    rows: list[tuple[str, tuple[float, ...]]] = [(HAZARD_RATIOS, (conditions.time_ratio,))]
    for plan in plans:
        rows.append((ACCEPTABLE_HAZARDS, (plan.aql_percent,)))
        rows.append((REJECTABLE_HAZARDS, (plan.rule.sample_size, plan.aql_percent)))
    met = (
        erratum
        for name, key in rows
        for erratum in _in_row(printed[name], key)
        if _is_read(erratum.column, conditions.shape)
    )
    return list(dict.fromkeys(met))


def _in_row(table: PrintedTable, key: tuple[float, ...]) -> Iterator[Erratum]:
    """An erratum names its row by the printed key, which may itself be misprinted.

    One that gives only the start of a key is about a whole block of rows.
    """
    misprinted_keys = {
        (erratum.row, table.columns.index(erratum.column)): erratum.corrected
        for erratum in table.errata
        if erratum.column in table.columns[: table.key_count]
    }
    for erratum in table.errata:
        if all(
            _same(float(misprinted_keys.get((erratum.row, place), cell)), key[place])
            for place, cell in enumerate(erratum.row.split())
        ):
            yield erratum


def _is_read(column: str, shape: float) -> bool:
    """Columns such as `b10/3` serve one shape; the others serve all."""
    return not column.startswith("b") or serves(column, shape)


def _same(heading: float, value: float) -> bool:
    return math.isclose(heading, value, rel_tol=SAME_HEADING)
