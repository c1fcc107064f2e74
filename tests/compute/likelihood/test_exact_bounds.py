"""Bounds by integration over the shape, against scipy's distributions and quadrature."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from tests.compute.likelihood.samples import FIT, draw


@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.999])
@pytest.mark.parametrize("size", [2, 3, 8, 50, 2000])
def test_a_complete_normal_sample_has_the_bounds_of_t_and_chi_square(answer, size, confidence):
    values = np.random.default_rng(size).normal(0.5, 3, size)
    request = {"sample": {"failures": values.tolist()}, "distribution": "normal"}
    fit = answer(
        FIT,
        request | {"confidence": confidence, "life_fractions": [0.01], "reliability_times": [1]},
    )
    mean, deviation, root = values.mean(), values.std(ddof=1), np.sqrt(size)
    assert (fit["interval_method"], fit["exact"]) == ("noncentral_t", True)
    for side, tail in (("lower", (1 - confidence) / 2), ("upper", (1 + confidence) / 2)):
        pivot = (mean - fit["lives"][0][side]) * root / deviation
        share = stats.norm.ppf(fit["reliabilities"][0][side])
        found = [
            stats.t.cdf((fit["mean_life"][side] - mean) * root / deviation, size - 1),
            stats.chi2.sf((size - 1) * (deviation / fit["sigma"][side]) ** 2, size - 1),
            stats.nct.sf(pivot, size - 1, root * stats.norm.isf(0.01)),
            stats.nct.sf((mean - 1) * root / deviation, size - 1, root * share),
        ]
        assert stats.norm.ppf(found) == pytest.approx(stats.norm.ppf(tail), abs=2e-4)


@pytest.mark.parametrize(("design", "size"), [("complete", 3), ("complete", 30), ("failure", 8)])
def test_the_weibull_mean_solves_its_integral(answer, design, size):
    sample = draw("weibull", design, 5, size)
    fit = answer("/v1/weibull/fit", {"sample": sample})
    failures, units = np.log(sample["failures"]), np.log(sample["failures"] + sample["suspensions"])
    failures, units, count, top = (
        failures - units.max(),
        units - units.max(),
        len(failures),
        units.max(),
    )

    def density(shape):
        total = np.exp(shape * units).sum()
        return shape ** (count - 2) * np.exp(shape * failures.sum()) / total**count

    def beyond(shape, mean):
        level = shape * (special.gammaln(1 + 1 / shape) - np.log(mean) + top)
        return density(shape) * special.gammainc(
            count, np.exp(level + special.logsumexp(shape * units))
        )

    def area(function, *more):
        estimate = fit["shape"]["estimate"]
        return integrate.quad(
            function, 1e-9, 12 * estimate, more, points=[estimate / 9, estimate], epsabs=0
        )[0]

    found = [area(beyond, fit["mean_life"][side]) / area(density) for side in ("lower", "upper")]
    assert found == pytest.approx([0.95, 0.05], abs=2e-5)
    assert fit["mean_life"]["estimate"] == pytest.approx(fit["mean"], rel=1e-12)
