import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from app.analyses.sampling import demonstration_test
from app.schemas.sampling import DemonstrationRequest


def demonstrate(**request):
    return demonstration_test(DemonstrationRequest(**{"shape": 2, "rated_time": 1000} | request))


@pytest.mark.parametrize(
    ("reliability", "confidence", "size"),
    [(0.9, 0.9, 22), (0.95, 0.95, 59), (0.99, 0.95, 299), (0.1, 0.99, 2), (0.5, 0.75, 2)],
)
def test_success_run_sizes_follow_the_closed_form(reliability, confidence, size):
    found = demonstrate(reliability=reliability, confidence=confidence, test_time=1000)
    assert found.sample_size == size
    assert found.achieved_confidence == pytest.approx(1 - reliability**size)
    assert found.demonstrated_reliability == pytest.approx((1 - confidence) ** (1 / size))


def test_zero_failure_test_time_follows_the_closed_form():
    found = demonstrate(reliability=0.95, sample_size=10, location=200)
    expected = 200 + 800 * math.sqrt(math.log(0.1) / (10 * math.log(0.95)))
    assert found.test_time == pytest.approx(expected, rel=1e-12)


@given(
    shape=st.floats(0.5, 5),
    reliability=st.floats(0.6, 0.9999),
    confidence=st.floats(0.5, 0.999),
    allowed_failures=st.integers(0, 30),
    test_time=st.floats(400, 1400),
)
def test_size_is_the_smallest_by_scipy_and_its_time_leads_back_to_it(test_time, **claim):
    size = demonstrate(**claim, test_time=test_time).sample_size
    fraction = 1 - claim["reliability"] ** (test_time / 1000) ** claim["shape"]
    fewer, enough = stats.binom.sf(claim["allowed_failures"], [size - 1, size], fraction)
    assert fewer < claim["confidence"] <= enough + 1e-10

    shortest = demonstrate(**claim, sample_size=size).test_time
    assert shortest <= test_time * (1 + 1e-9)
    assert demonstrate(**claim, test_time=shortest).sample_size == size


def passing_probability(allowed, size, fraction):
    """The binomial sum, term by term."""
    return math.fsum(
        math.exp(
            math.log(math.comb(size, count))
            + count * math.log(fraction)
            + (size - count) * math.log1p(-fraction)
        )
        for count in range(allowed + 1)
    )


@pytest.mark.parametrize("size", [10_093, 50_000_000, 1_900_000_000])
@pytest.mark.parametrize("confidence", [0.5, 0.9])
def test_999_allowed_failures_follow_the_binomial_sum(size, confidence):
    claim = {"reliability": 0.9, "confidence": confidence, "allowed_failures": 999}
    time = demonstrate(**claim, sample_size=size).test_time
    fraction = -math.expm1(math.log(0.9) * (time / 1000) ** 2)
    assert passing_probability(999, size, fraction) == pytest.approx(1 - confidence)
    found = demonstrate(**claim, test_time=time * (1 + 1e-10))
    assert (found.sample_size, found.demonstrated_reliability) == (size, pytest.approx(0.9))


@pytest.mark.parametrize(("shape", "location"), [(0.7, 0), (2, 0), (3.5, 800)])
def test_mean_life_is_shown_as_scipys_weibull_and_binomial_say(shape, location):
    claim = {"shape": shape, "location": location, "rated_time": None, "mean_life": 5000}
    claim["allowed_failures"] = 1
    found = demonstrate(**claim, test_time=3000)

    def passing(size, mean, time=3000):
        scale = (mean - location) / stats.weibull_min.mean(shape)
        return stats.binom.cdf(1, size, stats.weibull_min.cdf(time, shape, location, scale))

    assert passing(found.sample_size, 5000) <= 0.1 < passing(found.sample_size - 1, 5000)
    assert passing(found.sample_size, found.demonstrated_mean_life) == pytest.approx(0.1)
    assert passing(12, 5000, demonstrate(**claim, sample_size=12).test_time) == pytest.approx(0.1)
