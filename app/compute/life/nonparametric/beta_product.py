"""Bounds by the beta product procedure (Fay, Brittain and Proschan, 2013), matched by moments.

The upper bound on reliability is a quantile of Π Beta(survivors + 1, failures) over the ages so
far. The lower bound allows for one more failure, by a further factor Beta(survivors, 1). Without
censoring these are Clopper and Pearson's bounds.

Late entry lets the number at risk rise. The further failure is then put where it would weigh most,
at the fewest survivors so far: a large later intake says nothing of the early ages.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.life.nonparametric.kaplan_meier import RiskTable
from app.compute.numerics.quantiles import beta_quantile, upper_beta_quantile


@dataclass(frozen=True)
class _Products:
    """Products of beta variables, each by ln(mean) and ln(1 + variance/mean²)."""

    log_means: Floats
    log_spreads: Floats

    @classmethod
    def of_one(cls, a: Floats, b: Floats) -> "_Products":
        with np.errstate(divide="ignore"):
            return cls(-np.log1p(b / a), np.log1p(b / (a * (a + b + 1))))

    def quantiles(
        self, places: Ints, inverse: Callable[[Floats, Floats, float], Floats], tail: float
    ) -> Floats:
        """Of the beta distribution with the same two moments."""
        log_means = self.log_means[places]
        quantiles = np.exp(log_means)
        varies = (log_means < 0) & (quantiles > 1e-100)
        mean, rest = quantiles[varies], -np.expm1(log_means[varies])
        a = rest / np.expm1(self.log_spreads[places][varies]) - mean
        quantiles[varies] = inverse(a, a * rest / mean, tail)
        return quantiles


@dataclass(frozen=True)
class BetaProduct:
    """Place 2k + 1 is age k of the table, and place 2k the gap before it."""

    beginnings: Floats
    """The age at which each place begins."""
    worst: _Products
    best: _Products
    tail: float

    @classmethod
    def of(cls, table: RiskTable, origin: float, tail: float) -> "BetaProduct":
        factors = _Products.of_one(table.survivors + 1, table.failures)
        means, spreads = (np.append(0, logs.cumsum()) for logs in vars(factors).values())
        # Within an interval, its failures may be all to come or all over.
        passed = np.arange(1, 2 * len(table.ages) + 2) // 2
        in_interval = table.earliest < table.ages
        maybe_passed = passed.copy()
        maybe_passed[:-1:2] += in_interval
        in_gaps = np.where(in_interval, table.survivors, table.at_risk)
        fewest = np.minimum.accumulate(np.append(np.column_stack([in_gaps, table.survivors]), 0))
        further = _Products.of_one(fewest, np.ones(len(fewest)))
        return cls(
            np.append(origin, table.ages.repeat(2)),
            _Products(
                means[maybe_passed] + further.log_means, spreads[maybe_passed] + further.log_spreads
            ),
            _Products(means[passed], spreads[passed]),
            tail,
        )

    def reliability_bounds(self, times: Floats) -> tuple[Floats, Floats]:
        """At times after the origin."""
        ages = self.beginnings[1::2]
        places = ages.searchsorted(times) + ages.searchsorted(times, "right")
        return self._lower(places), self._upper(places)

    def life_bounds(self, fractions: Floats) -> tuple[Floats, Floats]:
        """Where each bound on reliability first falls to 1 − fraction; inf if it never does."""
        beginnings = np.append(self.beginnings, np.inf)
        lower, upper = (
            beginnings[self._first_at_most(bound, 1 - fractions)]
            for bound in (self._lower, self._upper)
        )
        return lower, upper

    def _lower(self, places: Ints) -> Floats:
        return self.worst.quantiles(places, beta_quantile, self.tail)

    def _upper(self, places: Ints) -> Floats:
        return self.best.quantiles(places, upper_beta_quantile, self.tail)

    def _first_at_most(self, bound: Callable[[Ints], Floats], levels: Floats) -> Ints:
        """By bisection, since a quantile at every one of a million places would take long."""
        size = len(self.beginnings)
        low, high = np.zeros(len(levels), np.int64), np.full(len(levels), size)
        while (low < high).any():
            middle = (low + high) // 2
            reached = (middle == size) | (bound(middle.clip(max=size - 1)) <= levels)
            low, high = np.where(reached, low, middle + 1), np.where(reached, middle, high)
        return high
