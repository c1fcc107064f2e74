"""Each lot on its own, as a regression with an intercept only: its fit and its bounds."""

from dataclasses import dataclass, replace

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import StandardDistribution, quantile
from app.compute.likelihood.limits import Summits, bisected_limits, limits, wald_limits
from app.compute.likelihood.matrices import applied, dot
from app.compute.likelihood.maximum import climb
from app.compute.likelihood.modified_root import Guard
from app.compute.likelihood.observations import Observations
from app.compute.likelihood.quantities import Linear, Quantity
from app.compute.likelihood.regression import Regression
from app.compute.likelihood.surface import Surface
from app.compute.likelihood.targets import LOG_SHAPE, MEAN, SCALE, Limits, Targets

# With a standard error above this, the estimate of γ has run off along a ridge.
_ENDLESS_ERROR = 1e3
_TOO_ROUGH = 1000
# In r. Two exact failures need about this much, and more failures less.
_MOST_NARROWING = 1.0
_SIDES = np.array([-1.0, 1.0])


@dataclass(frozen=True)
class LotFits:
    """Each lot's μ and σ, on the axis of its observations."""

    mu: Floats
    sigma: Floats

    @property
    def found(self) -> Flags:
        return np.isfinite(self.mu + self.sigma)


def fit_lots(
    data: Observations, standard: StandardDistribution, known_sigma: float | None = None
) -> LotFits:
    """NaN where the likelihood has no maximum. `existence` says beforehand why most have none."""
    mu, sigma = rough_fits(data, standard, known_sigma)
    fits = _climbed(data, standard, LotFits(mu, sigma), known_sigma is not None)
    # Narrow intervals were widened in proportion to the rough σ, which may be far too much.
    if data.has_intervals and len(lots := np.flatnonzero(fits.sigma * _TOO_ROUGH < sigma)):
        again = _climbed(data.take(lots), standard, LotFits(fits.mu[lots], fits.sigma[lots]), False)
        fits.mu[lots], fits.sigma[lots] = again.mu, again.sigma
    return fits


def _climbed(
    data: Observations, standard: StandardDistribution, rough: LotFits, sigma_is_known: bool
) -> LotFits:
    likelihood = Likelihood.of(data, standard, rough.mu, rough.sigma)
    surface, start = _surface(likelihood, sigma_is_known)
    top = climb(surface, start)
    gamma, tau = top.theta[0], 1.0 if sigma_is_known else top.theta[-1]
    is_flat = surface.is_flat(top.theta)
    if np.count_nonzero(is_flat):
        # An interval with a start has no probability at an infinite σ, unless entry was late.
        is_flat &= data.has_entries | (data.interval_ends.smallest(data.interval_widths) == np.inf)
    found = top.converged & ~is_flat
    if np.count_nonzero(data.has_entries):
        variance = Summits.of(surface, top.theta, corrected=False).covariance[0, 0]
        found &= ~data.has_entries | (variance < _ENDLESS_ERROR**2)
    mu, sigma = rough.mu + rough.sigma * gamma / tau, rough.sigma / tau
    return LotFits(*np.where(found, [mu, sigma], np.nan))


def rough_fits(
    data: Observations, standard: StandardDistribution, known_sigma: float | None = None
) -> tuple[Floats, Floats]:
    """A μ and σ at which no term overflows: the latest survivor sits at the fraction failed."""
    latest = data.latest_survival
    sigma = (
        (latest - data.first_failure) / 2
        if known_sigma is None
        else np.full(len(data), known_sigma)
    )
    return latest - sigma * quantile(standard, data.failure_count / (data.sample_size + 1)), sigma


def _surface(likelihood: Likelihood, sigma_is_known: bool) -> tuple[Surface, Floats]:
    """With the θ that stands for the figures by which the lots were standardised."""
    theta = likelihood.standard_theta
    if sigma_is_known:
        return Regression.of(likelihood, np.ones((1, 1)), sigma_is_known), theta[:1]
    return likelihood, theta


def lot_summits(likelihood: Likelihood, sigma_is_known: bool, corrected: bool) -> Summits:
    """Of lots that were standardised by their fits."""
    return Summits.of(*_surface(likelihood, sigma_is_known), corrected)


def likelihood_limits(
    likelihood: Likelihood,
    targets: Targets,
    sigma_is_known: bool,
    corrected: bool,
) -> Limits:
    """Likelihood-ratio bounds, by r* if `corrected`."""
    summits = lot_summits(likelihood, sigma_is_known, corrected)
    guard = Guard.of(likelihood, summits.covariance) if corrected else None
    if corrected and likelihood.data.has_intervals:
        summits = replace(summits, least_roots=_least_roots(likelihood, summits, targets))
    search = _limits_at_known_sigma if sigma_is_known else _limits_of_figures
    return search(summits, targets, guard)


