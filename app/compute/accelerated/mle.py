"""One likelihood over all levels, with likelihood-ratio bounds and tests."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import chdtrc

from app.compute.accelerated.distributions import StandardDistribution
from app.compute.accelerated.existence import MAX_SIGMA, MIN_SIGMA, NO_SCATTER, check_existence
from app.compute.accelerated.likelihood import Likelihood, log_times
from app.compute.accelerated.model import LifeStressModel, ModelFit, ModelTest, SeparateFits
from app.compute.accelerated.newton import Push, Summit, climb, solve
from app.compute.accelerated.stresses import StressScaling
from app.compute.arrays import Flags, Floats
from app.compute.errors import NoEstimateError
from app.compute.samples.lots import Lots
from app.compute.weibull.options import FitMethod

MAX_BOUND_WORK = 6_000_000
"""Distinct values times quantities, for one set of likelihood-ratio bounds."""
MAX_TESTED_CONDITIONS = 200

_CHUNK_CELLS = 100_000
# At this multiple of the estimate, σ is as good as infinite.
_ENDLESS_SIGMA = 1e4


@dataclass(frozen=True)
class LikelihoodModel(LifeStressModel):
    likelihood: Likelihood
    regressors: Floats
    maximum: float
    """Of `likelihood`, which is that of the log times."""

    @property
    def _cells(self) -> int:
        return int(self.likelihood.data.row_count.sum()) + self.regressors.size

    def exceeds_work_limit(self, target_count: int) -> bool:
        return target_count * self._cells > MAX_BOUND_WORK

    def limits(self, targets: Floats, deviates: Floats) -> Floats:
        limits = np.empty(len(targets))
        chunk = max(1, _CHUNK_CELLS // self._cells)
        for start in range(0, len(targets), chunk):
            rows = slice(start, start + chunk)
            limits[rows] = self._chunk_limits(targets[rows], deviates[rows])
        return limits

    def _chunk_limits(self, targets: Floats, deviates: Floats) -> Floats:
        signs = np.sign(deviates)
        push = Push(
            targets * (signs / np.abs(targets).max(axis=1))[:, None],
            floors=self.maximum - deviates**2 / 2,
            endless_sigma=(
                _ENDLESS_SIGMA * self.parameters[-1] if self.likelihood.is_pass_fail else np.inf
            ),
        )
        starts = np.tile(self.parameters, (len(targets), 1))
        expand = partial(self.likelihood.of_regression, self.regressors)
        summit = climb(expand, starts[:, :-1], starts[:, -1], push)
        reached = np.vecdot(targets, np.column_stack([summit.coefficients, summit.sigma]))
        return np.select([summit.endless, summit.converged], [signs * np.inf, reached], np.nan)


def fit_by_likelihood(
    lots: Lots, stresses: Floats, scaling: StressScaling, standard: StandardDistribution
) -> ModelFit:
    """Levels with the same stresses are one condition, and are pooled."""
    conditions, condition_of = np.unique(stresses, axis=0, return_inverse=True)
    regressors, offsets = scaling.regressors(conditions), scaling.offsets(conditions)
    data, constant = log_times(lots, condition_of, offsets)
    likelihood = Likelihood(data, standard)
    check_existence(likelihood, regressors)
    summit = _fit_regression(likelihood, regressors)
    if not _is_sound(summit)[0]:
        raise NoEstimateError(_failure_cause(likelihood, summit), "/levels")
    top = likelihood.of_regression(regressors, summit.coefficients, summit.sigma)
    sigma, maximum = float(summit.sigma[0]), float(top.value[0])
    # A local step changes the coefficients by σ·δγ, and σ by −σ·δτ.
    jacobian = np.diag([sigma] * regressors.shape[1] + [-sigma])
    covariance = jacobian @ solve(top.information[0], jacobian)
    model = LikelihoodModel(
        scaling=scaling,
        standard=standard,
        parameters=np.append(summit.coefficients, sigma),
        covariance=covariance,
        shape_error=float(np.sqrt(covariance[-1, -1]) / sigma**2),
        log_likelihood=maximum + constant,
        likelihood=likelihood,
        regressors=regressors,
        maximum=maximum,
    )
    own_mu, own_sigma, own_maximum = _fit_each(likelihood)
    absent = np.full(len(lots), np.nan)
    separate = SeparateFits(
        methods=[FitMethod.MLE] * len(lots),
        scale=np.exp(own_mu + offsets)[condition_of],
        sigma=own_sigma[condition_of],
        unbiased_shape=absent,
        shape_weight=absent,
        line_weight=absent,
    )
    return ModelFit(model, separate, *_model_tests(model, own_maximum))


def _fit_regression(likelihood: Likelihood, regressors: Floats) -> Summit:
    """Starts from a line through the last failures, and a σ at which no term can overflow."""
    last = _last_failures(likelihood)
    failing = np.isfinite(last)
    coefficients = np.asarray(np.linalg.lstsq(regressors[failing], last[failing])[0], dtype=float)
    sigma = _safe_sigmas(likelihood, regressors @ coefficients).max(keepdims=True)
    return climb(partial(likelihood.of_regression, regressors), coefficients[None], sigma)


def _fit_each(likelihood: Likelihood) -> Floats:
    """Each condition's own μ, σ and maximum, as three rows; NaN where it has no estimate."""
    results = np.full((3, len(likelihood.data)), np.nan)
    scattered = np.flatnonzero(_has_scatter(likelihood))
    if len(scattered):
        chosen = likelihood.take(scattered)
        last = _last_failures(chosen)
        summit = climb(chosen.of_each, last[:, None], _safe_sigmas(chosen, last))
        maxima = chosen.of_each(summit.coefficients, summit.sigma).value
        found = [summit.coefficients[:, 0], summit.sigma, maxima]
        results[:, scattered] = np.where(_is_sound(summit), found, np.nan)
    return results


