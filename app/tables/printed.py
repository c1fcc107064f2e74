"""The standards' tables as printed, and their misprints."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from importlib.resources.abc import Traversable
from types import MappingProxyType

import numpy as np

from app.compute.arrays import Floats
from app.compute.notices import Erratum

DATA = files("app.tables") / "data"


@dataclass(frozen=True)
class PrintedTable:
    """Cells are text, digit for digit as printed. The first `key_count` cells name a row."""

    name: str
    source: str
    title: str
    key_count: int
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    errata: tuple[Erratum, ...]
    reconstructed: bool
    note: str

    def row_key(self, row: tuple[str, ...]) -> str:
        """How an erratum names this row: its printed key cells, joined by spaces."""
        return " ".join(row[: self.key_count])

    def corrected_rows(self) -> list[tuple[str, ...]]:
        fixes = {(erratum.row, erratum.column): erratum.corrected for erratum in self.errata}
        return [
            tuple(
                fixes.get((self.row_key(row), column), cell)
                for column, cell in zip(self.columns, row, strict=True)
            )
            for row in self.rows
        ]

    def corrected_numbers(self) -> Floats:
        """Rows by columns, read-only; NaN where a cell is empty. Not for a table with arrows."""
        numbers = np.array([[float(cell or "nan") for cell in r] for r in self.corrected_rows()])
        numbers.flags.writeable = False
        return numbers


def _read(file: Traversable) -> list[list[str]]:
    return list(csv.reader(file.read_text(encoding="utf-8").splitlines()))


def _records(file: Traversable) -> list[dict[str, str]]:
    header, *rows = _read(file)
    return [dict(zip(header, row, strict=True)) for row in rows]


def load_errata() -> tuple[Erratum, ...]:
    sources = sorted((DATA / "errata").iterdir(), key=lambda file: file.name)
    return tuple(Erratum(**record) for file in sources for record in _records(file))


def load_printed(errata: tuple[Erratum, ...]) -> Mapping[str, PrintedTable]:
    tables = {}
    for entry in _records(DATA / "printed_index.csv"):
        name = entry["name"]
        header, *rows = _read(DATA / "printed" / f"{name}.csv")
        tables[name] = PrintedTable(
            name=name,
            source=entry["source"],
            title=entry["title"],
            key_count=int(entry["key_count"]),
            columns=tuple(header),
            rows=tuple(map(tuple, rows)),
            errata=tuple(erratum for erratum in errata if erratum.table == name),
            reconstructed=entry["reconstructed"] == "yes",
            note=entry["note"],
        )
    return MappingProxyType(tables)
