"""Proof tests and non-destructive tests, against the same times given directly."""

from collections import Counter

import pytest

from tests.compute.thermal.designs import ROUTE, codes, example, non_destructive_test, proof_test


def test_proof_cycles_give_the_result_of_example_1(answer):
    groups = []
    for group in example(1)["groups"]:
        cycles = []
        for time, failures in Counter(group["times"]).items():
            cycles.append({"end_time": time - 12, "failures": 0})
            cycles.append({"end_time": time + 12, "failures": failures})
        groups.append({"temperature": group["temperature"], "specimens": 21, "cycles": cycles})
    result = answer(ROUTE, {"test_type": "proof", "groups": groups})
    direct = answer(ROUTE, example(1))
    assert [g["times"] for g in result["groups"]] == [g["times"] for g in example(1)["groups"]]
    assert result["lower_limit"] == direct["lower_limit"]
    assert result["statement"] == "TI (HIC): 221 (11.5)"
    assert result["warnings"] == []


def test_cycles_of_unequal_length_give_their_own_midpoints(answer):
    request = proof_test(coolest=(0, 10, 11))
    for cycle, end in zip(request["groups"][0]["cycles"], (1000, 7000, 8000), strict=True):
        cycle["end_time"] = end
    group = answer(ROUTE, request)["groups"][0]
    assert group["cycle_midpoints"] == [500, 4000, 7500]
    assert group["times"] == [4000] * 10 + [7500] * 11


def test_one_first_cycle_failure_is_as_if_that_specimen_had_never_been(answer):
    result = answer(ROUTE, proof_test(coolest=(1, 0, 3, 8, 4)))
    without = answer(ROUTE, proof_test(coolest=(0, 0, 3, 8, 4), specimens=20))
    assert result["regression"] == without["regression"]
    assert [group["first_cycle_failures"] for group in result["groups"]] == [1, 0, 0]
    assert result["groups"][0]["specimens"] == 20
    assert "first_cycle_failure" in codes(result)
    assert "few_specimens" not in codes(result)
    assert "few_specimens" in codes(without)


@pytest.mark.parametrize("sign", [1, -1], ids=["falling", "rising"])
def test_straight_readings_give_the_times_of_example_2(answer, sign):
    request = non_destructive_test() | {"end_point": sign * 50}
    for group in request["groups"]:
        for specimen in group["readings"]:
            specimen["values"] = [sign * value for value in specimen["values"]]
    result = answer(ROUTE, request)
    for group, wanted in zip(result["groups"], example(2)["groups"], strict=True):
        assert group["specimen_times"] == pytest.approx(wanted["times"])
        assert group["initial_value"] == sign * 100
    assert result["initial_value"] == sign * 100
    assert result["statement"] == "TI (HIC): 163 (11.4)"


def test_specimen_that_never_reaches_the_end_point_is_censored(answer):
    request, direct = non_destructive_test(), example(2)
    request["groups"][0]["readings"][4] = {"times": [0, 8000], "values": [100, 60]}
    direct["groups"][0]["times"].pop()
    result = answer(ROUTE, request)
    assert result["groups"][0]["specimen_times"][4] is None
    assert result["lower_limit"] == pytest.approx(answer(ROUTE, direct)["lower_limit"])


def test_survivor_may_end_with_the_reading_that_puts_another_on_the_end_point(answer):
    request, times = non_destructive_test(), [0, 1024.1, 7600.2]
    earlier, last = times[1:]
    assert earlier + (last - earlier) > last
    request["groups"][0]["readings"][3:] = [
        {"times": times, "values": [100, 70, value]} for value in (50, 60)
    ]
    assert answer(ROUTE, request)["groups"][0]["specimen_times"][3:] == [last, None]


@pytest.mark.parametrize(
    ("values", "time", "recrossed"),
    [
        ([100, 60, 50, 45], 6000, False),
        ([90, 110, 30, 20], 5500, False),
        ([70, 30, 55, 20], 3000, True),
    ],
    ids=["a reading on the end point", "an early rise", "two crossings"],
)
def test_first_crossing_is_interpolated_in_time(answer, values, time, recrossed):
    request = non_destructive_test()
    request["groups"][0]["readings"][0] = {"times": [2000, 4000, 6000, 8000], "values": values}
    result = answer(ROUTE, request)
    assert result["groups"][0]["specimen_times"][0] == pytest.approx(time)
    assert ("end_point_recrossed" in codes(result)) == recrossed


@pytest.mark.parametrize("tenths", range(1, 10))
def test_survivor_may_end_at_the_very_time_interpolated_for_another(answer, tenths):
    request, step = non_destructive_test(), tenths / 10
    request["groups"][0]["readings"][3:] = [
        {"times": [0, 7000, 9000], "values": [100, round(50 + step, 1), round(50 - 3 * step, 1)]},
        {"times": [0, 7500], "values": [100, 60]},
    ]
    assert answer(ROUTE, request)["groups"][0]["specimen_times"][3:] == [pytest.approx(7500), None]
