"""The life of a unit that fails by whichever of several independent modes comes first.

The modes' cumulative hazards add, and so do their log-likelihoods.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.bands import Band
from app.compute.life.fit import LifeIntervalChoice, LifeOptions
from app.compute.life.together import both_limits, on_one_axis, twice
from app.compute.likelihood.batch import BatchFit
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import StandardDistribution
from app.compute.likelihood.lots import fit_lots
from app.compute.likelihood.observations import Axis
from app.compute.likelihood.quantities import Slope
from app.compute.likelihood.regression import Regression
from app.compute.numerics.roots import Evaluate, Selection, find_roots
from app.compute.samples.lots import Lots


class _Gathered(NamedTuple):
    """The log of all modes' hazard since the age, by problems."""

    value: Floats
    rate: Floats
    """Its slope in y."""
    shares: Floats
    """Modes by problems: each hazard at y, over the whole."""
    slopes: Floats
    """Of each log hazard in its z."""


@dataclass(frozen=True)
class Hazards:
    """Mode m has z = τₘ·(y − muₘ)/sigmaₘ − γₘ, so that its estimate is (γ, τ) = (0, 1)."""

    model: Regression
    mu: Floats
    sigma: Floats
    """These two are columns."""
    age: float | None

    @property
    def standard(self) -> StandardDistribution:
        return self.model.groups.standard

    def parameters(self, theta: Floats) -> Floats:
        """(γ, τ) by modes by problems."""
        return self.model.of_groups(theta).reshape(2, -1, len(self.mu)).transpose(0, 2, 1)

    def _z(self, parameters: Floats, y: Floats | float) -> Floats:
        return np.asarray(parameters[1] * (y - self.mu) / self.sigma - parameters[0])

    def gathered(self, parameters: Floats, y: Floats) -> _Gathered:
        z = self._z(parameters, y)
        logs = self.standard.log_cumulative_hazard(z)
        if self.age is not None:
            early = self.standard.log_cumulative_hazard(self._z(parameters, self.age))
            logs = logs + np.log(-np.expm1(np.minimum(early - logs, 0)))
        value = np.logaddexp.reduce(logs)
        log_hazards, slopes = self.standard.log_hazard(z)
        shares = np.exp(log_hazards - value)
        rate = (shares * parameters[1] / self.sigma).sum(axis=0)
        return _Gathered(value, rate, shares, slopes + np.zeros_like(z))

    def level(self, theta: Floats, y: Floats) -> tuple[Slope, Floats]:
        """The log hazard gathered by y as a function of θ, and its slope in y."""
        parameters = self.parameters(theta)
        value, rate, shares, slopes = self.gathered(parameters, y)
        ends = [(y, shares, slopes)]
        if self.age is not None:
            log_hazards, early = self.standard.log_hazard(self._z(parameters, self.age))
            ends.append(
                (np.full_like(y, self.age), -np.exp(log_hazards - value), early + 0 * shares)
            )
        gradient, bend = np.zeros(theta.shape), np.zeros((len(theta), *theta.shape))
        by_gamma, by_tau = self.model.design.transpose(1, 0, 2)[..., None]
        for end, shares, slopes in ends:
            # ∂z/∂θ, as modes by parameters by problems.
            rows = by_tau * ((end - self.mu) / self.sigma)[:, None] - by_gamma
            gradient += np.einsum("mk,mpk->pk", shares, rows)
            weighted = (rows * (shares * slopes)[:, None]).transpose(2, 1, 0)
            bend += (weighted @ rows.transpose(2, 0, 1)).transpose(1, 2, 0)
        return Slope(value, gradient, bend - gradient[:, None] * gradient), rate

    def positions(self, theta: Floats, hazards: Floats) -> Floats:
        """The y by which each hazard is gathered."""
        parameters = self.parameters(theta)
        gamma, tau = parameters
        before: Floats | float = 0.0
        if self.age is not None:
            before = -self.standard.log_survival(self._z(parameters, self.age)).value

        def first_to_gather(hazard: Floats) -> Floats:
            z = self.standard.at_cumulative_hazard(hazard + before)
            return np.asarray((self.mu + self.sigma * (z + gamma) / tau).min(axis=0))

        def misses(some: Selection) -> Evaluate:
            def miss(y: Floats) -> tuple[Floats, Floats]:
                found = self.gathered(parameters[..., some], y)
                return found.value - np.log(hazards[some]), found.rate

            return miss

        # Some mode gathers at least an equal share of the whole, and none more than all of it.
        low, high = first_to_gather(hazards / len(self.mu)), first_to_gather(hazards)
        return find_roots(misses, high, low, high, 1e-8 * self.sigma.min())


