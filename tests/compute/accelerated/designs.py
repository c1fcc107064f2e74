"""Requests that the accelerated tests share."""

import numpy as np

ROUTE = "/v1/accelerated/fit"
HOT = [140, 235, 310, 390, 480, 660]
WARM = [520, 790, 1010, 1280, 1490, 1820]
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
