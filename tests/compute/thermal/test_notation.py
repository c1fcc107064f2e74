"""TI₁₀, TCa, and the warnings and pointers that a holder of the standard looks for."""

import pytest

from tests.compute.thermal.designs import (
    ROUTE,
    codes,
    destructive_test,
    example,
    proof_test,
    times_test,
)


@pytest.mark.parametrize("index_time", [20_000, 5000])
def test_ti10_lies_one_halving_interval_above_the_true_index(answer, index_time):
    result = answer(ROUTE, times_test(index=163, halving_interval=11) | {"index_time": index_time})
    assert result["temperature_index_10000_hours"] == pytest.approx(174)


@pytest.mark.parametrize(("number", "symbol"), [(1, "TC"), (2, "TCa"), (3, "TC")])
def test_limit_is_tca_in_the_one_example_whose_line_bends(answer, number, symbol):
    assert answer(ROUTE, example(number))["lower_limit_symbol"] == symbol


def test_first_cycle_failures_in_two_groups_call_for_a_review(answer):
    request = proof_test(coolest=(1, 0, 3, 8, 7, 2))
    assert codes(answer(ROUTE, request)) == ["first_cycle_failure"]
    hottest = request["groups"][2]["cycles"]
    hottest[0]["failures"], hottest[-1]["failures"] = 1, 2
    review = answer(ROUTE, request)["warnings"][-1]
    assert review["code"] == "repeated_first_cycle_failures"
    assert "180 °C, 220 °C" in review["message"]


@pytest.mark.parametrize(("share", "noted"), [(1, False), (0.6, True), (0.5, False)])
def test_reading_of_table_b1_is_named_where_it_decides(answer, share, noted):
    """Example 2's coolest group has a mean of 6,828 h and a longest time of 8,910 h."""
    request = example(2)
    for group in request["groups"]:
        group["times"] = [share * time for time in group["times"]]
    corrections = answer(ROUTE, request)["provenance"]["corrections"]
    assert [fix["where"] for fix in corrections] == ["Table B.1, step 1"] * noted


@pytest.mark.parametrize(("shift", "warned"), [(273.15, True), (273, True), (130, False)])
def test_kelvins_are_noticed(answer, shift, warned):
    request = example(2)
    for group in request["groups"]:
        group["temperature"] += shift
    assert ("possible_kelvins" in codes(answer(ROUTE, request))) is warned


@pytest.mark.parametrize(
    ("request_body", "code"),
    [
        (destructive_test(shares=(0.1, 0.15, 0.2)), "no_estimate"),
        (destructive_test(shares=(0.5, 2)), "invalid_data"),
        (destructive_test() | {"groups": destructive_test()["groups"][:2]}, "invalid_data"),
    ],
)
def test_unusable_destructive_data_are_pointed_to_the_degradation_model(
    refused, request_body, code
):
    assert "/v1/thermal/degradation" in refused(ROUTE, request_body, code)["detail"]
