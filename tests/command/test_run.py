"""`lifetest run` as a user calls it, against a live service and in process."""

import csv
import json
import os
import re
import socket
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest

from app.command import flags, terminal
from app.command.arguments import analysis_parser
from app.command.contract import Contract
from app.command.run import run
from app.command.service import RefusalError, Service, client_for
from tests import tools

EXAMPLE = Path(__file__).parents[2] / "examples" / "bearings.csv"
ANALYSES = Contract(json.loads(tools.OPENAPI.read_bytes())).analyses()
LOTS = "Lot,Hours\nA,310\nA,455\nA,720\nB,640\nB,1010\nB,1280\n"
SAMPLE = {"failures": [310, 455, 720]}


@pytest.fixture
def lifetest(base_url, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")

    def call(words, data=None, status=0):
        if data is not None:
            text = data if isinstance(data, str) else json.dumps(data)
            Path("data").write_text(text, encoding="utf-8")
        found = run(["--url", base_url, *words.split()])
        out, err = capsys.readouterr()
        assert found == status, err
        return SimpleNamespace(out=out, err=err)

    return call


def test_in_process_gives_the_services_bytes(lifetest, tmp_path):
    words = "weibull/fit data --reliability-times 500 --format json"
    served = lifetest(words, EXAMPLE.read_text()).out
    root = str(EXAMPLE.parents[1])
    command = sys.executable, "-m", "app", "run", *words.split()
    assert tools.run(*command, cwd=tmp_path, PYTHONPATH=root) == served


@pytest.mark.parametrize("analysis", ANALYSES, ids=lambda one: one.name)
def test_every_analysis_has_help_and_a_summary(lifetest, analysis):
    parser = analysis_parser(analysis)
    flags.declare(parser, analysis)
    assert analysis.name in parser.format_help()
    example = analysis.route.body["examples"][0]
    said = lifetest(f"{analysis.name} data --language zh", example)
    assert re.search("[一-鿿]", said.out)
    assert not re.search(r"[{\\]|[a-z]{3} [a-z]{3}", said.out)


def test_help_lists_the_analyses(lifetest):
    assert "life/ranking" in lifetest("--help").out
    assert "--time-column" in lifetest("weibull --help").out


def test_the_summary_is_apart_from_the_notes(lifetest):
    # The exponential's mean is the total time over the failures: (100 + 300 + 600) / 2.
    said = lifetest("life data --distribution exponential", "Hours\n100\n300\n600+\n")
    assert ["Mean", "life", "500.0"] in [line.split()[:3] for line in said.out.splitlines()]
    assert "note: " in said.err
    assert "warning: few_failures: " in said.err
    assert "few_failures" not in said.out


def test_flags_override_a_json_request(lifetest, answer):
    words = "weibull-fit data --confidence 0.8 --life-fractions 0.01,0.5 --life-fractions .9"
    lifetest(f"{words} --sides two-sided -o a.JSON", {"sample": SAMPLE, "confidence": 0.95})
    request = {"sample": SAMPLE, "confidence": 0.8, "life_fractions": [0.01, 0.5, 0.9]}
    assert json.loads(Path("a.JSON").read_bytes()) == answer("/v1/weibull/fit", request)


def test_flags_alone_can_be_the_request(lifetest):
    words = "--rated-time 1000 --acceptable-percent-failed 1 --rejectable-percent-failed 6"
    said = lifetest(f"sampling/design --shape 2 {words} --format json")
    assert json.loads(said.out)["plan"]["sample_size"] == 110


def test_a_reader_and_its_analysis_share_a_flag(lifetest):
    table = "Hours,A,B,C\n0,100,100,100\n1000,90,95,94\n2000,80,90,88\n"
    said = lifetest("degradation data --end-point 70 --path linear --format json", table)
    crossings = [unit["crossing_time"] for unit in json.loads(said.out)["units"]]
    assert crossings == pytest.approx([3000, 6000, 5000])


def test_a_forecast_reads_either_kind_of_table(lifetest):
    chart = "Month,Shipped,2026-02,2026-03,2026-04\n2026-01,1200,3,6,8\n2026-02,1350,,4,5\n"
    for words, table in (("", chart), ("--reader life-data", EXAMPLE.read_text())):
        said = lifetest(f"field/forecast data --horizons 2,5 --format json {words}", table)
        assert len(json.loads(said.out)["forecasts"]) == 2


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.csv", b"\xef\xbb\xbfid,")]
)
def test_the_suffix_gives_the_format(lifetest, name, start):
    said = lifetest(f"weibull data -o {name}", {"sample": SAMPLE})
    assert Path(name).read_bytes().startswith(start)
    assert (said.out, "few_failures" in said.err) == ("", True)


