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
            "Weight (g),Removed at",
            "Load (kN),Runout at",
        )
    ),
    *(
        (f"{headings}\n900,100\n950,250\n990,400", {"time_column": "B"}, FAILURES)
        for headings in ("Planned hours,Failed at (h)", "Test duration,Failed at", "Load,N")
    ),
    ("x,y\n1,100\n2,250\n3,400", {"time_column": "B", "count_column": "none"}, FAILURES),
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
