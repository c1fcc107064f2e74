"""The figures of single lots that get bounds, whatever the family and the interval method.

They are stated for lots standardised by their maximum-likelihood fit, whose estimate is therefore
θ = (0, 1), and they are the columns of one array of lots by figures:

    ln τ | the y of the mean | of the scale | of each life | the level at each reliability time

A level is the z of that time or, given an age, the log of the hazard gathered since that age.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from app.compute.arrays import Floats
from app.compute.likelihood.families import Family, quantile
from app.compute.likelihood.quantities import (
    HazardSince,
    Joined,
    Linear,
    MeanPosition,
    Position,
    PositionSince,
    Quantity,
)
from app.compute.numerics.roots import Selection

LOG_SHAPE, MEAN, SCALE, FIRST_LIFE = range(4)


@dataclass(frozen=True)
class Limits:
    """Each is lots by figures. NaN is a bound not offered, infinity one that is unlimited."""

    lower: Floats
    upper: Floats

    def put(self, lots: Selection, part: "Limits") -> None:
        self.lower[lots], self.upper[lots] = part.lower, part.upper


@dataclass(frozen=True)
class Targets:
    family: Family
    sigma: Floats
    """Each lot's estimate, before it was standardised."""
    fractions: Floats
    times: Floats
    """Lots by reliability times, standardised. None is before the age."""
    ages: Floats | None
    tail: float

    @property
    def positions(self) -> slice:
        """The mean, the scale and the lives."""
        return slice(MEAN, FIRST_LIFE + len(self.fractions))

    @property
    def lives(self) -> slice:
        return slice(FIRST_LIFE, FIRST_LIFE + len(self.fractions))

    @property
    def levels(self) -> slice:
        return slice(self.lives.stop, self.lives.stop + self.times.shape[1])

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.sigma), self.levels.stop

    @cached_property
    def deviate(self) -> float:
        return -float(ndtri(self.tail))

    @cached_property
    def quantiles(self) -> Floats:
        return quantile(self.family.standard, self.fractions)

    def take(self, lots: Selection) -> "Targets":
        if isinstance(lots, slice):
            return self
        ages = None if self.ages is None else self.ages[lots]
        return replace(self, sigma=self.sigma[lots], times=self.times[lots], ages=ages)

    def no_limits(self) -> Limits:
        return Limits(*np.full((2, *self.shape), np.nan))

    def quantities(self) -> Joined:
        """Problems by figure, then by side, then by lot. The shape's is τ itself."""
        standard, size = self.family.standard, 2 * len(self.sigma)

        def for_each(per_lot: Floats, count: int = 1) -> Floats:
            return per_lot[None].repeat(2 * count, axis=0).ravel()

        def weights(of_gamma: float, of_tau: Floats | float, count: int = 1) -> Floats:
            both = np.empty((2, count * size))
            both[0], both[1] = of_gamma, of_tau
            return both

        def positions(quantiles: list[float]) -> Position:
            return Position(weights(1, 0, len(quantiles)), np.array(quantiles).repeat(size))

        life_count, time_count = len(self.fractions), self.times.shape[1]
        times = self.times.T.repeat(2, axis=0).ravel()
        parts: list[Quantity] = [Linear(weights(0, 1))]
        quantiles = [0.0]
        if self.family.is_logarithmic:
            parts.append(MeanPosition(weights(1, 0), for_each(self.sigma), standard))
        else:
            quantiles.insert(0, standard.mean)
        if self.ages is None:
            parts.append(positions([*quantiles, *self.quantiles.tolist()]))
            parts.append(Linear(weights(-1, times, time_count)))
        else:
            parts.append(positions(quantiles))
            hazards = -np.log1p(-self.fractions).repeat(size)
            parts.append(PositionSince(for_each(self.ages, life_count), hazards, standard))
            parts.append(HazardSince(for_each(self.ages, time_count), times, standard))
        return Joined([part for part in parts if len(part)])

    def at(self, gamma: Floats, tau: Floats) -> Floats:
        """Lots by figures, at one θ for each lot."""
        standard, figures = self.family.standard, np.empty(self.shape)
        mu = gamma / tau
        if self.family.is_logarithmic:
            excess = standard.log_mean_exp_value(self.sigma / tau) / self.sigma
        else:
            excess = standard.mean / tau
        figures[:, LOG_SHAPE], figures[:, MEAN], figures[:, SCALE] = np.log(tau), mu + excess, mu
        gamma, tau = gamma[:, None], tau[:, None]
        quantiles, levels = self.quantiles, tau * self.times - gamma
        if self.ages is not None:
            at_age = tau * self.ages[:, None] - gamma
            gathered = -standard.log_survival(at_age).value - np.log1p(-self.fractions)
            quantiles = standard.at_cumulative_hazard(gathered)
            early, late = map(standard.log_cumulative_hazard, (at_age, levels))
            levels = late + np.log(-np.expm1(early - late))
        figures[:, self.lives], figures[:, self.levels] = (gamma + quantiles) / tau, levels
        return figures

    def at_known_shape(self, least_gamma: Floats, greatest_gamma: Floats) -> Limits:
        """With τ fixed at 1, every bound follows from those on γ."""
        ones = np.ones(len(self.sigma))
        lower, upper = self.at(least_gamma, ones), self.at(greatest_gamma, ones)
        lower[:, self.levels], upper[:, self.levels] = (
            upper[:, self.levels],
            lower[:, self.levels].copy(),
        )
        lower[:, LOG_SHAPE] = upper[:, LOG_SHAPE] = np.nan
        return Limits(lower, upper)

    def reliabilities(self, levels: Floats) -> Floats:
        if self.ages is not None:
            return np.exp(-np.exp(levels))
        return np.exp(self.family.standard.log_survival(levels).value)
