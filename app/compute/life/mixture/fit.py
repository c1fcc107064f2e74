"""A mixture fitted to one sample: its estimates, bounds and warnings."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, logit, ndtri

from app.compute.arrays import Floats
from app.compute.bands import Band
from app.compute.confidence import Confidence
from app.compute.errors import NoEstimateError
from app.compute.life.fit import aicc
from app.compute.life.mixture.ascent import ascend
from app.compute.life.mixture.chance import critical_deviance
from app.compute.life.mixture.figures import Odds, parameters
from app.compute.life.mixture.model import LOG_SIGMA, MU, Mixture
from app.compute.life.mixture.profile import Figures, Profile
from app.compute.life.mixture.rows import Rows
from app.compute.life.mixture.search import Maximum, OnePopulation, best_maximum
from app.compute.likelihood.adequacy import fits_poorly
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.existence import without_maximum
from app.compute.likelihood.families import Family, fraction_failed
from app.compute.likelihood.observations import Axis, observe
from app.compute.notices import Notice
from app.compute.samples.lots import Lots

_FEW_FAILURES = 10
# Of y: further out no figure changes, and the square of z could overflow.
_FARTHEST = 1e9


@dataclass(frozen=True)
class MixtureFigures:
    """Populations come by rising median. μ and σ are of the times, or of their logarithms."""

    fractions: Band
    mus: Band
    sigmas: Band
    lives: Band
    reliabilities: Band


@dataclass(frozen=True)
class MixtureFit:
    mixture: Mixture
    lot: Lots
    axis: Axis
    rows: Rows
    single: OnePopulation
    maximum: Maximum
    log_jacobian: float
    confidence: Confidence

    @classmethod
    def of(cls, lot: Lots, mixture: Mixture, confidence: Confidence) -> "MixtureFit":
        """Of a batch of one."""
        _check_data(lot, mixture)
        observations, axis = observe(lot, mixture.family.is_logarithmic)
        single, rows = OnePopulation.of(observations, mixture.family), Rows.of(observations)
        maximum = best_maximum(mixture, rows, single)
        if maximum is None:
            raise NoEstimateError(_why_no_maximum(mixture, lot, rows, single), "/sample", "/model")
        log_jacobian = float(axis.log_jacobian(observations)[0])
        return cls(mixture, lot, axis, rows, single, maximum, log_jacobian, confidence)

    @property
    def log_likelihood(self) -> float:
        return self.maximum.log_likelihood + self.log_jacobian

    @property
    def single_log_likelihood(self) -> float:
        return self.single.log_likelihood + self.log_jacobian

    @property
    def aicc(self) -> float:
        return self._aicc(self.log_likelihood, self.mixture.parameter_count)

    @property
    def single_aicc(self) -> float:
        return self._aicc(self.single_log_likelihood, 1 if self.mixture.family.fixed_sigma else 2)

    @property
    def deviance(self) -> float:
        return 2 * (self.maximum.log_likelihood - self.single.log_likelihood)

    @cached_property
    def critical_deviance(self) -> float:
        return critical_deviance(self.mixture, self.rows, self.single)

    @property
    def one_population_suffices(self) -> bool:
        return self.deviance <= self.critical_deviance

    @cached_property
    def failures_explained(self) -> Floats:
        explained: Floats = self.mixture.failures_explained(self.rows, self.maximum.point[None])[0]
        return explained

    def figures(self, fractions: Floats, times: Floats, age: float) -> MixtureFigures:
        """With both bounds. Lives and reliabilities are of the units that reach `age`."""
        if age and self.fraction_failed(np.array([age]))[0] >= 1:
            raise NoEstimateError(
                f"By this model no unit survives to the age of {age:.15g}. Give a lower age.",
                "/age",
            )
        mixture, point = self.mixture, self.maximum.point
        odds = Odds(mixture, self._positions(np.array([age]))[0] if age else -np.inf)
        levels, positions = np.arcsinh(logit(fractions)), self._positions(times)
        later = positions > odds.age
        # Two populations that may be one have no bounds: either could be anything.
        in_doubt = mixture.population_count == 2 and self.one_population_suffices
        free = np.array([] if in_doubt else mixture.free(), dtype=np.int64)
        band = self._bands(
            lambda at: parameters(mixture, at, free) + odds.figures(at, levels, positions[later])
        )
        of_free, lives, of_later = np.hsplit(np.array(band), [len(free), len(free) + len(levels)])
        coordinates = np.array([point, *np.full((2, len(point)), np.nan)])
        coordinates[:, free] = of_free
        log_odds = np.full((3, len(times)), -np.inf)
        log_odds[:, later] = np.sinh(of_later)
        return MixtureFigures(
            *self._populations(Band(*coordinates)),
            lives=Band(*self._times(lives).clip(age or -np.inf)),
            reliabilities=Band(*log_odds).falling(lambda values: expit(-values)),
        )

    def fraction_failed(self, times: Floats, population: int | None = None) -> Floats:
        """Of all units, or within one population."""
        point = self.maximum.point
        z = (self._positions(times)[:, None] - point[MU]) / np.exp(point[LOG_SIGMA])
        within = fraction_failed(self.mixture.family.standard, z)
        if population is not None:
            return within[:, population]
        first = self.mixture.fraction(point[:1])
        return within @ np.append(first, 1 - first)[: self.mixture.population_count]

    def of_new_units(self, fractions: Floats) -> Floats:
        """Fractions failed since the first entry, with the failures that the model puts before."""
        entries = self.lot.entries
        if entries.units[0] < self.lot.sample_size[0]:
            return fractions
        unseen = self.fraction_failed(entries.smallest())
        return unseen + (1 - unseen) * fractions

    def fraction_failed_bounds(self, times: Floats) -> tuple[Floats, Floats]:
        """At times within the family's range."""
        odds, positions = Odds(self.mixture, -np.inf), self._positions(times)
        band = self._bands(lambda at: odds.figures(at, np.empty(0), positions))
        band = band.rising(lambda values: expit(np.sinh(values))).sided(self.confidence)
        return band.lower, band.upper

    def notices(self, lives: Floats, times: Floats) -> Iterator[Notice]:
        """Given the estimates of the lives, and the times that were asked for."""
        defective = self.mixture.population_count == 1
        if self.one_population_suffices:
            yield Notice.of(
                "mixture.one_population_suffices" + ".defective" * defective,
                deviance=self.deviance,
                critical=self.critical_deviance,
            )
            if _fits_poorly(self.single, self.lot, self.mixture.family):
                yield Notice.of("mixture.poor_fit")
        if (fewest := self.failures_explained.min()) < _FEW_FAILURES - 0.5:
            yield Notice.of("mixture.few_failures", count=fewest)
        yield Notice.of("mixture.approximate_bounds")
        if 2 * len(self.rows.failures) < self.lot.failures.units[0]:
            yield Notice.of("fit.heavy_ties")
        if defective and np.isnan(lives).any():
            percent = 100 * self.mixture.fraction(self.maximum.point[:1])[0]
            yield Notice.of("mixture.life_not_reached", percent=percent)
        longest = self.lot.longest[0]
        if (np.append(lives, times) > longest + abs(longest)).any():
            yield Notice.of("mixture.extrapolation")

    def _populations(self, coordinates: Band) -> tuple[Band, Band, Band]:
        """The fractions, the μ and the σ."""
        a, unit = coordinates.at(slice(1)), self.axis.unit[0]
        if self.mixture.population_count == 2:
            fractions = Band(*np.hstack([a.rising(expit), a.falling(lambda a: expit(-a))]))
        else:
            fractions = a.falling(lambda a: self.mixture.fraction(a.clip(0)))
        mus, sigmas = coordinates.at(MU), coordinates.at(LOG_SIGMA).rising(np.exp)
        if self.axis.is_logarithmic:
            return fractions, mus.rising(lambda y: y + np.log(unit)), sigmas
        mus = mus.rising(lambda y: self.axis.origin[0] + unit * y)
        return fractions, mus, sigmas.rising(lambda sigma: unit * sigma)

    def _aicc(self, log_likelihood: float, count: int) -> float:
        return float(aicc(np.array(log_likelihood), count, self.lot.sample_size)[0])

    def _positions(self, times: Floats) -> Floats:
        positions: Floats = self.axis.positions(times[None])[0]
        return np.where(positions == -np.inf, positions, positions.clip(-_FARTHEST, _FARTHEST))

    def _times(self, positions: Floats) -> Floats:
        """An unlimited bound stays one, and is 0 below a life that cannot be negative."""
        unlimited = np.exp(positions) if self.axis.is_logarithmic else positions
        return np.where(np.isinf(positions), unlimited, self.axis.times(positions))

    @cached_property
    def _profile(self) -> Profile:
        mixture, rows, summit = self.mixture, self.rows.condensed, self.maximum.point
        if rows is not self.rows:
            found = ascend(lambda at, _: mixture.expand(rows, at), mixture.advance, summit[None])
            summit = found.points[0]
        return Profile(mixture, rows, summit, max(abs(ndtri(self.confidence.tail)), 0.01))

    def _bands(self, figures_at: Callable[[Floats], Figures]) -> Band:
        """Both bounds, found on the condensed rows and centred on the estimates from all."""
        profile = self._profile
        estimates, lower, upper = profile.bands(figures_at(profile.summit))
        if profile.rows is not self.rows:
            near, estimates = estimates, figures_at(self.maximum.point).estimates
            shifts = np.nan_to_num(estimates - near)
            lower, upper = lower + shifts, upper + shifts
        # Below a confidence of 50 %, a one-sided bound lies on the estimate's other side.
        return Band(estimates, *((upper, lower) if self.confidence.tail > 0.5 else (lower, upper)))


