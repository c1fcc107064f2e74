"""What a heading, a title or a remark says of the numbers is followed or refused."""

import pytest

WIDE = "180 °C,200 °C,220 °C\n"
WIDE_ROWS = "200,60,22\n210,70,25\n230,80,26\n"
FIRST_COLUMN = [200, 210, 230]


def ageing(time_heading):
    return f"Temp;{time_heading}\n180;200\n180;210\n180;230\n200;60\n200;70\n220;22\n220;25\n"


def stressed(heading, low=453, high=473):
    return f"{heading};Hours\n{low};100\n{low};130\n{high};40\n{high};55\n"


HOURS_FOR_EACH = [
    *((ageing(heading), 24) for heading in ("Day", "Day of failure", "老化天数", "Số ngày")),
    (ageing("Min"), 1 / 60),
    (ageing("Tuổi thọ (giây)"), 1 / 3600),
    (ageing("Tuổi thọ giấy cách điện"), 1),
    (ageing("Tuổi thọ dây"), 1),
    (ageing("Hours in LN2"), 1),
    (ageing("Logged hours"), 1),
    (WIDE + "h,h,h\n" + WIDE_ROWS, 1),
    (WIDE + "days,days,days\n" + WIDE_ROWS, 24),
    (WIDE + "(weeks),(weeks),(weeks)\n" + WIDE_ROWS, 168),
    ("180,200,220\ndays,days,days\n" + WIDE_ROWS, 24),
    ("Days to failure\n" + WIDE + WIDE_ROWS, 24),
    ("Số ngày đến khi hỏng\n" + WIDE + WIDE_ROWS, 24),
    (WIDE + WIDE_ROWS + "\nNote: all times in days\n", 24),
    (WIDE + WIDE_ROWS + "\n备注：单位：天\n", 24),
    (WIDE + WIDE_ROWS + "\nNote: inspected every 7 days\n", 1),
    ("Life test over several weeks\n" + WIDE + WIDE_ROWS, 1),
    ("Test days,30\n" + WIDE + WIDE_ROWS, 1),
    ("Life test of film X100 on 12/10\n" + WIDE + WIDE_ROWS, 1),
    ("Test duration: 1000 h\n" + WIDE + WIDE_ROWS, 1),
]


@pytest.mark.parametrize(("file", "hours"), HOURS_FOR_EACH)
def test_thermal_times_take_the_unit_that_is_stated_for_them(read, file, hours):
    group = read("thermal", file)["request"]["groups"][0]
    assert group["temperature"] == 180
    assert group["times"] == pytest.approx([time * hours for time in FIRST_COLUMN])


SCALED_HEADINGS = [
    "Time x 1000 h",
    "Hours (x1000)",
    "Hours (×1,000)",
    "Hours (thousands)",
    "Hours in thousands",
    "Time in thousands of hours",
    "Hours/100",
    "Time / kh",
    "time_kh",
    "Life (hours x 10)",
    "Time (1000 h)",
    "Time (10³ h)",
    "Thời gian (nghìn giờ)",
    "寿命/10^3h",
    "寿命/千小时",
]


@pytest.mark.parametrize("heading", SCALED_HEADINGS)
def test_scaled_times_are_no_hours_but_serve_for_life_data(problem_of, sample_of, heading):
    for file in ageing(heading), f"{heading}\n{(WIDE + WIDE_ROWS).replace(',', ';')}":
        problem = problem_of("thermal", file, "unreadable_file", delimiter="semicolon")
        assert "Give them in hours" in problem["detail"]
    assert sample_of(f"No.;{heading}\n1;200\n2;210\n3;230\n") == {"failures": FIRST_COLUMN}


@pytest.mark.parametrize(
    "file",
    [
        "180 °C (kh),200 °C (kh),220 °C (kh)\n" + WIDE_ROWS,
        "180 °C (kh),200 °C (h),220 °C (h)\n" + WIDE_ROWS,
        WIDE + "kh,kh,kh\n" + WIDE_ROWS,
        "Unit: 1000 h\n" + WIDE + WIDE_ROWS,
        "Temp,Time,Unit\n180,5,kh\n180,6,kh\n200,2,kh\n200,3,kh\n",
    ],
)
def test_a_factor_is_seen_wherever_a_unit_may_stand(problem_of, file):
    assert "unit" in problem_of("thermal", file, "unreadable_file")["detail"]


