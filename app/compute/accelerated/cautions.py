"""What an engineer should know before acting on an accelerated fit."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from app.compute.accelerated.model import LifeStressModel, ModelFit
from app.compute.accelerated.options import AcceleratedMethod, AcceleratedOptions
from app.compute.accelerated.quantities import Quantities
from app.compute.arrays import Flags, Floats, Ints
from app.compute.notices import Notice

SIGNIFICANCE = 0.05
FEW_FAILURES = 20
FEW_FAILURES_PER_LEVEL = 10
MAX_VARIANCE_INFLATION = 10

_MAX_LISTED = 10


def fit_cautions(
    fit: ModelFit, stresses: Floats, failure_counts: Ints, options: AcceleratedOptions
) -> Iterator[Notice]:
    failing = stresses[failure_counts > 0]
    yield from _stress_effects(fit.model, failing)
    yield from _model_tests(fit, failure_counts, options)
    if options.use_stresses:
        yield from _extrapolation(failing, options.use_stresses)
    if failure_counts.sum() < FEW_FAILURES:
        yield Notice(
            "few_failures",
            f"Only {failure_counts.sum()} units failed. With fewer than {FEW_FAILURES}, the bounds "
            "can miss more often than the confidence says, and mle understates the scatter.",
        )
    if (failure_counts == 0).any():
        yield Notice(
            "level_without_failures",
            f"No unit failed at {_levels(failure_counts == 0)}. The survivors count in the fit, "
            "but cannot show that the relationship holds there.",
        )
    if (fit.separate.shape_weight == 0).any():
        yield Notice(
            "zero_shape_weight",
            f"With only 2 failures, {_levels(fit.separate.shape_weight == 0)} got weight 0 in the "
            "pooled shape. The line still uses every level.",
        )


def bound_cautions(quantities: Quantities, options: AcceleratedOptions) -> Iterator[Notice]:
    if options.method is AcceleratedMethod.LINEAR:
        yield Notice(
            "approximate_bounds",
            "The bounds of the method linear are approximations from its standard errors. The "
            "method mle gives likelihood-ratio bounds.",
        )
    if quantities.wald_in_use or quantities.wald_at_levels:
        parts = ["the parameters and the lives in use"] * quantities.wald_in_use
        parts += ["the levels' scales and acceleration factors"] * quantities.wald_at_levels
        yield Notice(
            "wald_bounds",
            f"Likelihood-ratio bounds on {' and on '.join(parts)} would pass the limit of work, "
            "so they are Wald bounds. The two agree when failures are many.",
        )
    if quantities.is_unbounded:
        yield Notice(
            "unbounded_limits",
            "At this confidence the data set no finite limit on some quantities. Such a bound is "
            "null, or 0 for the lower bound of a positive quantity. Lower the confidence, or get "
            "more failure times.",
        )
    if quantities.is_out_of_range:
        yield Notice(
            "out_of_range",
            "A life, scale or acceleration factor, or a bound on one, is null because it is too "
            "large for a double, or 0 because it is too small. Check use_stresses, or lower the "
            "confidence.",
        )


def _stress_effects(model: LifeStressModel, failing: Floats) -> Iterator[Notice]:
    relationships = model.scaling.relationships
    scores = model.parameters[1:-1] / np.sqrt(np.diag(model.covariance))[1:-1]
    for position, (relationship, score) in enumerate(zip(relationships, scores, strict=True), 1):
        name = f"stress {position} ({relationship})"
        # 1/T falls as the temperature rises.
        if score < 0 if relationship.is_thermal else score > 0:
            yield Notice(
                "life_grows_with_stress",
                f"The slope of {name} says that life grows with it. Check that the levels are "
                "not mixed up, and that they share one failure mechanism.",
            )
        if abs(score) < -ndtri(SIGNIFICANCE / 2):
            yield Notice(
                "stress_effect_uncertain",
                f"The slope of {name} is only {abs(score):.2f} standard errors from 0: the data "
                "do not establish that it affects life.",
            )
    if len(relationships) > 1:
        correlations = np.corrcoef(model.scaling.regressors(failing)[:, 1:], rowvar=False)
        inflation = np.diag(np.linalg.inv(correlations)).max()
        if inflation > MAX_VARIANCE_INFLATION:
            yield Notice(
                "correlated_stresses",
                "The stresses largely change together among the levels with failures, which "
                f"multiplies a slope's variance by {inflation:.3g}. Their separate effects are "
                "poorly known.",
            )


def _model_tests(
    fit: ModelFit, failure_counts: Ints, options: AcceleratedOptions
) -> Iterator[Notice]:
    is_liberal = (
        options.method is AcceleratedMethod.MLE
        and failure_counts[failure_counts > 0].min() < FEW_FAILURES_PER_LEVEL
    )
    caveat = " With few failures at a level, this test rejects too readily." if is_liberal else ""
    if (test := fit.common_shape_test) and test.p_value < SIGNIFICANCE:
        yield Notice(
            "common_shape_rejected",
            f"The levels differ in shape (p = {test.p_value:.2g}), which can mean that the failure "
            f"mechanism changes with stress. Compare their separate fits.{caveat}",
        )
    if (test := fit.relationship_test) is None:
        yield Notice(
            "relationship_untested",
            "These data cannot test the relationship, so it is taken on trust. A test needs more "
            "levels than coefficients, and scatter within a level.",
        )
    elif test.p_value < SIGNIFICANCE:
        yield Notice(
            "relationship_rejected",
            f"The levels' lives depart from the relationship (p = {test.p_value:.2g}), so do not "
            f"extrapolate along it. Try another, or look for a level that stands apart.{caveat}",
        )


def _extrapolation(failing: Floats, use_stresses: tuple[float, ...]) -> Iterator[Notice]:
    outside = [
        f"stress {position} is {use:g} in use, and units failed from {low:g} to {high:g}"
        for position, (use, low, high) in enumerate(
            zip(use_stresses, failing.min(axis=0), failing.max(axis=0), strict=True), 1
        )
        if not low <= use <= high
    ]
    if outside:
        yield Notice(
            "extrapolation",
            f"The life in use is extrapolated: {'; '.join(outside)}. The bounds cover sampling "
            "error only, and assume that the relationship and the failure mechanism still hold.",
        )


def _levels(flags: Flags) -> str:
    positions = (np.flatnonzero(flags) + 1).tolist()
    listed = ", ".join(map(str, positions[:_MAX_LISTED]))
    more = f" and {len(positions) - _MAX_LISTED} more" if len(positions) > _MAX_LISTED else ""
    return f"level{'s' if len(positions) > 1 else ''} {listed}{more}"
