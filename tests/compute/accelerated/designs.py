"""Requests that the accelerated tests share."""

import numpy as np

ROUTE = "/v1/accelerated/fit"
PLAIN = {"small_sample_correction": False}
HOT = [140, 235, 310, 390, 480, 660]
WARM = [520, 790, 1010, 1280, 1490, 1820]
STEPPED = [150, 226, 281, 320, 396, 413, 443, 474, 499, 536, 560, 605, 639, 683, 749]
MILD = [1850, 2900, 3640, 4700, 6100, 7900]


def body(samples, stresses=(125, 150, 175), relationships=("arrhenius",), **options):
    """A sample may be just its failures, and a level's stresses just one number."""
    levels = [
        {
            "stresses": np.atleast_1d(stress).tolist(),
            "sample": sample if isinstance(sample, dict) else {"failures": list(sample)},
        }
        for stress, sample in zip(stresses[: len(samples)], samples, strict=True)
    ]
    return {"relationships": list(relationships), "levels": levels, **options}


def ordinary(**options):
    return body([MILD, WARM, HOT], **{"use_stresses": [85], **options})


def stepped(sample, ends=(200, 400, 600, 800), stresses=(20, 26, 34, 44)):
    """A level."""
    steps = [
        {"end": end, "stresses": np.atleast_1d(stress).tolist()}
        for end, stress in zip(ends, stresses, strict=True)
    ]
    return {"steps": steps, "sample": sample if isinstance(sample, dict) else {"failures": sample}}


def voltage_test(*levels, **options):
    return {"relationships": ["inverse_power"], "levels": levels, "use_stresses": [12], **options}


def survivors(time, count=10):
    return {"sample_size": count, "test_end": time}


def inspected_once(*looks):
    """Each look is (time, units found failed, units found working)."""
    return {
        "intervals": [{"start": 0, "end": time, "count": failed} for time, failed, _ in looks],
        "suspensions": [time for time, _, _ in looks],
        "suspension_counts": [working for _, _, working in looks],
    }


def codes(fit):
    return {warning["code"] for warning in fit["warnings"]}


def triple(estimate):
    return np.array([estimate["estimate"], estimate["lower"], estimate["upper"]], dtype=float)
