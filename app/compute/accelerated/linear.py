"""The handbook's method: BLUE or GLUE at each level, a pooled shape and a weighted line."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import fdtrc, gammaincinv, ndtr

from app.compute.accelerated.model import (
    Bounding,
    Kind,
    LifeStressModel,
    ModelFit,
    SeparateFits,
    Targets,
)
from app.compute.accelerated.stresses import StressScaling
from app.compute.arrays import Floats, Ints
from app.compute.errors import InvalidDataError, NoEstimateError, UnsupportedCombinationError
from app.compute.likelihood.families import EXTREME_VALUE
from app.compute.likelihood.hypotheses import ModelTest
from app.compute.numerics.bartlett import bartlett_test
from app.compute.samples.lots import DESIGNS, Design, Lots
from app.compute.weibull.linear import (
    MAX_SAMPLE_SIZE,
    LinearTables,
    linear_estimates,
    linear_precision,
)
from app.compute.weibull.options import FitMethod

MAX_BLUE_SIZE = 25
"""Where the handbook changes from BLUE to GLUE."""


class GivenEstimates(Protocol):
    @property
    def sample_size(self) -> int: ...
    @property
    def failure_count(self) -> int: ...
    @property
    def unbiased_shape(self) -> float | None: ...
    @property
    def scale(self) -> float: ...


@dataclass(frozen=True)
class LevelSummaries:
    """Each level's estimates, and their variances and covariance over σ²."""

    sample_sizes: Ints
    failure_counts: Ints
    mu: Floats
    sigma: Floats
    mu_variance: Floats
    covariance: Floats
    sigma_variance: Floats


@dataclass(frozen=True)
class LineModel(LifeStressModel):
    shape_weight: float
    """Σ(1/l − 2). The pooled shape's variance is shape² over it."""

    def limits(self, targets: Targets, sides: Floats, deviate: float) -> Floats:
        """Fieller's limits, which allow for the error of σ and its link with the line's.

        The limit is the estimate plus t·σ̂, where the error of that sum is `deviate` standard
        errors. For a z that comes to Wald's limit. σ itself is taken as gamma distributed, with
        the pooled shape's variance.
        """
        sigma, deviates = self.sigma, sides * deviate
        estimates, gradients = self.linearised(targets)
        errors = self.standard_errors(gradients)
        square = (deviate / sigma) ** 2
        shift = square * (gradients @ self.covariance[-1])
        margin = 1 - square * self.covariance[-1, -1]
        root = np.sqrt(shift**2 + margin * square * errors**2)
        signs = np.sign(deviates)
        multiples = (shift + signs * root) / margin if margin > 0 else signs * np.inf
        order = self.shape_weight + 2
        of_sigma = sigma * (order - 1) / gammaincinv(order, ndtr(-deviates))
        return np.select(
            [targets.kinds == Kind.SIGMA, targets.kinds == Kind.Z],
            [of_sigma, estimates + deviates * errors],
            estimates + multiples * sigma,
        )


@dataclass(frozen=True)
class LackOfFitTest(ModelTest):
    """An F test."""

    error_freedom: float

    @property
    def p_value(self) -> float:
        return float(fdtrc(self.degrees_of_freedom, self.error_freedom, self.statistic))


def summarise_levels(
    lots: Lots, given: Sequence[GivenEstimates | None], tables: LinearTables
) -> LevelSummaries:
    """`lots` holds, in order, the samples of the levels for which nothing is `given`."""
    is_sampled = np.array([estimates is None for estimates in given])
    sampled = np.flatnonzero(is_sampled)
    _check_samples(lots, sampled)
    n, r = np.empty((2, len(given)), dtype=np.int64)
    mu, sigma, given_shape, *moments = np.full((6, len(given)), np.nan)
    n[sampled], r[sampled] = lots.sample_size, lots.failure_count
    for level, estimates in enumerate(given):
        if estimates:
            _check_estimates(estimates, f"/levels/{level}/estimates")
            n[level], r[level] = estimates.sample_size, estimates.failure_count
            mu[level], given_shape[level] = np.log(estimates.scale), estimates.unbiased_shape
    for level in np.flatnonzero(n > MAX_SAMPLE_SIZE[FitMethod.GLUE]).tolist():
        raise UnsupportedCombinationError(
            f"Level {level + 1} has {n[level]} units, and the method linear goes up to "
            f"{MAX_SAMPLE_SIZE[FitMethod.GLUE]}. Use mle with the level's sample.",
            f"/levels/{level}",
            "/method",
        )
    log_failures = lots.failures.with_values(np.log(lots.failures.values))
    for method, uses in ((FitMethod.BLUE, n <= MAX_BLUE_SIZE), (FitMethod.GLUE, n > MAX_BLUE_SIZE)):
        precision = linear_precision(n[uses], r[uses], method, tables)
        moments[0][uses] = precision.mu_variance
        moments[1][uses] = precision.covariance
        moments[2][uses] = precision.sigma_variance
        sigma[uses] = precision.unbiasing_factor / given_shape[uses]
        levels = uses & is_sampled
        failures = log_failures.take(np.flatnonzero(uses[sampled]))
        found = linear_estimates(failures, n[levels], method, tables)
        mu[levels], sigma[levels] = found.mu, found.sigma
    return LevelSummaries(n, r, mu, sigma, *moments)


