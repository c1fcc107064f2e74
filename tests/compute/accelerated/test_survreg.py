"""Estimates, errors, profile bounds and tests against R's survreg. survreg.R wrote the values."""

import json
from pathlib import Path

import pytest

from tests.compute.accelerated.designs import PLAIN

CASES = json.loads((Path(__file__).parent / "survreg.json").read_text(encoding="utf-8"))


def leaves(found, wanted, pointer=""):
    if isinstance(wanted, dict | list):
        for key in wanted if isinstance(wanted, dict) else range(len(wanted)):
            yield from leaves(found[key], wanted[key], f"{pointer}/{key}")
    else:
        yield pointer, found, wanted


@pytest.mark.parametrize(
    "case", CASES, ids=lambda case: f"{case['request']['distribution']}, {case['name']}"
)
def test_fit_matches_survreg(answer, case):
    fit = answer("/v1/accelerated/fit", case["request"] | PLAIN)
    for pointer, found, wanted in leaves(fit, case["expect"]):
        assert found == pytest.approx(wanted, rel=1e-7), pointer
