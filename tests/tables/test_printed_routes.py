import csv

import pytest

from app.tables import load_tables
from app.tables.printed import DATA

RATIOS = "/v1/tables/printed/tcvn4555_table4_hazard_ratio"


def csv_rows(response):
    assert response.headers["content-type"] == "text/csv; charset=utf-8"
    return list(csv.reader(response.text.splitlines()))


def test_index_lists_every_shipped_file_and_marks_the_reconstructed_one(client):
    tables = client.get("/v1/tables/printed").json()["tables"]
    shipped = {file.name for file in (DATA / "printed").iterdir()}
    assert {f"{table['name']}.csv" for table in tables} == shipped
    assert [t["name"] for t in tables if t["reconstructed"]] == ["tcvn4555_table1_plans"]
    rows = csv_rows(client.get("/v1/tables/printed?format=csv"))
    assert [row[0] for row in rows] == ["name", *(table["name"] for table in tables)]


@pytest.mark.parametrize("name", load_tables().printed)
def test_json_and_csv_hold_the_shipped_file_digit_for_digit(client, name):
    text = (DATA / "printed" / f"{name}.csv").read_text(encoding="utf-8")
    shipped = list(csv.reader(text.splitlines()))
    table = client.get(f"/v1/tables/printed/{name}").json()
    assert [table["columns"], *table["rows"]] == shipped
    assert csv_rows(client.get(f"/v1/tables/printed/{name}?format=csv")) == shipped


@pytest.mark.parametrize("name", load_tables().printed)
def test_correcting_changes_the_listed_cells_and_no_other(client, name):
    printed = client.get(f"/v1/tables/printed/{name}").json()
    corrected = client.get(f"/v1/tables/printed/{name}?corrected=true").json()
    changes = {
        (" ".join(before[: len(printed["key_columns"])]), column, old, new)
        for before, after in zip(printed["rows"], corrected["rows"], strict=True)
        for column, old, new in zip(printed["columns"], before, after, strict=True)
        if old != new
    }
    cells = [erratum for erratum in printed["errata"] if erratum["column"]]
    assert changes == {(e["row"], e["column"], e["printed"], e["corrected"]) for e in cells}
    assert (printed["corrected"], corrected["corrected"]) == (False, True)


def test_corrected_csv_holds_the_cube_of_the_ratio_and_says_so_in_its_name(client):
    response = client.get(f"{RATIOS}?format=csv&corrected=true")
    assert csv_rows(response)[1][-1] == f"{1.25**3:.2f}"
    assert "hazard_ratio_corrected.csv" in response.headers["content-disposition"]


def test_errata_cover_all_four_sources_in_both_formats(client):
    errata = client.get("/v1/tables/errata").json()["errata"]
    assert len({erratum["source"] for erratum in errata}) == 4
    header, *rows = csv_rows(client.get("/v1/tables/errata?format=csv"))
    assert rows == [[erratum[column] or "" for column in header] for erratum in errata]
    (euler,) = (erratum for erratum in errata if erratum["where"] == "Euler's constant")
    assert (euler["corrected"], euler["table"]) == ("0.577216", None)


def test_errata_of_one_table(client):
    errata = client.get("/v1/tables/errata?table=tcvn4554_table6_chi2").json()["errata"]
    assert [erratum["printed"] for erratum in errata] == ["13.650", "58.645"]


@pytest.mark.parametrize(
    ("route", "status", "pointer"),
    [
        ("/v1/tables/printed/table_9", 404, "/name"),
        ("/v1/tables/errata?table=table_9", 404, "/table"),
        (f"{RATIOS}?format=xlsx", 422, "/format"),
        (f"{RATIOS}?corrected=perhaps", 422, "/corrected"),
    ],
)
def test_refusals_name_the_option(client, route, status, pointer):
    response = client.get(route)
    assert response.status_code == status
    assert [fault["pointer"] for fault in response.json()["errors"]] == [pointer]
