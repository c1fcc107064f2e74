"""Table C.1 and the computed coefficients, against exact expectations and simulation."""

import math

import mpmath
import numpy as np
import pytest

from app.compute.thermal.saw import exact_coefficients
from app.tables import load_tables
from app.tables.saw import SAW_TABLE_NAME

TABLE = load_tables().saw
# The table comes from a series in 1/(m + 1), which is poorest for the smallest group.
TOLERANCES = {"alpha": 0.011, "beta": 0.02, "mu": 0.0002, "epsilon": 0.0005}


def printed_rows():
    for row in load_tables().printed[SAW_TABLE_NAME].rows:
        values = (float(cell) / 1000 for cell in row[2:])
        yield (int(row[0]), int(row[1])), dict(zip(TOLERANCES, values, strict=True))


def test_table_holds_every_design_with_more_than_half_known():
    assert set(TABLE) == {(m, n) for m in range(5, 32) for n in range(m // 2 + 1, m)}


@pytest.mark.parametrize("name", TOLERANCES)
def test_corrected_table_agrees_with_the_exact_coefficients(name):
    for design, saw in TABLE.items():
        exact = getattr(exact_coefficients(*design), name)
        assert getattr(saw, name) == pytest.approx(exact, rel=TOLERANCES[name], abs=1e-12), design


def test_audit_against_the_exact_coefficients_finds_the_misprinted_alpha():
    suspects = [
        (design, name)
        for design, printed in printed_rows()
        for name, tolerance in TOLERANCES.items()
        if printed[name]
        != pytest.approx(getattr(exact_coefficients(*design), name), rel=tolerance, abs=1e-12)
    ]
    assert suspects == [((8, 6), "alpha")]


def test_audit_against_the_neighbouring_rows_finds_the_misprinted_mu():
    def rough_rows(mu):
        """Along n = m − 1 the table's own error is smooth in m; a misprint is a spike in it."""
        error = {m: mu[m, m - 1] - exact_coefficients(m, m - 1).mu for m in range(5, 32)}
        return [m for m in range(6, 31) if error[m] - (error[m - 1] + error[m + 1]) / 2 > 5e-5]

    assert rough_rows({design: printed["mu"] for design, printed in printed_rows()}) == [8, 30]
    assert rough_rows({design: saw.mu for design, saw in TABLE.items()}) == []


def test_median_of_five_has_the_variance_that_mpmath_integrates():
    def second_moment(u):
        return 30 * u**2 * (mpmath.ncdf(u) * mpmath.ncdf(-u)) ** 2 * mpmath.npdf(u)

    saw = exact_coefficients(5, 3)
    assert saw.mu == pytest.approx(0, abs=1e-14)
    assert saw.epsilon == pytest.approx(
        3 * float(mpmath.quad(second_moment, [-9, 0, 9])), rel=1e-11
    )


@pytest.mark.parametrize(("specimens", "known"), [(8, 6), (32, 17), (40, 39), (100, 70)])
def test_computed_coefficients_are_unbiased_and_of_least_variance_in_simulation(specimens, known):
    trials = 100_000
    draws = np.random.default_rng(specimens).standard_normal((trials, specimens))
    sample = np.sort(draws, axis=1)[:, :known]
    gaps = sample[:, -1:] - sample[:, :-1]
    terms = np.array([(gaps**2).sum(axis=1), gaps.sum(axis=1) ** 2])
    saw = exact_coefficients(specimens, known)
    means = sample[:, -1] - saw.mu * gaps.mean(axis=1)
    variances = [saw.alpha, saw.beta] @ terms

    assert abs(means.mean()) < 4 * means.std() / math.sqrt(trials)
    assert abs(variances.mean() - 1) < 4 * variances.std() / math.sqrt(trials)
    assert known * means.var() == pytest.approx(saw.epsilon, rel=4 * math.sqrt(2 / trials))
    best = np.linalg.solve(np.cov(terms), terms.mean(axis=1)) @ terms
    assert variances.std() / variances.mean() < 1.0001 * best.std() / best.mean()


def test_vast_groups_reach_the_limits_of_the_median_and_of_the_complete_sample():
    half, nearly_all = exact_coefficients(1_000_001, 500_001), exact_coefficients(10**6, 10**6 - 1)
    assert half.epsilon == pytest.approx(math.pi / 4, rel=1e-5)
    # The gaps below the median are half-normal, with E d² = 1 and (E d)² = 2/π.
    assert half.alpha * 500_000 + half.beta * 500_000**2 * 2 / math.pi == pytest.approx(1, rel=1e-4)
    assert (nearly_all.mu, nearly_all.epsilon) == pytest.approx((1, 1), rel=1e-5)
    assert (nearly_all.alpha, nearly_all.beta) == pytest.approx((1e-6, -1e-12), rel=1e-4, abs=0)
