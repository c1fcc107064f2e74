"""A known sample is written in many layouts, among distracting columns.

The answer is that sample, a question or a warning: never another sample in silence.
"""

import csv
import io
from collections import Counter
from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from app.compute.errors import AmbiguousFileError
from app.files.accelerated import read_accelerated
from app.files.life_data import read_life_data
from app.files.thermal import read_thermal
from app.schemas.files import AcceleratedFileOptions, LifeDataFileOptions, ThermalFileOptions
from tests.files.workbooks import xlsx

TODAY = date(2025, 6, 30)
END = 3000

# A survivor ran to the end, so that a thermal test can have it too.
samples = st.lists(st.integers(30, END - 1) | st.just(END), min_size=4, max_size=10).filter(
    lambda lives: min(lives) < END
)


def column(lives, failed, survived):
    """Each argument is a cell, or makes one of a life."""
    chosen = [(failed if life < END else survived, life) for life in lives]
    return [cell(life) if callable(cell) else cell for cell, life in chosen]


def layouts(lives, one_of):
    """Each layout's columns, and the true answers to its questions."""
    gap = one_of(["", "-", "N/A"])
    spelling = one_of(["%Y-%m-%d", "%d/%m/%Y", "%d %b %Y", "%Y%m%d", "%d.%m.%y"])
    reason = one_of(["End of test", "Planned overhaul", "Sent to Hue", "none", ""])
    hours = {one_of(["Hours", "Tuổi thọ", "寿命"]): lives}
    status = {"Status": column(lives, "F", "S")}
    began = [TODAY - timedelta(END + (life < END) * 7 * row) for row, life in enumerate(lives)]
    failed_on = [
        (day + timedelta(life)).strftime(spelling) if life < END else gap
        for day, life in zip(began, lives, strict=True)
    ]
    fitted = [1000 + 137 * row * row for row in range(len(lives))]
    removed = [first + life for first, life in zip(fitted, lives, strict=True)]
    return [
        (hours | status, {}),
        (hours | {"event": column(lives, 1, 0)}, {}),
        (hours | {one_of(["Failure date", "Ngày hỏng", "故障日期"]): failed_on}, {}),
        (hours | {"Failed at": column(lives, int, gap)}, {}),
        (
            {"Failure time": column(lives, int, gap), "Suspension time": column(lives, gap, int)},
            {},
        ),
        (
            hours | {"Reason": column(lives, lambda life: ["seal", "leak"][life % 2], reason)},
            {"status_column": "Reason", "failed_code": "seal,leak"},
        ),
        (hours | status | {"Subset ID": column(lives, "Gasket", "")}, {}),
        (hours | status | {"Number in Group": [1] * len(lives)}, {}),
        ({"Run time (h:mm)": [f"{life}:00" for life in lives]} | status, {}),
        (
            {"Installed": [day.strftime(spelling) for day in began], "Failed on": failed_on},
            {"as_of": TODAY, "date_order": "day_first"},
        ),
        ({"Start hours": fitted, "End hours": removed} | status, {"start_end": "readings"}),
    ]


def distractions(rows):
    """Columns that say nothing of any life."""
    numbers = range(rows)
    return {
        "Unit": [chr(ord("A") + n) for n in numbers],
        "Serial": [f"SN-{n + 17}" for n in numbers],
        "Ambient temp (C)": [21 + n % 3 for n in numbers],
        "Downtime (h)": [2.5 + n for n in numbers],
        "Repair cost": [900 - 70 * n for n in numbers],
        "Weight (kg)": [31.5 + n * n for n in numbers],
        "Operator": [["KT", "LM"][n % 2] for n in numbers],
        "Report date": [f"2025-07-{n + 10}" for n in numbers],
        "Logged": [20250710 + n for n in numbers],
        "Clock": [f"{(n + 8) % 24}:30" for n in numbers],
        "Notes": ["checked twice" * (n == 1) for n in numbers],
        "Zeta": [47.3 * (n + 2) for n in numbers],
    }


