"""How many units will fail: the count's mean at the fit, and bounds on the count itself.

A unit of age a fails by age b with chance 1 − S(b)/S(a). The bounds are quantiles of the count's
distribution, averaged over the parameters that the data leave open.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from app.compute.arrays import Floats
from app.compute.bands import Band
from app.compute.confidence import Confidence
from app.compute.field.counts import Counts, mixture_quantiles
from app.compute.field.exposure import Exposure
from app.compute.field.parameters import plausible_parameters
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import Family, quantile
from app.compute.likelihood.observations import Axis, observe
from app.compute.notices import Notice
from app.compute.samples.lots import Design, Lots

# A forecast is an extrapolation where more than this share of it lies beyond so many oldest ages.
_FAR_SHARE, _FAR_AGE = 0.1, 2.0
_BLOCK_CELLS = 3_000_000


@dataclass(frozen=True)
class FittedLife:
    """One lot's fit, with μ and σ on the axis of its observations.

    With no failure, a bound on μ stands in for its estimate.
    """

    lot: Lots
    family: Family
    axis: Axis
    mu: Floats
    sigma: Floats
    sigma_is_known: bool
    likelihood: Likelihood

    @classmethod
    def of(
        cls, lot: Lots, family: Family, mu: float, sigma: float, sigma_is_known: bool
    ) -> "FittedLife":
        """`mu` and `sigma` are of the time, or of its logarithm."""
        with np.errstate(all="ignore"):
            data, axis = observe(lot, family.is_logarithmic)
        if family.is_logarithmic:
            own = mu - np.log(axis.unit), np.array([sigma])
        else:
            own = (mu - axis.origin) / axis.unit, sigma / axis.unit
        likelihood = Likelihood.of(data, family.standard, *own)
        return cls(lot, family, axis, *own, sigma_is_known, likelihood)

    @property
    def has_failures(self) -> bool:
        return bool(self.likelihood.data.failure_count[0])

    @np.errstate(all="ignore")
    def lives(self, fractions: Floats) -> Floats:
        positions = self.mu + self.sigma * quantile(self.family.standard, fractions)
        lives: Floats = self.axis.times(positions[None])[0]
        return lives

    def log_survival(self, ages: Floats, gamma: Floats, tau: Floats) -> Floats:
        """Ages by parameters."""
        fitted = (self.axis.positions(ages[None])[0] - self.mu) / self.sigma
        return self.family.standard.log_survival(np.outer(fitted, tau) - gamma).value


@dataclass(frozen=True)
class Forecasts:
    failures: Band
    """By each horizon."""
    units_at_risk: Floats
    notices: list[Notice]


@np.errstate(all="ignore")
def forecast(
    life: FittedLife, exposure: Exposure, horizons: Floats, confidence: Confidence
) -> Forecasts:
    at_risk = exposure.units_at_risk(horizons)
    estimate = fitted_counts(life, exposure, horizons).mean[:, 0]
    stopped_by_count = life.lot.has_design(Design.COMPLETE, Design.FAILURE_TERMINATED)
    points = plausible_parameters(life.likelihood, life.sigma_is_known, bool(stopped_by_count[0]))
    notices = list(_cautions(life, exposure, horizons, estimate))
    lower = upper = np.full(len(horizons), np.nan)
    if not life.has_failures:
        estimate = np.full(len(horizons), np.nan)
        notices.append(Notice.of("forecast.no_failures"))
    if not points:
        notices.append(Notice.of("forecast.no_bounds"))
        return Forecasts(Band(estimate, lower, upper), at_risk, notices)
    counts = _counts(life, exposure.in_few_groups(), horizons, points.gamma, points.tau)
    if confidence.has_lower:
        lower = mixture_quantiles(counts, points.lower_weights, confidence.tail, at_risk)
        lower *= life.has_failures
    if confidence.has_upper:
        upper = mixture_quantiles(counts, points.upper_weights, 1 - confidence.tail, at_risk)
    if ((estimate <= lower - 1) | (estimate >= upper + 1)).any():
        notices.append(Notice.of("forecast.estimate_outside_bounds"))
    return Forecasts(Band(estimate, lower, upper), at_risk, notices)


@np.errstate(all="ignore")
def fitted_counts(life: FittedLife, exposure: Exposure, horizons: Floats) -> Counts:
    """As if the fit were the truth: one column."""
    return _counts(life, exposure, horizons, np.zeros(1), np.ones(1))


def _counts(
    life: FittedLife, exposure: Exposure, horizons: Floats, gamma: Floats, tau: Floats
) -> Counts:
    """Horizons by parameters."""
    now = life.log_survival(exposure.first_ages, gamma, tau)
    rows = []
    for block in np.array_split(horizons, 1 + len(horizons) * now.size // _BLOCK_CELLS):
        # Where ages and horizons share a grid, the groups pass through the same few ages.
        last_ages = exposure.last_ages(block)
        ages, places = np.unique(last_ages, return_inverse=True)
        later = life.log_survival(ages, gamma, tau)
        for own in places.reshape(last_ages.shape):
            rows.append(Counts.of(exposure.units, -np.expm1(np.fmin(later[own] - now, 0))))
    return Counts.stacked(rows)


def _cautions(
    life: FittedLife, exposure: Exposure, horizons: Floats, estimate: Floats
) -> Iterator[Notice]:
    if not exposure.units_at_risk(horizons).any():
        yield Notice.of("forecast.nothing_at_risk")
        return
    oldest = float(life.lot.longest[0])
    if _FAR_AGE * oldest < min(exposure.age_limit, exposure.ages.max() + horizons.max()):
        near = fitted_counts(life, replace(exposure, age_limit=_FAR_AGE * oldest), horizons)
        far = horizons[near.mean[:, 0] < (1 - _FAR_SHARE) * estimate]
        if len(far):
            yield Notice.of("forecast.extrapolation", horizon=float(far.min()), oldest=oldest)
