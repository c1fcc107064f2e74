"""What the workbench's routes serve. These need no browser."""

import pytest


def test_scripts_are_served_as_scripts_and_checked_again_after_an_upgrade(client):
    script = client.get("/workbench/analyses/weibull.js")
    assert script.headers["content-type"] == "text/javascript; charset=utf-8"
    assert script.headers["cache-control"] == "no-cache"


@pytest.mark.parametrize("name", ["nothing.js", "analyses", "%2E%2E/settings.py", "%00"])
def test_nothing_but_the_pages_files_is_served(client, name):
    assert client.get(f"/workbench/{name}").json()["code"] == "not_found"


def test_the_workbench_is_no_part_of_the_api(client):
    paths = client.get("/openapi.json").json()["paths"]
    assert not [path for path in paths if path == "/" or "workbench" in path]
