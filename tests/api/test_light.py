"""Which fits may run on the event loop."""

import json

import pytest

from app.api.light import LIGHT_RULES
from app.schemas.weibull import WeibullFitRequest

FAILURES = [310, 455, 720]
INTERVAL = {"start": 1, "end": 2}


def is_light(sample, **options):
    body = json.dumps({"sample": {"failures": FAILURES} | sample, **options})
    return LIGHT_RULES["fitWeibull"](WeibullFitRequest.model_validate_json(body))


@pytest.mark.parametrize(
    "sample",
    [
        {},
        {"suspensions": [400]},
        {"sample_size": 9},
        {"intervals": [INTERVAL]},
        {"failure_entries": []},
    ],
)
def test_a_small_complete_or_censored_fit_is_light(sample):
    assert is_light(sample, reliability_times=[100], estimate_location=False)


@pytest.mark.parametrize(
    ("sample", "options"),
    [
        ({"suspensions": [400] * 1000}, {}),
        ({"intervals": [INTERVAL] * 100}, {}),
        ({"intervals": [INTERVAL | {"entry": 0.5}]}, {}),
        ({"failure_counts": [1, 1, 10**6]}, {"method": "rank_regression_x"}),
        ({"failure_counts": [-(10**6), 1, 10**6]}, {"method": "rank_regression_y"}),
        ({}, {"reliability_times": [1] * 100}),
        ({"failures": [1], "sample_size": 9}, {}),
        ({}, {"confidence": 0.999999}),
        ({}, {"known_shape": 5000}),
        ({}, {"estimate_location": True}),
    ],
)
def test_what_may_cost_more_is_not(sample, options):
    assert not is_light(sample, **options)
