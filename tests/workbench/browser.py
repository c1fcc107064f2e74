"""The system's Chromium, and the workbench as its user sees it."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
# Playwright adds the flags that keep Chromium itself off the network.
FLAGS = ["--disable-gpu", "--disable-quic"]
PATIENCE_MILLISECONDS = 60_000
LIFE, FIELD, STRESS, LOT, HEAT = "How long", "in service?", "short test", "lot pass", "How hot"

expect.set_options(timeout=PATIENCE_MILLISECONDS)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser
        browser.close()


class Workbench:
    """Controls are found by their accessible names, so each use also checks a label."""

    def __init__(self, page):
        self.page = page
        self.inputs = page.get_by_role("form", name="Inputs")
        self.result = page.get_by_role("region", name="Result", exact=True)
        self.headline = self.result.locator(".headline")
        self.plot = self.result.get_by_role("img")
        self.notes = page.locator("#reading")

    def field(self, name):
        return self.page.get_by_role("textbox", name=name).first

    def menu(self, name):
        return self.page.get_by_role("combobox", name=name).first

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def choose(self, *names):
        """A question, an analysis or a lot, one after the other."""
        for name in names:
            self.page.get_by_role("radio", name=name).check()

    def more_options(self):
        self.inputs.get_by_text("More options").click()

    def example(self, name):
        self.button(name).click()
        expect(self.headline).to_be_visible()

    def follow(self, lead):
        self.result.get_by_role("button", name=lead, exact=True).first.click()

    def paste(self, text):
        self.field("Paste from a spreadsheet").fill(text)

    def pick(self, file):
        with self.page.expect_file_chooser() as chooser:
            self.button("Choose a file…").click()
        chooser.value.set_files(file)

    def calculate(self):
        self.button("Calculate").click()

    def row(self, name):
        """The cells of the result's row that has this heading."""
        heading = self.page.get_by_role("rowheader", name=name, exact=True)
        return self.result.get_by_role("row").filter(has=heading).get_by_role("cell")

    def figures(self, name):
        expect(self.row(name).first).to_be_visible()
        return [float(text.removesuffix(" %")) for text in self.row(name).all_inner_texts()]

    def skip_plots(self):
        """Spare the service the drawing, which is most of a test's time."""
        self.page.route("**/plot?*", lambda route: route.abort())

    def wait_for_plot(self):
        expect(self.plot).to_be_visible()
        self.plot.evaluate("image => image.decode()")

    def report(self, form, language="en"):
        self.menu("Format").select_option(form)
        self.menu("Report language").select_option(language)
        return self.download("Download the report", f"-report.{form}")

    def download(self, button, ending):
        with self.page.expect_download() as download:
            self.button(button).click()
        assert download.value.suggested_filename.endswith(ending)
        return download.value.path().read_bytes()

    def command(self, call):
        """What the copy button puts on the clipboard."""
        self.menu("Call").select_option(label=call)
        self.button("Copy as curl").click()
        return self.page.evaluate("navigator.clipboard.readText()")
