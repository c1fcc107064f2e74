"""Small tables, written for these tests, against the samples that they plainly hold."""

import pytest

FAILURES = {"failures": [120.5, 610, 1340]}
CENSORED = FAILURES | {"suspensions": [1500]}
COUNTED = CENSORED | {"failure_counts": [1, 2, 1], "suspension_counts": [6]}
INSPECTED = {
    "failures": [250],
    "suspensions": [300],
    "intervals": [{"start": 0, "end": 100, "count": 1}, {"start": 100, "end": 200, "count": 1}],
}

READABLE = {
    "a list on one line": ("120.5, 610, 1340, 1500+", CENSORED),
    "a list from a program": ("[120.5, 610, 1340]", FAILURES),
    "a list without spaces": ("120.5,610,1340", FAILURES),
    "a list of decimal commas": ("120,5 610 1340 1500+", CENSORED),
    "a list with Chinese commas": ("120.5，610，1340，1500+", CENSORED),
    "one column of decimal commas": ("120,5\n610\n1340\n>1500", CENSORED),
    "a unit after a comma": ("Time, h\n120,5\n610,0\n1340,0", FAILURES),
    "spaces in thousands": ("Hours\n120,5\n610\n1 340", FAILURES),
    "units in the cells": ("120.5 h\n610 h\n1340 h\n1500+ h", CENSORED),
    "full-width digits": ("时间\n１２０.５\n610\n1340", FAILURES),
    "a block": ("120 340 560\n780 900 150\n410", {"failures": [120, 340, 560, 780, 900, 150, 410]}),
    "a block below a title": (
        "Failure times\n120,340,560\n780,900,150",
        {"failures": [120, 340, 560, 780, 900, 150]},
    ),
    "a sentence above a block": (
        "Life test of bearings\n12.5 34 56\n78 90 15",
        {"failures": [12.5, 34, 56, 78, 90, 15]},
    ),
    "serial numbers and no headings": ("1\t120.5\n2\t610\n3\t1340", FAILURES),
    "statuses and no headings": ("120.5 F\n610 F\n1340 F\n1500 S", CENSORED),
    "phrases between spaces": (
        "STT Thời gian (h) Trạng thái\n1 120,5 Hỏng\n2 610 Hỏng\n3 1340 Hỏng\n4 1500 Không hỏng",
        CENSORED,
    ),
    "an unknown heading": ("No.,Bearing\n1,120.5\n2,610\n3,1340", FAILURES),
    "a strength": ("Specimen;Breakdown voltage (kV)\nA;120,5\nB;610\nC;1340", FAILURES),
    "a data frame's index": (",time\n0,120.5\n1,610\n2,1340", FAILURES),
    "export details": ("Lot,7\nTemperature,180\nOperator,KT\n\ntime\n120.5\n610\n1340", FAILURES),
    "a row of units": ("Time,State\nh,\n120.5,F\n610,F\n1340,F\n1500,S", CENSORED),
    "a Markdown table": ("| time |\n|---|\n| 120.5 |\n| 610 |\n| 1340 |", FAILURES),
    "Excel's separator line": ("sep=;\ntime;note\n120,5;a\n610;b\n1340;c", FAILURES),
    "summary rows": ("No,Hours\n1,120.5\n2,610\n3,1340\nMean,690.2\nSD,614\nMax,1340", FAILURES),
    "a Vietnamese total": ("STT;Giờ\n1;120,5\n2;610\n3;1340\nTổng cộng;2070,5", FAILURES),
    "a Chinese mean": ("序号,寿命\n1,120.5\n2,610\n3,1340\n平均值,690.2\n最大值,1340", FAILURES),
    "a mean in the cell": ("Hours\n120.5\n610\n1340\nMean: 690.2", FAILURES),
    "a signature": (
        "Hours\n120.5\n610\n1340\nTested by: KT\n\nThe oven held its setting",
        FAILURES,
    ),
    "a calculation beside the table": ("Hours,,,\n120.5,,Mean,690.2\n610,,,\n1340,,,", FAILURES),
    "dates beside the times": (
        "Start date,End time,Hours\n2026-01-05,10:30,120.5\n2026-01-06,11:00,610\n"
        "2026-01-07,09:10,1340",
        FAILURES,
    ),
    "failed, yes or no": ("time,failed\n120.5,yes\n610,Y\n1340,TRUE\n1500,no", CENSORED),
    "failed, 1 or 0": ("time,failed\n120.5,1\n610,1\n1340,1\n1500,0", CENSORED),
    "censored, true or false": ("time,censored\n120.5,F\n610,F\n1340,F\n1500,T", CENSORED),
    "a mark for survivors": ("time,suspended\n120.5,\n610,\n1340,\n1500,x", CENSORED),
    "statuses under any heading": ("time,xyz\n120.5,fail\n610,fail\n1340,fail\n1500,ok", CENSORED),
    "two columns of times": ("Failures,Suspensions\n120.5,1500\n610,\n1340,", CENSORED),
    "two columns of counts": (
        "time,failed,survived\n120.5,1,\n610,2,0\n1340,1,\n1500,0,6",
        COUNTED,
    ),
    "counts": (
        "Number in State,State F or S,State End Time\n1,F,120.5\n2,F,610\n1,F,1340\n6,S,1500",
        COUNTED,
    ),
    "open ends": ("Start,End\n*,100\n100,200\n250,250\n300,*", INSPECTED),
    "blank ends": ("Từ (h);Đến (h)\n;100\n100;200\n250;250\n300;", INSPECTED),
    "headings on two rows": (
        "No,Time,\n,From,To\n1,0,100\n2,100,200\n3,250,250\n4,300,",
        INSPECTED,
    ),
    "a failure before the first look": (
        "time\n<100\n250",
        {"failures": [250], "intervals": [{"start": 0, "end": 100, "count": 1}]},
    ),
    "a frequency that counts nothing": (
        "time,Frequency (Hz),Failure load,Number\n"
        "120.5,50,300,101\n610,60,410,102\n1340,50,380,103",
        FAILURES,
    ),
    "results that are times": ("Specimen,Result\nA,120.5\nB,610\nC,1340", FAILURES),
    "a column of units": ("Life,Units\n120.5,h\n610,hours\n1340,h", FAILURES),
    "two languages in a status": (
        "Giờ,Trạng thái/Status\n120.5,Hỏng/Failed\n610,失效 F\n1340,F\n1500,Không gãy (Survived)",
        CENSORED,
    ),
    "a heading in camel case": ("Ttf,IsCensored\n120.5,no\n610,no\n1340,no\n1500,yes", CENSORED),
    "cumulative hours": ("No,累计工作时间\n1,120.5\n2,610\n3,1340", FAILURES),
    "a running total of single units": ("hours,cum. failures\n120.5,1\n610,2\n1340,3", FAILURES),
    "a frequency in hertz": ("Life,Frequency (Hz)\n120.5,10\n610,10\n1340,10", FAILURES),
    "an empty column of lots": ("time,subset ID\n120.5,\n610,\n1340,", FAILURES),
    "headings on each page": ("time,state\n120.5,F\n610,F\ntime,state\n1340,F\n1500,S", CENSORED),
    "a mean labelled TB": ("STT,Giờ\n1,120.5\n2,610\n3,1340\nTB,690", FAILURES),
    "a survivor with no rank": ("rank,time\n1,120.5\n2,610\n3,1340\n,1500+", CENSORED),
    "columns padded with spaces": (
        "Unit No.  Time to failure  Status\n1   120.5   F\n2   610   F\n3   1340   F\n4   1500   S",
        CENSORED,
    ),
    "a row for each variable": (
        "寿命试验\n序号,1,2,3,4\n时间,120.5,610,1340,1500\n状态,失效,失效,失效,截尾",
        CENSORED,
    ),
    "intervals in one cell": ("Interval (h)\n0-100\n100~200\n250\n>300", INSPECTED),
    "three decimals": ("1.205\n2.310\n3.100", {"failures": [1.205, 2.31, 3.1]}),
    "thousands proven by a decimal": ('time\n120.5\n610\n"1,340"', FAILURES),
}

