"""One set of inputs goes on from analysis to analysis."""

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.stats import binom

from tests.workbench.browser import FIELD, LOT, STRESS

FOUR_DIGITS = 6e-4
EARLY = [12, 19, 25, 31, 38, 44, 52, 61, 70, 85]
LATE = list(range(900, 1300, 20))


def test_a_poor_fit_leads_to_the_other_analyses_of_the_same_data_and_options(bench):
    bench.skip_plots()
    rows = [f"{time},F,Seal" for time in EARLY] + [f"{time},F,<b>Wear</b>" for time in LATE]
    bench.paste("\n".join(["Hours,Status,Failure mode", *rows]))
    bench.field("Reliability at times").fill("500")
    readings = []
    bench.page.on("request", lambda sent: "/files/" in sent.url and readings.append(sent))

    def from_the_warning(lead):
        bench.choose("Fit")
        bench.calculate()
        warning = bench.result.get_by_role("listitem").filter(has_text="do not follow")
        expect(warning).to_contain_text("on its own (“Failure modes”)")
        warning.get_by_role("button", name=lead).click()

    from_the_warning("Assume no distribution")
    assert bench.figures("Reliability at 500")[0] == 66.67
    readings.clear()

    from_the_warning("Are there two populations?")
    expect(bench.headline).to_contain_text("33.33 % of the units")

    from_the_warning("Fit each failure mode")
    expect(bench.row("<b>Wear</b>").first).to_have_text("20")
    bench.follow("Life without “Seal”")
    assert bench.figures("Reliability at 500")[0] > 99

    from_the_warning("Which distribution fits best?")
    bench.follow("Lognormal")
    logs = np.log(EARLY + LATE)
    shown = [bench.figures("μ")[0], bench.figures("σ")[0]]
    assert shown == pytest.approx([logs.mean(), logs.std()], rel=FOUR_DIGITS)
    assert readings == []


def test_the_chosen_lot_goes_on_alone_and_all_go_into_a_comparison(bench):
    bench.skip_plots()
    lots = {"A": EARLY, "B": [3 * time for time in EARLY], "C": EARLY[:7]}
    bench.paste("\n".join(["Lot,Hours", *(f"{lot},{t}" for lot in lots for t in lots[lot])]))
    bench.calculate()
    bench.result.get_by_role("radio", name="C").check()
    bench.follow("Test the fit")
    expect(bench.result).to_contain_text("7 units")
    bench.menu("Lot to analyse").select_option("B")
    bench.calculate()
    expect(bench.result.get_by_role("heading", name="Lot: B")).to_be_visible()
    expect(bench.result).to_contain_text("10 units")

    bench.follow("Fit one distribution")
    expect(bench.result.get_by_role("radio", name="B")).to_be_checked()
    bench.follow("Do these lots differ?")
    assert bench.figures("B to A")[0] == 3

    bench.choose("No distribution")
    bench.button("Take all lots as one").click()
    bench.calculate()
    expect(bench.result).to_contain_text("27 units")


def test_a_comparison_leads_to_the_ranking_of_the_lot_that_fits_poorly(bench):
    bench.skip_plots()
    bench.choose("Compare lots")
    lots = {"A": EARLY, "B": EARLY + LATE}
    bench.paste("\n".join(["Lot,Hours", *(f"{lot},{t}" for lot in lots for t in lots[lot])]))
    bench.calculate()
    bench.follow("Which distribution fits B?")
    expect(bench.result).to_contain_text("30 units")


def test_a_poor_fit_of_data_that_no_ranking_takes_leads_to_another_distribution(bench):
    bench.skip_plots()
    bench.choose(STRESS)
    rows = [f"{heat},{time * k}" for heat, k in [(100, 3), (130, 1)] for time in EARLY + LATE]
    bench.paste("\n".join(["Temperature,Hours", *rows]))
    bench.calculate()
    bench.follow("Try the lognormal distribution")
    assert bench.figures("σ")[0] == pytest.approx(np.log(EARLY + LATE).std(), rel=FOUR_DIGITS)


def test_a_poor_fit_names_no_analysis_that_cannot_take_the_data(bench):
    bench.skip_plots()
    warning = bench.result.get_by_role("listitem").filter(has_text="do not follow")
    bench.choose(FIELD, "Warranty")
    bench.paste("Month,Shipped,2026-02,2026-03,2026-04,2026-05,2026-06\n2026-01,900,90,1,0,2,95")
    bench.calculate()
    expect(warning).to_contain_text("Look at the plot, and try another distribution.")

    bench.choose(STRESS, "Degradation")
    rows = [f"U{life},{t},{100 - 30 * t / life}" for life in EARLY + LATE for t in (0, 5, 10)]
    bench.paste("\n".join(["Unit,Hours,Value", *rows]))
    bench.field("End point").fill("70")
    bench.calculate()
    expect(bench.headline).to_contain_text("B10")
    expect(warning).to_contain_text("Look at the plot, and try another distribution.")


def test_a_fit_leads_to_a_forecast_which_asks_how_far_ahead(bench):
    bench.skip_plots()
    bench.paste("Months,Status,Count\n2,F,3\n5,F,4\n9,F,5\n12,S,400")
    bench.menu("Distribution").select_option("exponential")
    bench.menu("Bounds").select_option("lower")
    bench.calculate()
    bench.follow("How many more will fail?")
    expect(bench.menu("Bounds")).to_have_value("two_sided")
    expect(bench.field("Times ahead")).to_be_focused()
    bench.page.keyboard.type("6\n")
    rate = 12 / (2 * 3 + 5 * 4 + 9 * 5 + 12 * 400)
    assert bench.figures("6")[0] == pytest.approx(400 * -np.expm1(-6 * rate), rel=FOUR_DIGITS)


def test_an_option_that_comes_along_is_not_left_in_the_fold(bench):
    bench.more_options()
    bench.field("Age survived").fill("100")
    bench.more_options()
    bench.choose("No distribution")
    expect(bench.field("Age survived")).to_be_visible()


def test_a_plan_leads_to_its_verdict_and_switching_to_a_tightened_plan(bench):
    bench.skip_plots()
    bench.choose(LOT)
    for name, text in [("shape", "2"), ("Rated", "90"), ("Lot size", "250"), ("Acceptable", "2.5")]:
        bench.field(name).fill(text)
    bench.calculate()
    bench.follow("Judge a lot by this plan")
    expect(bench.field("Or their number")).to_be_focused()
    expect(bench.headline).to_be_hidden()
    bench.page.keyboard.type("0\n")
    expect(bench.headline).to_have_text("Accept the lot")

    # The next lot is not judged by this one's failures.
    bench.choose("Standard plan")
    bench.calculate()
    bench.follow("Judge a lot by this plan")
    expect(bench.field("Or their number")).to_have_value("")
    bench.field("Times of the failures").fill("10; 20; 30")
    bench.calculate()
    expect(bench.headline).to_have_text("Reject the lot")
    assert bench.figures("Time of the verdict") == [30]

    bench.choose("Switching")
    bench.field("Verdicts").fill("+ - r")
    bench.calculate()
    bench.follow("Find the next lot’s plan")
    # ISO 2859-1, code letter G at an AQL of 2.5: Ac is 2, or 1 when tightened.
    expect(bench.headline).to_contain_text("Test 32 units for a time of 90; accept on at most 1")
    risk = bench.figures("Producer’s: good lot rejected")[0]
    assert risk == pytest.approx(100 * binom.sf(1, 32, 0.025), rel=FOUR_DIGITS)
