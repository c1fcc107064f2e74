"""A document as a Word file, for a laboratory to edit. Its look is kept in named styles."""

import io
import unicodedata
import zipfile
from collections.abc import Sequence
from datetime import datetime

import docx
from docx.document import Document as WordDocument
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Length, Mm, Pt, RGBColor
from docx.styles.style import ParagraphStyle

from app.reports.documents.model import (
    Block,
    Bullets,
    Document,
    Facts,
    Graph,
    Headline,
    Note,
    Row,
    Signature,
    Table,
)
from app.reports.output.drawing import draw
from app.schemas.reports import PlotFormat

# Fonts that Word has everywhere, and for which LibreOffice has stand-ins of the same widths.
_LATIN, _CHINESE = "Arial", "SimSun"
_LOCALES = {"en": "en-GB", "vi": "vi-VN", "zh": "en-GB"}
_PAGE, _MARGIN = (Mm(210), Mm(297)), Mm(18)
_WIDTH = _PAGE[0] - 2 * _MARGIN
_ACCENT, _MUTED, _INK, _TINT = "005A8D", "555555", "222222", "EEF2F5"
_FACT_SHARES = (0.36, 0.64)
_MOST_UNBROKEN_ROWS, _MOST_UNBROKEN_CHARACTERS, _MOST_ROOMY_COLUMNS = 12, 300, 6
# The zip format's first day: the service prints no date of its own.
_NO_DATE = datetime(1980, 1, 1)

# Name: size, bold, colour, and the space before and after, in points.
_STYLES = {
    "Normal": (9.5, False, _INK, 4, 4),
    "Title": (18, True, _INK, 0, 4),
    "Subtitle": (9.5, False, _MUTED, 0, 4),
    "Heading 1": (12, True, _ACCENT, 16, 6),
    "Caption": (9.5, True, _INK, 8, 3),
    "Footer": (8, False, _MUTED, 0, 0),
    "Result": (12, True, _INK, 4, 8),
    "Note": (8, False, _MUTED, 2, 2),
    "Cell": (9, False, _INK, 2, 2),
    "Small Cell": (8, False, _INK, 2, 2),
    "Gap": (4, False, _INK, 0, 0),
}


def word_file(document: Document) -> bytes:
    word = docx.Document()
    _set_styles(word, document.language)
    _set_page(word, document.footer)
    word.add_paragraph(document.title, "Title")
    if document.subtitle:
        word.add_paragraph(document.subtitle, "Subtitle")
    for number, section in enumerate(document.sections, 1):
        word.add_heading(f"{number}. {section.heading}")
        for block in section.blocks:
            _add_block(word, block)
    _add_signatures(word, document.signatures)
    properties = word.core_properties
    # A property holds at most 255 characters.
    properties.title, properties.language = document.title[:255], document.language
    properties.author = properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = _NO_DATE
    saved = io.BytesIO()
    word.save(saved)
    return _undated(saved)


