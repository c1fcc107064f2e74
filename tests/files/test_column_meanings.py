"""Small files, written for these tests, of the kinds in which a column is easily misread."""

import io
import re
from datetime import date, timedelta

import pytest
import xlsxwriter
import xlwt

from tests.files.workbooks import WRITERS, unzipped, xlsx, zipped

CENSORED = {"failures": [100, 250], "suspensions": [400]}
FAILURES = {"failures": [100, 250, 400]}
COUNTED = CENSORED | {"failure_counts": [1, 2], "suspension_counts": [52]}
MODES = CENSORED | {"failure_modes": ["seal", "bearing"]}
ENTERED = CENSORED | {"failure_entries": [20, 0], "suspension_entries": [310]}
READ_OUT = {
    "intervals": [{"start": 96, "end": 250, "count": 2}, {"start": 250, "end": 500, "count": 3}],
    "suspensions": [500],
    "suspension_counts": [40],
}
# 100, 250 and 400 days after 1 January 2023 are 11 April, 8 September and 5 February 2024.
IN_SERVICE = "Serial,Installed,Failed on\nA,2023-01-01,2023-04-11\nB,2023-01-01,2023-09-08\n"
METER = "1203,1303,F\n5017,5267,F\n88,488,S"


def lines(text):
    return text.replace(" / ", "\n")


