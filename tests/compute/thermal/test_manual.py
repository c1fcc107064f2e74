"""The requests in docs/thermal.md run, and give the answers that it states."""

import json
import re
from pathlib import Path

import pytest

from tests.compute.thermal.designs import ROUTE

MANUAL = (Path(__file__).parents[3] / "docs" / "thermal.md").read_text(encoding="utf-8")
ANALYSIS, GRAPH = map(json.loads, re.findall(r"-d '(.*?)'", MANUAL, re.S))
(STATED,) = map(json.loads, re.findall(r"```json(.*?)```", MANUAL, re.S))


def agrees(stated, found):
    if isinstance(stated, dict):
        return all(agrees(value, found[name]) for name, value in stated.items())
    return found == pytest.approx(stated, abs=0.005)


def test_example(answer):
    assert agrees(STATED, answer(ROUTE, ANALYSIS))


def test_property_graph(client):
    assert client.post(f"{ROUTE}/plot?graph=property", json=GRAPH).status_code == 200
