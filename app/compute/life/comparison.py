"""Whether lots differ in shape or in life, and by how much."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import scipy

from app.compute.arrays import Flags, Floats, Ints
from app.compute.bands import Band
from app.compute.errors import NoEstimateError
from app.compute.life.fit import LifeIntervalChoice, LifeOptions
from app.compute.life.log_rank import log_rank_test
from app.compute.life.together import as_one_lot, both_limits, on_one_axis, twice
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.hypotheses import ModelTest, location_test, shape_test
from app.compute.likelihood.lots import LotFits, fit_lots
from app.compute.likelihood.maximum import climb
from app.compute.likelihood.observations import Observations, held_exp
from app.compute.likelihood.quantities import Linear, Position, Quantity
from app.compute.likelihood.regression import Regression
from app.compute.samples.lots import Lots

SIGNIFICANCE = 0.05
SMALL_LOT = 15
"""With fewer units in a lot, the log-rank test rejects too often."""
# In σs: how far from the data a bound on a lot without failures is looked for.
_SEARCH_STEPS = (0, 1, 2, 4, 8, 16, 32, 64)


@dataclass(frozen=True)
class Comparison:
    common_shape_test: ModelTest | None
    common_scale_test: ModelTest | None
    identical_test: ModelTest | None
    log_rank_test: ModelTest | None
    corrected: bool
    """Whether the first three are by r*."""
    sigma: float
    """Common to all lots."""
    contrasts: Band
    """Each later lot's life against the first lot's: a ratio where y is the logarithm of the time,
    and otherwise a difference."""


def compare(lots: Lots, order: Ints, has_fit: Flags, options: LifeOptions) -> Comparison:
    """`order` is that in which the tests free the lots. `has_fit` tells which have their own."""
    family, known_sigma = options.family, options.known_sigma
    data, axis = on_one_axis(lots, family.is_logarithmic)
    _check_existence(data, known_sigma is not None)
    rows = data.failures, data.survivals, data.tied_survivals, data.interval_ends
    failures, survivals, tied, ends = map(as_one_lot, rows)
    pooled = Observations(failures, survivals, tied, ends, data.interval_widths)
    null = fit_lots(pooled, family.standard, known_sigma)
    each = np.ones(len(lots))
    groups = Likelihood.of(data, family.standard, null.mu * each, null.sigma * each)
    common = _CommonShape.of(groups, options)

    corrected = options.small_sample_correction
    if corrected is None:
        corrected = options.interval_method is not LifeIntervalChoice.LIKELIHOOD_RATIO
    ordered = groups.take(order)
    of_scale = location_test(ordered, each[:, None], corrected, known_sigma is not None)
    of_shape = (
        None if known_sigma else shape_test(ordered, _own(ordered, has_fit[order]), corrected)
    )
    spread = float(null.sigma[0] * common.sigma * (1 if family.is_logarithmic else axis.unit[0]))
    contrasts = common.differences().rising(lambda sigmas: spread * sigmas)
    if family.is_logarithmic:
        contrasts = contrasts.rising(held_exp)
    return Comparison(
        of_shape,
        of_scale,
        of_scale + of_shape if of_scale and of_shape else of_scale,
        log_rank_test(lots),
        corrected,
        known_sigma or spread,
        contrasts.sided(options.asked.confidence),
    )


def _check_existence(data: Observations, sigma_is_known: bool) -> None:
    if not data.failure_count.any():
        raise NoEstimateError(
            "No lot has a failure, so there is nothing to compare. For a lower bound on each "
            "lot's life, use /v1/life/fit-batch with known_shape.",
            "/lots",
        )
    if not (sigma_is_known or (data.latest_survival > data.first_failure).any()):
        raise NoEstimateError(
            "In each lot all the failures can have happened at one time that no unit outlasted, so "
            "the data show no spread against which to judge the lots' differences. Give "
            "known_shape, or use distribution exponential.",
            "/lots",
        )


def _own(groups: Likelihood, has_fit: Flags) -> LotFits:
    figures = np.full((2, len(has_fit)), np.nan)
    if has_fit.any():
        fits = fit_lots(groups.data.take(np.flatnonzero(has_fit)), groups.standard)
        figures[:, has_fit] = fits.mu, fits.sigma
    return LotFits(*figures)


@dataclass(frozen=True)
class _CommonShape:
    """The fit of one σ, and a μ for each lot, on the axis of `groups`."""

    groups: Likelihood
    options: LifeOptions
    mu: Floats
    """inf for a lot without failures, and −inf for one of which no unit is known to have lasted."""
    sigma: float

    @classmethod
    def of(cls, groups: Likelihood, options: LifeOptions) -> "_CommonShape":
        data = groups.data
        pinned = np.flatnonzero(np.isfinite(data.latest_survival - data.first_failure))
        mu = np.where(data.failure_count > 0, -np.inf, np.inf)
        if len(pinned):
            model = Regression.of(
                groups.take(pinned), np.eye(len(pinned)), bool(options.known_sigma)
            )
            top = climb(model, model.standard_theta)
            if top.converged[0] and not model.is_flat(top.theta)[0]:
                gammas, taus = model.of_groups(top.theta)
                mu[pinned] = gammas / taus
                return cls(groups, options, mu, float(1 / taus[0]))
        raise NoEstimateError(
            "The likelihood of one shape for all lots has no maximum: the lots' data do not show "
            "how the fraction failed grows with time. Add failure times or a later inspection, "
            "or use distribution exponential.",
            "/lots",
        )

    def differences(self) -> Band:
        """Each later lot's μ less the first lot's, in σs."""
        estimates = (self.mu[1:] - self.mu[0]) / self.sigma
        bounds = np.full((2, len(estimates)), np.nan)
        pinned = np.flatnonzero(np.isfinite(self.mu))
        if pinned[0] == 0:
            model = self._model(pinned, self.mu[pinned], np.eye(len(pinned)))
            weights = np.eye(len(model.standard_theta))[:, 1 : len(pinned)]
            weights[0] = -1
            changes: Quantity = Linear(twice(weights))
            if not self.options.known_sigma:
                changes = Position(twice(weights), np.zeros(len(changes)))
            found = both_limits(model, model.standard_theta, changes, self.options)
            bounds[:, pinned[1:] - 1] = estimates[pinned[1:] - 1] + found
        if self.options.interval_method is not LifeIntervalChoice.NONE:
            for lot in np.flatnonzero(np.isfinite(self.mu) != np.isfinite(self.mu[0])).tolist():
                bound = -self._nearest(0, lot) if pinned[0] else self._nearest(lot, 0)
                bounds[int(estimates[lot - 1] < 0), lot - 1] = bound
        return Band(np.where(np.isfinite(estimates), estimates, np.nan), *bounds)

    def _model(self, lots: Ints, mu: Floats, regressors: Floats) -> Regression:
        """Standardised by these μs and the common σ."""
        data, sigma = self.groups.data.take(lots), np.full(len(lots), self.sigma)
        groups = Likelihood.of(data, self.groups.standard, mu, sigma)
        return Regression.of(groups, regressors, bool(self.options.known_sigma))

    def _nearest(self, loose: int, partner: int) -> float:
        """The one bound on an infinite μ of `loose` less the μ of `partner`, in σs.

        It is where the profile likelihood has fallen to the tail probability: the chance of so
        one-sided an outcome. For exponential lives that is the exact binomial bound.
        """
        pinned, data = np.flatnonzero(np.isfinite(self.mu)), self.groups.data
        own, side = np.eye(len(pinned)), np.sign(self.mu[loose])
        alone = self._model(pinned, self.mu[pinned], own)
        floor = alone.groups.value(alone.of_groups(alone.standard_theta)).sum()
        floor += np.log(self.options.asked.confidence.tail)
        lots, regressors = np.append(pinned, loose), np.vstack([own, own[pinned == partner]])
        edge = (data.latest_survival if side > 0 else data.first_failure)[loose]

        def surplus(beyond: float) -> float:
            mu = np.append(self.mu[pinned], edge + side * beyond * self.sigma)
            model = self._model(lots, mu, regressors)
            top = climb(model, model.standard_theta)
            return float(model.groups.value(model.of_groups(top.theta)).sum() - floor)

        if not np.isfinite(edge):
            return np.nan
        outwards = 1 if surplus(0) < 0 else -1
        for near, far in pairwise(outwards * step for step in _SEARCH_STEPS):
            if outwards * surplus(far) > 0:
                beyond = scipy.optimize.brentq(surplus, near, far, xtol=1e-9)
                return float((edge - self.mu[partner]) / self.sigma + side * beyond)
        return np.nan
