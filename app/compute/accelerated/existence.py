"""Whether the likelihood has a maximum, decided from the data before any iteration.

A concave function has none exactly when it never falls along some ray. Here such a ray either
moves the line at a fixed σ, or shrinks σ to 0. Late entry adds ways to have none, which only the
search finds.
"""

import numpy as np
import scipy

from app.compute.accelerated.stresses import determines_all
from app.compute.arrays import Floats
from app.compute.errors import NoEstimateError
from app.compute.likelihood.observations import Observations

MIN_SIGMA = 1e-6
MAX_SIGMA = 1e3

NO_SCATTER = (
    "The data show no scatter about the life-stress line, so the shape cannot be estimated: one "
    "line passes through every failure time and interval, with no survivor beyond it. Give more "
    "failures at distinct times, or inspect at more times."
)
NO_FAILURE = (
    "No unit failed at any level. Test longer, or at higher stresses. With every slope and the "
    "shape known, such a test gives a lower bound on life: see known_activation_energy_ev, "
    "known_slopes, known_shape and the distribution exponential."
)


def check_existence(data: Observations, regressors: Floats, sigma_is_known: bool) -> None:
    """`data` has a lot for each row of regressors, and its offsets are taken off."""
    survival, failure = data.latest_survival, data.first_failure
    if not determines_all(regressors[data.row_count > 0]) or _is_separated(
        regressors, survival, failure
    ):
        raise NoEstimateError(_separation_cause(regressors[np.isfinite(failure)]), "/levels")
    if not sigma_is_known and _fits_without_scatter(regressors, survival, failure):
        raise NoEstimateError(NO_SCATTER, "/levels")


def cause_of_no_maximum(data: Observations, sigma: float) -> str:
    """Where a search has failed, or ended at this σ out of range."""
    if sigma < MIN_SIGMA:
        return NO_SCATTER
    if data.has_entries.any():
        return (
            "With these late entries the likelihood rises without end as the lives shrink and "
            "scatter: too little of early life was observed. Add units that were watched from "
            "new, or give known_shape."
        )
    if not len(data.failures.values) and np.isinf(data.interval_widths).all():
        return (
            "Each unit was inspected once, and the fraction failed does not grow with time, so "
            "the shape cannot be estimated. Inspect at times that are further apart."
        )
    return (
        f"The likelihood has no maximum that can be found with a shape from {1 / MAX_SIGMA:g} to "
        f"{1 / MIN_SIGMA:,.0f}. Check that all times share one unit, and check the stresses."
    )


def _separation_cause(failing: Floats) -> str:
    if failing.shape[1] == 1:
        return (
            "Every unit had failed by its first inspection, so an ever shorter life fits ever "
            "better. Inspect earlier."
        )
    if determines_all(failing):
        return (
            "Too few levels pin the life down: at the others, either no unit failed or all had "
            "failed by their first inspection, so an ever steeper line fits ever better. Add a "
            "level with failure times, or inspect earlier."
        )
    if len(failing) == 1:
        return (
            "Units failed at one level only, and an ever steeper line through it fits ever "
            "better. Test the other levels longer, or give the slope in known_slopes or as "
            "known_activation_energy_ev."
        )
    return (
        "Among the levels with failures a stress is constant, or the stresses change together, "
        "so their effects cannot be told apart. Test the other levels longer, leave a stress "
        "out, or give its slope in known_slopes."
    )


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
    least = scipy.optimize.linprog(costs, A_ub=rows, b_ub=limits, bounds=box).fun
    return np.nan if least is None else float(least)