def _model_tests(
    model: LikelihoodModel, own_maxima: Floats
) -> tuple[ModelTest | None, ModelTest | None]:
    """Both compare with a free scale at each condition and one σ: see docs/accelerated.md."""
    likelihood = model.likelihood
    if len(own_maxima) > MAX_TESTED_CONDITIONS:
        return None, None
    # A condition that is not pinned from both sides has a likelihood of 1 at its best scale.
    pinned = np.isfinite(likelihood.latest_survival - likelihood.data.first_failure)
    estimable = np.isfinite(own_maxima)
    free_scales = _free_scales_maximum(likelihood, pinned)
    common_sigma = (
        free_scales if (estimable == pinned).all() else _free_scales_maximum(likelihood, estimable)
    )
    spare_conditions = int((likelihood.data.row_count > 0).sum()) - model.regressors.shape[1]
    return (
        _ratio_test(own_maxima[estimable].sum() - common_sigma, int(estimable.sum()) - 1),
        _ratio_test(free_scales - model.maximum, spare_conditions),
    )


def _free_scales_maximum(likelihood: Likelihood, conditions: Flags) -> float:
    if not _has_scatter(likelihood)[conditions].any():
        return np.nan
    chosen = likelihood.take(np.flatnonzero(conditions))
    regressors = np.eye(len(chosen.data))
    summit = _fit_regression(chosen, regressors)
    maximum = chosen.of_regression(regressors, summit.coefficients, summit.sigma).value[0]
    return float(maximum) if _is_sound(summit)[0] else np.nan


def _ratio_test(gain: float, degrees_of_freedom: int) -> ModelTest | None:
    if degrees_of_freedom < 1 or np.isnan(gain):
        return None
    statistic = max(0.0, 2 * float(gain))
    return ModelTest(statistic, degrees_of_freedom, float(chdtrc(degrees_of_freedom, statistic)))


def _last_failures(likelihood: Likelihood) -> Floats:
    return np.maximum(likelihood.data.failures.largest(), likelihood.data.intervals.largest())


def _safe_sigmas(likelihood: Likelihood, mu: Floats) -> Floats:
    """At these, no unit survives beyond z = 2 or fails before z = −2."""
    return np.maximum(likelihood.latest_survival - mu, mu - likelihood.data.first_failure) / 2


def _has_scatter(likelihood: Likelihood) -> Flags:
    return likelihood.latest_survival - likelihood.data.first_failure > MIN_SIGMA


def _is_sound(summit: Summit) -> Flags:
    return summit.converged & (summit.sigma >= MIN_SIGMA) & (summit.sigma <= MAX_SIGMA)


def _failure_cause(likelihood: Likelihood, summit: Summit) -> str:
    sigma = summit.sigma[0]
    if 0 < sigma < MIN_SIGMA:
        return NO_SCATTER
    if likelihood.is_pass_fail and not 0 < sigma <= MAX_SIGMA:
        return (
            "Each unit was inspected once, and the fraction failed does not grow with time, so "
            "the shape cannot be estimated. Inspect at times that are further apart."
        )
    return (
        f"The likelihood has no maximum that can be found with a shape from {1 / MAX_SIGMA:g} to "
        f"{1 / MIN_SIGMA:,.0f}. Check that all times share one unit, and check the stresses."
    )
