"""Identities that every family's fit must keep, with late entry and a given age too."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.schemas.life_fit import LifeBatch
from tests.compute.likelihood.samples import BATCH, DESIGNS, FIT, LAWS, draw
from tests.compute.weibull.samples import assert_same_fit, codes

distributions, designs = st.sampled_from(list(LAWS)), st.sampled_from(DESIGNS)
seeds, ages = st.integers(0, 10**6), st.sampled_from([None, 60])


@pytest.fixture(scope="module")
def fits(client):
    def fit(samples, distribution, **options):
        request = {"lots": [{"sample": one} for one in samples], "distribution": distribution}
        response = client.post(BATCH, json=request | {"reliability_times": [90]} | options)
        LifeBatch.model_validate_json(response.content)
        return [result["fit"] for result in response.json()["results"]]

    return fit


def figures(fit):
    """Lives first, and the reliability last."""
    rows = [fit["mean_life"], *fit["lives"], *fit["reliabilities"]]
    return np.array([[row[key] for key in ("estimate", "lower", "upper")] for row in rows], float)


def scaled(value, factor):
    if isinstance(value, dict):
        return {key: scaled(part, factor) for key, part in value.items()}
    return [scaled(part, factor) for part in value] if isinstance(value, list) else value * factor


@given(distributions, designs, seeds, ages, st.integers(-12, 12))
def test_change_of_unit(fits, distribution, design, seed, age, exponent):
    sample, factor = draw(distribution, design, seed), 10.0**exponent
    (plain,) = fits([sample], distribution, age=age)
    (other,) = fits(
        [scaled(sample, factor)],
        distribution,
        age=age and age * factor,
        reliability_times=[90 * factor],
    )
    expected = figures(plain) * [[factor], [factor], [1]]
    assert figures(other) == pytest.approx(expected, rel=1e-7, abs=0, nan_ok=True)
    assert codes(other) == codes(plain)


@given(distributions, st.lists(st.tuples(designs, seeds), min_size=2, max_size=12), ages)
def test_a_batch_gives_each_lot_what_it_gets_alone(fits, distribution, lots, age):
    samples = [draw(distribution, *lot) for lot in lots]
    together = fits([*samples, {"failures": [1], "failure_entries": [2]}], distribution, age=age)
    assert together[-1] is None
    for at in (0, len(lots) - 1):
        assert_same_fit(together[at], fits([samples[at]], distribution, age=age)[0], rel=1e-8)


@given(distributions, designs, seeds, ages)
def test_bounds_are_nested(fits, distribution, design, seed, age):
    sample = draw(distribution, design, seed)
    found = [
        figures(fits([sample], distribution, age=age, confidence=level)[0])
        for level in (0.8, 0.9, 0.99)
    ]
    lower, upper = (
        np.nan_to_num(np.array(found)[..., 1], nan=-1e300),
        np.nan_to_num(np.array(found)[..., 2], nan=1e300),
    )
    assert (np.diff(lower, axis=0) <= 0).all()
    assert (np.diff(upper, axis=0) >= 0).all()
    assert (lower <= upper).all()


@given(distributions, st.sampled_from(DESIGNS[:5]), seeds)
def test_entries_of_0_change_nothing(fits, distribution, design, seed):
    sample = draw(distribution, design, seed)
    zeros = {
        "failure_entries": [0] * len(sample["failures"]),
        "suspension_entries": [0] * len(sample["suspensions"]),
        "intervals": [row | {"entry": 0} for row in sample["intervals"]],
    }
    plain, entered, _ = fits([sample, sample | zeros, draw(distribution, "late", 1)], distribution)
    assert_same_fit(entered, plain, rel=1e-12)


@given(distributions, designs, seeds)
def test_counts_equal_repeated_rows(fits, distribution, design, seed):
    sample = draw(distribution, design, seed, size=10)
    counted = sample | {
        "failure_counts": [2] * len(sample["failures"]),
        "suspension_counts": [2] * len(sample["suspensions"]),
        "intervals": [row | {"count": 2} for row in sample["intervals"]],
    }
    one, other = fits([counted, {name: rows * 2 for name, rows in sample.items()}], distribution)
    assert figures(one) == pytest.approx(figures(other), rel=1e-7, nan_ok=True)


@given(designs, seeds, ages)
def test_the_weibull_here_is_that_of_its_own_route(answer, design, seed, age):
    request = {"sample": draw("weibull", design, seed), "age": age, "reliability_times": [90]}
    life, weibull = answer(FIT, request), answer("/v1/weibull/fit", request)
    for name in life.keys() & weibull.keys() - {"provenance", "mu", "sigma"}:
        assert life[name] == weibull[name]


@given(st.sampled_from(DESIGNS[:4]), seeds)
def test_a_family_of_times_is_its_logarithmic_twin_on_logarithms(fits, design, seed):
    for logarithmic, plain in (("weibull", "smallest_extreme_value"), ("lognormal", "normal")):
        sample = draw(logarithmic, design, seed)
        logs = {name: (np.log(rows) - 4.5).tolist() for name, rows in sample.items()}
        (twin,), (fit,) = fits([sample], logarithmic), fits([logs], plain)
        assert figures(fit)[1] + 4.5 == pytest.approx(np.log(figures(twin)[1]), abs=1e-4)
        assert fit["sigma"] == pytest.approx(twin["sigma"], rel=1e-4)


@given(seeds)
def test_an_exponential_unit_forgets_its_age_and_its_entry(fits, seed):
    sample = draw("exponential", "late", seed)
    since = {
        f"{kind}s": np.subtract(sample[f"{kind}s"], sample[f"{kind}_entries"]).tolist()
        for kind in ("failure", "suspension")
    }
    (late,) = fits([sample], "exponential", age=30, reliability_times=[120])
    (new,) = fits([since], "exponential")
    if late["design"] == new["design"]:
        assert figures(late) - [[0], [30], [0]] == pytest.approx(figures(new), rel=1e-9)
