import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.files.workbooks import ods, xlsx

SHIPPED = [1200, 1350, 1100]
RETURNS = [[3, 6, 8], [4, 5], [2]]
SAMPLE = {
    "intervals": [
        {"start": 0, "end": 1, "count": 9},
        {"start": 1, "end": 2, "count": 11},
        {"start": 2, "end": 3, "count": 8},
    ],
    "suspensions": [1, 2, 3],
    "suspension_counts": [1098, 1341, 1183],
}
MONTHS = ["2025-11", "2025-12", "2026-01", "2026-02"]
LABELS = [
    MONTHS,
    ["Nov-25", "Dec-25", "Jan-26", "Feb-26"],
    ["25-Nov", "25-Dec", "26-Jan", "26-Feb"],
    ["1-Nov", "1-Dec", "1-Jan", "1-Feb"],
    ["NOVEMBER", "DECEMBER", "JANUARY", "FEBRUARY"],
    ["Aug. 2025", "Sept. 2025", "Oct. 2025", "Nov. 2025"],
    ["11/2025", "12/2025", "01/2026", "02/2026"],
    ["202511", "202512", "202601", "202602"],
    ["2025-11-30", "2025-12-31", "2026-01-31", "2026-02-28"],
    ["01/11/2025", "01/12/2025", "01/01/2026", "01/02/2026"],
    ["11/1/25", "12/1/25", "1/1/26", "2/1/26"],
    ["45962", "45992", "46023", "46054"],
    ["2025-07-01", "2025-10-01", "2026-01-01", "2026-04-01"],
    ["22.12.2025", "29.12.2025", "05.01.2026", "12.01.2026"],
    ["Q3 2025", "Q4 2025", "Q1 2026", "Q2 2026"],
    ["2025Q3", "2025Q4", "2026Q1", "2026Q2"],
    ["3Q25", "4Q25", "1Q26", "2Q26"],
    ["Q3", "Q4", "Q1", "Q2"],
    ["2026-W52", "2026-W53", "2027-W01", "2027-W02"],
    ["2022", "2023", "2024", "2025"],
    ["1", "2", "3", "4"],
    ["0", "1", "2", "3"],
    ["Tháng 11/2025", "Tháng 12/2025", "Tháng 1/2026", "Tháng 2/2026"],
    ["T11", "T12", "T1", "T2"],
    ["Quý III/2025", "Quý IV/2025", "Quý I/2026", "Quý II/2026"],
    ["2025年11月", "2025年12月", "2026年1月", "2026年2月"],
    ["2025年第三季度", "2025年第四季度", "2026年第一季度", "2026年第二季度"],
    ["十一月", "十二月", "一月", "二月"],
]


def chart(labels=MONTHS, filler="", shipped=SHIPPED, returns=RETURNS):
    rows = [[labels[at], shipped[at], *[filler] * at, *row] for at, row in enumerate(returns)]
    return [["Month", "Shipped", *labels[1:]], *rows]


def by_age(headings=(1, 2, 3), filler=""):
    rows = [[MONTHS[at], SHIPPED[at], *row, *[filler] * at] for at, row in enumerate(RETURNS)]
    return [["Month", "Shipped", *headings], *rows]


def with_totals(label="Total"):
    rows = [[*row, total] for row, total in zip(chart(), [label, 17, 9, 2], strict=True)]
    return [*rows, [label, 3650, 3, 10, 15, 28]]


def text(rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows) + "\n"


def changed(rows, row, column, cell):
    rows[row][column] = cell
    return text(rows)


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


@pytest.mark.parametrize("labels", LABELS, ids=lambda labels: labels[0])
def test_periods_are_read_as_people_write_them(read, labels):
    answer = read("warranty", text(chart(labels)))
    assert answer["request"] == {"sample": SAMPLE, "horizons": [1, 2, 3]}
    assert not answer["warnings"]


