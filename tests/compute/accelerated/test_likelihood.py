"""The method mle against closed forms, identities and a plain second implementation."""

from contextlib import suppress

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from app.analyses.accelerated import accelerated_analysis
from app.compute.accelerated import summit
from app.compute.accelerated.curves import fitted_lives, life_curve
from app.compute.errors import NoEstimateError
from app.compute.likelihood.families import Normal, SmallestExtremeValue
from app.schemas.accelerated import AcceleratedRequest
from tests.compute.accelerated.designs import (
    HOT,
    MILD,
    PLAIN,
    ROUTE,
    WARM,
    body,
    codes,
    inspected_once,
    ordinary,
    survivors,
    triple,
)


def b10(fit):
    return triple(fit["use"]["lives"][0])


@pytest.mark.parametrize("confidence", [0.2, 0.9, 0.999999])
def test_complete_lognormal_data_give_least_squares_and_its_closed_form_bounds(answer, confidence):
    fit = answer(ROUTE, ordinary(distribution="lognormal", confidence=confidence, **PLAIN))
    x = 1 / (np.repeat([125, 150, 175], 6) + 273.15)
    line = stats.linregress(x, np.log(MILD + WARM + HOT))
    reach = line.stderr * np.sqrt(16 * np.expm1(stats.chi2.ppf(confidence, 1) / 18))
    slope = line.slope + np.array([0, -reach, reach])
    assert triple(fit["slopes"][0]) == pytest.approx(slope, rel=1e-8)
    assert triple(fit["activation_energy_ev"]) == pytest.approx(slope * 8.617333262e-5, rel=1e-8)
    factor = np.exp(slope * (1 / 358.15 - 1 / 448.15))
    assert triple(fit["levels"][2]["acceleration_factor"]) == pytest.approx(factor, rel=1e-7)
    intercept = line.intercept + np.array([0, -reach, reach]) * line.intercept_stderr / line.stderr
    assert triple(fit["intercept"]) == pytest.approx(intercept, rel=1e-8)
    assert fit["shape"] is None


@pytest.mark.parametrize("method", ["mle", "linear"])
def test_one_sided_bounds_are_two_sided_ones_at_twice_the_risk(answer, method):
    both = answer(ROUTE, ordinary(method=method, confidence=0.9))
    lower = answer(ROUTE, ordinary(method=method, confidence=0.95, sides="lower"))
    timid = answer(ROUTE, ordinary(method=method, confidence=0.05, sides="upper"))
    for pick in (b10, lambda fit: triple(fit["shape"]), lambda fit: triple(fit["sigma"])):
        estimate, bound, _ = pick(both)
        assert pick(lower) == pytest.approx([estimate, bound, np.nan], nan_ok=True)
        assert pick(timid) == pytest.approx([estimate, np.nan, bound], nan_ok=True)


def test_a_plain_bound_at_half_confidence_is_the_estimate(answer):
    estimate, lower, _ = b10(answer(ROUTE, ordinary(confidence=0.5, sides="lower", **PLAIN)))
    assert lower == pytest.approx(estimate)


@pytest.mark.parametrize("method", ["mle", "linear"])
@pytest.mark.parametrize(("unit", "power"), [(1e-290, 1), (1e290, 1), (1, 1e-3), (1, 30)])
def test_a_change_of_unit_or_power_of_time_carries_through(answer, method, unit, power):
    samples = [
        (unit * np.array(times, dtype=float) ** power).tolist() for times in (MILD, WARM, HOT)
    ]
    changed = answer(ROUTE, body(samples, use_stresses=[85], method=method))
    plain = answer(ROUTE, ordinary(method=method))
    assert b10(changed) == pytest.approx(unit * b10(plain) ** power, rel=1e-6, abs=0)
    assert triple(changed["shape"]) == pytest.approx(triple(plain["shape"]) / power, rel=1e-7)


def test_stresses_far_from_zero_lose_no_digits(answer):
    near, far = (
        answer(
            ROUTE,
            body(
                [MILD, WARM, HOT], shift + np.arange(3), ["exponential"], use_stresses=[shift - 1]
            ),
        )
        for shift in (0, 10**8)
    )
    assert b10(far) == pytest.approx(b10(near), rel=1e-9)


