"""The batch routes' CSV: the JSON answer's figures, in a form that a spreadsheet keeps."""

import csv
import io
import re
from codecs import BOM_UTF8

import pytest

WEIBULL, LIFE = "/v1/weibull/fit-batch", "/v1/life/fit-batch"
SAMPLE = {"failures": [310, 455, 720], "suspensions": [500]}
LOTS = [
    {"id": "bad", "sample": {"failures": [5, 5]}},
    {"id": "lô 批", "sample": SAMPLE},
    {"sample": {"failures": [1, 2, 4, 9]}},
]
ASKED = {"lots": LOTS, "life_fractions": [0.001, 0.1], "reliability_times": [2.5, 400]}


def table(client, route, body, separator=",", **query):
    response = client.post(route, json=body, params={"format": "csv", **query})
    assert response.headers["content-type"] == "text/csv; charset=utf-8", response.text
    assert response.content.startswith(BOM_UTF8 + b"id")
    assert response.content.endswith(b"\r\n")
    text = io.StringIO(response.content.decode("utf-8-sig"), newline="")
    header, *rows = csv.reader(text, delimiter=separator, strict=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.parametrize(
    ("route", "options", "parameters"),
    [
        (WEIBULL, {}, ["shape", "scale"]),
        (WEIBULL, {"sides": "lower", "age": 1}, ["shape", "scale"]),
        (LIFE, {"distribution": "lognormal"}, ["mu", "sigma", "shape", "scale"]),
        (LIFE, {"distribution": "normal"}, ["mu", "sigma"]),
    ],
)
def test_each_row_holds_its_lots_answer(client, answer, route, options, parameters):
    refused, *rows = table(client, route, ASKED | options)
    bad, *results = answer(route, ASKED | options)["results"]
    assert {name: cell for name, cell in refused.items() if cell} == {
        "id": "bad",
        "error": bad["error"]["code"],
        "error_message": bad["error"]["message"],
    }
    for row, result in zip(rows, results, strict=True):
        fit = result["fit"]
        figures = {name: fit[name] for name in [*parameters, "mean_life"]}
        names = ["B0.1", "B10", "R(2.5)", "R(400)"]
        figures.update(zip(names, fit["lives"] + fit["reliabilities"], strict=True))
        for name, figure in figures.items():
            cells = [row[name + end] for end in ("", "_lower", "_upper")]
            expected = [figure[part] for part in ("estimate", "lower", "upper")]
            assert [float(cell) if cell else None for cell in cells] == expected
        for name in ("sample_size", "failure_count", "design", "interval_method", "exact"):
            assert row[name] == str(fit[name]).lower()
        assert (row["id"], row["confidence"], row["error"]) == (result["id"] or "", "0.9", "")
        assert row["warnings"].split() == [one["code"] for one in fit["warnings"]]
        assert row["warning_messages"] == " ".join(one["message"] for one in fit["warnings"])


@pytest.mark.parametrize("query", [{"decimal": "comma"}, {"language": "vi"}])
def test_a_decimal_comma_comes_with_semicolons(client, query):
    plain = table(client, WEIBULL, ASKED, language="vi", decimal="point")[1]
    row = table(client, WEIBULL, ASKED, ";", **query)[1]
    assert row["scale"] == plain["scale"].replace(".", ",") != plain["scale"]
    assert (row["warning_messages"] == plain["warning_messages"]) == ("language" in query)


def test_a_name_stays_text(client):
    formulas = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =A1", "\tA1", "\rA1", "＝A1", "'quoted"]
    changed = ["007", "1-2", "1.10", "3/4", "12:30", "1E5", "5%", "MAR1", "1-Mar", "TRUE", "#N/A"]
    changed += ["123456789012", "2026年3月", "2026-01-02T10:00", "ĐÚNG", "上午10:00"]
    kept = ["7", "20260105", "A-17", "E5", "12E", "May", 'a;1,"b"\nc', "#12", "1" * 999 + "x"]
    lots = [{"id": name, "sample": SAMPLE} for name in formulas + changed + kept]
    names = [row["id"] for row in table(client, WEIBULL, {"lots": lots})]
    assert names == [f"'{name}" for name in formulas + changed] + kept


@pytest.mark.parametrize(("decimal", "separator"), [("point", ";"), ("comma", ",")])
def test_no_formula_appears_where_the_other_separator_is_set(client, decimal, separator):
    names = ["a;=1", "a,=1", "a\n=1", "a\r@B", "a; +B", 'a;"=1', 'a,"=1', "a;'b", "\r=1", "\t=1"]
    body = {"lots": [{"id": name, "sample": SAMPLE} for name in names]}
    text = client.post(WEIBULL, json=body, params={"format": "csv", "decimal": decimal}).text
    cells = re.split(f"[{separator}\r\n]", text)
    assert not [cell for cell in cells if cell.lstrip(' "').startswith(("=", "+", "@"))]
    found = [row["id"] for row in table(client, WEIBULL, body)]
    assert [re.sub(r"(^|[,;\t\r\n])'", r"\1", name) for name in found] == names


def test_no_number_looks_like_a_group_of_thousands(client):
    body = {"lots": LOTS[1:2], "confidence": 0.975, "age": 1.125}
    (row,) = table(client, WEIBULL, body, ";", decimal="comma")
    assert (row["confidence"], row["age"]) == ("0,9750", "1,1250")


@pytest.mark.parametrize(
    ("accept", "query", "start"),
    [
        ("text/csv", "", "\ufeffid,"),
        ("text/csv", "?decimal=comma", "\ufeffid;"),
        ("text/csv", "?format=json", "{"),
        ("application/json, text/csv, application/problem+json", "", "{"),
    ],
)
def test_the_api_page_asks_by_media_type(client, accept, query, start):
    response = client.post(LIFE + query, json=ASKED, headers={"Accept": accept})
    assert response.raise_for_status().content.decode().startswith(start)


def test_json_is_found_on_any_line_of_accept(client):
    headers = [("Accept", "text/csv"), ("Accept", "application/json")]
    assert client.post(LIFE, json=ASKED, headers=headers).json()["results"]


def test_the_columns_do_not_depend_on_the_data(client):
    bad, good = (table(client, WEIBULL, {"lots": [lot]})[0] for lot in LOTS[:2])
    assert list(bad) == list(good)


def test_an_unknown_format_is_refused(refused):
    problem = refused(f"{LIFE}?format=xlsx", ASKED, "invalid_request")
    assert problem["errors"][0]["pointer"] == "/format"
