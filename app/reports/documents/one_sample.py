"""What the reports on a single sample share: its figures and its data."""

from collections.abc import Sequence
from typing import Protocol

from app.compute.confidence import Confidence
from app.compute.samples.lots import Design
from app.reports.documents.listing import (
    MOST_VALUES,
    bounded,
    estimate_table,
    life_row,
    sample_rows,
)
from app.reports.documents.model import Block, Facts, Paragraph, Row
from app.reports.wording import Wording
from app.schemas.common import Life
from app.schemas.fits import Reliability
from app.schemas.sample import Sample


class SampleAnswer(Protocol):
    lives: list[Life]
    reliabilities: list[Reliability]
    sample_size: int
    failure_count: int
    design: Design


def age_note(age: float | None, say: Wording) -> list[Block]:
    return [Paragraph(say("life.given_age", age=say.number.exact(age)))] if age else []


def figure_tables(
    parameters: Sequence[Row], answer: SampleAnswer, confidence: Confidence, say: Wording
) -> list[Block]:
    """The parameters with the lives, and then the reliabilities."""
    lives, left_out = bounded(answer.lives, say)
    rows = [*parameters, *(life_row(life, say) for life in lives)]
    reliabilities = reliability_tables(answer.reliabilities, confidence, say)
    return [estimate_table(rows, confidence, say), *left_out, *reliabilities]


def reliability_tables(
    reliabilities: Sequence[Reliability], confidence: Confidence, say: Wording
) -> list[Block]:
    if not reliabilities:
        return []
    shown, left_out = bounded(reliabilities, say)
    rows = [reliability_row(one, say) for one in shown]
    return [estimate_table(rows, confidence, say, say("weibull.reliability")), *left_out]


def sample_facts(sample: Sample, answer: SampleAnswer, say: Wording) -> Facts:
    summary = [
        (say("weibull.sample_size"), say.number.whole(answer.sample_size)),
        (say("failure_count"), say.number.whole(answer.failure_count)),
        (say("weibull.design_name"), say(f"weibull.design.{answer.design}")),
    ]
    entries = (sample.failure_entries, sample.suspension_entries)
    if any(map(any, filter(None, entries))) or any(one.entry for one in sample.intervals or ()):
        summary.append((say("life.late_entry"), say("life.late_entry_shown")))
    return Facts([*summary, *sample_rows(sample, MOST_VALUES // 3, say)])


def reliability_row(point: Reliability, say: Wording) -> Row:
    """With a digit more for each leading 9, so that 0.99996 does not pass for 1."""
    values = [point.estimate, point.lower, point.upper]
    nearest = min((1 - value for value in values if value is not None and value < 1), default=1)
    digits = next((digits for digits in range(4, 12) if nearest >= 10.0 ** (1 - digits)), 12)
    name = f"R({say.number.exact(point.time)})"
    return [name, *(say.number.rounded(value, digits) for value in values)]
