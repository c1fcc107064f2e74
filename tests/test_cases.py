"""The sources' worked examples and independently computed cases, over HTTP."""

import json
from pathlib import Path

import pytest

from tests.public_data import PUBLIC

CASE_FILES = [*sorted((Path(__file__).parent / "cases").glob("*.json")), *PUBLIC.glob("cases.json")]
CASES = [
    pytest.param(case, file.parent, id=f"{file.stem}: {case['name']}")
    for file in CASE_FILES
    for case in json.loads(file.read_text(encoding="utf-8"))
]


def at(document, pointer):
    for step in pointer.split("/")[1:]:
        document = document[int(step)] if isinstance(document, list) else document[step]
    return document


@pytest.mark.parametrize(("case", "folder"), CASES)
def test_case(client, case, folder):
    if "file" in case:
        response = client.post(case["route"], content=(folder / case["file"]).read_bytes())
    elif "request" in case:
        response = client.post(case["route"], json=case["request"])
    else:
        response = client.get(case["route"])
    assert response.status_code == case.get("status", 200), response.text
    for pointer, wanted in case["expect"].items():
        if isinstance(wanted, dict):
            wanted = pytest.approx(wanted["near"], rel=wanted.get("rel"), abs=wanted.get("abs", 0))
        assert at(response.json(), pointer) == wanted, pointer