def fit_line(levels: LevelSummaries, stresses: Floats, scaling: StressScaling) -> ModelFit:
    """Without any level's shape the line still stands, and σ is NaN."""
    shape_weights = np.where(
        np.isnan(levels.sigma), 0, np.maximum(1 / levels.sigma_variance - 2, 0)
    )
    pooled = shape_weights > 0
    _check_shapes(levels, shape_weights)
    shapes = np.where(levels.failure_counts > 2, (1 - levels.sigma_variance) / levels.sigma, np.nan)
    total = shape_weights.sum()
    sigma = total / (shape_weights[pooled] @ shapes[pooled])

    regressors, heights = scaling.regressors(stresses), levels.mu - scaling.offsets(stresses)
    line_weights = 1 / levels.mu_variance
    roots = np.sqrt(line_weights)
    influence = np.linalg.pinv(regressors * roots[:, None]) * roots
    coefficients = influence @ heights
    with_sigma = influence @ (levels.covariance * shape_weights / total)
    covariance = np.block(
        [
            [(influence * levels.mu_variance) @ influence.T, with_sigma[:, None]],
            [with_sigma, np.array([1 / (total + 2)])],
        ]
    )
    model = LineModel(
        scaling=scaling,
        standard=EXTREME_VALUE,
        coefficients=coefficients,
        sigma=sigma,
        bounding=Bounding.FIELLER,
        covariance=sigma**2 * covariance,
        shape_error=1 / (sigma * total**0.5),
        log_likelihood=np.nan,
        shape_weight=total,
    )
    separate = SeparateFits(
        methods=[
            FitMethod.BLUE if n <= MAX_BLUE_SIZE else FitMethod.GLUE for n in levels.sample_sizes
        ],
        mu=levels.mu,
        sigma=levels.sigma,
        unbiased_shape=shapes,
        shape_weight=shape_weights,
        line_weight=line_weights,
    )
    # Each σ̂/σ is close to a χ² variable over its 2/l degrees of freedom.
    freedoms, sigmas = 2 / levels.sigma_variance[pooled], levels.sigma[pooled]
    misfit = float(line_weights @ (heights - regressors @ coefficients) ** 2)
    spare_levels = len(regressors) - regressors.shape[1]
    return ModelFit(
        model,
        separate,
        _common_shape_test(sigmas, freedoms),
        _lack_of_fit_test(misfit, spare_levels, sigmas, freedoms),
    )


def _common_shape_test(sigmas: Floats, freedoms: Floats) -> ModelTest | None:
    if len(sigmas) < 2:
        return None
    test = bartlett_test(sigmas, freedoms)
    return ModelTest(test.chi_squared, np.nan, test.degrees_of_freedom)


def _lack_of_fit_test(
    misfit: float, spare: int, sigmas: Floats, freedoms: Floats
) -> ModelTest | None:
    """The weighted mean square over σ̂². Squaring σ̂ leaves a quarter of its degrees of freedom."""
    if spare < 1 or not len(sigmas):
        return None
    statistic = misfit / spare / float(np.average(sigmas, weights=freedoms)) ** 2
    return LackOfFitTest(statistic, np.nan, spare, freedoms.sum() / 4)


def _check_samples(lots: Lots, levels: Ints) -> None:
    for lot in np.flatnonzero(lots.has_entries).tolist():
        raise UnsupportedCombinationError(
            f"Level {levels[lot] + 1} has units that entered late, which the method linear cannot "
            "allow for. Use mle.",
            f"/levels/{levels[lot]}/sample",
            "/method",
        )
    for lot in np.flatnonzero(lots.failure_count < 2).tolist():
        raise NoEstimateError(
            f"Level {levels[lot] + 1} has fewer than 2 failures, which the method linear needs at "
            "every level. Use mle, which takes such levels.",
            f"/levels/{levels[lot]}/sample",
            "/method",
        )
    is_suitable = lots.has_design(Design.COMPLETE, Design.FAILURE_TERMINATED)
    for lot in np.flatnonzero(~is_suitable).tolist():
        raise UnsupportedCombinationError(
            f"Level {levels[lot] + 1} is {DESIGNS[lots.designs[lot]]}, and the method linear needs "
            "tests that are complete or stopped at a failure. Use mle.",
            f"/levels/{levels[lot]}/sample",
            "/method",
        )


def _check_estimates(estimates: GivenEstimates, pointer: str) -> None:
    if estimates.failure_count > estimates.sample_size:
        raise InvalidDataError(
            f"{pointer[1:]} has more failures than units. Correct failure_count or sample_size.",
            f"{pointer}/failure_count",
        )


def _check_shapes(levels: LevelSummaries, weights: Floats) -> None:
    if not weights.any() and not np.isnan(levels.sigma).any():
        raise NoEstimateError(
            "No level has the 3 failures that a weight in the pooled shape needs. Use mle.",
            "/levels",
            "/method",
        )
    for level in np.flatnonzero((weights > 0) & (levels.sigma <= 0)).tolist():
        raise NoEstimateError(
            f"All failures of level {level + 1} are at one time, so it has no shape to pool. Use "
            "mle, and give failures found at an inspection as intervals.",
            f"/levels/{level}/sample/failures",
        )
