"""/v1/life/nonparametric against R's survfit, closed forms and simulated beta products."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from app.analyses.fits import checked_sample
from app.analyses.nonparametric import estimated_sample
from app.compute.errors import NoEstimateError
from app.compute.life.nonparametric import turnbull
from app.compute.life.nonparametric.estimate import MOST_LISTED_STEPS
from app.compute.life.nonparametric.positions import step_positions
from app.schemas.nonparametric import NonparametricRequest
from app.schemas.sample import Sample

SURVFIT = json.loads(Path(__file__).with_name("survfit.json").read_text())
INSPECTED = {
    "intervals": [{"start": 0, "end": 10, "count": 2}, {"start": 10, "end": 20, "count": 3}],
    "sample_size": 10,
    "test_end": 20,
}
OVERLAPPING = {
    "intervals": [{"start": 0, "end": 10}, {"start": 5, "end": 20}, {"start": 12, "end": 25}],
    "suspensions": [8, 30],
}


def estimate(sample, **options):
    request = NonparametricRequest.model_validate_json(json.dumps({"sample": sample, **options}))
    return estimated_sample(request).answer


def codes(answer):
    return {warning.code for warning in answer.warnings}


def triple(figure):
    return figure.estimate, figure.lower, figure.upper


def clopper_pearson(working, size):
    return tuple(stats.binomtest(working, size).proportion_ci(0.9))


@pytest.mark.parametrize("case", SURVFIT, ids=lambda case: case["name"])
def test_reliabilities_are_survfits(case):
    answer = estimate(case["sample"], reliability_times=case["times"], age=case["age"])
    tolerance = 1e-7 if "no_bounds" in codes(answer) else 1e-12
    found = [one.estimate for one in answer.reliabilities]
    assert found == pytest.approx(case["reliabilities"], abs=tolerance)


@pytest.mark.parametrize("size", [7, 40, 10**9])
def test_bounds_are_clopper_pearsons_up_to_the_end_of_a_test(size):
    sample = {"failures": [1, 2, 3], "failure_counts": [1, 3, 2], "sample_size": size}
    answer = estimate(sample | {"test_end": 5}, reliability_times=[0.5, 1, 1.5, 2, 3, 5])
    for found, failed in zip(answer.reliabilities, [0, 1, 1, 4, 6, 6], strict=True):
        lower = stats.beta.isf(0.05, failed + 1, size - failed)
        upper = stats.beta.ppf(0.05, failed, size - failed + 1) if failed else 0
        expected = pytest.approx([failed / size, lower, upper], rel=1e-6)
        assert 1 - np.array(triple(found)) == expected


def test_censored_bounds_are_near_the_quantiles_of_simulated_beta_products():
    answer = estimate(
        {"failures": [1, 3, 6], "suspensions": [2, 4, 5, 7, *[9] * 5]}, confidence=0.8
    )
    random = np.random.default_rng(1)
    product = np.prod([random.beta(at_risk, 1, 200_000) for at_risk in (12, 10, 7)], axis=0)
    last = answer.steps[-1]
    assert (last.at_risk, last.failure_count) == (7, 1)
    assert last.upper == pytest.approx(np.quantile(product, 0.9), abs=2e-3)
    product *= random.beta(6, 1, 200_000)
    assert last.lower == pytest.approx(np.quantile(product, 0.1), abs=2e-3)


def test_lives_of_a_complete_sample_are_order_statistics_with_binomial_bounds():
    fractions = [0.01, 0.1, 0.5, 0.99]
    answer = estimate({"failures": list(range(1, 51))}, life_fractions=fractions)
    lower, upper = stats.binom.ppf([[0.05], [0.95]], 50, fractions)
    assert [life.estimate for life in answer.lives] == [1, 5, 25, 50]
    assert [life.lower for life in answer.lives] == lower.tolist()
    assert [life.upper for life in answer.lives] == [*(upper[:3] + 1), None]


def test_within_an_interval_the_bounds_span_both_its_ends():
    answer = estimate(INSPECTED, reliability_times=[10, 15, 20], life_fractions=[0.2, 0.35])
    first, within, last = map(triple, answer.reliabilities)
    assert first == pytest.approx((0.8, *clopper_pearson(8, 10)))
    assert last == pytest.approx((0.5, *clopper_pearson(5, 10)))
    assert within == pytest.approx((0.65, last[1], first[2]))
    assert [life.estimate for life in answer.lives] == pytest.approx([10, 15])
    assert codes(answer) == {"interpolated"}
    assert not codes(estimate(INSPECTED, reliability_times=[10, 20], life_fractions=[0.2]))


def test_overlapping_intervals_get_no_bounds_and_no_counts():
    answer = estimate(OVERLAPPING, reliability_times=[0, 25])
    assert "no_bounds" in codes(answer)
    assert {(one.lower, one.upper) for one in answer.reliabilities + answer.lives} == {(None, None)}
    assert {step.at_risk for step in answer.steps} == {None}


def test_beyond_the_last_suspension_only_the_upper_bound_is_known():
    answer = estimate({"failures": [1], "suspensions": [2, 2, 2]}, reliability_times=[3])
    assert triple(answer.reliabilities[0]) == (None, 0, pytest.approx(clopper_pearson(3, 4)[1]))
    assert "beyond_data" in codes(answer)
    assert estimate({"failures": [1, 2]}, reliability_times=[3]).reliabilities[0].estimate == 0


def test_no_failure_gives_the_success_run_bound():
    sample = {"sample_size": 22, "test_end": 100}
    answer = estimate(sample, reliability_times=[100], sides="lower")
    assert triple(answer.reliabilities[0]) == (1, pytest.approx(0.1 ** (1 / 22)), None)
    assert triple(answer.lives[0]) == (None, 100, None)
    assert "no_failures" in codes(answer)


def test_a_large_later_intake_does_not_vouch_for_the_early_ages():
    sample = {"suspensions": [9, 9], "suspension_counts": [2, 998], "suspension_entries": [0, 5]}
    answer = estimate(sample, reliability_times=[9])
    assert answer.reliabilities[0].lower == pytest.approx(0.05 ** (1 / 2))
    assert "few_at_risk" in codes(answer)
    later = estimate(sample, reliability_times=[9], age=5)
    assert later.reliabilities[0].lower == pytest.approx(0.05 ** (1 / 1000))
    assert "few_at_risk" not in codes(later)


def test_a_stretch_with_no_unit_under_observation_leaves_no_lower_bound():
    sample = {"suspensions": [3, 9], "suspension_counts": [50, 50], "suspension_entries": [0, 5]}
    answer = estimate(sample, reliability_times=[9])
    assert answer.reliabilities[0].lower == 0
    assert "few_at_risk" in codes(answer)


def test_without_units_from_new_the_curve_starts_at_the_first_entry():
    sample = {"failures": [6, 8], "failure_entries": [4, 4], "suspensions": [0]}
    answer = estimate(sample, reliability_times=[2, 4, 6])
    assert answer.age == 4
    assert [one.estimate for one in answer.reliabilities] == [None, 1, 0.5]
    assert "conditional_on_entry" in codes(answer)


def test_an_age_divides_turnbulls_estimate_by_its_value_there():
    whole = estimate(OVERLAPPING, reliability_times=[10, 25]).reliabilities
    (given,) = estimate(OVERLAPPING, reliability_times=[25], age=10).reliabilities
    assert given.estimate == pytest.approx(whole[1].estimate / whole[0].estimate)


@pytest.mark.parametrize(
    ("sample", "age", "pointer"),
    [
        (INSPECTED, 15, "/age"),
        (INSPECTED, 20, "/age"),
        ({"suspensions": [0]}, 0, "/sample"),
        ({"suspensions": [4], "suspension_entries": [4]}, 0, "/sample"),
    ],
)
def test_what_was_not_observed_is_refused(sample, age, pointer):
    with pytest.raises(NoEstimateError) as refusal:
        estimate(sample, age=age)
    assert refusal.value.pointers == (pointer,)


def test_a_fall_to_zero_that_no_one_saw_is_warned_of():
    spans = [{"start": 0, "end": 5}, {"start": 4, "end": 10}]
    sample = {"intervals": spans, "suspensions": [9], "suspension_counts": [20]}
    answer = estimate(sample)
    # The likelihood is p·(1 − p)²⁰ if the second unit can have failed at either step.
    assert [step.estimate for step in answer.steps] == pytest.approx([20 / 21, 0])
    assert "last_step_unseen" in codes(answer)
    for change in ({"suspensions": [11]}, {"failures": [9.5]}):
        assert "last_step_unseen" not in codes(estimate(sample | change))


def test_an_unconverged_estimate_is_refused(monkeypatch):
    monkeypatch.setattr(turnbull, "MOST_ROUNDS", 1)
    with pytest.raises(NoEstimateError, match="did not converge"):
        estimate(OVERLAPPING)


def test_many_steps_are_thinned_but_every_figure_rests_on_all():
    size = 3 * MOST_LISTED_STEPS
    answer = estimate({"failures": list(range(1, size + 1))}, reliability_times=[12_345])
    assert len(answer.steps) <= MOST_LISTED_STEPS
    assert (answer.steps[0].time, answer.steps[-1].time) == (1, size)
    assert answer.reliabilities[0].estimate == pytest.approx(1 - 12_345 / size, rel=1e-12)
    assert "steps_thinned" in codes(answer)


def test_points_allow_for_late_entry_and_for_values_below_zero():
    late = Sample(failures=[2, 5, 7], failure_entries=[0, 0, 3], suspensions=[9])
    times, fractions, _ = step_positions(checked_sample(late, 0.0))
    assert times.tolist() == [2, 5, 7]
    assert fractions == pytest.approx([1 / 6, 4 / 9, 2 / 3])
    signed = {"failures": [-1, 2], "intervals": [{"start": -5, "end": -3}], "suspensions": [4]}
    times, fractions, _ = step_positions(checked_sample(Sample.model_validate(signed), None))
    assert times.tolist() == [-3, -1, 2]
    assert fractions == pytest.approx([1 / 4, 3 / 8, 5 / 8])
