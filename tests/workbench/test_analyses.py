"""Each analysis, from a laboratory's file to its downloaded report."""

import csv
import html
import json
import re
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
import xlsxwriter
from playwright.sync_api import expect
from scipy.stats import CensoredData, binom, chi2, weibull_min

from app.api.workbench import FOLDER
from app.schemas.reports import ReportDetails
from tests.workbench.browser import HEAT, LOT, STRESS

FILES = Path(__file__).parents[1] / "cases" / "files"
FOUR_DIGITS = 6e-4
BOLTZMANN = 8.617333262e-5
LOTS = {
    "A-1": [310, 455, 720, 880, 1130],
    "<img src=x onerror=alert(1)>": [95, 240, 410, 1300, 2250],
}


def scipy_fit(failures, suspensions=()):
    shape, _, scale = weibull_min.fit(CensoredData(failures, right=suspensions), floc=0)
    return pytest.approx([shape, scale], rel=FOUR_DIGITS)


def shown_fit(bench):
    return [bench.figures("Shape")[0], bench.figures("Scale")[0]]


def add_title(bench, title):
    bench.page.get_by_text("Title and other details").click()
    bench.field("Title").fill(title)


def test_a_vietnamese_file_gets_scipys_fit_and_a_vietnamese_report(bench):
    bench.pick(FILES / "vietnamese.csv")
    expect(bench.notes).to_contain_text("3 failed and 1 survived")
    bench.calculate()
    assert shown_fit(bench) == scipy_fit([120.5, 610, 1340], [1500])
    expect(bench.result.get_by_text("Warning:").first).to_be_visible()
    bench.wait_for_plot()

    title = "Lô 7 <b>& 'bạn'</b>"
    add_title(bench, title)
    report = bench.report("html", "vi").decode()
    assert 'lang="vi"' in report
    assert title in html.unescape(report)
    assert "<b>&" not in report


