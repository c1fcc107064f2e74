"""/v1/degradation/paths against numpy's polynomial fit and /v1/life/fit."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

ROUTE = "/v1/degradation/paths"
TIMES = np.arange(100.0, 1001, 100)
SHAPES = {
    "linear": lambda share: 100 - 30 * share,
    "exponential": lambda share: 100 * 0.7**share,
    "power": lambda share: 70 * share**-0.3,
    "logarithmic": lambda share: 70 - 12 * np.log(share),
}
LIVES = (900, 1200, 1400, 1700, 2200)


def worn(path="linear", lives=LIVES, noise=0.2, times=TIMES):
    """Each unit's true path meets 70 at its life."""
    random = np.random.default_rng(16)
    units = [
        {
            "id": f"U{position}",
            "times": times.tolist(),
            "values": random.normal(SHAPES[path](times / life), noise).tolist(),
        }
        for position, life in enumerate(lives)
    ]
    return {"units": units, "end_point": 70, "path": path}


def with_unit(request, times, values):
    return request | {"units": [*request["units"], {"id": "odd", "times": times, "values": values}]}


def messages(answer):
    return {warning["code"]: warning["message"] for warning in answer["warnings"]}


@pytest.mark.parametrize("path", SHAPES)
def test_lines_match_polyfit(answer, path):
    request = worn(path)
    found = answer(ROUTE, request)
    of_time, to_time = (np.log, np.exp) if path in ("power", "logarithmic") else (np.asarray,) * 2
    of_value, to_value = (np.log, np.exp) if path in ("power", "exponential") else (np.asarray,) * 2
    squares = 0
    for sent, unit, life in zip(request["units"], found["units"], LIVES, strict=True):
        x, y = of_time(sent["times"]), of_value(sent["values"])
        slope, intercept = np.polyfit(x, y, 1)
        crossing = float(to_time((of_value(70) - intercept) / slope))
        assert unit == pytest.approx(
            {
                "id": sent["id"],
                "crossing_time": crossing,
                "intercept": intercept,
                "slope": slope,
                "r_squared": np.corrcoef(x, y)[0, 1] ** 2,
                "last_time": 1000,
                "extrapolation": crossing / 1000,
            }
        )
        assert crossing == pytest.approx(life, rel=0.05)
        squares += np.sum((sent["values"] - to_value(intercept + slope * x)) ** 2)
    own = next(one for one in found["paths"] if one["path"] == path)
    assert own["residual_standard_deviation"] == pytest.approx(np.sqrt(squares / 40))
    assert own["median_crossing_time"] == found["units"][2]["crossing_time"]
    assert min(found["paths"], key=lambda one: one["residual_standard_deviation"]) == own


@pytest.mark.parametrize("distribution", ["lognormal", "weibull", "normal"])
def test_the_fit_is_that_of_the_sample(answer, distribution):
    options = {
        "distribution": distribution,
        "confidence": 0.95,
        "sides": "lower",
        "life_fractions": [0.01],
        "reliability_times": [800],
    }
    found = answer(ROUTE, with_unit(worn(), [0, 600], [99, 100]) | options)
    assert found["sample"]["failures"] == [unit["crossing_time"] for unit in found["units"][:5]]
    alone = answer("/v1/life/fit", {"sample": found["sample"]} | options)
    assert found["fit"] == alone


def test_the_default_is_a_line_and_a_lognormal_life(answer):
    request = worn(noise=0)
    del request["path"]
    fit = answer(ROUTE, request)["fit"]
    assert fit["mu"]["estimate"] == pytest.approx(np.log(LIVES).mean())
    assert fit["sigma"]["estimate"] == pytest.approx(np.log(LIVES).std())


def test_direction_order_and_repeats_do_not_matter(answer):
    request = worn()
    mirrored = [
        {"times": unit["times"][::-1] * 2, "values": [-v for v in unit["values"][::-1]] * 2}
        for unit in request["units"]
    ]
    expected = answer(ROUTE, request)["sample"]["failures"]
    found = answer(ROUTE, {"units": mirrored, "end_point": -70})
    assert found["sample"]["failures"] == pytest.approx(expected)


