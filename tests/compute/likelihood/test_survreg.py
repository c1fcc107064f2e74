"""Every family under every censoring, against R's survreg."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from tests.compute.likelihood.samples import FIT

CASES = json.loads(Path(__file__).with_name("survreg.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['distribution']} {case['design']}")
def test_estimates_and_wald_bounds(answer, case):
    request = {name: case[name] for name in ("sample", "distribution")}
    fit = answer(FIT, request | {"interval_method": "wald"})
    found = fit["mu"]["estimate"], fit["sigma"]["estimate"], fit["log_likelihood"]
    assert found == pytest.approx([case["mu"], case["sigma"], case["log_likelihood"]], rel=1e-8)
    bounds = [fit["lives"][0][side] for side in ("lower", "upper")]
    expected = stats.norm.interval(0.9, case["life"], case["life_error"])
    assert (np.log(bounds) if fit["scale"] else bounds) == pytest.approx(expected, rel=1e-7)
