"""What a result says about itself beside its numbers."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning: a stable `code` for programs and a `message` for people."""

    code: str
    message: str


@dataclass(frozen=True, slots=True)
class Erratum:
    """A misprint in a source. `table`, `row` and `column` are set where it is a table's cell."""

    source: str
    where: str
    printed: str
    corrected: str
    note: str = ""
    table: str = ""
    row: str = ""
    column: str = ""
