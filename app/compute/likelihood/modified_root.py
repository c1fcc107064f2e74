"""The modified signed root r* = r + ln(q/r)/r, and its guard for tests that stop at a time.

docs/bounds.md gives the formulas and the measured coverage.
"""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats, PerProblem
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.matrices import applied, dot, log_adjugate_form, log_determinant
from app.compute.likelihood.surface import Expansion


@dataclass(frozen=True)
class Peak(PerProblem):
    """What r* needs of the maximum."""

    value: Floats
    phi: Floats
    log_scale: Floats
    """ln(√det ĵ / det Ŝ). Without late entry Ŝ = ĵ."""

    @classmethod
    def of(cls, top: Expansion) -> "Peak":
        if not top.is_anchored:
            return cls(top.value, top.phi, top.value)
        log_scale = log_determinant(top.information) / 2 - log_determinant(top.phi_jacobian)
        return cls(top.value, top.phi, log_scale)

    def correction(
        self, root: Floats, here: Expansion, normal: Floats, lagrangian: Floats
    ) -> Floats:
        """r* − r at a constrained maximum; 0 where q/r is not positive.

        The root is positive where the constraint lies beyond the estimate along `normal`.
        `lagrangian` is the information, less the constraint's curvature times its multiplier.
        """
        sign, log_lead = log_adjugate_form(normal, here.phi_jacobian, here.phi - self.phi)
        is_concave, log_curvature = log_adjugate_form(normal, lagrangian, normal)
        log_ratio = log_lead - 0.5 * log_curvature + self.log_scale - np.log(sign * root)
        return np.where(np.isfinite(log_ratio) & (is_concave > 0.0), log_ratio / root, 0.0)


@dataclass(frozen=True)
class Guard(PerProblem):
    """Half a step of the failure count, faded out as the failure times smooth the steps.

    Where a test stops at a time, a bound near that time rests on the count, which is discrete.
    """

    covariance: Floats
    count_effect: Floats
    """How far one more failure moves the estimate of θ; 0 where no guard applies."""
    count_variance: Floats
    end: Floats
    """The y at which the test stopped; NaN where no guard applies."""
    held_from: Floats
    """1 or −1 where a position's guard is held at its peak while it is below or above `end`."""

    @classmethod
    def of(cls, likelihood: Likelihood, covariance: Floats) -> "Guard | None":
        """For lots whose estimate is θ = (0, 1). `covariance` may leave out a known τ."""
        data, standard = likelihood.data, likelihood.standard
        end = data.survivals.largest()
        applies: Flags = (end == data.survivals.smallest()) & (end >= data.last_failure)
        if not np.count_nonzero(applies):
            return None
        applies &= ~data.has_entries
        end = np.where(applies, end, np.nan)
        log_survival, minus_hazard, _ = standard.log_survival(end)
        failed = -np.expm1(log_survival)
        row = np.array([np.full_like(end, -1), end])[: len(covariance)]
        effect = np.nan_to_num(applied(covariance, row) * minus_hazard / failed)
        variance = data.sample_size * failed * np.exp(log_survival)
        return cls(covariance, effect, variance, end, np.zeros(len(end)))

    @property
    def peak(self) -> Floats:
        """The guard on the fraction failed at the end."""
        return self._along(np.array([np.full_like(self.end, -1), self.end])[: len(self.covariance)])

    def at(self, value: Floats, normal: Floats) -> Floats:
        if not np.count_nonzero(self.held_from):
            return self._along(normal)
        return np.where(self.held_from * (self.end - value) > 0, self.peak, self._along(normal))

    def _along(self, normal: Floats) -> Floats:
        error = np.sqrt(dot(normal, applied(self.covariance, normal)))
        step = np.abs(dot(normal, self.count_effect)) / error
        fading = np.exp(-2 * np.pi**2 * np.maximum(1 / step**2 - self.count_variance, 0))
        return np.where(step > 1e-8, step / 2 * fading, 0)
