"""What the workbench's routes serve. These need no browser."""

import re

import pytest

from app.api.workbench import FOLDER

KEY = re.compile(r"""(?:\b(?:t|lastingText)\(|data-text=|data-label=|withdraw\()"([\w.]+)["]""")


def test_scripts_are_served_as_scripts_and_checked_again_after_an_upgrade(client):
    script = client.get("/workbench/analyses/fit.js")
    assert script.headers["content-type"] == "text/javascript; charset=utf-8"
    assert script.headers["cache-control"] == "no-cache"


@pytest.mark.parametrize("name", ["nothing.js", "analyses", "%2E%2E/settings.py", "%00"])
def test_nothing_but_the_pages_files_is_served(client, name):
    assert client.get(f"/workbench/{name}").json()["code"] == "not_found"


def test_the_workbench_is_no_part_of_the_api(client):
    paths = client.get("/openapi.json").json()["paths"]
    assert not [path for path in paths if path == "/" or "workbench" in path]


def test_every_text_that_the_page_names_is_served(client):
    served = client.get("/workbench/texts.json").json()
    files = [*FOLDER.rglob("*.js"), FOLDER / "index.html"]
    keys = {key for file in files for key in KEY.findall(file.read_text("utf-8"))}
    assert len(keys) > 100
    assert not {key for key in keys if not served.keys() & {f"workbench.{key}", f"common.{key}"}}
