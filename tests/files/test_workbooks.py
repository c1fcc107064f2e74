"""Workbooks against the cells that were written into them."""

import struct
import tracemalloc
import zipfile
from datetime import date

import pytest

from app.compute.errors import TooLargeError
from app.files.life_data import read_life_data
from app.files.numerals import numeral_in
from app.files.sources.sheets import shown_by
from app.schemas.files import LifeDataFileOptions
from tests.files.workbooks import (
    ERROR,
    UNCALCULATED,
    WRITERS,
    Merged,
    Percent,
    ods,
    ods_cell,
    ods_rows,
    unzipped,
    xls,
    xlsx,
    zipped,
)

ROWS = [["Hours", "Status"], [1.205, "F"], [610, "F"], [1500, "S"]]
SAMPLE = {"failures": [1.205, 610], "suspensions": [1500]}
SHEET_PART = "xl/worksheets/sheet1.xml"

each_format = pytest.mark.parametrize("write", WRITERS)


@each_format
def test_the_only_visible_sheet_with_numbers_is_read(sample_of, write):
    sheets = {"Cover": [["Fan test"]], "Old": [[1], [2]], "Data": ROWS, "Empty": []}
    assert sample_of(write(sheets, hidden=["Old"])) == SAMPLE


@each_format
def test_two_sheets_with_numbers_need_a_choice(problem_of, sample_of, write):
    file = write({"May": [["Hours"], [7]], "June": ROWS})
    problem = problem_of("life-data", file, "ambiguous_file")
    assert problem["errors"][0]["pointer"] == "/sheet"
    assert '"May" and "June"' in problem["detail"]
    assert sample_of(file, sheet="june") == sample_of(file, sheet="2") == SAMPLE
    problem_of("life-data", file, "unreadable_file", sheet="July")


@each_format
@pytest.mark.parametrize(
    "cell", [ERROR, UNCALCULATED, date(2026, 1, 5)], ids=["error", "formula", "date"]
)
def test_a_cell_without_a_number_is_no_open_end(problem_of, write, cell):
    file = write({"Data": {2: [None, "From", "To"], 3: [None, 0, 100], 4: [None, 100, cell]}})
    assert "Row 5, column C" in problem_of("life-data", file, "unreadable_file")["detail"]


@each_format
def test_a_merged_lot_covers_its_rows(read, write):
    rows = [["Lot", "Hours"], [Merged("A", 2), 100], [None, 200], ["B", 300], ["C", 400]]
    lots = read("life-data", write({"Data": rows}))["request"]["lots"]
    assert {lot["id"]: lot["sample"]["failures"] for lot in lots} == {
        "A": [100, 200],
        "B": [300],
        "C": [400],
    }


@each_format
def test_dates_may_name_the_lots(read, write):
    rows = [["Lot", "Hours"], [date(2026, 1, 5), 100], [date(2026, 2, 9), 200]]
    lots = read("life-data", write({"Data": rows}))["request"]["lots"]
    assert [lot["id"] for lot in lots] == ["2026-01-05", "2026-02-09"]


@each_format
def test_a_merged_end_is_no_open_end(problem_of, write):
    file = write({"Data": [["From", "To"], [0, Merged(100, 2)], [50]]})
    assert "Row 3, column B" in problem_of("life-data", file, "unreadable_file")["detail"]


@each_format
def test_a_percentage_is_read_as_shown(read, write):
    file = write({"Data": [["Temp", "Hours", "Retention"], [180, 100, Percent(0.57)]]})
    (group,) = read("thermal", file, end_point=50)["request"]["groups"]
    assert group["measurements"] == [{"time": 100, "values": [57]}]


@pytest.mark.parametrize(
    ("write", "row", "column"),
    [(xlsx, 1_048_575, 16_383), (ods, 1_048_575, 16_383), (xls, 65_535, 255)],
)
def test_a_far_away_cell_costs_no_rectangle(write, row, column):
    file = write({"Data": dict(enumerate(ROWS)) | {row: {column: 7}}})
    tracemalloc.start()
    reading = read_life_data(file, LifeDataFileOptions())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert reading.request.lots[0].sample.model_dump(exclude_none=True) == SAMPLE
    assert any("stray cells" in note for note in reading.notes)
    assert peak < 50e6


