"""At each bound, the oracle's r* must be the normal deviate."""

import numpy as np
import pytest
from scipy import special, stats

from tests.compute.likelihood.oracle import Oracle
from tests.compute.likelihood.samples import FIT, draw

DEVIATE = stats.norm.ppf(0.95)
LOG_MEAN_EXP = {
    "weibull": lambda sigma: special.gammaln(1 + sigma),
    "lognormal": lambda sigma: sigma**2 / 2,
    "loglogistic": lambda sigma: -np.log(np.sinc(sigma)),
}
CORRECTED = {"interval_method": "likelihood_ratio", "small_sample_correction": True}


@pytest.mark.parametrize(
    ("distribution", "design"),
    [
        ("weibull", "random"),
        ("weibull", "failure"),
        ("weibull", "late"),
        ("lognormal", "intervals"),
        ("loglogistic", "late intervals"),
    ],
)
def test_every_kind_of_bound_meets_the_oracle(answer, distribution, design):
    sample = draw(distribution, design, 1)
    request = {
        "sample": sample,
        "distribution": distribution,
        "reliability_times": [80],
        **CORRECTED,
    }
    new, aged = answer(FIT, request), answer(FIT, request | {"age": 50})
    oracle = Oracle(sample, distribution)
    assert [new["mu"]["estimate"], np.log(new["sigma"]["estimate"])] == pytest.approx(
        oracle.estimate, abs=1e-6
    )

    def of_mean(mean):
        excess = LOG_MEAN_EXP[distribution]
        return oracle.of_condition(lambda at: at[0] + excess(np.exp(at[1])) - np.log(mean))

    for side in ("lower", "upper"):
        roots = [
            oracle.of_sigma(new["sigma"][side]),
            oracle.of_reliability(new["lives"][0][side], 0.9),
            oracle.of_reliability(80, new["reliabilities"][0][side]),
            of_mean(new["mean_life"][side]),
            oracle.of_reliability(aged["lives"][0][side], 0.9, age=50),
            oracle.of_reliability(80, aged["reliabilities"][0][side], age=50),
        ]
        assert np.array(roots)[:, 1] == pytest.approx(DEVIATE, abs=1e-3)


def test_plain_bounds_on_mean_and_age_lie_on_the_contour(answer):
    sample = draw("weibull", "late", 2)
    request = {"sample": sample, "age": 50, "interval_method": "likelihood_ratio"}
    fit, oracle = answer("/v1/weibull/fit", request), Oracle(sample, "weibull")
    assert not fit["small_sample_correction"]
    for side in ("lower", "upper"):
        mean = np.log(fit["mean_life"][side])
        of_mean = oracle.of_condition(
            lambda at, mean=mean: at[0] + special.gammaln(1 + np.exp(at[1])) - mean
        )
        of_life = oracle.of_reliability(fit["lives"][0][side], 0.9, age=50)
        assert [of_mean[0], of_life[0]] == pytest.approx([DEVIATE] * 2, abs=1e-6)


def test_the_guard_is_half_a_failure_at_the_end_of_the_test(answer):
    sample = {"failures": [35, 61, 70, 88, 93], "suspensions": [100] * 45}
    fit = answer(FIT, {"sample": sample, "reliability_times": [100]})
    oracle, bounds = Oracle(sample, "weibull"), fit["reliabilities"][0]
    half_a_step = 0.5 / np.sqrt(50 * bounds["estimate"] * (1 - bounds["estimate"]))
    roots = [oracle.of_reliability(100, bounds[side])[1] for side in ("lower", "upper")]
    assert roots == pytest.approx([DEVIATE + half_a_step] * 2, abs=2e-3)


def test_a_life_at_the_end_is_within_its_bounds_if_its_reliability_is(answer):
    # Many failures make the guard a narrow peak, which a search from the estimate stops short of.
    times = 100 * np.linspace(0.01, 0.99, 30) ** 0.5
    sample = {"failures": times.tolist(), "sample_size": 30_000, "test_end": 100}
    lowest = answer(FIT, {"sample": sample, "reliability_times": [100]})["reliabilities"][0][
        "lower"
    ]
    life = answer(FIT, {"sample": sample, "life_fractions": [(1 - lowest) * 0.999]})["lives"][0]
    assert life["lower"] <= 100 < life["estimate"]


@pytest.mark.parametrize("confidence", [0.3, 0.5, 0.55, 0.6])
def test_bounds_near_the_estimate_follow_the_smooth_curve_of_those_further_out(answer, confidence):
    def bound(level):
        request = {"sample": draw("weibull", "random", 3), "sides": "lower", "confidence": level}
        return np.log(answer(FIT, request)["lives"][0]["lower"])

    levels = [0.05, 0.1, 0.2, 0.75, 0.85, 0.95]
    curve = np.polynomial.Polynomial.fit(stats.norm.ppf(levels), list(map(bound, levels)), 5)
    assert bound(confidence) == pytest.approx(curve(stats.norm.ppf(confidence)), abs=2e-4)


@pytest.mark.parametrize(
    ("options", "corrected"),
    [
        ({}, True),
        ({"small_sample_correction": False}, False),
        ({"interval_method": "likelihood_ratio"}, False),
        (CORRECTED, True),
        ({"interval_method": "wald", "small_sample_correction": True}, False),
    ],
)
def test_the_answer_says_whether_it_is_corrected(answer, options, corrected):
    fit = answer("/v1/weibull/fit", {"sample": draw("weibull", "time", 1), **options})
    assert fit["small_sample_correction"] is corrected
    assert any("r*" in method for method in fit["provenance"]["methods"]) is corrected


def test_a_given_age_has_a_lower_bound_where_the_shape_has_none(answer):
    """As the shape falls to 0 the hazard becomes c/t, and that model's bound is the limit."""
    entries, failures = np.array([20.0, 30, 35, 50, 60, 45]), np.array([38.0, 44, 90, 61, 130, 75])
    sample = {"failures": failures.tolist(), "failure_entries": entries.tolist()}
    sample |= {"suspensions": [100], "suspension_entries": [40]}
    fit = answer(FIT, {"sample": sample, "age": 20, "interval_method": "likelihood_ratio"})
    rate = np.log(0.9) / np.log(20 / fit["lives"][0]["lower"])
    exposure = np.log(failures / entries).sum() + np.log(100 / 40)
    of_limit = np.log(rate / failures).sum() - rate * exposure
    assert 2 * (fit["log_likelihood"] - of_limit) == pytest.approx(DEVIATE**2, abs=0.1)
