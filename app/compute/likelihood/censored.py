"""The log-likelihood of lots under any censoring and late entry, and its derivatives.

A lot's parameters are θ = (γ, τ) = (μ/σ, 1/σ), so that z = τ·y − γ = u·θ with u = (−1, y). Without
late entry the log-likelihood is concave in θ.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.likelihood.canonical import Anchor, Fixed, Moving
from app.compute.likelihood.families import StandardDistribution, Terms
from app.compute.likelihood.observations import Observations
from app.compute.likelihood.rows import IntervalTerms, extreme_value_sums, point_sums, standardised
from app.compute.likelihood.surface import Expansion
from app.compute.numerics.roots import Selection
from app.compute.samples.ragged import Ragged

# F(end) − F(start) cancels in a narrower interval, which is as good as density × width.
_NARROWEST = 1e-5
# A lot with no exact failure counts as if this share of its failures had the density's factor τ.
# That keeps τ above 0 where the likelihood is finite there, and moves no estimate visibly.
_BARRIER = 1e-11
_FLAT_TAU = 1e-4


@dataclass(frozen=True)
class Likelihood:
    """Each lot is one problem of the `Surface`."""

    data: Observations
    standard: StandardDistribution
    constant: Floats
    """Added to a value of `expand`, it gives the log-likelihood of the y that `of` was given."""
    anchor: Anchor | None = None

    @classmethod
    def of(
        cls, data: Observations, standard: StandardDistribution, mu: Floats, sigma: Floats
    ) -> "Likelihood":
        """Of (y − mu)/sigma, so that θ = (0, 1) stands for these figures. Rough ones will do."""
        data = data.standardised(mu, sigma)
        constant = -data.failures.units * np.log(sigma)
        if data.has_intervals and data.interval_widths.min() < 1:
            ends = data.interval_ends
            # Far out in a straight tail rounding is greater, and widening does less harm.
            steepness = np.maximum(np.abs(standard.log_density(ends.values).slope), 1)
            least = np.clip(_NARROWEST * np.abs(ends.values) / steepness, _NARROWEST, 1)
            widths = np.maximum(data.interval_widths, least)
            share = np.minimum(data.interval_widths / least, 1)
            constant += ends.weighted_sum(np.log(share))
            ends = ends.with_values(ends.values + least * (1 - share) / 2)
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
            anchor = Anchor(
                anchor.failures.take(data.failures, problems),
                anchor.tied_survivals.take(data.tied_survivals, problems),
                anchor.survivals.take(data.survivals, problems),
                anchor.interval_starts.take(data.interval_ends, problems),
                anchor.interval_ends.take(data.interval_ends, problems),
            )
        return Likelihood(data.take(problems), self.standard, self.constant[problems], anchor)

    def anchored(self, estimate: Floats) -> "Likelihood":
        data, standard = self.data, self.standard
        rows, ends = data.survivals, data.interval_ends
        # An entry's own row has no lead: it acts through its unit's.
        weights = (
            -np.maximum(rows.counts, 0) * standard.log_survival(standardised(rows, estimate)).slope
        )
        start = end = Fixed.of(ends, ends.values[:0], ends.counts[:0], standard, estimate)
        if data.has_intervals:
            terms = self.intervals(estimate)
            start, end = (
                Fixed.of(ends, one.y, -ends.counts * one.share, standard, estimate)
                for one in (terms.start, terms.end)
            )
        anchor = Anchor(
            Moving.of(data.failures, standard, estimate),
            Moving.of(data.tied_survivals, standard, estimate),
            Fixed.of(rows, rows.values, weights, standard, estimate),
            start,
            end,
        )
        return Likelihood(data, standard, self.constant, anchor)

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
            total += data.interval_ends.weighted_sum(self.intervals(theta).log_probability)
        return total

    def expand(self, theta: Floats) -> Expansion:
        data, standard, tau, anchor = self.data, self.standard, theta[1], self.anchor
        sums, phi = np.zeros((7, len(tau))), np.zeros((3, 2, len(tau)))
        for rows, failed, moving in (
            (data.failures, True, anchor and anchor.failures),
            (data.tied_survivals, False, anchor and anchor.tied_survivals),
        ):
            if len(rows.values):
                sums += (own := self._point_sums(rows, theta, failed))
                if moving and moving.leads is None:
                    phi += moving.phi_from_sums(own, tau)
                elif moving:
                    phi += moving.phi(rows, self._terms(rows, theta, failed), tau)
        if len(data.survivals.values):
            sums += self._point_sums(data.survivals, theta, failed=False)
            if anchor:
                phi += anchor.survivals.phi_of_survivals(data.survivals, standard, theta)
        if data.has_intervals:
            intervals = self.intervals(theta)
            sums += intervals.sums(data.interval_ends)
            if anchor:
                phi += anchor.phi_of_intervals(data.interval_ends, intervals, theta)

        # Each density has a factor τ.
        per_tau = self._density_count / tau
        sums[2] += per_tau
        sums[6] += per_tau / tau
        value = sums[0] + self._density_count * np.log(tau)
        gradient, information = sums[1:3], sums[3:].reshape(2, 2, -1)
        if not anchor:
            return Expansion.plain(value, gradient, information)
        return Expansion(value, gradient, information, phi[0], phi[1:].swapaxes(0, 1))

    def _terms(self, rows: Ragged, theta: Floats, failed: bool) -> Terms:
        function = self.standard.log_density if failed else self.standard.log_survival
        return function(standardised(rows, theta))

    def _point_sums(self, rows: Ragged, theta: Floats, failed: bool) -> Floats:
        if self.standard.hazard_is_exp:
            return extreme_value_sums(rows, theta, failed)
        return point_sums(rows, self._terms(rows, theta, failed))

    def intervals(self, theta: Floats) -> IntervalTerms:
        data = self.data
        return IntervalTerms.of(data.interval_ends, data.interval_widths, self.standard, theta)

    @cached_property
    def _density_count(self) -> Floats:
        exact = self.data.failures.units
        if not self.data.has_intervals:
            return exact
        return np.where(exact > 0, exact, _BARRIER * self.data.failure_count)
