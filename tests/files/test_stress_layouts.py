"""Accelerated and thermal tables, written for these tests, against the requests that they hold."""

import pytest

TIMES = {180: [7410, 6610, 6170], 200: [3200, 2620, 2460], 220: [1100, 740]}
WIDE = "7410,3200,1100\n6610,2620,740\n6170,2460,"


def rows(template):
    return "\n".join(
        template.format(c=degrees, k=degrees + 273.15, f=degrees * 1.8 + 32, t=time)
        for degrees, times in TIMES.items()
        for time in times
    )


LAYOUTS = {
    "a row for each specimen": "Temperature (°C),Hours\n" + rows("{c},{t}"),
    "an oven's temperature": "Oven temperature,Hours from start\n" + rows("{c},{t}"),
    "specimens named by letters": "Temp,Specimen D,Specimen E,Specimen F\n"
    "180,7410,6610,6170\n200,3200,2620,2460\n220,1100,740,",
    "Vietnamese": "Nhiệt độ;Thời gian (giờ)\n" + rows("{c};{t}"),
    "Chinese": "老化温度（℃）,失效时间（小时）\n" + rows("{c},{t}"),
    "units only": "T (°C)\tt (h)\n" + rows("{c}\t{t}"),
    "units in the cells": rows("{c} °C,{t} h"),
    "kelvin": "temp_k,time\n" + rows("{k:.2f},{t}"),
    "Fahrenheit": "Temp (°F),time\n" + rows("{f:.0f},{t}"),
    "a temperature named once": "temp,time\n180,7410\n,6610\n,6170\n"
    "200,3200\n,2620\n,2460\n220,1100\n,740",
    "a column for each temperature": "180 °C,200 °C,220 °C\n" + WIDE,
    "temperatures in longer headings": "Hours at 180C,Hours at 200C,Hours at 220C\n" + WIDE,
    "temperatures in Vietnamese": "180 độ C,200 độ C,220 độ C\n" + WIDE,
    "a corner label": "Temperature,180,200,220\n1,7410,3200,1100\n2,6610,2620,740\n3,6170,2460,",
    "T = 180": "T = 180,T = 200,T = 220\n" + WIDE,
    "bare temperatures": "180,200,220\n" + WIDE,
    "bare temperatures below a title": "Temperature (°C),,\n180,200,220\n" + WIDE,
    "numbered specimens": "Specimen,180,200,220\n1,7410,3200,1100\n2,6610,2620,740\n3,6170,2460,\n"
    "Mean,6730,2760,920",
    "temperatures below a merged heading": "No,Temperature,,\n,180,200,220\n"
    "1,7410,3200,1100\n2,6610,2620,740\n3,6170,2460,",
    "Fahrenheit in the corner": "Temperature (°F),356,392,428\n"
    "1,7410,3200,1100\n2,6610,2620,740\n3,6170,2460,",
    "a row for each variable": "Temperature,180,180,180,200,200,200,220,220\n"
    "Hours,7410,6610,6170,3200,2620,2460,1100,740",
    "a row for each temperature": "Temperature,Specimen 1,Specimen 2,Specimen 3\n"
    "180,7410,6610,6170\n200,3200,2620,2460\n220,1100,740,",
    "a row for each temperature, bare": "Temperature,1,2,3\n"
    "180,7410,6610,6170\n200,3200,2620,2460\n220,1100,740,",
}
GROUPS = [{"temperature": c, "times": times, "specimens": len(times)} for c, times in TIMES.items()]


@pytest.mark.parametrize(
    "headings",
    [
        "Time to failure in days\nNo,200 °C,220 °C",
        "失效时间/天\nNo,200 °C,220 °C",
        "Đơn vị: ngày\nNo,200 °C,220 °C",
        "Unit:,days\nNo,200 °C,220 °C",
        "No,Time (days),\n,200 °C,220 °C",
    ],
)
def test_days_stated_above_the_temperatures_become_hours(read, headings):
    groups = read("thermal", f"{headings}\n1,100,30\n2,110,40")["request"]["groups"]
    assert [group["times"] for group in groups] == [[2400, 2640], [720, 960]]


def pointers(problem):
    return [fault["pointer"] for fault in problem["errors"]]


@pytest.mark.parametrize("file", LAYOUTS.values(), ids=LAYOUTS)
def test_times_to_the_end_point(read, file):
    assert read("thermal", file)["request"] == {"test_type": "times", "groups": GROUPS}


