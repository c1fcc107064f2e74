"""Likelihoods with plateaus, and counts so large that rounding hides their curvature."""

import numpy as np
import pytest
from scipy import optimize

FIT = "/v1/weibull/fit"


def fit(client, sample, **options):
    answer = client.post(FIT, json={"sample": sample, **options})
    assert answer.status_code == 200, answer.text
    return answer.json()


def cell(start, end, count=1):
    return {"start": start, "end": end, "count": count}


@pytest.mark.parametrize("shape", [1, 3, 10, 50, 1000])
@pytest.mark.parametrize("corrected", [True, False])
def test_one_wide_interval_keeps_every_scale_that_makes_it_likely(client, shape, corrected):
    sample = {"intervals": [cell(10, 20_000, 5)]}
    scale = fit(client, sample, known_shape=shape, small_sample_correction=corrected)["scale"]
    # The probability of the data at a limit: the tail, or the likelihood ratio's floor.
    floor = 0.05 if corrected else np.exp(-(1.6448536**2) / 2)
    lower = 10 * (-np.log(floor) / 5) ** (-1 / shape)
    upper = 20_000 * (-np.log1p(-(floor**0.2))) ** (-1 / shape)
    # On a plateau r* errs on the safe side, by up to this factor in the cumulative hazard.
    slack = 20 if corrected else 1.02
    assert 1 / slack < (scale["lower"] / lower) ** shape < 1.02
    assert 1 / 1.02 < (scale["upper"] / upper) ** shape < slack


def test_coarse_intervals_keep_the_estimate_within_its_bounds(client):
    sample = {
        "intervals": [cell(0, 0.03374), cell(0, 3.315), cell(0, 813.4)],
        "suspensions": [0.0236, 2.32, 569.4],
        "suspension_counts": [30_000_000, 1_000_000, 1],
    }
    request = {"sample": sample, "distribution": "smallest_extreme_value"}
    sigma = client.post("/v1/life/fit", json=request).json()["sigma"]
    assert sigma["lower"] < sigma["estimate"] < sigma["upper"]


def test_a_shape_near_0_is_fitted_where_an_interval_has_a_start(client):
    sample = {
        "intervals": [cell(0, 100, 30_000), cell(100, 110)],
        "suspensions": [110],
        "suspension_counts": [30_000],
    }
    # Two inspections: the fit passes through both fractions.
    early, late = np.log(-np.log1p(-np.array([30_000, 30_001]) / 60_001))
    shape = fit(client, sample)["shape"]["estimate"]
    assert shape == pytest.approx((late - early) / np.log(1.1), rel=1e-4)


def test_narrow_intervals_with_a_huge_count_fit_like_exact_times(client):
    times, counts = [19.0, 54.0], [1, 3_000_000]
    cells = [cell(time, time * (1 + 1e-12), n) for time, n in zip(times, counts, strict=True)]
    gap = np.log(54 / 19)
    expected = optimize.brentq(lambda b: 1 / b - gap / sum(counts), 1, 1e9)
    assert fit(client, {"intervals": cells})["shape"]["estimate"] == pytest.approx(expected, 1e-4)


@pytest.mark.parametrize("shape", [100, 1000, 100_000])
def test_a_known_shape_far_from_huge_counts_has_bounds(client, shape):
    sample = {"intervals": [cell(1, 2, 10**6), cell(30, 40, 10**8), cell(900, 1000, 10**6)]}
    scale = fit(client, sample, known_shape=shape)["scale"]
    assert scale["lower"] <= scale["estimate"] <= scale["upper"] < 1.001 * scale["lower"]


def test_a_life_given_an_age_far_beyond_the_data_is_at_least_that_age(client):
    sample = {"failures": [96.9, 98.3], "failure_counts": [1, 30]}
    (life,) = fit(client, sample, age=150)["lives"]
    assert life["lower"] == pytest.approx(150)