def test_a_report_takes_details_from_the_file_and_from_flags(lifetest):
    request = {"request": {"sample": SAMPLE}, "details": {"customer": "Orchard"}}
    lifetest("weibull data -o a.html --details-laboratory Quince --language vi", request)
    page = Path("a.html").read_text(encoding="utf-8")
    assert all(word in page for word in ("Orchard", "Quince", 'lang="vi"'))


def test_lots_go_to_the_batch_or_must_be_chosen(lifetest):
    assert {"A", "B"} <= {
        line.strip()[:1] for line in lifetest("weibull data", LOTS).out.split("\n")
    }
    assert "2 lots (A, B)" in lifetest("life/nonparametric data", status=1).err
    chosen = lifetest("life/nonparametric data --lot B --format json")
    assert [step["time"] for step in json.loads(chosen.out)["steps"]] == [640, 1010, 1280]


def test_a_bad_lot_loses_no_other_but_shows_in_the_status(lifetest):
    said = lifetest("weibull data -o a.csv --csv-decimal comma", LOTS + "C,5\nC,5\n", status=3)
    rows = csv.DictReader(Path("a.csv").read_text("utf-8-sig").splitlines(), delimiter=";")
    assert [row["error"] for row in rows] == ["", "", "no_estimate"]
    assert "not fitted: no_estimate (C)" in said.err


def test_an_ambiguous_file_names_the_flag_that_settles_it(lifetest):
    said = lifetest("weibull data -o a.json", "Hours,Status\n310,Q\n455,Q\n720,Z\n", status=1)
    assert "ambiguous_file" in said.err
    assert "Set --failed-code TEXT" in said.err
    assert not Path("a.json").exists()
    assert "2 failed" in lifetest("weibull data --failed-code Q").err


@pytest.mark.parametrize(
    ("words", "data", "status", "message"),
    [
        ("ranking data", None, 2, "Did you mean life/ranking?"),
        ("weibull", None, 2, "needs a FILE"),
        ("weibull missing.csv", None, 2, "Cannot read missing.csv"),
        ("weibull data -o a.xlsx", LOTS, 2, "writes .txt, .json, .csv"),
        ("weibull data -o data --format csv", LOTS, 2, "overwrite the input"),
        ("weibull data -o nowhere/a.csv", LOTS, 2, "no folder"),
        ("weibull data --confidence 0,9", LOTS, 2, "--confidence takes a number"),
        ("weibull data --reliability-times 1,000", LOTS, 2, "no mark for thousands"),
        ("weibull data --confidence 95", LOTS, 1, "As a fraction: 0.95 for 95 %"),
        ("weibull data --lot A --confidence 95", LOTS, 1, "  --confidence X: Input should"),
        ("weibull data", {"sample": SAMPLE, "colour": 1}, 1, "invalid_request: /colour: "),
        ("sampling/plan --shape 2", None, 1, "--rated-time X: Field required"),
        ("weibull data", "Hours\n5+\n6+\n", 1, "Give --known-shape"),
        ("field data", "Hours\n5\n6\n", 1, "set --reader {warranty,life-data}"),
        ("accelerated data --steps data", "A\n5\n6\n", 1, "In the table of steps"),
        ("weibull data", "", 1, "data is empty"),
        ("lots.csv", None, 2, "lifetest run weibull/fit lots.csv"),
        ("weibull data -o . --format csv", LOTS, 2, "it is a folder"),
        ("weibull data --language fr", LOTS, 2, "invalid choice"),
        ("weibull data --life-fractions 0.1 0.5", LOTS, 2, "'0.5' is one word too many"),
        ("weibull data --lot Z", LOTS, 2, "The lots are: A, B"),
        ("weibull data --sheet 2", {"sample": SAMPLE}, 2, "--sheet would have no effect"),
        ("weibull data --side lower", LOTS, 2, "no flag --side. Try --sides"),
        ("weibull data", '{"age": 1, "age": 2}', 1, "'age' is repeated"),
        ("weibull data", '{"sample": ', 1, "not valid JSON"),
        ("weibull data", {"lots": 3}, 1, "invalid_request"),
        ("sampling/plan data", LOTS, 2, "reads no spreadsheet"),
    ],
)
def test_a_mistake_is_named(lifetest, words, data, status, message):
    said = lifetest(words, data, status)
    assert message in said.err
    assert said.out == ""


