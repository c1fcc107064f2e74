"""How many units there were, and which survived, where only a heading or a remark says so."""

import pytest

ROWS = "No.;Hours\n1;100\n2;250\n3;400\n"
FAILURES = {"failures": [100, 250, 400]}
LEVELS = "180 °C,200 °C,220 °C\n200,60,22\n210,70,25\n230,80,26\n,85,30\n"


@pytest.mark.parametrize(
    "file",
    [
        "Sample size: 20\n" + ROWS,
        "Number of units;20\n" + ROWS,
        "Fans, 20 units on test\n" + ROWS,
        "Fan test (n = 20)\n" + ROWS,
        "Cỡ mẫu: 20\n" + ROWS,
        "样本量：20\n" + ROWS,
        ROWS + "Note: 17 units still running at 500 h\n",
        ROWS + "\nThe remaining units did not fail\n",
        ROWS + "Ghi chú: 17 mẫu chưa hỏng\n",
        ROWS + "备注：其余未失效\n",
    ],
)
def test_units_with_no_row_are_asked_about(problem_of, sample_of, file):
    problem = problem_of("life-data", file, "ambiguous_file")
    assert "speaks of units" in problem["detail"]
    assert problem["errors"][0]["pointer"] == "/status_column"
    assert sample_of(file, status_column="none") == FAILURES


@pytest.mark.parametrize(
    "title",
    [
        "Sample size: 3",
        "3 units on test",
        "Sample size 10 x 10 mm",
        "Lot of 5000 units",
        "Bearings at n = 1500 rpm",
        "Line 2 running test",
        "0 units survived",
    ],
)
def test_other_figures_in_a_title_change_nothing(sample_of, title):
    assert sample_of(f"{title}\n{ROWS}") == FAILURES


def test_a_remark_on_survivors_that_have_their_rows_changes_nothing(sample_of):
    file = "4 units on test\n" + ROWS + "4;500+\nNote: 1 unit still running\n"
    assert sample_of(file) == FAILURES | {"suspensions": [500]}


def test_a_size_may_be_that_of_each_level_or_of_all(read, problem_of):
    each = "4 specimens at each temperature\n" + LEVELS
    for route in "accelerated", "thermal":
        assert "speaks of units" in problem_of(route, each, "ambiguous_file")["detail"]
        assert "11 " in " ".join(read(route, "11 specimens tested\n" + LEVELS)["notes"])
    groups = read("thermal", each, specimens=4)["request"]["groups"]
    assert [(len(group["times"]), group["specimens"]) for group in groups] == [
        (3, 4),
        (4, 4),
        (4, 4),
    ]


@pytest.mark.parametrize(
    "heading",
    [
        "Operating hours",
        "Survival time",
        "Running time (h)",
        "Hours in service",
        "Thời gian làm việc không hỏng",
        "无故障工作时间",
    ],
)
def test_time_in_use_is_a_time_to_failure(sample_of, heading):
    assert sample_of(f"{heading}\n100\n250\n400\n500+\n") == FAILURES | {"suspensions": [500]}


@pytest.mark.parametrize("heading", ["Suspension time", "Censoring time (h)", "截尾时间"])
def test_a_list_of_removals_holds_survivors(sample_of, heading):
    assert sample_of(f"{heading}\n100\n250\n400\n") == {"suspensions": [100, 250, 400]}


@pytest.mark.parametrize("heading", ["Time survived", "Good cycles", "Hours still running"])
def test_a_list_that_may_hold_either_is_asked_about(problem_of, sample_of, heading):
    file = f"No.;{heading}\n1;100\n2;250\n3;400\n"
    assert "failed at those times" in problem_of("life-data", file, "ambiguous_file")["detail"]
    assert sample_of(file, status_column="none") == FAILURES


@pytest.mark.parametrize("heading", ["Number of items", "Units at risk", "Failures to date"])
def test_large_numbers_of_units_are_asked_about(problem_of, heading):
    problem = problem_of("life-data", f"Hours,{heading}\n100,25\n250,30\n400,60", "ambiguous_file")
    assert problem["errors"][0]["pointer"] == "/count_column"