@pytest.mark.parametrize("path", SHAPES)
@pytest.mark.parametrize("values", [[99.9, 99.9, 99.9], [98, 99, 101]])
def test_a_unit_that_never_crosses_is_suspended_at_its_last_reading(answer, path, values):
    found = answer(ROUTE, with_unit(worn(path), [100, 700, 300], values))
    assert found["units"][-1]["crossing_time"] is None
    assert found["sample"]["suspensions"] == [700]
    assert "odd" in messages(found)["never_crosses"]


def test_a_path_in_log_time_leaves_out_time_zero(answer):
    units = [{"times": [0, 1, 4, 9], "values": [0, rate, 2 * rate, 3 * rate]} for rate in (2, 4, 5)]
    found = answer(ROUTE, {"units": units, "end_point": 20, "path": "power"})
    assert found["sample"]["failures"] == pytest.approx([100, 25, 16])
    assert "3 in all" in messages(found)["time_zero_not_used"]


def test_a_short_test_is_told_that_its_path_decides(answer):
    assert not {"far_extrapolation", "path_decides"} & set(messages(answer(ROUTE, worn())))
    found = messages(answer(ROUTE, worn(lives=10 * np.array(LIVES), noise=0.1) | {"end_point": 40}))
    assert "exponential" in found["path_decides"]
    assert {"far_extrapolation", "crossings_as_observed"} <= set(found)


@pytest.mark.parametrize(
    ("request_", "code", "pointer", "cause"),
    [
        (worn() | {"end_point": 120}, "no_estimate", "/end_point", "move away"),
        (worn("power") | {"end_point": 900}, "no_estimate", "/end_point", "move away"),
        (worn("power") | {"end_point": 0}, "invalid_data", "/end_point", "logarithm"),
        (with_unit(worn(), [0, 9], [60, 50]), "invalid_data", "/units/5/values", "from the start"),
        (
            with_unit(worn(), [*range(7)], [100, 35, 32, 30, 29, 28, 27]),
            "invalid_data",
            "/units/5/values",
            "does not describe it",
        ),
        (with_unit(worn(), [0, 9], [60, 61]), "invalid_data", "/units/5/values", "from the start"),
        (with_unit(worn(), [5, 5], [99, 98]), "invalid_data", "/units/5/times", "two or more"),
        (with_unit(worn("power"), [0, 5], [99, 98]), "invalid_data", "/units/5/times", "after 0"),
        (with_unit(worn(), [], []), "invalid_data", "/units/5/values", "0 times"),
        (with_unit(worn(), [1, 2], [99]), "invalid_data", "/units/5/values", "one value for each"),
        (with_unit(worn(), [1, -2], [99, 98]), "invalid_data", "/units/5/times/1", "start of"),
        (with_unit(worn("power"), [1, 2], [99, 0]), "invalid_data", "/units/5/values/1", "logar"),
        (worn(lives=[1000]), "no_estimate", "/units", "crossing times"),
    ],
)
def test_refusals_name_their_cause(refused, request_, code, pointer, cause):
    problem = refused(ROUTE, request_, code)
    assert problem["errors"][0]["pointer"] == pointer
    assert cause in problem["detail"]


_VALUES = st.sampled_from([-1e100, 0, 1e-300, 1, 2, 50, 1e100])
_READINGS = st.lists(st.tuples(st.sampled_from([0, 1e-30, 1, 2, 1e30]), _VALUES), min_size=2)


@given(st.lists(_READINGS, min_size=1, max_size=3), _VALUES, st.sampled_from(list(SHAPES)))
def test_extreme_requests_are_answered_or_refused(client, readings, end_point, path):
    units = [
        dict(zip(("times", "values"), zip(*one, strict=True), strict=True)) for one in readings
    ]
    response = client.post(ROUTE, json={"units": units, "end_point": end_point, "path": path})
    assert response.status_code in (200, 422)


@pytest.mark.parametrize(
    ("values", "is_named"),
    [
        ([100, 65, 101, 102], True),
        ([100, 69, 90, 92], True),
        ([100, 91, 82, 70], False),
        ([100, 99, 98, 97], False),
    ],
)
def test_a_unit_that_was_read_past_the_end_point_outlives_it_only_with_a_warning(
    answer, values, is_named
):
    found = answer(ROUTE, with_unit(worn(), [0, 300, 600, 900], values))
    assert any(one["code"] == "passed_end_point" for one in found["warnings"]) == is_named
