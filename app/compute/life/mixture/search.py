"""The best proper maximum of a mixture's likelihood, from fixed starts.

The likelihood of two populations has no upper limit: one of them can shrink onto a single value.
It also has many small summits on chance clusters of failures. Neither is an estimate.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from app.compute.arrays import Flags, Floats
from app.compute.errors import NoEstimateError
from app.compute.life.mixture.ascent import MOST_STEPS, ascend
from app.compute.life.mixture.model import LOG_SIGMA, MU, Mixture
from app.compute.life.mixture.rows import Rows
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import Family, fraction_failed, quantile
from app.compute.likelihood.lots import fit_lots
from app.compute.likelihood.observations import Observations

FEWEST_FAILURES = 2.5
"""That each of two populations must explain: three, when rounded."""
PLAIN_DEVIANCE = 20
"""Far beyond chance. With such a gain over one population, one failure fewer will do."""
ALWAYS_ALLOWED_RATIO, LARGEST_RATIO = 10, 1000
"""Of the two σ. Between these, up to the square of the failures that the narrower one explains."""

# Along an axis with less information than this, the data leave a parameter open.
_LEAST_INFORMATION = 1e-3
_NO_GAIN = 1e-7
_MOST_POLISHED, _MOST_POLISHING_STEPS = 2, 15
_NEAR_THE_BEST = 2.0
# The shares of the failures, in rising order, that a start gives to its first population.
_WINDOWS = np.array(
    [
        *[(0, end) for end in (0.03, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9)],
        *[(start, 1) for start in (0.3, 0.5, 0.7, 0.85, 0.95)],
        *[(start, start + 0.3) for start in (0.1, 0.25, 0.4, 0.55)],
        *[(start, start + 0.15) for start in (0.1, 0.25, 0.4, 0.55, 0.7)],
    ]
)
_GAPS = 2


@dataclass(frozen=True)
class OnePopulation:
    mu: float
    sigma: float
    log_likelihood: float
    """Of y."""

    @classmethod
    def of(cls, lot: Observations, family: Family) -> "OnePopulation":
        fits = fit_lots(lot, family.standard, family.fixed_sigma)
        if not fits.found[0]:
            raise NoEstimateError(
                "The search starts from one population's fit, and these data have none: the units "
                "all entered late, or the values are too close together. /v1/life/fit gives the "
                "cause, and /v1/life/nonparametric needs no distribution.",
                "/sample",
            )
        likelihood = Likelihood.of(lot, family.standard, fits.mu, fits.sigma)
        return cls(fits.mu[0], fits.sigma[0], likelihood.value(np.array([[0.0], [1.0]]))[0])

    def log_likelihood_of(self, mixture: Mixture, rows: Rows) -> float:
        """Of rows that may be condensed: as a mixture whose two populations are both this one."""
        twice = np.array([[0, *[self.mu, np.log(self.sigma)] * 2]])
        return float(mixture.expand(rows, twice).value[0])


@dataclass(frozen=True)
class Maximum:
    point: Floats
    log_likelihood: float
    """Of y."""


def best_maximum(mixture: Mixture, rows: Rows, single: OnePopulation) -> Maximum | None:
    """Two populations come by rising median. None if there is no proper maximum."""
    if mixture.population_count == 1:
        return _defective_maximum(mixture, rows, single)
    found = _search(mixture, rows, single, _paired_starts(mixture, rows.condensed, single))
    if not found.proper.any() or found.values[found.proper][0] < single.log_likelihood + _NO_GAIN:
        return None
    point = found.points[found.proper][0]
    median = quantile(mixture.family.standard, np.array([0.5]))
    first, second = point[MU] + np.exp(point[LOG_SIGMA]) * median
    if first > second:
        point = np.array([-point[0], *point[3:], *point[1:3]])
    return Maximum(point, found.values[found.proper][0])


def _defective_maximum(mixture: Mixture, rows: Rows, single: OnePopulation) -> Maximum | None:
    """This model has no chance summits to set aside: if the highest is improper, there is none."""
    found = _search(mixture, rows, single, _defective_starts(mixture, rows.condensed, single))
    best = Maximum(np.array([0, single.mu, np.log(single.sigma)]), single.log_likelihood)
    slack = _NO_GAIN + 1e-12 * abs(best.log_likelihood)
    if found.proper.any() and found.values[found.proper][0] > best.log_likelihood + slack:
        a, *population = found.points[found.proper][0]
        best = Maximum(np.array([abs(a), *population]), found.values[found.proper][0])
    return best if found.values[0] < best.log_likelihood + 1e-3 + slack else None


@dataclass(frozen=True)
class _Climbs:
    """Where the climbs ended, highest first."""

    points: Floats
    values: Floats
    proper: Flags


def _search(mixture: Mixture, rows: Rows, single: OnePopulation, starts: Floats) -> _Climbs:
    """On the condensed rows; and then, from the best few summits, on all."""
    found = _climbs(mixture, rows.condensed, single, starts)
    if rows.condensed is rows:
        return found
    kept = found.proper | (mixture.population_count == 1)
    points, values = found.points[kept], found.values[kept]
    if not len(points):
        return found
    promising = (np.diff(values, prepend=np.inf) < -1e-3) & (values > values[0] - _NEAR_THE_BEST)
    return _climbs(mixture, rows, single, points[promising][:_MOST_POLISHED], _MOST_POLISHING_STEPS)


def _climbs(
    mixture: Mixture,
    rows: Rows,
    single: OnePopulation,
    starts: Floats,
    most_steps: int = MOST_STEPS,
) -> _Climbs:
    def hopeless(points: Floats) -> Flags:
        flags: Flags = np.ptp(points[:, LOG_SIGMA], axis=1) > np.log(3 * LARGEST_RATIO)
        return flags

    summits = ascend(
        lambda at, _: mixture.expand(rows, at),
        mixture.advance,
        starts,
        hopeless=hopeless,
        most_steps=most_steps,
    )
    points, values, proper = summits.points, summits.values, summits.settled
    if proper.any():
        values[proper], _, information = mixture.expand(rows, points[proper])
        proper[proper] = np.linalg.eigvalsh(information)[:, 0] > _LEAST_INFORMATION
    if proper.any() and mixture.population_count == 2:
        explained = mixture.failures_explained(rows, points[proper])
        deviances = 2 * (values[proper] - single.log_likelihood_of(mixture, rows))
        proper[proper] = is_proper(points[proper, LOG_SIGMA], explained, deviances)
    order = np.argsort(-values, kind="stable")
    return _Climbs(points[order], values[order], proper[order])


def is_proper(log_sigmas: Floats, explained: Floats, deviances: Floats) -> Flags:
    """For rows of two populations' ln σ, and of the failures that each explains."""
    of_narrower = np.where(log_sigmas[:, 0] < log_sigmas[:, 1], explained[:, 0], explained[:, 1])
    allowed = (of_narrower**2).clip(ALWAYS_ALLOWED_RATIO, LARGEST_RATIO)
    proper: Flags = explained.min(axis=1) >= FEWEST_FAILURES - (deviances > PLAIN_DEVIANCE)
    proper &= np.ptp(log_sigmas, axis=1) <= np.log(allowed)
    return proper


