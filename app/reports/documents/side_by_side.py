"""Tables of several fits: of families, lots or modes."""

from collections.abc import Iterable, Sequence

from app.compute.confidence import Confidence
from app.compute.notices import Phrase
from app.reports.charts.fit import parameters_text
from app.reports.documents.listing import bounded, estimate_row, estimate_table, life_row
from app.reports.documents.model import Block, Row, Table
from app.reports.documents.one_sample import reliability_row
from app.reports.numerals import ABSENT
from app.reports.wording import Wording
from app.schemas.common import AnalysisWarning
from app.schemas.life_fit import LifeLotFit

_MOST_TABLES = 8

NamedFits = Sequence[tuple[str, LifeLotFit]]


def fits_table(
    rows: Iterable[tuple[str, int | None, LifeLotFit | None]], heading: str, say: Wording
) -> Table:
    """From each one's name, number of failures (None for invalid data) and fit."""

    def row(name: str, count: int | None, fit: LifeLotFit | None) -> Row:
        if count is None:
            return [name, ABSENT, say("life.invalid")]
        text = parameters_text(fit, say) if fit and count else say("life.no_fit")
        return [name, say.number.whole(count), text]

    header = [heading, say("failure_count"), say("life.parameters_name")]
    return Table(header, [row(*one) for one in rows], "", (0, 2), (0, 2))


def figures_side_by_side(fits: NamedFits, confidence: Confidence, say: Wording) -> list[Block]:
    """A table for each life and reliability, and for the mean life, with a row for each fit."""
    if not fits:
        return []

    def rows(fit: LifeLotFit) -> list[Row]:
        return [
            *(life_row(life, say) for life in fit.lives),
            *(reliability_row(point, say) for point in fit.reliabilities),
            estimate_row(say("life.mean_of_new"), fit.mean_life, say),
        ]

    by_figure, left_out = bounded(
        list(zip(*(rows(fit) for _, fit in fits), strict=True)), say, _MOST_TABLES
    )
    tables = [
        estimate_table(
            [[name, *row[1:]] for (name, _), row in zip(fits, figure, strict=True)],
            confidence,
            say,
            figure[0][0],
            first_heading="",
        )
        for figure in by_figure
    ]
    return [*tables, *left_out]


def own_warnings(fits: NamedFits, but: Sequence[str], say: Wording) -> list[AnalysisWarning]:
    """Each warning of the fits once, with the names of those that it concerns."""
    concerned: dict[tuple[str, str], list[str]] = {}
    for name, fit in fits:
        for warning in fit.warnings:
            if warning.code not in but:
                concerned.setdefault((warning.code, say.text(warning.message)), []).append(name)
    return [
        AnalysisWarning(
            code=code,
            message=Phrase("life.named_line", name=say("comma").join(names), parameters=text),
        )
        for (code, text), names in concerned.items()
    ]
