"""The distribution of Kolmogorov's two-sided D, for a distribution that is given in advance.

A test runs to the end, to the failure numbered `failure_count`, or to the time at which the given
distribution function reaches `truncation`. With a truncation the number of failures is an outcome
of the test, so `failure_count` plays no part.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np
import scipy
from scipy.special import gammaln, kolmogorov, ndtr

from app.compute.arrays import Floats

Distance = TypeVar("Distance", float, Floats)

MAX_EXACT_SIZE = 1000
"""The most failures (expected ones, under a truncation) for which the distribution is exact."""

# D has atoms at T − j/n. A statistic this close to one, relative to T, is on it.
_ATOM_TOLERANCE = 1e-12
# Where fewer than two failures are expected, the probability of this many underflows.
_MAX_JUMP = 200


@dataclass(frozen=True)
class CriticalValue:
    """Reject when the statistic is above `value`; a true hypothesis is then rejected at the
    rate `significance`, which an atom of D can hold below alpha."""

    value: float
    significance: float
    exact: bool


def is_exact(
    sample_size: int, failure_count: int | None = None, truncation: float | None = None
) -> bool:
    """Whether the p-value is exact. The work grows with the failures, not with the units."""
    return _failures(sample_size, failure_count, truncation) <= MAX_EXACT_SIZE


def kolmogorov_p_value(
    statistic: float,
    sample_size: int,
    failure_count: int | None = None,
    truncation: float | None = None,
) -> float:
    """P(D ≥ statistic): exact where `is_exact` says so, and otherwise from the limit."""
    if statistic <= 0:
        return 1.0
    if statistic > 1:
        return 0.0
    failures = _failures(sample_size, failure_count, truncation)
    if failures > MAX_EXACT_SIZE:
        return limit_p_value(size_free(statistic, sample_size), failures / sample_size)
    end = 1.0 if truncation is None else truncation
    # No count beyond this has a probability that a double can hold.
    watched = failures if truncation is None else min(sample_size, 3 * failures + 800)
    ranks = np.arange(int(watched))
    earliest = np.minimum((ranks + 1) / sample_size - statistic, end)
    latest = ranks / sample_size + statistic
    latest = np.minimum(latest[latest <= end * (1 + _ATOM_TOLERANCE)], end)
    return min(1.0, _crossing_probability(sample_size, earliest, latest))


def size_free(statistic: Distance, sample_size: int) -> Distance:
    """√n·D, shifted to remove the limit's error of order 1/√n."""
    root = math.sqrt(sample_size)
    return root * statistic + 1 / (6 * root)


def limit_p_value(scaled_statistic: float, truncation: float = 1.0) -> float:
    """The limit of P(√n·D ≥ scaled_statistic): Koziol and Byar's series, summed as a tail."""
    if truncation >= 1:
        return float(kolmogorov(scaled_statistic))
    if scaled_statistic < 0.1 * math.sqrt(truncation):
        return 1.0
    k = np.arange(1, 101)
    width = scaled_statistic / math.sqrt(truncation * (1 - truncation))
    centres = 2 * k * (1 - truncation) * width
    inside = ndtr(width - centres) - ndtr(-width - centres)
    terms = (-1.0) ** k * np.exp(-2 * (k * scaled_statistic) ** 2) * inside
    return min(1.0, float(2 * (ndtr(-width) - terms.sum())))


def critical_value(
    alpha: float,
    sample_size: int,
    failure_count: int | None = None,
    truncation: float | None = None,
) -> CriticalValue:
    """The smallest d with P(D > d) ≤ alpha."""
    p_value = partial(
        kolmogorov_p_value,
        sample_size=sample_size,
        failure_count=failure_count,
        truncation=truncation,
    )
    value = _invert(p_value, alpha, sample_size)
    exact = is_exact(sample_size, failure_count, truncation)
    if exact and truncation is not None:
        atom = truncation - round((truncation - value) * sample_size) / sample_size
        if math.isclose(value, atom, rel_tol=1e-8):
            return CriticalValue(atom, p_value(atom + 2 * _ATOM_TOLERANCE * truncation), exact)
    return CriticalValue(value, alpha, exact)


def limit_critical_value(alpha: float, truncation: float = 1.0) -> CriticalValue:
    """The critical value of √n·D as n grows."""
    value = _invert(partial(limit_p_value, truncation=truncation), alpha, 1)
    return CriticalValue(value, alpha, exact=False)


def _failures(sample_size: int, failure_count: int | None, truncation: float | None) -> float:
    if truncation is not None:
        return sample_size * truncation
    return failure_count or sample_size


def _invert(p_value: Callable[[float], float], alpha: float, sample_size: int) -> float:
    # The Dvoretzky-Kiefer-Wolfowitz bound, with room for rounding.
    ceiling = 1.01 * math.sqrt(math.log(2 / alpha) / (2 * sample_size))
    return scipy.optimize.brentq(
        lambda d: p_value(d) - alpha, 0, ceiling, xtol=1e-300, rtol=1e-12, maxiter=500
    )


def _crossing_probability(n: int, earliest: Floats, latest: Floats) -> float:
    """The probability that some order statistic of n uniform values leaves its limits.

    The i-th may come no sooner than `earliest[i]` and no later than `latest[i]`, where these
    exist. The values are the points of a Poisson process of rate n, given that it has n in all.
    Its count is carried from limit to limit, and the probability that leaves is summed, so a
    small answer keeps its digits.
    """
    times = np.unique(np.concatenate([earliest, latest]))
    times = times[(times > 0) & (times < 1)]
    fewest = np.searchsorted(latest, times, side="right")
    most = np.searchsorted(earliest, times, side="left")
    counts = np.arange(min(n + 1, len(earliest) + _MAX_JUMP))
    log_factorials = gammaln(counts + 1)
    log_falling = np.concatenate([[0], np.log1p(-counts[:-1] / n).cumsum()])

    def given_total(mass: Floats, first: int, time: float) -> float:
        rows = slice(first, first + len(mass))
        return float(
            mass @ np.exp(log_falling[rows] + (n - counts[rows]) * math.log1p(-time) + n * time)
        )

    crossed, mass, first, previous = 0.0, np.ones(1), 0, 0.0
    for time, floor, cap in zip(times.tolist(), fewest.tolist(), most.tolist(), strict=True):
        expected = n * (time - previous)
        jumps = slice(_MAX_JUMP if expected < 2 else None)
        poisson = np.exp(counts[jumps] * math.log(expected) - expected - log_factorials[jumps])
        mass = np.convolve(mass, poisson)[: len(counts) - first]
        if cap < len(earliest):
            crossed += given_total(mass[cap + 1 - first :], cap + 1, time)
            mass = mass[: cap + 1 - first]
        else:
            mass = mass[: len(latest) - first]  # higher counts can cross nothing any more
        if floor > first:
            crossed += given_total(mass[: floor - first], first, time)
            mass, first = mass[floor - first :], floor
        if not len(mass):
            break
        previous = time
    return crossed
