"""Bad data, options that do not apply, and warnings."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.compute.weibull.samples import BATCH, FIT, OPTIONS, codes, draw

GOOD = {"failures": [3, 5, 8, 13, 21]}
CENSORED = {**GOOD, "suspensions": [4]}


@pytest.mark.parametrize(
    ("sample", "pointer"),
    [
        ({}, ""),
        ({"failures": [1, -2]}, "/failures/1"),
        ({"failures": [0, 2]}, "/failures/0"),
        ({**GOOD, "suspensions": [1, -1]}, "/suspensions/1"),
        ({**GOOD, "failure_counts": [1]}, "/failure_counts"),
        ({**GOOD, "suspension_counts": [1]}, "/suspension_counts"),
        ({"failures": [1, 2], "failure_counts": [1, -1]}, "/failure_counts/1"),
        ({"failures": [1, 2], "failure_counts": [10**40, 1]}, "/failure_counts/0"),
        ({**GOOD, "intervals": [{"start": 2, "end": 2}]}, "/intervals/0/start"),
        ({**GOOD, "intervals": [{"start": 1, "end": 2, "count": -1}]}, "/intervals/0/count"),
        ({**GOOD, "sample_size": 4}, "/sample_size"),
        ({**GOOD, "sample_size": 10**40}, ""),
        ({**GOOD, "sample_size": 9, "test_end": 20}, "/test_end"),
        ({**GOOD, "test_end": 30}, "/test_end"),
        ({"sample_size": 9}, "/test_end"),
    ],
)
def test_a_fault_of_value_names_its_field_and_spoils_no_other_lot(answer, refused, sample, pointer):
    problem = refused(FIT, {"sample": sample}, "invalid_data")
    assert problem["errors"][0]["pointer"] == "/sample" + pointer
    batch = answer(BATCH, {"lots": [{"sample": lot} for lot in (GOOD, sample, GOOD)]})
    before, bad, after = batch["results"]
    assert bad["error"]["errors"][0]["pointer"] == "/lots/1/sample" + pointer
    assert before["fit"] == after["fit"] is not None
    assert codes(batch) == {"lots_not_fitted"}


@pytest.mark.parametrize(
    ("sample", "options", "advice"),
    [
        ({"failures": [5]}, {}, "known_shape"),
        ({"suspensions": [5, 6]}, {}, "known_shape"),
        ({"suspensions": [5]}, {"known_shape": 2, "sides": "upper"}, "sides lower"),
        ({"suspensions": [5]}, {"known_shape": 2, "interval_method": "wald"}, "chi_square"),
        ({"suspensions": [5]}, {"known_shape": 2, "location": 6}, "no lower limit"),
        ({"intervals": [{"start": 0, "end": 4}]}, {"known_shape": 2}, "no lower limit"),
        ({"intervals": [{"start": 1, "end": 2}, {"start": 2, "end": 3}]}, {}, "known_shape"),
        ({"intervals": [{"start": 0, "end": 4}], "suspensions": [5, 6]}, {}, "shape is 0"),
        ({"failures": [5], "suspensions": [9]}, {"method": "rank_regression_x"}, "method mle"),
        ({"failures": [5, 5]}, {"known_shape": 2, "estimate_location": True}, "known location"),
        ({"failures": [5, 6]}, {"estimate_location": True}, "three failures"),
    ],
)
def test_data_without_an_estimate_say_what_to_try(refused, sample, options, advice):
    assert advice in refused(FIT, {"sample": sample, **options}, "no_estimate")["detail"]


@pytest.mark.parametrize(
    ("sample", "options", "advice"),
    [
        (GOOD, {"method": "moments"}, "estimate_location"),
        (GOOD, {"method": "blue", "known_shape": 2}, "mle"),
        (GOOD, {"method": "glue", "estimate_location": True}, "mle"),
        (GOOD, {"location": 1, "estimate_location": True}, "Leave one"),
        (GOOD, {"interval_method": "wald", "estimate_location": True}, "none"),
        (GOOD, {"interval_method": "chi_square"}, "known_shape"),
        (GOOD, {"interval_method": "conditional", "known_shape": 2}, "chi_square"),
        (GOOD, {"interval_method": "pivotal", "confidence": 0.999}, "conditional"),
        ({"failures": [1, 2]}, {"interval_method": "pivotal"}, "conditional"),
        ({"failures": [1, 2, 3]}, {"interval_method": "pivotal", "tables": "printed"}, "computed"),
        (CENSORED, {"interval_method": "pivotal"}, "auto"),
        (CENSORED, {"interval_method": "conditional"}, "likelihood_ratio"),
        (CENSORED, {"method": "log_moments"}, "mle"),
        (CENSORED, {"method": "blie"}, "mle"),
        ({**GOOD, "sample_size": 101}, {"method": "blue"}, "glue"),
        ({**GOOD, "sample_size": 201}, {"method": "glue"}, "mle"),
        (draw("interval_censored", 1), {"method": "rank_regression_y"}, "mle"),
    ],
)
def test_an_option_that_does_not_apply_says_what_does(refused, sample, options, advice):
    problem = refused(FIT, {"sample": sample, **options}, "unsupported_combination")
    assert advice in problem["detail"]
    assert problem["errors"]


def test_too_much_work_is_refused(refused):
    fractions = {"life_fractions": [0.5] * 1000}
    refused(BATCH, {"lots": [{"sample": GOOD}] * 5000, **fractions}, "too_large")
    refused(FIT, {"sample": draw("multiply_censored", 1, 50_000), **fractions}, "too_large")


def test_empty_lists_mean_none(answer):
    empty = {name: [] for name in ("failure_counts", "suspensions", "intervals")}
    request = {"sample": GOOD | empty, "life_fractions": [], "reliability_times": []}
    assert answer(FIT, request) == answer(FIT, {"sample": GOOD})
    assert answer(BATCH, {"lots": []})["results"] == []


def test_nothing_fails_before_the_location(answer):
    fit = answer(FIT, {"sample": GOOD, "location": 2, "reliability_times": [0, 2]})
    assert [list(row.values())[1:] for row in fit["reliabilities"]] == [[1, 1, 1]] * 2


@pytest.mark.parametrize(
    ("request_", "expected"),
    [
        ({"sample": draw("complete", 1, 30)}, set()),
        ({"sample": GOOD}, {"few_failures"}),
        ({"sample": draw("complete", 1, 30), "reliability_times": [5000]}, {"extrapolation"}),
        ({"sample": draw("complete", 1, 30), "life_fractions": [1e-4]}, {"extrapolation"}),
        ({"sample": {"failures": [*range(1, 13)], "sample_size": 9000}}, {"extrapolation"}),
        ({"sample": {"failures": [1, 2, 3], "failure_counts": [4, 9, 5]}}, {"heavy_ties"}),
        ({"sample": {"failures": [1, 2, 3] * 6}}, {"heavy_ties", "poor_fit"}),
    ],
)
def test_warnings(answer, request_, expected):
    assert codes(answer(FIT, request_)) == expected


extremes = st.sampled_from([5e-324, 1e-300, 1e-9, 1.0, 1 + 2**-52, 2.0, 3.0, 1e9, 1e300, 1.7e308])
intervals = st.fixed_dictionaries({"start": extremes | st.just(0), "end": extremes})
extreme_samples = st.fixed_dictionaries(
    {"failures": st.lists(extremes, max_size=5)},
    optional={
        "suspensions": st.lists(extremes, max_size=3),
        "intervals": st.lists(intervals, max_size=3),
        "sample_size": st.sampled_from([12, 10**9]),
    },
)


@settings(max_examples=60)
@given(
    st.lists(extreme_samples, min_size=1, max_size=8),
    st.sampled_from([*OPTIONS, {"known_shape": 1e6}, {"known_shape": 1e-3}, {"location": -1e300}]),
    extremes,
)
def test_extreme_numbers_give_ordered_bounds_or_a_lot_error(answer, samples, options, time):
    lots = [{"sample": sample} for sample in samples]
    for result in answer(BATCH, {"lots": lots, "reliability_times": [time], **options})["results"]:
        if fit := result["fit"]:
            for figure in (fit["shape"], fit["scale"], *fit["lives"], *fit["reliabilities"]):
                assert None in figure.values() or figure["lower"] <= figure["upper"]
        else:
            assert result["error"]["message"]


def test_a_row_with_no_unit_is_ignored(answer):
    sample = {"failures": [0, *GOOD["failures"]], "failure_counts": [0, 1, 1, 1, 1, 1]}
    assert answer(FIT, {"sample": sample}) == answer(FIT, {"sample": GOOD})
