"""Workbooks for the tests: xlsx by XlsxWriter, xls by xlwt, and ods from its XML."""

import io
import zipfile
from dataclasses import dataclass
from datetime import date, datetime
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

ERROR = object()
UNCALCULATED = object()


@dataclass
class Merged:
    value: object
    rows: int


@dataclass
class Percent:
    fraction: float


def cells_of(rows):
    for r, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
        for c, cell in row.items() if isinstance(row, dict) else enumerate(row):
            if cell not in (None, ""):
                yield r, c, cell


def xlsx(sheets, hidden=()):
    file = io.BytesIO()
    with xlsxwriter.Workbook(
        file, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}
    ) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name in hidden:
                sheet.hide()
            for r, c, cell in cells_of(rows):
                if cell is ERROR:
                    sheet.write_formula(r, c, "=1/0", None, "#DIV/0!")
                elif cell is UNCALCULATED:
                    sheet.write_formula(r, c, "=A2*2")
                elif isinstance(cell, Merged):
                    sheet.merge_range(r, c, r + cell.rows - 1, c, cell.value)
                elif isinstance(cell, Percent):
                    sheet.write(r, c, cell.fraction, book.add_format({"num_format": "0.0%"}))
                else:
                    sheet.write(r, c, cell)
    return file.getvalue()


def xls(sheets, hidden=()):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = name in hidden
        for r, c, cell in cells_of(rows):
            if cell is ERROR:
                sheet.row(r).set_cell_error(c, "#DIV/0!")
            elif cell is UNCALCULATED:
                sheet.write(r, c, xlwt.Formula("A2*2"))
            elif isinstance(cell, Merged):
                sheet.write_merge(r, r + cell.rows - 1, c, c, cell.value)
            elif isinstance(cell, Percent):
                sheet.write(r, c, cell.fraction, xlwt.easyxf(num_format_str="0.0%"))
            elif isinstance(cell, date):
                sheet.write(r, c, cell, xlwt.easyxf(num_format_str="YYYY-MM-DD"))
            else:
                sheet.write(r, c, cell)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def ods_cell(cell, attributes=""):
    if isinstance(cell, Merged):
        return ods_cell(cell.value, f'table:number-rows-spanned="{cell.rows}"')
    text = ""
    if cell is ERROR:
        attributes, text = (
            'table:formula="of:=1/0" office:value-type="float" office:value="0"',
            "#DIV/0!",
        )
    elif cell is UNCALCULATED:
        attributes = 'table:formula="of:=[.A2]*2"'
    elif isinstance(cell, Percent):
        attributes = f'office:value-type="percentage" office:value="{cell.fraction}"'
    elif isinstance(cell, date):
        attributes = f'office:value-type="date" office:date-value="{cell}"'
    elif isinstance(cell, str):
        attributes, text = f'{attributes} office:value-type="string"', escape(cell)
    else:
        attributes += f' office:value-type="float" office:value="{cell}"'
    return (
        f"<table:table-cell {attributes}>{text and f'<text:p>{text}</text:p>'}</table:table-cell>"
    )


def ods_rows(rows):
    by_row = {}
    for r, c, cell in cells_of(rows):
        by_row.setdefault(r, {})[c] = cell
    xml, next_row = "", 0
    for r, cells in by_row.items():
        if r > next_row:
            xml += f'<table:table-row table:number-rows-repeated="{r - next_row}"/>'
        xml, next_row, next_column = xml + "<table:table-row>", r + 1, 0
        for c, cell in cells.items():
            if c > next_column:
                xml += f'<table:table-cell table:number-columns-repeated="{c - next_column}"/>'
            xml, next_column = xml + ods_cell(cell), c + 1
        xml += "</table:table-row>"
    return xml


def ods(sheets, hidden=()):
    """A sheet is a list of rows, or the XML of its rows."""
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{"off" if name in hidden else "on"}">'
        f"{rows if isinstance(rows, str) else ods_rows(rows)}</table:table>"
        for name, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    content = (
        f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="off">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content}
    )


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def unzipped(file):
    with zipfile.ZipFile(io.BytesIO(file)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


WRITERS = (xlsx, xls, ods)
