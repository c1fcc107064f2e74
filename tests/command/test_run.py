"""`lifetest run` as a user calls it, against a live service and in process."""

import csv
import json
import socket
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
from app.command.summary import figure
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
    said = lifetest(f"{analysis.name} data", analysis.route.body["examples"][0])
    assert said.out.startswith(analysis.route.summary)
    assert "{" not in said.out


def test_help_lists_the_analyses(lifetest):
    assert "life/ranking" in lifetest("--help").out
    assert "--time-column" in lifetest("weibull --help").out


def test_the_summary_is_apart_from_the_notes(lifetest):
    # The exponential's mean is the total time over the failures: (100 + 300 + 600) / 2.
    said = lifetest("life data --distribution exponential", "Hours\n100\n300\n600+\n")
    assert ["mean", "life", "500"] in [line.split()[:3] for line in said.out.splitlines()]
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
        ("weibull data --confidence 95", LOTS, 1, "Check --confidence X"),
        ("weibull data --lot Z", LOTS, 2, "The lots are: A, B"),
        ("weibull data --sheet 2", {"sample": SAMPLE}, 2, "--sheet would have no effect"),
        ("weibull data --colour red", LOTS, 2, "unrecognized"),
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


def test_a_reliability_is_never_rounded_up_to_one():
    assert [figure(one) for one in (0.9999962, 0.86844, 12345.6)] == [
        "0.9999962",
        "0.8684",
        "12346",
    ]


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
