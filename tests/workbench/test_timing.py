"""Slow, overtaken and failing calls."""

from playwright.sync_api import expect

from tests.workbench.browser import HEAT

FIVE = "310\n455\n720\n880\n1130\n"
SIX = FIVE + "1400\n"


def hold_next(bench, pattern):
    """Keep the next such request waiting, and give the list that it will be put in."""
    held = []
    bench.page.route(pattern, lambda route: held.append(route), times=1)
    return held


def test_a_change_of_any_input_takes_the_result_away(bench):
    for change in (
        lambda: bench.field("Confidence").fill("95"),
        lambda: bench.menu("Bounds").select_option("lower"),
        lambda: bench.field("Paste from a spreadsheet").press("1"),
        lambda: bench.choose(HEAT),
    ):
        bench.paste(FIVE)
        bench.calculate()
        bench.wait_for_plot()
        change()
        for part in (bench.headline, bench.plot, bench.button("Copy as curl")):
            assert part.is_hidden()


def test_a_slow_answer_shows_progress_and_is_dropped_for_a_newer_one(bench):
    bench.skip_plots()
    for route, progress in [
        ("files/life-data", "Reading the data"),
        ("weibull/fit", "Calculating"),
    ]:
        held = hold_next(bench, f"**/v1/{route}")
        bench.paste(FIVE)
        with bench.page.expect_request(f"**/v1/{route}") as slow:
            bench.calculate()
        expect(bench.page.get_by_role("progressbar", name=progress)).to_be_visible()
        bench.paste(SIX)
        bench.calculate()
        expect(bench.result).to_contain_text("6 units")
        held[0].continue_()
        assert slow.value.response() is None
        expect(bench.result).to_contain_text("6 units")
        expect(bench.notes).to_contain_text("6 units")


def test_work_that_ignores_its_cancellation_still_does_not_count(bench):
    outcomes = bench.page.evaluate("""async () => {
      const { Task } = await import("./workbench/task.js");
      const task = new Task(document.createElement("div"), "task.calculating", reportError);
      const late = Promise.withResolvers();
      const older = task.run(() => late.promise);
      const newer = await task.run(async () => "newer");
      late.resolve("older");
      return [await older, newer];
    }""")
    assert outcomes == [None, "newer"]


def test_a_calculation_can_be_cancelled_and_a_failed_one_tried_again(bench):
    bench.skip_plots()
    bench.paste(FIVE)
    expect(bench.notes).to_be_visible()
    held = hold_next(bench, "**/v1/weibull/fit")
    bench.calculate()
    bench.button("Cancel").click()
    expect(bench.inputs).to_contain_text("Calculating was cancelled.")
    held[0].abort()

    for fail, message in [
        (lambda route: route.abort(), "The service did not answer"),
        (lambda route: route.fulfill(status=504, body="<h1>Timeout</h1>"), "HTTP status 504"),
    ]:
        bench.page.route("**/v1/weibull/fit", fail, times=1)
        bench.calculate()
        expect(bench.page.locator(":focus")).to_contain_text(message)
    bench.calculate()
    expect(bench.result).to_contain_text("5 units")
