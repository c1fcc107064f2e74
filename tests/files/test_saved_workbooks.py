"""One workbook, saved by two spreadsheet programs in three formats, against what it shows."""

from pathlib import Path

import pytest

SAVED = sorted((Path(__file__).parent / "saved").iterdir())


@pytest.fixture(params=SAVED, ids=lambda path: path.name)
def workbook(request):
    return request.param.read_bytes()


def test_a_form_with_merged_cells_formulas_a_comment_and_a_hidden_row(read, workbook):
    assert read("life-data", workbook, sheet="Kết quả")["request"]["lots"] == [
        {"id": "A", "sample": {"failures": [120.5, 610]}},
        {"id": "B", "sample": {"failures": [1340], "suspensions": [1500, 1500]}},
    ]


@pytest.mark.parametrize(
    ("sheet", "sample"),
    [
        ("plus", {"failures": [120.5, 610], "suspensions": [1500, 1600, 1700]}),
        ("flags", {"failures": [120.5, 610], "suspensions": [1500]}),
        ("clock", {"failures": [132, 606]}),
        ("sci", {"failures": [120000, 610000, 5]}),
    ],
)
def test_formats_of_numbers_and_truth_values(sample_of, workbook, sheet, sample):
    assert sample_of(workbook, sheet=sheet) == sample


def test_a_refusal_quotes_the_cell_as_shown(problem_of, workbook):
    problem = problem_of("life-data", workbook, "unreadable_file", sheet="error")
    assert 'Row 3, column A ("Hours") holds "#DIV/0!"' in problem["detail"]


def test_temperatures_below_a_merged_heading(read, workbook):
    groups = read("thermal", workbook, sheet="wide")["request"]["groups"]
    assert {group["temperature"]: group["times"] for group in groups} == {
        200: [5000, 5200, 5600],
        220: [2000, 2100, 2300],
        240: [700, 750, 800],
    }


def test_percentages_are_read_as_shown(read, workbook):
    groups = read("thermal", workbook, sheet="percent", end_point=50)["request"]["groups"]
    values = [found["values"] for group in groups for found in group["measurements"]]
    assert values == [[57], [30], [60], [29]]
