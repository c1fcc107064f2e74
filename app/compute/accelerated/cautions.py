"""What an engineer should know before acting on an accelerated fit."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from app.compute.accelerated.model import LifeStressModel, ModelFit
from app.compute.accelerated.options import AcceleratedMethod, AcceleratedOptions
from app.compute.accelerated.quantities import Quantities
from app.compute.arrays import Flags, Floats, Ints
from app.compute.notices import SEMICOLON, Joined, Notice, Phrase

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
        yield Notice.of("accelerated.few_failures", count=failure_counts.sum(), few=FEW_FAILURES)
    if (failure_counts == 0).any():
        yield Notice.of("accelerated.level_without_failures", levels=_levels(failure_counts == 0))
    if (fit.separate.shape_weight == 0).any():
        yield Notice.of(
            "accelerated.zero_shape_weight", levels=_levels(fit.separate.shape_weight == 0)
        )


def bound_cautions(quantities: Quantities, options: AcceleratedOptions) -> Iterator[Notice]:
    if options.method is AcceleratedMethod.LINEAR:
        yield Notice.of("accelerated.approximate_bounds")
    if quantities.wald_in_use or quantities.wald_at_levels:
        parts = [Phrase("accelerated.part.in_use")] * quantities.wald_in_use
        parts += [Phrase("accelerated.part.at_levels")] * quantities.wald_at_levels
        yield Notice.of(
            "accelerated.wald_bounds", figures=Joined(parts, Phrase("accelerated.part.and_on"))
        )
    if quantities.is_unbounded:
        yield Notice.of("accelerated.unbounded_limits")
    if quantities.is_out_of_range:
        yield Notice.of("accelerated.out_of_range")


def _stress_effects(model: LifeStressModel, failing: Floats) -> Iterator[Notice]:
    relationships = model.scaling.relationships
    scores = model.parameters[1:-1] / np.sqrt(np.diag(model.covariance))[1:-1]
    for position, (relationship, score) in enumerate(zip(relationships, scores, strict=True), 1):
        name = Phrase(f"accelerated.part.{relationship}")
        # 1/T falls as the temperature rises.
        if score < 0 if relationship.is_thermal else score > 0:
            yield Notice.of(
                "accelerated.life_grows_with_stress", position=position, relationship=name
            )
        if abs(score) < -ndtri(SIGNIFICANCE / 2):
            yield Notice.of(
                "accelerated.stress_effect_uncertain",
                position=position,
                relationship=name,
                score=abs(score),
            )
    if len(relationships) > 1:
        correlations = np.corrcoef(model.scaling.regressors(failing)[:, 1:], rowvar=False)
        inflation = np.diag(np.linalg.inv(correlations)).max()
        if inflation > MAX_VARIANCE_INFLATION:
            yield Notice.of("accelerated.correlated_stresses", inflation=inflation)


def _model_tests(
    fit: ModelFit, failure_counts: Ints, options: AcceleratedOptions
) -> Iterator[Notice]:
    is_liberal = (
        options.method is AcceleratedMethod.MLE
        and failure_counts[failure_counts > 0].min() < FEW_FAILURES_PER_LEVEL
    )
    caveat = Phrase("accelerated.part.liberal") if is_liberal else ""
    if (test := fit.common_shape_test) and test.p_value < SIGNIFICANCE:
        yield Notice.of("accelerated.common_shape_rejected", p=test.p_value, caveat=caveat)
    if (test := fit.relationship_test) is None:
        yield Notice.of("accelerated.relationship_untested")
    elif test.p_value < SIGNIFICANCE:
        yield Notice.of("accelerated.relationship_rejected", p=test.p_value, caveat=caveat)


def _extrapolation(failing: Floats, use_stresses: tuple[float, ...]) -> Iterator[Notice]:
    outside = [
        Phrase("accelerated.part.outside", position=position, use=use, low=low, high=high)
        for position, (use, low, high) in enumerate(
            zip(use_stresses, failing.min(axis=0), failing.max(axis=0), strict=True), 1
        )
        if not low <= use <= high
    ]
    if outside:
        yield Notice.of("accelerated.extrapolation", stresses=Joined(outside, SEMICOLON))


def _levels(flags: Flags) -> Phrase:
    positions = (np.flatnonzero(flags) + 1).tolist()
    listed, more = Joined(positions[:_MAX_LISTED]), len(positions) - _MAX_LISTED
    name = "many_levels" if more > 0 else "levels" if len(positions) > 1 else "level"
    return Phrase(f"accelerated.part.{name}", positions=listed, more=more)