PLAIN = {
    "no date of failure": ("Hours,Date failed / 100,2024-01-02 / 250,3 Feb 24 / 400,", CENSORED),
    "words for a date": ("Hours,Ngày hỏng / 100,1/2/24 / 250,3/2/24 / 400,chưa hỏng", CENSORED),
    "a dash for a time": ("Unit,Failed at,Hours / 1,100,400 / 2,-,400 / 3,250,400", CENSORED),
    "a dash beside the end": ("Failed at,Test end / 100,400 / –,400 / 250,400", CENSORED),
    "N/A in a pair": ("Failure time,Suspension time / 100,N/A / n/a,400 / 250,N/A", CENSORED),
    "N/A below a list": ("Failures,Suspensions / 100,400 / 250,N/A", CENSORED),
    "a database's empty date": (
        "Hours,Failure date / 100,2024-01-02 / 250,2024-02-03 / 400,9999-12-31", CENSORED
    ),
    "0 for no date": ("Hours,Failure date / 100,20240102 / 250,20240203 / 400,0", CENSORED),
    "units in lower case": ("Unit,Hours / a,100 / b,250 / d,400", FAILURES),
    "numbered failures": ("Failure no.,Hours / 1,100 / 2,250 / 3,400", FAILURES),
    "a count of use beside two dates": (
        "Start date,End date,Actuations / 2024-01-02,2024-02-02,100", {"failures": [100]}
    ),
    "revolutions that look like a date": ("Revolutions / 20240117", {"failures": [20240117]}),
    "read-outs in short": ("Hours,Units in,Rej / 96,45,0 / 250,45,2 / 500,43,3", READ_OUT),
    "lettered units": ("Unit,Hours / C,100 / D,250 / F,400", FAILURES),
    "units named like parameters": ("Unit,Hours / Alpha,100 / Beta,250 / Gamma,400", FAILURES),
    "an event": ("duration,event / 100,1 / 250,1 / 400,0", CENSORED),
    "a number in a group": ("Time,No. in group,State / 100,1,F / 250,2,F / 400,52,S", COUNTED),
    "a count in Chinese": ("Time,组内数量,State / 100,1,F / 250,2,F / 400,52,S", COUNTED),
    "the weather": ("Hours,Room temp / 100,20 / 250,25 / 400,20", FAILURES),
    "modes": ("Hours,State,Cause / 100,F,seal / 250,F,bearing / 400,S,none", MODES),
    "subsets as modes": ("Hours,State,Subset ID / 100,F,seal / 250,F,bearing / 400,S,", MODES),
    "ages at entry": ("Age at entry,Age,State / 20,100,F / ,250,F / 310,400,S", ENTERED),
    "an entry that is no age": ("Data entry,Hours / 3,100 / 7,250 / 9,400", FAILURES),
    "numbered entries": ("Entry,Hours / 7,100 / 8,250 / 9,400", FAILURES),
    "a cost beside the life": ("Days between outages,Cost / 100,5 / 250,7 / 400,3", FAILURES),
    "a clock beside the life": ("Time,Hours / 10:30,100 / 11:45,250 / 09:00,400", FAILURES),
    "two dates": (IN_SERVICE + "C,1 Jan 2023,2024年2月5日", FAILURES),
    "dates as digits": ("Start,Failed / 20230101,20230411", {"failures": [100]}),
    "dates as serials": ("Start date,Failure date / 44927,45027", {"failures": [100]}),
    "a day that shows the order": ("Fitted;Failed / 01.02.2023;13.02.2023", {"failures": [12]}),
    "times of day": ("Start,Failed / 2024-01-02 10:30,2024-01-05 10:30 pm", {"failures": [3.5]}),
    "a failure on the first day": (
        "Installed,Failed / 2024-01-02,2024-01-02",
        {"intervals": [{"start": 0, "end": 1, "count": 1}]},
    ),
    "a date last seen": (
        "Installed,Failed,Last seen / 2023-01-01,2023-04-11, / 2023-01-01,,2024-02-05",
        {"failures": [100], "suspensions": [400]},
    ),
    "hours and minutes": (
        "Run time / 236:30 / 18:15:36 / 600:00+",
        {"failures": [236.5, 18.26], "suspensions": [600]},
    ),
    "grouped decimals": ("0,081 2 / 0,094 0 / 1,110 7", {"failures": [0.0812, 0.094, 1.1107]}),
    "left at both ends": (
        "Lower,Upper,Type / 250,250,Left / 300,300,Exact",
        {"failures": [300], "intervals": [{"start": 0, "end": 250, "count": 1}]},
    ),
    "read-outs": ("Readout (h),Qty tested,Rejects / 96,45,0 / 250,45,2 / 500,43,3", READ_OUT),
    "read-outs with the size after": ("Hours,n,Failures / 96,45,0 / 250,43,2 / 500,40,3", READ_OUT),
    "running totals": ("Hours,Tested,Cum. failures / 96,45,0 / 250,45,2 / 500,45,5", READ_OUT),
    "runs of tabs": ("Hours\t\tStatus / 100\t\t\tF / 250\tF / 400\t\tS", CENSORED),
    "a long description": (
        "FANS.DAT / Number of units = 3 / 1. Hours / 2. State (F or S) / SKIP 25 /  / "
        "Hours  State / ------------ / 100  F / 250  F / 400  S",
        CENSORED,
    ),
    "a fit beside": ("Hours,State,,Beta,1.8 / 100,F,,Eta,310 / 250,F,,, / 400,S,,B10,90", CENSORED),
    "a fit close by": ("Hours,State,Shape,1.8 / 100,F,Scale,310 / 250,F,, / 400,S,,", CENSORED),
    "a fit below": ("No,Hours / 1,100 / 2,250 / 3,400 /  / Beta,1.2 / B10,95 / By,ML", FAILURES),
    "a fit across": ("Hours,State / 100,F / 250,F / 400,S /  / Beta,Eta / 1.8,310", CENSORED),
}  # fmt: skip

