"""Every path through the decision table, on data built about a known line."""

import pytest

from tests.compute.thermal.designs import ROUTE, codes, destructive_test, example, times_test

CHECKS = (
    "longest_mean_time",
    "extrapolation",
    "confidence_interval",
    "linearity",
    "adjustable_interval",
    "no_concession",
)
GRAPHICAL = "TIg = 163, HICg = 11.0"
MORE_DATA = "No index: age a group at a lower temperature than 180 °C."


@pytest.mark.parametrize(
    ("body", "path", "outcome", "statement"),
    [
        (times_test(index=155), "n", "more_data_needed", MORE_DATA),
        (times_test(index=154, halving_interval=20), "yn", "more_data_needed", MORE_DATA),
        (times_test(), "yyy", "index", "TI (HIC): 163 (11.0)"),
        (times_test(scatter=0.01, bend=0.1), "yyy", "index", None),
        (times_test(scatter=0.3), "yynyyy", "adjusted_index", None),
        (times_test(scatter=0.05, bend=0.7), "yynn", "graphical_index", None),
        (times_test(scatter=0.6), "yynyn", "graphical_index", GRAPHICAL),
        (times_test(scatter=3), "yynyn", "graphical_index", GRAPHICAL),
        (destructive_test(scatter=14), "yynyyy", "adjusted_index", None),
        (destructive_test(14, shares=(0.3, 0.5, 0.7, 0.9)), "yynyyn", "graphical_index", GRAPHICAL),
        (
            destructive_test(14, shares=(0.5, 1, 2), bumps=(-12, 24, -12)),
            "yynyyn",
            "graphical_index",
            GRAPHICAL,
        ),
    ],
    ids=[
        "ageing too short",
        "extrapolated too far",
        "narrow interval",
        "narrow interval in spite of curvature",
        "wide interval",
        "wide interval and curvature",
        "very wide interval",
        "no lower limit",
        "destructive without concession",
        "extrapolated window",
        "window that needs F2",
    ],
)
def test_path_and_outcome_follow_the_table(answer, body, path, outcome, statement):
    result = answer(ROUTE, body)
    taken = [(step["check"], step["passed"]) for step in result["decision_steps"]]
    assert taken == [(check, mark == "y") for check, mark in zip(CHECKS, path, strict=False)]
    assert result["outcome"] == outcome

    index, hic = result["temperature_index"], result["halving_interval"]
    if outcome == "adjusted_index":
        index = result["lower_limit"] + 0.6 * hic
        assert index < result["temperature_index"]
    assert result["reported_index"] == (None if outcome == "more_data_needed" else index)
    form = "TIg = {:.0f}, HICg = {:.1f}" if "graphical" in outcome else "TI (HIC): {:.0f} ({:.1f})"
    assert result["statement"] == (statement or form.format(index, hic))


def test_uncertain_slope_has_no_lower_limit(answer):
    result = answer(ROUTE, times_test(scatter=3))
    assert result["lower_limit"] is None
    assert result["limit_figures"]["reduced_slope"] < 0
    assert "no_lower_limit" in codes(result)


def test_figures_are_still_shown_when_more_data_are_needed(answer):
    result = answer(ROUTE, times_test(index=155))
    assert (result["temperature_index"], result["halving_interval"]) == pytest.approx((155, 11))


def test_least_mean_time_is_a_quarter_of_the_index_time(answer):
    result = answer(ROUTE, times_test(index=155) | {"index_time": 10_000})
    assert result["decision_steps"][0]["limit"] == 2500
    assert result["statement"].startswith("TI (HIC): 166 ")


def test_mean_time_of_exactly_5000_hours_is_enough(answer):
    request = times_test(index=158)
    request["groups"][0]["times"] = [2500, 4000, 5000, 6250, 10_000]
    step = answer(ROUTE, request)["decision_steps"][0]
    assert (step["value"], step["limit"], step["passed"]) == (5000, 5000, True)


def test_significant_bartlett_is_reported_and_changes_nothing(answer):
    result = answer(ROUTE, example(3))
    assert result["bartlett"]["significant"]
    assert "unequal_variances" in codes(result)
    assert result["outcome"] == "index"
