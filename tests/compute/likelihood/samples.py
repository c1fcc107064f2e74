"""Seeded samples of every family and design."""

import numpy as np
from scipy import stats

FIT, BATCH = "/v1/life/fit", "/v1/life/fit-batch"
LAWS = {
    "weibull": stats.weibull_min(2, scale=100),
    "lognormal": stats.lognorm(0.5, scale=100),
    "loglogistic": stats.fisk(4, scale=100),
    "exponential": stats.expon(scale=100),
    "normal": stats.norm(100, 20),
    "logistic": stats.logistic(100, 10),
    "smallest_extreme_value": stats.gumbel_l(100, 10),
}
DESIGNS = ("complete", "failure", "time", "random", "intervals", "late", "late intervals")


def draw(distribution, design, seed, size=16):
    law, random = LAWS[distribution], np.random.default_rng(seed)
    before = random.uniform(0.02, 0.4, size) * (np.arange(size) % 3 > 0) * ("late" in design)
    times = law.ppf(before + (1 - before) * random.uniform(0.001, 1, size))
    ends = {
        "complete": np.inf,
        "failure": np.sort(times)[size // 2],
        "time": law.ppf(0.7),
    }.get(design, law.ppf(random.uniform(0.45, 0.99, size)))
    failed, entries = times <= ends, np.where(before > 0, law.ppf(before), 0)
    grouped = failed & (np.arange(size) % 2 == 0) & ("intervals" in design)
    sample = {
        "failures": times[failed & ~grouped].tolist(),
        "suspensions": np.minimum(times, ends)[~failed].tolist(),
        "intervals": [
            {"start": max(0.8 * time, entry) if row or entry else 0, "end": 1.1 * time}
            | ({"entry": entry} if entry else {})
            for row, (time, entry) in enumerate(zip(times[grouped], entries[grouped], strict=True))
        ],
    }
    if "late" in design:
        sample["failure_entries"] = entries[failed & ~grouped].tolist()
        sample["suspension_entries"] = entries[~failed].tolist()
    return sample
