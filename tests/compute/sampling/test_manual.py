"""The requests in docs/sampling.md give the answers that it states."""

import json
import re
from pathlib import Path

MANUAL = (Path(__file__).parents[3] / "docs" / "sampling.md").read_text(encoding="utf-8")
REQUESTS = map(json.loads, re.findall(r"```json(.*?)```", MANUAL, re.S))
FIT, PLAN, DECISION, SWITCHING, DEMONSTRATION, MEAN_LIFE = REQUESTS


def test_fitted_shape(answer):
    shape = answer("/v1/weibull/fit", FIT)["shape"]["estimate"]
    assert f"`shape.estimate` is {shape:.2f}" in MANUAL


def test_plans_and_verdict(answer):
    row = "| {sample_size} | {acceptance_number} | {producer_risk:.3f} | {consumer_risk:.3f} |"
    (tabulated,) = answer("/v1/sampling/plan", PLAN)["plans"]
    assert row.format(**tabulated) in MANUAL
    assert row.format(**answer("/v1/sampling/design", PLAN)["plan"]) in MANUAL
    assert f'"decision": "{answer("/v1/sampling/decision", DECISION)["decision"]}"' in MANUAL


def test_demonstration(answer):
    sentence = "needs {sample_size} units, with `achieved_confidence` {achieved_confidence:.3f}"
    assert sentence.format(**answer("/v1/sampling/demonstration", DEMONSTRATION)) in MANUAL
    sentence = "needs {sample_size} units, and a pass shows a `demonstrated_mean_life` of "
    sentence += "{demonstrated_mean_life:,.0f}"
    assert sentence.format(**answer("/v1/sampling/demonstration", MEAN_LIFE)) in MANUAL


def test_switching(answer):
    found = answer("/v1/sampling/switching", SWITCHING)
    assert all(f'"{name}": "{found[name]}"' in MANUAL for name in ("severity", "reason"))
