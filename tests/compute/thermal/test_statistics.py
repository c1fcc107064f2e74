"""The intermediate figures, against scipy.stats, root finding and identities."""

import csv
import math
from collections import defaultdict

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.thermal_coverage import DESIGNS, coverage
from tests.compute.thermal.designs import ROUTE, codes, example, times_test
from tests.public_data import public_file


def test_complete_groups_agree_with_ordinary_least_squares_and_scipy_bartlett(answer):
    request = times_test(scatter=0.1, bend=0.03)
    request["groups"][0]["times"] += [5000, 9000]
    request["groups"].append({"temperature": 240, "times": [260, 330, 400]})
    result = answer(ROUTE, request)

    logs = [np.log(group["times"]) for group in request["groups"]]
    x = np.repeat(
        [1 / (g["temperature"] + 273.15) for g in request["groups"]], list(map(len, logs))
    )
    y = np.concatenate(logs)
    fit = stats.linregress(x, y)
    residual = ((y - fit.intercept - fit.slope * x) ** 2).sum()
    pure = sum(((group - group.mean()) ** 2).sum() for group in logs)
    group_means = np.concatenate([np.full(len(group), group.mean()) for group in logs])

    line = result["regression"]
    assert (line["intercept"], line["slope"]) == pytest.approx((fit.intercept, fit.slope))
    assert line["r_squared"] == pytest.approx(stats.pearsonr(x, group_means).statistic ** 2)
    assert result["linearity"]["f"] == pytest.approx((residual - pure) / 2 / (pure / 16))
    assert result["linearity"]["critical_f"] == pytest.approx(stats.f.ppf(0.95, 2, 16))
    assert result["limit_figures"]["variance"] == pytest.approx(residual / 18)
    assert result["limit_figures"]["corrected_t"] == pytest.approx(stats.t.ppf(0.95, 18))
    bartlett = result["bartlett"]
    assert (bartlett["chi_squared"], bartlett["p_value"]) == pytest.approx(stats.bartlett(*logs))
    assert result["activation_energy_ev"] == pytest.approx(fit.slope * 8.617333262e-5)
    assert result["activation_energy_kj_per_mol"] == pytest.approx(fit.slope * 8.314462618e-3)


@pytest.mark.parametrize("number", [1, 2, 3])
@pytest.mark.parametrize("index_time", [20_000, 5000, 100_000])
def test_index_and_limit_are_the_roots_that_brentq_finds(answer, number, index_time):
    result = answer(ROUTE, example(number) | {"index_time": index_time})
    line, figures = result["regression"], result["limit_figures"]

    def log_time(temperature, t=0):
        x = 1 / (temperature + 273.15)
        distance = (x - line["mean_reciprocal_temperature"]) ** 2
        leverage = (1 + distance / line["reciprocal_temperature_variance"]) / line[
            "known_time_count"
        ]
        return line["intercept"] + line["slope"] * x - t * math.sqrt(figures["variance"] * leverage)

    def root(time, t=0):
        return optimize.brentq(lambda degrees: log_time(degrees, t) - math.log(time), 0, 400)

    assert result["temperature_index"] == pytest.approx(root(index_time))
    assert result["halving_interval"] == pytest.approx(root(index_time / 2) - root(index_time))
    assert result["lower_limit"] == pytest.approx(root(index_time, figures["corrected_t"]))
    assert ("other_index_time" in codes(result)) == (index_time != 20_000)

    temperatures = [point["temperature"] for point in result["curve"]]
    assert temperatures == sorted(temperatures)
    assert temperatures[0] < result["lower_limit"]
    assert temperatures[-1] > max(group["temperature"] for group in result["groups"])
    for point in result["curve"]:
        assert math.log(point["time"]) == pytest.approx(log_time(point["temperature"]))
        lower = log_time(point["temperature"], figures["corrected_t"])
        assert math.log(point["lower_time"]) == pytest.approx(lower)


