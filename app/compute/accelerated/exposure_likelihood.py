"""The log-likelihood of units whose stress changes in steps, from their cumulative exposure.

The log exposure w is σ times a standard variate z. The parameters are those of a regression,
θ = ((β − β̂)/σ, σ̂/σ) about a reference fit. docs/accelerated.md gives the formulas of φ.

Arrays here start with the problems, so that numpy's matrix products apply. The `Surface` itself
has them last, like any other.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from app.compute.accelerated.exposure import Exposure, Moments
from app.compute.arrays import Flags, Floats, Ints
from app.compute.likelihood.families import StandardDistribution
from app.compute.likelihood.surface import Expansion

_FLAT_TAU = 1e-4


class _Point(NamedTuple):
    """z and the log rate λ = ln dz/dt, as problems by moments, and their gradients in θ."""

    z: Floats
    by_z: Floats
    rate: Floats
    by_rate: Floats
    jump: Floats
    by_jump: Floats
    """The rise of μ at each change of stress, and its gradient."""


class _Terms(NamedTuple):
    """Each moment's ln g, ln S or ln P, with its derivatives in that moment's z."""

    value: Floats
    slope: Floats
    curvature: Floats
    """For the ends of intervals: of P, over P."""


class _Anchor(NamedTuple):
    """What φ holds fixed at the maximum, for each moment."""

    rate: Floats
    directions: Floats
    """The gradient of z, times the count and, for a censored moment, a hazard or a share."""


@dataclass(frozen=True)
class ExposureLikelihood:
    """A `Surface` whose problems all have the same data. It is not concave."""

    moments: Moments
    standard: StandardDistribution
    coefficients: Floats
    sigma: float
    """These two are the reference fit."""
    sigma_is_known: bool
    anchor: _Anchor | None = None

    @property
    def sizes(self) -> Ints:
        """Of a single problem, as a summit has."""
        rows = len(self.moments.steps) + self.moments.durations.size
        return np.array([rows * len(self.coefficients) ** 2])

    @property
    def standard_theta(self) -> Floats:
        size = len(self.coefficients)
        return np.eye(size + 1)[: size + (not self.sigma_is_known), -1:]

    def take(self, problems: Ints) -> "ExposureLikelihood":
        return self

    def taus(self, theta: Floats) -> Floats:
        return np.ones_like(theta[:1]) if self.sigma_is_known else theta[-1:]

    def is_flat(self, theta: Floats) -> Flags:
        return np.asarray(self.taus(theta)[0] < _FLAT_TAU)

    def anchored(self, estimate: Floats) -> "ExposureLikelihood":
        moments, parts, (point, _) = self.moments, self.moments.parts, self._at(estimate)
        z, late = point.z[0], moments.late
        log_hazards = self.standard.log_hazard(z)[0]
        # What stays fixed for a late unit is the hazard that it gathers from its entry on.
        at_entry, log_ratios = np.zeros_like(point.by_z[0]), np.full((len(z), 1), -np.inf)
        at_entry[late] = point.by_z[0, parts.entries]
        log_ratios[late, 0] = log_hazards[parts.entries] - log_hazards[late]
        weights = -self._terms(point.z).slope[0]
        weights[: parts.tied.stop] = 1
        counts = np.maximum(moments.counts, 0)[:, None]
        directions = (point.by_z[0] - np.exp(log_ratios) * at_entry) * counts * weights[:, None]
        directions[parts.entries] = 0

        # A change of stress concerns the units that have entered by then, and leave later.
        units = np.r_[: parts.starts.start, parts.ends]
        at_entry[late] *= np.exp(log_hazards[parts.entries, None])
        flows = counts * np.column_stack([np.ones(len(z)), at_entry])
        first_cells = moments.steps - moments.steps % moments.durations.shape[1]
        first_cells[late] = moments.steps[parts.entries]
        present = np.zeros((moments.durations.size, flows.shape[1]))
        np.add.at(present, first_cells[units], flows[units])
        np.subtract.at(present, moments.steps[units], flows[units])
        passing = present.cumsum(axis=0)[moments.steps[parts.changes]]
        directions[parts.changes] *= passing[:, :1]
        directions[parts.changes] -= counts[parts.changes] * passing[:, 1:]
        return replace(self, anchor=_Anchor(point.rate[0], directions))

    def expand(self, theta: Floats) -> Expansion:
        parts, tau, size = self.moments.parts, self.taus(theta)[0], len(self.coefficients)
        point, exposure = self._at(theta)
        terms, failed = self._terms(point.z), parts.failures
        counts = self.moments.counts.copy()
        counts[parts.changes.start :] = 0
        slopes = terms.slope * counts
        value = terms.value @ counts + point.rate[:, failed] @ counts[failed]
        of_rates = counts[failed] @ point.by_rate[:, failed]
        gradient = np.vecmat(slopes, point.by_z) + of_rates

        hessian = _outer_sum(point.by_z, terms.curvature * counts)
        if self.moments.data.has_intervals:
            hessian -= _outer_sum(self._by_probability(point, terms), counts[parts.ends])
        # w bends by the covariance of the regressors so far, and both z and λ with it.
        reach = (self.sigma / tau)[:, None]
        bends = slopes * reach
        bends[:, failed] -= counts[failed] * reach**2
        spread = np.vecmat(bends, exposure.squares).reshape(-1, size, size)
        jacobian = self._jacobian(theta)
        hessian += jacobian.mT @ (spread - _outer_sum(exposure.mean, bends)) @ jacobian
        # The rest of λ's Hessian is from its term ln τ, and from dividing γ by τ.
        hessian[:, -1] -= of_rates / tau[:, None]
        hessian[:, :, -1] -= of_rates / tau[:, None]
        hessian[:, -1, -1] += counts[failed].sum() / tau**2

        free = slice(len(theta))
        plain = value, gradient[:, free].T, -hessian[:, free, free].transpose(1, 2, 0)
        if self.anchor is None:
            return Expansion.plain(*plain)
        m, by_m = self._phi_terms(point, terms, tau, self.anchor)
        directions = self.anchor.directions[:, free].T
        return Expansion(
            *plain, directions @ m.T, (directions @ by_m[..., free]).transpose(1, 2, 0)
        )

    def _jacobian(self, theta: Floats) -> Floats:
        """Of γ/τ in θ, times τ."""
        size = len(self.coefficients)
        jacobian = np.tile(np.eye(size, size + 1), (theta.shape[1], 1, 1))
        jacobian[..., -1] = -(theta[:size] / self.taus(theta)).T
        return jacobian

    def _at(self, theta: Floats) -> tuple[_Point, Exposure]:
        moments, jacobian, tau = self.moments, self._jacobian(theta), self.taus(theta).T
        exposure = moments.exposure(self.coefficients - self.sigma * jacobian[..., -1])
        reach = self.sigma / tau
        z, by_z = exposure.log / reach, -exposure.mean @ jacobian
        by_z[..., -1] += exposure.log / self.sigma
        now, by_mu = moments.steps, reach[..., None] * jacobian
        rate = -np.log(reach) - exposure.mu[:, now] - exposure.log
        by_rate = (exposure.mean - moments.regressors[now]) @ by_mu
        by_rate[..., -1] += 1 / tau
        ending = now[moments.parts.changes]
        jump = exposure.mu[:, ending + 1] - exposure.mu[:, ending]
        by_jump = (moments.regressors[ending + 1] - moments.regressors[ending]) @ by_mu
        return _Point(z, by_z, rate, by_rate, jump, by_jump), exposure

    def _terms(self, z: Floats) -> _Terms:
        parts, standard = self.moments.parts, self.standard
        terms = np.empty((3, *z.shape))
        terms[..., parts.failures] = standard.log_density(z[:, parts.failures])
        rest = slice(parts.failures.stop, None)
        terms[..., rest] = standard.log_survival(z[:, rest])
        if self.moments.data.has_intervals:
            has_start = self.moments.data.interval_widths < np.inf
            start, end = np.where(has_start, z[:, parts.starts], -np.inf), z[:, parts.ends]
            log_probability = standard.log_probability(start, end, end - start)
            for side, sign in ((parts.starts, -1.0 * has_start), (parts.ends, 1.0)):
                density = standard.log_density(z[:, side])
                share = sign * np.exp(density.value - log_probability)
                terms[..., side] = log_probability / 2, share, share * density.slope
        return _Terms(*terms)

    def _by_probability(self, point: _Point, terms: _Terms) -> Floats:
        """The gradient of each interval's ln P."""
        parts = self.moments.parts
        start, end = (
            terms.slope[:, side, None] * point.by_z[:, side] for side in (parts.starts, parts.ends)
        )
        return np.asarray(start + end)

    def _phi_terms(
        self, point: _Point, terms: _Terms, tau: Floats, anchor: _Anchor
    ) -> tuple[Floats, Floats]:
        """m and its gradient, where φ is the sum of m times the anchor's directions."""
        parts = self.moments.parts
        m, by_m = point.rate.copy(), point.by_rate.copy()

        timed, sigma = slice(parts.tied.stop), self.sigma / tau[:, None]
        ratio, slope = np.exp(m[:, timed] - anchor.rate[timed]), terms.slope[:, timed].copy()
        slope[:, parts.failures] -= sigma
        by_slope = terms.curvature[:, timed, None] * point.by_z[:, timed]
        by_slope[:, parts.failures, -1] += sigma / tau[:, None]
        m[:, timed] = -ratio * slope
        by_m[:, timed] = -ratio[..., None] * (slope[..., None] * by_m[:, timed] + by_slope)

        log_hazard, growth = self.standard.log_hazard(point.z[:, parts.survivals])
        m[:, parts.survivals] += log_hazard
        by_m[:, parts.survivals] += np.expand_dims(growth, -1) * point.by_z[:, parts.survivals]
        if self.moments.data.has_intervals:
            by_probability = self._by_probability(point, terms)
            for side in (parts.starts, parts.ends):
                density = self.standard.log_density(point.z[:, side])
                m[:, side] += density.value - 2 * terms.value[:, side]
                by_m[:, side] += density.slope[..., None] * point.by_z[:, side] - by_probability
        m[:, parts.changes], by_m[:, parts.changes] = point.jump, point.by_jump
        return m, by_m


def _outer_sum(rows: Floats, weights: Floats) -> Floats:
    """Σ weight·row·rowᵀ for each problem."""
    return np.asarray((rows * weights[..., None]).mT @ rows)
