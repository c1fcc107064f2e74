"""Maximum likelihood and its approximate bounds, against scipy's densities and optimisers."""

import numpy as np
import pytest
from scipy import stats

from tests.compute.weibull.oracles import greatest, level, log_likelihood, simple_fit
from tests.compute.weibull.samples import DESIGNS, FIT, codes, draw

LISTED = ("complete", "multiply_censored", "interval_censored")
ONE_INSPECTION_EACH = {
    "intervals": [{"start": 0, "end": end, "count": count} for end, count in ((10, 1), (30, 3))],
    "suspensions": [10, 30],
    "suspension_counts": [3, 2],
}
SAMPLES = [
    *(draw(design, 5) for design in LISTED),
    {"failures": [3], "suspensions": [7], "suspension_counts": [50]},
    {"intervals": [{"start": s, "end": s + 5, "count": c} for s, c in ((0, 2), (5, 9), (10, 4))]},
]


def parameters(fit):
    return [fit[name]["estimate"] for name in ("shape", "scale", "location")]


def slopes(function, at, step=1e-5):
    steps = step * np.diag(np.abs(at))
    return np.array([function(*(at + s)) - function(*(at - s)) for s in steps]) / (2 * step)


@pytest.mark.parametrize("design", DESIGNS)
def test_design_is_recognised(answer, design):
    fit = answer(FIT, {"sample": draw(design, 1)})
    exact = design in DESIGNS[:2]
    assert (fit["design"], fit["exact"]) == (design, exact)
    assert fit["interval_method"] == ("conditional" if exact else "likelihood_ratio")
    assert ("approximate_bounds" in codes(fit)) != exact
    assert (fit["unbiased_shape"] is not None) == (design == "complete")


@pytest.mark.parametrize(
    ("failures", "suspensions"),
    [
        ([1e-300, 1e300, 5], []),
        ([1, 1.001], [1.0005]),
        ([50, 60], [1e-3] * 400),
        ([1] * 999 + [2], []),
        ([1e-9, *range(100, 400)], []),
        ([0.1], [1e6] * 30),
    ],
)
def test_awkward_samples_match_bisection(answer, failures, suspensions):
    sample = {"failures": failures, "suspensions": suspensions}
    fit = answer(FIT, {"sample": sample, "interval_method": "none"})
    shape, log_scale = simple_fit(failures, suspensions)
    assert parameters(fit)[:2] == pytest.approx([shape, np.exp(log_scale)], rel=1e-10)


@pytest.mark.parametrize("sample", [*SAMPLES, ONE_INSPECTION_EACH])
def test_estimate_is_the_peak_of_scipy_likelihood(answer, sample):
    fit = answer(FIT, {"sample": sample})
    at = np.array(parameters(fit)[:2])
    assert fit["log_likelihood"] == pytest.approx(log_likelihood(sample, *at), rel=1e-12)
    assert slopes(lambda *p: log_likelihood(sample, *p), at) == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("sample", SAMPLES)
def test_likelihood_ratio_bounds_lie_on_the_chi_square_contour(answer, sample):
    request = {"sample": sample, "interval_method": "likelihood_ratio", "reliability_times": [6]}
    fit = answer(FIT, request)
    contour = pytest.approx(fit["log_likelihood"] - stats.chi2.ppf(0.9, 1) / 2, abs=1e-7)

    def through(time, w):
        return greatest(
            lambda u: log_likelihood(sample, np.exp(u), time * np.exp(-w / np.exp(u))), -3, 3
        )

    def at_shape(shape):
        scale = fit["scale"]["estimate"]
        return greatest(lambda u: log_likelihood(sample, shape, scale * np.exp(u / shape)), -25, 25)

    for side in ("lower", "upper"):
        assert at_shape(fit["shape"][side]) == contour
        assert through(fit["scale"][side], 0) == contour
        assert through(fit["lives"][0][side], level(0.1)) == contour
        assert through(6, np.log(-np.log(fit["reliabilities"][0][side]))) == contour