@st.composite
def files(draw, lives, leading):
    def one_of(choices):
        return draw(st.sampled_from(choices))

    columns, answers = one_of(layouts(lives, one_of))
    others = distractions(len(lives))
    chosen = draw(st.lists(st.sampled_from(sorted(others)), max_size=3, unique=True))
    columns = leading | columns | {name: others[name] for name in chosen}
    headings = draw(st.permutations(list(columns)))
    rows = [headings, *map(list, zip(*(columns[name] for name in headings), strict=True))]
    fit = one_of(["", "beside", "below"])
    if fit == "beside":
        rows[:2] = [[*rows[0], "", "Beta", 1.8], [*rows[1], "", "Eta", 1140]]
    elif fit == "below":
        rows += [[], ["Shape", 1.8], ["Scale", 1140]]
    if delimiter := one_of([",", ";", "\t", None]):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter).writerows(rows)
        return text.getvalue().encode(), answers, "Installed" in columns
    return xlsx({"Data": rows}), answers, "Installed" in columns


def reading_of(reader, options, file, answers):
    """A layout that needs no answer may raise no question, and the true answers settle any."""
    try:
        return reader(file, options()), False
    except AmbiguousFileError as doubt:
        if not answers.keys() & {pointer[1:] for pointer in doubt.pointers}:
            raise
    return reader(file, options(**answers)), True


def check(found, wanted, reading, was_asked):
    codes = {warning.code for warning in reading.warnings}
    is_warned = not was_asked and codes & {"possible_survivors", "intervals_assumed"}
    assert found == wanted or is_warned


def units(sample):
    failed = Counter(sample.failures or ())
    return failed, Counter(sample.suspensions or ()), sample.intervals


def units_of(lives):
    return Counter(n for n in lives if n < END), Counter(n for n in lives if n == END), None


def test_failure_times_that_repeat_the_running_times_raise_no_question():
    reading = read_life_data(b"Hours,Failed at\n30,30\n45,45\n70,70\n", LifeDataFileOptions())
    assert [lot.sample.failures for lot in reading.request.lots] == [[30, 45, 70]]


def test_a_thermal_table_asks_about_starts_and_ends_that_could_be_readings():
    file = b"Oven temperature,Start hours,End hours\n180,1000,1030\n180,1137,1167\n180,1548,1578\n"

    def options(**answers):
        return ThermalFileOptions(test_type="times", **answers)

    reading, was_asked = reading_of(read_thermal, options, file, {"start_end": "readings"})
    assert (was_asked, reading.request.groups[0].times) == (True, [30, 30, 30])


@settings(max_examples=300)
@given(samples, st.data())
def test_life_data(lives, data):
    file, answers, _ = data.draw(files(lives, {}))
    reading, was_asked = reading_of(read_life_data, LifeDataFileOptions, file, answers)
    check(
        [units(lot.sample) for lot in reading.request.lots], [units_of(lives)], reading, was_asked
    )


@settings(max_examples=100)
@given(samples, samples, st.data())
def test_an_accelerated_test(cool, hot, data):
    degrees = {"Oven temperature": [125] * len(cool) + [150] * len(hot)}
    file, answers, _ = data.draw(files(cool + hot, degrees))
    reading, was_asked = reading_of(read_accelerated, AcceleratedFileOptions, file, answers)
    found = [(level.stresses, units(level.sample)) for level in reading.request.levels]
    check(found, [([125], units_of(cool)), ([150], units_of(hot))], reading, was_asked)


@settings(max_examples=100)
@given(samples, st.data())
def test_a_thermal_test(lives, data):
    def options(**answers):
        return ThermalFileOptions(test_type="times", **answers)

    file, answers, in_days = data.draw(files(lives, {"Oven temperature": [180] * len(lives)}))
    reading, was_asked = reading_of(read_thermal, options, file, answers)
    found = [(sorted(group.times), group.specimens) for group in reading.request.groups]
    hours = sorted(life * (24 if in_days else 1) for life in lives if life < END)
    check(found, [(hours, len(lives))], reading, was_asked)
