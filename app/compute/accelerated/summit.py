"""A model at the maximum of a likelihood, with the bounds that the likelihood gives."""

from dataclasses import dataclass

import numpy as np

from app.compute.accelerated.model import Bounding, Kind, LifeStressModel, Targets
from app.compute.accelerated.stresses import StressScaling
from app.compute.arrays import Floats
from app.compute.likelihood.families import StandardDistribution
from app.compute.likelihood.limits import Summits, limits, wald_limits
from app.compute.likelihood.modified_root import Guard
from app.compute.likelihood.quantities import Joined, Linear, MeanPosition, Position, Quantity

MAX_BOUND_WORK = 6_000_000
"""Distinct values times quantities, for one set of likelihood-ratio bounds."""
# This close to a confidence of one half, Wald's limit is nearer to r's than a search gets.
_CENTRAL_DEVIATE = 1e-3


@dataclass(frozen=True)
class LikelihoodModel(LifeStressModel):
    """Its likelihood is standardised by the estimates β̂ and σ̂, and has the parameters
    θ = ((β − β̂)/σ, σ̂/σ), without the last where σ is known."""

    summits: Summits
    guard: Guard | None
    """Where the test is a single sample that stopped at a time."""

    @classmethod
    def of(
        cls,
        scaling: StressScaling,
        standard: StandardDistribution,
        estimates: tuple[Floats, float],
        summits: Summits,
        log_likelihood: float,
        guard: Guard | None = None,
    ) -> "LikelihoodModel":
        coefficients, sigma = estimates
        size = len(coefficients) + 1
        # A small change of θ moves the coefficients by σ·δγ, and σ by −σ·δτ.
        jacobian = np.diag([*[sigma] * (size - 1), -sigma])[:, : len(summits.theta)]
        covariance = jacobian @ summits.covariance[..., 0] @ jacobian.T
        is_corrected = summits.top.is_anchored
        return cls(
            scaling,
            standard,
            coefficients,
            sigma,
            covariance,
            shape_error=float(np.sqrt(covariance[-1, -1]) / sigma**2),
            log_likelihood=log_likelihood,
            bounding=Bounding.MODIFIED_ROOT if is_corrected else Bounding.LIKELIHOOD_RATIO,
            summits=summits,
            guard=guard,
        )

    def exceeds_work_limit(self, target_count: int) -> bool:
        return bool(target_count * self.summits.surface.sizes[0] > MAX_BOUND_WORK)

    def limits(self, targets: Targets, sides: Floats, deviate: float) -> Floats:
        estimates, gradients = self.linearised(targets)
        if len(self.summits.theta) == len(self.coefficients):
            # With a known σ, every target is linear in θ.
            changes = Linear(self.sigma * gradients[:, :-1].T)
            return estimates + self._search(changes, sides, deviate)
        order = targets.kinds.argsort(kind="stable")
        parts = [
            self._quantity(kind, targets.weights[rows].T, targets.arguments[rows], estimates[rows])
            for kind in Kind
            if (rows := targets.kinds == kind).any()
        ]
        is_sigma, found = targets.kinds == Kind.SIGMA, np.empty(len(targets))
        found[order] = self._search(
            Joined(parts), np.where(is_sigma, -sides, sides)[order], deviate
        )
        return np.select(
            [is_sigma, targets.kinds == Kind.Z],
            [self.sigma / np.maximum(found, 0), found],
            targets.weights @ self.coefficients + self.sigma * found,
        )

    def _quantity(
        self, kind: Kind, weights: Floats, arguments: Floats, estimates: Floats
    ) -> Quantity:
        """On the standardised axis; for σ it is τ."""
        of_gamma = np.vstack([weights, np.zeros_like(arguments)])
        match kind:
            case Kind.POSITION:
                return Position(of_gamma, arguments)
            case Kind.SIGMA:
                return Linear(np.vstack([weights, np.ones_like(arguments)]))
            case Kind.MEAN:
                return MeanPosition(of_gamma, np.full_like(arguments, self.sigma), self.standard)
            case Kind.Z:
                return Linear(np.vstack([-weights, estimates]))

    def _search(self, quantity: Quantity, sides: Floats, deviate: float) -> Floats:
        owners = np.zeros(len(sides), np.int64)
        if self.bounding is Bounding.LIKELIHOOD_RATIO and abs(deviate) < _CENTRAL_DEVIATE:
            return wald_limits(self.summits, owners, quantity, sides, deviate)
        guard = self.guard and self.guard.take(owners)
        return limits(self.summits, owners, quantity, sides, deviate, guard)
