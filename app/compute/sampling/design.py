"""The smallest plan that keeps both risks.

A sample size can have a plan while the next has none, so bisection on n would be wrong. But a
plan that may toss a coin at the boundary count is the best test of its size (Neyman and Pearson),
and what it achieves does improve with n. Bisection on that gives a bound below which no plan
exists, and a short walk upwards from the bound passes over no plan.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy import special

from app.compute.errors import NoPlanError
from app.compute.notices import Notice
from app.compute.sampling.characteristic import WHOLE_NUMBER_TOLERANCE, Point, Rule
from app.compute.sampling.failures import EndlessLot, FiniteLot, SampledLot
from app.compute.sampling.plan import Plan
from app.compute.sampling.quality import Conditions, Requirement, check_order
from app.compute.sampling.search import first_true, within

MAX_DESIGNED_SAMPLE = 1_000_000
# The walk is this long only when both risks are near one half.
MAX_WALK_STEPS = 1000
# Loosens the bound, so that rounding cannot push it past the answer.
BOUND_SLACK = 1 + 1e-7


@dataclass(frozen=True, slots=True)
class ExactDesign:
    plan: Plan
    notices: list[Notice]


def design_plan(
    conditions: Conditions,
    lot_size: int | None,
    acceptable: Requirement,
    rejectable: Requirement,
    producer_risk: float,
    consumer_risk: float,
) -> ExactDesign:
    good = conditions.required(acceptable, "/acceptable")
    bad = conditions.required(rejectable, "/rejectable")
    check_order(good, bad)
    good_lot, bad_lot = _lots(good.test_fraction, bad.test_fraction, lot_size)
    largest = min(lot_size or MAX_DESIGNED_SAMPLE, MAX_DESIGNED_SAMPLE)
    rule = _Search(good_lot, bad_lot, producer_risk, consumer_risk, largest).smallest_rule()
    if rule is None:
        raise NoPlanError(
            f"No sample of up to {largest:,} units keeps both risks: by the test time "
            f"{good.test_percent_failed:.6g} % of the acceptable lot has failed and "
            f"{bad.test_percent_failed:.6g} % of the rejectable lot. Move the requirements "
            "further apart, change the test time or allow larger risks.",
            "/acceptable",
            "/rejectable",
        )
    plan = Plan(
        rule=rule,
        aql=good,
        lq=bad,
        producer_point=Point.of(rule, good, good_lot),
        consumer_point=Point.of(rule, bad, bad_lot),
        # A risk that ties with its limit may have been rounded to just above it.
        producer_risk=min(rule.rejects(good_lot), producer_risk),
        consumer_risk=min(rule.accepts(bad_lot), consumer_risk),
        lot_size_min=lot_size,
        lot_size_max=lot_size,
    )
    whole_lot = Notice.of("sampling.whole_lot.designed", lot_size=rule.sample_size)
    return ExactDesign(plan, [whole_lot] if rule.sample_size == lot_size else [])


def _lots(good: float, bad: float, size: int | None) -> tuple[SampledLot, SampledLot]:
    """The acceptable and the rejectable lot: N·p is rounded down for one and up for the other."""
    if size is None:
        return EndlessLot(good), EndlessLot(bad)
    return (
        FiniteLot(size, _whole(size * good, math.floor)),
        FiniteLot(size, _whole(size * bad, math.ceil)),
    )


def _whole(units: float, rounding: Callable[[float], int]) -> int:
    nearest = round(units)
    is_whole = math.isclose(units, nearest, rel_tol=WHOLE_NUMBER_TOLERANCE)
    return nearest if is_whole else rounding(units)


@dataclass(frozen=True, slots=True)
class _Search:
    good: SampledLot
    bad: SampledLot
    producer_risk: float
    consumer_risk: float
    largest: int

    def smallest_rule(self) -> Rule | None:
        if self.good.fraction >= self.bad.fraction:
            return None
        if self.good.fraction + self.bad.fraction <= 1:
            return self._walk()
        # The walk takes a step for each failure allowed, so count survivors where they are fewer.
        good, bad = self.bad.mirrored(), self.good.mirrored()
        rule = _Search(good, bad, self.consumer_risk, self.producer_risk, self.largest)._walk()
        return rule and Rule(rule.sample_size, rule.sample_size - rule.rejection_number)

    def _walk(self) -> Rule | None:
        """Each party in turn raises the number that it needs, until both are content."""
        size = first_true(self._possible_with_a_coin, 1, self.largest, self._normal_sample_size())
        stride = 0
        for _ in range(MAX_WALK_STEPS):
            if size > self.largest:
                return None
            allowed = self._acceptance_number(size)
            stride = self._sample_size(allowed, smallest=size, guess=size + stride) - size
            if not stride:
                return Rule(size, allowed)
            size += stride
        raise NoPlanError(
            f"The requirements are too close together: no sample under {size:,} units keeps both "
            "risks, and the search ends there. Move the requirements further apart.",
            "/acceptable",
            "/rejectable",
        )

    def _acceptance_number(self, size: int) -> int:
        """The smallest that keeps the producer's risk."""
        fraction = self.good.fraction
        deviation = math.sqrt(size * fraction * (1 - fraction) * (1 - size / self._lot_size()))
        guess = size * fraction - special.ndtri(self.producer_risk) * deviation
        return first_true(
            lambda count: within(self.good.more_than(count, size), self.producer_risk),
            0,
            size,
            int(guess),
        )

    def _sample_size(self, allowed: int, smallest: int, guess: int) -> int:
        """The first from `smallest` up that keeps the consumer's risk."""
        return first_true(
            lambda size: within(self.bad.at_most(allowed, size), self.consumer_risk),
            smallest,
            self.largest,
            guess,
        )

    def _possible_with_a_coin(self, size: int) -> bool:
        """Whether both risks can be kept if chance decides at exactly the acceptance number."""
        count = self._acceptance_number(size)
        above, from_count = (self.good.more_than(c, size) for c in (count, count - 1))
        rejected = min(1.0, (self.producer_risk * BOUND_SLACK - above) / (from_count - above))
        up_to_count, below = (self.bad.at_most(c, size) for c in (count, count - 1))
        accepted = rejected * below + (1 - rejected) * up_to_count
        return accepted <= self.consumer_risk * BOUND_SLACK

    def _normal_sample_size(self) -> int:
        """The normal approximation, as a place to start."""
        spread = sum(
            -float(special.ndtri(risk)) * math.sqrt(lot.fraction * (1 - lot.fraction))
            for lot, risk in ((self.good, self.producer_risk), (self.bad, self.consumer_risk))
        )
        root = min(spread / (self.bad.fraction - self.good.fraction), MAX_DESIGNED_SAMPLE)
        return int(root**2 / (1 + root**2 / self._lot_size()))

    def _lot_size(self) -> float:
        return self.good.size if isinstance(self.good, FiniteLot) else math.inf
