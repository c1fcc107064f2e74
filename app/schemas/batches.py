"""The query of the batch routes."""

from enum import StrEnum

from app.schemas.common import AnswerOptions
from app.schemas.files import DecimalMark
from app.texts import DECIMAL_MARKS


class BatchFormat(StrEnum):
    JSON = "json"
    CSV = "csv"


class BatchOptions(AnswerOptions):
    format: BatchFormat = BatchFormat.JSON
    decimal: DecimalMark | None = None
    """Of CSV. With `comma`, semicolons separate the cells. By default, that of the language."""

    @property
    def has_decimal_comma(self) -> bool:
        if self.decimal is None:
            return DECIMAL_MARKS[self.language] == ","
        return self.decimal is DecimalMark.COMMA
