"""A fitted life-stress model, whichever method fitted it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from app.compute.accelerated.distributions import StandardDistribution
from app.compute.accelerated.stresses import StressScaling
from app.compute.arrays import Floats
from app.compute.confidence import Confidence
from app.compute.weibull.options import FitMethod


class Band(NamedTuple):
    """Estimates and their bounds. A bound that was not asked for, or not found, is NaN."""

    estimate: Floats
    lower: Floats
    upper: Floats

    def at(self, rows: slice) -> "Band":
        return Band(*(values[rows] for values in self))

    def over(self, divisors: Floats | float) -> "Band":
        return Band(*(values / divisors for values in self))

    def exp(self, offsets: Floats) -> "Band":
        return Band(*(np.exp(values + offsets) for values in self))

    def reciprocal(self) -> "Band":
        return Band(1 / self.estimate, 1 / self.upper, 1 / self.lower)

    def sided(self, confidence: Confidence) -> "Band":
        """With only the bounds that were asked for."""
        absent = np.full_like(self.estimate, np.nan)
        return Band(
            self.estimate,
            self.lower if confidence.has_lower else absent,
            self.upper if confidence.has_upper else absent,
        )


@dataclass(frozen=True)
class ModelTest:
    statistic: float
    degrees_of_freedom: int
    p_value: float


@dataclass(frozen=True)
class SeparateFits:
    """Each level's own estimates. NaN where it has none."""

    methods: list[FitMethod]
    scale: Floats
    sigma: Floats
    unbiased_shape: Floats
    shape_weight: Floats
    line_weight: Floats

    @cached_property
    def shape(self) -> Floats:
        return 1 / self.sigma


@dataclass(frozen=True)
class LifeStressModel(ABC):
    """Every quantity of interest is a target: a row of weights on (coefficients, σ)."""

    scaling: StressScaling
    standard: StandardDistribution
    parameters: Floats
    """The coefficients of the scaled regressors, then σ."""
    covariance: Floats
    shape_error: float
    log_likelihood: float

    @abstractmethod
    def limits(self, targets: Floats, deviates: Floats) -> Floats:
        """Each target's confidence limit at a standard normal deviate; ±inf if it has none."""

    def exceeds_work_limit(self, target_count: int) -> bool:
        """Whether so many targets at once get Wald limits in place of the method's own."""
        return False

    def standard_errors(self, targets: Floats) -> Floats:
        errors: Floats = np.sqrt(np.vecdot(targets @ self.covariance, targets))
        return errors

    def band(self, targets: Floats, confidence: Confidence) -> Band:
        """Both limits at the confidence's tail probability, whichever sides it asks for."""
        estimates = targets @ self.parameters
        deviates = np.repeat(ndtri(confidence.tail) * np.array([1, -1]), len(targets))
        both = np.vstack([targets, targets])
        errors = self.standard_errors(both)
        limits = np.tile(estimates, 2) + deviates * errors
        if not self.exceeds_work_limit(len(targets)):
            # Wald's limit is already right for a constant, and at a confidence of one half.
            moves = (errors > 0) & (np.abs(deviates) > 1e-4)
            limits[moves] = self.limits(both[moves], deviates[moves])
        return Band(estimates, *limits.reshape(2, -1))

    def life_targets(self, stresses: Floats, quantiles: Floats) -> Floats:
        """The log lives, less their offsets, at rows of stresses and standard quantiles."""
        regressors = self.scaling.regressors(stresses)
        targets = np.empty((max(len(regressors), len(quantiles)), len(self.parameters)))
        targets[:, :-1], targets[:, -1] = regressors, quantiles
        return targets


@dataclass(frozen=True)
class ModelFit:
    model: LifeStressModel
    separate: SeparateFits
    common_shape_test: ModelTest | None
    relationship_test: ModelTest | None
