"""The log-likelihood of log times at several conditions, and its derivatives.

In γ = μ/σ and τ = 1/σ it is concave under any censoring. Derivatives are taken in a local copy
of these coordinates, in which a step (δγ, δτ) turns z into (1 + δτ)·z − δγ. They then depend on
z alone, and are well scaled whatever the unit of time and the shape.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import xlogy

from app.compute.accelerated.distributions import StandardDistribution, Terms
from app.compute.accelerated.newton import Expansion
from app.compute.arrays import Floats, Ints
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged

# An interval narrower than this in log time counts as density × width: F(end) − F(start) cancels.
_NARROW = 1e-6


def log_times(lots: Lots, conditions: Ints, offsets: Floats) -> tuple[Lots, float]:
    """Pool the levels by condition, as log times less the condition's offset, with ties merged.

    Also gives the constant that turns their log-likelihood into that of the times.
    """

    def pooled(rows: Ragged, starts: Floats | None = None) -> tuple[Ragged, Floats]:
        owners = rows.spread(conditions)
        keys = np.array([rows.values if starts is None else starts, rows.values, owners])
        order = np.lexsort(keys[1:] if starts is None else keys)
        firsts = np.flatnonzero(np.diff(keys[:, order], prepend=-1).any(axis=0))
        kept = order[firsts]
        log_starts, values = np.log(keys[:2, kept]) - offsets[owners[kept]]
        sizes = np.bincount(owners[kept], minlength=len(offsets))
        return Ragged(values, np.add.reduceat(rows.counts[order], firsts), sizes), log_starts

    widths = lots.intervals.values - lots.interval_starts
    is_narrow = widths < _NARROW * lots.interval_starts
    failures = lots.failures.joined(
        lots.intervals.with_values(lots.interval_starts + widths / 2).where(is_narrow)
    )
    constant = (lots.intervals.counts * np.log(widths))[is_narrow].sum()
    constant -= (failures.counts * np.log(failures.values)).sum()
    data = Lots(
        pooled(failures)[0],
        pooled(lots.suspensions.where(lots.suspensions.values > 0))[0],
        *pooled(lots.intervals.where(~is_narrow), lots.interval_starts[~is_narrow]),
    )
    return data, float(constant)


@dataclass(frozen=True)
class Likelihood:
    """`data` has one lot of log times for each condition."""

    data: Lots
    standard: StandardDistribution

    @cached_property
    def latest_survival(self) -> Floats:
        """The last time that some unit is known to have reached; −inf if there is none."""
        data = self.data
        timed = np.maximum(data.failures.largest(), data.suspensions.largest())
        return np.maximum(timed, data.intervals.largest(data.interval_starts))

    @cached_property
    def is_pass_fail(self) -> bool:
        """Whether each unit was only ever seen once, so that even σ = ∞ has a likelihood."""
        data = self.data
        return not (len(data.failures.values) or np.isfinite(data.interval_starts).any())

    def take(self, conditions: Ints) -> "Likelihood":
        return Likelihood(self.data.take(conditions), self.standard)

    def of_regression(self, regressors: Floats, coefficients: Floats, sigma: Floats) -> Expansion:
        """For several trial points at once: a row of `coefficients` and a `sigma` for each."""
        value, by_gamma, by_tau, gamma_gamma, gamma_tau, tau_tau = self._sums(
            regressors @ coefficients.T, sigma[None]
        )
        size = regressors.shape[1]
        information = np.empty((len(sigma), size + 1, size + 1))
        information[:, :size, :size] = (gamma_gamma.T[:, None] * regressors.T) @ regressors
        information[:, :size, size] = information[:, size, :size] = gamma_tau.T @ regressors
        information[:, size, size] = tau_tau.sum(axis=0)
        gradient = np.column_stack([by_gamma.T @ regressors, by_tau.sum(axis=0)])
        return Expansion(value.sum(axis=0), gradient, information)

    def of_each(self, mu: Floats, sigma: Floats) -> Expansion:
        """For each condition alone, with its own `mu` (a column) and `sigma`."""
        sums = self._sums(mu, sigma[:, None])[:, :, 0].T
        return Expansion(sums[:, 0], sums[:, 1:3], sums[:, [[3, 4], [4, 5]]])

    def _sums(self, mu: Floats, sigma: Floats) -> Floats:
        """[term, condition, trial]: the value, the two slopes and the three negated curvatures."""
        data = self.data

        def scales(rows: Ragged) -> Floats:
            return sigma if len(sigma) == 1 else rows.spread(sigma)

        def standardised(rows: Ragged, values: Floats) -> Floats:
            z: Floats = (values[:, None] - rows.spread(mu)) / scales(rows)
            return z

        sums = np.zeros((6, *mu.shape))
        for rows, function in (
            (data.failures, self.standard.log_density),
            (data.suspensions, self.standard.log_survival),
        ):
            if len(rows.values):
                z = standardised(rows, rows.values)
                sums += _summed(rows, _point_terms(function(z), z))
        if len(data.intervals.values):
            rows = data.intervals
            start, end = standardised(rows, data.interval_starts), standardised(rows, rows.values)
            width = (rows.values - data.interval_starts)[:, None] / scales(rows)
            sums += _summed(rows, self._interval_terms(start, end, width))
        # An exact failure's density has the factor 1/σ.
        exact = data.failures.units[:, None]
        sums[0] -= xlogy(exact, sigma)
        sums[2] += exact
        sums[5] += exact
        return sums

    def _interval_terms(self, start: Floats, end: Floats, width: Floats) -> Floats:
        has_start = np.isfinite(self.data.interval_starts)[:, None]
        value = self.standard.log_probability(np.where(has_start, start, -np.inf), end, width)
        terms = np.zeros((6, *value.shape))
        for z, sign in ((end, 1.0), (np.where(has_start, start, end), -1.0 * has_start)):
            density = self.standard.log_density(z)
            share = sign * np.exp(density.value - value)
            terms += _point_terms(Terms(value, share, share * density.slope), z)
        # So far these are derivatives of the probability, over it; go on to its logarithm's.
        terms[0] = value
        terms[3:] += terms[[1, 1, 2]] * terms[[1, 2, 2]]
        return terms


def _point_terms(terms: Terms, z: Floats) -> Floats:
    value, slope, curvature = terms
    mixed = curvature * z
    return np.array([value, -slope, slope * z, -curvature, mixed, -mixed * z])


def _summed(rows: Ragged, terms: Floats) -> Floats:
    terms *= rows.counts[:, None]
    return rows.sum(terms.swapaxes(0, 1)).swapaxes(0, 1)
