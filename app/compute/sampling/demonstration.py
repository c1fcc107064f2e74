"""Tests that demonstrate a reliability: a lot that only just has it rarely passes them."""

import math
from dataclasses import dataclass, replace

from app.compute.errors import InvalidDataError, NoPlanError
from app.compute.sampling.characteristic import Rule
from app.compute.sampling.failures import EndlessLot, fraction_accepted_with
from app.compute.sampling.quality import Conditions, exp_or_infinity
from app.compute.sampling.search import first_true, within

MAX_DEMONSTRATION_SAMPLE = 2_000_000_000
# How far the confidence may move when the test time is rounded to a double.
CONFIDENCE_TOLERANCE = 1e-7


@dataclass(frozen=True, slots=True)
class Claim:
    """A reliability at the rated time, to be shown with at most so many failures."""

    reliability: float
    confidence: float
    allowed_failures: int


@dataclass(frozen=True, slots=True)
class Demonstration:
    sample_size: int
    test_time: float
    allowed_failures: int
    achieved_confidence: float
    demonstrated_reliability: float


def plan_demonstration(
    rated: Conditions, claim: Claim, test_time: float | None, sample_size: int | None
) -> Demonstration:
    """Find whichever of the test time and the sample size is not given."""
    if test_time is not None and sample_size is None:
        return _for_test_time(replace(rated, test_time=test_time), claim)
    if sample_size is not None and test_time is None:
        return _for_sample_size(rated, claim, sample_size)
    raise InvalidDataError(
        "Give exactly one of test_time and sample_size. The answer holds the other.",
        "/test_time",
        "/sample_size",
    )


def _for_test_time(conditions: Conditions, claim: Claim) -> Demonstration:
    lot, allowed = _marginal_lot(conditions, claim), claim.allowed_failures
    sample_size = first_true(
        lambda size: within(lot.at_most(allowed, size), 1 - claim.confidence),
        allowed + 1,
        MAX_DEMONSTRATION_SAMPLE,
        guess=allowed + 1,
    )
    if sample_size > MAX_DEMONSTRATION_SAMPLE:
        raise NoPlanError(
            f"The demonstration would need more than {MAX_DEMONSTRATION_SAMPLE:,} units. "
            "Test for longer, allow fewer failures or claim a lower reliability.",
            "/test_time",
            "/reliability",
        )
    return _describe(conditions, claim, sample_size)


def _for_sample_size(rated: Conditions, claim: Claim, sample_size: int) -> Demonstration:
    if sample_size <= claim.allowed_failures:
        raise InvalidDataError(
            f"A test that allows {claim.allowed_failures} failures among {sample_size} units "
            "cannot be failed. Give a sample size above the allowed failures.",
            "/sample_size",
            "/allowed_failures",
        )
    shown = _log_hazard_shown(rated, claim, sample_size)
    log_ratio = (shown - math.log(-math.log(claim.reliability))) / rated.shape
    test_time = rated.location + exp_or_infinity(math.log(rated.rated_age) + log_ratio)
    if test_time > 0 and 0 < test_time - rated.location < math.inf:
        found = _describe(replace(rated, test_time=test_time), claim, sample_size)
        if abs(found.achieved_confidence - claim.confidence) <= CONFIDENCE_TOLERANCE:
            return found
    raise NoPlanError(
        f"The test time for {sample_size} units is too "
        f"{'long' if log_ratio > 0 else 'short'} to state. Give test_time instead of sample_size.",
        "/sample_size",
        "/shape",
    )


def _marginal_lot(conditions: Conditions, claim: Claim) -> EndlessLot:
    return EndlessLot(conditions.with_hazard(-math.log(claim.reliability)).test_fraction)


def _log_hazard_shown(conditions: Conditions, claim: Claim, sample_size: int) -> float:
    """ln Λ at the rated time of the worst lot that a pass leaves credible."""
    fraction = fraction_accepted_with(1 - claim.confidence, sample_size, claim.allowed_failures)
    return conditions.failing_in_test(fraction).log_hazard


def _describe(conditions: Conditions, claim: Claim, sample_size: int) -> Demonstration:
    rule = Rule(sample_size, claim.allowed_failures)
    shown = exp_or_infinity(_log_hazard_shown(conditions, claim, sample_size))
    return Demonstration(
        sample_size=sample_size,
        test_time=conditions.test_time,
        allowed_failures=claim.allowed_failures,
        achieved_confidence=rule.rejects(_marginal_lot(conditions, claim)),
        demonstrated_reliability=math.exp(-shown),
    )
