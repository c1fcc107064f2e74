"""Covariates: one model over several groups, each with its (γ, τ) linear in the model's θ."""

from dataclasses import dataclass, replace

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.surface import Expansion


@dataclass(frozen=True)
class Regression:
    """A `Surface` whose problems share one design.

    `groups` has a lot for each group of the first problem, then for each of the next, and so on.
    """

    groups: Likelihood
    design: Floats
    """Groups by (γ, τ) by parameters."""
    fixed_tau: float = 0.0
    """Added to every τ: 1 where the shape is known and the design leaves it out."""

    @classmethod
    def of(
        cls, groups: Likelihood, regressors: Floats, sigma_is_known: bool = False
    ) -> "Regression":
        """γ = regressors·θ[:-1], and one τ = θ[-1]. With a known σ, θ has no τ."""
        count = regressors.shape[1]
        design = np.zeros((len(regressors), 2, count + (not sigma_is_known)))
        design[:, 0, :count], design[:, 1, count:] = regressors, 1
        return cls(groups, design, float(sigma_is_known))

    @property
    def sizes(self) -> Ints:
        group_count, _, size = self.design.shape
        rows = self.groups.sizes.reshape(-1, group_count).sum(axis=1)
        return np.asarray(rows + (group_count + size) * size)

    @property
    def standard_theta(self) -> Floats:
        """For one problem of `of`: the θ of the figures by which the groups were standardised."""
        return self.design[0, 1, :, None].copy()

    def take(self, problems: Ints) -> "Regression":
        count = len(self.design)
        lots = (count * problems[:, None] + np.arange(count)).ravel()
        return replace(self, groups=self.groups.take(lots))

    def anchored(self, estimate: Floats) -> "Regression":
        return replace(self, groups=self.groups.anchored(self.of_groups(estimate)))

    def of_groups(self, theta: Floats) -> Floats:
        """(γ, τ) by the lots of `groups`."""
        each: Floats = (self.design @ theta).transpose(1, 2, 0).reshape(2, -1)
        each[1] += self.fixed_tau
        return each

    def taus(self, theta: Floats) -> Floats:
        return self.design[:, 1] @ theta + self.fixed_tau

    def is_flat(self, theta: Floats) -> Flags:
        flat = self.groups.is_flat(self.of_groups(theta)).reshape(-1, len(self.design))
        return np.asarray(flat.all(axis=1))

    def expand(self, theta: Floats) -> Expansion:
        each = self.groups.expand(self.of_groups(theta))
        value = each.value.reshape(-1, len(self.design)).sum(axis=1)
        gradient, information = self._vector(each.gradient), self._matrix(each.information)
        if not each.is_anchored:
            return Expansion.plain(value, gradient, information)
        phi, jacobian = self._vector(each.phi), self._matrix(each.phi_jacobian)
        return Expansion(value, gradient, information, phi, jacobian)

    @property
    def _columns(self) -> Floats:
        return self.design.reshape(-1, self.design.shape[2]).T

    def _vector(self, of_groups: Floats) -> Floats:
        return self._columns @ of_groups.T.reshape(-1, 2 * len(self.design)).T

    def _matrix(self, of_groups: Floats) -> Floats:
        blocks = of_groups.transpose(2, 0, 1).reshape(-1, len(self.design), 2, 2)
        weighted = (blocks @ self.design).reshape(len(blocks), 2 * len(self.design), -1)
        return (self._columns @ weighted).transpose(1, 2, 0)