@dataclass(frozen=True)
class _Failures:
    """Each failure as a value of y in rising order, with the variance that its interval leaves."""

    values: Floats
    variances: Floats
    counts: Floats

    @classmethod
    def of(cls, rows: Rows, sigma: float) -> "_Failures":
        widths = np.append(np.zeros_like(rows.failures), rows.interval_widths.clip(max=2 * sigma))
        values = np.append(rows.failures, rows.interval_ends) - widths / 2
        order = values.argsort(kind="stable")
        counts = rows.failure_counts[rows.failure_counts > 0]
        return cls(values[order], widths[order] ** 2 / 12, counts[order])

    def within(self, windows: Floats) -> Floats:
        """[window, failure]: how many of each failure's units lie within these shares."""
        ends = np.append(0, self.counts.cumsum())
        limits = windows * ends[-1]
        return np.diff(ends.clip(limits[:, :1], limits[:, 1:]), axis=1)

    def population(self, mixture: Mixture, weights: Floats, sigma: float) -> Floats:
        """[start, (μ, ln σ)] by moments, for rows of weights. `sigma` is the whole sample's."""
        weights = weights / weights.sum(axis=1, keepdims=True)
        means = weights @ self.values
        variances = np.vecdot(weights, (self.values - means[:, None]) ** 2 + self.variances)
        sigmas = np.sqrt(variances).clip(sigma / 50)
        if mixture.family.fixed_sigma:
            sigmas[:] = mixture.family.fixed_sigma
        return np.column_stack([means - mixture.family.standard.mean * sigmas, np.log(sigmas)])