@pytest.mark.parametrize("file", LAYOUTS.values(), ids=LAYOUTS)
def test_the_same_tables_as_an_accelerated_test(read, file):
    assert read("accelerated", file, relationships="arrhenius")["request"] == {
        "relationships": ["arrhenius"],
        "levels": [{"stresses": [c], "sample": {"failures": t}} for c, t in TIMES.items()],
    }


@pytest.mark.parametrize(
    "file",
    [
        "temp,time (days)\n180,10\n200,5",
        "temp,time,unit\n180,10,days\n200,5,d",
        "Days at 180C,Days at 200C\n10,5",
        "Life (days)\n180 °C,200 °C\n10,5",
        "180 °C (days),200 °C (days)\n10,5",
    ],
)
def test_days_become_hours(read, file):
    assert [group["times"] for group in read("thermal", file)["request"]["groups"]] == [
        [240],
        [120],
    ]


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("temp,time\n180,100\n180,200\n180,250+", {}),
        ("temp,time,status\n180,100,F\n180,200,F\n180,,not failed", {}),
        ("temp,time,specimens\n180,100,3\n180,200,3", {}),
        ("temp,time\n180,100\n180,200", {"specimens": 3}),
    ],
)
def test_survivors_count_as_specimens(read, file, options):
    groups = read("thermal", file, **options)["request"]["groups"]
    assert groups == [{"temperature": 180, "times": [100, 200], "specimens": 3}]


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("temp,time\n180,100\n180,150+\n180,200", "Row 3, column B"),
        ("temp,time\n180,100\n180,0", "Row 3, column B"),
        ("temp,time\n180,100\n180,120\n,130\n200,50", "Row 4, column A"),
        ("temp,time\n180,100\n-300,50", "Row 3, column A"),
        ("temp,time\n180 °C,100\n473 K,50", "Row 3, column A"),
        ("180 °C,200 °C\n100,50\n120,?", 'Row 3, column B ("200 °C")'),
        ("temp,time (1000 h)\n180,10\n200,5", "hours"),
        ("temp,cycles\n180,100\n200,50", "hours"),
        ("temp,from,to\n180,0,100\n200,0,50", "proof"),
        ("temp,time,specimens\n180,100,1\n180,200,1", "2 specimens"),
    ],
)
def test_what_the_method_cannot_take_is_refused(problem_of, file, cause):
    assert cause in problem_of("thermal", file, "unreadable_file")["detail"]


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("temp,hours,failures,specimens\n180,48,0,5\n180,96,2,5\n200,48,0,5\n200,96,3,5", {}),
        (
            "temp,cycle,end time (h),failed\n180,1,48,0\n180,2,96,2\n200,1,48,0\n200,2,96,3",
            {"specimens": 5},
        ),
        ("temp,from,to,failures,at risk\n180,48,96,2,5\n200,48,96,3,5", {}),
        ("hours,180 °C,200 °C\n48,0,0\n96,2,3", {"test_type": "proof", "specimens": 5}),
    ],
)
def test_proof_cycles(read, file, options):
    def group(degrees, failures):
        cycles = [{"end_time": 48, "failures": 0}, {"end_time": 96, "failures": failures}]
        return {"temperature": degrees, "specimens": 5, "cycles": cycles}

    request = read("thermal", file, **options)["request"]
    assert request == {"test_type": "proof", "groups": [group(180, 2), group(200, 3)]}


PROPERTY_TABLES = {
    "a row for each reading": "temp,specimen,hours,strength\n180,1,100,90\n180,2,100,92\n"
    "180,1,200,45\n180,2,200,48\n200,1,100,70\n200,2,100,71\n200,1,200,30\n200,2,200,33",
    "a column for each specimen": "temp,hours,Specimen 1,Specimen 2\n180,100,90,92\n180,200,45,48\n"
    "200,100,70,71\n200,200,30,33",
    "a column for each time": "temp,specimen,100 h,200 h\n180,1,90,45\n180,2,92,48\n"
    "200,1,70,30\n200,2,71,33",
    "a column for each temperature": "hours,specimen,180 °C,200 °C\n100,1,90%,70%\n100,2,92%,71%\n"
    "200,1,45%,30%\n200,2,48%,33%",
}


