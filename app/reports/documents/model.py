"""A report as data: finished text, which every format shows unchanged."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.reports.charts.model import Chart

Row = Sequence[str]


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Headline(Paragraph):
    """The result, to be seen at a glance."""


@dataclass(frozen=True)
class Note(Paragraph):
    """Small print."""


@dataclass(frozen=True)
class Bullets:
    points: Sequence[str]


@dataclass(frozen=True)
class Facts:
    """Rows of a name and a value."""

    rows: Sequence[Row]
    caption: str = ""


@dataclass(frozen=True)
class Table:
    header: Row
    rows: Sequence[Row]
    caption: str = ""
    text_columns: Sequence[int] = ()
    """Aligned left. The others hold figures."""
    wide_columns: Sequence[int] = ()
    """Those that share the spare width; by default, all."""


@dataclass(frozen=True)
class Graph:
    chart: Chart

    @property
    def description(self) -> str:
        """For a reader who cannot see it."""
        return " ".join([f"{self.chart.title}.", *self.chart.notes])


Block = Paragraph | Bullets | Facts | Table | Graph


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Signature:
    role: str
    prompt: str
    name: str


@dataclass(frozen=True)
class Document:
    language: str
    title: str
    subtitle: str
    sections: Sequence[Section]
    signatures: Sequence[Signature]
    footer: str
