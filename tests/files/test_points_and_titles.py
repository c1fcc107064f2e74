"""Short files, in which one cell or one line decides how all is read."""

import pytest

from tests.files.workbooks import WRITERS


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize(
    ("cells", "sample"),
    [
        (["1.001+"], {"suspensions": [1001]}),
        (["1.001+", ">2.345"], {"suspensions": [1001, 2345]}),
        (["1.001 h"], {"failures": [1001]}),
    ],
)
def test_a_point_in_a_workbooks_typed_text_is_asked_about(
    problem_of, sample_of, write, cells, sample
):
    file = write({"Data": [["Time"], *([cell] for cell in cells)]})
    assert problem_of("life-data", file, "ambiguous_file")["errors"][0]["pointer"] == "/decimal"
    assert sample_of(file, decimal="comma") == sample


def test_a_workbook_exported_as_text_has_decimal_points(sample_of):
    file = WRITERS[0]({"Data": [["Time"], ["1.205"], ["2.310"], ["3.001+"]]})
    assert sample_of(file) == {"failures": [1.205, 2.31], "suspensions": [3.001]}


@pytest.mark.parametrize(
    ("file", "failures", "warnings"),
    [
        ("Time,Status\n1.205,F\n3,F", [1.205, 3], []),
        ("Time\tStatus\n1.205\tF", [1.205], []),
        ("Time\n5,691,512", [5, 691, 512], []),
        ("Tuổi thọ,Trạng thái\n1.205,Hỏng", [1.205], ["decimal_assumed"]),
        ("Cycles,Status\n1.205,F", [1.205], ["decimal_assumed"]),
        ("Time,Status\n12.000,F\n21.500,F", [12, 21.5], ["decimal_assumed"]),
    ],
)
def test_text_gets_its_likelier_reading(read, file, failures, warnings):
    found = read("life-data", file)
    assert found["request"]["lots"][0]["sample"] == {"failures": failures}
    assert [warning["code"] for warning in found["warnings"]] == warnings
    assert read("life-data", file, decimal="point")["warnings"] == []


@pytest.mark.parametrize(
    "title", ["Life test of lot 7", "Test 7\nBench 2\nLot 3", "Fan test; 7", "Thử nghiệm lô 7"]
)
@pytest.mark.parametrize(
    "table",
    [
        "Time to failure\tStatus\n1 340\tF",
        "Time;Status\n1 340;F",
        "Status,Time\nF,1 340",
        "Time|Status\n1 340|F",
        "Time\n1 340,0",
    ],
)
def test_a_title_with_a_number_does_not_choose_the_separator(sample_of, title, table):
    assert sample_of(f"{title}\n\n{table}") == {"failures": [1340]}


@pytest.mark.parametrize("row", ["1 340;F", "1 340\tF"])
def test_nor_does_it_above_a_row_with_no_headings(sample_of, row):
    assert sample_of(f"Life test of lot 7\n{row}") == {"failures": [1340]}


def test_a_heading_that_ends_in_a_number_still_heads_its_column(sample_of):
    assert sample_of("Time to failure of lot 7\n120,5\n610,2") == {"failures": [120.5, 610.2]}


def test_a_table_is_no_title_of_the_remarks_below_it(sample_of):
    file = "Unit Time\nA 120\nB 130\nC 140\n\nTested by,hours\nMean,130"
    assert sample_of(file) == {"failures": [120, 130, 140]}


def test_headings_of_several_words_are_parted_by_their_comma(read):
    (lot,) = read("life-data", "Thời gian hỏng,Số lượng\n6 914,200")["request"]["lots"]
    assert lot["sample"] == {"failures": [6914], "failure_counts": [200]}


def test_a_lot_may_be_named_like_a_percentile(read):
    lots = read("life-data", "Lot,Time\n7,120\n7,130\nB2,140\nL10,150")["request"]["lots"]
    assert [lot["id"] for lot in lots] == ["7", "B2", "L10"]


@pytest.mark.parametrize(
    "file",
    [
        "寿命试验记录\n\n失效时间（小时）\n45\n".encode("utf-16-le"),
        "寿命试验记录\n\n失效时间（小时）\n45\n".encode("utf-16-be"),
        "MÂ\u0303U SÔ\u0301;THOI GIAN\n1;45\n".encode("cp1258"),
    ],
)
def test_a_few_words_show_the_encoding(read, file):
    found = read("life-data", file)
    assert found["request"]["lots"][0]["sample"] == {"failures": [45]}
    assert "gbk" not in found["notes"][0]