@pytest.mark.parametrize(
    "heading", ["ln(time)", "log10 cycles", "Hours (log10)", "lg t", "对数寿命"]
)
def test_logarithms_are_no_times(problem_of, heading):
    for route, file in (
        ("life-data", f"{heading}\n4.1\n5.2\n5.9\n"),
        ("life-data", f"{heading};Status\n4.1;F\n5.2;F\n5.9;S\n"),
        ("accelerated", ageing(heading)),
        ("thermal", ageing(heading)),
    ):
        assert "holds logarithms" in problem_of(route, file, "unreadable_file")["detail"]


def test_times_are_read_beside_their_logarithms(sample_of):
    assert sample_of("Time,ln(time)\n200,5.3\n210,5.35\n230,5.44\n") == {"failures": FIRST_COLUMN}


@pytest.mark.parametrize(
    ("file", "celsius"),
    [
        (stressed("Absolute temperature"), 179.85),
        ("Temperatures in kelvin\n" + stressed("Temp"), 179.85),
        ("Temperature (°F)\n" + stressed("Temp", 356, 392), 180),
        (stressed("Temp (°C)", 453.15, 473.15), 453.15),
        ("Temperature tolerance 2 K\n" + stressed("Temp"), 453),
        ("Temperature step (K);20\n" + stressed("Temp"), 453),
        ("Room temperature in °F\n" + stressed("Temp"), 453),
    ],
)
def test_temperatures_take_the_scale_that_is_stated_for_them(read, file, celsius):
    assert read("accelerated", file)["request"]["levels"][0]["stresses"] == [celsius]


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (stressed("1/Temperature (K)", 0.0022, 0.0021), "reciprocal"),
        (stressed("Temperature rise (K)", 80, 100), "difference"),
        (stressed("ΔT (°C)", 80, 100), "difference"),
        (stressed("Temperature", 453.15, 473.15), "kelvins"),
    ],
)
def test_what_is_no_temperature_in_celsius_is_refused(problem_of, file, cause):
    for route in "accelerated", "thermal":
        assert cause in problem_of(route, file, "unreadable_file")["detail"]


def test_a_temperature_swing_serves_as_a_plain_stress(read):
    reading = read("accelerated", stressed("ΔT (K)", 80, 100), relationships="inverse_power")
    assert [level["stresses"] for level in reading["request"]["levels"]] == [[80], [100]]


def test_a_logged_stress_is_not_logged_again(read, problem_of):
    file, column = stressed("ln(voltage)", 2.3, 2.9), {"stress_columns": "A"}
    problem_of("accelerated", file, "ambiguous_file", relationships="inverse_power", **column)
    reading = read("accelerated", file, relationships="exponential", **column)
    assert reading["request"]["levels"][0]["stresses"] == [2.3]


@pytest.mark.parametrize(
    "headings", ["85°C/85%RH,110°C/85%RH,130°C/60%RH", "150 °C 10 V,150 °C 20 V,180 °C 10 V"]
)
def test_a_second_stress_in_the_headings_is_not_dropped(problem_of, headings):
    for route in "accelerated", "thermal":
        problem = problem_of(route, f"{headings}\n{WIDE_ROWS}", "unreadable_file")
        assert "second stress" in problem["detail"]


def test_a_second_stress_that_never_changes_is_left_out(read):
    reading = read("accelerated", f"85°C/85%RH,110°C/85%RH,130°C/85%RH\n{WIDE_ROWS}")
    assert [level["stresses"] for level in reading["request"]["levels"]] == [[85], [110], [130]]


@pytest.mark.parametrize(
    "file", ["Hours,Failed (%)\n100,10\n250,30", "Hours,Failed\n100,10%\n250,30%"]
)
def test_percentages_are_no_counts(problem_of, file):
    assert "percentages" in problem_of("life-data", file, "unreadable_file")["detail"]
