"""Failure modes: against R, against a constrained search by scipy, and awkward modes."""

import numpy as np
import pytest
from scipy import optimize, stats

from tests.compute.life.test_comparison import R, codes

ROUTE = "/v1/life/modes"
SAMPLE = R["modes"][0]["sample"]


@pytest.mark.parametrize("case", R["modes"], ids="{0[distribution]}".format)
def test_the_modes_and_their_product_are_survregs(answer, case):
    request = {"sample": case["sample"], "distribution": case["distribution"]}
    found = answer(ROUTE, request | {"reliability_times": [90]})
    for name in ("mu", "sigma"):
        assert [one["fit"][name]["estimate"] for one in found["modes"]] == pytest.approx(case[name])
    assert found["reliabilities"][0]["estimate"] == pytest.approx(case["reliability_at_90"])
    # A bound on a life and one on the reliability at that time are the same statement.
    life = found["lives"][0]
    again = answer(ROUTE, request | {"reliability_times": [life["estimate"], life["upper"]]})
    at_estimate, at_upper = again["reliabilities"]
    assert [at_estimate["estimate"], at_upper["upper"]] == pytest.approx([0.9, 0.9], abs=1e-4)


@pytest.mark.parametrize("age", [0, 50])
def test_plain_combined_bounds_are_the_extremes_over_the_likelihood_region(answer, age):
    failures, modes = np.array(SAMPLE["failures"]), np.array(SAMPLE["failure_modes"])
    times = np.append(failures, SAMPLE["suspensions"])

    def hazard(logs, time):
        scales, shapes = np.exp(logs).reshape(2, 2)
        return ((np.reshape(time, (-1, 1)) / scales) ** shapes).sum()

    def value(logs):
        scales, shapes = np.exp(logs).reshape(2, 2)[:, (modes == "b").astype(int)]
        return np.log(shapes / failures * (failures / scales) ** shapes).sum() - hazard(logs, times)

    top = np.append(R["modes"][0]["mu"], -np.log(R["modes"][0]["sigma"]))
    region = {"type": "ineq", "fun": lambda x: 2 * (value(x) - value(top)) + stats.chi2.ppf(0.9, 1)}
    extremes = [
        optimize.minimize(
            lambda x, side=side: side * (hazard(x, 110) - hazard(x, age)),
            top,
            constraints=region,
            bounds=np.add.outer(top, [-1.5, 1.5]),
            tol=1e-10,
        ).fun
        for side in (-1, 1)
    ]
    options = {"interval_method": "likelihood_ratio", "reliability_times": [age, 110], "age": age}
    certain, found = answer(ROUTE, {"sample": SAMPLE, **options})["reliabilities"]
    assert [found["lower"], found["upper"]] == pytest.approx(np.exp(-np.abs(extremes)), abs=1e-5)
    assert (certain["estimate"], certain["lower"]) == (1, 1)


def test_other_modes_are_suspensions_that_keep_their_counts_and_entries(answer):
    sample = {
        "failures": [30, 50, 55, 70, 90],
        "failure_counts": [2, 1, 0, 3, 1],
        "failure_entries": [0, 20, 0, 10, 0],
        "failure_modes": ["a", "b", "unused", "a", "b"],
        "intervals": [{"start": 40, "end": 80, "entry": 5, "mode": "b"}],
        "suspensions": [100],
    }
    alone = {
        "failures": [30, 70],
        "failure_counts": [2, 3],
        "failure_entries": [0, 10],
        "suspensions": [100, 50, 90, 60],
        "suspension_entries": [0, 20, 0, 5],
    }
    found, fit = (
        answer(ROUTE, {"sample": sample, "without_modes": ["b"]}),
        answer("/v1/life/fit", {"sample": alone}),
    )
    assert [(one["mode"], one["failure_count"]) for one in found["modes"]] == [("a", 5), ("b", 3)]
    assert found["lives"][0] == pytest.approx(fit["lives"][0])
    assert {"modes_removed", "independent_modes", "suspended_within_intervals"} <= codes(found)


def test_a_mode_without_a_fit_empties_the_combined_figures_until_it_is_removed(answer):
    sample = {"failures": [10, 25, 40, 90], "failure_modes": ["a", "a", "a", "last"]}
    found = answer(ROUTE, {"sample": sample})
    assert found["modes"][1]["error"]["code"] == "no_estimate"
    assert "known_shape" not in found["modes"][1]["error"]["message"]
    assert found["lives"][0]["estimate"] is None
    assert "mode_not_fitted" in codes(found)
    without = answer(ROUTE, {"sample": sample, "without_modes": ["last"]})
    assert without["lives"] == found["modes"][0]["fit"]["lives"]


@pytest.mark.parametrize(
    ("sample", "without", "code", "pointer"),
    [
        ({"failures": [1, 2]}, [], "invalid_data", "/sample/failure_modes"),
        (
            {"failures": [1, 2], "failure_modes": ["a", " "]},
            [],
            "invalid_data",
            "/sample/failure_modes/1",
        ),
        (
            SAMPLE | {"intervals": [{"start": 1, "end": 2}]},
            [],
            "invalid_data",
            "/sample/intervals/0/mode",
        ),
        (SAMPLE, ["A"], "invalid_data", "/without_modes/0"),
        (SAMPLE, ["a", "b"], "invalid_data", "/without_modes"),
        ({"suspensions": [5]}, [], "no_estimate", "/sample/failures"),
        ({"failures": [5], "failure_modes": ["a"]}, [], "no_estimate", "/sample"),
    ],
)
def test_refusals(refused, sample, without, code, pointer):
    problem = refused(ROUTE, {"sample": sample, "without_modes": without}, code)
    assert problem["errors"][0]["pointer"] == pointer
