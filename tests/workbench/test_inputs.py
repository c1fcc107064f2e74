"""Doubtful files, typed numbers, and where errors appear."""

import re

import pytest
from playwright.sync_api import expect

from tests.workbench.browser import FIELD, HEAT, LIFE, LOT, STRESS

CODED = "time,censor\n120.5,0\n610,0\n1340,0\n1500,1\n"
TIMES = "310\n455\n720\n880\n1130\n"
PARSE = """async ([parser, text]) => {
  const numbers = await import("./workbench/numbers.js");
  try {
    return numbers[parser](text, ...(parser === "parseList" ? [numbers.parseNumber] : []));
  } catch (error) {
    if (error instanceof numbers.TypingError) return null;
    throw error;
  }
}"""
READINGS = {
    "parseNumber": {
        "2.5": 2.5, "2,5": 2.5, "0,125": 0.125, "−40": -40, "2,5e-6": 2.5e-6, "2.453": 2.453,
        "1234,567": 1234.567, "1,205": None, "20.000": None, "1.234,5": None, "1 500": None,
        "12 h": None, "0x10": None, "1e999": None, "Infinity": None, ",": None,
        "１２．５": 12.5, "10²": None,
    },
    "parseCount": {"2000": 2000, "2,5": None, "2,000": None},
    "parsePercent": {"99,9": 0.999, "95 %": 0.95, "100": None, "0": None},
    "parseList": {
        "1; 10;50": [1, 10, 50], "1,5; 2,5": [1.5, 2.5], "10, 50": [10, 50], "0,1": [0.1],
        "1，5；10": [1, 5, 10],
        "1,5;": [1.5], "10,50": None, "1,10,50": None, "1 500": None, "1,500; 20": None,
    },
}  # fmt: skip


def expect_fault(field, text):
    expect(field).to_have_attribute("aria-invalid", "true")
    expect(field).to_have_accessible_description(re.compile(text))


def test_an_ambiguous_file_asks_for_its_option_and_the_next_file_asks_again(bench):
    bench.paste(CODED)
    code = bench.field("Code of a failure")
    expect_fault(code, "unclear whether that unit failed")
    code.fill("0")
    expect(bench.notes).to_contain_text("3 failed and 1 survived")
    code.fill("1")
    expect(bench.notes).to_contain_text("1 failed and 3 survived")

    bench.paste(CODED.replace("censor", "status"))
    expect_fault(code, "unclear whether that unit failed")
    expect(code).to_have_value("")
    expect(bench.notes).to_be_hidden()


def test_a_dropped_file_with_two_stresses_asks_for_a_relationship_for_each(bench):
    levels = [(100, 10, 8), (100, 20, 3), (130, 10, 2), (130, 20, 1)]
    rows = [f"{t},{v},{life * k}" for t, v, life in levels for k in (60, 100, 170)]
    transfer = bench.page.evaluate_handle(
        """text => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([text], "<b>two</b>.csv"));
          return transfer;
        }""",
        "\n".join(["Temperature (°C),Voltage (V),Hours", *rows]),
    )
    bench.choose(STRESS)
    bench.inputs.dispatch_event("drop", {"dataTransfer": transfer})
    expect(bench.inputs).to_contain_text("<b>two</b>.csv")
    expect_fault(bench.menu("Relationship, stress 1"), "how life depends on")
    bench.menu("Relationship, stress 1").select_option("Arrhenius")
    bench.menu("Relationship, stress 2").select_option("Inverse power")
    bench.calculate()
    expect(bench.row("130 °C; 20").first).to_have_text("3")
    bench.menu("Graph").select_option("Life against stress 2 (inverse power)")
    bench.wait_for_plot()


