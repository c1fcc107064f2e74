"""Kolmogorov's distribution against scipy, Steck's determinant, closed forms and simulation."""

import mpmath
import numpy as np
import pytest
from scipy import stats

from app.compute.numerics.kolmogorov import (
    MAX_EXACT_SIZE,
    critical_value,
    kolmogorov_p_value,
    limit_critical_value,
)


@pytest.mark.parametrize("n", [1, 2, 7, 20, 140])
def test_complete_samples_match_scipy_into_the_far_tail(n):
    for d in [0, 0.001, 0.05, 0.1, 0.25, 0.3, 0.5, 0.77, 0.95, 1, 1.5]:
        expected = pytest.approx(stats.kstwo.sf(d, n), rel=1e-9, abs=0)
        assert kolmogorov_p_value(d, n) == expected
        assert kolmogorov_p_value(d, n, failure_count=n) == expected
        assert kolmogorov_p_value(d, n, truncation=1) == expected


def steck(lows, highs):
    """P(lows[i] < the i-th uniform order statistic < highs[i] for all i)."""
    n = len(lows)
    matrix = mpmath.zeros(n)
    for i in range(n):
        for j in range(max(0, i - 1), n):
            gap = max(mpmath.mpf(highs[i]) - lows[j], 0)
            matrix[i, j] = gap ** (j - i + 1) / mpmath.factorial(j - i + 1)
    return mpmath.factorial(n) * mpmath.det(matrix)


@pytest.mark.parametrize("d", [0.06, 0.13, 0.26, 0.41, 0.7])
@pytest.mark.parametrize(("r", "end"), [(1, None), (5, None), (11, None), (None, 0.3), (None, 0.8)])
def test_censored_samples_match_stecks_determinant(d, r, end):
    n = 12
    watched, stop = r or n, end or 1
    lows = [max(0, min(min(i, watched) / n - d, stop)) for i in range(1, n + 1)]
    highs = [i / n + d if i < watched and i / n + d < stop else 1 for i in range(n)]
    with mpmath.workdps(50):
        expected = float(1 - steck(lows, highs))
    assert kolmogorov_p_value(d, n, r, end) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("n", "r", "end"),
    [(20, 8, None), (50, 3, None), (20, None, 0.5), (10, None, 0.3), (8, None, 0.05)],
)
@pytest.mark.parametrize("alpha", [0.05, 0.2])
def test_simulated_rejection_rate_is_the_stated_significance(n, r, end, alpha):
    u = np.sort(np.random.default_rng(n).random((100_000, n)))
    ranks = np.arange(1, n + 1)
    seen = u <= end if end else ranks <= r
    d = np.where(seen, np.maximum(ranks / n - u, u - (ranks - 1) / n), 0).max(axis=1)
    if end:
        d = np.maximum(d, end - seen.sum(axis=1) / n)
    critical = critical_value(alpha, n, r, end)
    error = 4 * np.sqrt(alpha / len(d))
    assert critical.significance <= alpha
    assert np.mean(d > critical.value) == pytest.approx(critical.significance, abs=error)
    assert np.mean(d >= critical.value) > alpha - error


def test_a_p_value_counts_the_atom_that_the_statistic_sits_on():
    on_atom = kolmogorov_p_value(0.3 - 1 / 10, 10, truncation=0.3)
    assert on_atom == pytest.approx(kolmogorov_p_value(0.2 - 1e-9, 10, truncation=0.3))
    assert on_atom > kolmogorov_p_value(0.2 + 1e-9, 10, truncation=0.3) + 0.01


def test_the_first_failure_of_a_billion_matches_its_closed_form():
    assert critical_value(0.05, 10**9, 1).value == pytest.approx(
        -np.expm1(np.log(0.05) / 1e9), abs=0
    )


@pytest.mark.parametrize(
    ("end", "value"), [(0.2, 0.9268), (0.5, 1.2731), (0.8, 1.3568), (1, 1.3581)]
)
def test_limits_match_koziol_and_byar(end, value):
    assert limit_critical_value(0.05, end).value == pytest.approx(value, abs=5e-5)


@pytest.mark.parametrize("n", [1001, 2000, 10**9])
def test_the_corrected_limit_continues_the_exact_values(n):
    d = limit_critical_value(0.05, MAX_EXACT_SIZE / n).value / np.sqrt(n)
    end = MAX_EXACT_SIZE / n
    for exact, beyond in (
        ((MAX_EXACT_SIZE, None), (MAX_EXACT_SIZE + 1, None)),
        ((None, end * (1 - 1e-9)), (None, end * (1 + 1e-9))),
    ):
        expected = kolmogorov_p_value(d, n, *exact)
        assert kolmogorov_p_value(d, n, *beyond) == pytest.approx(expected, abs=5e-4)
