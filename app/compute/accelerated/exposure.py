"""Nelson's cumulative exposure: the log-likelihood of units whose stress changes in steps.

By time t a unit has used up E = Σ (time in the step)/(the step's scale), and w = ln E is σ times a
standard variate z. The parameters are those of a regression, θ = ((β − β̂)/σ, σ̂/σ) about a
reference fit. docs/accelerated.md gives the formulas of φ.

Arrays here start with the problems, so that numpy's matrix products apply. The `Surface` itself
has them last, like any other.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.compute.accelerated.profiles import Profiles
from app.compute.arrays import Flags, Floats, Ints
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import StandardDistribution
from app.compute.likelihood.observations import Observations, log_ratio
from app.compute.likelihood.surface import Expansion
from app.compute.samples.ragged import Ragged

# An interval's start is its end less its width, and may miss the end of a step by rounding.
_SAME_TIME = 1e-13
_FLAT_TAU = 1e-4


class Parts(NamedTuple):
    """Where each kind of moment stands among all."""

    failures: slice
    tied: slice
    survivals: slice
    starts: slice
    ends: slice
    changes: slice
    entries: slice
    """Of the moments in `Moments.late`, row for row. They serve φ alone."""


@dataclass(frozen=True)
class Moments:
    """Every time at which the likelihood needs the exposure, and the steps that lead there."""

    data: Observations
    constant: float
    """What turns the sum of the terms into the log-likelihood of the log times."""
    parts: Parts
    counts: Floats
    """For a change of stress: the share of its level's failures whose times would show it."""
    late: Ints
    """The moments of units that entered late."""
    steps: Ints
    """The step of each moment, as a cell of `durations`. For a change, the step that ends."""
    elapsed: Floats
    """Since the start of that step."""
    durations: Floats
    """Levels by steps, filled up with 0. The last step of a level has 0 too."""
    regressors: Floats
    offsets: Floats
    """These two have a row for each cell of `durations`."""

    @classmethod
    def of(
        cls,
        levels: Likelihood,
        unit: float,
        profiles: Profiles,
        regressors: Floats,
        offsets: Floats,
    ) -> "Moments":
        """`levels` has the log times in this `unit`. The others have a row for each step."""
        data, ends = levels.data, profiles.ends
        places = np.arange(len(ends.values)) - ends.spread(ends.starts)
        cells = ends.owners * ends.sizes.max() + places
        has_next = places < ends.spread(ends.sizes - 1)
        log_ends = ends.with_values(log_ratio(ends.values, np.array(unit)))
        on_log_axis = replace(profiles, ends=log_ends.with_values(log_ends.values + _SAME_TIME))

        widths, intervals = data.interval_widths, data.interval_ends
        starts = intervals.with_values(intervals.values - np.where(widths < np.inf, widths, 0))
        changes = log_ends.where(has_next)
        # Between two inspections a change does not show.
        shown = changes.spread(1 - intervals.units / np.maximum(data.failure_count, 1))
        kinds = [data.failures, data.tied_survivals, data.survivals, starts, intervals]
        late = np.flatnonzero(np.concatenate([_entries(rows) for rows in kinds]) > -np.inf)
        kinds += [replace(changes, counts=shown), *(rows.entry_rows() for rows in kinds)]
        steps = [on_log_axis.steps_of(rows) for rows in kinds]

        def in_cells(of_steps: Floats) -> Floats:
            """A cell without a step repeats the first step, so that its rate is finite."""
            filled = of_steps[:1].repeat(len(data) * ends.sizes.max(), axis=0)
            filled[cells] = of_steps
            return filled

        durations = np.zeros((len(data), ends.sizes.max()))
        durations.flat[cells] = np.where(has_next, ends.values - profiles.starts, 0) / unit
        step, times = np.concatenate(steps), np.exp(np.concatenate([one.values for one in kinds]))
        edges = np.cumsum([0, *map(len, steps[:6]), len(late)]).tolist()
        return cls(
            data,
            float(levels.constant.sum() + data.failures.counts @ data.failures.values),
            Parts(*map(slice, edges, edges[1:])),
            np.concatenate([rows.counts for rows in kinds]),
            late,
            cells[step],
            times - profiles.starts[step] / unit,
            durations,
            in_cells(regressors),
            in_cells(offsets - np.log(unit)),
        )

    @cached_property
    def _products(self) -> Floats:
        """x·xᵀ of each cell's regressors, flat. The first is 1, and the first few are x."""
        x = self.regressors
        return np.asarray(x[:, :, None] * x[:, None]).reshape(len(x), -1)

    def exposure(self, coefficients: Floats) -> "Exposure":
        """At each row of coefficients."""
        count, size = coefficients.shape
        mu = coefficients @ self.regressors.T + self.offsets
        least = mu.min(axis=1, keepdims=True)
        rates = np.exp(least - mu)[..., None] * self._products
        whole = (rates * self.durations.reshape(-1, 1)).reshape(count, *self.durations.shape, -1)
        before = np.zeros_like(whole)
        np.cumsum(whole[:, :, :-1], axis=2, out=before[:, :, 1:])
        sums = rates.take(self.steps, axis=1) * self.elapsed[:, None]
        sums += before.reshape(rates.shape).take(self.steps, axis=1)
        total = sums[..., 0]
        squares = sums / total[..., None]
        return Exposure(np.log(total) - least, squares[..., :size], squares, mu)

    def observations(self, coefficients: Floats) -> Observations:
        """The data as log exposures, which all have one distribution: that of σ·z."""
        data, parts, w = self.data, self.parts, self.exposure(coefficients[None]).log[0]
        return Observations(
            replace(data.failures, values=w[parts.failures], entries=None),
            replace(data.survivals, values=w[parts.survivals], entries=None),
            replace(data.tied_survivals, values=w[parts.tied], entries=None),
            replace(data.interval_ends, values=w[parts.ends], entries=None),
            np.where(data.interval_widths < np.inf, w[parts.ends] - w[parts.starts], np.inf),
        )


def _entries(rows: Ragged) -> Floats:
    return np.full(len(rows.values), -np.inf) if rows.entries is None else rows.entries


class Exposure(NamedTuple):
    """Problems by moments."""

    log: Floats
    mean: Floats
    """Of the regressors so far, weighted by exposure: minus the gradient of `log`."""
    squares: Floats
    """The same mean of x·xᵀ, flat."""
    mu: Floats
    """Problems by cells."""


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
