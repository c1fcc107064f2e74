"""Data with no estimate, faulty requests, warnings, and numbers at the edge of a double."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.compute.accelerated.designs import (
    HOT,
    MILD,
    ROUTE,
    WARM,
    body,
    codes,
    inspected_once,
    ordinary,
    survivors,
)

TWO = ["exponential", "exponential"]
ALL_FAILED = inspected_once((100, 10, 0))


def between(start, end):
    return {"intervals": [{"start": start, "end": end, "count": 5}]}


def with_level(level, **options):
    request = ordinary(**options)
    request["levels"][1] = {"stresses": [150], **level}
    return request


def estimates(**changes):
    level = {"sample_size": 30, "failure_count": 10, "unbiased_shape": 2, "scale": 1000}
    return {"estimates": level | changes}


NO_ESTIMATE = [
    ("at every level", body([HOT])),
    ("at every level", body([HOT, WARM], [150, 150])),
    ("at every level", body([HOT, WARM], [150, 150 + 1e-12])),
    ("No unit failed", body([survivors(100), survivors(100)])),
    ("one level only", body([survivors(100), survivors(100), HOT])),
    ("one level only", body([survivors(100), WARM, HOT], [125, 150, 150])),
    ("change together", body([MILD, WARM, HOT], [(1, 10), (2, 20), (3, 30)], TWO)),
    ("change together", body([MILD, HOT], [(1, 10), (2, 30)], TWO)),
    ("levels with failures", body([survivors(9), WARM, HOT], [(1, 1), (2, 1), (2, 2)], TWO)),
    ("ever steeper", body([WARM, ALL_FAILED])),
    ("ever steeper", body([survivors(100), WARM, ALL_FAILED])),
    ("no scatter", body([[900], [300]])),
    ("no scatter", body([[900, 900], {"failures": [300], "suspensions": [200]}])),
    ("no scatter", body([[100], [10], [1]], [1, 2, 3], ["exponential"])),
    ("no scatter", body([between(800, 2000), between(400, 800), between(100, 400)])),
    ("no scatter", body([inspected_once((500, failed, 9)) for failed in (1, 5, 30)])),
    ("no scatter", body([[900, 900.0000001], [300, 300.0000001]])),
    ("does not grow", body([inspected_once((100, 6, 4), (300, 3, 7))] * 2)),
    ("does not grow", body([inspected_once((100, 5, 5), (300, 5, 5))] * 2)),
    ("does not grow", body([inspected_once((100, 5, 0), (300, 0, 5))] * 2)),
    ("fewer than 2", body([MILD, [500], HOT], method="linear")),
    ("3 failures", body([MILD[:2], HOT[:2]], method="linear")),
    ("at one time", body([MILD, [500] * 4, HOT], method="linear")),
]


@pytest.mark.parametrize(("cause", "request_body"), NO_ESTIMATE)
def test_no_estimate_gives_the_cause(refused, cause, request_body):
    assert cause in refused(ROUTE, request_body, "no_estimate")["detail"]


@pytest.mark.parametrize(
    "samples",
    [
        [[900], [700], [100]],
        [[900, 900], {"failures": [300], "suspensions": [400]}],
        [ALL_FAILED, WARM, ALL_FAILED],
        [survivors(9000), [900], [300]],
    ],
)
def test_the_near_misses_of_those_have_an_estimate(answer, samples):
    sigma = answer(ROUTE, body(samples))["sigma"]
    assert 0 < sigma["lower"] < sigma["estimate"] < sigma["upper"]


FAULTS = {
    "invalid_data": [
        ("/levels/1/sample/failures/1", with_level({"sample": {"failures": [1, -2]}})),
        ("/levels/1/sample", with_level({"sample": {}})),
        ("/levels/1", with_level({})),
        ("/levels/1", with_level({"sample": {"failures": HOT}, **estimates()})),
        ("/levels/1/stresses", body([WARM, HOT], [100, (150, 2)])),
        ("/levels/0/stresses/0", body([WARM, HOT], [-273.15, 20])),
        ("/levels/0/stresses/0", body([WARM, HOT], [0, 20], ["inverse_power"])),
        ("/use_stresses", ordinary(use_stresses=[1, 2])),
        ("/use_stresses/0", ordinary(use_stresses=[-300])),
        ("/use_stresses/0", ordinary(use_stresses=[1e308], relationships=["exponential"])),
        (
            "/levels/1/estimates/failure_count",
            with_level(estimates(sample_size=9), method="linear"),
        ),
    ],
    "unsupported_combination": [
        ("/levels/1/estimates", with_level(estimates())),
        ("/distribution", ordinary(method="linear", distribution="lognormal")),
        ("/levels/1", with_level(estimates(sample_size=201), method="linear")),
        (
            "/levels/1/sample",
            with_level({"sample": {"failures": WARM, **survivors(2000)}}, method="linear"),
        ),
    ],
    "invalid_request": [
        ("/levels", {"relationships": ["arrhenius"], "levels": []}),
        ("/levels/1/estimates/sample_size", with_level(estimates(sample_size=10**400))),
    ],
}


@pytest.mark.parametrize(
    ("code", "pointer", "request_body"),
    [(code, *fault) for code, faults in FAULTS.items() for fault in faults],
)
def test_faults_name_their_field(refused, code, pointer, request_body):
    assert pointer in [fault["pointer"] for fault in refused(ROUTE, request_body, code)["errors"]]


TOGETHER = [(1, 10), (2, 21), (3, 30)]
WARNINGS = [
    ("extrapolation", ordinary()),
    ("few_failures", ordinary()),
    ("life_grows_with_stress", body([HOT, WARM, MILD])),
    ("life_grows_with_stress", body([HOT, WARM, MILD], relationships=["inverse_power"])),
    ("stress_effect_uncertain", body([HOT, HOT, HOT])),
    ("level_without_failures", body([survivors(500), WARM, HOT])),
    ("slope_from_survivors", body([survivors(100), WARM, survivors(100)])),
    ("poor_fit", body([MILD * 2, WARM * 2, HOT * 2], distribution="exponential")),
    ("poor_fit", body([[t * k for t in HOT * 2 for k in (s, 900 * s)] for s in (9, 3, 1)])),
    ("estimate_outside_bounds", body([MILD[:2], HOT[:2]], confidence=0.5)),
    ("possible_kelvins", body([MILD, WARM, HOT], [398.15, 423.15, 448.15])),
    ("relationship_untested", body([MILD, WARM])),
    ("relationship_rejected", body([MILD, MILD, HOT])),
    ("relationship_rejected", body([MILD, MILD, HOT], method="linear")),
    ("relationship_rejected", body([MILD, survivors(9000), HOT])),
    ("common_shape_rejected", body([MILD, [1200, 1210, 1220, 1230], HOT])),
    ("common_shape_rejected", body([MILD, [1200, 1210, 1220, 1230], HOT], method="linear")),
    ("correlated_stresses", body([MILD, WARM, HOT], TOGETHER, TWO)),
    ("unbounded_limits", body([MILD[:3], HOT[:3]], method="linear", confidence=0.999)),
    ("out_of_range", ordinary(use_stresses=[-270])),
    ("out_of_range", ordinary(use_stresses=[-270], method="linear")),
    ("out_of_range", ordinary(use_stresses=[1e5], relationships=["exponential"])),
    ("out_of_range", ordinary(use_stresses=[-261], confidence=0.999)),
]


@pytest.mark.parametrize(("code", "request_body"), WARNINGS)
def test_warnings(answer, code, request_body):
    assert code in codes(answer(ROUTE, request_body))


def test_a_sound_test_has_no_warning(answer):
    samples = [MILD * 2, WARM * 2, HOT * 2]
    assert codes(answer(ROUTE, body(samples, use_stresses=[130]))) == set()


def test_empty_lists_mean_none(answer):
    fit = answer(ROUTE, ordinary(use_stresses=[], life_fractions=[]))
    assert fit["use"] is fit["levels"][0]["acceleration_factor"] is None


EDGES = [5e-324, 1e-300, 1e-9, 1.0, 1 + 2e-16, 50.0, 70.0, 1e9, 1e300, np.finfo(float).max]
times = st.sampled_from(EDGES)
stress = st.sampled_from([*EDGES, 0.0, -273.1499999, -1.7e308])
counts = st.sampled_from([1, 3, 10**8])
interval = st.builds(
    lambda ends, count: {"start": min(ends), "end": max(ends), "count": count},
    st.sets(times | st.just(0.0), min_size=2, max_size=2),
    counts,
)
sample = st.fixed_dictionaries(
    {"failures": st.lists(times, min_size=3, max_size=4)}
) | st.fixed_dictionaries(
    {"suspensions": st.lists(times, max_size=2), "intervals": st.lists(interval, max_size=3)},
    optional={"failures": st.lists(times, max_size=2)},
)


@settings(max_examples=200)
@given(
    st.lists(sample, min_size=2, max_size=3),
    st.lists(stress, min_size=4, max_size=4, unique=True),
    st.sampled_from(["arrhenius", "eyring", "inverse_power", "exponential"]),
    st.sampled_from([{}, {"distribution": "lognormal"}, {"method": "linear"}]),
)
def test_extreme_numbers_get_ordered_bounds_or_a_refusal(client, samples, stresses, kind, options):
    request = body(samples, stresses, [kind], use_stresses=stresses[-1:], **options)
    response = client.post(ROUTE, json=request)
    assert response.status_code in (200, 422), response.text
    if response.is_success:
        fit = response.json()
        for estimate in (fit["sigma"], fit["slopes"][0], fit["use"]["lives"][0]):
            known = [estimate[n] for n in ("lower", "estimate", "upper") if estimate[n] is not None]
            assert known == sorted(known)
