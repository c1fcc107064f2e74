"""An accelerated test's request, analysed and answered."""

import numpy as np

from app.compute.accelerated.analysis import AcceleratedAnalysis, analyse
from app.compute.accelerated.model import Band
from app.compute.accelerated.options import AcceleratedMethod, AcceleratedOptions, LifeDistribution
from app.compute.confidence import Confidence
from app.compute.notices import HANDBOOK, Phrase
from app.compute.weibull.options import FitMethod
from app.reports.charts.accelerated import FittedLevels
from app.schemas.accelerated import (
    AcceleratedFit,
    AcceleratedRequest,
    SeparateLevelFit,
    StressLevelFit,
    UseLife,
)
from app.schemas.common import DEFAULT_LIFE_FRACTIONS, Estimate, Life, Provenance, warnings_of
from app.tables import load_tables

ESTIMATOR_TABLES = {
    FitMethod.BLUE: Phrase("provenance.computed_table", name="1"),
    FitMethod.GLUE: Phrase("provenance.computed_table", name="2"),
}


def accelerated_analysis(request: AcceleratedRequest) -> AcceleratedAnalysis:
    """The fit, from which `accelerated_answer` and app.compute.accelerated.curves both work."""
    options = AcceleratedOptions(
        relationships=tuple(request.relationships),
        method=request.method,
        distribution=request.distribution,
        use_stresses=tuple(request.use_stresses) if request.use_stresses else None,
        confidence=Confidence(request.confidence, request.sides),
        life_fractions=tuple(request.life_fractions or DEFAULT_LIFE_FRACTIONS),
    )
    return analyse(request.levels, options, load_tables().linear)


def fitted_levels(request: AcceleratedRequest) -> FittedLevels:
    """For a plot or a report."""
    analysis = accelerated_analysis(request)
    return FittedLevels(request, analysis, accelerated_answer(analysis))


def accelerated_answer(analysis: AcceleratedAnalysis) -> AcceleratedFit:
    options, fit, quantities = analysis.options, analysis.fit, analysis.quantities
    return AcceleratedFit(
        method=options.method,
        distribution=options.distribution,
        relationships=list(options.relationships),
        intercept=_estimates(quantities.intercept)[0],
        slopes=_estimates(quantities.slopes),
        sigma=_estimates(quantities.sigma)[0],
        shape=next(iter(_estimates(quantities.shape)), None),
        activation_energy_ev=next(iter(_estimates(quantities.activation_energy_ev)), None),
        standard_errors=quantities.standard_errors,
        log_likelihood=fit.model.log_likelihood,
        sample_size=int(analysis.sample_sizes.sum()),
        failure_count=int(analysis.failure_counts.sum()),
        levels=_levels(analysis),
        common_shape_test=fit.common_shape_test,
        relationship_test=fit.relationship_test,
        use=_use(analysis),
        warnings=warnings_of(analysis.notices),
        provenance=_provenance(analysis),
    )


def _estimates(band: Band) -> list[Estimate]:
    return [
        Estimate(estimate=estimate, lower=lower, upper=upper)
        for estimate, lower, upper in np.transpose(band).tolist()
    ]


def _use(analysis: AcceleratedAnalysis) -> UseLife | None:
    options, quantities = analysis.options, analysis.quantities
    if options.use_stresses is None:
        return None
    lives = zip(options.life_fractions, _estimates(quantities.use_lives), strict=True)
    return UseLife(
        stresses=list(options.use_stresses),
        scale=_estimates(quantities.use_scale)[0],
        lives=[Life(fraction=fraction, **dict(life)) for fraction, life in lives],
    )


def _levels(analysis: AcceleratedAnalysis) -> list[StressLevelFit]:
    scales = _estimates(analysis.quantities.level_scales)
    factors = _estimates(analysis.quantities.acceleration_factors)
    return [
        StressLevelFit(
            stresses=stresses,
            sample_size=analysis.sample_sizes.item(level),
            failure_count=analysis.failure_counts.item(level),
            scale=scales[level],
            acceleration_factor=factors[level] if factors else None,
            separate=_separate(analysis, level),
        )
        for level, stresses in enumerate(analysis.stresses.tolist())
    ]


def _separate(analysis: AcceleratedAnalysis, level: int) -> SeparateLevelFit | None:
    fits = analysis.fit.separate
    if np.isnan(fits.scale[level]):
        return None
    is_weibull = analysis.options.distribution is LifeDistribution.WEIBULL
    return SeparateLevelFit(
        method=fits.methods[level],
        scale=fits.scale[level],
        sigma=fits.sigma[level],
        shape=fits.shape[level] if is_weibull else None,
        unbiased_shape=fits.unbiased_shape[level],
        shape_weight=fits.shape_weight[level],
        line_weight=fits.line_weight[level],
    )


def _provenance(analysis: AcceleratedAnalysis) -> Provenance:
    if analysis.options.method is AcceleratedMethod.LINEAR:
        used = analysis.fit.separate.methods
        return Provenance.of(
            HANDBOOK,
            clauses=[Phrase("provenance.section", name="3")],
            methods=[
                Phrase("accelerated.methods.linear_bounds"),
                Phrase("provenance.bartlett_test"),
                Phrase("accelerated.methods.lack_of_fit"),
            ],
            tables=[table for method, table in ESTIMATOR_TABLES.items() if method in used],
        )
    on_wald = (analysis.quantities.wald_in_use, analysis.quantities.wald_at_levels)
    bounds = ["wald_bounds" if wald else "likelihood_ratio_bounds" for wald in sorted(set(on_wald))]
    methods = ["maximum_likelihood", *bounds, "likelihood_ratio_tests"]
    return Provenance.of(None, methods=[Phrase(f"provenance.{name}") for name in methods])
