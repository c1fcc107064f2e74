"""What clients send in place of a file's bytes."""

import pytest

ROUTES = ["life-data", "accelerated", "thermal"]
TABLE = b"temperature,hours\r\n180,900\r\n180,950\r\n200,300\r\n200,350\r\n"


@pytest.mark.parametrize("route", ROUTES)
def test_a_form_with_one_file_is_read_as_that_file(client, read, route):
    answer = client.post(f"/v1/files/{route}", files={"file": ("ovens.csv", TABLE)})
    assert answer.json() == read(route, TABLE)


def test_an_option_in_a_form_is_not_passed_over(client):
    answer = client.post("/v1/files/life-data", files={"file": TABLE}, data={"decimal": "comma"})
    assert answer.json()["code"] == "unreadable_file"
    assert "Options go in the query" in answer.json()["detail"]


def test_a_form_that_is_cut_short_is_refused(problem_of):
    body = b"--x\r\nContent-Disposition: form-data; name=file\r\n\r\n" + TABLE
    assert "multipart" in problem_of("life-data", body, "unreadable_file")["detail"]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('"/data/lot 12.csv"', "path"),
        ('"/data/upload123"', "path"),
        (r'"C:\\data\\2024.xlsx"', "path"),
        ("fans.csv", "path"),
        ('{\n"failures": [\n120,\n610\n]}', "JSON"),
        ('[{"time": 120}]', "JSON"),
        (r'"time\n120\n610"', "JSON"),
    ],
)
def test_a_path_or_json_is_named_as_such(problem_of, route, body, cause):
    assert cause in problem_of(route, body, "unreadable_file")["detail"]
