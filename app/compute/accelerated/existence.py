"""Whether the likelihood has a maximum, decided from the data before any iteration.

A concave function has none exactly when it never falls along some ray. Here such a ray either
moves the line at a fixed σ, or shrinks σ to 0.
"""

import numpy as np

from app.compute.accelerated.likelihood import Likelihood
from app.compute.accelerated.stresses import determines_all
from app.compute.arrays import Floats
from app.compute.errors import NoEstimateError

MIN_SIGMA = 1e-6
MAX_SIGMA = 1e3

NO_SCATTER = (
    "The data show no scatter about the life-stress line, so the shape cannot be estimated: one "
    "line passes through every failure time and interval, with no survivor beyond it. Give more "
    "failures at distinct times, or inspect at more times."
)


def check_existence(likelihood: Likelihood, regressors: Floats) -> None:
    survival, failure = likelihood.latest_survival, likelihood.data.first_failure
    _check_failing_levels(regressors[np.isfinite(failure)])
    if _is_separated(regressors, survival, failure):
        raise NoEstimateError(
            "Too few levels pin the life down: at the others, either no unit failed or all had "
            "failed by their first inspection, so an ever steeper line fits ever better. Add a "
            "level with failure times, or inspect earlier.",
            "/levels",
        )
    if _fits_without_scatter(regressors, survival, failure):
        raise NoEstimateError(NO_SCATTER, "/levels")


def _check_failing_levels(regressors: Floats) -> None:
    if determines_all(regressors):
        return
    if len(regressors) == 0:
        cause = "No unit failed at any level. Test longer, or at higher stresses."
    elif len(regressors) == 1:
        cause = (
            "Units failed at one level only, so the effect of stress cannot be estimated. Test "
            "the other levels longer, or fit that level alone with /v1/weibull/fit."
        )
    else:
        cause = (
            "Among the levels with failures a stress is constant, or the stresses change "
            "together, so their effects cannot be told apart. Test the other levels longer, or "
            "leave a stress out."
        )
    raise NoEstimateError(cause, "/levels")


def _is_separated(regressors: Floats, survival: Floats, failure: Floats) -> bool:
    """Whether the line can move without end, rising only where no unit failed and falling only
    where none is known to have survived."""
    has_survival, has_failure = np.isfinite(survival), np.isfinite(failure)
    if determines_all(regressors[has_survival & has_failure]):
        return False
    losses = np.vstack([-regressors[has_survival], regressors[has_failure]])
    return _minimum(losses.sum(axis=0), losses, np.zeros(len(losses)), (-1, 1)) < -MIN_SIGMA


def _fits_without_scatter(regressors: Floats, survival: Floats, failure: Floats) -> bool:
    """Whether some line lies after every survival and before every failure."""
    if (survival - failure).max() > 2 * MIN_SIGMA:
        return False
    limits = np.concatenate([-survival, failure, [0]])
    # The unknowns are the coefficients and the line's largest miss, which is at least 0.
    rows = np.vstack([-regressors, regressors, np.zeros(regressors.shape[1])])
    rows = np.column_stack([rows, -np.ones(len(rows))])
    applies = np.isfinite(limits)
    return _minimum(-rows[-1], rows[applies], limits[applies], (None, None)) <= MIN_SIGMA


def _minimum(
    costs: Floats, rows: Floats, limits: Floats, box: tuple[float | None, float | None]
) -> float:
    """The least of costs·x with rows·x ≤ limits; NaN if the solver fails."""
    from scipy.optimize import linprog  # slow to import, and needed for odd data only

    least = linprog(costs, A_ub=rows, b_ub=limits, bounds=box).fun
    return np.nan if least is None else float(least)
