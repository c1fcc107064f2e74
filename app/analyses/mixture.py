"""Two populations, or a defective fraction."""

import numpy as np

from app.analyses.figures import estimates_of, lives_of, reliabilities_of
from app.analyses.fits import checked_sample
from app.analyses.one_sample import the_sample
from app.compute.bands import Band
from app.compute.confidence import Confidence
from app.compute.life.mixture.fit import MixtureFigures, MixtureFit
from app.compute.life.mixture.model import Mixture
from app.compute.likelihood.families import FAMILIES
from app.compute.notices import Phrase
from app.compute.samples.lots import DESIGNS
from app.reports.charts.mixture import FittedMixture
from app.schemas.common import DEFAULT_LIFE_FRACTIONS, Estimate, Provenance, warnings_of
from app.schemas.mixture import MixtureEstimate, MixturePopulation, MixtureRequest, SinglePopulation

_METHODS = (
    Phrase("mixture.methods.search"),
    Phrase("provenance.likelihood_ratio_bounds"),
    Phrase("mixture.methods.chance"),
)


def fitted_mixture(request: MixtureRequest) -> FittedMixture:
    family, confidence = (
        FAMILIES[request.distribution],
        Confidence(request.confidence, request.sides),
    )
    with the_sample(request) as sample:
        lot = checked_sample(sample, 0.0 if family.is_logarithmic else None)
        fit = MixtureFit.of(lot, Mixture(request.model, family), confidence)
    fractions = np.array(request.life_fractions or DEFAULT_LIFE_FRACTIONS)
    times = np.array(request.reliability_times or [])
    figures = fit.figures(fractions, times, request.age or 0.0)
    answer = MixtureEstimate(
        model=request.model,
        distribution=request.distribution,
        populations=_populations(fit, figures),
        log_likelihood=fit.log_likelihood,
        aicc=fit.aicc,
        single_population=SinglePopulation(
            log_likelihood=fit.single_log_likelihood, aicc=fit.single_aicc
        ),
        deviance=fit.deviance,
        critical_deviance=fit.critical_deviance,
        lives=lives_of(fractions, figures.lives.sided(confidence)),
        reliabilities=reliabilities_of(times, figures.reliabilities.sided(confidence)),
        sample_size=int(lot.sample_size[0]),
        failure_count=int(lot.failure_count[0]),
        design=DESIGNS[lot.designs[0]],
        warnings=warnings_of(fit.notices(figures.lives.estimate, times)),
        provenance=Provenance.of(None, methods=_METHODS),
    )
    return FittedMixture(request, sample, fit, answer)


def _populations(fit: MixtureFit, found: MixtureFigures) -> list[MixturePopulation]:
    def estimates(band: Band) -> list[Estimate]:
        return estimates_of(band.sided(fit.confidence))

    of_logs = fit.mixture.family.is_logarithmic
    return [
        MixturePopulation(
            fraction=fraction,
            mu=mu,
            sigma=sigma,
            scale=scale if of_logs else None,
            shape=shape if of_logs else None,
            failures_explained=explained,
        )
        for fraction, mu, sigma, scale, shape, explained in zip(
            estimates(found.fractions),
            estimates(found.mus),
            estimates(found.sigmas),
            estimates(found.mus.rising(np.exp)),
            estimates(found.sigmas.falling(np.reciprocal)),
            fit.failures_explained,
            strict=True,
        )
    ]
