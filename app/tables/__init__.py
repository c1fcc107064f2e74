"""Shipped data, and the one immutable object that holds it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from app.compute.notices import Erratum
from app.compute.thermal.saw import SawTable
from app.compute.weibull.estimation import WeibullTables
from app.compute.weibull.linear import LinearTables
from app.tables.linear import load_linear
from app.tables.pivots import load_computed_pivots, load_printed_pivots
from app.tables.printed import PrintedTable, load_errata, load_printed
from app.tables.saw import SAW_TABLE_NAME, load_saw


@dataclass(frozen=True)
class Tables:
    errata: tuple[Erratum, ...]
    printed: Mapping[str, PrintedTable]
    saw: SawTable
    linear: LinearTables
    weibull: WeibullTables


@cache
def load_tables() -> Tables:
    """Read at start-up, once for each process."""
    errata = load_errata()
    printed = load_printed(errata)
    linear = load_linear()
    return Tables(
        errata=errata,
        printed=printed,
        saw=load_saw(printed[SAW_TABLE_NAME]),
        linear=linear,
        weibull=WeibullTables(load_computed_pivots(), load_printed_pivots(printed), linear),
    )
