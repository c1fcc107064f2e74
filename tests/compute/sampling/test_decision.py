import pytest

ROUTE = "/v1/sampling/decision"
PLAN = {"sample_size": 80, "acceptance_number": 2, "test_time": 800}
FIELDS = ("decision", "failure_count", "late_failure_count", "decision_time", "remaining_time")


@pytest.mark.parametrize(
    ("observed", "expected"),
    [
        ({"failure_count": 0}, ("accept", 0, 0, 800, 0)),
        ({"failure_count": 2, "elapsed_time": 800}, ("accept", 2, 0, 800, 0)),
        ({"failure_count": 2, "elapsed_time": 300}, ("continue", 2, 0, None, 500)),
        ({"failure_count": 0, "elapsed_time": 0}, ("continue", 0, 0, None, 800)),
        ({"failure_count": 3, "failure_times": []}, ("reject", 3, 0, None, 0)),
        ({"failure_times": [800, 0, 500]}, ("reject", 3, 0, 800, 0)),
        ({"failure_times": [250, 90, 40, 70], "elapsed_time": 250}, ("reject", 4, 0, 90, 0)),
        ({"failure_times": [801, 10, 850, 20], "elapsed_time": 900}, ("accept", 2, 2, 800, 0)),
    ],
)
def test_verdict_follows_clause_4_2(answer, observed, expected):
    found = answer(ROUTE, PLAN | observed)
    assert tuple(found[field] for field in FIELDS) == expected
    assert found["warnings"] == []


@pytest.mark.parametrize(
    ("observed", "decision", "warning"),
    [
        ({}, "accept", "no_failures_given"),
        ({"failure_times": []}, "accept", "no_failures_given"),
        ({"failure_count": 3, "elapsed_time": 900}, "reject", "test_overran"),
    ],
)
def test_doubtful_input_is_warned_of(answer, observed, decision, warning):
    found = answer(ROUTE, PLAN | observed)
    assert (found["decision"], [each["code"] for each in found["warnings"]]) == (
        decision,
        [warning],
    )
