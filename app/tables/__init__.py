"""Shipped data, and the one immutable object that holds it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from app.compute.notices import Erratum
from app.compute.thermal.saw import SawTable
from app.compute.weibull.linear import LinearTables
from app.tables.linear import load_linear
from app.tables.printed import PrintedTable, load_errata, load_printed
from app.tables.saw import SAW_TABLE_NAME, load_saw


@dataclass(frozen=True)
class Tables:
    errata: tuple[Erratum, ...]
    printed: Mapping[str, PrintedTable]
    saw: SawTable
    linear: LinearTables


@cache
def load_tables() -> Tables:
    """Read at start-up, once for each process."""
    errata = load_errata()
    printed = load_printed(errata)
    return Tables(
        errata=errata,
        printed=printed,
        saw=load_saw(printed[SAW_TABLE_NAME]),
        linear=load_linear(),
    )