# The file, the options that settle its question, and the sample then.
ASKED = {
    "a planned overhaul": (
        "Hours,Reason / 100,seal / 250,bearing / 400,Planned overhaul",
        {"suspended_code": "Planned overhaul"},
        MODES,
    ),
    "two reasons to survive": (
        "Hours,Mode / 100,seal / 250,bearing / 400,End of test / 400,Moved",
        {"failed_code": "seal,bearing"},
        MODES | {"suspensions": [400, 400]},
    ),
    "an unknown reason at the end": (
        "Hours,Mode / 100,seal / 250,bearing / 400,Fin / 400,Fin",
        {"status_column": "B", "suspended_code": "Fin"},
        MODES | {"suspensions": [400, 400]},
    ),
    "three codes": (
        "time,status / 100,1 / 250,2 / 400,0",
        {"suspended_code": "0", "failed_code": "1,2"},
        CENSORED,
    ),
    "units in service": (IN_SERVICE + "C,2023-01-01,", {"as_of": "2024-02-05"}, CENSORED),
    "the day first": (
        "Fitted,Failed / 01/02/23,03/04/23", {"date_order": "day_first"}, {"failures": [61]}
    ),
    "the month first": (
        "Fitted,Failed / 01/02/23,03/05/23", {"date_order": "month_first"}, {"failures": [62]}
    ),
    "bare dates": (
        "2023-01-01,2023-04-11 / 2023-01-01,2023-09-08",
        {"start_column": "A", "end_column": "B"},
        {"failures": [100, 250]},
    ),
    "a meter": (f"Start,End,Status / {METER}", {"start_end": "readings"}, CENSORED),
    "a tyre": (f"Fitted (km),Failed (km),Status / {METER}", {"start_end": "readings"}, CENSORED),
    "ages under observation": (
        "start,stop,event / 20,100,1 / 0,250,1 / 310,400,0", {"start_end": "entry"}, ENTERED
    ),
    "serial numbers of days": (
        "Start,End / 44927,45027 / 44931,45181 / 44802,45202", {"start_end": "dates"}, FAILURES
    ),
    "a size that never falls": (
        "Hours,Sample size,Failures / 96,45,0 / 250,45,2 / 500,45,3",
        {"failure_counts": "new"},
        READ_OUT,
    ),
    "failures so far": (
        "Hours,Sample size,Failures / 96,45,0 / 250,45,2 / 500,45,5",
        {"failure_counts": "cumulative"},
        READ_OUT,
    ),
    "a sample for each time": (
        "Hours,Sample size,Failures / 100,10,1 / 200,12,3",
        {"failure_counts": "separate"},
        {
            "intervals": [
                {"start": 0, "end": 100, "count": 1}, {"start": 0, "end": 200, "count": 3}
            ],
            "suspensions": [100, 200],
            "suspension_counts": [9, 9],
        },
    ),
    "a cost": ("Asset,Repair cost / A,100 / B,250 / C,400", {"time_column": "B"}, FAILURES),
    "a covariate": ("Weight (kg),State / 100,F / 250,F / 400,S", {"time_column": "A"}, CENSORED),
    "hours lost": ("Asset,Hours lost / A,100 / B,250 / C,400", {"time_column": "B"}, FAILURES),
    "a meter with no heading of its own": (
        "Start,End / 1203,1603 / 1317,1417 / 5017,5267",
        {"start_end": "readings"},
        {"failures": [400, 100, 250]},
    ),
    "a remark at the end of a test": (
        "Hours,Notes / 100, / 250,leak / 400,test stopped / 400,test stopped",
        {"status_column": "B", "suspended_code": "test stopped"},
        CENSORED | {"suspensions": [400, 400]},
    ),
    "letters for the censoring": (
        "Lower,Upper,Censoring / 100,100,L / 100,250,I / 400,400,R",
        {"failed_code": "L,I"},
        {
            "intervals": [
                {"start": 0, "end": 100, "count": 1}, {"start": 100, "end": 250, "count": 1}
            ],
            "suspensions": [400],
        },
    ),
    "a last service": (
        "Installed,Last service,Failure date / 2023-01-01,2023-03-01,",
        {"as_of": "2024-02-05"},
        {"suspensions": [400]},
    ),
    "an entry after the end": (
        "Entry,Hours / 700,100 / 310,250 / 90,400", {"entry_column": "none"}, FAILURES
    ),
}  # fmt: skip