def _paired_starts(mixture: Mixture, rows: Rows, single: OnePopulation) -> Floats:
    """One population on a window of the failures, and the other on all else."""
    failures = _Failures.of(rows, single.sigma)
    total = failures.counts.sum()
    shares = failures.counts.cumsum()[:-1] / total
    # A gap counts for more in the middle of the data, where values are otherwise close.
    widest = shares[np.argsort(-np.diff(failures.values) * shares * (1 - shares))[:_GAPS]]
    firsts = np.append(widest, np.array([2, 3.5]) / total)
    windows = np.array([*_WINDOWS, *((0, share) for share in firsts), (1 - 3.5 / total, 1)])
    windows = windows[np.diff(windows)[:, 0] * total > FEWEST_FAILURES - 1]
    inside = failures.within(windows)
    first = failures.population(mixture, inside, single.sigma)
    second = failures.population(mixture, failures.counts - inside, single.sigma)
    survivors = rows.counts[rows.survival_columns].clip(0).sum()
    fractions = inside.sum(axis=1) / (total + survivors)
    starts = np.column_stack([logit(fractions), first, second])
    if not survivors:
        return starts
    # The failures' moments know nothing of the survivors. The single population does, and so
    # does one that has the later failures as its lower tail.
    broad = starts.copy()
    broad[:, 3:] = single.mu, np.log(single.sigma)
    early = windows[:, 0] == 0
    tailed = starts[early]
    failed = (total - inside[early].sum(axis=1)) / (total + survivors - inside[early].sum(axis=1))
    middle = tailed[:, 3] + mixture.family.standard.mean * np.exp(tailed[:, 4])
    if not mixture.family.fixed_sigma:
        tailed[:, 4] += 0.5 * (1 - failed)
    tailed[:, 3] = middle - np.exp(tailed[:, 4]) * quantile(mixture.family.standard, failed / 2)
    return np.concatenate([broad, tailed])


def _defective_starts(mixture: Mixture, rows: Rows, single: OnePopulation) -> Floats:
    """From "every defective unit has failed" to "nearly every unit is defective"."""
    failures, standard = _Failures.of(rows, single.sigma), mixture.family.standard
    mu, log_sigma = failures.population(mixture, failures.counts[None], single.sigma)[0]
    total = failures.counts.sum()
    least = total / (total + rows.counts[rows.survival_columns].clip(0).sum())
    reached = fraction_failed(standard, (failures.values[-1:] - single.mu) / single.sigma)[0]
    blend = np.array([0, 0, 0.3, 0.6, 0.9])
    fractions = np.append(least, reached ** (1 - blend[1:])).clip(1e-12, 0.97)
    return np.column_stack(
        [
            np.sqrt(-np.log(fractions)),
            mu + blend * (single.mu - mu),
            log_sigma + blend * (np.log(single.sigma) - log_sigma),
        ]
    )
