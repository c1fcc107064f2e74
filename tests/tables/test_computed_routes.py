"""The computed tables over HTTP."""

import itertools

import mpmath
import numpy as np
import pytest
from scipy import stats

from app.compute.numerics.quantiles import (
    PARAMETER_COUNTS,
    QuantileDistribution,
    f_quantile,
    quantile,
)
from app.compute.weibull.rank_regression import median_of_rank


@pytest.fixture
def table(client):
    def get(query):
        response = client.get(f"/v1/tables/{query}")
        assert response.status_code == 200, response.text
        return response.json()

    return get


def test_blie_of_two_units_matches_the_closed_form(table):
    log_two = np.log(2)
    variance = (np.pi**2 / 3 - 4 * log_two**2) / (2 * log_two) ** 2
    weights = table("linear-weights?method=blie&sample_size=2")
    assert weights["sigma_weights"] == pytest.approx(
        np.array([-1, 1]) / (2 * log_two * (1 + variance))
    )
    assert weights["sigma_mean_squared_error"] == pytest.approx(variance / (1 + variance))
    assert weights["order_statistic_means"] == pytest.approx(
        np.array([-1, 1]) * log_two - np.euler_gamma
    )
    assert weights["unbiasing_factor"] is weights["pivot_rank"] is weights["divisor"] is None


@pytest.mark.parametrize(("n", "r", "s"), [(30, 10, 10), (30, 27, 27), (30, 28, 27), (50, 50, 45)])
def test_glue_gives_the_handbooks_s_and_nk(table, n, r, s):
    def mean(i):
        """By the exact alternating sum."""
        terms = (
            (-1) ** j * mpmath.binomial(i - 1, j) * (mpmath.euler + mpmath.log(m)) / m
            for j, m in enumerate(range(n - i + 1, n + 1))
        )
        return -i * mpmath.binomial(n, i) * sum(terms)

    with mpmath.workdps(60):
        nk = float(sum(abs(mean(s) - mean(j)) for j in range(1, r + 1)))
    weights = table(f"linear-weights?method=glue&sample_size={n}&failure_count={r}")
    assert weights["pivot_rank"] == s
    assert weights["divisor"] == pytest.approx(nk, rel=1e-10)


def test_median_ranks_make_each_binomial_tail_one_half(table):
    n = 20_000
    ranks = table(f"median-ranks?sample_size={n}")["ranks"]
    np.testing.assert_allclose(stats.binom.sf(np.arange(n), n, ranks), 0.5, rtol=1e-10)


def beta_cdf(x, a, b):
    return mpmath.betainc(a, b, 0, x, regularized=True)


@pytest.mark.parametrize("probability", [1e-12, 0.05, 0.975])
@pytest.mark.parametrize(
    ("query", "cdf"),
    [
        ("normal", mpmath.ncdf),
        ("chi_square&df1=7.5", lambda x: mpmath.gammainc(3.75, 0, x / 2, regularized=True)),
        ("beta&df1=2.5&df2=9", lambda x: beta_cdf(x, 2.5, 9)),
        ("f&df1=4&df2=21", lambda x: beta_cdf(4 * x / (4 * x + 21), 2, 10.5)),
        ("t&df1=3", lambda x: beta_cdf((1 + x / mpmath.sqrt(3 + x * x)) / 2, 1.5, 1.5)),
    ],
)
def test_quantiles_invert_mpmaths_distribution_functions(table, query, cdf, probability):
    value = table(f"quantile?probability={probability}&distribution={query}")["value"]
    with mpmath.workdps(40):
        assert float(cdf(mpmath.mpf(value))) == pytest.approx(probability, rel=1e-10, abs=0)


def whole_beta_cdf(x, a, b):
    """With whole parameters it is a binomial sum, taken over the shorter tail."""
    if a > b:
        return 1 - whole_beta_cdf(1 - x, b, a)
    n = a + b - 1
    with mpmath.workdps(40):
        x = mpmath.mpf(float(x))
        return float(1 - sum(mpmath.binomial(n, k) * x**k * (1 - x) ** (n - k) for k in range(a)))


