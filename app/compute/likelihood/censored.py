"""The log-likelihood of lots under any censoring and late entry, and its derivatives.

A lot's parameters are θ = (γ, τ) = (μ/σ, 1/σ), so that z = τ·y − γ = u·θ with u = (−1, y). Without
late entry the log-likelihood is concave in θ. docs/bounds.md gives the formulas of φ.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.likelihood.families import StandardDistribution, Terms
from app.compute.likelihood.observations import Observations
from app.compute.likelihood.surface import Expansion
from app.compute.numerics.roots import Selection
from app.compute.samples.ragged import Ragged

# F(end) − F(start) cancels in a narrower interval, which is as good as density × width.
_NARROWEST = 1e-5
# A lot with no exact failure counts as if this share of its failures had the density's factor τ.
# That keeps τ above 0 where the likelihood is finite there, and moves no estimate visibly.
_BARRIER = 1e-11
_FLAT_TAU = 1e-4


class IntervalEnd(NamedTuple):
    """One end of each interval, whose probability is P."""

    y: Floats
    density: Terms
    share: Floats
    """k = ∂ ln P/∂z: plus or minus the density over P, and 0 for an end at −inf."""


class _Anchor(NamedTuple):
    """What φ holds fixed at the maximum."""

    tau: Floats
    hazards: Floats
    """Of the survivals, times their counts."""
    shares: Floats
    """The two ends by intervals: k, times the count."""


@dataclass(frozen=True)
class Likelihood:
    """Each lot is one problem of the `Surface`."""

    data: Observations
    standard: StandardDistribution
    constant: Floats
    """Added to a value of `expand`, it gives the log-likelihood of the y that `of` was given."""
    anchor: _Anchor | None = None

    @classmethod
    def of(
        cls, data: Observations, standard: StandardDistribution, mu: Floats, sigma: Floats
    ) -> "Likelihood":
        """Of (y − mu)/sigma, so that θ = (0, 1) stands for these figures. Rough ones will do."""
        data = data.standardised(mu, sigma)
        constant = -data.failures.units * np.log(sigma)
        if data.has_intervals and data.interval_widths.min() < _NARROWEST:
            ends, widths = data.interval_ends, np.maximum(data.interval_widths, _NARROWEST)
            share = np.minimum(data.interval_widths / _NARROWEST, 1)
            constant += ends.weighted_sum(np.log(share))
            ends = ends.with_values(ends.values + _NARROWEST * (1 - share) / 2)
            data = replace(data, interval_ends=ends, interval_widths=widths)
        return cls(data, standard, constant)

    @property
    def sizes(self) -> Ints:
        return self.data.row_count

    @property
    def standard_theta(self) -> Floats:
        """(0, 1) for each lot."""
        return np.array([[0.0], [1.0]]).repeat(len(self.data), axis=1)

    def take(self, problems: Selection) -> "Likelihood":
        if isinstance(problems, slice):
            return self
        data, anchor = self.data, self.anchor
        if anchor is not None:
            anchor = _Anchor(
                anchor.tau[problems],
                anchor.hazards[data.survivals.rows_of(problems)],
                anchor.shares[:, data.interval_ends.rows_of(problems)],
            )
        return Likelihood(data.take(problems), self.standard, self.constant[problems], anchor)

    def anchored(self, estimate: Floats) -> "Likelihood":
        rows, ends = self.data.survivals, self.data.interval_ends
        hazards = -rows.counts * self.standard.log_survival(standardised(rows, estimate)).slope
        shares = np.empty((2, 0))
        if self.data.has_intervals:
            shares = ends.counts * np.array([end.share for end in self.intervals(estimate)[1]])
        return replace(self, anchor=_Anchor(estimate[1], hazards, shares))

    def taus(self, theta: Floats) -> Floats:
        return theta[1:]

    def is_flat(self, theta: Floats) -> Flags:
        flat: Flags = theta[1] < _FLAT_TAU
        if np.count_nonzero(flat):
            flat &= (self.data.failures.sizes == 0) | self.data.has_entries
        return flat

    def value(self, theta: Floats) -> Floats:
        """The log-likelihood alone, `constant` included."""
        data = self.data
        total: Floats = self.constant + data.failures.units * np.log(theta[1])
        for rows, function in (
            (data.failures, self.standard.log_density),
            (data.all_survivals, self.standard.log_survival),
        ):
            if len(rows.values):
                total += rows.weighted_sum(function(standardised(rows, theta)).value)
        if data.has_intervals:
            total += data.interval_ends.weighted_sum(self.intervals(theta)[0])
        return total

    def expand(self, theta: Floats) -> Expansion:
        data, tau, anchor = self.data, theta[1], self.anchor
        # The value; Σ f′·(1, y); Σ f″·(1, y, y²), where f is a row's term as a function of z.
        sums = np.zeros((6, len(tau)))
        for rows, function in (
            (data.failures, self.standard.log_density),
            (data.tied_survivals, self.standard.log_survival),
        ):
            if len(rows.values):
                sums += _point_sums(rows, function(standardised(rows, theta)))
        # φ is Σ m·u over the rows' ends: Σ m·(1, y); Σ ∂m/∂z·(1, y, y²); Σ ∂m/∂τ·(1, y).
        if anchor is not None:
            phi_sums = np.concatenate([sums[1:] * tau, sums[1:3]]) / -anchor.tau
        if len(data.survivals.values):
            z = standardised(data.survivals, theta)
            sums += _point_sums(data.survivals, self.standard.log_survival(z))
            if anchor is not None:
                phi_sums += self._survival_phi_sums(z, tau, anchor)
        if data.has_intervals:
            log_probability, ends = self.intervals(theta)
            sums += _interval_sums(data.interval_ends, log_probability, ends)
            if anchor is not None:
                phi_sums += self._interval_phi_sums(log_probability, ends, tau, anchor)

        value, by_z, by_z_y, curved, curved_y, curved_y_y = sums
        per_tau = self._density_count / tau
        value = value + self._density_count * np.log(tau)
        gradient = np.array([-by_z, by_z_y + per_tau])
        information = np.array([[-curved, curved_y], [curved_y, per_tau / tau - curved_y_y]])
        if anchor is None:
            return Expansion.plain(value, gradient, information)
        m, m_y, m_z, m_z_y, m_z_y_y, m_tau, m_tau_y = phi_sums
        jacobian = np.array([[m_z, -m_z_y - m_tau], [-m_z_y, m_z_y_y + m_tau_y]])
        return Expansion(value, gradient, information, np.array([-m, m_y]), jacobian)

    def intervals(self, theta: Floats) -> tuple[Floats, tuple[IntervalEnd, IntervalEnd]]:
        """ln P of each interval, and its start and end."""
        rows, widths = self.data.interval_ends, self.data.interval_widths
        tau, has_start = rows.spread(theta[1]), widths < np.inf
        z, z_widths = standardised(rows, theta), tau * widths
        log_probability = self.standard.log_probability(z - z_widths, z, z_widths)

        def end(before: Floats | float, sign: Floats | float) -> IntervalEnd:
            density = self.standard.log_density(z - tau * before)
            share = sign * np.exp(density.value - log_probability)
            return IntervalEnd(rows.values - before, density, share)

        return log_probability, (
            end(np.where(has_start, widths, 0), np.where(has_start, -1.0, 0)),
            end(0, 1),
        )

    @cached_property
    def _density_count(self) -> Floats:
        exact = self.data.failures.units
        if not self.data.has_intervals:
            return exact
        return np.where(exact > 0, exact, _BARRIER * self.data.failure_count)

    def _survival_phi_sums(self, z: Floats, tau: Floats, anchor: _Anchor) -> Floats:
        """m = ĥ·(ln h + ln τ), where h is the standard hazard."""
        rows = self.data.survivals
        log_hazard, slope = self.standard.log_hazard(z)
        weights = _moments(rows, anchor.hazards, 2)
        m = _moments(rows, anchor.hazards * log_hazard, 2) + weights * np.log(tau)
        return np.concatenate([m, _moments(rows, anchor.hazards * slope, 3), weights / tau])

    def _interval_phi_sums(
        self, log_probability: Floats, ends: tuple[IntervalEnd, ...], tau: Floats, anchor: _Anchor
    ) -> Floats:
        """m = −k̂·(ln g + ln τ − ln P) at each end, where g is the standard density."""
        rows = self.data.interval_ends
        tau = rows.spread(tau)
        by_z, by_z_y = _interval_slopes(ends)
        per_row = np.zeros((7, len(tau)))
        for (y, density, _), weight in zip(ends, -anchor.shares, strict=True):
            m = weight * (density.value + np.log(tau) - log_probability)
            # ln P moves with both ends. Its slope in τ, beyond that of this end's z, joins ∂m/∂τ.
            m_z, m_tau = weight * (density.slope - by_z), weight * (1 / tau + by_z * y - by_z_y)
            per_row += [m, m * y, m_z, m_z * y, m_z * y * y, m_tau, m_tau * y]
        return rows.sums(per_row)


def standardised(rows: Ragged, theta: Floats) -> Floats:
    """The z of each row."""
    z: Floats = rows.spread(theta[1])
    z *= rows.values
    z -= rows.spread(theta[0])
    return z


def _moments(rows: Ragged, per_row: Floats, count: int) -> Floats:
    """Each lot's sums of `per_row` times 1, y, y² and so on."""
    products = np.empty((count, len(per_row)))
    products[0] = per_row
    for power in range(1, count):
        np.multiply(products[power - 1], rows.values, out=products[power])
    return rows.sums(products)


def _point_sums(rows: Ragged, terms: Terms) -> Floats:
    products = np.empty((6, len(rows.values)))
    for first, term in ((0, terms.value), (1, terms.slope), (3, terms.curvature)):
        np.multiply(term, rows.counts, out=products[first])
    for times_y in (2, 4, 5):
        np.multiply(products[times_y - 1], rows.values, out=products[times_y])
    return rows.sums(products)


def _interval_slopes(ends: tuple[IntervalEnd, ...]) -> tuple[Floats, Floats]:
    """Σ k·(1, y) over the two ends of each interval."""
    start, end = ends
    return start.share + end.share, start.share * start.y + end.share * end.y


def _interval_sums(rows: Ragged, log_probability: Floats, ends: tuple[IntervalEnd, ...]) -> Floats:
    by_z, by_z_y = _interval_slopes(ends)
    per_row = np.array(
        [log_probability, by_z, by_z_y, -by_z * by_z, -by_z * by_z_y, -by_z_y * by_z_y]
    )
    for y, density, share in ends:
        curved = share * density.slope
        per_row[3:] += [curved, curved * y, curved * y * y]
    return rows.sums(per_row * rows.counts)