WARNED = [
    ("possible_survivors", "Cycles / 412000 / 900000 / 900000"),
    ("possible_survivors", "Cycles / 412000 / 655000 / 1e7"),
    ("possible_survivors", "Hours,Cause / 100,seal / 250,moved away"),
    ("possible_survivors", "Installed,Removed / 2023-01-01,2023-04-11"),
    ("possible_survivors", "Hours,Failure date / 100,2023-04-11 / 250,?"),
    ("possible_survivors", "Lot A,Lot B / 100,200 / 300,-"),
    ("possible_survivors", "Hours,Failures / 96,0 / 250,2 / 500,1"),
    ("possible_survivors", "Hours,Repair cost / 100,75 / 400, / 250,30"),
    ("possible_survivors", "Hours,Failure mode / 100,Motor stopped / 250,Time out"),
    ("survivors_assumed", "Hours,Status / 100,Removed / 400,In service"),
    ("life_assumed", "Installed,Failed on,Hours per day / 2023-01-01,2023-04-11,8"),
    ("life_assumed", "Failed on,Duration (h) / 2023-04-11,8"),
    ("column_unread", "Entry pressure,Hours / 3.5,100 / 7,250 / 9,400"),
    ("life_assumed", "Unit,Installed hours / 1,100 / 2,250"),
    ("life_assumed", "Unit,Service year / 1,2.5 / 2,4"),
    ("columns_pooled", "812,3310,15200 / 655,2980,18900"),
    ("groups_pooled", "Hours,Plant / 100,P1 / 250,P1 / 400,P2 / 500,P2"),
    ("small_lots", "Hours,Group / 100,1 / 250,1 / 400,52"),
    ("column_unread", "Hours,Fate / 100,leak / 250,sent to Hue / 400,noise"),
    ("life_assumed", "No,Bearing / 1,100 / 2,250 / 3,400"),
    ("life_assumed", "Hours / 100 / 250 / 20240117"),
    ("intervals_assumed", "Start,End / 0,168 / 168,500 / 500,1000"),
    ("intervals_assumed", "Hours,Sample size,Failures / 96,45,3 / 250,45,1"),
    ("repeated_units", "Unit,Hours / P1,100 / P1,250 / P2,400"),
    ("repeated_units", "Unit,Failed at,Removed at / 1,100,400 / 2,250,400 / 3,,400"),
]

# The file, its sample as it stands, and the options of its warning with the sample then.
DOUBTED = {
    "inspections with no schedule": (
        "Start,End / 1203,1303 / 517,767",
        {
            "intervals": [
                {"start": 1203, "end": 1303, "count": 1}, {"start": 517, "end": 767, "count": 1}
            ]
        },
        {"start_end": "readings"},
        {"failures": [100, 250]},
    ),
    "weights": ("Unit,Weight / 1,100 / 2,250 / 3,400", FAILURES, {"time_column": "B"}, FAILURES),
    "repair times": ("Job,TTR / 1,100 / 2,250 / 3,400", FAILURES, {"time_column": "B"}, FAILURES),
    "a test that was stopped": (
        "Hours,Remarks / 100, / 250,leak / 400,test stopped",
        FAILURES,
        {"status_column": "B", "suspended_code": "test stopped"},
        CENSORED,
    ),
}  # fmt: skip

NEVADA_CHARTS = [
    "Month,Units,Jun,Jul,Aug,Total / May,800,2,4,7,13 / Jun,950,-,3,5,8 / Jul,720,-,-,1,1",
    "Month,Qty,2025-06-01,2025-07-01,2025-08-01 / May,800,2,4,7 / Jun,950,,3,5 / Jul,720,,,1",
    "Period,Sold,1,2,3 / Q1,800,2,4,7 / Q2,950,3,5, / Q3,720,1,,",
]


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


@pytest.mark.parametrize(("file", "sample"), PLAIN.values(), ids=PLAIN)
def test_a_plain_file_needs_no_question_and_no_warning(read, file, sample):
    answer = read("life-data", lines(file))
    assert (answer["request"], codes(answer)) == ({"lots": [{"sample": sample}]}, [])


@pytest.mark.parametrize(("file", "options", "sample"), ASKED.values(), ids=ASKED)
def test_a_question_is_settled_by_an_option_that_it_names(
    problem_of, sample_of, file, options, sample
):
    problem = problem_of("life-data", lines(file), "ambiguous_file")
    assert {"pointer": f"/{next(iter(options))}", "message": problem["detail"]} in problem["errors"]
    assert sample_of(lines(file), **options) == sample


@pytest.mark.parametrize(("file", "sample", "options", "settled"), DOUBTED.values(), ids=DOUBTED)
def test_a_likely_reading_stands_with_a_warning_that_names_its_options(
    read, file, sample, options, settled
):
    answer = read("life-data", lines(file))
    assert answer["request"] == {"lots": [{"sample": sample}]}
    (warning,) = answer["warnings"]
    assert all(f"`{option}`" in warning["message"] for option in options)
    answer = read("life-data", lines(file), **options)
    assert (answer["request"], codes(answer)) == ({"lots": [{"sample": settled}]}, [])


@pytest.mark.parametrize(("code", "file"), WARNED)
def test_an_assumption_is_a_warning(read, code, file):
    assert codes(read("life-data", lines(file))) == [code]


