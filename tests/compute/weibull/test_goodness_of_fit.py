"""The statistics against their definitions, and the p-values against simulation."""

import numpy as np
import pytest
from scipy import integrate, stats

from app.compute.samples.packing import pack
from app.compute.weibull.goodness_of_fit import assessment as module
from app.schemas.sample import Sample
from tests.compute.weibull.samples import DESIGNS, codes, draw

ROUTE = "/v1/weibull/goodness-of-fit"
GIVEN = {"shape": 1.7, "scale": 100}


def grouped(counts, survivors):
    rows = [{"start": 30 * k, "end": 30 * k + 30, "count": n} for k, n in enumerate(counts)]
    return {"intervals": rows, "suspensions": [30 * len(counts)], "suspension_counts": [survivors]}


def area_between(estimate, end, points):
    return integrate.quad(
        lambda u: (estimate(u) - u) ** 2 / (u * (1 - u)), 0, end, points=points, limit=200
    )[0]


def test_a_multiply_censored_sample_is_held_against_kaplan_meier(answer):
    sample = draw("multiply_censored", 3, size=20)
    found = answer(ROUTE, {"sample": sample})
    law = stats.weibull_min(found["shape"], 0, found["scale"])
    failed, stopped = law.cdf(sample["failures"]), law.cdf(sample["suspensions"])
    estimate = stats.ecdf(stats.CensoredData(failed, right=stopped)).cdf.evaluate
    end = stopped.max() if stopped.max() > failed.max() else 1
    beside = np.concatenate([failed, failed - 1e-12, [end]])
    assert found["kolmogorov"]["statistic"] == pytest.approx(
        np.abs(estimate(beside) - beside).max()
    )
    assert found["anderson_darling"]["statistic"] == pytest.approx(
        20 * area_between(estimate, end, failed)
    )


@pytest.mark.parametrize("given", [GIVEN, {}])
def test_a_grouped_sample_is_held_against_its_fractions_at_the_inspections(answer, given):
    counts = [4, 9, 0, 7, 6]
    found = answer(ROUTE, {"sample": grouped(counts, 4), **given})
    u = stats.weibull_min(found["shape"], 0, found["scale"]).cdf(30 * np.arange(6))
    fractions = np.cumsum([0, *counts]) / 30
    area = area_between(lambda x: np.interp(x, u, fractions), u[-1], u)
    assert found["kolmogorov"]["statistic"] == pytest.approx(np.abs(fractions - u).max())
    assert found["anderson_darling"]["statistic"] == pytest.approx(30 * area)
    if given:
        draws = np.random.default_rng(1).multinomial(30, np.diff([*u, 1]), 20_000)
        distances = np.abs(draws.cumsum(axis=1)[:, :-1] / 30 - u[1:]).max(axis=1)
        expected = np.mean(distances >= found["kolmogorov"]["statistic"] - 1e-9)
        assert found["kolmogorov"]["p_value"] == pytest.approx(expected, abs=0.035)


@pytest.mark.parametrize("repeats", [1, 300])
def test_two_populations_are_rejected_under_multiple_censoring_with_ties(answer, repeats):
    failures, suspensions = (
        [40, 45, 45, 52, 58, 61, 66, 1500, 1700, 1700, 2000, 2200],
        [45, 900, 1800],
    )
    sample = {"failures": failures, "failure_counts": [2 * repeats] * 12}
    sample |= {"suspensions": suspensions, "suspension_counts": [repeats] * 3}
    found = answer(ROUTE, {"sample": sample})
    assert max(found[test]["p_value"] for test in ("kolmogorov", "anderson_darling")) < 0.01


def test_an_estimated_location_is_that_of_the_fit_and_mends_a_shifted_sample(answer):
    request = {
        "sample": {"failures": (500 + 100 * np.random.default_rng(1).weibull(1.6, 80)).tolist()}
    }
    assert answer(ROUTE, request)["anderson_darling"]["p_value"] < 0.01
    request["estimate_location"] = True
    found, fit = answer(ROUTE, request), answer("/v1/weibull/fit", request)
    assert found["location"] == pytest.approx(fit["location"]["estimate"])
    assert found["anderson_darling"]["p_value"] > 0.05


@pytest.mark.parametrize("given", [GIVEN, {}])
@pytest.mark.parametrize("design", DESIGNS[:3])
def test_statistics_match_their_definitions(answer, design, given):
    sample = draw(design, 4)
    found = answer(ROUTE, {"sample": sample, **given})
    law = stats.weibull_min(found["shape"], 0, found["scale"])
    u = np.sort(law.cdf(sample["failures"]))
    end = 1 if design == "complete" else law.cdf(sample.get("test_end", max(sample["failures"])))
    area = integrate.quad(
        lambda x: (np.sum(u <= x) / 12 - x) ** 2 / (x * (1 - x)), 0, end, points=u, limit=200
    )[0]
    ranks = np.arange(1, len(u) + 1)
    distance = max(*(ranks / 12 - u), *(u - (ranks - 1) / 12), end - len(u) / 12)
    assert found["anderson_darling"]["statistic"] == pytest.approx(12 * area)
    assert found["kolmogorov"]["statistic"] == pytest.approx(distance)
    assert found["parameters_estimated"] == (not given)
    assert found["kolmogorov"]["p_value_method"] == ("exact" if given else "refit_simulation")


