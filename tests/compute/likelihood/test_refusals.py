"""Entries, ages and families that cannot be fitted, each with its cause."""

import numpy as np
import pytest
from scipy import stats

from tests.compute.likelihood.samples import FIT, LAWS, draw
from tests.compute.weibull.samples import codes

WEIBULL = "/v1/weibull/fit"
LATE = draw("weibull", "late", 1)
THREE = {"failures": [5, 9, 12]}


@pytest.mark.parametrize(
    ("sample", "pointer"),
    [
        (THREE | {"failure_entries": [1, 2]}, "/failure_entries"),
        (THREE | {"failure_entries": [1, -2, 3]}, "/failure_entries/1"),
        (THREE | {"failure_entries": [5, 2, 3]}, "/failure_entries/0"),
        (THREE | {"suspensions": [7], "suspension_entries": [8]}, "/suspension_entries/0"),
        (THREE | {"suspension_entries": [8]}, "/suspension_entries"),
        (THREE | {"intervals": [{"start": 2, "end": 6, "entry": 3}]}, "/intervals/0/entry"),
        (THREE | {"intervals": [{"start": 0, "end": 6, "entry": 6}]}, "/intervals/0/entry"),
        (THREE | {"failure_entries": [1, 2, 3], "sample_size": 9}, "/sample_size"),
        (THREE | {"failure_modes": ["seal"]}, "/failure_modes"),
    ],
)
def test_a_faulty_entry_is_named(refused, sample, pointer):
    assert (
        refused(FIT, {"sample": sample}, "invalid_data")["errors"][0]["pointer"]
        == "/sample" + pointer
    )


@pytest.mark.parametrize(
    "options",
    [
        {"method": "rank_regression_x"},
        {"method": "blue"},
        {"estimate_location": True},
        {"interval_method": "conditional"},
        {"interval_method": "pivotal"},
    ],
)
def test_a_method_that_cannot_allow_for_entries_refuses_them(refused, options):
    request = {"sample": THREE | {"failure_entries": [1, 2, 3]}, **options}
    assert "late entry" in refused(WEIBULL, request, "unsupported_combination")["detail"]


@pytest.mark.parametrize("distribution", [name for name in LAWS if name != "exponential"])
def test_late_entries_whose_likelihood_rises_without_end(refused, distribution):
    sample = {
        "failures": [2, 0.0116, 7.25],
        "failure_entries": [0.79, 0.0023, 5.66],
        "suspensions": [3, 8.94, 1, 7.79],
        "suspension_counts": [1000] * 4,
        "suspension_entries": [2.77, 5.34, 0.84, 4.67],
    }
    problem = refused(FIT, {"sample": sample, "distribution": distribution}, "no_estimate")
    assert "entered late" in problem["detail"]


def test_a_unit_found_failed_at_its_first_inspection_failed_after_its_entry(answer):
    fits = [
        answer(FIT, {"sample": LATE | {"intervals": [{"start": start, "end": 90, "entry": 40}]}})
        for start in (0, 40)
    ]
    assert fits[0] == fits[1]


def test_a_time_before_the_age_is_refused_and_the_age_itself_is_certain(answer, refused):
    request = {"sample": LATE, "age": 50}
    problem = refused(WEIBULL, request | {"reliability_times": [60, 10]}, "invalid_data")
    assert problem["errors"][0]["pointer"] == "/reliability_times/1"
    (at_age,) = answer(WEIBULL, request | {"reliability_times": [50]})["reliabilities"]
    assert at_age == {"time": 50, "estimate": 1, "lower": 1, "upper": 1}


