"""Seeded life tests of known distributions, for the studies of coverage and false alarms."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from app.compute.arrays import Floats
from app.compute.life.fit import LifeOptions, fit_life
from app.compute.likelihood.batch import Fits
from app.compute.samples.packing import pack
from app.schemas.sample import Sample
from app.tables import load_tables


@dataclass(frozen=True)
class Truth:
    law: Any
    """A frozen distribution of scipy."""
    sigma: float


TRUTHS = {
    "weibull": Truth(stats.weibull_min(2), 0.5),
    "lognormal": Truth(stats.lognorm(0.5), 0.5),
    "loglogistic": Truth(stats.fisk(4), 0.25),
    "exponential": Truth(stats.expon(), 1.0),
    "normal": Truth(stats.norm(10, 1), 1.0),
    "logistic": Truth(stats.logistic(20, 1), 1.0),
    "smallest_extreme_value": Truth(stats.gumbel_l(20, 1), 1.0),
}

Design = Callable[[Any, np.random.Generator, int], Iterator[Sample]]
"""(law, generator, trials) to so many samples."""


def _lives(law: Any, random: np.random.Generator, *shape: int) -> Floats:
    return law.ppf(random.uniform(size=shape))


def _stopped_at_failure(
    size: int, count: int, law: Any, random: np.random.Generator, trials: int
) -> Iterator[Sample]:
    for times in np.sort(_lives(law, random, trials, size))[:, :count].tolist():
        yield Sample(failures=times, sample_size=size)


def _stopped_at_time(
    size: int, fraction: float, law: Any, random: np.random.Generator, trials: int
) -> Iterator[Sample]:
    counts, end = random.binomial(size, fraction, trials), float(law.ppf(fraction))
    times = law.ppf(random.uniform(0, fraction, counts.sum()))
    for failures in np.split(times, counts.cumsum()[:-1]):
        yield Sample(failures=failures.tolist(), sample_size=size, test_end=end)


def _observed(times: Floats, ends: Floats, entries: Floats | None = None) -> Iterator[Sample]:
    for trial, failed in enumerate(times <= ends):
        late = (
            {}
            if entries is None
            else {
                "failure_entries": entries[trial, failed].tolist(),
                "suspension_entries": entries[trial, ~failed].tolist(),
            }
        )
        yield Sample(
            failures=times[trial, failed].tolist(),
            suspensions=ends[trial, ~failed].tolist(),
            **late,
        )


def _censored_at_random(
    size: int, law: Any, random: np.random.Generator, trials: int
) -> Iterator[Sample]:
    return _observed(*_lives(law, random, 2, trials, size))


def _staggered(size: int, law: Any, random: np.random.Generator, trials: int) -> Iterator[Sample]:
    """The units began at different dates, so that a quarter of them are expected to fail."""
    ends = law.ppf(np.linspace(0.01, 0.49, size))
    return _observed(_lives(law, random, trials, size), np.tile(ends, (trials, 1)))


def _entered_late(
    size: int, new: float, law: Any, random: np.random.Generator, trials: int
) -> Iterator[Sample]:
    """A share is `new`; the others enter between B1 and B50. Each is followed until half of its
    like would have failed."""
    before = random.uniform(0.01, 0.5, (trials, size)) * (np.arange(size) >= new * size)
    times = law.ppf(before + (1 - before) * random.uniform(size=before.shape))
    return _observed(times, law.ppf((1 + before) / 2), np.where(before > 0, law.ppf(before), 0))


def _inspected(
    size: int, count: int, fraction: float, law: Any, random: np.random.Generator, trials: int
) -> Iterator[Sample]:
    """At `count` times, by the last of which `fraction` is expected to have failed."""
    ends = law.ppf(np.linspace(0, fraction, count + 1)[1:]).tolist()
    cells = list(zip([0.0, *ends], ends, strict=False))
    shares = [fraction / count] * count + [1 - fraction]
    for found in random.multinomial(size, shares, trials).tolist():
        rows = [{"start": a, "end": b, "count": n} for (a, b), n in zip(cells, found, strict=False)]
        yield Sample(intervals=rows, sample_size=size, test_end=ends[-1])


def stopped_at_failure(size: int, count: int) -> Design:
    return partial(_stopped_at_failure, size, count)


def stopped_at_time(failures: int, fraction: float) -> Design:
    return partial(_stopped_at_time, round(failures / fraction), fraction)


def censored_at_random(failures: int) -> Design:
    return partial(_censored_at_random, 2 * failures)


def staggered(failures: int) -> Design:
    return partial(_staggered, 4 * failures)


def entered_late(failures: int, new: float) -> Design:
    return partial(_entered_late, 2 * failures, new)


def inspected(failures: int, count: int, fraction: float = 0.5) -> Design:
    return partial(_inspected, round(failures / fraction), count, fraction)


def fitted(samples: list[Sample], options: LifeOptions) -> list[Fits]:
    """By the code of /v1/life/fit-batch, which for the Weibull is that of /v1/weibull/fit-batch."""
    return fit_life(*pack(samples, options.location), options, load_tables().weibull).parts