def test_an_unbounded_likelihood_ratio_bound_is_null(answer):
    # At shape 0 four of nine units fail: a log-likelihood of −6.18, above the contour's −6.97.
    fit = answer(FIT, {"sample": ONE_INSPECTION_EACH})
    assert fit["log_likelihood"] == pytest.approx(np.log(0.25 * 0.75**3 * 0.6**3 * 0.4**2))
    assert fit["shape"]["lower"] is fit["scale"]["upper"] is fit["lives"][0]["lower"] is None
    assert "out_of_range" in codes(fit)


@pytest.mark.parametrize("sample", SAMPLES)
def test_wald_bounds_match_a_numerical_hessian(answer, sample):
    fit = answer(FIT, {"sample": sample, "interval_method": "wald", "reliability_times": [6]})
    at = np.array(parameters(fit)[:2])
    hessian = slopes(
        lambda *p: slopes(lambda *q: log_likelihood(sample, *q), np.array(p)), at, 1e-4
    )
    for figure, forward, back in (
        (fit["shape"], lambda b, a: np.log(b), np.exp),
        (fit["lives"][0], lambda b, a: np.log(a) + level(0.1) / b, np.exp),
        (fit["reliabilities"][0], lambda b, a: -b * np.log(6 / a), lambda x: np.exp(-np.exp(-x))),
    ):
        gradient = slopes(forward, at)
        margin = stats.norm.ppf(0.95) * np.sqrt(gradient @ np.linalg.solve(-hessian, gradient))
        expected = back(forward(*at) + np.array([-margin, margin]))
        assert [figure["lower"], figure["upper"]] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("more", "freedom", "exact"),
    [({}, 6, True), ({"sample_size": 5}, 6, True), ({"sample_size": 5, "test_end": 50}, 8, False)],
)
def test_clause_10_known_shape_matches_scipy_chi_square(answer, more, freedom, exact):
    request = {"sample": {"failures": [12, 22, 42], **more}, "known_shape": 2, "location": 2}
    fit = answer(FIT, request | {"reliability_times": [7]})
    total = (
        100 + 400 + 1600 + (more.get("sample_size", 3) - 3) * (more.get("test_end", 42) - 2) ** 2
    )
    scales = np.sqrt(
        2 * total / np.array([6, stats.chi2.isf(0.05, freedom), stats.chi2.ppf(0.05, 6)])
    )
    assert list(fit["scale"].values()) == pytest.approx(scales)
    assert list(fit["lives"][0].values())[1:] == pytest.approx(2 + scales * np.exp(level(0.1) / 2))
    assert list(fit["reliabilities"][0].values())[1:] == pytest.approx(np.exp(-25 / scales**2))
    assert (fit["exact"], fit["shape"]) == (exact, {"estimate": 2, "lower": None, "upper": None})


def test_no_failure_gives_the_success_run_bound(answer):
    request = {"sample": {"sample_size": 22, "test_end": 5}, "known_shape": 3, "sides": "lower"}
    fit = answer(FIT, request | {"reliability_times": [5]})
    bound = pytest.approx(0.1 ** (1 / 22))
    assert fit["reliabilities"] == [{"time": 5, "estimate": None, "lower": bound, "upper": None}]
    assert fit["mean"] is fit["log_likelihood"] is None
    assert "no_failures" in codes(fit)


def test_known_shape_with_intervals_lies_on_the_contour(answer):
    sample = draw("interval_censored", 8)
    fit = answer(FIT, {"sample": sample, "known_shape": 2.5, "small_sample_correction": False})
    assert fit["interval_method"] == "likelihood_ratio"
    peak = greatest(lambda scale: log_likelihood(sample, 2.5, scale), 10, 500)
    drops = [2 * (peak - log_likelihood(sample, 2.5, scale)) for scale in fit["scale"].values()]
    assert drops == pytest.approx([0, *[stats.chi2.ppf(0.9, 1)] * 2], abs=1e-7)