@pytest.mark.parametrize("probability", [0.001, 0.05, 0.95])
@pytest.mark.parametrize(("a", "b"), [(1000, 9094), (9094, 1000), (1000, 500_000)])
def test_quantiles_hold_where_a_beta_parameter_is_1000(table, a, b, probability):
    query = f"quantile?probability={probability}&distribution="
    x = table(f"{query}beta&df1={a}&df2={b}")["value"]
    assert whole_beta_cdf(x, a, b) == pytest.approx(probability)
    listed = table(f"{query}f&df1={2 * a}&df2={2 * b}")["value"]
    for f in (listed, f_quantile(2 * a, 2 * b, probability)):
        assert whole_beta_cdf(a * f / (a * f + b), a, b) == pytest.approx(probability)


@pytest.mark.parametrize("size", [50_000_000, 10**9])
def test_median_of_rank_1000_holds_in_a_very_large_lot(size):
    (median,) = median_of_rank(np.array([1000.0]), np.array([float(size)]))
    assert whole_beta_cdf(median, 1000, size - 999) == pytest.approx(0.5)


@pytest.mark.parametrize("distribution", QuantileDistribution)
def test_quantiles_are_finite_and_ordered_at_the_limits(distribution):
    for parameters in itertools.product([0.1, 1e6], repeat=PARAMETER_COUNTS[distribution]):
        values = [quantile(distribution, p, *parameters) for p in (1e-12, 0.5, 1 - 1e-12)]
        assert np.isfinite(values).all()
        assert values == sorted(values)


@pytest.mark.parametrize(
    ("query", "part", "exact"),
    [
        ("sample_size=20", "A", True),
        ("", "B", False),
        ("sample_size=5000&failure_count=8", "C", True),
        ("sample_size=20&truncation=0.4", "D", True),
        ("truncation=0.4", "E", False),
    ],
)
def test_each_part_of_table_9_is_named(table, query, part, exact):
    found = table(f"kolmogorov?{query}")
    assert (found["provenance"]["tables"], found["exact"]) == ([f"Table 9 ({part})"], exact)


def test_a_large_sample_gets_the_limit_and_a_warning(table):
    found = table("kolmogorov?alpha=0.01&sample_size=5000")
    assert found["critical_value"] == pytest.approx(stats.kstwo.isf(0.01, 5000), rel=1e-4)
    assert [warning["code"] for warning in found["warnings"]] == ["limiting_distribution"]


@pytest.mark.parametrize(
    ("query", "code", "pointer"),
    [
        ("linear-weights?sample_size=101", "unsupported_combination", "/sample_size"),
        ("linear-weights?method=glue&sample_size=201", "unsupported_combination", "/sample_size"),
        ("linear-weights?sample_size=5&failure_count=6", "invalid_data", "/failure_count"),
        ("linear-weights?sample_size=5&failure_count=1", "invalid_request", "/failure_count"),
        ("linear-weights?method=mle&sample_size=5", "invalid_request", "/method"),
        ("median-ranks?sample_size=0", "invalid_request", "/sample_size"),
        ("quantile?distribution=f&probability=0.5&df1=2", "invalid_data", "/df2"),
        ("quantile?distribution=normal&probability=0.5&df1=2", "unsupported_combination", "/df1"),
        ("quantile?distribution=normal&probability=nan", "invalid_request", "/probability"),
        ("kolmogorov?failure_count=3", "invalid_data", "/sample_size"),
        ("kolmogorov?sample_size=2&failure_count=3", "invalid_data", "/failure_count"),
        ("kolmogorov?failure_count=3&truncation=0.5", "unsupported_combination", "/truncation"),
    ],
)
def test_faults_name_their_option(client, query, code, pointer):
    problem = client.get(f"/v1/tables/{query}").json()
    assert problem["code"] == code
    assert pointer in [fault["pointer"] for fault in problem["errors"]]
