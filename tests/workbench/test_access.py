"""The keyboard, a narrow screen, an API key, a path prefix, copied commands and /docs."""

import json
import os
import shutil
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.serving.running import running
from tests.workbench.browser import LOT

KEY = "only-for-this-test"
PREFIX = "/tools/lifetest"

needs_curl = pytest.mark.skipif(
    not (shutil.which("curl") and shutil.which("sh")), reason="curl or sh is not on the PATH"
)


def run(command, folder, **variables):
    environment = {"PATH": os.environ["PATH"], **variables}
    done = subprocess.run(
        ["sh"], input=command.encode(), cwd=folder, env=environment, capture_output=True
    )
    assert done.returncode == 0, done
    return done.stdout


@pytest.fixture
def prefixed_url(client):
    """The service as a reverse proxy publishes it, under a path of its own."""

    class Proxy(BaseHTTPRequestHandler):
        def forward(self):
            body = self.rfile.read(int(self.headers.get("content-length", 0)))
            answer = client.request(self.command, self.path.removeprefix(PREFIX), content=body)
            self.send_response_only(answer.status_code)
            for header in answer.headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(answer.content)

        do_GET = do_POST = forward  # noqa: N815

    with ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        threading.Thread(target=proxy.serve_forever).start()
        yield f"http://127.0.0.1:{proxy.server_port}{PREFIX}/"
        proxy.shutdown()


def test_the_keyboard_alone_leads_from_doubtful_data_to_a_report(bench):
    bench.skip_plots()
    keyboard = bench.page.keyboard

    def tab_to(control):
        for _ in range(40):
            keyboard.press("Tab")
            if control.evaluate("control => control === document.activeElement"):
                return
        pytest.fail(f"Tab does not reach {control}")

    for radio in ("How long", "Fit"):
        tab_to(bench.page.get_by_role("radio", name=radio))
        keyboard.press("ArrowRight")
        expect(bench.page.get_by_role("radio", name=radio)).not_to_be_checked()
        keyboard.press("ArrowLeft")
    tab_to(bench.field("Paste from a spreadsheet"))
    keyboard.insert_text("lot,time,censor\nA,12,0\nA,61,0\nA,90,1\nB,25,0\nB,47,0\nB,83,0")
    tab_to(bench.button("Calculate"))
    keyboard.press("Enter")
    expect(bench.field("Code of a failure")).to_be_focused()
    keyboard.type("0\n")
    expect(bench.page.get_by_role("heading", name="Result")).to_be_focused()
    tab_to(bench.page.get_by_role("radio", name="A", exact=True))
    keyboard.press("ArrowDown")
    expect(bench.result).to_contain_text("3 units, 3 failed")
    tab_to(bench.menu("Format"))
    keyboard.type("H")
    tab_to(bench.button("Download the report"))
    with bench.page.expect_download() as download:
        keyboard.press("Enter")
    assert download.value.suggested_filename == "fit-B-report.html"
    tab_to(bench.button("Copy as curl"))
    keyboard.press("Space")
    expect(bench.result.get_by_role("status").last).to_have_text("Copied.")


@needs_curl
def test_the_key_is_asked_for_and_stays_out_of_storage_and_commands(visit, tmp_path):
    with running(module="app", api_keys=KEY) as service:
        bench = visit(f"http://127.0.0.1:{service.port}/")
        bench.skip_plots()
        keyboard, key = bench.page.keyboard, bench.page.get_by_label("API key", exact=True)
        bench.choose(LOT)
        bench.button("Shortened test").click()
        expect(key).to_be_focused()
        keyboard.press("Escape")
        expect(bench.inputs).to_contain_text("needs an API key")

        bench.calculate()
        key.fill("wrong")
        keyboard.press("Enter")
        expect(bench.page.get_by_role("dialog")).to_contain_text("refused that key")
        key.fill(KEY)
        keyboard.press("Enter")

        command = bench.command("The result")
        stored = bench.page.evaluate(
            "JSON.stringify([localStorage, sessionStorage, document.cookie])"
        )
        assert KEY not in command + stored + bench.page.content() + bench.page.url
        answer = json.loads(run(command, tmp_path, LIFETEST_API_KEY=KEY))
        expect(bench.headline).to_contain_text(f"Test {answer['plans'][0]['sample_size']} units")


@needs_curl
def test_copied_commands_give_the_same_answers_whatever_the_text(bench, client, tmp_path):
    bench.skip_plots()
    lot = "Lô O'Brien $HOME `pwd` \\ !"
    file = tmp_path / "it's $HOME.csv"
    rows = [f"{name}\t{time}\t1" for name in (lot, "JSON") for time in range(100, 1500)]
    file.write_text("\n".join(["Lot\tHours\tStatus", *rows, f"{lot}\t1500\t0"]), "utf-8")
    bench.pick(file)
    bench.field("Code of a failure").fill("1")
    with bench.page.expect_request("**/fit-batch") as sent:
        bench.calculate()

    batch = client.post(sent.value.url, content=sent.value.post_data_buffer)
    assert run(bench.command("All lots"), tmp_path) == batch.content
    reading = json.loads(run(bench.command("Reading the file"), tmp_path))
    assert [read["id"] for read in reading["request"]["lots"]] == [lot, "JSON"]
    bench.page.get_by_text("Title and other details").click()
    bench.field("Title").fill(lot)
    downloaded = bench.report("html")
    run(bench.command("The report"), tmp_path)
    assert [saved.read_bytes() for saved in tmp_path.glob("*.html")] == [downloaded]


def test_a_narrow_screen_behind_a_prefix_needs_no_sideways_scrolling(visit, prefixed_url):
    bench = visit(prefixed_url, viewport={"width": 320, "height": 640})
    bench.button("Three lots").click()
    bench.wait_for_plot()
    expect(bench.page.get_by_role("heading", name="Result")).to_be_in_viewport()
    assert bench.page.evaluate("document.documentElement.scrollWidth") <= 320
    assert f"'{prefixed_url}v1/weibull/fit'" in bench.command("The result")


@pytest.mark.parametrize(
    ("summary", "route", "answered_with"),
    [
        ("Fit one sample", "v1/weibull/fit", '"shape"'),
        ("Read a file of life data", "v1/files/life-data", '"suspensions"'),
    ],
)
def test_the_api_page_runs_its_example_behind_a_prefix_and_asks_no_other_host(
    visit, prefixed_url, summary, route, answered_with
):
    docs = visit(prefixed_url).page
    docs.goto(docs.get_by_role("link", name="API reference").evaluate("link => link.href"))
    docs.get_by_text(summary, exact=True).click()
    docs.get_by_role("button", name="Try it out").click()
    with docs.expect_response(f"{prefixed_url}{route}*") as answered:
        docs.get_by_role("button", name="Execute").click()
    assert answered.value.status == 200
    expect(docs.locator(".live-responses-table")).to_contain_text(answered_with)
