"""One likelihood over levels of constant stress, and the tests of its model."""

from dataclasses import replace

import numpy as np

from app.compute.accelerated.existence import (
    MAX_SIGMA,
    MIN_SIGMA,
    cause_of_no_maximum,
    check_existence,
)
from app.compute.accelerated.model import ModelFit, SeparateFits
from app.compute.accelerated.options import AcceleratedOptions
from app.compute.accelerated.residuals import fit_notices, pooled
from app.compute.accelerated.stresses import StressScaling, determines_all
from app.compute.accelerated.summit import LikelihoodModel
from app.compute.arrays import Floats
from app.compute.errors import NoEstimateError
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import StandardDistribution
from app.compute.likelihood.hypotheses import ModelTest, can_correct, location_test, shape_test
from app.compute.likelihood.limits import Summits
from app.compute.likelihood.lots import LotFits, fit_lots
from app.compute.likelihood.maximum import climb
from app.compute.likelihood.modified_root import Guard
from app.compute.likelihood.observations import Observations
from app.compute.likelihood.regression import Regression
from app.compute.notices import Notice

MAX_TESTED_CONDITIONS = 200


def fit_constant_stresses(
    levels: Observations,
    log_unit: float,
    stresses: Floats,
    scaling: StressScaling,
    options: AcceleratedOptions,
) -> ModelFit:
    """`levels` has the log times less `log_unit`. Those with the same stresses are one condition.

    The log-likelihood is that of the log times.
    """
    conditions, condition_of = np.unique(stresses, axis=0, return_inverse=True)
    regressors, offsets = scaling.regressors(conditions), scaling.offsets(conditions) - log_unit
    data = pooled(levels, condition_of).standardised(offsets, np.ones(len(offsets)))
    standard, known_sigma = options.distribution.standard, options.known_sigma
    check_existence(data, regressors, known_sigma is not None)
    coefficients, sigma = _maximum(data, regressors, standard, known_sigma)

    mu = regressors @ coefficients
    groups = Likelihood.of(data, standard, mu, np.full(len(mu), sigma))
    surface = Regression.of(groups, regressors, known_sigma is not None)
    corrected = options.small_sample_correction is not False
    summits = Summits.of(surface, surface.standard_theta, corrected)
    log_likelihood = float(groups.value(surface.of_groups(summits.theta)).sum())
    guard = Guard.of(groups, summits.covariance) if corrected and len(mu) == 1 else None
    model = LikelihoodModel.of(
        scaling, standard, (coefficients, sigma), summits, log_likelihood, guard
    )

    own = _own_fits(groups.data, standard, sigma, known_sigma is not None)
    separate = SeparateFits.by_likelihood(
        (offsets + log_unit + mu + sigma * own.mu)[condition_of], (sigma * own.sigma)[condition_of]
    )
    notices = fit_notices(groups.data, standard, 1.0, known_sigma is not None)
    fit = ModelFit(model, separate, notices=notices)
    if not determines_all(regressors[data.failure_count > 0]):
        fit.notices.append(Notice.of("accelerated.slope_from_survivors"))
    if len(mu) > MAX_TESTED_CONDITIONS:
        return fit
    if corrected and not can_correct(groups):
        corrected = False
        fit.notices.append(Notice.of("accelerated.uncorrected_tests"))
    of_shape: ModelTest | None = None if known_sigma else shape_test(groups, own, corrected)
    of_line = location_test(
        groups, regressors, corrected, known_sigma is not None, by_mid_p=corrected
    )
    return replace(fit, common_shape_test=of_shape, relationship_test=of_line)


def _maximum(
    data: Observations,
    regressors: Floats,
    standard: StandardDistribution,
    known_sigma: float | None,
) -> tuple[Floats, float]:
    """Starts from a line through the last failures, placed so that no term can overflow."""
    failing = data.failure_count > 0
    start = np.asarray(np.linalg.lstsq(regressors[failing], data.last_failure[failing])[0], float)
    above = (data.latest_survival - regressors @ start).max()
    if known_sigma is None:
        sigma = max(above, (regressors @ start - data.first_failure).max()) / 2
    else:
        sigma = known_sigma
        start[0] += max(above, 0)
    groups = Likelihood.of(data, standard, regressors @ start, np.full(len(data), sigma))
    surface = Regression.of(groups, regressors, known_sigma is not None)
    top = climb(surface, surface.standard_theta)
    found = float(sigma / surface.taus(top.theta)[0, 0])
    is_sound = top.converged[0] and not surface.is_flat(top.theta)[0]
    if not (is_sound and MIN_SIGMA <= found <= MAX_SIGMA):
        raise NoEstimateError(cause_of_no_maximum(data, found), "/levels")
    return start + found * top.theta[: len(start), 0], found


def _own_fits(
    data: Observations, standard: StandardDistribution, sigma: float, sigma_is_known: bool
) -> LotFits:
    """On the axis of `data`, which is standardised by this σ."""
    spread = sigma * (data.latest_survival - data.first_failure)
    chosen = np.flatnonzero(np.isfinite(spread) if sigma_is_known else spread > MIN_SIGMA)
    figures = np.full((2, len(data)), np.nan)
    if len(chosen):
        own = fit_lots(data.take(chosen), standard, 1.0 if sigma_is_known else None)
        figures[:, chosen] = np.where(sigma * own.sigma <= MAX_SIGMA, [own.mu, own.sigma], np.nan)
    return LotFits(*figures)