def test_censored_group_uses_the_corrected_row_of_the_table_and_says_so(answer):
    request = example(2)
    times = [5500, 6170, 6610, 7000, 7410, 8910]
    request["groups"][0] |= {"times": times[::-1], "specimens": 8}
    result = answer(ROUTE, request)

    logs = np.log(times)
    gaps, group = logs[-1] - logs[:-1], result["groups"][0]
    mu = 0.4623946896558
    assert group["times"] == times
    assert group["mean_log_time"] == pytest.approx((1 - mu) * logs[-1] + mu * logs[:-1].mean())
    variance = 0.22713203349 * (gaps**2).sum() - 0.026714924272 * gaps.sum() ** 2
    assert group["log_time_variance"] == pytest.approx(variance)
    assert result["regression"]["epsilon"] == pytest.approx((0.8455891673417 + 2) / 3)
    corrected_t = 1 / (1 / stats.t.ppf(0.95, 14) - (1 - 16 / 18) / (16 / 8 + 4.5))
    assert result["limit_figures"]["corrected_t"] == pytest.approx(corrected_t)
    assert [fix["corrected"] for fix in result["provenance"]["corrections"]] == ["227.1320334900"]
    assert result["provenance"]["tables"] == ["iec60216_table_c1_saw"]
    assert answer(ROUTE, example(1))["provenance"]["corrections"] == []


def test_large_censored_group_recovers_the_normal_that_it_was_drawn_from(answer):
    request = example(2)
    times = np.sort(np.random.default_rng(1).lognormal(9, 0.2, 20_000))[:12_000]
    request["groups"][0] |= {"times": times.tolist(), "specimens": 20_000}
    result = answer(ROUTE, request)
    group = result["groups"][0]
    assert group["mean_log_time"] == pytest.approx(9, abs=0.006)
    assert group["log_time_variance"] == pytest.approx(0.04, rel=0.05)
    assert group["saw_coefficients"]["source"] == "computed"
    assert "computed_coefficients" in codes(result)
    assert result["provenance"]["tables"] == []


def test_order_of_groups_changes_only_the_order_of_the_answer(answer):
    request = example(1)
    forward = answer(ROUTE, request)
    backward = answer(ROUTE, {"groups": request["groups"][::-1]})
    assert [group["temperature"] for group in backward["groups"]] == [280, 260, 240]
    assert backward["lower_limit"] == pytest.approx(forward["lower_limit"], rel=1e-12)


def test_group_without_scatter_loses_only_bartlett(answer):
    request = example(2)
    request["groups"][1]["times"] = [2500] * 5
    result = answer(ROUTE, request)
    pooled = np.mean([np.log(group["times"]).var(ddof=1) for group in request["groups"]])
    assert (result["bartlett"]["chi_squared"], result["bartlett"]["p_value"]) == (None, None)
    assert result["regression"]["within_variance"] == pytest.approx(pooled)
    assert result["lower_limit"] < result["temperature_index"]
    assert "no_scatter" in codes(result)


def test_no_scatter_at_all_is_the_limit_of_a_little_scatter(answer):
    none, little = (answer(ROUTE, times_test(scatter, bend=0.1)) for scatter in (0, 1e-7))
    assert none["linearity"]["f"] is None
    assert none["linearity"]["linear"] is False
    assert none["lower_limit"] == pytest.approx(little["lower_limit"])


def test_single_specimen_adds_a_point_but_no_scatter(answer):
    request = example(2)
    before = answer(ROUTE, request)["regression"]["within_variance"]
    request["groups"].append({"temperature": 240, "times": [300]})
    result = answer(ROUTE, request)
    assert result["regression"]["within_variance"] == pytest.approx(before)
    assert result["groups"][3]["log_time_variance"] is None
    assert "few_specimens" in codes(result)


def test_hotter_group_that_outlives_a_cooler_one_is_pointed_out(answer):
    result = answer(ROUTE, times_test(bend=1.5))
    (message,) = (w["message"] for w in result["warnings"] if w["code"] == "life_reversal")
    assert "180 °C" in message
    assert "200 °C" in message


@pytest.mark.parametrize("design", ["complete, 5 specimens", "11 of 21 known"])
def test_lower_limit_covers_the_true_index_in_simulation(design):
    share, refused = coverage(DESIGNS[design], trials=3000)
    assert refused == 0
    assert share == pytest.approx(0.95, abs=4 * math.sqrt(0.95 * 0.05 / 3000))


def test_class_h_insulation_agrees_with_least_squares(answer):
    times = defaultdict(list)
    for row in csv.DictReader(public_file("class_h_insulation.csv").read_text().splitlines()):
        times[float(row["temp_c"])].append(float(row["time"]))
    result = answer(ROUTE, {"groups": [{"temperature": t, "times": v} for t, v in times.items()]})

    points = [(1 / (t + 273.15), math.log(time)) for t, group in times.items() for time in group]
    slope, intercept = np.polyfit(*zip(*points, strict=True), 1)
    index = slope / (math.log(20_000) - intercept) - 273.15
    assert result["outcome"] == "index"
    assert result["reported_index"] == pytest.approx(index)
    assert "unequal_variances" in codes(result)
