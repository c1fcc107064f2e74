"""The sources' worked examples and independently computed cases, over HTTP."""

import json
from pathlib import Path

import pytest

from tests.public_data import PUBLIC

SHIPPED = Path(__file__).parents[1] / "cases"
CASE_FILES = [
    *sorted(SHIPPED.glob("*.json")),
    *PUBLIC.glob("cases.json"),
    *PUBLIC.glob("models.json"),
]
CASES = [
    pytest.param(case, file.parent, id=f"{file.stem}: {case['name']}")
    for file in CASE_FILES
    for case in json.loads(file.read_text(encoding="utf-8"))
]


def at(document, pointer):
    for step in pointer.split("/")[1:]:
        document = document[int(step)] if isinstance(document, list) else document[step]
    return document


def holds(found, wanted):
    match wanted:
        case {"near": value}:
            return found == pytest.approx(value, rel=wanted.get("rel"), abs=wanted.get("abs", 0))
        case {"min": least, "max": most}:
            return least <= found <= most
        case {"present": True}:
            return found is not None
        case {"has": code}:
            return code in [warning["code"] for warning in found]
        case {"lacks": code}:
            return code not in [warning["code"] for warning in found]
    return found == wanted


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
        found = at(response.json(), pointer)
        assert holds(found, wanted), f"{pointer} is {found}, not {wanted}"