def test_counts_split_levels_and_idle_units_change_nothing(answer):
    counted = {"failures": HOT, "failure_counts": [2] * 6}
    whole = answer(ROUTE, body([MILD, WARM, counted], use_stresses=[85]))
    samples = [HOT, MILD, WARM, HOT[::-1], survivors(0)]
    split = answer(ROUTE, body(samples, [175, 125, 150, 175, 100], use_stresses=[85]))
    assert b10(split) == pytest.approx(b10(whole), rel=1e-8)
    for name in ("log_likelihood", "common_shape_test", "relationship_test"):
        assert split[name] == pytest.approx(whole[name], rel=1e-8)


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
@pytest.mark.parametrize("width", [1e-4, 2e-6, 1e-7, 1e-14])
def test_narrow_intervals_tend_to_exact_failures(answer, distribution, width):
    rows = [{"start": t * (1 - width / 2), "end": t * (1 + width / 2)} for t in HOT]
    options = {"use_stresses": [85], "distribution": distribution}
    narrow = answer(ROUTE, body([MILD, WARM, {"intervals": rows}], **options))
    exact = answer(ROUTE, ordinary(**options))
    assert b10(narrow) == pytest.approx(b10(exact), rel=1e-6)
    widths = sum(np.log(row["end"] - row["start"]) for row in rows)
    assert narrow["log_likelihood"] == pytest.approx(exact["log_likelihood"] + widths, abs=1e-6)


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
@pytest.mark.parametrize("count", [10**4, 10**8])
def test_crowded_narrow_intervals_get_the_bounds_of_exact_failures(answer, distribution, count):
    width, options = 1e-6, {"distribution": distribution, "life_fractions": [0.01, 0.1, 0.5]}
    groups = [[t**4 for t in times] for times in (MILD, WARM, HOT)]
    grouped = [
        {
            "intervals": [
                {"start": t / (1 + width), "end": t * (1 + width), "count": count} for t in g
            ]
        }
        for g in groups
    ]
    timed = [{"failures": g, "failure_counts": [count] * len(g)} for g in groups]
    narrow, exact = (answer(ROUTE, body(s, use_stresses=[85], **options)) for s in (grouped, timed))
    assert "unbounded_limits" not in codes(narrow)
    for found, expected in zip(narrow["use"]["lives"], exact["use"]["lives"], strict=True):
        assert triple(found) == pytest.approx(triple(expected), rel=1e-7)


@pytest.mark.parametrize("end", [-30.0, -2.0, 0.0, 0.7, 5.0])
@pytest.mark.parametrize("width", [1e-9, 5e-4, 3e-3, 0.011, 0.019, 0.021, 1.0])
def test_interval_probabilities_match_quadrature(end, width):
    for standard, law in ((SmallestExtremeValue(), stats.gumbel_l), (Normal(), stats.norm)):
        share, _ = integrate.quad(
            lambda x, law=law: np.exp(law.logpdf(end - width * x) - law.logpdf(end)), 0, 1
        )
        found = standard.log_probability(*np.array([[end - width], [end], [width]]))
        assert found[0] == pytest.approx(law.logpdf(end) + np.log(width * share), rel=1e-12)


def test_a_level_at_the_use_stress_has_a_factor_of_one(answer):
    fit = answer(ROUTE, ordinary(use_stresses=[150]))
    assert triple(fit["levels"][1]["acceleration_factor"]).tolist() == [1, 1, 1]
    assert triple(fit["levels"][1]["scale"]) == pytest.approx(triple(fit["use"]["scale"]))


def test_two_levels_give_the_closed_form_among_a_billion_survivors(answer):
    """With so few failed, the shape is r / Σ ln(end / t), as for a power law."""
    samples = [{"failures": t, "sample_size": 10**9, "test_end": 2000} for t in (WARM, HOT)]
    fit = answer(ROUTE, body(samples))
    assert fit["shape"]["estimate"] == pytest.approx(12 / np.log(2000 / np.array(WARM + HOT)).sum())
    assert "unbounded_limits" not in codes(fit)


