"""Known slopes and shapes against closed forms, and the figures in use."""

import numpy as np
import pytest
from scipy import special, stats

from tests.compute.accelerated.designs import (
    HOT,
    MILD,
    PLAIN,
    ROUTE,
    WARM,
    body,
    codes,
    ordinary,
    stepped,
    survivors,
    triple,
    voltage_test,
)

FACTOR = np.exp(0.7 / 8.617333262e-5 * (1 / 328.15 - 1 / 398.15))


def qualification(sample, **options):
    known = {"known_activation_energy_ev": 0.7, "use_stresses": [55]}
    return body([sample], **{**known, **options})


@pytest.mark.parametrize(
    ("sample", "hours", "freedoms"),
    [
        ({"failures": [400], "sample_size": 77, "test_end": 1000}, 76_400, (4, 2)),
        ({"failures": [400, 900], "sample_size": 10}, 8500, (4, 4)),
        ({"failures": [400], "suspensions": [900], "suspension_entries": [300]}, 1000, (4, 2)),
    ],
)
def test_an_exponential_life_gets_the_chi_square_bounds(answer, sample, hours, freedoms):
    fit = answer(ROUTE, qualification(sample, distribution="exponential"))
    most, least = stats.chi2.ppf([0.95, 0.05], freedoms) / 2
    rates = np.array([len(sample["failures"]), least, most]) / (hours * FACTOR)
    assert triple(fit["use"]["failure_rate"]) == pytest.approx(rates)
    assert triple(fit["use"]["mean_life"]) == pytest.approx(1 / rates[[0, 2, 1]])
    assert fit["activation_energy_ev"] == pytest.approx(
        {"estimate": 0.7, "lower": None, "upper": None}
    )
    assert fit["shape"] == {"estimate": 1, "lower": None, "upper": None}
    assert not fit["small_sample_correction"]


@pytest.mark.parametrize(
    ("distribution", "law"),
    [
        ("weibull", stats.weibull_min),
        ("loglogistic", stats.fisk),
        ("lognormal", lambda shape, scale: stats.lognorm(1 / shape, scale=scale)),
    ],
)
def test_without_failures_the_bound_makes_that_as_unlikely_as_its_tail(answer, distribution, law):
    options = {"distribution": distribution, "known_shape": 2.5, "known_slopes": [-3]}
    levels = stepped(survivors(300, 4)), {"stresses": [24], "sample": survivors(500, 3)}
    fit = answer(ROUTE, voltage_test(*levels, reliability_times=[0, 2000], **options))
    use = fit["use"]
    life = law(2.5, scale=use["scale"]["lower"])
    in_use = [200 * (20 / 12) ** 3 + 100 * (26 / 12) ** 3, 500 * 2**3]
    assert np.prod(life.sf(in_use) ** [4, 3]) == pytest.approx(0.05)
    assert use["lives"][0]["lower"] == pytest.approx(life.ppf(0.1))
    assert use["mean_life"]["lower"] == pytest.approx(life.mean())
    assert [one["lower"] for one in use["reliabilities"]] == pytest.approx(life.sf([0, 2000]))
    assert use["scale"]["estimate"] is use["scale"]["upper"] is fit["log_likelihood"] is None
    assert fit["levels"][1]["acceleration_factor"]["estimate"] == pytest.approx(8)
    assert codes(fit) == {"no_failures", "assumed_parameters"}


def test_one_level_with_a_known_slope_is_its_own_fit_times_the_factor(answer):
    sample = {"failures": MILD, "sample_size": 20, "test_end": 8000}
    fit = answer(ROUTE, qualification(sample))
    alone = answer("/v1/weibull/fit", {"sample": sample})
    assert triple(fit["shape"]) == pytest.approx(triple(alone["shape"]), rel=1e-5)
    b10 = FACTOR * triple(alone["lives"][0])
    assert triple(fit["use"]["lives"][0]) == pytest.approx(b10, rel=1e-5)


def test_parameters_fixed_at_their_estimates_leave_the_others_unchanged(answer):
    request = body(
        [MILD, WARM, HOT, WARM[:4]],
        [(125, 5), (150, 5), (175, 9), (125, 9)],
        ["eyring", "inverse_power"],
        use_stresses=[85, 3],
    )
    free = answer(ROUTE, request)
    slopes = [slope["estimate"] for slope in free["slopes"]]
    for known in (
        {"known_slopes": [None, slopes[1]]},
        {"known_slopes": slopes},
        {"known_activation_energy_ev": free["activation_energy_ev"]["estimate"]},
        {"known_shape": free["shape"]["estimate"]},
    ):
        fit = answer(ROUTE, request | known)
        assert fit["log_likelihood"] == pytest.approx(free["log_likelihood"])
        assert fit["intercept"]["estimate"] == pytest.approx(free["intercept"]["estimate"])
        assert [slope["estimate"] for slope in fit["slopes"]] == pytest.approx(slopes)
        assert fit["use"]["scale"]["lower"] > free["use"]["scale"]["lower"]


def test_two_exponential_levels_come_close_to_the_exact_f_bounds(answer):
    fit = answer(ROUTE, body([WARM, HOT], [0, 1], ["exponential"], distribution="exponential"))
    exact = np.log(sum(HOT) / sum(WARM) * stats.f.ppf([0.5, 0.05, 0.95], 12, 12))
    assert triple(fit["slopes"][0]) == pytest.approx(exact, abs=2e-3)
    assert fit["common_shape_test"] is None


