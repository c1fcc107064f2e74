"""The exact design against exhaustive search."""

import math
from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from app.analyses.sampling import sampling_design
from app.schemas.sampling import SamplingDesignRequest

ROUTE = "/v1/sampling/design"
RISKS = st.sampled_from(["0.001", "0.01", "0.05", "0.1", "0.2", "0.25", "0.5"])


def body(good, bad, **more):
    requirements = {"acceptable": {"percent_failed": good}, "rejectable": {"percent_failed": bad}}
    return {"shape": 2, "rated_time": 1000} | requirements | more


def design(good, bad, **more):
    return sampling_design(SamplingDesignRequest(**body(good, bad, **more))).plan


def exhaustive_rational(counts, producer_risk, consumer_risk):
    """Try every n and Ac in whole numbers. `counts(n)` gives both lots' ways to see 0…n fail."""
    size = 0
    while size := size + 1:
        good, bad = (list(accumulate(ways)) for ways in counts(size))
        for allowed in range(size):
            if bad[allowed] > consumer_risk * bad[-1]:
                break
            if good[-1] - good[allowed] <= producer_risk * good[-1]:
                return size, allowed
    return None


def binomial_plans(good, bad, largest, producer_risk=0.05, consumer_risk=0.1):
    """Every sample size up to `largest` that has a plan, with its acceptance number."""
    sizes = np.arange(1, largest + 1)
    allowed = stats.binom.isf(producer_risk, sizes, good / 100)
    feasible = stats.binom.cdf(allowed, sizes, bad / 100) <= consumer_risk
    return list(zip(sizes[feasible], allowed[feasible], strict=True))


@settings(max_examples=80)
@given(st.integers(1, 79), st.integers(20, 60), RISKS, RISKS)
def test_binomial_design_equals_exhaustive_rational_search(good, gap, alpha, beta):
    bad = min(good + gap, 99)

    def counts(n):
        return (
            [math.comb(n, k) * p**k * (100 - p) ** (n - k) for k in range(n + 1)]
            for p in (good, bad)
        )

    plan = design(good, bad, producer_risk=float(alpha), consumer_risk=float(beta))
    expected = exhaustive_rational(counts, Fraction(alpha), Fraction(beta))
    assert (plan.sample_size, plan.acceptance_number) == expected
    assert plan.producer_risk <= float(alpha)
    assert plan.consumer_risk <= float(beta)


@settings(max_examples=300)
@given(st.integers(2, 120), st.integers(1, 98), st.integers(1, 40), RISKS, RISKS)
def test_hypergeometric_design_equals_exhaustive_rational_search(lot, good, gap, alpha, beta):
    bad = min(good + gap, 99)
    failing = (lot * good // 100, -(-lot * bad // 100))

    def counts(n):
        return (
            [math.comb(d, k) * math.comb(lot - d, n - k) for k in range(n + 1)] for d in failing
        )

    plan = design(good, bad, lot_size=lot, producer_risk=float(alpha), consumer_risk=float(beta))
    expected = exhaustive_rational(counts, Fraction(alpha), Fraction(beta))
    assert (plan.sample_size, plan.acceptance_number) == expected
    assert (plan.producer_point.failing_units, plan.consumer_point.failing_units) == failing
    assert plan.producer_risk <= float(alpha)
    assert plan.consumer_risk <= float(beta)


@pytest.mark.parametrize(
    ("good", "bad"), [(1, 1.1), (0.01, 0.03), (10, 10.5), (49, 50), (90, 91), (99.9, 99.97)]
)
def test_large_design_is_the_first_of_all_sizes_by_scipy(good, bad):
    plan = design(good, bad)
    found = (plan.sample_size, plan.acceptance_number)
    assert binomial_plans(good, bad, plan.sample_size) == [found]
    assert plan.producer_risk == pytest.approx(stats.binom.sf(*found[::-1], good / 100), rel=1e-9)
    assert plan.consumer_risk == pytest.approx(stats.binom.cdf(*found[::-1], bad / 100), rel=1e-9)


def test_smallest_plan_is_found_although_larger_sizes_have_none():
    sizes = [size for size, _ in binomial_plans(10, 20, 140)]
    assert set(range(sizes[0], 141)) - set(sizes)
    assert design(10, 20).sample_size == sizes[0]


@pytest.mark.parametrize(("lot", "good", "bad"), [(5000, 2, 3), (20_000, 30, 33)])
def test_large_hypergeometric_design_is_the_first_of_all_sizes_by_scipy(lot, good, bad):
    plan = design(good, bad, lot_size=lot)
    sizes = np.arange(1, plan.sample_size + 1)
    good_lot, bad_lot = (stats.hypergeom(lot, lot * p // 100, sizes) for p in (good, bad))
    # The acceptance number grows by at most one with each unit, so it can be followed upwards.
    allowed = [0]
    for size in sizes:
        risk = stats.hypergeom.sf(allowed[-1], lot, lot * good // 100, size)
        allowed.append(allowed[-1] + int(risk > 0.05))
    accepted = bad_lot.cdf(allowed[1:])
    assert list(sizes[accepted <= 0.1]) == [plan.sample_size]
    assert plan.acceptance_number == allowed[-1]
    assert plan.consumer_risk == pytest.approx(accepted[-1], rel=1e-9)
    assert plan.producer_risk == pytest.approx(good_lot.sf(allowed[1:])[-1], rel=1e-9)


@pytest.mark.parametrize("lot", [1000, 2_000_000_000])
def test_whole_numbers_of_failing_units_survive_floating_point(lot):
    for tenths in range(1, 800, 3):
        plan = design(tenths / 10, (tenths + 150) / 10, lot_size=lot)
        assert plan.producer_point.failing_units == lot * tenths // 1000
        assert plan.consumer_point.failing_units == lot * (tenths + 150) // 1000


def test_risk_exactly_at_its_limit_is_met():
    # One bad unit in ten is missed by a sample of nine with probability 1/10.
    plan = design(1, 10, lot_size=10)
    assert (plan.sample_size, plan.acceptance_number) == (9, 0)


def test_whole_lot_is_announced(answer):
    found = answer(ROUTE, body(1, 10, lot_size=5))
    assert found["plan"]["sample_size"] == 5
    assert [warning["code"] for warning in found["warnings"]] == ["whole_lot"]


def test_longer_test_uses_the_weibull_fractions_at_the_test_time():
    plan = design(1, 6, test_time=1900, location=100)
    good, bad = (100 * (1 - survival**4) for survival in (0.99, 0.94))
    assert (plan.sample_size, plan.acceptance_number) == binomial_plans(good, bad, 200)[0]
    assert (plan.aql_percent, plan.lq_percent) == pytest.approx((good, bad))
    assert (plan.acceptable_percent_failed, plan.rejectable_percent_failed) == (1, 6)


@pytest.mark.parametrize(
    "request_body",
    [
        body(1, 1.001),
        body(50, 50.00000000001),
        body(1e-9, 1e-8),
        body(1, 1.001, lot_size=2_000_000_000),
        body(1, 6, test_time=1e-300),
        body(1, 6, test_time=1e300),
    ],
)
def test_requirements_too_close_in_the_test_have_no_plan(refused, request_body):
    assert "1,000,000" in refused(ROUTE, request_body, "no_plan")["detail"]


def test_search_ends_where_the_lots_differ_by_a_coin_toss(refused):
    close = body(50, 50.002, lot_size=1_000_000, producer_risk=0.49, consumer_risk=0.49)
    assert "too close" in refused(ROUTE, close, "no_plan")["detail"]
