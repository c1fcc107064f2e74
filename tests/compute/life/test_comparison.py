"""Lots compared: against R, closed forms, and lots that are bad in some way."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

ROUTE = "/v1/life/comparison"
R = json.loads(Path(__file__).with_name("survdiff.json").read_text(encoding="utf-8"))
A = {"failures": [310, 455, 590, 720, 880, 1130]}
B = {"failures": [640, 1010, 1280, 1540, 1860], "sample_size": 8, "test_end": 2000}
C = {"failures": [200, 850, 900, 1400], "suspensions": [500]}
NONE_FAILED = {"sample_size": 10, "test_end": 1500}
TESTS = ("common_shape_test", "common_scale_test", "identical_test", "log_rank_test")


def lots(*samples, **options):
    return {"lots": [{"sample": sample} for sample in samples], **options}


def codes(found):
    return {warning["code"] for warning in found["warnings"]}


@pytest.mark.parametrize("case", R["comparisons"], ids="{0[distribution]} {0[scheme]}".format)
def test_tests_and_contrasts_are_survregs_and_survdiffs(answer, case):
    request = lots(*case["samples"], distribution=case["distribution"], interval_method="wald")
    found = answer(ROUTE, request)
    both = case["shape_deviance"] + case["scale_deviance"]
    assert found["identical_test"]["deviance"] == pytest.approx(both, abs=1e-6)
    assert found["common_scale_test"]["deviance"] == pytest.approx(case["scale_deviance"], abs=1e-6)
    assert found["log_rank_test"]["statistic"] == pytest.approx(case["log_rank"], rel=1e-9)
    assert found["common_sigma"] == pytest.approx(case["sigma"], rel=1e-6)
    assert (found["common_shape_test"] is None) == (case["distribution"] == "exponential")
    contrasts = found["life_ratios"] or found["life_differences"]
    figures = np.array([[one["estimate"], one["lower"]] for one in contrasts])
    shifts, lower = (np.log(figures) if found["life_ratios"] else figures).T
    assert shifts == pytest.approx(case["shifts"], rel=1e-6)
    assert (shifts - lower) / stats.norm.ppf(0.95) == pytest.approx(case["errors"], rel=1e-5)


def test_the_log_rank_test_with_late_entry_is_coxs_score_test(answer):
    test = answer(ROUTE, lots(*R["late_entry"]["samples"]))["log_rank_test"]
    assert test["statistic"] == pytest.approx(R["late_entry"]["log_rank"], rel=1e-9)
    assert test["degrees_of_freedom"] == 2


def test_the_corrected_ratio_of_exponential_lots_is_close_to_the_exact_f_bounds(answer):
    first, second = [3, 11, 24, 70], [9, 40, 95]
    request = lots({"failures": first}, {"failures": second}, distribution="exponential")
    (ratio,) = answer(ROUTE, request)["life_ratios"]
    exact = np.mean(second) / np.mean(first) / stats.f.ppf([0.95, 0.05], 6, 8)
    assert [ratio["lower"], ratio["upper"]] == pytest.approx(exact, rel=0.005)


def test_plain_bounds_on_a_difference_of_normal_lots_have_their_closed_form(answer):
    first, second = np.array(A["failures"]), np.array(B["failures"])
    request = lots(A, {"failures": B["failures"]}, distribution="normal")
    found = answer(ROUTE, request | {"interval_method": "likelihood_ratio"})
    squares = 6 * first.var() + 5 * second.var()
    reach = np.sqrt(np.expm1(stats.chi2.ppf(0.9, 1) / 11) * squares * (1 / 6 + 1 / 5))
    assert found["life_differences"][0]["upper"] == pytest.approx(
        second.mean() - first.mean() + reach
    )
    assert found["identical_test"]["statistic"] == found["identical_test"]["deviance"]


def test_a_lot_without_failures_gets_the_exact_binomial_bound_in_either_place(answer):
    # Given six failures in all, each falls in a lot in proportion to its time over its mean.
    least = optimize.brentq(lambda x: (1 + 15_000 / x / sum(A["failures"])) ** -6 - 0.05, 0.1, 99)
    (ratio,) = answer(ROUTE, lots(A, NONE_FAILED, distribution="exponential"))["life_ratios"]
    assert (ratio["estimate"], ratio["lower"], ratio["upper"]) == (None, pytest.approx(least), None)
    (ratio,) = answer(ROUTE, lots(NONE_FAILED, A, distribution="exponential"))["life_ratios"]
    assert (ratio["lower"], ratio["upper"]) == (None, pytest.approx(1 / least))


def test_a_lot_without_a_fit_still_counts_in_the_tests(answer):
    found = answer(ROUTE, lots(A, B, NONE_FAILED))
    assert found["lots"][2]["error"]["code"] == "no_estimate"
    assert [found[name]["degrees_of_freedom"] for name in TESTS] == [1, 2, 3, 2]
    assert {"lots_not_fitted", "log_rank_in_small_lots"} <= codes(found)


def test_an_invalid_lot_spoils_no_other_and_is_never_replaced_as_the_reference(answer):
    clean, bad = answer(ROUTE, lots(A, B)), {"failures": [5, -1]}
    found = answer(ROUTE, lots(A, bad, B))
    assert [found[name] for name in TESTS] == [clean[name] for name in TESTS]
    assert [one["lower"] for one in found["life_ratios"]] == [
        None,
        clean["life_ratios"][0]["lower"],
    ]
    assert found["lots"][1]["error"]["errors"][0]["pointer"] == "/lots/1/sample/failures/1"
    found = answer(ROUTE, lots(bad, A, B))
    assert [one["estimate"] for one in found["life_ratios"]] == [None, None]
    assert {"lots_left_out", "no_reference"} <= codes(found)


def test_the_tests_do_not_depend_on_the_order_of_named_lots(answer):
    named = [{"id": name, "sample": one} for name, one in zip("abc", (A, B, C), strict=True)]
    forward, backward = (answer(ROUTE, {"lots": order}) for order in (named, named[::-1]))
    for name in TESTS:
        assert forward[name]["statistic"] == pytest.approx(backward[name]["statistic"], rel=1e-7)
    assert forward["life_ratios"][1]["lower"] == pytest.approx(
        1 / backward["life_ratios"][1]["upper"], rel=1e-4
    )


def test_overlapping_intervals_leave_no_log_rank_test(answer):
    found = answer(ROUTE, lots(A, C | {"intervals": [{"start": 300, "end": 700}]}))
    assert found["log_rank_test"] is None
    assert "no_log_rank_test" in codes(found)


@pytest.mark.parametrize(
    ("request_body", "code", "words"),
    [
        (lots(A), "invalid_data", "at least two lots"),
        (lots(), "invalid_data", "at least two lots"),
        (lots(A, {"failures": [0]}), "invalid_data", "lots/1"),
        (lots(NONE_FAILED, NONE_FAILED), "no_estimate", "No lot has a failure"),
        (lots({"failures": [5, 5]}, {"failures": [7]}), "no_estimate", "no spread"),
        (lots(*[A] * 101), "too_large", "100 lots"),
    ],
)
def test_refusals(refused, request_body, code, words):
    assert words in refused(ROUTE, request_body, code)["detail"]