def _undated(saved: io.BytesIO) -> bytes:
    """The same archive, without the time and the system at which each part was written."""
    repacked = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(repacked, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return repacked.getvalue()


def _markup(xml: str) -> object:
    """An element for which python-docx has no interface. Never made from a user's text."""
    return parse_xml(f"<w:wrapper {nsdecls('w')}>{xml}</w:wrapper>")[0]


def _set_styles(word: WordDocument, language: str) -> None:
    for name, (size, bold, colour, before, after) in _STYLES.items():
        if name not in word.styles:
            word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = word.styles["Normal"]
        style: ParagraphStyle = word.styles[name]
        # The template's own fonts, spacing and borders would win over these.
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        if name == "Result":
            shade = f'<w:shd w:val="clear" w:fill="{_TINT}"/>'
            style.element.get_or_add_pPr().append(_markup(shade))
        font, layout = style.font, style.paragraph_format
        font.name, font.size, font.bold = _LATIN, Pt(size), bold
        font.color.rgb = RGBColor.from_string(colour)
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.1
        if name in ("Caption", "Result"):
            layout.keep_with_next = True
        run = style.element.rPr
        run.rFonts.set(qn("w:eastAsia"), _CHINESE)
        run.append(_markup(f'<w:lang w:val="{_LOCALES[language]}" w:eastAsia="zh-CN"/>'))
    ruled = word.styles.add_style("Ruled", WD_STYLE_TYPE.TABLE)
    ruled.base_style = word.styles["Normal Table"]
    rules = "".join(
        f'<w:{edge} w:val="single" w:sz="4" w:color="D2D2D2"/>' for edge in ("bottom", "insideH")
    )
    ruled.element.append(_markup(f"<w:tblPr><w:tblBorders>{rules}</w:tblBorders></w:tblPr>"))
    shade = f'<w:tcPr><w:shd w:val="clear" w:fill="{_TINT}"/></w:tcPr>'
    headed = word.styles.add_style("Ruled With Header", WD_STYLE_TYPE.TABLE)
    headed.base_style = ruled
    headed.element.append(_markup(f'<w:tblStylePr w:type="firstRow">{shade}</w:tblStylePr>'))


def _set_page(word: WordDocument, footer: str) -> None:
    section = word.sections[0]
    section.page_width, section.page_height = _PAGE
    section.left_margin = section.right_margin = section.top_margin = _MARGIN
    section.bottom_margin, section.footer_distance = Mm(22), Mm(10)
    stops = word.styles["Footer"].paragraph_format.tab_stops
    stops.clear_all()
    stops.add_tab_stop(Length(_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    line = section.footer.paragraphs[0]
    for words, field in ((f"{footer}\t", "PAGE"), (" / ", "NUMPAGES")):
        counter = f'<w:fldSimple w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
        line.add_run(words).element.addnext(_markup(counter))


def _add_block(word: WordDocument, block: Block) -> None:
    match block:
        case Facts():
            _add_table(word, block.caption, block.rows, _FACT_SHARES, (0, 1), headed=False)
        case Table():
            rows = [block.header, *block.rows]
            _add_table(word, block.caption, rows, _shares(block), block.text_columns, headed=True)
        case Bullets():
            for point in block.points:
                word.add_paragraph(point, "List Bullet")
        case Graph():
            line = word.add_paragraph()
            line.alignment = WD_ALIGN_PARAGRAPH.CENTER
            run = line.add_run()
            run.add_picture(io.BytesIO(draw([block.chart], PlotFormat.PNG)), int(0.88 * _WIDTH))
            run.element.xpath(".//wp:docPr")[0].set("descr", block.description)
        case Headline():
            word.add_paragraph(block.text, "Result")
        case Note():
            word.add_paragraph(block.text, "Note")
        case _:
            word.add_paragraph(block.text)


def _length(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def _shares(table: Table) -> list[float]:
    """Each column's share of the width: enough for its longest word, and more for long cells."""
    needs = []
    for heading, *cells in zip(table.header, *table.rows, strict=True):
        longest_line = max(
            (_length(line) for cell in cells for line in cell.split("\n")), default=0
        )
        longest_word = max(map(_length, heading.split(" ")))
        needs.append(min(max(longest_line, longest_word), 40) + 4)
    return [need / sum(needs) for need in needs]


def _add_table(
    word: WordDocument,
    caption: str,
    rows: Sequence[Row],
    shares: Sequence[float],
    text_columns: Sequence[int],
    *,
    headed: bool,
) -> None:
    if caption:
        word.add_paragraph(caption, "Caption")
    table = word.add_table(0, 0, "Ruled With Header" if headed else "Ruled")
    table.autofit = False
    for share in shares:
        table.add_column(Length(int(share * _WIDTH)))
    # By its id, since python-docx searches all the styles whenever one is set by name.
    look = word.styles["Small Cell" if len(shares) > _MOST_ROOMY_COLUMNS else "Cell"].style_id
    for place, row in enumerate(rows, 1):
        is_header = headed and place == 1
        keeps_with_next = place < len(rows) and (is_header or len(rows) <= _MOST_UNBROKEN_ROWS)
        for column, (cell, text) in enumerate(zip(table.add_row().cells, row, strict=True)):
            line = cell.paragraphs[0]
            paragraph = line.add_run(text).element.getparent()
            paragraph.style = look
            if column not in text_columns:
                line.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if keeps_with_next:
                line.paragraph_format.keep_with_next = True
            if is_header:
                cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
        # A row of many lines must break between pages, or its end would be lost.
        is_short = (
            max(len(text) + 30 * text.count("\n") for text in row) <= _MOST_UNBROKEN_CHARACTERS
        )
        properties = paragraph.getparent().getparent().get_or_add_trPr()
        properties.extend(
            map(OxmlElement, ["w:cantSplit"] * is_short + ["w:tblHeader"] * is_header)
        )
    # Word would join two tables that touch.
    word.add_paragraph(style="Gap")


def _add_signatures(word: WordDocument, signatures: Sequence[Signature]) -> None:
    table = word.add_table(3, len(signatures))
    for column, signature in zip(table.columns, signatures, strict=True):
        role, prompt, name = (cell.paragraphs[0] for cell in column.cells)
        role.add_run(signature.role).bold = True
        role.paragraph_format.space_before = Pt(24)
        prompt.text, prompt.style = signature.prompt, "Note"
        prompt.paragraph_format.space_after = Mm(14)
        name.text = f"{'_' * 24}\n{signature.name}"
        for line in (role, prompt, name):
            line.alignment = WD_ALIGN_PARAGRAPH.CENTER
            line.paragraph_format.keep_with_next = line is not name
    word.add_paragraph(style="Gap")
