"""The log-likelihood of lots under any censoring and late entry, and its derivatives.

A lot's parameters are θ = (γ, τ) = (μ/σ, 1/σ), so that z = τ·y − γ = u·θ with u = (−1, y). Without
late entry the log-likelihood is concave in θ. docs/bounds.md gives the formulas of φ.
"""

from collections.abc import Sequence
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


class _Leads(NamedTuple):
    """φ = Σ lead·m(θ) over the ends of the rows. The leads are fixed at the maximum: 2 by rows."""

    failures: Floats
    tied_survivals: Floats
    survivals: Floats
    interval_starts: Floats
    interval_ends: Floats


@dataclass(frozen=True)
class Likelihood:
    """Each lot is one problem of the `Surface`."""

    data: Observations
    standard: StandardDistribution
    constant: Floats
    """Added to a value of `expand`, it gives the log-likelihood of the y that `of` was given."""
    leads: _Leads | None = None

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
        leads = self.leads and _Leads(
            *(
                lead.take(rows.rows_of(problems), axis=1)
                for lead, rows in zip(self.leads, self._kinds, strict=True)
            )
        )
        return Likelihood(self.data.take(problems), self.standard, self.constant[problems], leads)

    def anchored(self, estimate: Floats) -> "Likelihood":
        failures, tied, survivals, ends, _ = self._kinds

        def lead(rows: Ragged, y: Floats, weights: Floats) -> Floats:
            """weights·u; with late entry, less the entry's u times the ratio of the two hazards."""
            u: Floats = np.array([-weights, weights * y])
            if rows.entries is None:
                return u
            entries = np.where(rows.entries > -np.inf, rows.entries, y)
            early, late = (
                self.standard.log_hazard(standardised(rows.with_values(at), estimate))[0]
                for at in (entries, y)
            )
            weights = weights * np.exp(early - late) * (rows.entries > -np.inf)
            u -= np.array([-weights, weights * entries])
            return u

        hazards = -self.standard.log_survival(standardised(survivals, estimate)).slope
        start_leads = end_leads = np.empty((2, 0))
        if self.data.has_intervals:
            start_leads, end_leads = (
                lead(ends, end.y, -ends.counts * end.share) for end in self.intervals(estimate)[1]
            )
        leads = _Leads(
            lead(failures, failures.values, -failures.counts / failures.spread(estimate[1])),
            lead(tied, tied.values, -tied.counts / tied.spread(estimate[1])),
            lead(survivals, survivals.values, np.maximum(survivals.counts, 0) * hazards),
            start_leads,
            end_leads,
        )
        return replace(self, leads=leads)

    @property
    def _kinds(self) -> tuple[Ragged, ...]:
        """The rows of each of the leads."""
        data = self.data
        return data.failures, data.tied_survivals, data.survivals, *[data.interval_ends] * 2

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
        data, standard, tau, leads = self.data, self.standard, theta[1], self.leads
        # The value; Σ f′·(1, y); Σ f″·(1, y, y²), where f is a row's term as a function of z.
        sums = np.zeros((6, len(tau)))
        # Each of φ's two components, with its slopes in γ and τ.
        phi = np.zeros((2, 3, len(tau)))
        for kind, function in enumerate((standard.log_density, standard.log_survival)):
            if len((rows := self._kinds[kind]).values):
                terms = function(standardised(rows, theta))
                sums += _point_sums(rows, terms)
                if leads:
                    phi += _phi_of_moving(rows, leads[kind], terms, tau)
        if len((rows := data.survivals).values):
            z = standardised(rows, theta)
            sums += _point_sums(rows, standard.log_survival(z))
            if leads:
                phi += _phi_of_fixed(
                    rows, leads.survivals, rows.values, *standard.log_hazard(z), tau
                )
        if data.has_intervals:
            log_probability, ends = self.intervals(theta)
            sums += _interval_sums(data.interval_ends, log_probability, ends)
            if leads:
                phi += _phi_of_intervals(data.interval_ends, leads[3:], log_probability, ends, tau)

        value, by_z, by_z_y, curved, curved_y, curved_y_y = sums
        per_tau = self._density_count / tau
        value = value + self._density_count * np.log(tau)
        gradient = np.array([-by_z, by_z_y + per_tau])
        information = np.array([[-curved, curved_y], [curved_y, per_tau / tau - curved_y_y]])
        if not leads:
            return Expansion.plain(value, gradient, information)
        return Expansion(value, gradient, information, phi[:, 0], phi[:, 1:])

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


def standardised(rows: Ragged, theta: Floats) -> Floats:
    """The z of each row."""
    z: Floats = rows.spread(theta[1])
    z *= rows.values
    z -= rows.spread(theta[0])
    return z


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


def _phi_sums(rows: Ragged, lead: Floats, *factors: Floats | float) -> Floats:
    products = np.empty((2, 3, lead.shape[1]))
    for place, factor in enumerate(factors):
        np.multiply(lead, factor, out=products[:, place])
    return rows.sums(products.reshape(6, -1)).reshape(2, 3, -1)


def _phi_of_moving(rows: Ragged, lead: Floats, terms: Terms, tau: Floats) -> Floats:
    """m = τ·f′, for a value that would have been another under another θ."""
    sums = _phi_sums(rows, lead, terms.slope, terms.curvature, terms.curvature * rows.values)
    slope, curvature, curvature_y = sums.swapaxes(0, 1)
    return np.stack([tau * slope, -tau * curvature, tau * curvature_y + slope], axis=1)


def _phi_of_fixed(
    rows: Ragged, lead: Floats, y: Floats, log_rate: Floats, slope: Floats | float, tau: Floats
) -> Floats:
    """m = ln τ + `log_rate`, at a y that was set in advance. `slope` is that of the latter in z."""
    by_tau = slope * y + rows.spread(1 / tau)
    return _phi_sums(rows, lead, log_rate + rows.spread(np.log(tau)), -slope, by_tau)


def _phi_of_intervals(
    rows: Ragged,
    leads: Sequence[Floats],
    log_probability: Floats,
    ends: tuple[IntervalEnd, ...],
    tau: Floats,
) -> Floats:
    """At each end the rate is the density over P, and P moves with both ends."""
    by_z, by_z_y = _interval_slopes(ends)
    sums = _phi_sums(rows, leads[0] + leads[1], -log_probability, by_z, -by_z_y)
    for lead, (y, density, _) in zip(leads, ends, strict=True):
        sums += _phi_of_fixed(rows, lead, y, density.value, density.slope, tau)
    return sums
