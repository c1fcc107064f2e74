"""Numbers that look like lives, levels or summaries, and may be something else."""

import pytest


def codes(reading):
    return [warning["code"] for warning in reading["warnings"]]


def rows(heading, *cells):
    return "\n".join([heading, *map(str, cells)])


@pytest.mark.parametrize(
    "dates",
    [
        (202401, 202403, 202311),
        (202401, 202427, 202352),
        (2024.01, 2024.03, "2023.10"),
        (240117, 240302, 231130),
        (17012024, "02032024", 30112023),
        (202401171030, 202403020800, 202311301615),
    ],
)
def test_a_column_of_packed_dates_is_doubted(read, dates):
    file = rows("Time", *dates)
    (warning,) = read("life-data", file)["warnings"]
    assert warning["code"] == "life_assumed"
    assert "`time_column`" in warning["message"]
    assert codes(read("life-data", file, time_column="A")) == []


def test_a_month_is_doubted_among_hours_but_not_among_cycles(read):
    assert codes(read("life-data", rows("Hours", 1200, 202401, 5300))) == ["life_assumed"]
    assert codes(read("life-data", rows("Cycles", 150000, 202401, 98000))) == []


def test_months_are_doubted_in_repairs_and_readings(read):
    log = rows("System,Time", "A,202401", "A,202403", "A,202411+")
    assert codes(read("repairs", log)) == ["life_assumed"]
    readings = rows("Month,Value", "202401,9", "202402,8", "202403,7")
    assert codes(read("degradation", readings, end_point=5)) == ["life_assumed"]


@pytest.mark.parametrize(
    ("heading", "low", "high", "lots", "warnings"),
    [
        ("Humidity (%)", 44, 47, 1, ["groups_pooled"]),
        ("Độ ẩm", 58, 63, 1, ["groups_pooled"]),
        ("RH", 38, 52, 2, ["lots_assumed"]),
        ("Load (kN)", 44, 47, 2, ["lots_assumed"]),
        ("Humidity (%)", 60, 85, 2, []),
        ("Voltage", 12, 24, 2, []),
    ],
)
def test_only_set_levels_split_lots_in_silence(read, heading, low, high, lots, warnings):
    file = rows(f"Hours,{heading}", f"100,{low}", f"200,{high}", f"300,{low}", f"400,{high}")
    reading = read("life-data", file)
    assert (len(reading["request"]["lots"]), codes(reading)) == (lots, warnings)
    split = read("life-data", file, lot_column="B")
    assert (len(split["request"]["lots"]), codes(split)) == (2, [])


@pytest.mark.parametrize("heading", ["Hours offline", "Stop time (h)", "Breakdown hours"])
def test_a_time_that_survivors_lack_is_doubted(read, heading):
    file = rows(f"Unit,{heading},Status", "A,4,F", "B,0,S", "C,3,F")
    assert codes(read("life-data", file)) == ["life_assumed"]
    assert codes(read("life-data", file, time_column="B")) == []


def test_one_unused_unit_among_survivors_is_no_sign(read):
    assert codes(read("life-data", rows("Hours,Status", "40,F", "0,S", "90,S"))) == []


def test_no_downtime_may_tell_of_a_survivor(read):
    file = rows("Hours,Downtime (h)", "100,4", "500,0", "300,3")
    assert codes(read("life-data", file)) == ["possible_survivors"]


DRIFTS = "Unit,Hours,{},Drift\nA,0,{},0.1\nA,100,{},0.5\nB,0,{},0.2\nB,100,{},0.7"


@pytest.mark.parametrize(
    ("file", "values"),
    [
        (DRIFTS.format("Temp", 85, 85.2, 84.9, 85), [[0.1, 0.5], [0.2, 0.7]]),
        ("Hours,Temp,Drift\n0,85,0.1\n100,85.2,0.5\n200,84.9,0.9", [[0.1, 0.5, 0.9]]),
        ("Hours,Temp,A,B\n0,85,9.5,8.5\n100,85.2,7.5,6.5", [[9.5, 7.5], [8.5, 6.5]]),
        ("Hours,Temp\n0,40\n100,41\n200,43", [[40, 41, 43]]),
    ],
)
def test_a_steady_temperature_is_a_reading_only_alone(read, file, values):
    units = read("degradation", file, end_point=5)["request"]["units"]
    assert [unit["values"] for unit in units] == values


@pytest.mark.parametrize("column", [("Temp", 40, 62, 41, 70), ("Voltage", 3.1, 3.2, 3.1, 3.3)])
def test_a_condition_that_creeps_may_be_the_reading(problem_of, column):
    problem = problem_of("degradation", DRIFTS.format(*column), "ambiguous_file", end_point=5)
    assert problem["errors"][0]["pointer"] == "/value_column"


@pytest.mark.parametrize("degrees", [(85, 85, 105, 105), (85.1, 84.8, 105, 105.3)])
def test_units_in_different_ovens_are_refused_at_once(problem_of, degrees):
    file = DRIFTS.format("Temp", *degrees)
    assert "conditions" in problem_of("degradation", file, "unreadable_file", end_point=5)["detail"]


@pytest.mark.parametrize("name", ["Total", "Max", "Tổng", "合计"])
def test_a_system_named_like_a_summary_is_not_lost_in_silence(read, name):
    log = "System,Hours\nA,10\nA,40+\n{},30+"
    (warning,) = read("repairs", log.format(name))["warnings"]
    assert warning["code"] == "rows_left_out"
    assert name in warning["message"]
    renamed = read("repairs", log.format(f"{name} 1"))
    assert (len(renamed["request"]["systems"]), codes(renamed)) == (2, [])


def test_a_total_of_costs_is_only_a_summary(read):
    assert codes(read("repairs", "System,Hours,Cost\nA,10,80\nA,40+,\nTotal,,80")) == []
