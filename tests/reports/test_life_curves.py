"""The plots and reports of nonparametric estimates and mixtures."""

import pytest

SPANS = [{"start": 0, "end": 10}, {"start": 5, "end": 20}, {"start": 12, "end": 25}]
TWO_KINDS = {"failures": [12, 25, 31, 48, 70, 820, 905, 990, 1040, 1110, 1180, 1260]}
REQUESTS = {
    "no failure": (
        "nonparametric",
        {"sample": {"sample_size": 22, "test_end": 100}, "sides": "lower"},
        "Reliability 1.000 at 100",
    ),
    "overlapping intervals": (
        "nonparametric",
        {"sample": {"intervals": SPANS, "suspensions": [8, 30]}},
        "There are no confidence bounds",
    ),
    "late entry": (
        "nonparametric",
        {"sample": {"failures": [6, 8], "failure_entries": [4, 4]}},
        "survive to the age of 4",
    ),
    "two populations of time": (
        "mixture",
        {"sample": TWO_KINDS, "distribution": "normal", "age": 100},
        "41.7\N{NO-BREAK SPACE}% of the units have the shorter life",
    ),
    "no sound units": (
        "mixture",
        {"sample": TWO_KINDS, "model": "defective_fraction", "distribution": "exponential"},
        "no better than one population",
    ),
}


@pytest.mark.parametrize(("route", "body", "words"), REQUESTS.values(), ids=REQUESTS)
def test_a_report_states_its_finding(client, route, body, words):
    response = client.post(f"/v1/life/{route}/report", json={"request": body})
    assert response.status_code == 200, response.text
    assert " ".join(words.split()) in " ".join(response.text.split())


@pytest.mark.parametrize("route", ["nonparametric", "mixture"])
def test_a_plot_has_its_bounds(client, route):
    response = client.post(f"/v1/life/{route}/plot", json={"sample": TWO_KINDS})
    assert "Two-sided 90 % bounds" in " ".join(response.text.split())