@pytest.mark.parametrize("options", [{}, PLAIN, {"method": "linear"}, {"known_shape": 2}])
def test_the_figures_in_use_agree_with_each_other(answer, options):
    first = answer(ROUTE, ordinary(**options))
    fit = answer(
        ROUTE, ordinary(reliability_times=triple(first["use"]["lives"][0]).tolist(), **options)
    )
    at_estimate, at_lower, at_upper = fit["use"]["reliabilities"]
    found = [at_estimate["estimate"], at_lower["lower"], at_upper["upper"]]
    assert found == pytest.approx([0.9] * 3, abs=1e-5)
    mean = fit["use"]["scale"]["estimate"] * special.gamma(1 + fit["sigma"]["estimate"])
    assert fit["use"]["mean_life"]["estimate"] == pytest.approx(mean)
    assert fit["use"]["failure_rate"] is None


def test_a_loglogistic_life_may_have_no_mean(answer):
    fit = answer(ROUTE, ordinary(distribution="loglogistic", known_shape=0.9))
    assert fit["use"]["mean_life"] == {"estimate": None, "lower": None, "upper": None}
    assert "infinite_mean" in codes(fit)


@pytest.mark.parametrize(
    ("code", "pointer", "request_body"),
    [
        ("invalid_data", "/known_slopes", ordinary(known_slopes=[1, 2])),
        ("invalid_data", "/known_slopes", ordinary(known_slopes=[1e50])),
        ("invalid_data", "/use_stresses", ordinary(use_stresses=[], reliability_times=[1])),
        ("unsupported_combination", "/known_slopes/0", qualification(HOT, known_slopes=[1])),
        (
            "unsupported_combination",
            "/known_activation_energy_ev",
            qualification(HOT, relationships=["exponential"]),
        ),
        *(
            ("unsupported_combination", "/known_shape", ordinary(known_shape=2, **options))
            for options in (
                {"distribution": "exponential"},
                {"method": "linear"},
            )
        ),
        ("no_estimate", "/levels", qualification(survivors(1000))),
        ("no_estimate", "/levels", qualification(survivors(0), known_shape=1)),
        ("no_estimate", "/levels", body([survivors(10), survivors(10)], known_shape=1)),
    ],
)
def test_faults_name_their_field(refused, code, pointer, request_body):
    assert pointer in [fault["pointer"] for fault in refused(ROUTE, request_body, code)["errors"]]


@pytest.mark.parametrize("confidence", [0.6, 0.9])
@pytest.mark.parametrize(
    "life", [{"distribution": "exponential"}, {"distribution": "loglogistic", "known_shape": 1}]
)
def test_a_failure_found_at_a_readout_gives_no_lower_rate_than_its_exact_time(
    answer, life, confidence
):
    found = {"intervals": [{"start": 500, "end": 1000, "count": 1}], **survivors(1000, 77)}
    options = {"known_slopes": [-3], "confidence": confidence, "sides": "lower", **life}
    levels = {"stresses": [24], "sample": found}, {"stresses": [36], "sample": survivors(500, 77)}
    hours = 76_750 * 2**3 + 38_500 * 3**3
    request = voltage_test(*levels, **options)
    lower = answer(ROUTE, request)["use"]["scale"]["lower"]
    assert lower == pytest.approx(2 * hours / stats.chi2.ppf(confidence, 4), rel=0.01)
    assert answer(ROUTE, request | PLAIN)["use"]["scale"]["lower"] > 1.1 * lower


def test_one_coarse_inspection_keeps_the_wider_bounds_of_its_likelihood(answer):
    sample = {"intervals": [{"start": 0, "end": 1000, "count": 1900}], **survivors(1000, 2000)}
    rate = answer(ROUTE, qualification(sample, distribution="exponential"))["use"]["failure_rate"]
    binomial = stats.beta.ppf([0.05, 0.95], [1900, 1901], [101, 100])
    assert triple(rate)[1:] == pytest.approx(-np.log1p(-binomial) / 1000 / FACTOR, rel=2e-3)


@pytest.mark.parametrize(
    ("known", "is_unusual"),
    [
        ({"known_activation_energy_ev": 67}, True),
        ({"known_slopes": [0.7]}, True),
        ({"known_slopes": [8000]}, False),
        ({"known_activation_energy_ev": -0.1}, False),
        ({"known_activation_energy_ev": 0}, False),
    ],
)
def test_an_activation_energy_in_another_unit_is_pointed_out(answer, known, is_unusual):
    fit = answer(ROUTE, body([survivors(1000, 77)], distribution="exponential", **known))
    assert ("unusual_activation_energy" in codes(fit)) == is_unusual


def test_a_level_without_failures_speaks_against_the_line_by_its_mid_p_value(answer):
    """Given 6 failures in all, the count at a level is binomial in its share of the exposure."""
    levels = (
        {"stresses": [24], "sample": {"failures": HOT}},
        {"stresses": [12], "sample": survivors(800, 10)},
    )
    request = voltage_test(*levels, known_slopes=[-3], distribution="exponential")
    chance = stats.binom.pmf(0, 6, 8000 / (8000 + 2**3 * sum(HOT)))
    test, plain = (answer(ROUTE, request | way)["relationship_test"] for way in ({}, PLAIN))
    assert test["p_value"] == pytest.approx(chance)
    assert [test["deviance"], plain["statistic"]] == pytest.approx([-2 * np.log(chance)] * 2)
