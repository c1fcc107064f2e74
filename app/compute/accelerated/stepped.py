"""The maximum of a step-stress likelihood, from several fixed starts."""

import numpy as np
from scipy.special import ndtri

from app.compute.accelerated.existence import MAX_SIGMA, MIN_SIGMA, cause_of_no_maximum
from app.compute.accelerated.exposure import Moments
from app.compute.accelerated.exposure_likelihood import ExposureLikelihood
from app.compute.accelerated.model import ModelFit, SeparateFits
from app.compute.accelerated.options import AcceleratedOptions
from app.compute.accelerated.residuals import fit_notices
from app.compute.accelerated.stresses import StressScaling, determines_all
from app.compute.accelerated.summit import LikelihoodModel
from app.compute.arrays import Floats
from app.compute.errors import NoEstimateError
from app.compute.likelihood.families import quantile
from app.compute.likelihood.limits import Summits
from app.compute.likelihood.maximum import climb
from app.compute.notices import Notice
from app.compute.numerics.chunks import chunks

# How far log life falls from the middle of the tested range to its harshest end.
_STARTING_SLOPES = np.array([-1.0, 0.0, 0.7, 2.0, 5.0])
# Maxima closer than this in θ are one, and heights closer than this are equal.
_SAME_MAXIMUM, _SAME_HEIGHT = 1e-3, 1e-6
_LEAST_CURVATURE = 1e-7
_CHUNK_CELLS = 1_000_000


def fit_steps(
    moments: Moments, failing: Floats, scaling: StressScaling, options: AcceleratedOptions
) -> ModelFit:
    """`failing` has the stresses of each step in which a unit failed.

    The log-likelihood is that of the log times.
    """
    if not determines_all(scaling.regressors(failing)):
        raise NoEstimateError(
            "The profile cannot identify the slope: the units failed at one stress only, or in "
            "steps whose stresses change together. Hold the lower steps longer, add a level with "
            "another profile, or give known_slopes or known_activation_energy_ev.",
            "/levels",
        )
    standard, sigma_is_known = options.distribution.standard, options.known_sigma is not None
    origin, sigma = np.zeros(len(scaling.origin)), options.known_sigma or 1.0
    rough = ExposureLikelihood(moments, standard, origin, sigma, sigma_is_known)
    coefficients, sigma, rival = _best_maximum(rough, _starts(rough, scaling))

    surface = ExposureLikelihood(moments, standard, coefficients, sigma, sigma_is_known)
    corrected = options.small_sample_correction is not False
    summits = Summits.of(surface, surface.standard_theta, corrected)
    if _is_level(summits.top.information[..., 0]):
        raise NoEstimateError(_cause(surface, sigma), "/levels")
    log_likelihood = float(summits.top.value[0]) + moments.constant
    model = LikelihoodModel.of(scaling, standard, (coefficients, sigma), summits, log_likelihood)
    notices = fit_notices(moments.observations(coefficients), standard, sigma, sigma_is_known)
    if rival < ndtri(options.confidence.tail) ** 2:
        notices.append(Notice.of("accelerated.several_maxima", deviance=rival))
    separate = SeparateFits.by_likelihood(*np.full((2, len(moments.data)), np.nan))
    return ModelFit(model, separate, notices=notices)


def _starts(rough: ExposureLikelihood, scaling: StressScaling) -> Floats:
    """θ for each starting slope, of all stresses together and, if several, of each alone."""
    moments, parts = rough.moments, rough.moments.parts
    # 1/T falls as the temperature rises.
    signs = np.array([1.0 if kind.is_thermal else -1.0 for kind in scaling.relationships])
    signs = signs[scaling.is_free]
    slopes = _STARTING_SLOPES[:, None] * signs if len(signs) else np.empty((1, 0))
    if len(signs) > 1:
        slopes = np.vstack([slopes, _STARTING_SLOPES[-2] * np.diag(signs)])
    coefficients = np.column_stack([np.zeros(len(slopes)), slopes])
    logs = np.array([moments.exposure(row[None]).log[0] for row in coefficients])
    # As for a single lot: the latest unit sits at the fraction failed, and no term overflows.
    latest = logs[:, : parts.changes.start].max(axis=1)
    first = np.hstack([logs[:, parts.failures], logs[:, parts.ends]]).min(axis=1)
    sigma = np.full(len(logs), rough.sigma)
    if not rough.sigma_is_known:
        sigma = np.maximum((latest - first) / 4, MIN_SIGMA)
    failed = moments.data.failure_count.sum() / (moments.data.sample_size.sum() + 1)
    coefficients[:, 0] = latest - sigma * quantile(rough.standard, np.array(failed))
    theta = np.vstack([coefficients.T, np.full(len(logs), rough.sigma)]) / sigma
    return np.asarray(theta[: len(rough.standard_theta)])


def _best_maximum(rough: ExposureLikelihood, starts: Floats) -> tuple[Floats, float, float]:
    """Its coefficients and σ, and the deviance of the next best, which is infinite if none."""
    count = starts.shape[1]
    theta, is_top, heights = starts.copy(), np.zeros(count, bool), np.empty(count)
    for chunk in chunks(np.arange(count), rough.sizes.repeat(count), _CHUNK_CELLS):
        top = climb(rough, starts[:, chunk])
        theta[:, chunk], is_top[chunk] = top.theta, top.converged
        heights[chunk] = np.nan_to_num(rough.expand(top.theta).value, nan=-np.inf)
    sigmas = rough.sigma / rough.taus(theta)[0]
    is_top &= (sigmas >= MIN_SIGMA) & (sigmas <= MAX_SIGMA)
    best = int(np.argmax(heights + _SAME_HEIGHT * is_top))
    if not is_top[best]:
        raise NoEstimateError(_cause(rough, float(sigmas[best])), "/levels")
    is_apart = np.abs(theta - theta[:, [best]]) > _SAME_MAXIMUM * (1 + np.abs(theta))
    next_best = heights.max(where=is_apart.any(axis=0), initial=-np.inf)
    coefficients = sigmas[best] * theta[: len(rough.coefficients), best]
    return coefficients, float(sigmas[best]), float(2 * max(heights[best] - next_best, 0))


def _is_level(information: Floats) -> bool:
    """Whether the maximum is a ridge, whose curvature is rounding."""
    scales = np.sqrt(np.diag(information))
    correlations = np.nan_to_num(information / scales / scales[:, None])
    return bool(np.linalg.eigvalsh(correlations)[0] < _LEAST_CURVATURE)


def _cause(rough: ExposureLikelihood, sigma: float) -> str:
    if len(rough.coefficients) == 1:
        return cause_of_no_maximum(rough.moments.data, sigma)
    return (
        "The profile cannot identify the slope: the likelihood has no maximum, as a change of "
        "slope and of shape together fits these failures as well or ever better. Get more "
        "failures in the lower steps, inspect within the steps, add a level with another "
        "profile, or give known_shape or known_slopes."
    )
