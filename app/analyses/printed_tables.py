"""The standards' printed tables and their errata, as answers and as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import asdict

from app.compute.errors import NotFoundError
from app.compute.notices import Erratum
from app.schemas.common import AnswerModel
from app.schemas.printed_tables import (
    PrintedTableContents,
    PrintedTableIndex,
    PrintedTableSummary,
    SourceErrata,
    SourceErratum,
)
from app.tables import load_tables
from app.tables.printed import PrintedTable


def printed_index() -> PrintedTableIndex:
    return PrintedTableIndex(tables=[_summary(table) for table in load_tables().printed.values()])


def printed_contents(name: str, corrected: bool) -> PrintedTableContents:
    table = _table(name, "/name")
    return PrintedTableContents(
        **dict(_summary(table)),
        corrected=corrected,
        columns=list(table.columns),
        key_columns=list(table.columns[: table.key_count]),
        rows=[list(row) for row in (table.corrected_rows() if corrected else table.rows)],
        errata=_errata(table.errata),
    )


def source_errata(table: str | None) -> SourceErrata:
    holder = load_tables() if table is None else _table(table, "/table")
    return SourceErrata(errata=_errata(holder.errata))


def records_as_csv(model: type[AnswerModel], records: Iterable[AnswerModel]) -> str:
    return as_csv(list(model.model_fields), (record.model_dump().values() for record in records))


def as_csv(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([header, *rows])
    return text.getvalue()


def _table(name: str, pointer: str) -> PrintedTable:
    tables = load_tables().printed
    if name not in tables:
        raise NotFoundError(f"There is no such table. Use one of {', '.join(tables)}.", pointer)
    return tables[name]


def _summary(table: PrintedTable) -> PrintedTableSummary:
    return PrintedTableSummary(
        name=table.name,
        source=table.source,
        title=table.title,
        note=table.note,
        reconstructed=table.reconstructed,
        row_count=len(table.rows),
        erratum_count=len(table.errata),
    )


def _errata(errata: Iterable[Erratum]) -> list[SourceErratum]:
    return [
        SourceErratum.model_validate(
            asdict(erratum)
            | {place: getattr(erratum, place) or None for place in ("table", "row", "column")}
        )
        for erratum in errata
    ]