@pytest.mark.parametrize("known", [{}, {"known_shape": 2.5}])
@pytest.mark.parametrize("design", LISTED)
def test_estimated_location_is_a_peak_of_scipy_likelihood(answer, design, known):
    sample = draw(design, 3, size=60, shape=3)
    fit = answer(FIT, {"sample": sample, "estimate_location": True, **known})
    at = np.array(parameters(fit))
    peak = log_likelihood(sample, *at)
    assert fit["log_likelihood"] == pytest.approx(peak, rel=1e-11)
    free = slice(len(known), 3)
    assert slopes(lambda *p: log_likelihood(sample, *p), at)[free] == pytest.approx(0, abs=1e-5)
    assert all(log_likelihood(sample, *(at + np.array([0, -d, d]))) < peak for d in (-0.1, 0.1))
    assert (fit["interval_method"], fit["scale"]["lower"]) == ("none", None)
    assert "no_bounds" in codes(fit)


def test_three_parameter_maxima_are_found_where_a_dense_scan_has_them(answer):
    samples = 5 + np.random.default_rng(0).weibull(2.2, (40, 9))
    lots = [{"sample": {"failures": row}} for row in samples.tolist()]
    results = answer(FIT + "-batch", {"lots": lots, "estimate_location": True})["results"]
    gaps, found = np.geomspace(1e-4, 300, 150), 0
    for times, result in zip(samples, results, strict=True):
        shifted = times - times.min() + gaps[:, None]
        fits = np.array([simple_fit(row) for row in shifted])
        profile = stats.weibull_min.logpdf(shifted, fits[:, :1], 0, np.exp(fits[:, 1:])).sum(axis=1)
        peaks = np.flatnonzero((profile[1:-1] > profile[:-2]) & (profile[1:-1] > profile[2:]))
        assert (result["fit"] is not None) == bool(len(peaks))
        if len(peaks):
            found += 1
            assert gaps[peaks[0]] < times.min() - parameters(result["fit"])[2] < gaps[peaks[0] + 2]
    assert 5 < found < 35


@pytest.mark.parametrize(
    ("failures", "cause"),
    [([1, 2, 4, 9, 30, 200], "smallest value"), ([10, 80, 92, 96, 98, 99, 100], "minus infinity")],
)
def test_no_three_parameter_maximum_says_which_way(refused, failures, cause):
    request = {"sample": {"failures": failures}, "estimate_location": True}
    assert cause in refused(FIT, request, "no_estimate")["detail"]


@pytest.mark.parametrize(("shape", "log_likelihood"), [(1, -4 * np.log(3) - 4), (0.5, None)])
def test_clause_7_3_puts_the_location_at_the_smallest_value(answer, shape, log_likelihood):
    request = {"sample": {"failures": [5, 6, 8, 13]}, "known_shape": shape}
    fit = answer(FIT, request | {"estimate_location": True})
    scale = np.mean(np.array([0, 1, 3, 8]) ** shape) ** (1 / shape)
    assert parameters(fit) == pytest.approx([shape, scale, 5])
    assert fit["log_likelihood"] == pytest.approx(log_likelihood)
    assert "7.3" in fit["provenance"]["clauses"]


@pytest.mark.parametrize(("start", "end", "shape"), [(10, 100, 10), (10, 100, 40), (1, 1e6, 5)])
def test_a_flat_top_keeps_its_bounds_on_the_contour(answer, start, end, shape):
    sample = {"intervals": [{"start": start, "end": end, "count": 5}]}
    scale = answer(FIT, {"sample": sample, "known_shape": shape, "small_sample_correction": False})[
        "scale"
    ]
    peak, *bounds = (log_likelihood(sample, shape, value) for value in scale.values())
    assert 2 * (peak - np.array(bounds)) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-6)


@pytest.mark.parametrize("known", [{}, {"known_shape": 0.8}, {"known_shape": 1}])
def test_grouped_data_have_a_location_below_shape_1_too(answer, known):
    ends, counts = [0, 60, 80, 120, 200, 400], [147, 171, 211, 221, 185]
    rows = [
        {"start": start, "end": end, "count": count}
        for start, end, count in zip(ends, ends[1:], counts, strict=False)
    ]
    sample = {"intervals": rows, "suspensions": [400], "suspension_counts": [65]}
    at = np.array(parameters(answer(FIT, {"sample": sample, "estimate_location": True, **known})))
    score = slopes(lambda *p: log_likelihood(sample, *p), at)[len(known) :]
    assert score == pytest.approx(0, abs=1e-4)
    assert known or at == pytest.approx([0.80083, 99.761, 49.961], rel=1e-4)