@pytest.mark.parametrize(
    "options", [{"location": 20}, {"estimate_location": True}, {"method": "blue"}]
)
@pytest.mark.parametrize("age", [0, 10, 70])
def test_a_given_age_follows_the_reported_distribution(answer, options, age):
    sample = {
        "failures": (30 + np.array(draw("weibull", "complete", 3, size=25)["failures"])).tolist()
    }
    fit = answer(
        WEIBULL, {"sample": sample, "age": age, "reliability_times": [age, 110], **options}
    )
    law = stats.weibull_min(*(fit[name]["estimate"] for name in ("shape", "location", "scale")))
    found = [one["estimate"] for one in fit["reliabilities"] + fit["lives"]]
    assert found == pytest.approx([1, law.sf(110) / law.sf(age), law.isf(0.9 * law.sf(age))])


@pytest.mark.parametrize("distribution", LAWS)
def test_no_failure(client, distribution):
    request = {"sample": {"sample_size": 9, "test_end": 100}, "distribution": distribution}
    found = client.post(FIT, json=request).json()
    if distribution == "exponential":
        assert found["mean_life"] == {
            "estimate": None,
            "lower": pytest.approx(-900 / np.log(0.05)),
            "upper": None,
        }
    else:
        assert found["code"] == "no_estimate"


def test_a_loglogistic_mean_may_not_exist(answer):
    fit = answer(
        FIT, {"sample": {"failures": [0.01, 0.5, 3, 40, 9000]}, "distribution": "loglogistic"}
    )
    assert fit["sigma"]["estimate"] > 1
    assert set(fit["mean_life"].values()) == {None}
    assert "out_of_range" in codes(fit)


def test_values_below_zero_shift_an_estimated_location(answer, refused):
    times = np.array(draw("weibull", "complete", 3, size=30)["failures"])
    above, below = (
        answer(
            WEIBULL, {"sample": {"failures": (times - shift).tolist()}, "estimate_location": True}
        )
        for shift in (0, 500)
    )
    assert below["location"]["estimate"] == pytest.approx(above["location"]["estimate"] - 500)
    assert below["shape"] == pytest.approx(above["shape"])
    sample = {"failures": [-3, 1, 4], "intervals": [{"start": 0, "end": 2}]}
    assert (
        "ambiguous"
        in refused(FIT, {"sample": sample, "distribution": "normal"}, "invalid_data")["detail"]
    )


@pytest.mark.parametrize("method", ["rank_regression_x", "rank_regression_y"])
def test_rank_regression_with_a_known_shape_goes_through_the_points_centre(answer, method):
    fit = answer(
        WEIBULL, {"sample": THREE | {"sample_size": 6}, "method": method, "known_shape": 2}
    )
    heights = np.log(-np.log1p(-stats.beta.median([1, 2, 3], [6, 5, 4])))
    assert np.log(fit["scale"]["estimate"]) == pytest.approx(
        np.mean(np.log([5, 9, 12]) - heights / 2)
    )
    assert fit["shape"]["estimate"] == 2


def test_printed_tables_without_the_pivotal_method_say_so(answer):
    request = {"sample": draw("weibull", "complete", 1), "tables": "printed"}
    assert "printed_intervals_not_used" in codes(answer(WEIBULL, request))
    assert "printed_intervals_not_used" not in codes(
        answer(WEIBULL, request | {"interval_method": "pivotal"})
    )


@pytest.mark.parametrize("distribution", ["weibull", "lognormal", "smallest_extreme_value"])
@pytest.mark.parametrize(
    "latecomer",
    [
        {"intervals": [{"start": 400, "end": 500, "entry": 400}]},
        {"suspensions": [450], "suspension_entries": [450]},
    ],
)
def test_an_age_reached_before_entry_is_no_sign_of_spread(refused, distribution, latecomer):
    """All of the others can have failed at 300, so the likelihood rises as σ falls to 0."""
    others = [{"start": 300, "end": 400}, {"start": 200, "end": 300, "count": 3, "entry": 100}]
    sample = latecomer | {"intervals": others + latecomer.get("intervals", [])}
    request = {"sample": sample, "distribution": distribution, "interval_method": "wald"}
    assert "no spread" in refused("/v1/life/fit", request, "no_estimate")["detail"]