LOOKS = [[(100, 2, 8), (300, 4, 6)], [(100, 5, 5), (300, 7, 3)]]


def pass_fail_profile(log_scale):
    """The best log-likelihood of LOOKS with this log scale at stress −1, from scipy.stats."""

    def loss(free):
        slope, shape = free[0], np.exp(free[1])
        total = 0
        for stress, looks in enumerate(LOOKS):
            time, failed, working = np.transpose(looks)
            z = shape * (np.log(time) - log_scale) + slope * (stress + 1)
            total += failed @ stats.gumbel_l.logcdf(z) + working @ stats.gumbel_l.logsf(z)
        return -total

    start = [1, -np.log(abs(log_scale - 5))]
    return -optimize.minimize(loss, start, method="Nelder-Mead", tol=1e-9).fun


def test_pass_fail_bounds_are_infinite_only_where_the_plain_profile_never_falls(answer):
    samples = [inspected_once(*looks) for looks in LOOKS]
    fit = answer(ROUTE, body(samples, [0, 1], ["exponential"], use_stresses=[-1], **PLAIN))
    floor = fit["log_likelihood"] - stats.chi2.ppf(0.9, 1) / 2
    scale = fit["use"]["scale"]
    assert pass_fail_profile(np.log(scale["lower"])) == pytest.approx(floor, abs=1e-7)
    assert pass_fail_profile(1e6) > floor
    assert (scale["upper"], fit["sigma"]["upper"], fit["shape"]["lower"]) == (None, None, 0)
    assert "unbounded_limits" in codes(fit)


def analysis_of(request):
    with np.errstate(all="ignore"):
        return accelerated_analysis(AcceleratedRequest.model_validate(request, strict=False))


def test_every_bound_of_sparse_pass_fail_data_is_found_or_shown_infinite():
    """At a high confidence the search runs along σ = ∞, where a shortened step would stall."""
    random, fitted = np.random.default_rng(0), 0
    for _ in range(40):
        samples = []
        for scale in (900, 300, 100):
            looks = scale * random.lognormal(size=8)
            failed = (scale * random.weibull(1.5, 8) < looks).tolist()
            samples.append(
                inspected_once(
                    *((t, int(f), int(not f)) for t, f in zip(looks, failed, strict=True))
                )
            )
        with suppress(NoEstimateError):
            found = analysis_of(body(samples, use_stresses=[85], confidence=0.999999)).quantities
            assert not np.isnan(np.hstack([found.use_lives, found.step_scales, found.sigma])).any()
            fitted += 1
    assert fitted > 20


def test_past_the_work_limit_bounds_are_walds_and_say_so(monkeypatch):
    monkeypatch.setattr(summit, "MAX_BOUND_WORK", 1)
    analysis = analysis_of(ordinary())
    slopes, errors = analysis.quantities.slopes, analysis.quantities.standard_errors
    assert slopes.upper - slopes.estimate == pytest.approx(stats.norm.ppf(0.95) * errors.slopes[0])
    assert "wald_bounds" in {notice.code for notice in analysis.notices}


@pytest.mark.parametrize("method", ["mle", "linear"])
def test_curves_pass_through_the_answer(answer, method):
    request = ordinary(method=method, relationships=["eyring"])
    fit, analysis = answer(ROUTE, request), analysis_of(request)
    with np.errstate(all="ignore"):
        tenth, scale = life_curve(analysis, 0.1), life_curve(analysis)
    assert tenth.stresses[[0, -1]] == pytest.approx([85, 175])
    assert np.array(tenth.life)[:, 0] == pytest.approx(b10(fit))
    assert np.array(scale.life)[:, -1] == pytest.approx(triple(fit["levels"][2]["scale"]))
    lines = fitted_lives(analysis, analysis.profiles.stresses, np.array([0.01, 0.9]))
    for line, level in zip(lines, fit["levels"], strict=True):
        life = stats.weibull_min(fit["shape"]["estimate"], scale=level["scale"]["estimate"])
        assert line == pytest.approx(life.ppf([0.01, 0.9]))