@dataclass(frozen=True)
class CombinedFigure:
    """A `Quantity`: the y at each of these hazards, or else the log hazard at each of these y."""

    hazards: Hazards
    arguments: Floats
    is_life: bool

    def __len__(self) -> int:
        return len(self.arguments)

    def take(self, problems: Ints) -> Self:
        return replace(self, arguments=self.arguments[problems])

    def at(self, theta: Floats) -> Slope:
        if not self.is_life:
            return self.hazards.level(theta, self.arguments)[0]
        y = self.hazards.positions(theta, self.arguments)
        level, rate = self.hazards.level(theta, y)
        assert level.bend is not None
        return Slope(y, -level.gradient / rate, -level.bend / rate)


@dataclass(frozen=True)
class CompetingModes:
    options: LifeOptions
    axis: Axis
    hazards: Hazards

    @classmethod
    def of(cls, lots: Lots, options: LifeOptions) -> Self:
        """`lots` has one for each mode, and each has a maximum."""
        family, count = options.family, len(lots)
        data, axis = on_one_axis(lots, family.is_logarithmic)
        fits = fit_lots(data, family.standard, options.known_sigma)
        design = np.eye(2 * count).reshape(count, 2, -1)
        groups = Likelihood.of(data, family.standard, fits.mu, fits.sigma)
        if options.known_sigma:
            model = Regression(groups, design[..., ::2], fixed_tau=1.0)
        else:
            model = Regression(groups, design)
        age = axis.positions(np.array([options.asked.age], dtype=float)).item()
        hazards = Hazards(
            model, fits.mu[:, None], fits.sigma[:, None], age if np.isfinite(age) else None
        )
        return cls(options, axis, hazards)

    def life_estimates(self, fractions: Floats) -> Floats:
        theta = self._estimate.repeat(len(fractions), axis=1)
        return np.asarray(self.axis.times(self.hazards.positions(theta, -np.log1p(-fractions)))[0])

    def lives(self, fractions: Floats, own: Band) -> Band:
        """`own` has the same lives of each mode alone."""
        figure = CombinedFigure(self.hazards, twice(-np.log1p(-fractions)), is_life=True)
        limits = both_limits(self.hazards.model, self._estimate, figure, self.options)
        return self._within(Band(self.life_estimates(fractions), *self.axis.times(limits)), own)

    def reliabilities(self, times: Floats, own: Band) -> Band:
        y, age = self.axis.positions(times)[0], self.hazards.age
        can_fail = y > (-np.inf if age is None else age)
        levels = np.full((3, len(y)), -np.inf)
        if self.options.interval_method is LifeIntervalChoice.NONE:
            levels[1:] = np.nan
        theta = self._estimate.repeat(np.count_nonzero(can_fail), axis=1)
        if theta.size:
            levels[0, can_fail] = self.hazards.level(theta, y[can_fail])[0].value
            figure = CombinedFigure(self.hazards, twice(y[can_fail]), is_life=False)
            levels[1:, can_fail] = both_limits(
                self.hazards.model, self._estimate, figure, self.options
            )
        return self._within(Band(*levels).falling(lambda level: np.exp(-np.exp(level))), own)

    @property
    def _estimate(self) -> Floats:
        return np.asarray(self.hazards.model.design[:, 1].sum(axis=0)[:, None])

    def _within(self, band: Band, own: Band) -> Band:
        """The whole lasts no longer than any part, so no lower bound may pass a mode's own.

        The search follows the mode that leads at the estimate, and could miss a less certain one.
        """
        lower = np.minimum(band.lower, own.lower.min(axis=0))
        return band._replace(lower=lower).sided(self.options.asked.confidence)


def combined_figures(
    lots: Lots, remaining: Flags, each: BatchFit, options: LifeOptions
) -> tuple[Band, Band]:
    """The lives and reliabilities of the remaining modes together; NaN if one of them has no fit.

    `each` has the fits of `lots`, of which every mode has one.
    """
    asked, chosen = options.asked, np.flatnonzero(remaining)
    fractions, times = np.array(asked.life_fractions), np.array(asked.reliability_times)
    if remaining[list(each.faults)].any():
        lives, reliabilities = (np.full((3, len(one)), np.nan) for one in (fractions, times))
        return Band(*lives), Band(*reliabilities)
    figures = [
        np.concatenate([one.figures.lives, one.figures.reliabilities], 2) for one in each.parts
    ]
    rows = remaining[np.concatenate([one.numbers for one in each.parts])]
    own = Band(*np.concatenate(figures, axis=1)[:, rows])
    own_lives, own_reliabilities = (
        own.at(np.s_[:, : len(fractions)]),
        own.at(np.s_[:, len(fractions) :]),
    )
    if len(chosen) == 1:
        return own_lives.at(0), own_reliabilities.at(0)
    modes = CompetingModes.of(lots.take(chosen), options)
    return modes.lives(fractions, own_lives), modes.reliabilities(times, own_reliabilities)
