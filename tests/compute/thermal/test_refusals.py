"""Data that the method does not cover: each refusal names the field and the cause."""

import copy
import warnings

import numpy as np
import pytest

from app.analyses.thermal import thermal_endurance
from app.compute.errors import LifetestError
from app.schemas.thermal import ThermalRequest
from tests.compute.thermal.designs import (
    ROUTE,
    destructive_test,
    example,
    measurements,
    non_destructive_test,
    pointers,
    proof_test,
    times_test,
)

TIMES, PROOF, READ, DESTROYED = example(2), proof_test(), non_destructive_test(), example(3)
SHORT_OF_THE_END = (0.3, 0.5, 0.7, 0.9)


def changed(request, pointer, value):
    request = part = copy.deepcopy(request)
    *path, last = (int(step) if step.isdigit() else step for step in pointer.split("/")[1:])
    for step in path:
        part = part[step]
    part[last] = value
    return request


@pytest.mark.parametrize(
    ("body", "pointer", "value", "cause"),
    [
        (TIMES, "/groups", [], "three temperatures"),
        (TIMES, "/groups", TIMES["groups"][:2], "180 °C and 200 °C"),
        (TIMES, "/groups", TIMES["groups"] * 34, "limit is 100"),
        (TIMES, "/groups/2/temperature", 180, "At 180 °C, there is a second group"),
        (TIMES, "/groups/1/temperature", -273.15, "above -273.15"),
        (TIMES, "/groups/1/times", [], "At 200 °C, there are no `times`"),
        (TIMES, "/groups/1/times/3", 0, "a time is 0"),
        (TIMES, "/groups/1/specimens", 4, "between the 5 times"),
        (TIMES, "/groups/1/specimens", 10**400, "between the 5 times"),
        (TIMES, "/groups/1/window", {"start": 1, "end": 2}, "such as destructive"),
        (PROOF, "/groups/0/specimens", None, "give `specimens`"),
        (PROOF, "/groups/0/specimens", 10**6, "10,000"),
        (PROOF, "/groups/0/cycles/2/end_time", 4000, "in order"),
        (PROOF, "/groups/0/cycles/2/failures", -1, "from 0 to 21"),
        (PROOF, "/groups/0/cycles/5/failures", 4, "from 0 to 3"),
        (proof_test(specimens=23), "/groups/0/cycles/0/failures", 2, "voids the group"),
        (proof_test(coolest=(1, 2, 2)), "/groups/0/specimens", 5, "4 specimens count"),
        (READ, "/end_point", None, "needs `end_point`"),
        (READ, "/groups/1/readings/2/values", [1, 2], "7 times and 2 values"),
        (READ, "/groups/1/readings/2/times/3", 1, "rising order"),
        (READ, "/groups/1/readings/2/values/0", 40, "already at or past"),
        (READ, "/groups/1/readings/2/values/1", 1e308, "larger unit"),
        (DESTROYED, "/end_point", None, "needs `end_point`"),
        (DESTROYED, "/groups/1/measurements/2/values", [], "no values after 1176 h"),
        (DESTROYED, "/groups/1/measurements/2/time", 840, "each ageing time once"),
        (DESTROYED, "/groups/1/measurements", measurements(165, (1, 2)), "group has 2"),
        (DESTROYED, "/groups/1/window", {"start": 528, "end": 900}, "holds 2"),
        (DESTROYED, "/groups/1/window", {"start": 900, "end": 500}, "holds 0"),
        (DESTROYED, "/groups/1/window", {"start": 528, "end": 1176}, "miss the end point"),
        (DESTROYED, "/groups/2/window", {"start": 984, "end": 3360}, "not linear"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_invalid_field_is_named(refused, body, pointer, value, cause):
    problem = refused(ROUTE, changed(body, pointer, value), "invalid_data")
    assert pointers(problem) == [pointer]
    assert cause in problem["detail"]


@pytest.mark.parametrize(
    ("body", "code", "wanted", "cause"),
    [
        (
            changed(TIMES, "/groups/0/specimens", 10),
            "invalid_data",
            ["/groups/0/times"],
            "At 180 °C, only 5 of 10 specimens",
        ),
        (proof_test(coolest=(0, 4, 6)), "invalid_data", ["/groups/0/cycles"], "until 11 have"),
        (proof_test(coolest=(0,)), "invalid_data", ["/groups/0/cycles"], "only 0 of 21"),
        (
            changed(TIMES, "/groups/0", {"temperature": 180, "specimens": 4, "times": [7, 8, 9]}),
            "invalid_data",
            ["/groups/0/times"],
            "a censored group needs 5",
        ),
        (
            changed(READ, "/groups/0/readings/3", {"times": [0, 8000], "values": [100, 70]}),
            "invalid_data",
            ["/groups/0/readings/3/times/1"],
            "must outlast",
        ),
        (
            changed(READ, "/end_point", -1000),
            "invalid_data",
            ["/groups/0/readings"],
            "only 0 of 5",
        ),
        (
            changed(
                destructive_test(shares=SHORT_OF_THE_END),
                "/groups/2/measurements",
                measurements(220, SHORT_OF_THE_END),
            ),
            "invalid_data",
            ["/groups/0/measurements", "/groups/2/measurements"],
            "only one temperature may be extrapolated",
        ),
        (
            destructive_test(shares=np.geomspace(0.2, 5, 1501).tolist()),
            "invalid_data",
            ["/groups/0/measurements"],
            "1,501 ageing times",
        ),
        (
            destructive_test()
            | {
                "groups": [
                    {"temperature": t, "measurements": measurements(t, range(1, 1451))}
                    for t in (180, 200, 220)
                ]
            },
            "invalid_data",
            ["/groups/0/measurements"],
            "3,000,000 windows",
        ),
        (
            destructive_test(shares=(0.2, 0.3, 0.4)),
            "no_estimate",
            ["/groups/0/measurements"],
            "too far from the end point",
        ),
        (
            destructive_test(bumps=(0, 9, -9, 0)),
            "no_estimate",
            ["/groups/0/measurements"],
            "not linear",
        ),
        (
            destructive_test(scatter=0, bumps=(0, 1, -1, 0)),
            "no_estimate",
            ["/groups/0/measurements"],
            "cannot be tested",
        ),
        (
            changed(TIMES, "/groups/0/temperature", 240),
            "no_estimate",
            ["/groups/2", "/groups/0"],
            "at 240 °C",
        ),
        (
            {"groups": [{"temperature": t, "times": [7000, 8100]} for t in (181, 203, 229)]},
            "no_estimate",
            ["/groups/0", "/groups/1"],
            "does not fall",
        ),
        (
            {"groups": [{"temperature": t, "times": [9000 - t * 30]} for t in (180, 200, 220)]},
            "no_estimate",
            ["/groups"],
            "single time",
        ),
        (times_test() | {"index_time": 1e-300}, "no_estimate", ["/index_time"], "never comes down"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_condition_of_the_method_is_enforced(refused, body, code, wanted, cause):
    problem = refused(ROUTE, body, code)
    assert pointers(problem) == wanted
    assert cause in problem["detail"]


def test_empty_lists_of_other_tests_mean_none(answer):
    request = example(2)
    for group in request["groups"]:
        group |= {"cycles": [], "readings": [], "measurements": [], "window": None}
    assert answer(ROUTE, request)["statement"] == "TI (HIC): 163 (11.4)"


def numbers_in(part, pointer=""):
    if isinstance(part, dict | list):
        for key, child in part.items() if isinstance(part, dict) else enumerate(part):
            yield from numbers_in(child, f"{pointer}/{key}")
    elif not isinstance(part, str):
        yield pointer


@pytest.mark.parametrize(
    "body", [example(1), PROOF, READ, DESTROYED, destructive_test()], ids=range(5)
)
def test_extreme_numbers_give_a_finite_answer_or_a_refusal(body):
    body = body | {"index_time": 20_000}
    random, places = np.random.default_rng(5), list(numbers_in(body))
    reals = [0, -1, 5e-324, 1e-9, 1e-30, 50, 1e4, 1e12, 1e100, -1e100, 1e308, -273.1499999999999]
    answered = 0
    for _ in range(120):
        request = body
        for pointer in random.choice(places, random.integers(1, 4)):
            is_count = pointer.endswith(("specimens", "failures"))
            choices = [0, -1, 1, 5, 10**4, 10**400] if is_count else reals
            request = changed(request, pointer, choices[random.integers(len(choices))])
        request["index_time"] = abs(request["index_time"]) or 1
        try:
            with warnings.catch_warnings(action="ignore"):
                result = thermal_endurance(ThermalRequest.model_validate(request, strict=False))
        except LifetestError:
            continue
        answered += 1
        assert result.temperature_index >= -273.15
        assert result.lower_limit is None or result.lower_limit <= result.temperature_index + 1e-9
    assert answered > 0