# The file, the option that the refusal names, its value, and the sample then.
AMBIGUOUS = {
    "0 and 1": ("time,status\n120.5,1\n610,1\n1340,1\n1500,0", "failed_code", "1", CENSORED),
    "0 and 1 censored": (
        "time,censored\n120.5,0\n610,0\n1340,0\n1500,1",
        "failed_code",
        "0",
        CENSORED,
    ),
    "1 and 2": ("time,event\n120.5,2\n610,2\n1340,2.0\n1500,1", "failed_code", "2", CENSORED),
    "all 1": ("time,status\n120.5,1\n610,1\n1340,1", "failed_code", "1", FAILURES),
    "codes and no headings": ("120.5\t1\n610\t1\n1340\t1\n1500\t0", "failed_code", "1", CENSORED),
    "modes": (
        "time,status\n120.5,wear\n610,crack\n1340,wear\n1500,S",
        "failed_code",
        "wear,crack",
        CENSORED,
    ),
    "1,205 as thousands": ("850\n1,205", "decimal", "point", {"failures": [850, 1205]}),
    "1,205 as a decimal": ("time\n2,310\n1,205", "decimal", ",", {"failures": [2.31, 1.205]}),
    "1.205 among whole numbers": ("850\n1.205", "decimal", "comma", {"failures": [850, 1205]}),
    "1.205 in Vietnamese": (
        "Thời gian\n1.205\n2.310",
        "decimal",
        "comma",
        {"failures": [1205, 2310]},
    ),
    "1.205 in Vietnamese without accents": (
        "Thoi gian\n1.205\n2.310",
        "decimal",
        "comma",
        {"failures": [1205, 2310]},
    ),
    "1.205 cycles": ("Cycles\n1.205\n2.310", "decimal", "comma", {"failures": [1205, 2310]}),
    "round thousands": ("12.000\n21.500", "decimal", "comma", {"failures": [12000, 21500]}),
    "two headings that are units": (
        "Hours,Cycles\n120,5000\n610,7000",
        "time_column",
        "Hours",
        {"failures": [120, 610]},
    ),
    "a dash for a failure mode": (
        "time,mode\n120.5,wear\n610,crack\n1340,-",
        "status_column",
        "none",
        FAILURES | {"failure_modes": ["wear", "crack", "unknown"]},
    ),
    "running totals": (
        "hours,cumulative failures\n120.5,1\n610,3\n1340,4",
        "count_column",
        "none",
        FAILURES,
    ),
    "a legend in unknown words": (
        "time,failed (0 = burnt out)\n120.5,0\n610,0\n1340,0\n1500,1",
        "failed_code",
        "0",
        CENSORED,
    ),
    "one number or two": ("120,5\n610,0\n1340,0", "decimal", "comma", FAILURES),
    "a space in a number": (
        "1 120\n2 610\n3 900",
        "delimiter",
        "space",
        {"failures": [120, 610, 900]},
    ),
    "an unknown column of codes": (
        "time,k\n120.5,0\n610,1\n1340,1",
        "status_column",
        "none",
        FAILURES,
    ),
    "statuses in another language": (
        "time,état\n120.5,panne\n610,panne\n1340,panne\n1500,censuré",
        "status_column",
        "none",
        {"failures": [120.5, 610, 1340, 1500]},
    ),
    "a failure mode left blank": (
        "time,mode\n120.5,wear\n610,crack\n1340,\n1340,wear\n1500,",
        "status_column",
        "mode",
        {
            "failures": [120.5, 610, 1340],
            "failure_modes": ["wear", "crack", "wear"],
            "suspensions": [1340, 1500],
        },
    ),
    "survivors in the remarks": (
        "time,remark\n120.5,\n610,\n1340,\n1500,still running",
        "status_column",
        "remark",
        CENSORED,
    ),
    "an unknown column of counts": (
        "time,status,pcs of it\n120.5,F,1\n610,F,2\n1340,F,1\n1500,S,6",
        "count_column",
        "C",
        COUNTED,
    ),
    "names with no heading": ("A,120.5\nA,610\nB,1340", "lot_column", "none", FAILURES),
    "two columns of times": (
        "hours,cycles\n120.5,7000\n610,9000\n1340,9500",
        "time_column",
        "1",
        FAILURES,
    ),
    "times and counts with no headings": (
        "120.5\t4\n610\t2\n1340\t6",
        "layout",
        "block",
        {"failures": [120.5, 4, 610, 2, 1340, 6]},
    ),
    "readings and their difference": (
        "start,end,duration\n10,130.5,120.5\n0,610,610\n60,1400,1340",
        "start_column",
        "none",
        FAILURES,
    ),
}

