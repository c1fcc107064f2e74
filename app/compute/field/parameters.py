"""The parameters that a fleet's data leave open, as weighted points.

The weights are a posterior under a prior chosen for the coverage of bounds, not for belief. With
z = τ·y − γ it is Eᵃ dγ dτ/τᵖ, where E is the expected number of failures so far.

- Where the test fixed that number, a = 0 and p = 2 make every bound exact (Lawless).
- Where few units have failed by given ages, the failures are a Poisson process. Then p = 1 is exact
  for the shape, and a = 0 and a = 1 give Garwood's two conservative bounds on E.

A fleet lies between, so p rises with the fraction failed. The constants below were chosen by
simulation; benchmarks/forecast_coverage.py measures them.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logit

from app.compute.arrays import Floats
from app.compute.field.grouping import grouped
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import fraction_failed
from app.compute.likelihood.lots import fit_lots
from app.compute.likelihood.observations import Observations
from app.compute.samples.ragged import Ragged

_LEAST_TAU_POWER = 1.2
_COUNT_POWERS = np.array([[0.25], [0.75]])
# Beyond this many rows of failures, the log-likelihood is as good as quadratic.
_MOST_FAILURE_ROWS = 1500
_RIDGE_POINTS = 17
_NEGLIGIBLE_WEIGHT = 1e-11
# In units of the largest. Where a few points hold it all, they have missed the posterior.
_LEAST_TOTAL_WEIGHT = 10

# A Fibonacci lattice, the most even one in a square. Logistic quantiles spread it over the plane
# with tails heavier than the posterior's.
_POINTS, _STRIDE = 987, 610
_UNIFORM = (np.outer([1, _STRIDE], np.arange(_POINTS) - _POINTS // 2) / _POINTS + 0.5) % 1
_DEVIATES = 0.9 * logit(_UNIFORM)
_LOG_AREAS = -np.log(_UNIFORM * (1 - _UNIFORM))
# With no failure: the number that may have been expected, over all but 1e-4 of its distribution.
_UNSEEN_FAILURES = np.geomspace(1e-4, 20, _POINTS)


@dataclass(frozen=True)
class Parameters:
    """Points at which z = τ·ẑ − γ, where ẑ is the z of the fit."""

    gamma: Floats
    tau: Floats
    lower_weights: Floats
    upper_weights: Floats
    """Each bound has its own. They sum to 1."""


def plausible_parameters(
    likelihood: Likelihood, sigma_is_known: bool, count_is_fixed: bool
) -> Parameters | None:
    """`likelihood` is of one lot, standardised by its fit. None where it is too flat for that."""
    if not likelihood.data.failure_count[0]:
        return _without_failures(likelihood)
    information = likelihood.expand(np.array([[0.0], [1.0]])).information[..., 0]
    along, across = information[0]
    data = _with_few_survivals(likelihood.data)
    likelihood = replace(likelihood, data=data)
    if sigma_is_known:
        tau, log_weights = np.ones(_POINTS), _LOG_AREAS[0]
    else:
        tau_information = max(information[1, 1] - across**2 / along, 1.0)
        tau = np.exp(_DEVIATES[1] / np.sqrt(tau_information))
        log_weights = (
            _LOG_AREAS.sum(axis=0) + np.log(tau) + _tau_prior(likelihood, tau, count_is_fixed)
        )
    ridge, offsets = -across / along * (tau - 1), _DEVIATES[0] / np.sqrt(along)
    if data.failures.sizes + data.interval_ends.sizes > _MOST_FAILURE_ROWS:
        gamma = ridge + offsets
        steps = np.array([gamma, tau - 1])
        log_weights = log_weights - np.sum(steps * (information @ steps), axis=0) / 2
    else:
        gamma = ridge + offsets + (0 if sigma_is_known else _bend(likelihood, tau, -across / along))
        copies = likelihood.take(np.zeros(_POINTS, np.int64))
        log_weights = log_weights + copies.value(np.array([gamma, tau]))
    ages, units = _watched(data)
    expected = units @ fraction_failed(likelihood.standard, np.outer(ages, tau) - gamma)
    log_weights = log_weights + _COUNT_POWERS * np.log(np.where(count_is_fixed, 1, expected))
    log_weights[~np.isfinite(log_weights)] = -np.inf
    weights = np.exp(log_weights - log_weights.max(axis=1, keepdims=True))
    if not (weights.sum(axis=1) > _LEAST_TOTAL_WEIGHT).all():
        return None
    kept = weights.max(axis=0) > _NEGLIGIBLE_WEIGHT
    lower, upper = weights[:, kept] / weights[:, kept].sum(axis=1, keepdims=True)
    return Parameters(gamma[kept], tau[kept], lower, upper)


def _without_failures(likelihood: Likelihood) -> Parameters:
    """A Weibull of known shape, whose total hazard so far is then a standard exponential.

    That is Garwood's upper bound, and the χ² bound of the fit.
    """
    total_hazard = likelihood.constant - likelihood.value(likelihood.standard_theta)
    weights = _UNSEEN_FAILURES * np.exp(-_UNSEEN_FAILURES)
    weights /= weights.sum()
    return Parameters(np.log(total_hazard / _UNSEEN_FAILURES), np.ones(_POINTS), weights, weights)


def _bend(likelihood: Likelihood, tau: Floats, slope: float) -> Floats:
    """How far the best γ at each τ lies from its tangent at the fit. The points follow it."""
    taus = np.geomspace(tau.min(), tau.max(), _RIDGE_POINTS)
    copies = likelihood.data.take(np.zeros(_RIDGE_POINTS, np.int64))
    best = fit_lots(copies.standardised(0 * taus, 1 / taus), likelihood.standard, known_sigma=1.0)
    bends = np.nan_to_num(best.mu - slope * (taus - 1))
    return np.asarray(np.interp(np.log(tau), np.log(taus), bends))


def _tau_prior(likelihood: Likelihood, tau: Floats, count_is_fixed: bool) -> Floats:
    """The logarithm of 1/τᵖ, where 1/τ stands for the spread of y among the failures.

    That is Jeffreys's prior. Where the data hide a part of the spread it levels off as τ falls to
    0, as it must: the likelihood then does so too.
    """
    data = likelihood.data
    ages, units = _watched(data)
    failed = 1.0 if count_is_fixed else data.failure_count / data.sample_size
    timed = data.failures.units + data.interval_ends.counts @ np.isfinite(data.interval_widths)
    spread = 1 / tau
    if not timed:
        span = np.ptp(np.append(ages, data.interval_ends.values))
        spread = 1 / np.hypot(tau, np.sqrt(12) / span)
    elif data.has_entries:
        standard, last = likelihood.standard, data.last_failure
        rate = tau * np.exp(standard.log_hazard(last)[0] - standard.log_cumulative_hazard(last))
        from_new = _variance_of_y(ages, np.maximum(units, 0), rate)
        spread *= np.sqrt(_variance_of_y(ages, units, rate) / from_new)
    power = _LEAST_TAU_POWER + (2 - _LEAST_TAU_POWER) * failed
    log_prior: Floats = np.minimum(power, np.maximum(timed, 1)) * np.log(spread)
    return log_prior


def _watched(data: Observations) -> tuple[Floats, Floats]:
    """Each y to which units were watched, or from which, and their signed number.

    The failed units would have been watched at most to the oldest age.
    """
    rows = data.all_survivals
    return np.append(rows.values, data.latest_survival), np.append(rows.counts, data.failure_count)


def _variance_of_y(ages: Floats, units: Floats, rates: Floats) -> Floats:
    """Among rare failures whose cumulative hazard grows as exp(rate·y), for each rate."""
    before = ages - ages.max()
    total, first, second = (units * before ** np.arange(3)[:, None]) @ np.exp(
        np.outer(before, rates)
    )
    variance: Floats = np.fmax(1 / rates**2 + second / total - (first / total) ** 2, 1e-12)
    return variance


def _with_few_survivals(data: Observations) -> Observations:
    rows = data.all_survivals
    parts = (rows.where(rows.counts > 0), rows.where(rows.counts < 0))
    values, counts = np.hstack([grouped(part.values, part.counts, part.values) for part in parts])
    survivals = Ragged(values, counts, np.array([len(values)]))
    return replace(data, survivals=survivals, tied_survivals=Ragged.empty(1))