@pytest.mark.parametrize("file", PROPERTY_TABLES.values(), ids=PROPERTY_TABLES)
def test_a_property_table_is_either_kind_of_test(read, problem_of, file):
    assert pointers(problem_of("thermal", file, "ambiguous_file", end_point=50)) == ["/test_type"]
    destructive = read("thermal", file, end_point=50, test_type="destructive")["request"]
    assert destructive["end_point"] == 50
    assert destructive["groups"][1] == {
        "temperature": 200,
        "measurements": [{"time": 100, "values": [70, 71]}, {"time": 200, "values": [30, 33]}],
    }
    repeated = read("thermal", file, end_point=50, test_type="non_destructive")["request"]
    assert repeated["groups"][0] == {
        "temperature": 180,
        "readings": [
            {"times": [100, 200], "values": [90, 45]},
            {"times": [100, 200], "values": [92, 48]},
        ],
    }


def test_ageing_times_without_their_values_are_not_taken_for_lives(problem_of):
    problem = problem_of("thermal", "temp,hours\n180,100\n180,200", "ambiguous_file", end_point=50)
    assert pointers(problem) == ["/test_type", "/value_column"]


@pytest.mark.parametrize("room", ["", "23"])
def test_unaged_specimens_join_the_first_group(read, room):
    file = f"temp,time,value\n{room},0,99\n180,100,90\n180,200,45"
    (group,) = read("thermal", file, end_point=50)["request"]["groups"]
    assert group["measurements"][0] == {"time": 0, "values": [99]}


@pytest.mark.parametrize(
    ("route", "file", "pointer"),
    [
        ("thermal", "temp,time,value\n180,100,90\n180,200,45", "/end_point"),
        ("thermal", "temp,time,tan delta\n180,100,90.5\n180,200,45", "/value_column"),
        ("thermal", "temp,time,failures\n180,48,0\n180,96,2", "/test_type"),
        ("thermal", "180\t7410\n180\t6610\n200\t3200", "/temperature_column"),
        ("accelerated", "voltage,time\n10,500\n20,100", "/relationships"),
        ("accelerated", "time\n500\n100", "/stress_columns"),
        ("accelerated", "temp,time,salt\n" + "80,500,35\n90,100,70\n" * 3, "/stress_columns"),
        ("accelerated", "hours,180 °C,200 °C\n48,0,5\n96,7,3", "/layout"),
    ],
)
def test_what_a_table_does_not_say_is_asked_for(problem_of, route, file, pointer):
    assert pointer in pointers(problem_of(route, file, "ambiguous_file"))


TWO_STRESSES = (
    "Voltage (kV),Temp,Humidity,Hours\n10,80,50,500\n20,80,50,100\n10,120,50,60\n10,80,50,700+"
)


@pytest.mark.parametrize(
    "options",
    [
        {"stress_columns": ["Temp", "voltage"], "relationships": ["eyring", "inverse_power"]},
        {"stress_columns": "B,A", "relationships": "eyring,inverse_power"},
        {"temperature_column": "Temp", "relationships": "eyring,inverse_power"},
    ],
)
def test_two_stresses_keep_the_order_asked_for(read, options):
    assert read("accelerated", TWO_STRESSES, **options)["request"] == {
        "relationships": ["eyring", "inverse_power"],
        "levels": [
            {"stresses": [80, 10], "sample": {"failures": [500], "suspensions": [700]}},
            {"stresses": [80, 20], "sample": {"failures": [100]}},
            {"stresses": [120, 10], "sample": {"failures": [60]}},
        ],
    }


def test_relationships_in_the_wrong_order_are_refused(problem_of):
    options = {"relationships": "arrhenius,inverse_power"}
    assert pointers(problem_of("accelerated", TWO_STRESSES, "ambiguous_file", **options)) == [
        "/relationships"
    ]


def test_a_row_for_each_temperature_with_no_headings(read):
    file = "180,7410,6610,6170\n200,3200,2620,2460\n220,1100,740,"
    assert (
        read("thermal", file, temperature_column="A", layout="block")["request"]["groups"] == GROUPS
    )


def test_a_column_for_each_voltage(read):
    request = read("accelerated", "10 kV,20 kV\n500,100\n700,", relationships="inverse_power")[
        "request"
    ]
    assert request["levels"] == [
        {"stresses": [10], "sample": {"failures": [500, 700]}},
        {"stresses": [20], "sample": {"failures": [100]}},
    ]
