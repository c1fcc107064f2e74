"""Every slope and the shape are known, so a test comes down to its equivalent time in use."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gammainccinv, gammaincinv, logsumexp, ndtr, ndtri

from app.compute.accelerated.model import Bounding, LifeStressModel, Targets
from app.compute.accelerated.stresses import StressScaling
from app.compute.arrays import Flags, Floats
from app.compute.bands import Band
from app.compute.confidence import Confidence
from app.compute.errors import NoEstimateError
from app.compute.likelihood.families import EXTREME_VALUE, StandardDistribution
from app.compute.numerics.roots import find_roots
from app.compute.samples.ragged import Ragged

# In σ: how far from the longest exposure a bound is sought.
_FARTHEST = 200.0


@dataclass(frozen=True)
class ChiSquareModel(LifeStressModel):
    """A Weibull life: 2Σ(exposure)^shape is χ² with 2r degrees of freedom.

    A test that did not end at a failure at every level takes 2r + 2 for the lower bound.
    """

    failure_count: float
    ends_at_failures: bool

    @classmethod
    def of(
        cls, fitted: LifeStressModel, failure_count: float, ends_at_failures: bool
    ) -> "ChiSquareModel":
        shared = _shared_fields(fitted)
        shared["bounding"] = Bounding.CHI_SQUARE
        return cls(**shared, failure_count=failure_count, ends_at_failures=ends_at_failures)

    def limits(self, targets: Targets, sides: Floats, deviate: float) -> Floats:
        estimates, gradients = self.linearised(targets)
        count, tail, rates = self.failure_count, float(ndtr(-deviate)), gradients[:, 0]
        largest = gammainccinv(count + (not self.ends_at_failures), tail)
        expected = np.where(sides * rates < 0, largest, gammaincinv(count, tail))
        # For exact Weibull times this is σ. It carries the bound over to other lives and data.
        error_of_one = np.sqrt(count * self.covariance[0, 0])
        return np.asarray(estimates + rates * error_of_one * np.log(count / expected))


@dataclass(frozen=True)
class CountedModel(LifeStressModel):
    """The likelihood's limits, but none narrower than χ² gives for that count of failures.

    Where few units fail, the bounds rest on the count, whose discreteness r* does not allow for.
    """

    fitted: LifeStressModel
    counted: ChiSquareModel

    @classmethod
    def of(cls, fitted: LifeStressModel, failure_count: float) -> "CountedModel":
        counted = ChiSquareModel.of(fitted, failure_count, ends_at_failures=False)
        return cls(**_shared_fields(fitted), fitted=fitted, counted=counted)

    def exceeds_work_limit(self, target_count: int) -> bool:
        return self.fitted.exceeds_work_limit(target_count)

    def limits(self, targets: Targets, sides: Floats, deviate: float) -> Floats:
        both = [one.limits(targets, sides, deviate) for one in (self.fitted, self.counted)]
        return np.asarray(sides * (sides * both).max(axis=0))


def _shared_fields(model: LifeStressModel) -> dict[str, Any]:
    return {name: getattr(model, name) for name in LifeStressModel.__dataclass_fields__}


@dataclass(frozen=True)
class SurvivalModel(LifeStressModel):
    """No unit failed. At the lower bound on life, that is as unlikely as the bound's tail."""

    @classmethod
    def of(
        cls,
        survivals: Ragged,
        scaling: StressScaling,
        standard: StandardDistribution,
        sigma: float,
        confidence: Confidence,
    ) -> "SurvivalModel":
        """`survivals` are log exposures at an intercept of 0, with late entries counted against."""
        z, counts = survivals.values / sigma, survivals.counts
        log_total, sign = logsumexp(z, b=counts, return_sign=True) if len(z) else (0.0, 0.0)
        if sign <= 0:
            raise NoEstimateError(
                "No unit spent any time on test. Give the time at which the survivors were "
                "stopped.",
                "/levels",
            )
        log_expected = np.log(-np.log(confidence.tail))

        def miss(gamma: Floats) -> tuple[Floats, Floats]:
            log_survival, minus_hazard, _ = standard.log_survival(z - gamma)
            total = -counts @ log_survival
            return log_expected - np.log([total]), np.array([-counts @ minus_hazard / total])

        # For the Weibull this start is the root: the χ² bound with 2 degrees of freedom.
        start = np.array([log_total - log_expected])
        gamma = find_roots(lambda _: miss, start, start - _FARTHEST, start + _FARTHEST, 1e-9)
        bounding = Bounding.CHI_SQUARE if standard is EXTREME_VALUE else Bounding.SURVIVAL
        covariance = np.full((2, 2), np.nan)
        return cls(scaling, standard, sigma * gamma, sigma, covariance, np.nan, np.nan, bounding)

    @property
    def has_estimate(self) -> bool:
        return False

    def limits(self, targets: Targets, sides: Floats, deviate: float) -> Floats:
        at_bound, gradients = self.linearised(targets)
        return np.where(sides * gradients[:, 0] > 0, np.nan, at_bound)

    def band(self, targets: Targets, confidence: Confidence, by_wald: Flags | bool) -> Band:
        """Only what does not depend on the intercept has an estimate."""
        deviate = -float(ndtri(confidence.tail))
        lower, upper = (self.limits(targets, np.array(side), deviate) for side in (-1.0, 1.0))
        return Band(np.where(lower == upper, lower, np.nan), lower, upper)
