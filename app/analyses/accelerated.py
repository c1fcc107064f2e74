"""An accelerated test's request, analysed and answered."""

import numpy as np

from app.analyses.figures import estimates_of, lives_of, reliabilities_of
from app.compute.accelerated.analysis import AcceleratedAnalysis, analyse
from app.compute.accelerated.known import CountedModel
from app.compute.accelerated.model import Bounding
from app.compute.accelerated.options import AcceleratedMethod, AcceleratedOptions
from app.compute.bands import Band
from app.compute.confidence import Confidence
from app.compute.notices import HANDBOOK, Phrase
from app.compute.weibull.options import FitMethod
from app.reports.charts.accelerated import FittedLevels
from app.schemas.accelerated import (
    AcceleratedFit,
    AcceleratedRequest,
    SeparateLevelFit,
    StressLevelFit,
    StressStepFit,
    UseLife,
)
from app.schemas.common import DEFAULT_LIFE_FRACTIONS, Estimate, Provenance, warnings_of
from app.tables import load_tables

ESTIMATOR_TABLES = {
    FitMethod.BLUE: Phrase("provenance.computed_table", name="1"),
    FitMethod.GLUE: Phrase("provenance.computed_table", name="2"),
}
BOUNDS = {
    Bounding.MODIFIED_ROOT: Phrase("accelerated.methods.modified_root_bounds"),
    Bounding.LIKELIHOOD_RATIO: Phrase("provenance.likelihood_ratio_bounds"),
    Bounding.CHI_SQUARE: Phrase("fit.methods.chi_square"),
    Bounding.SURVIVAL: Phrase("accelerated.methods.survival_bound"),
    Bounding.FIELLER: Phrase("accelerated.methods.linear_bounds"),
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
        reliability_times=tuple(request.reliability_times or ()),
        known_slopes=tuple(request.known_slopes or ()),
        known_activation_energy_ev=request.known_activation_energy_ev,
        known_shape=request.known_shape,
        small_sample_correction=request.small_sample_correction,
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
        intercept=estimates_of(quantities.intercept)[0],
        slopes=estimates_of(quantities.slopes),
        sigma=estimates_of(quantities.sigma)[0],
        shape=_if_any(quantities.shape),
        activation_energy_ev=_if_any(quantities.activation_energy_ev),
        standard_errors=quantities.standard_errors,
        small_sample_correction=fit.model.bounding is Bounding.MODIFIED_ROOT
        and not quantities.wald_in_use,
        log_likelihood=fit.model.log_likelihood,
        sample_size=int(analysis.sample_sizes.sum()),
        failure_count=int(analysis.step_failures.sum()),
        levels=_levels(analysis),
        common_shape_test=fit.common_shape_test,
        relationship_test=fit.relationship_test,
        use=_use(analysis),
        warnings=warnings_of(analysis.notices),
        provenance=_provenance(analysis),
    )


def _if_any(band: Band) -> Estimate | None:
    return next(iter(estimates_of(band)), None)


def _use(analysis: AcceleratedAnalysis) -> UseLife | None:
    options, quantities = analysis.options, analysis.quantities
    if options.use_stresses is None:
        return None
    return UseLife(
        stresses=list(options.use_stresses),
        scale=estimates_of(quantities.use_scale)[0],
        lives=lives_of(np.array(options.life_fractions), quantities.use_lives),
        mean_life=estimates_of(quantities.use_mean)[0],
        reliabilities=reliabilities_of(
            np.array(options.reliability_times), quantities.use_reliabilities
        ),
        failure_rate=_if_any(quantities.use_failure_rate),
    )


def _levels(analysis: AcceleratedAnalysis) -> list[StressLevelFit]:
    ends, stresses = analysis.profiles.ends, analysis.profiles.stresses.tolist()
    scales = estimates_of(analysis.quantities.step_scales)
    factors = estimates_of(analysis.quantities.acceleration_factors)
    failures = analysis.step_failures.tolist()

    def step_fit(step: int) -> StressStepFit:
        return StressStepFit(
            end=ends.values.item(step),
            stresses=stresses[step],
            failure_count=failures[step],
            scale=scales[step],
            acceleration_factor=factors[step] if factors else None,
        )

    def level_fit(level: int, first: int, count: int) -> StressLevelFit:
        is_constant, has_ends = count == 1, np.isfinite(ends.values[first])
        return StressLevelFit(
            stresses=stresses[first] if is_constant else [],
            sample_size=analysis.sample_sizes.item(level),
            failure_count=sum(failures[first : first + count]),
            scale=scales[first] if is_constant else Estimate(estimate=None, lower=None, upper=None),
            acceleration_factor=factors[first] if factors and is_constant else None,
            separate=_separate(analysis, level),
            steps=list(map(step_fit, range(first, first + count))) if has_ends else None,
        )

    return list(map(level_fit, range(len(ends.sizes)), ends.starts.tolist(), ends.sizes.tolist()))


def _separate(analysis: AcceleratedAnalysis, level: int) -> SeparateLevelFit | None:
    fits = analysis.fit.separate
    if np.isnan(fits.mu[level]):
        return None
    return SeparateLevelFit(
        method=fits.methods[level],
        scale=np.exp(fits.mu[level]),
        mu=fits.mu[level],
        sigma=fits.sigma[level],
        shape=1 / fits.sigma[level] if analysis.options.distribution.has_shape else None,
        unbiased_shape=fits.unbiased_shape[level],
        shape_weight=fits.shape_weight[level],
        line_weight=fits.line_weight[level],
    )


def _provenance(analysis: AcceleratedAnalysis) -> Provenance:
    fit, quantities = analysis.fit, analysis.quantities
    bounds = BOUNDS[fit.model.bounding]
    if analysis.options.method is AcceleratedMethod.LINEAR:
        applied = {
            bounds: np.isfinite(fit.model.sigma),
            Phrase("provenance.bartlett_test"): fit.common_shape_test,
            Phrase("accelerated.methods.lack_of_fit"): fit.relationship_test,
        }
        used = fit.separate.methods
        return Provenance.of(
            HANDBOOK,
            clauses=[Phrase("provenance.section", name="3")],
            methods=[method for method, is_applied in applied.items() if is_applied],
            tables=[table for method, table in ESTIMATOR_TABLES.items() if method in used],
        )
    tests = [test for test in (fit.common_shape_test, fit.relationship_test) if test]
    is_corrected = any(test.statistic != test.deviance for test in tests)
    applied = {
        Phrase("provenance.maximum_likelihood"): fit.model.has_estimate,
        Phrase("accelerated.methods.cumulative_exposure"): analysis.profiles.has_steps,
        Phrase("fit.methods.late_entry"): analysis.lots.has_entries.any(),
        bounds: not (quantities.wald_in_use and quantities.wald_at_levels),
        Phrase("accelerated.methods.counted_bounds"): isinstance(fit.model, CountedModel),
        Phrase("provenance.wald_bounds"): quantities.wald_in_use or quantities.wald_at_levels,
        Phrase("accelerated.methods.modified_root_tests"): is_corrected,
        Phrase("provenance.likelihood_ratio_tests"): tests and not is_corrected,
        Phrase("fit.methods.score_test"): fit.model.has_estimate,
    }
    return Provenance.of(None, methods=[one for one, is_applied in applied.items() if is_applied])