# The file, and what the refusal must say.
UNREADABLE = {
    "nothing": ("", "empty"),
    "only headings": ("time,status\n", "no rows"),
    "a letter in a number": ("time\n120\n6l0\n1340", "Row 3, column A"),
    "a letter in a list": ("120, 6l0", "Row 1, column B"),
    "a bad first row": ("12O\n610\n1340", "Row 1, column A"),
    "a bad first row with a unit": ("Hours\n12O hrs\n250\n300", "Row 2, column A"),
    "a bad last row": ("120\n610\n\nn/a", "Row 4, column A"),
    "a bad row below the headings": ("time,status\nn/a,F\n610,F\n700,S", "Row 2, column A"),
    "a missing time": ("no,time\n1,120\n2,\n3,1340", "Row 3, column B"),
    "a missing status": ("time,status\n120,F\n610,\n900,S", "Row 3, column B"),
    "a mistyped status": ("time,status\n120,failed\n610,faild\n900,suspended", "Row 3, column B"),
    "a plus on a failure": ("time,status\n120,F\n610+,F", "Row 3, column A"),
    "an error": ("start,end\n0,100\n100,#REF!", "Row 3, column B"),
    "an infinite number": ("time\n120\n1e999", "Row 3, column A"),
    "a negative time": ("time\n120\n-1500", "Row 3, column A"),
    "half a unit": ("time,count\n120,1\n610,2.5", "Row 3, column B"),
    "a reversed interval": ("from,to\n0,100\n300,200", "Row 3, column B"),
    "two decimal marks": ("time;status\n120,5;F\n610.5;F", "Row 3, column A"),
    "C for censored": ("time\n120\n1500C", "Row 3, column A"),
    "S for suspended": ("time (s)\n120\n1500 S", "Row 3"),
    "a doubtful summary": ("id,time\nA,100\nMean of left rig,100\nB,200", "Row 3, column A"),
    "mixed units": ("time\n120 h\n30 min", "Row 3, column A"),
    "a unit against its heading": ("time (h)\n120\n30 days", "Row 3, column A"),
    "a column of mixed units": ("time,unit\n120,h\n30,days", "Row 3, column B"),
    "units of an interval": ("from (h),to (days)\n0,10\n5,20", "days and h"),
    "dates": ("time\n2026-01-05\n2026-02-11", "dates"),
    "a comma that splits a number": ("id,time\n1,850\n2,1,205\n3,900", "Row 3, column C"),
    "a gap between spaces": ("from to count\n0 100 2\n100 5", "Row 3"),
    "an unclosed quote": ('time,note\n120,"cracked\n610,\n900,', "Row 2"),
    "a summary named on the right": ("time,note\n120,\n610,\n365,average", "Row 4, column B"),
    "a summary with no name": ("no,time\n1,100\n2,200\n3,300\n,200", "Row 5, column B"),
    "a mean below named units": ("id,time\nM1,100\nM2,200\nM3,300\nXbar,200", "Row 5, column B"),
    "survivors at each inspection": (
        "hours,failed,surviving\n100,1,9\n200,2,7\n300,1,6",
        "Row 2, column C",
    ),
    "a bad cell in a row of times": ("Title\nNo,1,2,3\nHours,120,6l0,1340", "Row 3, column C"),
    "a bad range": ("hours,n\n0-100,1\n100-2OO,2\n200-300,1", "Row 3, column A"),
    "days of a month": ("时间,数量\n3-12,1\n4-20,2", "Row 2, column A"),
    "a missing lot": ("lot,time\nA,100\nA,200\n,300\nB,400", "Row 4, column A"),
    "a picture": (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "CSV"),
    "a web page": ("<html><table><tr><td>120</td></tr></table></html>", "CSV"),
    "JSON": ('{"failures": [120, 610, 1340]}', "CSV"),
}

