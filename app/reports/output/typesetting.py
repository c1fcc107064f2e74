"""One document to HTML, PDF or Word. Each takes it as data, never as markup."""

import base64
import json
from dataclasses import asdict
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
import typst

from app.reports.documents.model import Block, Document, Graph
from app.reports.output.drawing import draw
from app.reports.output.fonts import BOLD, CHINESE, FAMILIES, REGULAR, chinese_subset
from app.reports.output.word import word_file
from app.schemas.reports import PlotFormat, ReportFormat

_TEMPLATES = files("app.reports") / "templates"


def typeset(document: Document, report_format: ReportFormat) -> bytes:
    if report_format is ReportFormat.DOCX:
        return word_file(document)
    content = {
        **vars(document),
        "fonts": FAMILIES,
        "signatures": [asdict(signature) for signature in document.signatures],
        "sections": [
            {"heading": section.heading, "blocks": [_plain(block) for block in section.blocks]}
            for section in document.sections
        ],
    }
    text = json.dumps(content, ensure_ascii=False, default=list)
    if report_format is ReportFormat.HTML:
        return _html_template().render(content, chinese_font=chinese_subset(text)).encode()
    return typst.compile(
        (_TEMPLATES / "report.typ").read_bytes(),
        font_paths=_pdf_fonts(),
        sys_inputs={"document": text},
    )


def _plain(block: Block) -> dict[str, Any]:
    if isinstance(block, Graph):
        svg = draw([block.chart], PlotFormat.SVG).decode()
        fields = {"svg": svg, "description": block.description}
    else:
        fields = vars(block)
    return {"kind": type(block).__name__.lower(), **fields}


@cache
def _html_template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    return environment.from_string((_TEMPLATES / "report.html").read_text("utf-8"))


@cache
def _pdf_fonts() -> typst.Fonts:
    folders = sorted({font.parent for font in (REGULAR, BOLD, CHINESE)})
    return typst.Fonts(False, False, [*folders])
