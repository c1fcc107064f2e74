"""Families ranked: against R, and what the ranking says of itself."""

import numpy as np
import pytest

from tests.compute.life.test_comparison import A, R, codes

ROUTE = "/v1/life/ranking"


@pytest.mark.parametrize("case", R["comparisons"][:4], ids="{0[scheme]}".format)
def test_the_criteria_and_weights_follow_from_survregs_likelihoods(answer, case):
    penalties = {name: 2 + 4 / 7 if name == "exponential" else 6 for name in case["first_lot"]}
    expected = {name: penalties[name] - 2 * value for name, value in case["first_lot"].items()}
    candidates = answer(ROUTE, {"sample": case["samples"][0]})["candidates"]
    assert [one["distribution"] for one in candidates] == sorted(expected, key=expected.get)
    criteria = np.sort(list(expected.values()))
    assert [one["aicc"] for one in candidates] == pytest.approx(criteria, abs=1e-6)
    evidence = np.exp(-criteria / 2)
    assert [one["weight"] for one in candidates] == pytest.approx(
        evidence / evidence.sum(), abs=1e-6
    )


def test_a_candidate_is_the_familys_own_fit(answer):
    request = {"sample": A, "age": 100, "reliability_times": [300]}
    (candidate,) = answer(ROUTE, request | {"distributions": ["lognormal"] * 2})["candidates"]
    fit = answer("/v1/life/fit", request | {"distribution": "lognormal"})
    assert all(candidate[name] == fit[name] for name in fit.keys() - {"provenance"})


def test_families_that_fit_alike_are_warned_of_only_where_they_disagree(answer):
    request = {"sample": A, "distributions": ["weibull", "lognormal"]}
    assert codes(answer(ROUTE, request | {"life_fractions": [0.5]})) == set()
    assert codes(answer(ROUTE, request | {"life_fractions": [0.001]})) == {"families_disagree"}
    early = {"life_fractions": [0.5], "reliability_times": [100]}
    assert codes(answer(ROUTE, request | early)) == {"families_disagree"}


def test_probability_below_zero_is_warned_of(answer):
    found = answer(ROUTE, {"sample": {"failures": [1, 2, 4, 13]}, "distributions": ["normal"]})
    # The mean is 5 and the standard deviation √22.5.
    assert found["candidates"][0]["fraction_below_zero"] == pytest.approx(0.14592, abs=1e-5)
    assert "probability_below_zero" in codes(found)


def test_a_negative_value_rules_out_the_logarithmic_families_alone(answer):
    found = answer(ROUTE, {"lots": [{"sample": {"failures": [-3, 1, 2, 4, 9]}}]})
    assert (len(found["candidates"]), len(found["not_fitted"])) == (3, 4)
    assert found["not_fitted"][0]["error"]["errors"][0]["pointer"] == "/lots/0/sample/failures/0"
    assert "families_not_fitted" in codes(found)


def test_three_units_are_ranked_without_the_correction(answer):
    found = answer(ROUTE, {"sample": {"failures": [10, 20, 35]}})
    assert sum(one["weight"] for one in found["candidates"]) == pytest.approx(1)
    assert "too_few_for_aicc" in codes(found)


@pytest.mark.parametrize("name", ["ranking", "fit", "modes", "nonparametric", "mixture"])
def test_a_file_of_one_lot_goes_straight_to_a_route_of_one_sample(client, answer, refused, name):
    route = f"/v1/life/{name}"
    file = "Hours,Failure mode\n35,seal\n50,seal\n82,wear\n760,seal\n905,wear\n990,wear\n"
    request = client.post("/v1/files/life-data", content=file).json()["request"]
    (lot,) = request["lots"]
    assert answer(route, request) == answer(route, {"sample": lot["sample"]})
    assert "one sample" in refused(route, {"lots": [lot, lot]}, "invalid_data")["detail"]
    assert client.post(f"{route}/report", json={"request": request}).status_code == 200
    fault = refused(route, {"lots": [{"sample": {}}]}, "invalid_data")["errors"][0]
    assert fault["pointer"] == "/lots/0/sample"
    for body in ({}, request | {"sample": A}):
        assert refused(route, body, "invalid_request")["errors"][0]["pointer"] == "/sample"


@pytest.mark.parametrize("family", ["weibull", "lognormal", "normal"])
def test_a_refusal_names_no_field_that_the_route_lacks(refused, family):
    tied = {"sample": {"failures": [5, 5, 5], "failure_modes": ["a", "a", "b"]}}
    for route, options in (
        (ROUTE, {"distributions": [family]}),
        ("/v1/life/modes", {"distribution": family}),
    ):
        detail = refused(route, tied | options, "no_estimate")["detail"]
        assert "no spread" in detail
        assert "known_shape" not in detail


def test_no_failure_is_refused(refused):
    refused(ROUTE, {"sample": {"sample_size": 9, "test_end": 50}}, "no_estimate")
