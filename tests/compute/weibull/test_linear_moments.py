"""The shipped moments, and those derived from them, against sources that share no code."""

import mpmath
import numpy as np
import pytest

from app.compute.weibull.linear_derivation import falling_moments
from app.tables.linear import load_moments
from scripts.order_statistics import integrate_moments

MOMENTS = {
    len(means): (means, covariance) for means, covariance in falling_moments(*load_moments())
}


@pytest.mark.parametrize("n", [2, 3, 25, 100, 200])
def test_shipped_and_derived_moments_match_direct_quadrature(n):
    for found, integrated in zip(MOMENTS[n], integrate_moments(n), strict=True):
        np.testing.assert_allclose(found, integrated, rtol=0, atol=1e-12)


def test_sums_are_those_of_an_unordered_sample():
    for n, (means, covariance) in MOMENTS.items():
        assert means.sum() == pytest.approx(-n * np.euler_gamma, rel=1e-13)
        assert covariance.sum() == pytest.approx(n * np.pi**2 / 6, rel=1e-12)


def test_two_units_match_the_closed_form():
    log_two, variance = np.log(2), np.pi**2 / 6
    expected = [[variance, log_two**2], [log_two**2, variance - 2 * log_two**2]]
    np.testing.assert_allclose(MOMENTS[2][1], expected, rtol=1e-12)


@pytest.mark.parametrize(("n", "i"), [(12, 8), (100, 1), (100, 57), (200, 120), (200, 200)])
def test_means_and_variances_match_the_alternating_sum_at_150_digits(n, i):
    with mpmath.workdps(150):
        mean = square = 0
        for k in range(i):
            rate = n - i + 1 + k
            weight = (-1) ** k * i * mpmath.binomial(n, i) * mpmath.binomial(i - 1, k) / rate
            centre = -mpmath.euler - mpmath.log(rate)
            mean += weight * centre
            square += weight * (centre**2 + mpmath.pi**2 / 6)
        expected = [float(mean), float(square - mean**2)]
    means, covariance = MOMENTS[n]
    assert [means[i - 1], covariance[i - 1, i - 1]] == pytest.approx(expected, abs=1e-12)
