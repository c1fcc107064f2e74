"""Options and answer of /v1/files/step-profile."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from app.schemas.accelerated import MAX_STRESSES, StressStep
from app.schemas.files import FileReading, SourceOptions, split_at_commas, text_option


class StepProfileFileOptions(SourceOptions):
    end_column: str | None = text_option()
    """The column of the times from the start of the test at which the steps end. A column is
    named by its heading, its letter or its number."""
    duration_column: str | None = text_option()
    """In place of `end_column`: the column that says how long each step lasts."""
    stress_columns: Annotated[list[str], BeforeValidator(split_at_commas)] = Field(
        [], max_length=MAX_STRESSES
    )
    """The columns of stresses, in the order of the fit's `relationships`. Repeat it, or use
    commas. By default, in the order of the file."""


class StepProfileReading(FileReading):
    """A table of steps, as a level's profile."""

    steps: list[StressStep]
    """Ready for a level of /v1/accelerated/fit."""
