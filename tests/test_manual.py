"""The manual's links lead somewhere, and its first examples give what they state."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").glob("*.md"))


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda page: page.name)
def test_links_resolve(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_leads_to_every_page():
    assert [page.name for page in PAGES if f"(docs/{page.name}" not in prose(README)] == []


def test_the_readmes_first_example():
    command, shown = re.search(
        r"\$ lifetest (.*?)\n(.*?)…", README.read_text("utf-8"), re.S
    ).groups()
    arguments = [sys.executable, "-m", "app", *shlex.split(command)]
    done = subprocess.run(arguments, cwd=ROOT, capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.startswith(shown)


def test_the_way_back_to_the_first_releases_bounds(answer):
    page = (ROOT / "docs/upgrading.md").read_text("utf-8")
    request = json.loads(re.search(r"-d '(.*?)'", page, re.S)[1])
    plain, corrected = (
        answer("/v1/weibull/fit", body)["lives"][0]["lower"]
        for body in (request, {"sample": request["sample"]})
    )
    assert f"is {plain:.0f} with that field, as in 0.1.0, and {corrected:.0f} without" in page
