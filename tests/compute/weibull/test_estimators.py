"""The estimators beside maximum likelihood, and the distribution's own figures."""

import mpmath
import numpy as np
import pytest
from scipy import stats

from tests.compute.weibull.oracles import level
from tests.compute.weibull.samples import FIT, codes, draw

CHARACTERISTICS = "/v1/weibull/characteristics"
MOMENTS = ("mean", "variance", "coefficient_of_variation", "skewness")


@pytest.mark.parametrize("shape", [0.02, 0.2, 1, 3, 49.9, 50.1, 1e3, 1e6])
def test_clause_3_moments_match_mpmath(answer, shape):
    with mpmath.workdps(60):
        k1, k2, k3 = (mpmath.gamma(1 + k / mpmath.mpf(shape)) for k in (1, 2, 3))
        g = mpmath.sqrt(k2 - k1**2)
        exact = 7 * k1 + 2, 49 * g**2, 7 * g / (7 * k1 + 2), (k3 - 3 * k1 * k2 + 2 * k1**3) / g**3
    figures = answer(CHARACTERISTICS, {"shape": shape, "scale": 7, "location": 2})
    assert [figures[name] for name in MOMENTS] == pytest.approx(list(map(float, exact)), rel=1e-9)


@pytest.mark.parametrize("shape", [0.5, 1, 2.5])
def test_clause_3_point_values_match_scipy(answer, shape):
    request = {"shape": shape, "scale": 7, "location": 2, "times": [-1, 2.001, 9, 40]}
    figures = answer(CHARACTERISTICS, request | {"life_fractions": [1e-9, 0.5]})
    law = stats.weibull_min(shape, 2, 7)
    assert [life["estimate"] for life in figures["lives"]] == pytest.approx(law.ppf([1e-9, 0.5]))
    for point in figures["points"]:
        time = point["time"]
        expected = time, law.pdf(time), law.sf(time), law.cdf(time), law.pdf(time) / law.sf(time)
        assert tuple(point.values()) == pytest.approx(expected, rel=1e-10)


def test_figures_beyond_a_double_are_null(answer):
    figures = answer(CHARACTERISTICS, {"shape": 0.004, "scale": 1, "times": [0]})
    assert figures["mean"] is figures["variance"] is figures["points"][0]["hazard"] is None
    assert codes(figures) == {"out_of_range"}


def test_clause_9_substitutes_the_plain_estimates(answer):
    fit = answer(FIT, {"sample": draw("complete", 2), "location": -5})
    law = stats.weibull_min(fit["shape"]["estimate"], -5, fit["scale"]["estimate"])
    expected = law.mean(), law.var(), law.std() / law.mean(), law.stats("s")
    assert [fit[name] for name in MOMENTS] == pytest.approx(expected)


def test_clause_6_1_matches_its_formulas(answer):
    sample = draw("complete", 2)
    fit = answer(FIT, {"sample": sample, "method": "log_moments", "location": 1})
    logs = np.log(np.array(sample["failures"]) - 1)
    shape = np.pi / np.sqrt(6) / logs.std(ddof=1)
    assert fit["shape"]["estimate"] == pytest.approx(shape)
    assert fit["scale"]["estimate"] == pytest.approx(np.exp(logs.mean() + np.euler_gamma / shape))


def test_clause_8_reproduces_the_sample_moments(answer):
    sample = draw("complete", 4, size=50, shape=3)
    fit = answer(FIT, {"sample": sample, "method": "moments", "estimate_location": True})
    law = stats.weibull_min(*(fit[name]["estimate"] for name in ("shape", "location", "scale")))
    times = np.array(sample["failures"])
    expected = times.mean(), times.var(ddof=1), stats.skew(times, bias=False)
    assert law.stats("mvs") == pytest.approx(expected, rel=1e-9)


def test_clause_8_refuses_a_skewness_that_no_weibull_has(refused):
    request = {"sample": {"failures": [1, 98, 99, 100, 100]}, "estimate_location": True}
    assert "skewness" in refused(FIT, request | {"method": "moments"}, "no_estimate")["detail"]


def test_clause_7_1_warns_at_a_shape_up_to_1(answer):
    request = {"sample": {"failures": [11, 12, 16]}, "known_shape": 1, "estimate_location": True}
    fit = answer(FIT, request | {"method": "moments"})
    assert fit["scale"]["estimate"] == pytest.approx(np.sqrt(7))
    assert fit["location"]["estimate"] == pytest.approx(13 - np.sqrt(7))
    assert "likelihood_preferred" in codes(fit)


@pytest.mark.parametrize(
    "sample",
    [
        draw("complete", 6),
        draw("multiply_censored", 6),
        draw("complete", 6, size=12_000),
        {"failures": [5, 5, 9, 20], "suspensions": [1, 5, 5, 12, 30]},
    ],
)
def test_rank_regression_matches_johnson_by_hand(answer, sample):
    units = sorted(
        [(time, 0) for time in sample["failures"]] + [(t, 1) for t in sample.get("suspensions", [])]
    )
    size, ranks = len(units), [0]
    for position, (_, suspended) in enumerate(units):
        if not suspended:
            ranks.append(ranks[-1] + (size + 1 - ranks[-1]) / (size + 1 - position))
    ranks = np.array(ranks[1:])
    heights = level(stats.beta.median(ranks, size - ranks + 1))
    logs = np.log(sorted(sample["failures"]))
    (run, log_scale), (slope, intercept) = (
        np.polyfit(heights, logs, 1),
        np.polyfit(logs, heights, 1),
    )
    for axis, expected in (("x", (1 / run, log_scale)), ("y", (slope, -intercept / slope))):
        fit = answer(FIT, {"sample": sample, "method": f"rank_regression_{axis}"})
        found = fit["shape"]["estimate"], np.log(fit["scale"]["estimate"])
        assert found == pytest.approx(expected, rel=1e-9)
