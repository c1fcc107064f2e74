"""Options and answers of /v1/files/warranty and /v1/files/repairs."""

from datetime import date
from enum import StrEnum
from typing import Annotated

from pydantic import BeforeValidator, Field

from app.schemas.files import FileReading, SourceOptions, split_at_commas, text_option
from app.schemas.forecast import MAX_HORIZONS, ForecastRequest, Span
from app.schemas.repairs import RepairsRequest


class ReturnAge(StrEnum):
    """A return in a unit's period k failed in (k − 1, k] (`interval`), or at exactly k (`end`)."""

    INTERVAL = "interval"
    END = "end"


class ReturnHeadings(StrEnum):
    """What heads the columns of returns: calendar periods, or ages in service."""

    PERIODS = "periods"
    AGES = "ages"


class WarrantyFileOptions(SourceOptions):
    return_age: ReturnAge = ReturnAge.INTERVAL
    horizons: Annotated[list[Span], BeforeValidator(split_at_commas)] = Field(
        [], max_length=MAX_HORIZONS
    )
    """The periods ahead to forecast; 1, 2 and 3 by default. Repeat it, or use commas."""
    age_limit: int | None = Field(None, ge=1, le=1_000_000)
    """The warranty's length in periods. The chart says nothing of older units."""
    oldest_age: int | None = Field(None, ge=1, le=1_000_000)
    """How many periods of returns the first shipment has had, where empty cells hide that."""
    return_headings: ReturnHeadings | None = None
    cumulative: bool | None = None
    """Whether each cell holds all of its shipment's returns so far."""
    period_column: str | None = text_option()
    """The column of shipping periods, by its heading, its letter or its number."""
    shipped_column: str | None = text_option()
    """The column of the numbers shipped."""


class WarrantyReading(FileReading):
    """A Nevada chart, as a request. Its unit of time is the chart's period."""

    request: ForecastRequest
    """Ready for /v1/field/forecast."""


class RepairsFileOptions(SourceOptions):
    system_column: str | None = text_option()
    """The column that names each row's system, or `none` for one system. A column is named by
    its heading, its letter or its number."""
    time_column: str | None = text_option()
    """The column of each event's age or date."""
    event_column: str | None = text_option()
    """The column that tells repairs from starts and ends of observation, or `none`."""
    count_column: str | None = text_option()
    """The column that says how many repairs a row stands for, or `none`."""
    start_column: str | None = text_option()
    """The column of the date or reading at which each system entered service, or `none`."""
    end_column: str | None = text_option()
    """The column of the age or date at which each system was last seen, or `none`."""
    repair_code: str | None = text_option()
    """What the event column holds for a repair. Separate several codes by commas."""
    end_code: str | None = text_option()
    """What it holds where a system was seen with no repair, as at the end of observation."""
    between_repairs: bool | None = None
    """Whether each time runs from the system's previous row, and not from new."""
    start_date: date | None = None
    """The day on which systems with no start of their own entered service."""
    as_of: date | None = None
    """The day up to which systems with no end of their own were watched."""


class RepairsReading(FileReading):
    """A log of repairs, as a request."""

    request: RepairsRequest
    """Ready for /v1/field/repairs."""
