"""Tests of whether groups share a line of locations, and a σ.

Each goes from the null model to the alternative one parameter at a time, and refers the sum of the
steps' r*² to the usual χ². See docs/bounds.md.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, ndtri_exp

from app.compute.arrays import Flags, Floats
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.lots import LotFits
from app.compute.likelihood.maximum import climb
from app.compute.likelihood.modified_root import Peak
from app.compute.likelihood.regression import Regression

MOST_CORRECTED_GROUPS = 100
MOST_CORRECTED_WORK = 20_000_000
"""Groups times rows."""
# Below this root the correction drowns in rounding, and adds nothing to the sum.
_LEAST_CORRECTED_ROOT = 1e-3


@dataclass(frozen=True)
class ModelTest:
    statistic: float
    deviance: float
    """The plain likelihood-ratio statistic."""
    degrees_of_freedom: int

    @property
    def p_value(self) -> float:
        return float(chdtrc(self.degrees_of_freedom, self.statistic))

    def __add__(self, other: "ModelTest") -> "ModelTest":
        return ModelTest(
            self.statistic + other.statistic,
            self.deviance + other.deviance,
            self.degrees_of_freedom + other.degrees_of_freedom,
        )


class _Fit(NamedTuple):
    model: Regression
    theta: Floats
    value: float
    """With the groups' constants; NaN where there is no maximum."""


def can_correct(groups: Likelihood) -> bool:
    """Whether the corrected tests are within their limits of work."""
    count = len(groups.data)
    return count <= MOST_CORRECTED_GROUPS and count * groups.sizes.sum() <= MOST_CORRECTED_WORK


def location_test(
    groups: Likelihood,
    regressors: Floats,
    corrected: bool,
    sigma_is_known: bool = False,
    by_mid_p: bool = False,
) -> ModelTest | None:
    """μ = regressors·β against a free μ for each group, with one σ; None where there is no test.

    `groups` are standardised by the null model's fit. Those without failures have no r*, and add
    their plain deviance, or with `by_mid_p` what stands for their mid-p value.
    """
    data = groups.data
    spare = int(np.count_nonzero(data.row_count)) - regressors.shape[1]
    # A group that is not pinned from both sides has a likelihood of 1 at its best location.
    pinned = np.isfinite(data.latest_survival - data.first_failure)
    if spare < 1 or not pinned.any():
        return None
    null_value = float(groups.value(groups.standard_theta).sum())
    own = np.eye(int(pinned.sum()))
    columns = _independent(np.hstack([regressors[pinned], own]))
    null_size = int(np.linalg.matrix_rank(regressors[pinned]))
    null = _first_fit(_chosen(groups, pinned), columns[:, :null_size], sigma_is_known)
    added = np.stack([columns[:, null_size:], np.zeros_like(columns[:, null_size:])], axis=1)
    free, gain = _freed(null, added, corrected)
    if by_mid_p and (unpinned := spare - added.shape[2]):
        gain += unpinned * _mid_p_gain(max(2 * (null.value - null_value), 0) / unpinned)
    return _test(2 * (free.value - null_value), gain, spare)


def _mid_p_gain(deviance: float) -> float:
    """r*² − r² for a count of 0, whose chance is exp(−deviance/2). Half of that is its tail."""
    return float(ndtri_exp(-deviance / 2 - np.log(2)) ** 2 - deviance)


def shape_test(groups: Likelihood, own: LotFits, corrected: bool) -> ModelTest | None:
    """One σ against a σ for each group, with free locations; None where there is no test.

    `own` has each group's fit on the axis of `groups`. Those without one are left out.
    """
    count = int(np.count_nonzero(own.found))
    if count < 2:
        return None
    chosen, mu, sigma = _chosen(groups, own.found), own.mu[own.found], own.sigma[own.found]
    null = _first_fit(chosen, np.eye(count), sigma_is_known=False)
    deviance = 2 * (chosen.value(np.array([mu, np.ones(count)]) / sigma).sum() - null.value)
    gain = 0.0
    if corrected:
        # Each group turns about its own μ, which keeps its two parameters apart.
        added = np.eye(count)[:, None, :-1] * np.column_stack([mu, np.ones(count)])[..., None]
        _, gain = _freed(null, added, corrected)
    return _test(deviance, gain, count - 1)


def _test(deviance: float, gain: float, degrees_of_freedom: int) -> ModelTest | None:
    if np.isnan(deviance + gain):
        return None
    return ModelTest(max(float(deviance + gain), 0), max(float(deviance), 0), degrees_of_freedom)


def _chosen(groups: Likelihood, flags: Flags) -> Likelihood:
    return groups if flags.all() else groups.take(np.flatnonzero(flags))


def _independent(columns: Floats) -> Floats:
    """The columns that add something to those before them."""
    basis, kept = np.empty((len(columns), 0)), []
    for column in columns.T:
        rest = column - basis @ (basis.T @ column)
        if np.linalg.norm(rest) > 1e-8 * np.linalg.norm(column):
            basis = np.column_stack([basis, rest / np.linalg.norm(rest)])
            kept.append(column)
    return np.column_stack(kept)


def _first_fit(groups: Likelihood, regressors: Floats, sigma_is_known: bool) -> _Fit:
    model = Regression.of(groups, regressors, sigma_is_known)
    return _fit(model, model.standard_theta)


def _fit(model: Regression, start: Floats) -> _Fit:
    top = climb(model, start)
    is_sound = top.converged[0] and not model.is_flat(top.theta)[0]
    value = model.groups.value(model.of_groups(top.theta)).sum()
    return _Fit(model, top.theta, float(value) if is_sound else np.nan)


def _freed(null: _Fit, added: Floats, corrected: bool) -> tuple[_Fit, float]:
    """The fit with these columns added to the design, and the sum of r*² − r² over them."""
    fit, gain = null, 0.0
    count = added.shape[2]
    for columns in np.split(added, count if corrected else 1, axis=2) if count else ():
        design = np.concatenate([fit.model.design, columns], axis=2)
        start = np.vstack([fit.theta, np.zeros((columns.shape[2], 1))])
        smaller, fit = fit, _fit(Regression(fit.model.groups, design, fit.model.fixed_tau), start)
        root = np.sqrt(2 * np.maximum(fit.value - smaller.value, 0))
        if corrected and root >= _LEAST_CORRECTED_ROOT:
            gain += (root + _correction(fit, start, root)) ** 2 - root**2
    return fit, gain


def _correction(fit: _Fit, constrained: Floats, root: float) -> float:
    """r* − r for the hypothesis that the last parameter is 0."""
    model = fit.model.anchored(fit.theta)
    peak, there = Peak.of(model.expand(fit.theta)), model.expand(constrained)
    outward = np.zeros_like(constrained)
    outward[-1] = -np.sign(fit.theta[-1])
    return float(peak.correction(np.array([root]), there, outward, there.information)[0])
