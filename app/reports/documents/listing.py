"""Figures and raw data as rows, within limits that keep a report a report."""

from collections.abc import Iterable, Sequence
from itertools import islice, repeat
from typing import TypeVar

from app.compute.confidence import Confidence
from app.reports.charts.parts import bounds_label, life_label, shortened
from app.reports.documents.model import Note, Row, Table
from app.reports.numerals import ABSENT
from app.reports.wording import Wording
from app.schemas.common import Estimate, Life
from app.schemas.sample import Sample

MOST_ROWS = 100
MOST_VALUES = 3000

_NO_BREAK = "\N{NO-BREAK SPACE}"

ItemT = TypeVar("ItemT")


def bounded(
    items: Sequence[ItemT], say: Wording, most: int = MOST_ROWS
) -> tuple[Sequence[ItemT], list[Note]]:
    """The first items, and a note if there are more."""
    if len(items) <= most:
        return items, []
    return items[:most], [
        Note(say("rows_left_out", shown=most, count=say.number.whole(len(items))))
    ]


def listed(texts: Iterable[str], count: int, most: int, say: Wording) -> str:
    """The first of `count` texts, and how many are left out."""
    shown = "; ".join(islice(texts, most))
    if count <= most:
        return shown
    return f"{shown}; {say('values_left_out', count=say.number.whole(count - most))}"


def listed_values(values: Sequence[float], most: int, say: Wording) -> str:
    return listed(map(say.number.exact, values), len(values), most, say)


def sample_rows(sample: Sample, most: int, say: Wording) -> list[Row]:
    """A sample as it was sent, with at most so many values of each kind."""
    number = say.number

    def described(text: str, count: int, entry: float | None, mode: str | None) -> str:
        parts = [text]
        parts += [f"(×{number.whole(count)})"] * (count != 1)
        parts += [say("entered", age=number.exact(entry))] if entry else []
        parts += [f"[{shortened(mode)}]"] if mode else []
        return _NO_BREAK.join(parts)

    rows: list[Row] = []
    for key, values, counts, entries, modes in (
        (
            "failures",
            sample.failures,
            sample.failure_counts,
            sample.failure_entries,
            sample.failure_modes,
        ),
        (
            "suspensions",
            sample.suspensions,
            sample.suspension_counts,
            sample.suspension_entries,
            None,
        ),
    ):
        if values:
            columns = counts or repeat(1), entries or repeat(None), modes or repeat(None)
            texts = map(described, map(number.exact, values), *columns)
            rows.append((say(key), listed(texts, len(values), most, say)))
    if sample.intervals:
        spans = (
            described(
                f"{number.exact(one.start)}–{number.exact(one.end)}", one.count, one.entry, one.mode
            )
            for one in sample.intervals
        )
        rows.append((say("intervals"), listed(spans, len(sample.intervals), most, say)))
    if unlisted := max(0, (sample.sample_size or 0) - _listed_units(sample)):
        stopped = sample.test_end is not None
        name = say("working_at_end" if stopped else "working_at_last_failure")
        rows.append((name, number.whole(unlisted)))
    if sample.test_end is not None:
        rows.append((say("test_end"), number.exact(sample.test_end)))
    return rows


def _listed_units(sample: Sample) -> int:
    return (
        sum(sample.failure_counts or [len(sample.failures or ())])
        + sum(sample.suspension_counts or [len(sample.suspensions or ())])
        + sum(interval.count for interval in sample.intervals or ())
    )


def estimate_row(name: str, figure: Estimate | Life, say: Wording) -> Row:
    return [name, *say.number.apart(figure.estimate, figure.lower, figure.upper)]


def life_row(life: Life, say: Wording) -> Row:
    name, percent = life_label(say, life.fraction), say.number.percent(life.fraction)
    return estimate_row(say("life", name=name, percent=percent), life, say)


def estimate_table(
    rows: Sequence[Row],
    confidence: Confidence,
    say: Wording,
    caption: str = "",
    first_heading: str | None = None,
) -> Table:
    """Rows of a name, an estimate and two bounds. A column without any bound is dropped."""
    first = say("quantity") if first_heading is None else first_heading
    header = [first, say("estimate"), say("lower"), say("upper")]
    kept = [0, 1, *(column for column in (2, 3) if any(row[column] != ABSENT for row in rows))]
    if len(kept) > 2:
        caption = " · ".join(filter(None, [caption, bounds_label(say, confidence)]))
    cells = [[row[column] for column in kept] for row in rows]
    return Table([header[column] for column in kept], cells, caption, (0,), (0,))