LAYOUTS = {
    "dashes": text(chart(filler="–"), ";"),
    "zeros": text(chart(filler=0), "\t"),
    "totals": text(with_totals()),
    "vietnamese totals": text(with_totals("Tổng cộng")),
    "unlabelled totals": text(with_totals("")),
    "title and remark": text([["Returns", "2026-03-02"], [], *chart(), [], ["Source: ERP"]]),
    "two rows of headings": text(
        [["Month", "Units", "Returns"], ["", "", *MONTHS[1:]], *chart()[1:]]
    ),
    "serial and rate": text(
        [
            [n, *row, r]
            for n, row, r in zip(
                ["No.", 1, 2, 3], chart(), ["Rate", "1.4%", "0.7%", "0.2%"], strict=True
            )
        ]
    ),
    "newest first": text([chart()[0], *chart()[:0:-1]]),
    "mirrored": text(row[::-1] for row in chart()),
    "turned over": text(zip(*chart(), strict=True)),
    "grouped thousands": text(chart(shipped=["1.200", "1.350", "1.100"]), ";"),
    "empty first column": text(
        [[*row[:2], "" if at else MONTHS[0], *row[2:]] for at, row in enumerate(chart())]
    ),
    "by age": text(by_age()),
    "by age from 0": text(by_age(("MIS 0", "MIS 1", "MIS 2"), "-")),
    "xlsx": xlsx({"Returns": with_totals()}),
    "ods": ods({"Returns": chart()}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_sample(read, layout):
    answer = read("warranty", LAYOUTS[layout])
    assert (answer["request"]["sample"], answer["warnings"]) == (SAMPLE, [])


def test_returns_in_the_month_of_shipment_are_age_1(read):
    rows = chart()
    rows[0][2:] = MONTHS[:3]
    assert read("warranty", text(rows))["request"]["sample"] == SAMPLE


@given(st.data())
def test_a_chart_of_any_counts_gives_their_sums_by_age(read, data):
    size = data.draw(st.integers(2, 7))
    counts = [st.lists(st.integers(0, 9), min_size=n, max_size=n) for n in range(size, 0, -1)]
    returns, labels = data.draw(st.tuples(*counts)), [f"2025-{m:02}" for m in range(3, size + 4)]
    rows = chart(labels, data.draw(st.sampled_from(["", "-", 0])), [100] * size, returns)
    sample = read("warranty", text(rows))["request"]["sample"]
    sums = {age + 1: sum(row[age] for row in returns[: size - age]) for age in range(size)}
    assert {one["end"]: one["count"] for one in sample["intervals"]} == {
        age: count for age, count in sums.items() if count
    }
    assert sample["suspension_counts"] == [100 - sum(row) for row in returns[::-1]]


def test_the_options_shape_the_request(read):
    request = read("warranty", text(chart()), return_age="end", horizons="6,12", age_limit=2)[
        "request"
    ]
    assert request == {
        "sample": {
            "failures": [1, 2],
            "failure_counts": [9, 11],
            "suspensions": [1, 2],
            "suspension_counts": [1098, 1341 + 1191],
        },
        "horizons": [6, 12],
        "age_limit": 2,
    }


def test_shipments_with_no_period_of_returns_yet_are_future_units(read):
    request = read("warranty", text([*chart(), ["2026-02", 900], ["2026-03", 950]]))["request"]
    assert request["sample"] == SAMPLE
    assert request["future_units"] == [{"start": 0, "count": 900}, {"start": 1, "count": 950}]


@pytest.mark.parametrize(
    ("file", "cell", "cause"),
    [
        (changed(chart(), 2, 1, 8), "Row 3, column E", "more returns than the 8 units"),
        (changed(chart(), 0, 4, "2026-03"), "Row 1, column E", "gap"),
        (changed(chart(), 3, 0, "2026-02"), "Row 4, column A", "gap"),
        (changed(chart(), 3, 0, "2025-12"), "Row 4, column A", "same period"),
        (changed(chart(), 3, 0, "Q1 2026"), "Row 4, column A", "alike"),
        (changed(chart(), 2, 0, "Dezember"), "Row 3, column A", "shipping period"),
        (changed(chart(), 1, 0, "Novembre"), "Row 2, column A", "shipping period"),
        (changed(chart(), 0, 4, "Fbe-26"), "Row 1, column E", "period of returns"),
        (changed(chart(), 3, 2, 1), "Row 4, column C", "before this shipment"),
        (changed(chart(), 1, 3, 2.5), "Row 2, column D", "whole number"),
        (changed(chart(), 1, 3, -2), "Row 2, column D", "whole number"),
        (changed(chart(), 1, 1, ""), "Row 2, column B", "number shipped"),
        (changed(with_totals(), 4, 3, 11), "Row 5, column D", "should be 10"),
    ],
)
def test_a_fault_is_named_by_its_cell(problem_of, file, cell, cause):
    detail = problem_of("warranty", file, "unreadable_file")["detail"]
    assert detail.startswith(cell)
    assert cause in detail


def test_a_table_of_lives_is_no_chart(problem_of):
    problem = problem_of("warranty", "Hours,Status\n310,F\n455,S\n", "unreadable_file")
    assert "A Nevada chart has" in problem["detail"]


def test_running_totals_are_asked_about_and_taken_apart(read, problem_of):
    file = text([["Cumulative returns"], *chart(returns=[[3, 9, 17], [4, 9], [2]])])
    assert problem_of("warranty", file, "ambiguous_file")["errors"][0]["pointer"] == "/cumulative"
    assert read("warranty", file, cumulative=True)["request"]["sample"] == SAMPLE


def test_returns_that_stop_with_the_warranty_are_no_proof_of_long_life(read, problem_of):
    def file(after):
        return text(chart(returns=[[9, 8, after], [7, 9], [8]]))

    assert (
        problem_of("warranty", file(""), "ambiguous_file")["errors"][0]["pointer"] == "/age_limit"
    )
    assert codes(read("warranty", file(0))) == ["returns_stop"]
    assert read("warranty", file(""), age_limit=2)["request"]["sample"]["suspensions"] == [1, 2]
    short = read(
        "warranty",
        text([row[:4] for row in by_age()] + [["2026-02", 50, 1, ""]]).replace(
            "1100,2,", "1100,2,1"
        ),
    )
    assert (codes(short), short["request"]["age_limit"]) == (["age_limit_assumed"], 2)


def test_empty_last_columns_are_still_to_come_unless_blanks_mean_none(read, problem_of):
    rows = chart()
    rows[0].append("2026-03")
    answer = read("warranty", text(rows))
    assert (answer["request"]["sample"], codes(answer)) == (SAMPLE, ["periods_left_out"])
    sparse = changed(rows, 1, 3, "")
    assert problem_of("warranty", sparse, "ambiguous_file")["errors"][0]["pointer"] == "/oldest_age"
    older = read("warranty", sparse, oldest_age=4, age_limit=12)["request"]["sample"]
    assert older["suspensions"] == [2, 3, 4]


def test_zeros_that_fill_a_chart_by_age_are_not_counted(read):
    answer = read("warranty", text(by_age(filler=0)))
    assert (answer["request"]["sample"], codes(answer)) == (SAMPLE, ["periods_left_out"])