def _check_data(lot: Lots, mixture: Mixture) -> None:
    needed = 6 if mixture.population_count == 2 else mixture.parameter_count - 1
    if lot.failure_count[0] < needed:
        raise NoEstimateError(
            f"The model {mixture.model} needs at least {needed} failures, and the sample has "
            f"{lot.failure_count[0]:.0f}. Test for longer, or use /v1/life/nonparametric.",
            "/sample",
        )
    family = mixture.family
    location, advice = 0.0 if family.is_logarithmic else None, "Use /v1/life/nonparametric."
    for applies, refusal in without_maximum(lot, location, bool(family.fixed_sigma), advice):
        if applies[0]:
            raise refusal


def _fits_poorly(single: OnePopulation, lot: Lots, family: Family) -> bool:
    """One or two stray failures are too few for a population, but must not pass unnoticed."""
    observations, _ = observe(lot, family.is_logarithmic)
    fitted = Likelihood.of(observations, family.standard, *np.array([[single.mu], [single.sigma]]))
    return bool(fits_poorly(fitted, bool(family.fixed_sigma))[0])


def _why_no_maximum(mixture: Mixture, lot: Lots, rows: Rows, single: OnePopulation) -> str:
    if mixture.population_count == 1:
        return (
            "The likelihood of a defective fraction has no maximum: the failures are too few, too "
            "alike or too coarsely timed to give both the fraction and its distribution. "
            "/v1/life/nonparametric bounds the fraction failed so far."
        )
    if not len(rows.failures) and len(rows) <= mixture.parameter_count:
        return (
            f"The units fall into only {len(rows)} groups, too few to determine the "
            f"{mixture.parameter_count} parameters of two populations. Inspect more often, or use "
            "/v1/life/fit, which warns if one population fits poorly."
        )
    verdict, advice = "One population suffices for these data", "Use /v1/life/fit."
    if _fits_poorly(single, lot, mixture.family):
        verdict = "One population fits poorly, but two cannot be fitted"
        advice = "Look for stray or tied failures on /v1/life/fit/plot, or try /v1/life/ranking."
    return (
        f"{verdict}: the likelihood of two has no higher maximum that the data determine, at which "
        f"each explains several failures and neither is a spike. {advice} If the failures die out "
        "while units remain, try the model defective_fraction."
    )