def repeated(cells, rows):
    return f'<table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row>'


def test_ods_repeats_are_units_unless_they_are_empty(sample_of):
    padding = repeated('<table:table-cell table:number-columns-repeated="16384"/>', 1_048_000)
    comment = (
        "<table:table-cell><office:annotation><text:p>7</text:p></office:annotation>"
        "</table:table-cell>"
    )
    xml = ods_rows(ROWS) + repeated(ods_cell(1500) + ods_cell("S") + comment, 3) + padding
    assert sample_of(ods({"Data": xml})) == SAMPLE | {"suspensions": [1500] * 4}


@pytest.mark.parametrize("rows", [1_000_000, 10**30])
def test_ods_repeats_cannot_fill_the_memory(problem_of, rows):
    xml = repeated(ods_cell(1, 'table:number-columns-repeated="1000"'), rows)
    problem_of("life-data", ods({"Data": xml}), "too_large")


def test_an_absurd_size_is_refused_before_unpacking(monkeypatch):
    file = zipped(unzipped(xlsx({"Data": ROWS})) | {SHEET_PART: bytes(30_000_000)})
    monkeypatch.setattr(zipfile.ZipFile, "open", lambda *_: pytest.fail("a part was unpacked"))
    with pytest.raises(TooLargeError, match="unpack"):
        read_life_data(file, LifeDataFileOptions())


def test_a_size_declared_too_small_is_damage(problem_of):
    size = 30_000_000
    file = zipped(unzipped(xlsx({"Data": ROWS})) | {SHEET_PART: b" " * size})
    lying = file.replace(struct.pack("<I", size), struct.pack("<I", 1000))
    assert "damaged" in problem_of("life-data", lying, "unreadable_file")["detail"]


def test_xml_entities_are_not_expanded(problem_of):
    sheet = b'<!DOCTYPE w [<!ENTITY a "aaaa">]><worksheet>&a;</worksheet>'
    file = zipped(unzipped(xlsx({"Data": ROWS})) | {SHEET_PART: sheet})
    assert "entities" in problem_of("life-data", file, "unreadable_file")["detail"]


def test_xlsx_as_other_programs_write_it(sample_of):
    """With prefixes, inline and rich text, a calculated formula, and no cell addresses."""
    sheet = """<x:worksheet xmlns:x="urn:x"><x:sheetData>
        <x:row><x:c t="inlineStr"><x:is><x:r><x:t>Ho</x:t></x:r><x:r><x:t>urs</x:t></x:r>
            <x:rPh><x:t>lot</x:t></x:rPh></x:is></x:c></x:row>
        <x:row><x:c><x:f>2*60</x:f><x:v>120</x:v></x:c></x:row>
        <x:row><x:c t="str"><x:f>""</x:f><x:v></x:v></x:c></x:row>
        <x:row><x:c t="str"><x:f>B1</x:f><x:v>1500+</x:v></x:c></x:row>
    </x:sheetData></x:worksheet>"""
    file = zipped(unzipped(xlsx({"Data": ROWS})) | {SHEET_PART: sheet})
    assert sample_of(file, time_column="Hours") == {"failures": [120], "suspensions": [1500]}


@each_format
def test_half_a_workbook_is_refused(problem_of, write):
    file = write({"Data": ROWS})
    assert "damaged" in problem_of("life-data", file[: len(file) // 2], "unreadable_file")["detail"]


def test_a_zip_of_something_else_is_refused(problem_of):
    file = zipped({"data.csv": "120\n610"})
    assert "zip archive" in problem_of("life-data", file, "unreadable_file")["detail"]


def test_a_format_marks_as_survivors_only_the_numbers_that_meet_its_condition():
    shown = shown_by('[>=1500]0"+";0')
    assert shown(610.0) == 610
    assert numeral_in(shown(1500.0)).bound == ">"
