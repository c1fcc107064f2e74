"""Windows, against a plain search with numpy.polyfit and scipy.stats."""

import csv
import re
from collections import defaultdict
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from app.compute.thermal import windows
from tests.compute.thermal.designs import (
    ROUTE,
    codes,
    destructive_test,
    example,
    measurements,
    without_windows,
)
from tests.public_data import public_file

GRADES = ["linear", "nearly_linear", "extrapolated"]


def plain_window(run, end_point):
    z = np.concatenate([np.full(len(one["values"]), np.log(one["time"])) for one in run])
    p = np.concatenate([one["values"] for one in run])
    means = np.array([np.mean(one["values"]) for one in run])
    slope, intercept = np.polyfit(z, p, 1)
    within = sum(np.var(one["values"]) * len(one["values"]) for one in run)
    freedom = len(run) - 2, len(p) - len(run)
    f = (((p - intercept - slope * z) ** 2).sum() - within) / freedom[0] / (within / freedom[1])
    strict, relaxed = stats.f.ppf([0.95, 0.995], *freedom)
    crosses = means.min() <= end_point <= means.max()
    reach = 0 if crosses else np.abs(means - end_point).min() / abs(means[0] - means[-1])
    allowed = [crosses and f <= strict, crosses and f <= relaxed, f <= strict and reach < 0.25]
    return {
        "start": run[0]["time"],
        "end": run[-1]["time"],
        "ageing_time_count": len(run),
        "value_count": len(p),
        "grade": GRADES[allowed.index(True)] if any(allowed) else None,
        "f": f,
        "critical_f": strict,
        "relaxed_critical_f": relaxed,
        "extrapolation": reach,
        "intercept": intercept,
        "slope": slope,
        "start_value": intercept + slope * z[0],
        "end_value": intercept + slope * z[-1],
        "end_point_time": np.exp((end_point - intercept) / slope),
    }


def assert_agrees_with_plain_search(result, request):
    for group, sent in zip(result["groups"], request["groups"], strict=True):
        aged = sent["measurements"]
        runs = [aged[i:j] for i, j in combinations(range(len(aged) + 1), 2) if j - i >= 3]
        wanted = sorted(
            filter(lambda w: w["grade"], (plain_window(run, request["end_point"]) for run in runs)),
            key=lambda w: (
                GRADES.index(w["grade"]),
                -w["ageing_time_count"],
                w["f"] / w["critical_f"],
            ),
        )
        assert group["admissible_window_count"] == len(wanted)
        for found, plain in zip(
            [group["window"], *group["other_windows"]], wanted[:101], strict=True
        ):
            assert found.pop("grade") == plain.pop("grade")
            assert found == pytest.approx(plain)


def test_automatic_windows_of_example_3_agree_with_plain_search(answer):
    request = without_windows(example(3))
    result = answer(ROUTE, request)
    assert_agrees_with_plain_search(result, request)
    assert result["temperature_index"] == pytest.approx(113.0, abs=0.05)
    assert all(group["window_is_automatic"] for group in result["groups"])
    assert "automatic_window" in codes(result)


@pytest.mark.parametrize(("seed", "count"), [(1, 8), (2, 8), (3, 12), (4, 26)])
def test_curved_noisy_data_agree_with_plain_search(answer, monkeypatch, seed, count):
    monkeypatch.setattr(windows, "_CELLS_PER_BLOCK", 60)
    random, request = np.random.default_rng(seed), destructive_test()
    shares = np.geomspace(0.3, 3, count)
    for group in request["groups"]:
        bumps = 4 * np.log(shares) ** 2
        group["measurements"] = measurements(group["temperature"], shares, 0, bumps.tolist())
        for one in group["measurements"]:
            one["values"] = random.normal(one["values"][0], 3, random.integers(2, 7)).tolist()
    assert_agrees_with_plain_search(answer(ROUTE, request), request)


def test_given_window_is_used_and_each_value_slides_along_its_line(answer):
    request = example(3)
    run = request["groups"][0]["measurements"][1:6]
    plain = plain_window(run, 30)
    result = answer(ROUTE, request)
    group = result["groups"][0]
    logs = [np.log(one["time"]) - (p - 30) / plain["slope"] for one in run for p in one["values"]]
    assert group["times"] == pytest.approx(np.exp(sorted(logs)))
    assert group["window"].pop("grade") == plain.pop("grade")
    assert group["window"] == pytest.approx(plain)
    assert not group["window_is_automatic"]
    assert len(group["other_windows"]) == group["admissible_window_count"] - 1
    assert [one["in_window"] for one in group["ageing_times"]] == [False, *[True] * 5, False]
    summary = group["ageing_times"][1]
    assert summary["mean"] == pytest.approx(np.mean(run[0]["values"]))
    assert summary["standard_deviation"] == pytest.approx(np.std(run[0]["values"], ddof=1))
    assert codes(result) == ["extrapolated_window", "unequal_variances"]


@pytest.mark.parametrize(("scale", "shift"), [(-1, 0), (1e90, 0), (1e-200, 0), (1, 1e6)])
def test_unit_and_direction_of_the_property_change_nothing(answer, scale, shift):
    request = without_windows(example(3))
    wanted = answer(ROUTE, request)["lower_limit"]
    request["end_point"] = 30 * scale + shift
    for group in request["groups"]:
        for one in group["measurements"]:
            one["values"] = [value * scale + shift for value in one["values"]]
    assert answer(ROUTE, request)["lower_limit"] == pytest.approx(wanted, rel=1e-9)


