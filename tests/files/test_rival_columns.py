"""Where two columns could hold one thing, the reader asks, and the option settles it."""

import pytest

CENSORED = {"failures": [100, 250], "suspensions": [400]}
FAILURES = {"failures": [100, 250, 400]}

RIVALS = [
    *(
        (f"{headings},Status\n31,100,F\n50,250,F\n30,400,S", {"time_column": "B"}, CENSORED)
        for headings in (
            "Installed at (h),Removed at (h)",
            "Installed,Removed",
            "Load (kN),Runout at",
        )
    ),
    *(
        (f"{headings}\n900,100\n950,250\n990,400", {"time_column": "B"}, FAILURES)
        for headings in ("Planned hours,Failed at (h)", "Test duration,Failed at", "Load,N")
    ),
    ("x,y\n1,100\n2,250\n3,400", {"time_column": "B", "count_column": "none"}, FAILURES),
    *(
        (f"{heading},Failed\n100,yes\n250,yes\n400,no", {"time_column": "A"}, CENSORED)
        for heading in ("Inspection time", "Readout (h)", "Thời điểm kiểm tra (giờ)", "检查时间")
    ),
    ("Hours,Type\n100,L\n250,R\n400,R", {"status_column": "none"}, FAILURES),
    (
        "Hours,Failed,Visual check\n100,yes,pass\n250,yes,fail\n400,no,pass",
        {"status_column": "B"},
        CENSORED,
    ),
    (
        "Hours,Status,Initial test\n100,1,pass\n250,1,fail\n400,0,pass",
        {"status_column": "B", "failed_code": "1"},
        CENSORED,
    ),
]


@pytest.mark.parametrize(("file", "options", "sample"), RIVALS)
def test_a_rival_column_is_asked_about(problem_of, sample_of, file, options, sample):
    problem = problem_of("life-data", file, "ambiguous_file")
    assert problem["errors"][0]["pointer"] == f"/{next(iter(options))}"
    assert sample_of(file, **options) == sample


@pytest.mark.parametrize("headings", ["Failed at,Removed at", "Failures (h),Suspensions (h)"])
def test_failed_and_removed_with_a_unit_hold_times(sample_of, headings):
    assert sample_of(f"{headings}\n100,400\n250,") == CENSORED


@pytest.mark.parametrize("heading", ["Exclude", "Valid?", "Omit from fit", "Loại bỏ", "是否剔除"])
@pytest.mark.parametrize("marks", [("", "x", ""), ("no", "yes", "no"), (1, 0, 1)])
def test_a_column_that_selects_rows_is_refused(problem_of, heading, marks):
    file = "Hours,Status,{}\n100,F,{}\n250,F,{}\n400,S,{}".format(heading, *marks)
    assert heading in problem_of("life-data", file, "unreadable_file")["detail"]


def test_a_column_that_selects_every_row_changes_nothing(sample_of):
    assert sample_of("Hours,Status,Exclude\n100,F,no\n250,F,no\n400,S,no") == CENSORED


def test_inspection_times_already_marked_as_bounds_are_read(sample_of):
    sample = {"suspensions": [400], "intervals": [{"start": 0, "end": 100, "count": 1}]}
    assert sample_of("Inspection time,Status\n100,left censored\n400,survived") == sample
