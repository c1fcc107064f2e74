"""/v1/files/degradation reads the same readings from each layout, and asks where it cannot tell."""

import csv

import pytest

from tests.public_data import public_file

TIMES = [0, 250, 500]
VALUES = [[100, 97.5, 95.25], [101, 98, 94.5], [99, 99, 96.5]]


@pytest.fixture
def read(client):
    def post(text, **options):
        file = text.encode() if isinstance(text, str) else text
        return client.post(
            "/v1/files/degradation", content=file, params={"end_point": 70} | options
        )

    return post


def table(*rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows)


def long(headings, names, extra=lambda unit: ()):
    rows = [
        (name, time, value, *extra(unit))
        for unit, name in enumerate(names)
        for time, value in zip(TIMES, VALUES[unit], strict=True)
    ]
    return [headings.split(","), *rows]


def by_unit(time, names):
    return [(time, *names), *zip(TIMES, *VALUES, strict=True)]


def by_time(corner, names, unit=""):
    rows = [(name, *values) for name, values in zip(names, VALUES, strict=True)]
    return [(corner, *(f"{time}{unit}" for time in TIMES)), *rows]


def units(names):
    return [
        {"id": name, "times": TIMES, "values": values}
        for name, values in zip(names, VALUES, strict=True)
    ]


NAMES = [["A", "B", "C"], ["F", "H", "T"], ["101", "102", "103"], ["1", "2", "3"]]
NAMES += [["Unit 1", "Unit 2", "Unit 3"], ["SN-07", "SN-08", "SN-11"], ["Mẫu 1", "Mẫu 2", "Mẫu 3"]]
NAMES += [["Channel 1", "Channel 2", "Channel 3"], ["Sample A", "Sample B", "Sample C"]]
LAYOUTS = {
    "long": lambda names: long("unit,time,value", names),
    "long, other words": lambda names: long("Laser,Hours,Current (mA)", names),
    "long, Vietnamese": lambda names: long("Mẫu,Thời gian (giờ),Giá trị", names),
    "long, Chinese": lambda names: long("样品编号,时间,测量值", names),
    "long, one oven": lambda names: long("ID,Hours,Flux,Temp (°C)", names, lambda _: [85]),
    "a column for each unit": lambda names: by_unit("Hours", names),
    "a column for each time": lambda names: by_time("Unit", names),
    "a column for each time, with hours": lambda names: by_time("Serial", names, " h"),
    "days above": lambda names: [("Unit", "Day 0", "Day 250", "Day 500"), *by_time("", names)[1:]],
    "a limit and an oven beside the units": lambda names: [
        (*row, *beside)
        for row, beside in zip(
            by_unit("Week", names), [("Limit", "Temp (°C)"), *[(70, 85)] * 3], strict=True
        )
    ],
}


@pytest.mark.parametrize("names", NAMES, ids=lambda names: names[0])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout, names):
    response = read(table(*LAYOUTS[layout](names)))
    assert response.status_code == 200, response.text
    assert response.json()["request"] == {"units": units(names), "end_point": 70}


def test_a_spreadsheets_export_with_a_title_and_rows_by_time(read):
    heading, *rows = long("Unit,Time,Value", "ABC")
    rows.sort(key=lambda row: -row[1])
    text = table(["Lumen test 12"], [], heading, *rows, separator=";").replace(".", ",")
    assert read(text.encode("utf-16")).json()["request"]["units"] == units("ABC")


def test_names_written_once_and_missing_readings(read):
    text = "Unit,Time,Value\nA,0,100\n,250,\n,500,95\nB,0,101\n,250,98\n,500,n/a"
    found = read(text).json()
    assert found["request"]["units"] == [
        {"id": "A", "times": [0, 500], "values": [100, 95]},
        {"id": "B", "times": [0, 250], "values": [101, 98]},
    ]
    assert "Left out: 2 cells without a reading." in found["notes"]


@pytest.mark.parametrize(
    "headings", [",0,250,500", "Unit,Initial,250,500", "Laser,0,250,500", "Unit,0,250 h,500 h"]
)
def test_times_above_that_look_like_data(read, headings):
    text = table(headings.split(","), *by_time("", "ABC")[1:])
    assert read(text).json()["request"]["units"] == units("ABC")


def test_a_column_of_means_is_no_unit(read):
    text = "No,Hours,A,B,Mean\n1,0,100,102,101\n2,250,97,,97\n3,500,94,96,95"
    found = read(text).json()["request"]["units"]
    assert [(unit["id"], unit["values"]) for unit in found] == [
        ("A", [100, 97, 94]),
        ("B", [102, 96]),
    ]


def test_the_request_is_ready_for_the_analysis(read, answer):
    request = read(table(*by_unit("Hours", "ABC")), path="exponential").json()["request"]
    assert answer("/v1/degradation/paths", request)["path"] == "exponential"


@pytest.mark.parametrize(
    ("text", "pointer", "settled"),
    [
        ("Hours,Voltage (V),Current (mA)\n0,3.1,20\n9,3.2,21", "/layout", {"value_column": "B"}),
        (table(*by_time("Hours", [11, 12, 13])), "/layout", {"layout": "time_columns"}),
        (
            table(*long("Unit,Hours,Flux,Shift", "ABC", lambda unit: [unit / 7])),
            "/value_column",
            {"value_column": "Flux"},
        ),
        (table(*long("Unit,When,Value", "ABC")), "/time_column", {"time_column": "When"}),
    ],
)
def test_doubts_name_the_option_that_settles_them(read, text, pointer, settled):
    problem = read(text).json()
    assert (problem["code"], problem["errors"][0]["pointer"]) == ("ambiguous_file", pointer)
    assert read(text, **settled).status_code == 200


def test_the_end_point_is_needed(client):
    problem = client.post("/v1/files/degradation", content=table(*by_unit("Hours", "ABC"))).json()
    assert problem["errors"][0]["pointer"] == "/end_point"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (long("Unit,Time,Value", "ABA"), "another reading at time 0"),
        (long("Unit,Time,Value,Temp (°C)", "ABC", lambda unit: [85 + unit * 20]), "conditions"),
        ([*by_unit("Hours", "ABC"), (750, 93, "open", 94)], "Row 5, column C"),
        ([*by_unit("Hours", "ABC"), (750, 93, "<70", 94)], "not a bound"),
        ([*by_unit("Hours", "ABC"), (-750, 93, 92, 94)], "negative"),
        ([("Unit", "0 h", "250 h", "30 days"), ("A", 9, 8, 7), ("B", 9, 7, 5)], "mixes"),
        ([("Unit", "Date", "Value"), ("A", "2024-01-15", 9), ("A", "2024-02-15", 8)], "on test"),
    ],
)
def test_refusals_name_their_cause(read, rows, cause):
    problem = read(table(*rows)).json()
    assert problem["code"] == "unreadable_file"
    assert cause in problem["detail"]


def test_the_gaas_lasers(read):
    file = public_file("gaas_lasers.csv")
    _, *rows = csv.reader(file.read_text().splitlines())
    found = read(file.read_bytes()).json()["request"]["units"]
    assert [
        (unit["id"], *reading)
        for unit in found
        for reading in zip(unit["times"], unit["values"], strict=True)
    ] == [(name, float(time), float(value)) for name, time, value in rows]
