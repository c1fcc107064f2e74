"""Families ranked on one sample."""

from app.analyses.fits import asked_of, checked_sample
from app.analyses.life_fit import fit_methods, lot_error, lot_fits
from app.analyses.one_sample import sent_as, the_sample
from app.compute.errors import LifetestError
from app.compute.life.fit import LifeOptions
from app.compute.life.ranking import Candidate, rank
from app.compute.likelihood.families import Distribution
from app.compute.notices import Phrase
from app.compute.samples.lots import Lots
from app.reports.charts.ranking import RankedSample
from app.schemas.common import Provenance, warnings_of
from app.schemas.ranking import FamilyRanking, RankedFamily, RankingRequest, UnfittedFamily
from app.schemas.sample import Sample
from app.tables import load_tables


def ranked_sample(request: RankingRequest) -> RankedSample:
    asked, method = asked_of(request), request.interval_method
    each = [
        LifeOptions(distribution, asked, None, method, request.small_sample_correction)
        for distribution in dict.fromkeys(request.distributions or Distribution)
    ]
    with the_sample(request) as sample:
        lot, faults = _checked(sample, each)
        ranking = rank(lot, each, faults, load_tables().weibull)
    methods = [*fit_methods([one.fits for one in ranking.candidates]), Phrase("ranking.aicc_name")]
    answer = FamilyRanking(
        candidates=[_ranked_family(candidate) for candidate in ranking.candidates],
        not_fitted=[
            UnfittedFamily(distribution=distribution, error=lot_error(sent_as(request, error)))
            for distribution, error in ranking.faults.items()
        ],
        warnings=warnings_of(ranking.notices),
        provenance=Provenance.of(None, methods=methods),
    )
    return RankedSample(sample, ranking, answer)


def _checked(
    sample: Sample, each: list[LifeOptions]
) -> tuple[Lots, dict[Distribution, LifetestError]]:
    """A value at or below 0 rules out only the families of the logarithm."""
    logarithmic = [one.distribution for one in each if one.family.is_logarithmic]
    try:
        return checked_sample(sample, 0.0), {}
    except LifetestError as error:
        if len(logarithmic) == len(each):
            raise
        return checked_sample(sample, None), dict.fromkeys(logarithmic, error)


def _ranked_family(candidate: Candidate) -> RankedFamily:
    return RankedFamily(
        **vars(lot_fits(candidate.fits, candidate.options)[0]),
        aicc_difference=candidate.difference,
        weight=candidate.weight,
        plausible=candidate.is_plausible,
        fraction_below_zero=candidate.fraction_below_zero,
    )