@pytest.mark.parametrize(
    ("file", "options", "cause"),
    [
        ("Part,Time / A,20230105 / B,20240117", {}, "holds times"),
        ("Time / 10:30 / 11:45", {}, "10.5 hours"),
        ("Installed,Failed / 2023-05-01,2023-04-11", {}, "Row 2, column B"),
        (IN_SERVICE + "C,2023-01-01,2023-02-30", {}, "Row 4, column C"),
        (IN_SERVICE + "C,2023-01-01,", {"as_of": "2023-06-01"}, "Row 3, column C"),
        ("Start km,End km / 1203,1303 / 5017,", {"start_end": "readings"}, "Row 3, column B"),
        ("Hours,Sample size,Failures / 96,4,5", {}, "Row 2, column C"),
    ],
)
def test_what_gives_no_life_is_refused(problem_of, file, options, cause):
    assert cause in problem_of("life-data", lines(file), "unreadable_file", **options)["detail"]


@pytest.mark.parametrize("route", ["life-data", "accelerated", "thermal"])
@pytest.mark.parametrize("file", NEVADA_CHARTS)
def test_a_nevada_chart_is_pointed_to_its_route(problem_of, route, file):
    problem = problem_of(route, lines(file), "unreadable_file", layout="columns")
    assert "/v1/files/warranty" in problem["detail"]


def test_a_lot_of_survivors_is_still_a_lot(read):
    file = lines("Lot,Hours,Status / unfailed,900,S / A,310,F / B,95,F")
    assert [lot["id"] for lot in read("life-data", file)["request"]["lots"]] == [
        "unfailed",
        "A",
        "B",
    ]


def test_close_stresses_are_lots_if_they_are_round(read):
    file = lines("Stress,Hours / 300,100 / 300,200 / 310,50 / 310,70")
    assert [lot["id"] for lot in read("life-data", file)["request"]["lots"]] == ["300", "310"]


def test_each_mode_keeps_the_units_of_the_others(read):
    file = lines("Hours,State,Mode / 100,F,seal / 250,F,bearing / 400,S,")
    assert read("life-data", file, lot_column="Mode")["request"]["lots"] == [
        {"id": "seal", "sample": {"failures": [100], "suspensions": [250, 400]}},
        {"id": "bearing", "sample": {"failures": [250], "suspensions": [100, 400]}},
    ]


def test_another_modes_interval_is_suspended_at_its_middle(read):
    file = lines("Lower,Upper,Mode / 0,100,seal / 100,300,bearing")
    lots = read("life-data", file, lot_column="Mode")["request"]["lots"]
    assert [lot["sample"]["suspensions"] for lot in lots] == [[200], [50]]


def test_censoring_columns_that_are_numbered_like_their_lots(read):
    file = lines("Temp80,Cens80,Temp100,Cens100 / 100,1,400,0 / 250,1,100,1 / 400,0,250,1")
    lots = read("life-data", file, layout="columns", failed_code="1")["request"]["lots"]
    assert [lot["sample"] for lot in lots] == [CENSORED, CENSORED]


@pytest.mark.parametrize(
    "headings", ["125 °C,Status,150 °C,Status", "125 °C,,150 °C, / Hours,Status,Hours,Status"]
)
def test_a_time_and_a_status_for_each_level(read, headings):
    file = lines(f"{headings} / 100,F,60,F / 250,F,N/A,N/A / 400,S,,")
    assert read("life-data", file)["request"]["lots"] == [
        {"id": "125 °C", "sample": CENSORED},
        {"id": "150 °C", "sample": {"failures": [60]}},
    ]
    assert read("accelerated", file)["request"]["levels"] == [
        {"stresses": [125], "sample": CENSORED},
        {"stresses": [150], "sample": {"failures": [60]}},
    ]
    assert read("thermal", file)["request"]["groups"] == [
        {"temperature": 125, "times": [100, 250], "specimens": 3},
        {"temperature": 150, "times": [60], "specimens": 1},
    ]


def test_each_level_has_its_own_readouts(read):
    rows = [f"{c},{row}" for row in ("96,45,0", "250,45,2", "500,43,3") for c in (125, 150)]
    levels = read("accelerated", "\n".join(["Temp,Hours,Tested,Failures", *rows]))["request"]
    assert [level["sample"] for level in levels["levels"]] == [READ_OUT, READ_OUT]


