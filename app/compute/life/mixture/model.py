"""The likelihood of a mixture, from each population's own row terms.

A point is (a, μ₁, ln σ₁) or (a, μ₁, ln σ₁, μ₂, ln σ₂). Of two populations, the first has the
fraction 1/(1 + e⁻ᵃ). A defective fraction is exp(−a²), so that a fraction of 1 is no edge but an
ordinary maximum. A step (δa, δγ₁, δτ₁, …) turns a population's z into (1 + δτ)·z − δγ, as in the
likelihood of one population.
"""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy.special import expit, log_expit

from app.compute.arrays import Floats
from app.compute.life.mixture.ascent import Expansion
from app.compute.life.mixture.rows import Rows
from app.compute.likelihood.families import Family, Terms

MU, LOG_SIGMA = slice(1, None, 2), slice(2, None, 2)

_ROWS_AT_ONCE = 6000
_LOWEST_TAU_STEP = -0.75


class MixtureModel(StrEnum):
    """`defective_fraction`: only a fraction of the units can fail at all."""

    TWO_POPULATIONS = "two_populations"
    DEFECTIVE_FRACTION = "defective_fraction"


@dataclass(frozen=True)
class Mixture:
    model: MixtureModel
    family: Family

    @property
    def population_count(self) -> int:
        return 2 if self.model is MixtureModel.TWO_POPULATIONS else 1

    @property
    def parameter_count(self) -> int:
        return 1 + self.population_count * (1 if self.family.fixed_sigma else 2)

    def fraction(self, a: Floats) -> Floats:
        """Of the first population."""
        return expit(a) if self.population_count == 2 else np.exp(-(a**2))

    def advance(self, points: Floats, steps: Floats) -> Floats:
        moved = points.copy()
        moved[:, 0] += steps[:, 0]
        if not self.family.fixed_sigma:
            moved[:, LOG_SIGMA] -= np.log1p(steps[:, LOG_SIGMA].clip(_LOWEST_TAU_STEP))
        moved[:, MU] += np.exp(moved[:, LOG_SIGMA]) * steps[:, MU]
        return moved

    def expand(self, rows: Rows, points: Floats) -> Expansion:
        """The log-likelihood of y at each point."""
        if len(points) > 1 and len(points) * len(rows) > _ROWS_AT_ONCE:
            halves = (self.expand(rows, half) for half in np.array_split(points, 2))
            return Expansion(*map(np.concatenate, zip(*halves, strict=True)))
        if len(rows) > _ROWS_AT_ONCE:
            pieces = [self.expand(piece, points) for piece in rows.pieces(_ROWS_AT_ONCE)]
            totals = (np.sum(parts, axis=0) for parts in zip(*pieces, strict=True))
            return self._without_fixed(Expansion(*totals))
        log_fractions = self._log_fractions(points[:, :1])
        terms, total, shares = self._shares(rows, points, log_fractions.value)
        # A population that has no share in a row may have overflowed there.
        own_shares = shares[:, : self.population_count]
        np.copyto(terms, 0, where=own_shares == 0)
        _, by_gamma, by_tau, *curvatures = terms

        # The score of a row is the mean of the populations' scores, weighted by their shares.
        size = points.shape[1]
        scores = np.empty((len(points), size, len(rows)))
        scores[:, 0] = np.vecmat(log_fractions.slope, shares)
        scores[:, MU], scores[:, LOG_SIGMA] = own_shares * by_gamma, own_shares * by_tau
        gradient = scores @ rows.counts
        information = (scores * rows.counts) @ scores.mT
        # Louis's identity: take off each population's mean of curvature plus squared score.
        slope, curvature = log_fractions.slope, log_fractions.curvature
        information[:, 0, 0] -= np.vecdot(curvature + slope**2, shares @ rows.counts)
        mixed = gradient[:, 1:] * slope[:, : self.population_count].repeat(2, axis=1)
        information[:, 0, 1:] -= mixed
        information[:, 1:, 0] -= mixed
        weights, gammas = own_shares * rows.counts, np.arange(size)[MU]
        for (row, column), curvature in zip(((0, 0), (0, 1), (1, 1)), curvatures, strict=True):
            own = np.vecdot(weights, curvature - terms[1 + row] * terms[1 + column])
            information[:, gammas + row, gammas + column] += own
        information[:, gammas + 1, gammas] = information[:, gammas, gammas + 1]
        return self._without_fixed(Expansion(total @ rows.counts, gradient, information))

    def failures_explained(self, rows: Rows, points: Floats) -> Floats:
        """[point, population]: the expected number of the failures that belong to it."""
        log_fractions, explained = (
            self._log_fractions(points[:, :1]).value,
            np.zeros((len(points), 2)),
        )
        for piece in rows.pieces(_ROWS_AT_ONCE):
            explained += self._shares(piece, points, log_fractions)[2] @ piece.failure_counts
        return explained[:, : self.population_count]

    def free(self) -> list[int]:
        """The coordinates that are estimated."""
        every = range(1 + 2 * self.population_count)
        return [at for at in every if at == 0 or at % 2 or not self.family.fixed_sigma]

    def _shares(
        self, rows: Rows, points: Floats, log_fractions: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The row terms, each row's log-probability, and [point, 2, row] the shares in it."""
        terms = rows.terms(
            self.family.standard, points[:, MU, None], np.exp(points[:, LOG_SIGMA, None])
        )
        parts = terms[0]
        if self.population_count == 1:
            sound = np.full_like(parts, -np.inf)
            sound[..., rows.survival_columns] = 0
            parts = np.concatenate([parts, sound], axis=1)
        parts = parts + log_fractions[..., None]
        largest = np.maximum(parts[:, :1], parts[:, 1:])
        odds = np.exp(parts - largest)
        smaller = np.minimum(odds[:, :1], odds[:, 1:])
        return terms, (largest + np.log1p(smaller))[:, 0], odds / (1 + smaller)

    def _log_fractions(self, a: Floats) -> Terms:
        """[point, 2]: of the first population and of the rest, in a."""
        if self.population_count == 2:
            signs = np.array([1.0, -1.0])
            others = expit(-signs * a)
            return Terms(log_expit(signs * a), signs * others, -others * others[:, ::-1])
        square = a**2 + 1e-30
        odds = 1 / np.expm1(square)
        first = (-square, -2 * a, np.full_like(a, -2))
        rest = (np.log(-np.expm1(-square)), 2 * a * odds, 2 * odds * (1 - 2 * a**2 * (1 + odds)))
        return Terms(*np.concatenate([first, rest], axis=2))

    def _without_fixed(self, expansion: Expansion) -> Expansion:
        if self.family.fixed_sigma:
            _, gradient, information = expansion
            gradient[:, LOG_SIGMA] = information[:, LOG_SIGMA] = information[:, :, LOG_SIGMA] = 0
            fixed = np.arange(gradient.shape[1])[LOG_SIGMA]
            information[:, fixed, fixed] = 1
        return expansion