def test_unaged_values_and_the_order_of_ageing_times_leave_the_regression_alone(answer):
    request = without_windows(example(3))
    before = answer(ROUTE, request)
    request["groups"][0]["measurements"].insert(3, {"time": 0, "values": [88, 90, 95]})
    request["groups"][1]["measurements"].reverse()
    result = answer(ROUTE, request)
    assert result["regression"] == before["regression"]
    assert (before["initial_value"], result["initial_value"]) == (None, 91)
    assert [group["initial_value"] for group in result["groups"]] == [91, None, None, None]


def test_mean_exactly_on_the_end_point_needs_no_extrapolation(answer):
    request = destructive_test(shares=(0.25, 0.5, 1))
    request["groups"][0]["measurements"][2]["values"] = [49.7, 50.1, 50.2]
    result = answer(ROUTE, request)
    assert result["groups"][0]["window"]["grade"] == "linear"
    assert "few_specimens" in codes(result)


@pytest.mark.parametrize("tenths", list(combinations(range(1, 6), 2)))
def test_mean_exactly_on_an_end_point_of_zero_needs_no_extrapolation(answer, tenths):
    request = destructive_test(shares=(0.25, 0.5, 1)) | {"end_point": 0}
    for group in request["groups"]:
        for one in group["measurements"]:
            one["values"] = [value - 50 for value in one["values"]]
    last = request["groups"][0]["measurements"][2]
    last["values"] = [-tenths[0] / 10, -tenths[1] / 10, sum(tenths) / 10]
    assert answer(ROUTE, request)["groups"][0]["window"]["grade"] == "linear"


@pytest.mark.parametrize("miss", range(1, 21))
def test_miss_of_exactly_a_quarter_of_the_range_is_too_far(answer, refused, miss):
    request = destructive_test(shares=(0.25, 0.5, 1))
    for one, steps in zip(request["groups"][0]["measurements"], (5, 3, 1), strict=True):
        one["values"] = [50 + steps * miss + scatter for scatter in (-1, 0, 1)]
    assert "too far from the end point" in refused(ROUTE, request, "no_estimate")["detail"]
    window = answer(ROUTE, request | {"end_point": 50.001})["groups"][0]["window"]
    assert window["extrapolation"] == pytest.approx((miss - 0.001) / (4 * miss))


def test_property_that_rises_at_one_temperature_only_is_pointed_out(answer):
    request = destructive_test()
    for one in request["groups"][1]["measurements"]:
        one["values"] = [100 - value for value in one["values"]]
    assert "inconsistent_trend" in codes(answer(ROUTE, request))


def test_thousand_ageing_times_on_a_line_give_its_index(answer):
    result = answer(ROUTE, destructive_test(shares=np.geomspace(0.2, 5, 1000).tolist()))
    assert result["groups"][0]["window"]["ageing_time_count"] == 1000
    assert len(result["groups"][0]["other_windows"]) == 100
    assert result["temperature_index"] == pytest.approx(163)


@pytest.mark.parametrize(("end_point", "temperature"), [(43, 50), (60, 70)])
def test_adhesive_bond_b_has_no_end_point_that_every_oven_reaches(refused, end_point, temperature):
    ovens = defaultdict(lambda: defaultdict(list))
    for row in csv.DictReader(public_file("adhesive_bond_b.csv").read_text().splitlines()):
        ovens[float(row["temp_c"])][float(row["time"])].append(float(row["response"]))
    groups = [
        {
            "temperature": degrees,
            "measurements": [{"time": t, "values": v} for t, v in aged.items()],
        }
        for degrees, aged in ovens.items()
    ]
    request = {"test_type": "destructive", "end_point": end_point, "groups": groups}
    detail = refused(ROUTE, request, "no_estimate")["detail"]
    assert f"At {temperature} °C" in detail
    assert "too far from the end point" in detail


@pytest.mark.parametrize("first", [1000, 1003, 1007])
def test_level_window_is_not_preferred_to_one_with_a_slope(answer, first):
    """Means that are symmetric about the middle of doubling times have a slope of exactly 0."""
    request = destructive_test()
    request["groups"][0]["measurements"] = [
        {"time": 2**place * first * 1.1, "values": [mean - 4, mean, mean + 4]}
        for place, mean in enumerate((52.1, 48.3, 48.3, 52.1))
    ]
    group = answer(ROUTE, request)["groups"][0]
    assert (group["window"]["ageing_time_count"], group["admissible_window_count"]) == (3, 2)


def test_window_named_in_a_refusal_can_be_sent_back(answer, refused):
    request = destructive_test(shares=(0.1, 0.2, 0.3, 0.8, 1.25, 2))
    group = request["groups"][0]
    times = [one["time"] for one in group["measurements"]]
    group["window"] = {"start": times[0], "end": times[2]}
    detail = refused(ROUTE, request, "invalid_data")["detail"]
    start, end = map(float, re.findall(r"from (\S+) to (\S+) h", detail)[-1])
    group["window"] = {"start": start, "end": end}
    window = answer(ROUTE, request)["groups"][0]["window"]
    assert (window["start"], window["end"]) == (times[0], times[-1])


def test_level_property_is_refused_as_such(refused):
    request = destructive_test()
    request["groups"][0]["measurements"] = [
        {"time": time, "values": [mean - 4, mean, mean + 4]}
        for time, mean in ((1100, 52), (2200, 48), (4400, 52))
    ]
    assert "neither falls nor rises" in refused(ROUTE, request, "no_estimate")["detail"]
