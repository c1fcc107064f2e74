"""What an engineer should know before acting on an accelerated fit."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from app.compute.accelerated.model import Bounding, LifeStressModel, ModelFit
from app.compute.accelerated.options import AcceleratedMethod, AcceleratedOptions
from app.compute.accelerated.profiles import Profiles
from app.compute.accelerated.quantities import Quantities
from app.compute.accelerated.stresses import BOLTZMANN_EV, determines_all
from app.compute.arrays import Flags, Floats, Ints
from app.compute.kelvins import kelvin_notices
from app.compute.notices import SEMICOLON, Joined, Notice, Phrase

SIGNIFICANCE = 0.05
FEW_FAILURES = 20
FEW_FAILURES_PER_LEVEL = 10
MAX_VARIANCE_INFLATION = 10
LEAST_USUAL_EV, MOST_USUAL_EV = 0.01, 5

_MAX_LISTED = 10


def fit_cautions(
    fit: ModelFit, profiles: Profiles, step_failures: Ints, options: AcceleratedOptions
) -> Iterator[Notice]:
    model, stresses, thermal = fit.model, profiles.stresses, options.thermal_stresses
    failing = stresses[step_failures > 0]
    in_use = (
        [options.use_stresses[position] for position in thermal] if options.use_stresses else []
    )
    yield from kelvin_notices(np.unique(stresses[:, thermal]).tolist(), in_use)
    yield from fit.notices
    yield from _assumptions(model, options)
    yield from _stress_effects(model, failing)
    if not model.has_estimate:
        yield Notice.of("fit.no_failures")
        return
    yield from _model_tests(fit, profiles, step_failures, options)
    if options.use_stresses:
        yield from _extrapolation(failing, options.use_stresses)
    count = step_failures.sum()
    if count < FEW_FAILURES and model.bounding is not Bounding.CHI_SQUARE:
        variant = ".corrected" * (model.bounding is Bounding.MODIFIED_ROOT)
        yield Notice.of(f"accelerated.few_failures{variant}", count=count, few=FEW_FAILURES)
    if (is_idle := profiles.ends.sum(step_failures.astype(float)) == 0).any():
        yield Notice.of("accelerated.level_without_failures", levels=_levels(is_idle))
    if options.method is AcceleratedMethod.LINEAR:
        yield from _shape_weights(fit, step_failures)


def bound_cautions(quantities: Quantities, options: AcceleratedOptions) -> Iterator[Notice]:
    if options.method is AcceleratedMethod.LINEAR:
        if np.isfinite(quantities.sigma.estimate[0]):
            yield Notice.of("accelerated.approximate_bounds")
    elif options.confidence.tail < 0.5 and _has_estimate_outside_bounds(quantities):
        yield Notice.of("fit.estimate_outside_bounds")
    if quantities.wald_in_use or quantities.wald_at_levels:
        parts = [Phrase("accelerated.part.in_use")] * quantities.wald_in_use
        parts += [Phrase("accelerated.part.at_levels")] * quantities.wald_at_levels
        yield Notice.of(
            "accelerated.wald_bounds", figures=Joined(parts, Phrase("accelerated.part.and_on"))
        )
    if quantities.is_unbounded:
        yield Notice.of("accelerated.unbounded_limits")
    if quantities.has_infinite_mean:
        yield Notice.of("accelerated.infinite_mean")
    if quantities.is_out_of_range:
        yield Notice.of("accelerated.out_of_range")


def _has_estimate_outside_bounds(quantities: Quantities) -> bool:
    bands = quantities.sigma, quantities.slopes, quantities.use_scale, quantities.use_lives
    estimate, lower, upper = np.hstack(bands)
    return bool(((estimate < lower) | (estimate > upper)).any())


def _assumptions(model: LifeStressModel, options: AcceleratedOptions) -> Iterator[Notice]:
    known = [
        Phrase("accelerated.part.known_slope", position=position + 1)
        for position in np.flatnonzero(~model.scaling.is_free).tolist()
    ]
    known += [Phrase("accelerated.part.known_shape")] * (options.known_shape is not None)
    if known:
        yield Notice.of("accelerated.assumed_parameters", parameters=Joined(known))
    for position in options.thermal_stresses:
        energy = float(model.scaling.known_slopes[position]) * BOLTZMANN_EV
        if 0 < abs(energy) < LEAST_USUAL_EV or abs(energy) > MOST_USUAL_EV:
            yield Notice.of(
                "accelerated.unusual_activation_energy", position=position + 1, energy=energy
            )


def _shape_weights(fit: ModelFit, failure_counts: Ints) -> Iterator[Notice]:
    if np.isnan(fit.model.sigma):
        yield Notice.of("accelerated.no_shape")
        return
    is_left_out = fit.separate.shape_weight == 0
    for variant, flags in (("", failure_counts <= 2), (".not_given", failure_counts > 2)):
        if (chosen := is_left_out & flags).any():
            yield Notice.of(f"accelerated.zero_shape_weight{variant}", levels=_levels(chosen))


def _stress_effects(model: LifeStressModel, failing: Floats) -> Iterator[Notice]:
    scaling = model.scaling
    slopes, scores = scaling.known_slopes.copy(), np.full(len(scaling.known_slopes), np.inf)
    slopes[scaling.is_free] = model.coefficients[1:]
    scores[scaling.is_free] = model.coefficients[1:] / np.sqrt(np.diag(model.covariance))[1:-1]
    effects = zip(scaling.relationships, slopes, scores, strict=True)
    for position, (relationship, slope, score) in enumerate(effects, 1):
        name = Phrase(f"accelerated.part.{relationship}")
        # 1/T falls as the temperature rises.
        if slope < 0 if relationship.is_thermal else slope > 0:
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
    if len(model.coefficients) > 2 and determines_all(regressors := scaling.regressors(failing)):
        correlations = np.corrcoef(regressors[:, 1:], rowvar=False)
        inflation = np.diag(np.linalg.inv(correlations)).max()
        if inflation > MAX_VARIANCE_INFLATION:
            yield Notice.of("accelerated.correlated_stresses", inflation=inflation)


def _model_tests(
    fit: ModelFit, profiles: Profiles, failure_counts: Ints, options: AcceleratedOptions
) -> Iterator[Notice]:
    is_liberal = (
        options.small_sample_correction is False
        and options.method is AcceleratedMethod.MLE
        and failure_counts[failure_counts > 0].min() < FEW_FAILURES_PER_LEVEL
    )
    caveat = Phrase("accelerated.part.liberal") if is_liberal else ""
    if (test := fit.common_shape_test) and test.p_value < SIGNIFICANCE:
        yield Notice.of("accelerated.common_shape_rejected", p=test.p_value, caveat=caveat)
    if (test := fit.relationship_test) is None:
        yield Notice.of("accelerated.relationship_untested" + ".steps" * profiles.has_steps)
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
