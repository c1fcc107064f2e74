"""Clause 11 and the unbiasing factors, from the printed and the computed tables."""

import numpy as np
import pytest
from scipy import special, stats

from app.tables import load_tables
from tests.compute.weibull.samples import FIT, codes, draw


def pivotal(answer, size, **options):
    """ℓ and z behind the lower and the upper bound, and the whole answer."""
    request = {"sample": draw("complete", 1, size), "interval_method": "pivotal"}
    fit = answer(FIT, request | options)
    shape, scale = (np.array(list(fit[name].values()), dtype=float) for name in ("shape", "scale"))
    return shape[0] / shape[1:], shape[0] * np.log(scale[0] / scale[1:]), fit


def corrected_places(fit):
    return [c["where"] for c in fit["provenance"]["corrections"] if c["where"].startswith("Table")]


def test_clause_11_reads_the_printed_row(answer):
    shape, scale, fit = pivotal(answer, 5, tables="printed")
    assert [*shape, *scale] == pytest.approx([2.779, 0.683, 1.107, -1.247])
    assert fit["unbiased_shape"] == pytest.approx(0.669 * fit["shape"]["estimate"])
    assert fit["lives"][0]["lower"] is None
    assert corrected_places(fit) == []


def test_printed_tables_are_interpolated_between_rows(answer):
    shape, scale, _ = pivotal(answer, 115, tables="printed")
    assert [*shape, *scale] == pytest.approx([1.137, 0.895, 0.1625, -0.1615])


def test_above_120_the_printed_formulas_apply(answer):
    shape, scale, fit = pivotal(answer, 200, tables="printed", confidence=0.95)
    deviates = stats.norm.ppf([0.975, 0.025]) / np.sqrt(200)
    assert shape == pytest.approx(1 + deviates * np.sqrt(0.608))
    assert scale == pytest.approx(deviates * np.sqrt(1.108))
    assert (fit["unbiased_shape"], fit["exact"]) == (fit["shape"]["estimate"], False)


def test_a_misprint_is_corrected_and_disclosed_where_it_counts(answer):
    _, scale, fit = pivotal(answer, 8, tables="printed", confidence=0.96)
    assert scale[0] == pytest.approx(1.003)
    assert corrected_places(fit) == ["Table 3, n = 8, q = 0.98"]
    *_, fit = pivotal(answer, 43, tables="printed", sides="lower")
    assert corrected_places(fit) == ["Table 4, n = 44, q = 0.90"]
    *_, fit = pivotal(answer, 43, tables="printed", sides="upper")
    assert corrected_places(fit) == []


def test_printed_factors_start_at_five(answer):
    fit = answer(FIT, {"sample": {"failures": [1, 2, 3]}, "tables": "printed"})
    assert fit["unbiased_shape"] is None
    assert "no_unbiasing_factor" in codes(fit)


@pytest.mark.parametrize("size", [3, 5, 19])
def test_computed_tables_hold_in_an_independent_simulation(answer, size):
    logs = np.log(np.random.default_rng(99).standard_exponential((200_000 // size, size)))
    low, high = np.full((2, len(logs), 1), [[[-4.0]], [[12.0]]])
    for _ in range(30):
        shapes = np.exp((low + high) / 2)
        weighted = (special.softmax(shapes * logs, axis=1) * logs).sum(axis=1, keepdims=True)
        small = 1 / shapes + logs.mean(axis=1, keepdims=True) > weighted
        low, high = np.where(small, np.log(shapes), low), np.where(small, high, np.log(shapes))
    scale_pivots = special.logsumexp(shapes * logs, axis=1) - np.log(size)
    for tail in (0.001, 0.025, 0.2):
        shape, scale, fit = pivotal(answer, size, confidence=1 - 2 * tail)
        for simulated, quantiles in ((shapes, shape), (scale_pivots, scale)):
            beyond = [np.mean(simulated > quantiles[0]), np.mean(simulated < quantiles[1])]
            assert beyond == pytest.approx([tail] * 2, abs=3.5 * np.sqrt(tail / len(logs)))
    by_moments = answer(FIT, {"sample": draw("complete", 1, size), "method": "log_moments"})
    for found, simulated in (
        (fit, shapes),
        (by_moments, np.pi / 6**0.5 / logs.std(axis=1, ddof=1)),
    ):
        unbiased = found["unbiased_shape"] / found["shape"]["estimate"] * simulated
        assert unbiased.mean() == pytest.approx(1, abs=3.5 * stats.sem(unbiased, axis=None))


def test_computed_quantiles_are_ordered_and_meet_the_normal_limit():
    sizes, scores = np.r_[3:500, 1e3, 1e5, 1e9], np.linspace(-3.09, 3.09, 40)
    shape, scale = load_tables().weibull.computed.quantiles(sizes, special.ndtr(scores))
    for quantiles, variance in ((shape - 1, 0.6079), (scale, 1.1087)):
        assert (np.diff(quantiles, axis=1) > 0).all()
        assert (np.diff(quantiles[:, -1] - quantiles[:, 0]) < 0).all()
        assert quantiles[-1] * np.sqrt(1e9 / variance) == pytest.approx(scores, abs=1e-3)
