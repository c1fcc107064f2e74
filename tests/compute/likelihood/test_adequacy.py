"""The warning poor_fit: its statistic against a numerical score test, its alarms and its power."""

import numpy as np
import pytest

from app.compute.likelihood.adequacy import score_statistic
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import EXTREME_VALUE
from app.compute.likelihood.lots import fit_lots
from app.compute.likelihood.observations import observe
from app.compute.samples.packing import pack
from app.schemas.sample import Sample
from tests.compute.likelihood.oracle import slope
from tests.compute.likelihood.samples import BATCH, DESIGNS, FIT, draw
from tests.compute.weibull.samples import codes


def test_the_statistic_is_the_score_test_of_the_wider_hazard():
    sample = draw("weibull", "late", 4)
    with np.errstate(all="ignore"):
        data, axis = observe(pack([Sample(**sample)])[0], True)
        fit = fit_lots(data, EXTREME_VALUE)
        found = score_statistic(Likelihood.of(data, EXTREME_VALUE, fit.mu, fit.sigma), False)

    def hazard(*names):
        return (np.concatenate([sample[name] for name in names]) / axis.unit / np.exp(fit.mu)) ** (
            1 / fit.sigma
        )

    def terms(h):
        return np.stack([np.ones_like(h), np.log(h), np.sqrt(h), h], axis=-1)

    # Gauss's rule in the fourth root of H, which smooths the logarithm at 0.
    nodes, weights = np.polynomial.legendre.leggauss(200)
    low = hazard("failure_entries", "suspension_entries")[:, None] ** 0.25
    half = (hazard("failures", "suspensions")[:, None] ** 0.25 - low) / 2
    roots = low + half * (nodes + 1)

    def log_likelihood(extra):
        gathered = half * weights * 4 * roots**3 * np.exp(terms(roots**4) @ extra)
        return (terms(hazard("failures")) @ extra).sum() - gathered.sum()

    score = slope(log_likelihood, np.zeros(4))
    information = -slope(lambda at: slope(log_likelihood, at, 1e-3), np.zeros(4), 1e-4)
    assert found[0] == pytest.approx(score @ np.linalg.solve(information, score), rel=0.01)


@pytest.mark.parametrize("design", DESIGNS)
def test_true_samples_seldom_raise_it(answer, design):
    lots = [{"sample": draw("weibull", design, seed, size=10 + seed % 40)} for seed in range(600)]
    results = answer(BATCH, {"lots": lots, "interval_method": "none"})["results"]
    assert np.mean(["poor_fit" in codes(one["fit"]) for one in results if one["fit"]]) <= 0.02


@pytest.mark.parametrize("distribution", ["weibull", "lognormal", "normal"])
def test_two_populations_raise_it_at_inspections_too(answer, distribution):
    counts = [9, 14, 3, 0, 0, 1, 4, 11, 16, 8]
    rows = [{"start": 100 * k, "end": 100 * k + 100, "count": n} for k, n in enumerate(counts)]
    assert "poor_fit" in codes(
        answer(FIT, {"sample": {"intervals": rows}, "distribution": distribution})
    )


def test_a_wrong_known_shape_raises_it_whatever_the_method(answer):
    request = {"sample": draw("weibull", "complete", 1, size=40), "method": "rank_regression_x"}
    assert "poor_fit" in codes(answer("/v1/weibull/fit", request | {"known_shape": 0.8}))
    assert "poor_fit" not in codes(answer("/v1/weibull/fit", request | {"known_shape": 2}))
