"""Tests that demonstrate a claim: a lot that only just meets it rarely passes them."""

import math
from dataclasses import dataclass, replace
from typing import Self

from app.compute.errors import InvalidDataError, NoPlanError
from app.compute.sampling.characteristic import Rule
from app.compute.sampling.failures import EndlessLot, fraction_accepted_with
from app.compute.sampling.quality import Conditions, Quality, age_at, exp_or_infinity
from app.compute.sampling.search import first_true, within

MAX_DEMONSTRATION_SAMPLE = 2_000_000_000
# How far the confidence may move when the test time is rounded to a double.
CONFIDENCE_TOLERANCE = 1e-7


@dataclass(frozen=True, slots=True)
class Claim:
    """At most this cumulative hazard by the rated time. `field` states it in the request."""

    rated: Conditions
    hazard: float
    field: str

    @classmethod
    def of(
        cls,
        shape: float,
        location: float,
        reliability: float | None,
        rated_time: float | None,
        mean_life: float | None,
    ) -> Self:
        if mean_life is None and reliability is not None and rated_time is not None:
            rated = Conditions(shape, rated_time, rated_time, location)
            return cls(rated, -math.log(reliability), "reliability")
        if mean_life is not None and reliability is None and rated_time is None:
            age_at(mean_life, location, "mean_life")
            # The mean is scale·Γ(1 + 1/b), so Λ there is Γ(1 + 1/b)^b, whatever the scale.
            hazard = math.exp(shape * math.lgamma(1 + 1 / shape))
            return cls(Conditions(shape, mean_life, mean_life, location), hazard, "mean_life")
        raise InvalidDataError(
            "Give either reliability together with rated_time, or mean_life alone.",
            "/reliability",
            "/rated_time",
            "/mean_life",
        )


@dataclass(frozen=True, slots=True)
class Demonstration:
    sample_size: int
    test_time: float
    allowed_failures: int
    achieved_confidence: float
    demonstrated_reliability: float
    demonstrated_mean_life: float


@dataclass(frozen=True, slots=True)
class DemonstrationPlanner:
    claim: Claim
    confidence: float
    allowed_failures: int

    def plan(self, test_time: float | None, sample_size: int | None) -> Demonstration:
        """Find whichever of the test time and the sample size is not given."""
        if test_time is not None and sample_size is None:
            return self._for_test_time(replace(self.claim.rated, test_time=test_time))
        if sample_size is not None and test_time is None:
            return self._for_sample_size(sample_size)
        raise InvalidDataError(
            "Give exactly one of test_time and sample_size. The answer holds the other.",
            "/test_time",
            "/sample_size",
        )

    def _for_test_time(self, conditions: Conditions) -> Demonstration:
        lot, allowed = self._marginal_lot(conditions), self.allowed_failures
        sample_size = first_true(
            lambda size: within(lot.at_most(allowed, size), 1 - self.confidence),
            allowed + 1,
            MAX_DEMONSTRATION_SAMPLE,
            guess=allowed + 1,
        )
        if sample_size > MAX_DEMONSTRATION_SAMPLE:
            raise NoPlanError(
                f"The demonstration would need more than {MAX_DEMONSTRATION_SAMPLE:,} units. "
                f"Test for longer, allow fewer failures or claim a lower {self.claim.field}.",
                "/test_time",
                f"/{self.claim.field}",
            )
        return self._describe(conditions, sample_size)

    def _for_sample_size(self, sample_size: int) -> Demonstration:
        if sample_size <= self.allowed_failures:
            raise InvalidDataError(
                f"A test that allows {self.allowed_failures} failures among {sample_size} units "
                "cannot be failed. Give a sample size above the allowed failures.",
                "/sample_size",
                "/allowed_failures",
            )
        rated = self.claim.rated
        shown = self._shown(rated, sample_size).log_hazard
        log_ratio = (shown - math.log(self.claim.hazard)) / rated.shape
        test_time = rated.location + exp_or_infinity(math.log(rated.rated_age) + log_ratio)
        if test_time > 0 and 0 < test_time - rated.location < math.inf:
            found = self._describe(replace(rated, test_time=test_time), sample_size)
            if abs(found.achieved_confidence - self.confidence) <= CONFIDENCE_TOLERANCE:
                return found
        raise NoPlanError(
            f"The test time for {sample_size} units is too {'long' if log_ratio > 0 else 'short'} "
            "to state. Give test_time instead of sample_size.",
            "/sample_size",
            "/shape",
        )

    def _marginal_lot(self, conditions: Conditions) -> EndlessLot:
        return EndlessLot(conditions.with_hazard(self.claim.hazard).test_fraction)

    def _shown(self, conditions: Conditions, sample_size: int) -> Quality:
        """The worst lot that a pass leaves credible."""
        fraction = fraction_accepted_with(1 - self.confidence, sample_size, self.allowed_failures)
        return conditions.failing_in_test(fraction)

    def _describe(self, conditions: Conditions, sample_size: int) -> Demonstration:
        rule, shown = Rule(sample_size, self.allowed_failures), self._shown(conditions, sample_size)
        return Demonstration(
            sample_size=sample_size,
            test_time=conditions.test_time,
            allowed_failures=self.allowed_failures,
            achieved_confidence=rule.rejects(self._marginal_lot(conditions)),
            demonstrated_reliability=math.exp(-exp_or_infinity(shown.log_hazard)),
            demonstrated_mean_life=shown.mean_life,
        )