def _least_roots(likelihood: Likelihood, summits: Summits, targets: Targets) -> Floats:
    """Coarse intervals can make the likelihood a plateau, where r* rejects even the estimate.

    So the correction may narrow their bounds only so far. And without exact failures the likelihood
    is a probability: no valid test rejects a θ that gives the very data more than the tail.
    """
    data = likelihood.data
    least = np.where(data.interval_ends.sizes > 0, targets.deviate - _MOST_NARROWING, -np.inf)
    room = summits.top.value + likelihood.constant - np.log(targets.tail)
    return np.fmax(least, np.where(data.failures.sizes == 0, np.sqrt(2 * room), np.nan))


def _limits_at_known_sigma(summits: Summits, targets: Targets, guard: Guard | None) -> Limits:
    owners, sides = _problems(len(targets.sigma), 1)
    gammas = Linear(np.ones((1, len(owners))))
    found = limits(summits, owners, gammas, sides, targets.deviate, guard and guard.take(owners))
    if len(lost := np.flatnonzero(~np.isfinite(found))):
        found[lost] = bisected_limits(summits.take(owners[lost]), sides[lost], targets.deviate)
    return targets.at_known_shape(*found.reshape(2, -1))


def _limits_of_figures(summits: Summits, targets: Targets, guard: Guard | None) -> Limits:
    owners, sides = _problems(*targets.shape)
    quantity = targets.quantities()
    found = limits(summits, owners, quantity, sides, targets.deviate, guard and guard.take(owners))
    if guard is not None:
        # The guard peaks at the test's end, so a life there may be accepted though nearer ones are
        # rejected. Holding the guard at its peak up to the end finds the limit beyond it.
        near = np.flatnonzero(_may_pass_the_end(targets, guard, owners, sides, found))
        held = replace(guard.take(owners[near]), held_from=sides[near])
        farther = limits(
            summits, owners[near], quantity.take(near), sides[near], targets.deviate, held
        )
        found[near] = np.where(sides[near] * (farther - held.end) >= 0, farther, found[near])
    return _collected(targets, found)


def wald_lot_limits(likelihood: Likelihood, targets: Targets, sigma_is_known: bool) -> Limits:
    """On ln shape, on the y of each life, and on each level."""
    summits = lot_summits(likelihood, sigma_is_known, corrected=False)
    owners, sides = _problems(len(targets.sigma), 1 if sigma_is_known else targets.shape[1])
    quantity: Quantity = (
        Linear(np.ones((1, len(owners)))) if sigma_is_known else targets.quantities()
    )
    found = wald_limits(summits, owners, quantity, sides, targets.deviate)
    if sigma_is_known:
        return targets.at_known_shape(*found.reshape(2, -1))
    taus = found.reshape(targets.shape[1], -1)[LOG_SHAPE]
    taus[:] = np.exp(taus - 1)
    return _collected(targets, found)


def _problems(lot_count: int, figure_count: int) -> tuple[Ints, Floats]:
    """The owner and the side of each problem, in the order of `Targets.quantities`."""
    rows, owners = np.divmod(np.arange(2 * figure_count * lot_count), lot_count)
    return owners, _SIDES[rows % 2]


def _collected(targets: Targets, found: Floats) -> Limits:
    both = found.reshape(targets.shape[1], 2, -1).transpose(1, 2, 0)
    both[..., LOG_SHAPE] = np.log(np.maximum(both[..., LOG_SHAPE], 0))
    if targets.ages is not None:
        both[..., targets.lives] = np.maximum(both[..., targets.lives], targets.ages[:, None])
    return Limits(*both)


def _may_pass_the_end(
    targets: Targets, guard: Guard, owners: Ints, sides: Floats, found: Floats
) -> Flags:
    """Lives whose bound stops short of the test's end, though that is not plainly rejected."""
    quantiles = np.full(targets.shape[1], np.nan)
    quantiles[SCALE] = 0
    if not targets.family.is_logarithmic:
        quantiles[MEAN] = targets.family.standard.mean
    if targets.ages is None:
        quantiles[targets.lives] = targets.quantiles
    row = np.array([np.full_like(guard.end, -1), guard.end])
    margin = (2 * (abs(targets.deviate) + guard.peak) + 1) * np.sqrt(
        dot(row, applied(guard.covariance, row))
    )
    end, quantiles = guard.end[owners], quantiles.repeat(len(owners) // len(quantiles))
    return np.asarray((sides * (end - found) > 0) & (np.abs(quantiles - end) < margin[owners]))
