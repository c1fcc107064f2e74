"""The routes that serve the standards' printed tables and their errata."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import Path, Query, Response

from app.compute.errors import NotFoundError
from app.compute.notices import Erratum
from app.schemas.common import AnswerModel
from app.schemas.printed_tables import (
    ErrataQuery,
    PrintedTableContents,
    PrintedTableFormat,
    PrintedTableIndex,
    PrintedTableQuery,
    PrintedTableSummary,
    SourceErrata,
    SourceErratum,
    TableFormatQuery,
)
from app.serving.route import subject_router
from app.tables import load_tables
from app.tables.printed import PrintedTable

OR_CSV: dict[int | str, dict[str, Any]] = {
    200: {"content": {"text/csv": {"schema": {"type": "string"}}}}
}

router = subject_router("tables")


@router.get(
    "/printed",
    operation_id="listPrintedTables",
    summary="List the printed tables",
    response_model=PrintedTableIndex,
    responses=OR_CSV,
)
def list_printed_tables(
    options: Annotated[TableFormatQuery, Query()],
) -> PrintedTableIndex | Response:
    """The tables of the standards that the service holds for comparison."""
    tables = [_summary(table) for table in load_tables().printed.values()]
    if options.format is PrintedTableFormat.CSV:
        return _records_as_csv("printed_tables", PrintedTableSummary, tables)
    return PrintedTableIndex(tables=tables)


@router.get(
    "/printed/{name}",
    operation_id="getPrintedTable",
    summary="A printed table",
    response_model=PrintedTableContents,
    responses=OR_CSV,
)
def get_printed_table(
    name: Annotated[str, Path(examples=["tcvn4555_table4_hazard_ratio"])],
    options: Annotated[PrintedTableQuery, Query()],
) -> PrintedTableContents | Response:
    """Digit for digit as printed, misprints included, unless `corrected` is set."""
    table = _table(name, "/name")
    rows = table.corrected_rows() if options.corrected else table.rows
    if options.format is PrintedTableFormat.CSV:
        suffix = "_reconstructed" if table.reconstructed else "_corrected" * options.corrected
        return _csv(table.name + suffix, table.columns, rows)
    return PrintedTableContents(
        **dict(_summary(table)),
        corrected=options.corrected,
        columns=list(table.columns),
        key_columns=list(table.columns[: table.key_count]),
        rows=[list(row) for row in rows],
        errata=_errata(table.errata),
    )


@router.get(
    "/errata",
    operation_id="listErrata",
    summary="List the misprints in the sources",
    response_model=SourceErrata,
    responses=OR_CSV,
)
def list_errata(options: Annotated[ErrataQuery, Query()]) -> SourceErrata | Response:
    """The known misprints in the sources' tables, formulas and examples, with their corrections."""
    holder = load_tables() if options.table is None else _table(options.table, "/table")
    errata = _errata(holder.errata)
    if options.format is PrintedTableFormat.CSV:
        return _records_as_csv("errata", SourceErratum, errata)
    return SourceErrata(errata=errata)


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


def _records_as_csv(
    name: str, model: type[AnswerModel], records: Iterable[AnswerModel]
) -> Response:
    rows = (record.model_dump().values() for record in records)
    return _csv(name, list(model.model_fields), rows)


def _csv(name: str, header: Sequence[str], rows: Iterable[Iterable[object]]) -> Response:
    text = io.StringIO()
    csv.writer(text).writerows([header, *rows])
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return Response(text.getvalue(), headers=headers, media_type="text/csv")
