"""The requests in docs/life.md and docs/choosing.md run, and give the answers that they state."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
PAGES = {name: (ROOT / "docs" / f"{name}.md").read_text("utf-8") for name in ("life", "choosing")}
EXAMPLES = re.findall(r":8000(\S+) --json '(.*?)'.*?```json(.*?)```", "".join(PAGES.values()), re.S)


def agrees(stated, found):
    """A stated list is the start of the answer's, unless it is empty."""
    if isinstance(stated, dict):
        return all(agrees(value, found[name]) for name, value in stated.items())
    if isinstance(stated, list) and stated:
        return len(found) >= len(stated) and all(map(agrees, stated, found))
    return found == (pytest.approx(stated, abs=0.0005) if isinstance(stated, float) else stated)


@pytest.mark.parametrize(("route", "body", "stated"), EXAMPLES, ids=[one[0] for one in EXAMPLES])
def test_example(answer, route, body, stated):
    found = answer(route, json.loads(body))
    assert agrees(json.loads(stated), found), found


def test_every_analysis_is_on_the_page_that_leads_to_the_routes():
    paths = json.loads((ROOT / "openapi/openapi.json").read_text("utf-8"))["paths"]
    routes = {path.removeprefix("/v1/") for path in paths if path.startswith("/v1/")}
    analyses = [one for one in routes if not re.search("^(files|tables)/|/(plot|report)$", one)]
    assert analyses
    assert [route for route in analyses if f"`{route}`" not in PAGES["choosing"]] == []