@pytest.mark.parametrize("kind", ["txt", "json", "csv"])
def test_a_name_sends_no_control_code_to_the_terminal(lifetest, monkeypatch, kind):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    lots = [{"id": "a\x1b[2J\x9b\u202e\rb", "sample": SAMPLE}]
    said = lifetest(f"weibull/fit-batch data --format {kind}", {"lots": lots})
    for text in (said.out, said.err):
        assert r"a\u001b[2J\u009b\u202e\rb" in text
        assert text.replace("\n", "").isprintable()


def test_a_reliability_is_never_rounded_up_to_one(lifetest):
    # exp(−(2/1000)²) = 0.999996
    said = lifetest("weibull/characteristics --shape 2 --scale 1000 --times 2")
    assert "99.9996 %" in said.out


def test_a_test_time_is_never_rounded_down(lifetest):
    # 1000 · ln 0.1 / (9 · ln 0.9) = 2428.26
    words = "--shape 1 --rated-time 1000 --reliability 0.9 --sample-size 9"
    assert "for a time of 2429;" in lifetest(f"sampling/demonstration {words}").out


def test_a_summary_names_its_level_its_side_and_its_method(lifetest):
    # The mean's lower bound is 2 · 1000 / χ²(0.95; 6) = 2000 / 12.592.
    words = "life data --distribution exponential --confidence 0.95 --sides lower"
    one = lifetest(words, "Hours\n100\n300\n600\n").out
    assert re.search(r"One-sided lower 95 % bound\n.*Estimate +Lower bound\n", one)
    assert re.search(r"Mean life +333.3 +158.8\n", one)
    assert all(words in one for words in ("chi-square", "exact", "3 units, 3 failed (complete)"))
    many = lifetest(f"{words} --language vi", "Lot,Hours\nA,100\nA,300\nA,600\nB,7\nB,9\n").out
    assert re.search(r"\nA +3 +3 .* 333,3 \[≥ 158,8\]", many)
    assert all(words in many for words in ("95 %", "chính xác"))


def test_a_summary_of_a_model_names_the_method_of_its_bounds(lifetest):
    levels = [{"stresses": [x], "sample": {"failures": [8 / x, 15 / x, 24 / x]}} for x in (1, 2)]
    request = {"relationships": ["inverse_power"], "levels": levels}
    assert "likelihood-ratio bounds" in lifetest("accelerated data", request).out
    request = {"sample": SAMPLE | {"suspensions": [200, 400]}, "horizons": [100]}
    said = lifetest("field/forecast data --language zh", request).out
    assert all(words in said for words in ("似然比", "分布给出的预测限"))


def test_a_bound_or_an_assumption_is_not_shown_as_an_estimate(lifetest):
    # 3000 · ln 10 / 1000 = 6.9, so 7 units, which show 7 · 1000 / ln 10 = 3040.1
    words = "--shape 1 --mean-life 3000 --test-time 1000"
    assert re.search(r"Least mean life +3040\n", lifetest(f"sampling/demonstration {words}").out)
    assert "Shape (known)" in lifetest("weibull data --known-shape 2", LOTS).out
    two_clusters = {"sample": {"failures": [*range(10, 30), *range(9000, 9020)]}}
    tests = lifetest("weibull/goodness-of-fit data", two_clusters).out
    assert re.search(r"Anderson-Darling .* ≤ ", tests)


def test_steps_of_stress_come_from_a_second_table(lifetest):
    Path("steps").write_text("A,B\n100,1\n200,2\n")
    words = "--relationships inverse_power --known-slopes=-2 --distribution exponential"
    words += " --use-stresses 1 --steps steps --steps-end-column A"
    # (50 + 100 + 4 · 50) / 2
    said = lifetest(f"accelerated data {words}", "Hours\n50\n150\n")
    assert re.search(r"Mean life +175.0 ", said.out)