def test_an_ambient_temperature_is_a_stress_only_if_it_was_set(read):
    def stresses(file):
        return [level["stresses"] for level in read("accelerated", file)["request"]["levels"]]

    assert stresses(lines("Ambient temp,Hours / 85,640 / 125,200")) == [[85], [125]]
    levels = "Ambient temp,Hours / 23,900 / 23,800 / 30,640 / 30,500 / 37,200"
    assert stresses(lines(levels)) == [[23], [30], [37]]
    assert stresses(lines("Oven temp,Ambient temp,Hours / 85,21,640 / 125,23,200")) == [[85], [125]]


def test_the_thermal_route_takes_dates_and_refuses_late_entry(read, problem_of):
    file = lines("Temp,Start date,Failure date / 180,2024-01-01,2024-01-11")
    assert read("thermal", file)["request"]["groups"][0]["times"] == [240]
    problem = problem_of("thermal", "Temp,Entry age,Hours\n180,50,240", "ambiguous_file")
    assert problem["errors"][0]["pointer"] == "/entry_column"


@pytest.mark.parametrize("write", WRITERS)
def test_dates_in_a_workbook_beside_a_cover_sheet(sample_of, write):
    began = date(2023, 1, 1)
    rows = [["Installed", "Failed"], *([began, began + timedelta(d)] for d in (100, 250, 400))]
    assert sample_of(write({"Cover": [["Printed", began]], "Data": rows})) == FAILURES


def test_an_xls_that_counts_from_1904(sample_of):
    book, file = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = True
    sheet, style = book.add_sheet("Data"), xlwt.easyxf(num_format_str="YYYY-MM-DD")
    for column, heading in enumerate(["Installed", "Failure date"]):
        sheet.write(0, column, heading)
    sheet.write(1, 0, date(2023, 1, 1), style)
    book.save(file)
    assert sample_of(file.getvalue(), as_of="2024-02-05") == {"suspensions": [400]}


@pytest.mark.parametrize("number_format", ["[h]:mm", 46, "h:mm"])
def test_spans_of_time_in_a_workbook(sample_of, number_format):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        style = book.add_format({"num_format": number_format})
        book.add_worksheet().write_column(0, 0, ["Time", 236.5 / 24, 18.26 / 24], style)
    assert sample_of(file.getvalue()) == {"failures": [236.5, 18.26]}


def test_an_xlsx_whose_parts_lie_elsewhere(sample_of):
    parts = unzipped(xlsx({"Data": [["Hours"], [100], [250], [400]]}))
    moved = {name.removeprefix("xl/"): re.sub(b"xl/", b"", part) for name, part in parts.items()}
    assert sample_of(zipped(moved)) == FAILURES


def test_a_sheet_is_read_up_to_its_limit_of_width(read, problem_of):
    def sheet(lots, rows=("Lot {}", "{}", "{}.5")):
        return "\n".join(",".join(form.format(n + 1) for n in range(lots)) for form in rows)

    lots = read("life-data", sheet(10_000))["request"]["lots"]
    assert len(lots) == 10_000
    assert lots[-1] == {"id": "Lot 10000", "sample": {"failures": [10000, 10000.5]}}
    for file in sheet(10_001), sheet(10_001, ["100"] * 7):
        assert "10,000 columns" in problem_of("life-data", file, "too_large")["detail"]


def test_a_long_list_may_lie_on_its_side(sample_of):
    file = f"Hours{',100' * 10_001}\nStatus{',F' * 10_001}"
    assert sample_of(file) == {"failures": [100] * 10_001}


@pytest.mark.parametrize(
    ("file", "names"),
    [
        ("Profile,Hours\nfast,20\nfast,40\nslow,66", ["fast", "slow"]),
        ("Chế độ tải;Giờ\n1;20\n1;40\n2;66", ["1", "2"]),
        ("应力剖面,时间\n甲,20\n甲,40\n乙,66", ["甲", "乙"]),
        ("Lot,Stress profile,Hours\nA,fast,20\nB,fast,40\nB,slow,66", ["A", "B"]),
    ],
)
def test_profiles_of_stress_are_the_lots_where_no_others_are(read, file, names):
    assert [lot["id"] for lot in read("life-data", file)["request"]["lots"]] == names
