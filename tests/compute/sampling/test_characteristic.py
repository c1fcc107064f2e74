import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from app.analyses.sampling import operating_characteristic
from app.schemas.sampling import OperatingCharacteristicRequest

ROUTE = "/v1/sampling/operating-characteristic"
PLAN = {"sample_size": 80, "acceptance_number": 2, "shape": 2, "rated_time": 1000}


def columns(points, *names):
    return (np.array([point[name] for point in points]) for name in names)


def test_default_curve_is_scipys_binomial_of_scipys_weibull(answer):
    points = answer(ROUTE, PLAN | {"test_time": 600, "location": 50})["points"]
    scale, accepted, percent, rate, mean = columns(
        points, "scale", "acceptance_probability", "percent_failed", "hazard_rate", "mean_life"
    )
    life = stats.weibull_min(2, 50, scale)
    assert accepted == pytest.approx(stats.binom.cdf(2, 80, life.cdf(600)), rel=1e-10)
    assert percent == pytest.approx(100 * life.cdf(1000))
    assert rate == pytest.approx(life.pdf(1000) / life.sf(1000))
    assert mean == pytest.approx(life.mean())
    assert (len(points), accepted[0], accepted[-1]) == pytest.approx((51, 0.999, 0.001))


def test_given_qualities_in_a_finite_lot_are_scipys_hypergeometric(answer):
    qualities = [{"percent_failed": percent} for percent in (7, 0.01, 1.04, 2.96)]
    points = answer(ROUTE, PLAN | {"lot_size": 500, "qualities": qualities})["points"]
    failing, accepted = columns(points, "failing_units", "acceptance_probability")
    assert list(failing) == [35, 0, 5, 15]
    assert accepted == pytest.approx(stats.hypergeom.cdf(2, 500, failing, 80), rel=1e-12)


@given(
    size=st.integers(1, 10**7),
    share=st.floats(0, 0.999999),
    shape=st.floats(0.2, 20),
    spare=st.none() | st.integers(1, 10**6),
)
def test_acceptance_falls_as_quality_worsens(size, share, shape, spare):
    request = OperatingCharacteristicRequest(
        sample_size=size,
        acceptance_number=int(share * size),
        lot_size=spare and size + spare,
        shape=shape,
        rated_time=1000,
        test_time=700,
    )
    points = operating_characteristic(request).model_dump()["points"]
    accepted, rate, mean = columns(points, "acceptance_probability", "hazard_rate", "mean_life")
    assert (np.diff(rate) > 0).all()
    assert (np.diff(mean) < 0).all()
    # A finite lot changes by whole units, so neighbouring points can be the same lot.
    assert (np.diff(accepted) <= 0 if spare else np.diff(accepted) < 0).all()


def test_default_curve_keeps_its_ends_at_an_acceptance_number_of_999(answer):
    points = answer(ROUTE, PLAN | {"sample_size": 10_093, "acceptance_number": 999})["points"]
    ends = [point["percent_failed"] / 100 for point in (points[0], points[-1])]
    assert stats.binom.cdf(999, 10_093, ends) == pytest.approx([0.999, 0.001])


def test_half_a_failing_unit_rounds_up_in_every_form_of_the_quality(answer):
    percents = [0.05, 0.15, 0.25, 0.35, 0.45, 0.65]
    qualities = [{"percent_failed": percent} for percent in percents]
    qualities += [{"life": 1000, "life_fraction": percent / 100} for percent in percents]
    points = answer(ROUTE, PLAN | {"lot_size": 1000, "qualities": qualities})["points"]
    assert [point["failing_units"] for point in points] == [1, 2, 3, 4, 5, 7] * 2