TWO_LOTS = [
    {"id": "Lot A", "sample": {"failures": [100, 200, 250]}},
    {"id": "Lot B", "sample": {"failures": [300], "suspensions": [400]}},
]
LOTS = {
    "a lot column": "lot,time\nLot A,100\nLot B,300\nLot A,200\nｌｏｔ  a.,250\nLot B,400+",
    "a lot named once": "Lô;Giờ\nLot A;100\n;200\n;250\nLot B;300\n;400+",
    "one column each": "No,Lot A,Lot B\n1,100,300\n2,200,400+\n3,250,",
    "subtotals": "batch,no,time\nLot A,1,100\nLot A,2,200\nLot A,3,250\nLot A,Mean,183\n"
    "Lot A,Max,250\n"
    "Lot B,1,300\nLot B,2,400+\nLot B,Mean,350",
}


@pytest.mark.parametrize(("file", "sample"), READABLE.values(), ids=READABLE)
def test_a_plain_file_gives_its_sample(sample_of, file, sample):
    assert sample_of(file) == sample


@pytest.mark.parametrize(("file", "option", "value", "sample"), AMBIGUOUS.values(), ids=AMBIGUOUS)
def test_the_option_that_a_doubt_names_settles_it(
    problem_of, sample_of, file, option, value, sample
):
    problem = problem_of("life-data", file, "ambiguous_file")
    assert f"/{option}" in [fault["pointer"] for fault in problem["errors"]]
    assert f"`{option}`" in problem["detail"]
    assert sample_of(file, **{option: value}) == sample


