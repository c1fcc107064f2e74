"""Seeded samples of every design, and a comparison of whole answers."""

import numpy as np
import pytest

FIT, BATCH = "/v1/weibull/fit", "/v1/weibull/fit-batch"
DESIGNS = (
    "complete",
    "failure_terminated",
    "time_terminated",
    "multiply_censored",
    "interval_censored",
)
OPTIONS = [
    {},
    {"known_shape": 1.3},
    {"interval_method": "wald", "sides": "lower"},
    {"interval_method": "likelihood_ratio", "confidence": 0.99},
    {"interval_method": "pivotal"},
    {"method": "log_moments", "tables": "printed"},
    {"method": "rank_regression_x"},
    {"method": "blue"},
    {"method": "blie"},
    {"method": "glue"},
    {"estimate_location": True},
    {"estimate_location": True, "known_shape": 2},
    {"estimate_location": True, "method": "moments"},
]


def draw(design, seed, size=12, shape=1.7, scale=100.0):
    random = np.random.default_rng(seed)
    times = np.sort(scale * random.weibull(shape, size))
    kept = size // 2 + 1
    if design == "complete":
        return {"failures": random.permutation(times).tolist()}
    if design == "failure_terminated":
        return {"failures": times[:kept].tolist(), "sample_size": size}
    if design == "time_terminated":
        end = float(times[kept - 1 : kept + 1].mean())
        return {"failures": times[:kept].tolist(), "sample_size": size, "test_end": end}
    times = random.permutation(times)
    sample = {"failures": times[:kept].tolist(), "suspensions": (0.8 * times[kept:]).tolist()}
    if design == "interval_censored":
        starts = [0.0, *(0.7 * times[1:3])]
        sample["intervals"] = [
            {"start": start, "end": 1.2 * time, "count": 2}
            for start, time in zip(starts, times, strict=False)
        ]
        sample["failures"] = sample["failures"][3:]
    return sample


def leaves(document, path=""):
    if isinstance(document, dict | list):
        children = document.items() if isinstance(document, dict) else enumerate(document)
        return {k: v for key, child in children for k, v in leaves(child, f"{path}/{key}").items()}
    return {path: document}


def assert_same_fit(actual, expected, rel=1e-9):
    actual, expected = (leaves(fit | {"provenance": None}) for fit in (actual, expected))
    assert actual.keys() == expected.keys()
    for path, value in expected.items():
        close = pytest.approx(value, rel=rel, abs=0) if isinstance(value, float) else value
        assert actual[path] == close, path


def codes(answer):
    return {warning["code"] for warning in answer["warnings"]}
