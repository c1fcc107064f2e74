"""Options and answers of /v1/files.

An option that names a column takes its heading, its letter or its number from 1, or `none`.
"""

from datetime import date
from enum import StrEnum
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from app.compute.accelerated.options import StressRelationship
from app.compute.samples.packing import MAX_UNITS
from app.compute.thermal.options import ThermalTestType
from app.schemas.accelerated import MAX_STRESSES, AcceleratedRequest
from app.schemas.common import AnalysisWarning, AnswerModel, QueryModel
from app.schemas.thermal import ThermalRequest
from app.schemas.weibull import WeibullBatchRequest
from app.texts import ReportLanguage


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class CellDelimiter(StrEnum):
    TAB = "tab"
    SEMICOLON = "semicolon"
    BAR = "bar"
    COMMA = "comma"
    SPACE = "space"
    SINGLE_COLUMN = "single_column"


class TableLayout(StrEnum):
    ROWS = "rows"
    COLUMNS = "columns"
    BLOCK = "block"


class DateOrder(StrEnum):
    DAY_FIRST = "day_first"
    MONTH_FIRST = "month_first"
    YEAR_FIRST = "year_first"


class StartEndMeaning(StrEnum):
    INTERVAL = "interval"
    READINGS = "readings"
    ENTRY = "entry"
    DATES = "dates"


class FailureCounts(StrEnum):
    NEW = "new"
    CUMULATIVE = "cumulative"
    SEPARATE = "separate"


def _mark_by_name(value: Any) -> Any:
    return {".": "point", "dot": "point", ",": "comma"}.get(value, value)


def split_at_commas(values: list[str]) -> list[str]:
    return [part.strip() for value in values for part in value.split(",") if part.strip()]


def text_option() -> Any:
    return Field(None, max_length=200)


# Generated clients pass options by position, so the released ones must stay in front. pydantic
# lists the fields of the last base first.


class _CellOptions(QueryModel):
    decimal: Annotated[DecimalMark | None, BeforeValidator(_mark_by_name)] = None
    """The decimal mark. The other mark is then taken to group thousands."""
    delimiter: CellDelimiter | None = None
    """What separates the cells of a text file."""
    encoding: str | None = text_option()
    """The encoding of a text file, such as `utf-16`, `gbk`, `windows-1252` or `windows-1258`."""
    sheet: str | None = text_option()
    """The sheet of a workbook, by name or by its number from 1."""


class _ColumnOptions(QueryModel):
    time_column: str | None = text_option()
    """The column of times. A column is named by its heading, its letter or its number."""
    status_column: str | None = text_option()
    """The column that says which units failed, or `none`."""
    count_column: str | None = text_option()
    """The column that says how many units a row stands for, or `none`."""
    start_column: str | None = text_option()
    """The column of the last times at which units were seen working, or of the dates
    or readings at which their service began, or `none`."""
    end_column: str | None = text_option()
    """The column of the first times at which units were seen failed, or of the dates
    or readings at which their service ended, or `none`."""
    failed_code: str | None = text_option()
    """What the status column holds for a failed unit. Separate several codes by commas."""
    layout: TableLayout | None = None
    """`rows`: one column of times, and others that describe each row. `columns`: one column for
    each lot or temperature, named in its first row. `block`: every number is a time of one lot."""


class SourceOptions(_CellOptions):
    """How the cells of any file are written, and the language of its reading."""

    date_order: DateOrder | None = None
    """What comes first in a date such as 01/02/24."""
    language: ReportLanguage = ReportLanguage.EN
    """Of the warnings. Notes and refusals stay in English."""


class FileOptions(SourceOptions, _ColumnOptions):
    """What a file of lives may need."""

    suspended_code: str | None = text_option()
    """What the status column holds for a survivor. Separate several codes by commas."""
    mode_column: str | None = text_option()
    """The column of failure modes, or `none`."""
    entry_column: str | None = text_option()
    """The column of the ages at which units came under observation, or `none`."""
    start_end: StartEndMeaning | None = None
    """What a start and an end are. `interval`: the unit failed between them. `readings`: of a
    meter, and the life is their difference. `entry`: the ages at which observation began and
    ended. `dates`: a spreadsheet's serial numbers of days."""
    as_of: date | None = None
    """The day up to which units with no date of failure are known to have worked."""
    failure_counts: FailureCounts | None = None
    """What a read-out's failures count. `new`: those since the read-out before. `cumulative`: all
    so far. `separate`: those of a sample that was inspected only then."""


class _LotOptions(_CellOptions, _ColumnOptions):
    lot_column: str | None = text_option()
    """The column that splits the rows into lots, or `none` to pool them."""


class _StressOptions(_CellOptions, _ColumnOptions):
    stress_columns: Annotated[list[str], BeforeValidator(split_at_commas)] = Field(
        [], max_length=MAX_STRESSES
    )
    """The columns of stresses, in the order of `relationships`. Repeat it, or use commas."""
    temperature_column: str | None = text_option()
    """A stress column that holds temperatures. It comes first, unless `stress_columns` lists it."""
    relationships: Annotated[list[StressRelationship], BeforeValidator(split_at_commas)] = Field(
        [], max_length=MAX_STRESSES
    )
    """One for each. Needed unless the only stress is a temperature, which gets `arrhenius`."""


class _AgeingOptions(_CellOptions, _ColumnOptions):
    temperature_column: str | None = text_option()
    """The column of ageing temperatures."""
    value_column: str | None = text_option()
    """The column of the measured property, or `none`."""
    specimen_column: str | None = text_option()
    """The column that names the specimen of each reading in a non-destructive test."""
    test_type: ThermalTestType | None = None
    """Needed where the table would suit more than one kind of test."""
    end_point: float | None = None
    """The property value that ends a specimen's life."""
    specimens: int | None = Field(None, ge=1, le=MAX_UNITS)
    """How many specimens were aged at each temperature, where the table does not say."""


class LifeDataFileOptions(FileOptions, _LotOptions):
    pass


class AcceleratedFileOptions(FileOptions, _StressOptions):
    pass


class ThermalFileOptions(FileOptions, _AgeingOptions):
    pass


class FileReading(AnswerModel):
    notes: list[str]
    """How the file was read: its columns, the rows left out, and the units counted."""
    warnings: list[AnalysisWarning]
    """What the reading had to assume, and the columns that it did not understand."""


class LifeDataReading(FileReading):
    """A file of life data, as a request."""

    request: WeibullBatchRequest
    """Ready for /v1/weibull/fit-batch."""


class AcceleratedReading(FileReading):
    """A file of an accelerated test, as a request."""

    request: AcceleratedRequest
    """Ready for /v1/accelerated/fit."""


class ThermalReading(FileReading):
    """A file of a thermal endurance test, as a request."""

    request: ThermalRequest
    """Ready for /v1/thermal/endurance."""