@pytest.mark.parametrize(("file", "cause"), UNREADABLE.values(), ids=UNREADABLE)
def test_a_refusal_names_the_cell_or_the_cause(problem_of, file, cause):
    assert cause in problem_of("life-data", file, "unreadable_file")["detail"]


@pytest.mark.parametrize(
    ("heading", "failed", "suspended"),
    [
        ("Status (1=failed 0=censored)", 1, 0),
        ("Censor (0 = failure, 1 = suspension)", 0, 1),
        ("Status (failed=2, censored=1)", 2, 1),
        ("Failed (0=yes)", 0, 1),
        ("Censored (1=yes)", 0, 1),
        ("状态（1-失效，0-截尾）", 1, 0),
        ("Trạng thái (0: hỏng; 1: chưa hỏng)", 0, 1),
    ],
)
def test_a_heading_may_explain_its_codes(sample_of, heading, failed, suspended):
    file = f"time\t{heading}\n120.5\t{failed}\n610\t{failed}\n1340\t{failed}\n1500\t{suspended}"
    assert sample_of(file) == CENSORED


@pytest.mark.parametrize("headings", ["time,d", "time, d", "time,s", "time,c", "Hours,d"])
def test_codes_under_the_name_of_a_unit_are_not_decimals(problem_of, headings):
    problem_of("life-data", f"{headings}\n120,1\n610,1\n1500,0", "ambiguous_file")


