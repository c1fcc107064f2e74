"""A fitted life-stress model, whichever method fitted it, and the figures that it bounds."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto

import numpy as np
from scipy.special import ndtri

from app.compute.accelerated.stresses import StressScaling
from app.compute.arrays import Flags, Floats, Ints
from app.compute.bands import Band
from app.compute.confidence import Confidence
from app.compute.likelihood.families import StandardDistribution
from app.compute.likelihood.hypotheses import ModelTest
from app.compute.notices import Notice
from app.compute.weibull.options import FitMethod


class Kind(IntEnum):
    """What a target is, with μ = weights·coefficients."""

    POSITION = auto()
    """μ + argument·σ: a log life at a standard quantile or, at 0, a log scale or a slope."""
    SIGMA = auto()
    MEAN = auto()
    """The log of the mean life."""
    Z = auto()
    """(argument − μ)/σ, which gives the reliability at that log time."""


@dataclass(frozen=True)
class Targets:
    """Figures to bound, a row for each. Log times are less the offsets of their stresses."""

    kinds: Ints
    weights: Floats
    arguments: Floats

    @classmethod
    def of(cls, kind: Kind, weights: Floats, arguments: Floats | float = 0.0) -> "Targets":
        """One row of weights may serve many arguments, or the reverse."""
        (count,) = np.broadcast_shapes(len(weights), np.shape(arguments))
        rows = np.broadcast_to(weights, (count, weights.shape[1]))
        return cls(np.full(count, kind), rows, np.full(count, arguments))

    @classmethod
    def joined(cls, parts: Iterable["Targets"]) -> "Targets":
        fields = zip(*(vars(part).values() for part in parts), strict=True)
        return cls(*map(np.concatenate, fields))

    def __len__(self) -> int:
        return len(self.kinds)

    def take(self, rows: Ints | Flags) -> "Targets":
        return Targets(self.kinds[rows], self.weights[rows], self.arguments[rows])


class Bounding(Enum):
    MODIFIED_ROOT = auto()
    LIKELIHOOD_RATIO = auto()
    CHI_SQUARE = auto()
    SURVIVAL = auto()
    """From the chance that no unit fails."""
    FIELLER = auto()


@dataclass(frozen=True)
class LifeStressModel(ABC):
    scaling: StressScaling
    standard: StandardDistribution
    coefficients: Floats
    """Of the scaled regressors."""
    sigma: float
    covariance: Floats
    """Of the coefficients and σ; 0 for a known σ."""
    shape_error: float
    log_likelihood: float
    bounding: Bounding

    @abstractmethod
    def limits(self, targets: Targets, sides: Floats, deviate: float) -> Floats:
        """Each target's lower (side −1) or upper limit; infinite if the data set none."""

    @property
    def has_estimate(self) -> bool:
        """If not, no unit failed, and the coefficients are those of the lower bound on life."""
        return True

    def exceeds_work_limit(self, target_count: int) -> bool:
        """Whether so many targets at once get Wald limits in place of the method's own."""
        return False

    def log_scales(self, stresses: Floats) -> Floats:
        regressors, offsets = self.scaling.regressors(stresses), self.scaling.offsets(stresses)
        return regressors @ self.coefficients + offsets

    def linearised(self, targets: Targets) -> tuple[Floats, Floats]:
        """The estimates, and their gradients in the coefficients and σ as rows."""
        sigma, arguments = self.sigma, targets.arguments
        mu = targets.weights @ self.coefficients
        excess, growth, _ = self.standard.log_mean_exp(np.array(sigma))
        is_sigma, is_mean, is_z = (targets.kinds == one for one in (Kind.SIGMA, Kind.MEAN, Kind.Z))
        z = (arguments - mu) / sigma
        # A line may have no σ, and still has its scales.
        estimates = np.where(arguments == 0, mu, mu + arguments * sigma)
        estimates[is_sigma], estimates[is_z] = sigma, z[is_z]
        estimates[is_mean] += excess
        gradients = np.column_stack([targets.weights, np.where(is_z, z, arguments)])
        gradients[is_sigma, -1], gradients[is_mean, -1] = 1, growth
        gradients[is_z] /= -sigma
        return estimates, gradients

    def standard_errors(self, gradients: Floats) -> Floats:
        errors: Floats = np.sqrt(np.vecdot(gradients @ self.covariance, gradients))
        return errors

    def band(self, targets: Targets, confidence: Confidence, by_wald: Flags | bool) -> Band:
        """Both limits at the confidence's tail probability, whichever sides it asks for."""
        estimates, gradients = self.linearised(targets)
        deviate, errors = -float(ndtri(confidence.tail)), self.standard_errors(gradients)
        sides = np.array([-1.0, 1.0])
        limits = estimates[:, None] + sides * deviate * errors[:, None]
        # A constant has no error, and a figure that is not finite gets no limits.
        sought = np.flatnonzero((errors > 0) & np.isfinite(estimates) & np.logical_not(by_wald))
        found = self.limits(targets.take(sought.repeat(2)), np.tile(sides, len(sought)), deviate)
        limits[sought] = found.reshape(-1, 2)
        return Band(estimates, *limits.T)


@dataclass(frozen=True)
class SeparateFits:
    """Each level's own estimates. NaN where it has none."""

    methods: list[FitMethod]
    mu: Floats
    sigma: Floats
    unbiased_shape: Floats
    shape_weight: Floats
    line_weight: Floats

    @classmethod
    def by_likelihood(cls, mu: Floats, sigma: Floats) -> "SeparateFits":
        return cls([FitMethod.MLE] * len(mu), mu, sigma, *np.full((3, len(mu)), np.nan))


@dataclass(frozen=True)
class ModelFit:
    model: LifeStressModel
    separate: SeparateFits
    common_shape_test: ModelTest | None = None
    relationship_test: ModelTest | None = None
    notices: list[Notice] = field(default_factory=list)
    """What only the search could see."""
