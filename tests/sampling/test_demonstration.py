import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from app.api.answers.sampling import demonstration_test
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
