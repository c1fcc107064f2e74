import pytest

from tests.files.workbooks import xlsx

SYSTEMS = [
    {"id": "A1", "repair_times": [10, 40], "end": 59},
    {"id": "B2", "repair_times": [], "end": 28},
]
ROWS = "A1,10,{0}\nA1,40,{0}\nA1,59,{1}\nB2,28,{1}\n"
LOGS = {
    "words": ("System,Hours,Event\n" + ROWS.format("Repair", "End"), {}),
    "statuses": ("unit,time,status\n" + ROWS.format("failed", "censored"), {}),
    "ones and zeros": ("id,age,event\n" + ROWS.format(1, 0), {}),
    "counts": ("Machine,Days,Repairs\n" + ROWS.format(1, 0), {}),
    "vietnamese": ("Máy,Số giờ,Sự kiện\n" + ROWS.format("Sửa chữa", "Kết thúc"), {}),
    "chinese": (("设备,时间,事件\n" + ROWS.format("维修", "结束")).encode("gbk"), {}),
    "own codes": ("System,Hours,Event\n" + ROWS.format("leak", "audit"), {"end_code": "audit"}),
    "letters": ("System,Event,Time\nA1,S,0\nA1,F,10\nA1,F,40\nA1,E,59\nB2,S,0\nB2,E,28\n", {}),
    "plus signs": ("Pump;Hours\nA1;40\nB2;28+\nA1;10\nA1;59+\n", {}),
    "a column of ends": ("System,Age at repair,Current age\nA1,10,59\nA1,40,59\nB2,,28\n", {}),
    "meter readings": (
        "Truck,Km installed,Km,Event\nA1,100,110,repair\nA1,100,140,repair\n"
        "A1,100,159,end\nB2,5,33,end\n",
        {},
    ),
    "between repairs": (
        "System,Hours between failures,Event\nA1,10,repair\nB2,28,end\nA1,30,repair\nA1,19,end\n",
        {"between_repairs": True},
    ),
    "dated events": (
        "System,Date,Event\nA1,2025-01-01,installed\nA1,2025-01-11,repair\nA1,2025-02-10,repair\n"
        "B2,2025-02-01,installed\n",
        {"as_of": "2025-03-01"},
    ),
    "dated columns": (
        "Asset,Installed,Failure date,Cost\nA1,01/01/2025,11/01/2025,80\n"
        "A1,01/01/2025,10/02/2025,95\nB2,01/02/2025,,\n",
        {"as_of": "2025-03-01", "date_order": "day_first"},
    ),
    "workbook": (
        xlsx(
            {
                "Log": [
                    ["Pump log"],
                    ["System", "Hours", "Event"],
                    ["A1", 10, "repair"],
                    ["A1", 40, "repair"],
                    ["A1", 59, "end"],
                    ["B2", 28, "end"],
                ]
            }
        ),
        {},
    ),
}


@pytest.mark.parametrize("log", LOGS)
def test_every_way_of_keeping_a_log_gives_the_same_systems(read, log):
    file, options = LOGS[log]
    answer = read("repairs", file, **options)
    assert (answer["request"], answer["warnings"]) == ({"systems": SYSTEMS}, [])


def test_one_column_is_one_system_that_ends_at_its_last_repair(read):
    answer = read("repairs", "Hours\n30\n75\n12\n")
    assert answer["request"] == {"systems": [{"repair_times": [12, 30, 75]}]}
    assert [one["code"] for one in answer["warnings"]] == [
        "ends_missing",
        "possibly_between_repairs",
    ]


def test_a_repair_on_the_first_day_is_half_a_day_old(read):
    file = "Machine,Installed,Failure date\nA,2025-01-15,2025-01-15\nB,2025-01-25,2025-01-25\n"
    assert read("repairs", file, as_of="2025-01-25")["request"]["systems"] == [
        {"id": "A", "repair_times": [0.5], "end": 10},
        {"id": "B", "repair_times": [0.5], "end": 0.5},
    ]


def test_a_count_repeats_a_repair_and_a_service_is_none(read):
    file = "System,Hours,Event,Count\nA,5,repair,2\nA,7,oil,1\nA,9,repair,1\n"
    (system,) = read("repairs", file, repair_code="repair")["request"]["systems"]
    assert system == {"id": "A", "repair_times": [5, 5, 9]}


@pytest.mark.parametrize(
    ("file", "pointer"),
    [
        ("System,Hours,Status\n" + ROWS.format(1, 0), "/repair_code"),
        ("System,Hours,Event\n" + ROWS.format("repair", "overhaul"), "/repair_code"),
        ("System,Date\nA,2025-01-11\nA,2025-02-13\n", "/start_date"),
        ("System,Time between failures\nA,5\nA,9\n", "/between_repairs"),
        ("System,Hours,Km\nA,5,70\nA,9,130\n", "/time_column"),
        ("System,Entry,Hours\nA,3,5\nA,3,9\n", "/start_column"),
        ("Line,Hours\nnorth,5\nnorth,9\nsouth,4\nsouth,8\n", "/system_column"),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(problem_of, file, pointer):
    assert problem_of("repairs", file, "ambiguous_file")["errors"][0]["pointer"] == pointer


@pytest.mark.parametrize(
    ("rows", "place", "cause"),
    [
        ("A,5,end\nA,9,repair", "Row 3, column B", "after this system's end"),
        ("A,-5,repair\nA,9,end", "Row 2, column B", "before the system entered"),
        ("A,,repair\nA,9,end", "Row 2, column B", "age or date must stand"),
        ("A,4,start\nA,9,end", "Row 2, column B", "watched from age 0"),
    ],
)
def test_a_fault_is_named_by_its_cell(problem_of, rows, place, cause):
    detail = problem_of("repairs", f"System,Hours,Event\n{rows}\n", "unreadable_file")["detail"]
    assert detail.startswith(place)
    assert cause in detail
