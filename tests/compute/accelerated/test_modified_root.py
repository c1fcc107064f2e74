"""r* with covariates, late entry and steps: each bound must put the oracle's r* at the deviate."""

import numpy as np
import pytest
from scipy import special, stats

from tests.compute.accelerated.designs import (
    HOT,
    MILD,
    PLAIN,
    ROUTE,
    STEPPED,
    WARM,
    body,
    stepped,
    voltage_test,
)
from tests.compute.accelerated.oracle import LAWS, Oracle

USE, TIME = 12, 3000
DEVIATE = stats.norm.ppf(0.95)


def constant(volts, **sample):
    return {"stresses": [volts], "sample": sample}


def between(*ends):
    return [{"start": start, "end": end} for start, end in ends]


DESIGNS = {
    "every kind of censoring": [
        constant(15, failures=MILD[:3], suspensions=[4000] * 3),
        constant(22, failures=WARM[:4], suspensions=[WARM[3]] * 2),
        constant(22, failures=[700], suspensions=[650, 900]),
        constant(33, failures=HOT[:2], intervals=between((0, 200), (300, 500))),
    ],
    "late entry": [
        constant(15, failures=MILD, failure_entries=[900, 0, 2000, 0, 3000, 500]),
        constant(33, failures=HOT, suspensions=[500, 700], suspension_entries=[100, 250]),
    ],
    "steps": [stepped({"failures": STEPPED, "suspensions": [800] * 2})],
    "steps, late entry and a constant level": [
        stepped({"failures": STEPPED[::2], "failure_entries": [0, 0, 250, 0, 100, 0, 450, 0]}),
        stepped({"failures": [310, 420, 505], "suspensions": [505]}, (300, 600), (30, 24)),
        constant(33, failures=HOT),
    ],
    "inspected steps": [
        stepped({"intervals": between((0, 200), (200, 400), (300, 500), (400, 600), (600, 700))}),
        constant(15, failures=MILD[:3], suspensions=[4000]),
    ],
}
LOG_MEAN = {
    "weibull": lambda sigma: special.gammaln(1 + sigma),
    "lognormal": lambda sigma: sigma**2 / 2,
    "loglogistic": lambda sigma: np.log(np.pi * sigma / np.sin(np.pi * sigma)),
}


def figure_and_model(name, fit):
    """The figure's three values on the oracle's scale, and (it, the others) as (μ in use, b, σ)."""
    law, use = LAWS[fit["distribution"]], fit["use"]
    slope, log_sigma = fit["slopes"][0]["estimate"], np.log(fit["sigma"]["estimate"])
    mu = np.log(use["scale"]["estimate"])

    def above_mu(excess):
        return lambda x, b, s: (x - excess(np.exp(s)), b, np.exp(s)), [slope, log_sigma]

    figure, scale, (unpack, others) = {
        "life": (use["lives"][0], np.log, above_mu(lambda sigma: sigma * law.ppf(0.1))),
        "mean": (use["mean_life"], np.log, above_mu(LOG_MEAN[fit["distribution"]])),
        "slope": (fit["slopes"][0], float, (lambda b, m, s: (m, b, np.exp(s)), [mu, log_sigma])),
        "sigma": (fit["sigma"], np.log, (lambda s, m, b: (m, b, np.exp(s)), [mu, slope])),
        "reliability": (
            use["reliabilities"][0],
            lambda reliability: -law.isf(reliability),
            (lambda z, b, s: (np.log(TIME) + z * np.exp(s), b, np.exp(s)), [slope, log_sigma]),
        ),
    }[name]

    def model(theta):
        at_use, b, sigma = unpack(*theta)
        return lambda _, stresses: (at_use + b * np.log(stresses[0] / USE), sigma)

    return [scale(figure[key]) for key in ("estimate", "lower", "upper")], model, others


@pytest.mark.parametrize(
    ("design", "distribution", "name"),
    [
        ("every kind of censoring", "weibull", "life"),
        ("every kind of censoring", "lognormal", "sigma"),
        ("every kind of censoring", "loglogistic", "mean"),
        ("late entry", "weibull", "reliability"),
        ("late entry", "lognormal", "slope"),
        ("steps", "weibull", "life"),
        ("steps", "lognormal", "slope"),
        ("steps, late entry and a constant level", "weibull", "mean"),
        ("inspected steps", "loglogistic", "sigma"),
    ],
)
def test_bounds_match_the_oracle(answer, design, distribution, name):
    request = voltage_test(*DESIGNS[design], distribution=distribution, reliability_times=[TIME])
    fit = answer(ROUTE, request)
    (estimate, lower, upper), model, others = figure_and_model(name, fit)
    oracle = Oracle(request, model, [estimate + 0.05, *others])
    assert fit["small_sample_correction"]
    assert estimate == pytest.approx(oracle.top[0], abs=1e-4)
    assert fit["log_likelihood"] == pytest.approx(oracle.log_likelihood(oracle.top), abs=1e-8)
    assert oracle.roots(lower)[1] == pytest.approx(DEVIATE, abs=1e-3)
    assert oracle.roots(upper)[1] == pytest.approx(-DEVIATE, abs=1e-3)


def test_plain_step_bounds_match_the_oracle(answer):
    request = voltage_test(*DESIGNS["steps"], reliability_times=[TIME], **PLAIN)
    fit = answer(ROUTE, request)
    (estimate, lower, _), model, others = figure_and_model("life", fit)
    assert not fit["small_sample_correction"]
    assert Oracle(request, model, [estimate, *others]).roots(lower)[0] == pytest.approx(DEVIATE)


def test_tests_of_one_parameter_are_the_squares_of_the_oracles_roots(answer):
    samples = [MILD, {"failures": [700, 760, 800, 910], "suspensions": [910] * 2}, HOT]
    three = body(samples, [0, 1, 2], ["exponential"])
    two = body(samples[:2], [0, 1], ["exponential"])

    def bent(theta):
        bend, a, b, log_sigma = theta
        return lambda level, x: (a + b * x[0] + bend * (level == 1), np.exp(log_sigma))

    def unequal(theta):
        return lambda level, _: (theta[1 + level], np.exp(theta[3] + theta[0] * level))

    for name, request, model, start in (
        ("relationship_test", three, bent, [0, 8, -1, -1]),
        ("common_shape_test", two, unequal, [-1, 8.5, 6.8, -1]),
    ):
        test, plain = answer(ROUTE, request)[name], answer(ROUTE, request | PLAIN)[name]
        r, r_star = Oracle(request, model, start).roots(0)
        assert [test["deviance"], plain["statistic"]] == pytest.approx([r**2] * 2)
        assert test["statistic"] == pytest.approx(r_star**2, rel=1e-3)
        assert test["p_value"] == pytest.approx(stats.chi2.sf(r_star**2, 1), rel=1e-2)
