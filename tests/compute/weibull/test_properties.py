"""Identities that every fit obeys."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.schemas.weibull import WeibullBatch, WeibullFit
from tests.compute.weibull.samples import (
    BATCH,
    DESIGNS,
    FIT,
    OPTIONS,
    assert_same_fit,
    draw,
    leaves,
)

TIMES = {"failures", "suspensions", "start", "end", "test_end"}
TIMES |= {"scale", "location", "mean", "mean_life", "lives", "time"}
samples = st.builds(
    draw, st.sampled_from(DESIGNS), st.integers(0, 10**6), st.integers(8, 30), st.floats(0.6, 8)
)
options = st.sampled_from(OPTIONS)


@pytest.fixture(scope="module")
def outcomes(answer):
    def fit(lots, options):
        request = {"lots": [{"sample": lot} for lot in lots], "reliability_times": [40], **options}
        return [r["fit"] or {"code": r["error"]["code"]} for r in answer(BATCH, request)["results"]]

    return fit


def in_unit(document, factor, key=""):
    """Every time in a sample or an answer, times `factor`."""
    if isinstance(document, list):
        return [in_unit(item, factor, key) for item in document]
    if isinstance(document, dict):
        nested = ("estimate", "lower", "upper")
        return {k: in_unit(v, factor, key if k in nested else k) for k, v in document.items()}
    power = 2 if key == "variance" else key in TIMES
    return document * factor**power if power and document else document


@given(samples, options, st.integers(-12, 12))
def test_change_of_unit(outcomes, sample, options, exponent):
    factor = 10.0**exponent
    (plain,) = outcomes([sample], options)
    (scaled,) = outcomes([in_unit(sample, factor)], options | {"reliability_times": [40 * factor]})
    expected = in_unit(plain, factor)
    if plain.get("log_likelihood"):
        expected["log_likelihood"] -= len(sample["failures"]) * np.log(factor)
    if plain.get("mu"):
        expected["mu"] += np.log(factor)
    assert_same_fit(scaled, expected, rel=1e-6 if "estimate_location" in options else 1e-9)


@given(samples, options)
def test_order_of_rows(outcomes, sample, options):
    turned = {name: rows[::-1] if isinstance(rows, list) else rows for name, rows in sample.items()}
    assert_same_fit(*outcomes([sample, turned], options), rel=1e-7)


@given(samples, options, st.integers(0, 99))
def test_counts_against_repeated_rows(outcomes, sample, options, seed):
    counted, repeated = dict(sample), dict(sample)
    for name in {"failure", "suspension"} & {key[:-1] for key in sample}:
        counts = np.random.default_rng(seed).integers(1, 4, len(sample[name + "s"]))
        counted[name + "_counts"] = counts.tolist()
        repeated[name + "s"] = np.repeat(sample[name + "s"], counts).tolist()
    if "sample_size" in sample:
        counted["sample_size"] = repeated["sample_size"] = 3 * sample["sample_size"]
    assert_same_fit(*outcomes([counted, repeated], options), rel=1e-7)


@pytest.mark.parametrize("options", OPTIONS)
def test_batch_against_single(client, outcomes, options):
    lots = [
        draw(DESIGNS[seed % 5], seed, 4 + seed, 0.5 + seed / 7, 10.0**seed) for seed in range(20)
    ]
    lots[3:3] = [{"failures": [-1, 2]}, {}, {"failures": [7, 7]}, {"sample_size": 4, "test_end": 9}]
    lots[9:9] = [{"failures": [1, 2, 4], "failure_counts": [9**4, 9**5, 7], "sample_size": 10**9}]
    for lot, together in zip(lots, outcomes(lots, options), strict=True):
        alone = client.post(FIT, json={"sample": lot, "reliability_times": [40], **options}).json()
        assert_same_fit(together, {"code": alone["code"]} if "code" in alone else alone)


def test_a_batch_of_many_chunks_keeps_its_order(outcomes):
    lots = [draw(DESIGNS[seed % 2], seed, 5 + seed % 60) for seed in range(2500)]
    fits = outcomes(lots, {})
    for together, apart in zip(fits[::-97], outcomes(lots[::-97], {}), strict=True):
        assert_same_fit(together, apart)


@given(samples, st.sampled_from([{}, {"known_shape": 2}, {"interval_method": "wald"}]))
def test_bounds_nest_as_confidence_rises(outcomes, sample, options):
    fits = [leaves(outcomes([sample], options | {"confidence": c})[0]) for c in (0.5, 0.9, 0.99)]
    for path, narrowest in fits[0].items():
        if narrowest is not None and path.endswith(("lower", "upper")):
            bounds = [fit[path] for fit in fits if fit[path] is not None]
            assert bounds == sorted(bounds, reverse=path.endswith("lower"))


@given(samples, st.sampled_from(["lower", "upper"]))
def test_one_side_at_95_is_that_side_of_two_at_90(outcomes, sample, side):
    (both,) = outcomes([sample], {})
    (one,) = outcomes([sample], {"sides": side, "confidence": 0.95})
    other = "upper" if side == "lower" else "lower"
    for name in ("lives", "reliabilities"):
        assert one[name][0] == pytest.approx(both[name][0] | {other: None})
    assert one["shape"] == pytest.approx(both["shape"] | {other: None})


@given(samples)
def test_reliability_at_a_life_bound_is_bounded_by_its_fraction(outcomes, sample):
    life = outcomes([sample], {})[0]["lives"][0]
    (fit,) = outcomes([sample], {"reliability_times": [life["lower"], life["upper"]]})
    early, late = fit["reliabilities"]
    assert [early["lower"], late["upper"]] == pytest.approx([0.9, 0.9], rel=1e-6)


@pytest.mark.parametrize("method", ["log_moments", "blue", "glue", "rank_regression_y"])
def test_bounds_do_not_depend_on_the_method(outcomes, method):
    plain, other = (leaves(outcomes([draw("complete", 1)], o)[0]) for o in ({}, {"method": method}))
    paths = [path for path in plain if path.endswith(("lower", "upper"))]
    assert [other[path] for path in paths] == pytest.approx([plain[path] for path in paths])
    assert other["/shape/estimate"] != plain["/shape/estimate"]


def test_written_answers_are_exactly_their_models(answer):
    lots = [{"id": "<b>lô\n1", "sample": draw("complete", 1, 5)}, {"sample": {"failures": [-1]}}]
    batch = answer(BATCH, {"lots": lots, "reliability_times": [0, 5]})
    single = answer(FIT, {"sample": lots[0]["sample"]})
    assert batch["results"][0]["id"] == lots[0]["id"]
    assert WeibullBatch.model_validate(batch).model_dump(mode="json") == batch
    assert WeibullFit.model_validate(single).model_dump(mode="json") == single