def test_given_parameters_match_scipy_p_values(answer):
    sample = draw("complete", 2, 25)
    found = answer(ROUTE, {"sample": sample, **GIVEN})
    exact = stats.kstest(sample["failures"], "weibull_min", (1.7, 0, 100))
    assert found["kolmogorov"]["p_value"] == pytest.approx(exact.pvalue)
    u = np.sort(np.random.default_rng(1).random((20_000, 25)))
    simulated = -25 - np.log(u * (1 - u[:, ::-1])) @ np.arange(1, 50, 2) / 25
    expected = np.mean(simulated >= found["anderson_darling"]["statistic"])
    assert found["anderson_darling"]["p_value"] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("given", [None, (0.7, 50.0)])
@pytest.mark.parametrize("design", DESIGNS[:3])
def test_five_percent_of_true_samples_are_rejected(monkeypatch, design, given):
    # A Monte Carlo test keeps its level with few replicates if each test draws its own.
    monkeypatch.setattr(module, "replicate_count", lambda *_: 39)
    random, p_values = np.random.default_rng(7), []
    for seed in range(1000):
        times = np.sort(50 * random.weibull(0.7, 20))
        end = {"complete": np.inf, "failure_terminated": times[7], "time_terminated": 35}[design]
        test_end = end if design == "time_terminated" else None
        sample = Sample(failures=times[times <= end].tolist(), sample_size=20, test_end=test_end)
        monkeypatch.setattr(module, "SEED", 1000 + seed)
        with np.errstate(all="ignore"):
            found = module.goodness_of_fit(pack([sample])[0], 0.0, given)
        p_values.append([found.kolmogorov.p_value, found.anderson_darling.p_value])
    rejected = np.mean(np.array(p_values) <= 0.05, axis=0)
    assert rejected == pytest.approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 1000))


def test_a_large_sample_is_simulated_to_scale_and_a_lognormal_one_rejected(answer):
    times = np.random.default_rng(3).lognormal(0, 1, 5000).tolist()
    found = answer(ROUTE, {"sample": {"failures": times}})
    for test in (found["kolmogorov"], found["anderson_darling"]):
        assert (test["p_value"], test["simulated_sample_size"]) == (1 / 2000, 1000)


def test_counts_equal_repeated_rows_and_the_answer_repeats(answer):
    counted = answer(ROUTE, {"sample": {"failures": [4, 1, 2], "failure_counts": [3, 2, 5]}})
    repeated = answer(ROUTE, {"sample": {"failures": [1, 1, 2, 2, 2, 2, 2, 4, 4, 4]}})
    for test in ("kolmogorov", "anderson_darling"):
        assert counted[test] == pytest.approx(repeated[test])
    assert "heavy_ties" in codes(counted)


def test_no_failure_against_given_parameters(answer):
    found = answer(ROUTE, {"sample": {"sample_size": 30, "test_end": 100}, **GIVEN})
    assert found["kolmogorov"]["statistic"] == pytest.approx(1 - np.exp(-1))
    assert found["kolmogorov"]["p_value"] < 1e-9


@pytest.mark.parametrize(
    ("request_", "code"),
    [
        (
            {"sample": {"failures": [5, 9, 12], "failure_entries": [1, 2, 3]}},
            "unsupported_combination",
        ),
        ({"sample": grouped([4, 6], 5)}, "no_estimate"),
        (
            {"sample": draw("complete", 1), "estimate_location": True, **GIVEN},
            "unsupported_combination",
        ),
        ({"sample": draw("interval_censored", 1)}, "unsupported_combination"),
        ({"sample": draw("complete", 1), "shape": 2}, "unsupported_combination"),
        ({"sample": {"failures": [1, 2]}}, "no_estimate"),
        ({"sample": {"failures": [2, 2, 2]}}, "no_estimate"),
        ({"sample": {"failures": [1, 2, 3]}, "location": 1}, "invalid_data"),
    ],
)
def test_refusals(refused, request_, code):
    assert refused(ROUTE, request_, code)["errors"]


def test_statistics_at_the_ends_of_a_double(answer):
    found = answer(ROUTE, {"sample": {"sample_size": 9, "test_end": 1e-200}, **GIVEN})
    assert found["anderson_darling"]["p_value"] == found["kolmogorov"]["p_value"] == 1
    found = answer(
        ROUTE, {"sample": {"failures": [1], "sample_size": 9, "test_end": 1e300}, **GIVEN}
    )
    assert found["anderson_darling"]["statistic"] is None
    assert "out_of_range" in codes(found)
