"""Options and answers of /v1/tables/printed and /v1/tables/errata."""

from enum import StrEnum

from pydantic import Field

from app.schemas.common import AnswerModel, Correction, QueryModel


class PrintedTableFormat(StrEnum):
    """`csv` is UTF-8 with commas and a header row."""

    JSON = "json"
    CSV = "csv"


class TableFormatQuery(QueryModel):
    format: PrintedTableFormat = PrintedTableFormat.JSON


class PrintedTableQuery(TableFormatQuery):
    corrected: bool = False
    """Put the corrections in place of the misprinted cells."""


class ErrataQuery(TableFormatQuery):
    table: str | None = Field(None, examples=["tcvn4555_table4_hazard_ratio"])
    """Only the misprints in the table of this name."""


class PrintedTableSummary(AnswerModel):
    name: str
    """The `name` in /v1/tables/printed/{name}."""
    source: str
    title: str
    note: str
    """How to read the table."""
    reconstructed: bool
    """Whether the cells were inferred from other tables instead of copied from the page."""
    row_count: int
    erratum_count: int


class PrintedTableIndex(AnswerModel):
    tables: list[PrintedTableSummary]


class SourceErratum(Correction):
    """A misprint in a source. Outside the tables, `table`, `row` and `column` are null."""

    table: str | None
    row: str | None
    """The row's key cells as printed, joined by spaces."""
    column: str | None
    """Null where the misprint is not in one cell."""


class PrintedTableContents(PrintedTableSummary):
    corrected: bool
    """Whether `rows` holds the corrections in place of the misprints."""
    columns: list[str]
    key_columns: list[str]
    """The columns that name a row."""
    rows: list[list[str]]
    """Cells are text, so that they keep the printed digits."""
    errata: list[SourceErratum]


class SourceErrata(AnswerModel):
    errata: list[SourceErratum]