def test_every_option_that_a_refusal_can_name_has_a_field(bench, client):
    paths = client.get("/openapi.json").json()["paths"]
    for route, menu, elsewhere in [
        ("life-data", [LIFE], []),
        ("warranty", [FIELD, "Warranty returns"], ["horizons"]),
        ("repairs", ["Repairable systems"], []),
        ("accelerated", [STRESS], []),
        ("degradation", ["Degradation"], ["path"]),
        ("thermal", [HEAT], []),
    ]:
        bench.choose(*menu)
        names = bench.inputs.locator(":is(label, legend) code").all_text_contents()
        options = {option["name"] for option in paths[f"/v1/files/{route}"]["post"]["parameters"]}
        assert {*names, *elsewhere} == options - {"language"}


def test_a_files_warning_is_shown_with_the_option_that_would_settle_it(bench):
    bench.paste("310\t12\t7\n455\t19\t88\n720\t33\t140\n880\t41\t260\n")
    expect(bench.notes).to_contain_text("Warning: Columns")
    expect(bench.menu("Layout")).to_be_visible()
    bench.menu("Language of the page").select_option("zh")
    expect(bench.notes.locator(".warnings")).to_have_text(re.compile("^警告：.*列"))


def test_errors_stand_at_their_cause_and_take_the_focus(bench):
    data = bench.field("Paste from a spreadsheet")
    bench.paste("Hours\n310\n<i>soon</i>\n720\n880\n")
    expect(data).to_have_accessible_description(re.compile("Row 3.*<i>soon</i>"))

    bench.paste("900+\n950+\n")
    bench.calculate()
    expect(bench.page.locator("#data-fault")).to_be_focused()
    expect(bench.notes).to_contain_text("0 failed")

    bench.paste(TIMES)
    for name, text, fault in [
        ("Known shape", "-2", "greater than"),  # found by the service
        ("Reliability at times", "1,205", "how many numbers"),  # found by the page
        ("Confidence", "0,95", "percentage from 1"),
    ]:
        bench.field(name).fill(text)
        bench.calculate()
        expect_fault(bench.field(name), fault)
        expect(bench.field(name)).to_be_focused()
        expect(bench.headline).to_be_hidden()


def test_a_refusal_shows_the_field_that_is_the_way_out(bench):
    bench.paste("900+\n950+\n")
    bench.calculate()
    expect(bench.page.locator("#data-fault")).to_contain_text("Give “Known shape”")
    expect(bench.field("Known shape")).to_be_visible()

    bench.paste(TIMES)
    for analysis, option in [("Compare lots", "Lots"), ("Failure modes", "Failure modes")]:
        bench.choose(analysis)
        bench.calculate()
        expect(bench.field(option)).to_be_visible()

    bench.choose(STRESS, "Known acceleration")
    bench.calculate()
    expect_fault(bench.field("Units on test"), "This is needed")


def test_the_limits_of_a_percentage_are_told_as_percentages(bench):
    bench.choose(LOT)
    for analysis, name, text, fault in [
        ("Exact design", "Producer’s risk", "60", "to 50"),
        ("Demonstration", "Reliability", "0.95", "percentage from 1"),
    ]:
        bench.choose(analysis)
        bench.field(name).fill(text)
        bench.calculate()
        expect_fault(bench.field(name), fault)


def test_typed_numbers_have_one_reading_or_none(bench):
    for parser, readings in READINGS.items():
        assert {text: bench.page.evaluate(PARSE, [parser, text]) for text in readings} == readings


@pytest.mark.parametrize(("text", "value"), [("2.453", None), ("2.4530", 2.453)])
def test_a_point_may_group_thousands_in_a_vietnamese_browser(visit, base_url, text, value):
    page = visit(f"{base_url}/", locale="vi-VN").page
    assert page.evaluate(PARSE, ["parseNumber", text]) == value


def test_a_reliability_just_under_one_is_not_rounded_to_certainty(bench):
    shown = bench.page.evaluate(
        "async values => values.map((await import('./workbench/format.js')).percent)",
        [0.5, 0.9994, 0.9999973, 1, None],
    )
    assert shown == ["50.00 %", "99.940 %", "99.99973 %", "100.0 %", "—"]