@pytest.mark.parametrize("file", LOTS.values(), ids=LOTS)
def test_lots_are_kept_apart(read, file):
    assert read("life-data", file)["request"] == {"lots": TWO_LOTS}


def test_a_lot_may_be_named_like_a_summary(read):
    file = "lot,time\nStd,100\nMax,300\nStd,200\nMax,400"
    lots = read("life-data", file)["request"]["lots"]
    assert {lot["id"]: lot["sample"]["failures"] for lot in lots} == {
        "Std": [100, 200],
        "Max": [300, 400],
    }


def test_stresses_split_the_lots_unless_told_not_to(read, sample_of):
    file = "temp,time\n180,100\n180,200\n200,30\n200,40"
    assert [lot["id"] for lot in read("life-data", file)["request"]["lots"]] == ["180", "200"]
    assert sample_of(file, lot_column="none") == {"failures": [100, 200, 30, 40]}


def test_numbers_may_name_the_lots_of_columns(read):
    lots = read("life-data", "101,102\n500,100\n600,200", layout="columns")["request"]["lots"]
    assert {lot["id"]: lot["sample"]["failures"] for lot in lots} == {
        "101": [500, 600],
        "102": [100, 200],
    }


def test_a_third_code_is_not_taken_for_survivors(problem_of):
    problem_of("life-data", "time,status\n10,1\n20,0\n30,2", "ambiguous_file", failed_code="1")


def test_the_notes_account_for_every_row_and_column(read):
    file = "Fan test\nNo,Hours,Status,Qty,Oven\n1,120,F,2,x\n2,300,F,0,x\n3,500,S,7,y\nTotal,,,9,"
    notes = " ".join(read("life-data", file)["notes"])
    for part in (
        'titles: row 1 ("Fan test")',
        'row 6 ("Total 9")',
        "count of 0: row 4",
        'the times: column B ("Hours")',
        'the statuses: column C ("Status")',
        'the counts: column D ("Qty")',
        'Not read: column A ("No") and column E ("Oven")',
        "9 units: 2 failed and 7 survived",
    ):
        assert part in notes


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Müller µ", "cp1252"), ("甲厂", "gbk"), ("Đông Hà", "cp1258"), ("Đông", "utf-16-be")],
)
def test_a_lot_name_survives_its_code_page(read, name, encoding):
    file = f"lot,time\n{name},100\n".encode(encoding)
    assert read("life-data", file)["request"]["lots"][0]["id"] == name


def test_gbk_that_is_also_valid_utf8(sample_of):
    file = "time,状态\n120,失效\n".encode("gbk")
    assert file.decode("utf-8")
    assert sample_of(file) == {"failures": [120]}


def test_the_encoding_can_be_given(read):
    file = "lot,time\nПартия,100\n".encode("cp1251")
    assert read("life-data", file, encoding="windows-1251")["request"]["lots"][0]["id"] == "Партия"


@pytest.mark.parametrize(
    "options", [{"encoding": "rot13"}, {"encoding": "utf-32"}, {"time_column": "Hours"}]
)
def test_an_option_that_does_not_fit_is_named(problem_of, options):
    problem = problem_of("life-data", "time\n100\n", "unreadable_file", **options)
    assert [fault["pointer"] for fault in problem["errors"]] == [f"/{name}" for name in options]


@pytest.mark.parametrize(
    "media_type", ["application/json", "text/csv", "application/x-www-form-urlencoded"]
)
def test_the_content_type_does_not_matter(client, media_type):
    response = client.post(
        "/v1/files/life-data", content=b"120\n610", headers={"content-type": media_type}
    )
    assert response.json()["request"] == {"lots": [{"sample": {"failures": [120, 610]}}]}


def test_the_request_can_be_posted_as_it_is(read, answer):
    request = read("life-data", READABLE["counts"][0])["request"]
    fit = answer("/v1/weibull/fit-batch", request)["results"][0]["fit"]
    assert (fit["sample_size"], fit["failure_count"]) == (10, 4)