def test_a_workbook_made_to_arrhenius_law_gives_its_energy_back_and_a_pdf(bench, tmp_path):
    energy = 0.7
    with xlsxwriter.Workbook(tmp_path / "ovens.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for column, celsius in enumerate((125, 150, 175)):
            factor = np.exp(energy / BOLTZMANN * (1 / (celsius + 273.15) - 1 / 398.15))
            sheet.write_column(0, column, [f"{celsius} °C", *factor * np.array(LOTS["A-1"])])

    bench.choose(STRESS)
    bench.pick(tmp_path / "ovens.xlsx")
    bench.field("Stresses in service").fill("125")
    bench.calculate()
    assert bench.figures("Activation energy (eV)")[0] == energy
    in_service = [bench.figures("Shape")[0], bench.figures("Scale")[0]]
    assert in_service == scipy_fit(LOTS["A-1"])
    bench.wait_for_plot()
    assert bench.report("pdf").startswith(b"%PDF-")
    assert "word/document.xml" in ZipFile(BytesIO(bench.report("docx"))).namelist()


def test_example_a4_of_tcvn_4555_gets_its_plan_the_binomial_risk_and_a_report(bench):
    bench.choose(LOT)
    typed = {"shape": "2,5", "Rated time": "1500", "Lot size": "250", "Acceptable quality": "2,5"}
    for name, text in typed.items():
        bench.field(name).fill(text)
    bench.calculate()
    expect(bench.headline).to_have_text(
        "Test 32 units for a time of 1500; accept on at most 2 failures"
    )
    risk = bench.figures("Producer’s: good lot rejected")[0]
    assert risk == pytest.approx(100 * binom.sf(2, 32, 0.025), rel=FOUR_DIGITS)
    bench.wait_for_plot()
    assert "TCVN 4555" in bench.report("html").decode()

    # B2.5 = 1500 is the same requirement in another form.
    bench.menu("Acceptable quality, form").select_option("B-life")
    bench.field("Acceptable quality").fill("1500")
    bench.field("% failed by that life").fill("2.5")
    bench.calculate()
    assert bench.figures("Producer’s: good lot rejected")[0] == risk


def test_the_standards_destructive_test_gets_its_printed_index_and_a_report(bench):
    bench.choose(HEAT)
    bench.pick(FILES / "n3.dst")
    windows = bench.field("Windows")
    for wrong, fault in [("190: 312 to 840", "Nothing was aged"), ("180: 840-312", "window")]:
        windows.fill(wrong)
        bench.calculate()
        expect(windows).to_be_focused()
        expect(bench.inputs.locator(".fault:visible")).to_contain_text(fault)
    windows.fill("180: 432 to 840; 165: 528 to 1848; 150: 1680 to 2685; 135: 4728 to 7440")
    bench.calculate()
    expect(bench.headline).to_have_text("TI (HIC): 114 (12.4)")
    assert bench.figures("TC, its lower 95 % confidence limit (°C)") == [112.4]
    bench.wait_for_plot()
    with bench.page.expect_request("**/plot?format=svg&graph=property&temperature=165"):
        bench.menu("Graph").select_option("Property during ageing at 165 °C")
    bench.wait_for_plot()
    add_title(bench, "Laminate N3")
    report = bench.report("html").decode()
    assert "Laminate N3" in report
    assert "114 (12.4)" in report


def test_all_lots_are_listed_and_the_chosen_one_goes_into_the_report(bench):
    rows = [f"{lot}\t{time}\tF" for lot, times in LOTS.items() for time in times]
    bench.paste("\n".join(["Lot\tHours\tStatus", "C-3\t900\tS", *rows]))
    bench.calculate()
    expect(bench.result).to_contain_text("3 lots, 1 with no fit")
    for lot, times in LOTS.items():
        expect(bench.row(lot).first).to_have_text("5")
        assert [float(cell) for cell in bench.row(lot).all_inner_texts()[2:4]] == scipy_fit(times)
        bench.choose(lot)
        assert shown_fit(bench) == scipy_fit(times)
    with bench.page.expect_request("**/report?*") as sent:
        report = bench.report("html").decode()
    assert sent.value.post_data_json["request"]["sample"] == {"failures": times}
    assert lot in html.unescape(report)

    table = csv.DictReader(
        bench.download("Download all lots as CSV", ".csv").decode("utf-8-sig").splitlines()
    )
    assert [row["id"] for row in table] == ["C-3", *LOTS]

    bench.choose("C-3")
    expect(bench.result.locator(".fault:visible")).to_contain_text("fail")
    expect(bench.plot).to_be_hidden()
    expect(bench.button("Download the report")).to_be_hidden()


def test_one_of_many_lots_is_found_by_page_or_by_name(bench):
    bench.skip_plots()
    rows = [f"L{lot};{time + lot}" for lot in range(45) for time in LOTS["A-1"]]
    bench.paste("\n".join(["Lot;Hours", *rows]))
    bench.calculate()
    bench.button("Next").click()
    bench.button("Next").click()
    expect(bench.result.get_by_role("radio")).to_have_count(5)
    bench.page.get_by_role("searchbox", name="Find a lot").fill("l27")
    bench.choose("L27")
    assert shown_fit(bench) == scipy_fit(np.add(LOTS["A-1"], 27))


def test_every_detail_of_a_report_can_be_given_and_a_long_one_is_marked(bench):
    sent = set()
    bench.skip_plots()
    bench.button("One lot").click()
    add_title(bench, "x" * 301)
    bench.button("Download the report").click()
    expect(bench.field("Title")).to_be_focused()
    expect(bench.field("Title")).to_have_accessible_description(re.compile("300 characters"))
    for analysis, example in [(STRESS, "Three temperatures"), (HEAT, "Times")]:
        bench.choose(analysis)
        bench.button(example).click()
        expect(bench.headline).to_be_visible()
        for detail in bench.result.get_by_role("textbox").all():
            detail.fill("text")
        sent |= set(json.loads(bench.command("The report").splitlines()[-2])["details"])
    assert sent == set(ReportDetails.model_fields)


def test_77_parts_with_no_failure_give_the_chi_square_bound_in_fit(bench):
    bench.skip_plots()
    bench.choose(STRESS, "Known acceleration")
    bench.example("77 parts, no failure")
    factor = np.exp(0.7 / BOLTZMANN * (1 / 328.15 - 1 / 398.15))
    rate = chi2.ppf(0.6, 2) / (2 * 77 * 1000 * factor)
    claim = f"At most {1e9 * rate:.1f} FIT at 55 °C, with 60 % confidence"
    expect(bench.headline).to_have_text(claim)

    # The upper end of a two-sided 20 % interval is the same claim.
    bench.field("Confidence").fill("20")
    bench.menu("Bounds").select_option("two_sided")
    bench.calculate()
    expect(bench.headline).to_have_text(claim)


def test_one_step_is_a_test_at_constant_stress(bench):
    bench.skip_plots()
    bench.choose(STRESS, "Step stress")
    bench.paste("\n".join(map(str, LOTS["A-1"])))
    bench.field("Steps").fill("2000: 20")
    bench.menu("Relationship, stress 1").select_option("inverse_power")
    bench.field("Stresses in service").fill("10")
    bench.more_options()
    bench.field("Known slopes").fill("-3")
    bench.calculate()
    assert shown_fit(bench) == scipy_fit(np.multiply(LOTS["A-1"], 2**3))


def test_each_lot_has_its_own_steps_from_a_file_or_from_pasted_cells(bench, tmp_path):
    bench.skip_plots()
    bench.choose(STRESS, "Step stress")
    times = {"slow": [310, 455, 720], "fast": [95, 240]}
    bench.paste("\n".join(["Lot,Hours", *(f"{lot},{t}" for lot in times for t in times[lot])]))

    (tmp_path / "slow.csv").write_text("Time;Voltage\n400;10\n800;20\n")
    expect(bench.field("Steps of slow")).to_be_visible()
    with bench.page.expect_file_chooser() as chooser:
        bench.button("Read the steps from a file…").first.click()
    chooser.value.set_files(tmp_path / "slow.csv")
    bench.field("Ends").fill("Time")
    expect(bench.field("Steps of slow")).to_have_value("400: 10; 800: 20")

    bench.menu("Relationship, stress 1").select_option("inverse_power")
    bench.field("Stresses in service").fill("10")
    bench.more_options()
    bench.field("Known slopes").fill("-3")
    fast = bench.field("Steps of fast")
    for text, fault in [("", "This is needed"), ("100: 10; 200: 30", "after its last step")]:
        fast.fill(text)
        bench.calculate()
        expect(fast).to_have_accessible_description(re.compile(fault))

    cells = "Duration (h)\tVoltage\n100\t10\n200\t30\n"
    bench.page.evaluate("text => navigator.clipboard.writeText(text)", cells)
    fast.press("Control+V")
    expect(fast).to_have_value("100: 10; 300: 30")
    bench.calculate()
    # An hour at 20 uses up as much life as 8 at 10, and an hour at 30 as much as 27.
    assert shown_fit(bench) == scipy_fit([310, 400 + 55 * 8, 400 + 320 * 8, 95, 100 + 140 * 27])
    expect(bench.row("fast").first).to_have_text("10")


def test_a_comparison_bounds_each_lots_own_life_and_says_what_age_it_is_from(bench, answer):
    bench.skip_plots()
    lots = {"A": LOTS["A-1"], "B": [150, 240, 410, 1300, 2250]}
    bench.paste("\n".join(["Lot,Hours", *(f"{lot},{t}" for lot in lots for t in lots[lot])]))
    bench.field("Reliability at times").fill("400")
    bench.more_options()
    bench.field("Age survived").fill("100")
    bench.calculate()
    expect(bench.result.locator("#lots")).to_contain_text("has survived to 100")
    bench.follow("Do these lots differ?")
    table = bench.result.get_by_role("table", name="Reliability at 400, with two-sided 90 %")
    alone = {"sample": {"failures": lots["B"]}, "age": 100, "reliability_times": [400]}
    [wanted] = answer("/v1/weibull/fit", alone)["reliabilities"]
    expect(table.get_by_role("row").last.get_by_role("cell")).to_have_text(
        [f"{100 * wanted[name]:.2f} %" for name in ("estimate", "lower", "upper")]
    )
    expect(bench.result).to_contain_text("has survived to 100")


def test_a_demonstration_of_a_mean_life_gets_the_exponentials_time_rounded_up(bench):
    bench.choose(LOT, "Demonstration")
    bench.example("A mean life")
    expect(bench.field("Rated time")).to_be_hidden()
    time = np.ceil(5000 * np.log(10) / 10)
    expect(bench.headline).to_have_text(
        f"Test 10 units for a time of {time:g}; accept on no failure"
    )


def test_ageing_at_one_temperature_gives_no_index_but_its_property_graph(bench):
    rows = (FOLDER / "examples" / "destructive.csv").read_text("utf-8").splitlines()
    bench.choose(HEAT)
    bench.paste("\n".join(row for row in rows if not row.startswith("2")))
    bench.calculate()
    bench.field("End point").fill("50")
    bench.calculate()
    bench.wait_for_plot()
    expect(bench.plot).to_have_accessible_name("Property during ageing at 180 °C")
    expect(bench.headline).to_be_hidden()
    expect(bench.button("Download the report")).to_be_hidden()
