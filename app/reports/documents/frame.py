"""What every report has: the order of its sections, the details, warnings and provenance."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from app.compute.notices import Text
from app.reports.charts.model import Chart
from app.reports.documents.listing import bounded
from app.reports.documents.model import (
    Block,
    Bullets,
    Document,
    Facts,
    Graph,
    Note,
    Paragraph,
    Section,
    Signature,
    Table,
)
from app.reports.wording import Wording
from app.schemas.common import AnalysisWarning, Provenance
from app.schemas.reports import ReportDetails

SIGNERS = ("prepared_by", "checked_by", "approved_by")
LISTED_DETAILS = tuple(
    name for name in ReportDetails.model_fields if name not in ("title", "stress_names", *SIGNERS)
)


@dataclass(frozen=True)
class Findings:
    """An analysis's share of its report."""

    result: Sequence[Block]
    charts: Sequence[Chart]
    data: Sequence[Block]
    method: Sequence[Block]
    warnings: Sequence[AnalysisWarning]
    provenance: Provenance
    details: Mapping[str, str] = field(default_factory=dict)
    """What to print in place of these fields of the request's details."""


def tidied(details: ReportDetails) -> ReportDetails:
    """With one kind of line break, and no tab, run of blank lines or space at a line's ends."""

    def tidy(text: str) -> str:
        lines = (line.strip() for line in text.replace("\t", " ").splitlines())
        return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()

    changed = {
        name: tidy(value) if isinstance(value, str) else [tidy(text) for text in value]
        for name, value in details
        if value
    }
    return details.model_copy(update=changed)


def document_of(
    findings: Findings, details: ReportDetails, say: Wording, has_code_points: bool
) -> Document:
    provenance = findings.provenance
    sections = [
        Section(say("section.details"), _details(findings, details, say, has_code_points)),
        Section(say("section.result"), findings.result),
        Section(say("section.warnings"), _warnings(findings.warnings, say)),
        Section(say("section.graphs"), [Graph(chart) for chart in findings.charts]),
        Section(say("section.data"), findings.data),
        Section(say("section.method"), findings.method),
        Section(say("section.provenance"), _provenance(provenance, say)),
    ]
    subtitle = [say("report_title") if details.title else "", say.text(provenance.standard or "")]
    footer = [f"Lifetest {provenance.service_version}", say("report_title"), details.report_number]
    return Document(
        language=say.language,
        title=_one_line(details.title or say("report_title")),
        subtitle=" · ".join(filter(None, subtitle)),
        sections=[section for section in sections if section.blocks],
        signatures=[
            Signature(say(f"detail.{role}"), say("sign_here"), _one_line(getattr(details, role)))
            for role in SIGNERS
        ],
        footer=_one_line(" · ".join(filter(None, footer))),
    )


def _one_line(text: str | None) -> str:
    return (text or "").replace("\n", " ")


def _details(
    findings: Findings, details: ReportDetails, say: Wording, has_code_points: bool
) -> list[Block]:
    texts = {**dict(details), **findings.details}
    rows = [(say(f"detail.{name}"), texts[name]) for name in LISTED_DETAILS if texts[name]]
    return [*[Facts(rows)] * bool(rows), *[Note(say("code_points"))] * has_code_points]


def _warnings(warnings: Sequence[AnalysisWarning], say: Wording) -> list[Block]:
    if not warnings:
        return [Paragraph(say("no_warnings"))]
    # The first of each code comes first, so that a long list loses only repetitions.
    firsts = {warning.code: warning for warning in reversed(warnings)}
    shown, notes = bounded(sorted(warnings, key=lambda one: firsts[one.code] is not one), say)
    kept = [warning for warning in warnings if warning in shown]
    return [Bullets([say.text(one.message) for one in kept]), *notes]


def _provenance(provenance: Provenance, say: Wording) -> list[Block]:
    lists: dict[str, Sequence[Text]] = {
        "standard": [provenance.standard] if provenance.standard else [],
        "clauses": provenance.clauses,
        "methods": provenance.methods,
        "tables": [_table_name(table, say) for table in provenance.tables],
    }
    rows = [
        (say(f"provenance.{name}"), say("semicolon").join(map(say.text, texts)))
        for name, texts in lists.items()
        if texts
    ]
    rows.append((say("provenance.software"), f"Lifetest {provenance.service_version}"))
    blocks: list[Block] = [Facts(rows)]
    if provenance.corrections:
        header = [say(f"correction.{name}") for name in ("where", "printed", "corrected", "note")]
        corrections = [
            [say.text(text) for text in (one.where, one.printed, one.corrected, one.note)]
            for one in provenance.corrections
        ]
        blocks.append(Table(header, corrections, say("correction.caption"), range(4), (0, 3)))
    return blocks


def _table_name(table: Text, say: Wording) -> Text:
    """A printed table goes by its identifier, such as tcvn4554_table3_z."""
    printed = isinstance(table, str) and re.search(r"_table_?(c?)(\d+)_", table)
    if not printed:
        return table
    return say("printed_table", name=f"C.{printed[2]}" if printed[1] else printed[2])
