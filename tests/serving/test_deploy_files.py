"""The manual and the deployment files, held against the code."""

import re

import pytest

from app import __version__
from app.settings import Settings
from tests.serving.running import ROOT


def test_the_manual_lists_every_setting_and_no_other():
    listed = re.findall(r"^\| `LIFETEST_(\w+)`", (ROOT / "docs/limits.md").read_text(), re.M)
    assert sorted(name.lower() for name in listed) == sorted(Settings.model_fields)


@pytest.mark.parametrize(
    ("file", "pattern"),
    [
        ("compose.yaml", r"image: lifetest:(\S+)"),
        ("kubernetes/kustomization.yaml", r"newTag: (\S+)"),
    ],
)
def test_the_image_tag_is_the_version(file, pattern):
    assert re.findall(pattern, (ROOT / "deploy" / file).read_text()) == [__version__]


@pytest.mark.parametrize("file", ["compose.yaml", "kubernetes/deployment.yaml"])
def test_the_grace_period_outlasts_the_slowest_request(file):
    text = (ROOT / "deploy" / file).read_text()
    (grace,) = re.findall(r"(?:stop_grace_period|terminationGracePeriodSeconds): (\d+)", text)
    assert int(grace) > Settings().stop_timeout_seconds()
