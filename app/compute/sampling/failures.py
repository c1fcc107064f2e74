"""The distribution of the number of failures among the units on test."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from app.compute.arrays import Floats
from app.compute.numerics.quantiles import upper_beta_quantile

# Bernstein's inequality leaves under 1e-21 beyond this many deviations plus this many units.
WINDOW_DEVIATIONS = 10
WINDOW_MARGIN = 40


@dataclass(frozen=True, slots=True)
class EndlessLot:
    """Each unit fails in the test with the same probability, so failures are binomial."""

    fraction: float

    def at_most(self, count: int, sample_size: int) -> float:
        if not 0 <= count < sample_size:
            return float(count >= 0)
        return float(special.betaincc(count + 1, sample_size - count, self.fraction))

    def more_than(self, count: int, sample_size: int) -> float:
        if not 0 <= count < sample_size:
            return float(count < 0)
        return float(special.betainc(count + 1, sample_size - count, self.fraction))

    def mirrored(self) -> "EndlessLot":
        """The lot with failures and survivors exchanged."""
        return EndlessLot(1 - self.fraction)


@dataclass(frozen=True, slots=True)
class FiniteLot:
    """So many units of the lot would fail in the test, so failures are hypergeometric."""

    size: int
    failing_units: int

    @property
    def fraction(self) -> float:
        return self.failing_units / self.size

    def at_most(self, count: int, sample_size: int) -> float:
        return self._tails(count, sample_size)[0]

    def more_than(self, count: int, sample_size: int) -> float:
        return self._tails(count, sample_size)[1]

    def _tails(self, count: int, sample_size: int) -> tuple[float, float]:
        """The larger tail is one less the smaller, so that rounding cannot disturb their order."""
        first, weights = _hypergeometric(self.size, self.failing_units, sample_size)
        split = max(0, count + 1 - first)
        lower, upper = float(weights[:split].sum()), float(weights[split:].sum())
        smaller = min(lower, upper) / (lower + upper)
        return (smaller, 1 - smaller) if lower < upper else (1 - smaller, smaller)

    def mirrored(self) -> "FiniteLot":
        """The lot with failures and survivors exchanged."""
        return FiniteLot(self.size, self.size - self.failing_units)


SampledLot = EndlessLot | FiniteLot


@lru_cache(maxsize=8)
def _hypergeometric(size: int, failing: int, drawn: int) -> tuple[int, Floats]:
    """The first count that matters, and the relative probabilities from there on.

    Ratios of neighbouring terms, multiplied outwards from the mode, keep the precision that
    factorials of a large lot would lose, and cost only as much as the distribution is wide.
    """
    fraction = failing / size
    variance = drawn * fraction * (1 - fraction) * (size - drawn) / max(size - 1, 1)
    reach = WINDOW_MARGIN + int(WINDOW_DEVIATIONS * math.sqrt(variance))
    mode = (drawn + 1) * (failing + 1) // (size + 2)
    spare = size - failing - drawn
    first, last = max(0, -spare, mode - reach), min(drawn, failing, mode + reach)
    counts = np.arange(first, last, dtype=np.float64)
    ratios = (failing - counts) * (drawn - counts) / ((counts + 1) * (counts + (spare + 1)))
    below = (1 / ratios[: mode - first][::-1]).cumprod()[::-1]
    return first, np.concatenate((below, [1.0], ratios[mode - first :].cumprod()))


def fraction_accepted_with(probability: float, sample_size: int, acceptance_number: int) -> float:
    """The fraction failing at which a plan accepts an endless lot with this probability."""
    survivors = sample_size - acceptance_number
    return float(upper_beta_quantile(acceptance_number + 1, survivors, probability))
