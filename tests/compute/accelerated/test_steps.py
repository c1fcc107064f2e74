"""Step stress: identities with constant stress, and refusals."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.compute.accelerated.designs import (
    HOT,
    MILD,
    ROUTE,
    STEPPED,
    WARM,
    codes,
    stepped,
    survivors,
    triple,
    voltage_test,
)

SAMPLES = {
    15: {"failures": MILD[:4], "sample_size": 8, "test_end": 5000},
    22: {"failures": WARM, "failure_entries": [0, 400, 0, 0, 900, 0], "suspensions": [1820]},
    33: {"failures": HOT, "intervals": [{"start": 0, "end": 200}, {"start": 250, "end": 450}]},
}


def figures(fit):
    use = fit["use"]
    parts = fit["slopes"][0], fit["sigma"], use["lives"][0], use["mean_life"], *use["reliabilities"]
    return np.append([triple(one) for one in parts], fit["log_likelihood"])


@pytest.mark.parametrize("ends", [[5000], [250, 1000, 5000]])
@pytest.mark.parametrize("distribution", ["weibull", "lognormal", "loglogistic", "exponential"])
def test_steps_of_one_stress_equal_that_constant_stress(answer, ends, distribution):
    options = {"distribution": distribution, "reliability_times": [3000]}
    constant = [{"stresses": [volts], "sample": sample} for volts, sample in SAMPLES.items()]
    in_steps = [stepped(sample, ends, [volts] * len(ends)) for volts, sample in SAMPLES.items()]
    expected = figures(answer(ROUTE, voltage_test(*constant, **options)))
    found = figures(answer(ROUTE, voltage_test(*in_steps, **options)))
    assert found == pytest.approx(expected, rel=1e-6, nan_ok=True)


def test_two_exponential_steps_give_each_its_time_over_its_failures(answer):
    sample = {"failures": [50, 200, 210, 240, 330], "sample_size": 7, "test_end": 400}
    fit = answer(ROUTE, voltage_test(stepped(sample), distribution="exponential"))
    level = fit["levels"][0]
    assert [step["failure_count"] for step in level["steps"]] == [2, 3]
    scales = [step["scale"]["estimate"] for step in level["steps"]]
    assert scales == pytest.approx([(50 + 6 * 200) / 2, (10 + 40 + 130 + 2 * 200) / 3])
    assert (level["stresses"], level["scale"]["estimate"], level["failure_count"]) == ([], None, 5)
    assert "relationship_untested" in codes(fit)


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_a_change_of_unit_carries_through(answer, unit):
    level = stepped([unit * time for time in STEPPED], unit * np.arange(200.0, 801, 200))
    changed, plain = (answer(ROUTE, voltage_test(one)) for one in (level, stepped(STEPPED)))
    b10 = unit * triple(plain["use"]["lives"][0])
    assert triple(changed["use"]["lives"][0]) == pytest.approx(b10, rel=1e-6, abs=0)


def test_generated_clients_may_send_empty_lists(answer):
    levels = stepped(STEPPED) | {"stresses": []}, {"stresses": [33], "steps": []}
    fit = answer(ROUTE, voltage_test(levels[0], levels[1] | {"sample": {"failures": HOT}}))
    assert [len(level["steps"] or ()) for level in fit["levels"]] == [4, 0]


AT_STEP_ENDS = {"intervals": [{"start": 0, "end": 200}, {"start": 200, "end": 400, "count": 4}]}


@pytest.mark.parametrize(
    ("code", "cause", "level"),
    [
        ("invalid_data", "a failure at 801, after its last step", stepped([*STEPPED, 801])),
        ("invalid_data", "still on test at 900", stepped({"failures": [50], **survivors(900)})),
        ("invalid_data", "not as a duration", stepped(STEPPED, [200] * 4)),
        ("invalid_data", "stresses and steps", stepped(STEPPED) | {"stresses": [20]}),
        ("invalid_data", "steps/1/stresses/0 is 0", stepped(HOT, [200, 800], [20, 0])),
        ("no_estimate", "every step that a unit reached", stepped([50, 80, 200])),
        ("no_estimate", "failed at one stress only", stepped([610, 650, 700, 790])),
        ("no_estimate", "has no maximum", stepped(AT_STEP_ENDS | survivors(400))),
        ("no_estimate", "No unit failed", stepped(survivors(800))),
    ],
)
def test_refusals_name_the_cause(refused, code, cause, level):
    assert cause in refused(ROUTE, voltage_test(level), code)["detail"]


def test_the_method_linear_refuses_steps(refused):
    request = voltage_test(stepped(STEPPED), method="linear")
    errors = refused(ROUTE, request, "unsupported_combination")["errors"]
    assert "/levels/0/steps" in [fault["pointer"] for fault in errors]


times = st.sampled_from([5e-324, 1e-9, 1.0, 1 + 2e-16, 50.0, 70.0, 90.0, 1e9, 1e300])
stress = st.sampled_from([1e-300, 1.0, 2.0, 50.0, 1e300])


@settings(max_examples=60)
@given(
    st.lists(times, min_size=2, max_size=4, unique=True).map(sorted),
    st.lists(stress, min_size=5, max_size=5),
    st.lists(times, max_size=6),
    st.sampled_from(["arrhenius", "inverse_power", "exponential"]),
    st.sampled_from([{}, {"known_shape": 3}, {"known_slopes": [-2]}]),
    st.sampled_from([{}, {"known_slopes": [-2]}, {"distribution": "loglogistic"}]),
)
def test_extreme_numbers_get_ordered_bounds_or_a_refusal(
    client, ends, stresses, failures, kind, first, second
):
    sample = {"failures": [time for time in failures if time <= ends[-1]], "suspensions": ends[-1:]}
    level = stepped(sample, ends, stresses[: len(ends)])
    options = {"relationships": [kind], "use_stresses": stresses[-1:], **first, **second}
    response = client.post(ROUTE, json=voltage_test(level, **options))
    assert response.status_code in (200, 422), response.text
    if response.is_success:
        _, lower, upper = triple(response.json()["use"]["lives"][0])
        assert not lower > upper


@pytest.mark.parametrize("unset", [[], None])
def test_a_client_may_send_its_unset_stresses_beside_the_steps(answer, unset):
    level = stepped(STEPPED)
    sent = voltage_test(level | {"stresses": unset})
    assert answer(ROUTE, sent) == answer(ROUTE, voltage_test(level))
