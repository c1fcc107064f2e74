"""BLUE, BLIE and GLUE against their definitions, written plainly, and by simulation."""

import math

import numpy as np
import pytest

from app.compute.samples.ragged import Ragged
from app.compute.weibull.linear import (
    MAX_SAMPLE_SIZE,
    linear_estimates,
    linear_precision,
    linear_weights,
)
from app.compute.weibull.options import FitMethod
from app.tables import load_tables
from scripts.order_statistics import integrate_moments

TABLES = load_tables().linear
BLUE, BLIE, GLUE = METHODS = FitMethod.BLUE, FitMethod.BLIE, FitMethod.GLUE


def estimate(lots, sample_sizes, method):
    values = np.concatenate(lots)
    failures = Ragged(values, np.ones(len(values)), np.array([len(lot) for lot in lots]))
    return linear_estimates(failures, np.array(sample_sizes), method, TABLES)


def plain_weights(method, n, means, covariance):
    r = len(means)
    if method is GLUE:
        s = r - 1 if r <= 0.9 * n else math.floor(0.892 * n)
        spread = sum(np.sign(j - s) * (np.eye(r)[j] - np.eye(r)[s]) for j in range(r))
        sigma = spread / np.abs(means - means[s]).sum()
        return np.array([np.eye(r)[s] - means[s] * sigma, sigma])
    design = np.column_stack([np.ones(r), means])
    weighted = np.linalg.solve(covariance, design).T
    variances = np.linalg.inv(weighted @ design)
    mu, sigma = variances @ weighted
    if method is BLUE:
        return np.array([mu, sigma])
    shrunk = sigma / (1 + variances[1, 1])
    return np.array([mu - variances[0, 1] * shrunk, shrunk])


@pytest.mark.parametrize("n", [2, 3, 10, 25, 30, 100, 125, 200])
def test_weights_and_variances_match_the_plain_definitions(n):
    means, covariance = integrate_moments(n)
    for method in (method for method in METHODS if n <= MAX_SAMPLE_SIZE[method]):
        for r in range(2, n + 1):
            weights = plain_weights(method, n, means[:r], covariance[:r, :r])
            sizes, counts = np.full(r, n), np.full(r, r)
            found = linear_weights(sizes, counts, np.arange(r), method, TABLES)
            np.testing.assert_allclose(found, weights, rtol=0, atol=1e-9)
            precision = linear_precision(sizes[:1], counts[:1], method, TABLES)
            moments = [precision.mu_variance, precision.covariance, precision.sigma_variance]
            expected = (weights @ covariance[:r, :r] @ weights.T)[np.triu_indices(2)]
            assert np.ravel(moments) == pytest.approx(expected, abs=1e-10)
            biases = [precision.mu_bias, precision.sigma_bias]
            assert np.ravel(biases) == pytest.approx(weights @ means[:r] - [0, 1], abs=1e-10)


@pytest.mark.parametrize("method", [BLUE, GLUE])
def test_every_design_in_one_batch_recovers_the_parameters_from_expected_values(method):
    designs = [(n, r) for n in range(2, MAX_SAMPLE_SIZE[method] + 1) for r in range(2, n + 1)]
    lots = [7 + 0.4 * TABLES.means[n, :r][::-1] for n, r in designs]
    found = estimate(lots, [n for n, _ in designs], method)
    np.testing.assert_allclose(found.mu, 7, rtol=1e-10)
    np.testing.assert_allclose(found.sigma, 0.4, rtol=1e-10)
    np.testing.assert_array_equal(np.isnan(found.unbiased_shape), [r == 2 for _, r in designs])


def test_every_spacing_has_a_positive_weight_so_blue_sigma_cannot_be_negative():
    for n in range(2, MAX_SAMPLE_SIZE[BLUE] + 1):
        for r in range(2, n + 1):
            _, weights = linear_weights(np.full(r, n), np.full(r, r), np.arange(r), BLUE, TABLES)
            assert (weights.cumsum()[:-1] < 0).all()


@pytest.mark.parametrize("method", METHODS)
def test_counts_are_repeated_rows_and_ties_give_zero(method):
    counted = Ragged(np.array([3.0, 1, 2, 9.1]), np.array([2.0, 3, 1, 4]), np.array([3, 1]))
    found = linear_estimates(counted, np.array([9, 7]), method, TABLES)
    repeated = estimate([[1.0, 1, 1, 2, 3, 3]], [9], method)
    assert (found.mu[0], found.sigma[0]) == (repeated.mu[0], repeated.sigma[0])
    assert (found.mu[1], found.sigma[1]) == (9.1, 0)
    assert np.isnan(found.unbiased_shape[1])


def assert_mean(values, expected):
    assert abs(values.mean() - expected) < 4 * values.std() / np.sqrt(len(values))


@pytest.mark.parametrize(("n", "r"), [(5, 2), (12, 8), (30, 10), (60, 58), (200, 40)])
def test_simulated_estimates_are_unbiased_with_the_stated_variances(n, r):
    lots = np.log(np.sort(np.random.default_rng(n).exponential(size=(20_000, n)))[:, :r])
    found = {
        method: estimate(lots, [n] * len(lots), method)
        for method in METHODS
        if n <= MAX_SAMPLE_SIZE[method]
    }
    for method, fit in found.items():
        if method is not BLIE:
            assert_mean(fit.mu, 0)
            assert_mean(fit.sigma, 1)
        assert_mean((fit.mu - fit.mu.mean()) ** 2, fit.mu_variance[0])
        assert_mean((fit.sigma - fit.sigma.mean()) ** 2, fit.sigma_variance[0])
        if r > 2:
            assert_mean(fit.unbiased_shape, 1)
    if BLIE in found:
        assert np.mean((found[BLIE].sigma - 1) ** 2) < np.mean((found[BLUE].sigma - 1) ** 2)
        assert np.mean(found[BLIE].mu ** 2) < np.mean(found[BLUE].mu ** 2)