def test_a_slope_may_be_left_to_estimate(lifetest):
    levels = [{"stresses": [x], "sample": {"failures": [8 / x**2, 24 / x**2]}} for x in (1, 2)]
    request = {"relationships": ["inverse_power"], "levels": levels}
    said = lifetest("accelerated data --known-slopes null --format json", request)
    assert json.loads(said.out)["slopes"][0]["estimate"] == pytest.approx(-2)


@pytest.mark.parametrize("kind", ["txt", "svg", "html"])
def test_the_analysis_is_asked_for_once(lifetest, monkeypatch, kind):
    paths, post = [], Service.post
    monkeypatch.setattr(Service, "post", lambda *given: paths.append(given[1]) or post(*given))
    assert "few_failures" in lifetest(f"weibull data -o a.{kind}", {"sample": SAMPLE}).err
    assert len(paths) == 1


def test_a_plot_is_drawn_where_only_the_analysis_refuses(lifetest):
    (analysis,) = (one for one in ANALYSES if one.name == "thermal/degradation")
    request = analysis.route.body["examples"][0]
    request = {
        "test_type": "destructive",
        "end_point": request["end_point"],
        "groups": request["groups"][:1],
    }
    refusal = lifetest("thermal data", request, status=1).err.split(": ")[1]
    assert f"warning: {refusal}: " in lifetest("thermal data -o a.svg --graph property").err
    assert b"<svg" in Path("a.svg").read_bytes()


@pytest.mark.parametrize(
    ("words", "needless"),
    [("weibull --help", "numpy"), ("weibull/fit examples/bearings.csv", "app.api.life")],
)
def test_a_run_loads_only_what_it_needs(words, needless):
    script = "import sys; from app.command.run import run; run(sys.argv[1:]); print(*sys.modules)"
    said = tools.run(sys.executable, "-c", script, *words.split(), cwd=EXAMPLE.parents[1])
    assert "bound" in said
    assert not {needless, "matplotlib", "app.main"} & set(said.split())


def shell_run(words, **streams):
    command = sys.executable, "-m", "app", "run", *words.split()
    return subprocess.run(command, cwd=EXAMPLE.parents[1], stderr=subprocess.PIPE, **streams)


def test_a_closed_pipe_or_a_full_disk_is_no_crash(base_url, monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    words = f"sampling/switching --decisions accept --format json --url {base_url}"
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        ended = shell_run(words, stdout=pipe)
    assert (ended.returncode, ended.stderr) == (141, b"")
    with EXAMPLE.open() as unwritable:
        ended = shell_run(words, stdout=unwritable)
    assert ended.returncode == 2
    assert re.fullmatch(rb"error: Cannot write the output: .*\n", ended.stderr)


def test_standard_input_is_not_overwritten(tmp_path):
    (file := tmp_path / "a.csv").write_text(LOTS)
    with file.open() as source:
        assert b"overwrite the input" in shell_run(f"weibull - -o {file}", stdin=source).stderr
    assert file.read_text() == LOTS


def test_long_work_shows_life(monkeypatch, capsys):
    monkeypatch.setattr(terminal, "LOG_PULSE_SECONDS", 0.01)
    said = ""
    with terminal.signs_of_life("Working"):
        for _ in range(3000):
            if said := capsys.readouterr().err:
                break
            time.sleep(0.01)
    assert said.startswith("Working: ")


def test_an_absent_service_is_named(lifetest):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unheard.getsockname()[1]}"
        assert f"No service at {url}" in lifetest(f"weibull --url {url}", status=4).err


def test_the_key_is_sent_and_a_busy_service_is_asked_again(base_url):
    seen = []

    def busy_then_refusing(request):
        seen.append(request.headers["X-API-Key"])
        headers = {"Retry-After": "0", "Content-Type": "application/problem+json"}
        return httpx.Response(503 if len(seen) < 3 else 401, headers=headers, json={"detail": "No"})

    with client_for(base_url, "key\n") as keyed:
        transport = httpx.MockTransport(busy_then_refusing)
        mocked = httpx.Client(base_url=base_url, headers=keyed.headers, transport=transport)
    with pytest.raises(RefusalError):
        Service(mocked).post("/v1/weibull/fit", {}, {})
    assert seen == ["key"] * 3
