"""Several families fitted to one sample, in the order of Akaike's corrected criterion."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.errors import LifetestError, NoEstimateError
from app.compute.life.fit import LifeIntervalChoice, LifeOptions, fit_life
from app.compute.life.line import FittedLine
from app.compute.likelihood.batch import Fits, check_profile_work
from app.compute.likelihood.families import Distribution
from app.compute.likelihood.figures import Asked
from app.compute.notices import Joined, Notice, Phrase
from app.compute.samples.lots import Lots
from app.compute.weibull.estimation import WeibullTables

PLAUSIBLE_DIFFERENCE = 4.0
"""Of the criterion: about what a likelihood-ratio test at 5 % would let pass."""
DISAGREEMENT = 1.5
"""The factor by which two estimates must differ for the choice of the family to matter."""
MOST_BELOW_ZERO = 0.01

_WITHOUT_FIT = "Another family may have a fit, and /v1/life/nonparametric needs none."


@dataclass(frozen=True)
class Candidate:
    options: LifeOptions
    fits: Fits
    difference: float
    """Its criterion less the best one's."""
    weight: float

    @property
    def is_plausible(self) -> bool:
        return bool(self.difference <= PLAUSIBLE_DIFFERENCE)

    @property
    def line(self) -> FittedLine:
        figures = self.fits.figures
        return FittedLine(self.options.family, figures.mu.estimate[0], figures.sigma.estimate[0])

    @property
    def fraction_below_zero(self) -> float:
        return float(self.line.fractions_failed(np.zeros(1))[0])


@dataclass(frozen=True)
class Ranking:
    candidates: list[Candidate]
    """The best first."""
    faults: Mapping[Distribution, LifetestError]

    @property
    def notices(self) -> Iterator[Notice]:
        best = self.candidates[0]
        lot, asked = best.fits.lots, best.options.asked
        if best.fits.cautions["fit.poor_fit"][0]:
            yield Notice.of("ranking.poor_fit")
        plausible = [one for one in self.candidates if one.is_plausible]
        yield from _disagreements(plausible, lot, asked)
        # A tenth of the smallest fraction asked for is enough to move that life.
        most = min(MOST_BELOW_ZERO, min(asked.life_fractions) / 10)
        reaching = [one for one in self.candidates if one.fraction_below_zero > most]
        if reaching and not asked.age and _lowest(lot) >= 0:
            largest = max(one.fraction_below_zero for one in reaching)
            yield Notice.of(
                "ranking.probability_below_zero", families=_names(reaching), percent=100 * largest
            )
        if any(np.isnan(one.fits.own["aicc"][0]) for one in self.candidates):
            yield Notice.of("ranking.too_few_for_aicc")
        if self.faults:
            yield Notice.of("ranking.families_not_fitted", count=len(self.faults))


def rank(
    lot: Lots,
    each: Sequence[LifeOptions],
    faulty: Mapping[Distribution, LifetestError],
    tables: WeibullTables,
) -> Ranking:
    """Of a batch of one. `each` differ in their family alone; the `faulty` ones are not tried."""
    if not lot.failure_count[0]:
        raise NoEstimateError(
            "The sample has no failure, so no family fits better than another. For lower bounds, "
            "use /v1/life/fit with distribution exponential, or with known_shape.",
            "/sample/failures",
        )
    if each[0].interval_method in (LifeIntervalChoice.AUTO, LifeIntervalChoice.LIKELIHOOD_RATIO):
        check_profile_work(lot, np.array([len(each)]), each[0].asked)
    faults, fitted = dict(faulty), []
    for options in each:
        if options.distribution not in faulty:
            batch = fit_life(lot, {}, options, tables)
            if batch.faults:
                faults[options.distribution] = batch.faults[0].advising(_WITHOUT_FIT)
            fitted += [(options, fits) for fits in batch.parts]
    if not fitted:
        raise next(iter(faults.values()))
    criteria = np.array([fits.own["aicc"][0] for _, fits in fitted])
    if np.isnan(criteria).any():
        criteria = np.array([_aic(options, fits) for options, fits in fitted])
    differences = criteria - criteria.min()
    weights = np.exp(-differences / 2)
    candidates = [
        Candidate(options, fits, difference, weight / weights.sum())
        for (options, fits), difference, weight in zip(fitted, differences, weights, strict=True)
    ]
    return Ranking(sorted(candidates, key=lambda one: one.difference), faults)


def _aic(options: LifeOptions, fits: Fits) -> float:
    return float(2 * (1 if options.known_sigma else 2) - 2 * fits.log_likelihood[0])


def _lowest(lot: Lots) -> float:
    return float(min(lot.first_failure[0], lot.suspensions.smallest()[0]))


def _names(candidates: Sequence[Candidate]) -> Joined:
    return Joined([Phrase(f"common.family.{one.options.distribution}") for one in candidates])


def _disagreements(plausible: Sequence[Candidate], lot: Lots, asked: Asked) -> Iterator[Notice]:
    """The first life and the first reliability on which the plausible families differ."""
    lives = np.array([one.fits.figures.lives.estimate[0] for one in plausible])
    # Lives count from the age, or among negative values from a range's width below the data.
    lowest = _lowest(lot)
    origin = 2 * lowest - lot.longest[0] if lowest < 0 else 0.0
    for place in np.flatnonzero(_differ(lives - (asked.age or origin)))[:1]:
        yield Notice.of(
            "ranking.families_disagree",
            families=_names(plausible),
            percent=100 * asked.life_fractions[place],
            least=np.nanmin(lives[:, place]),
            most=np.nanmax(lives[:, place]),
        )
    working = np.array([one.fits.figures.reliabilities.estimate[0] for one in plausible])
    for place in np.flatnonzero(_differ(working) | _differ(1 - working))[:1]:
        yield Notice.of(
            "ranking.families_disagree.reliability",
            families=_names(plausible),
            time=asked.reliability_times[place],
            least=np.nanmin(working[:, place]),
            most=np.nanmax(working[:, place]),
        )


def _differ(estimates: Floats) -> Flags:
    """Of families by figures."""
    least, most = np.fmin.reduce(estimates), np.fmax.reduce(estimates)
    flags: Flags = (most > DISAGREEMENT * least) & (most > least)
    return flags
