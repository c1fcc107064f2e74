"""Nelson's mean cumulative function, with the robust variance of Lawless and Nadeau (1995)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from app.compute.arrays import Floats, Ints
from app.compute.confidence import Confidence
from app.compute.field.histories import Histories

# The variance is a difference of running sums. Below this share of them it is their rounding.
_ROUNDING = 1e-11


@dataclass(frozen=True)
class MeanCumulative:
    """Repairs per system by each time. NaN stands where the data give no figure."""

    times: Floats
    systems_at_risk: Ints
    estimate: Floats
    standard_error: Floats
    lower: Floats
    upper: Floats


def mean_cumulative(histories: Histories, times: Floats, confidence: Confidence) -> MeanCumulative:
    """The bounds are normal on the log scale."""
    at_risk = _at_risk(histories.ends, times)
    estimate, variance = _estimate_and_variance(histories, times)
    estimate = np.where(at_risk > 0, estimate, np.nan)
    error = np.sqrt(np.where((at_risk > 0) & (variance > 0), variance, np.nan))
    factor = np.exp(-ndtri(confidence.tail) * error / estimate)
    absent = np.full(len(times), np.nan)
    lower = estimate / factor if confidence.has_lower else absent
    upper = estimate * factor if confidence.has_upper else absent
    return MeanCumulative(times, at_risk, estimate, error, lower, upper)


def _at_risk(ends: Floats, times: Floats) -> Ints:
    """A system that ends at a repair's time is at risk for it."""
    return len(ends) - np.searchsorted(np.sort(ends), times)


def _running_total(
    moments: Floats, amounts: Floats, times: Floats, strictly: bool = False
) -> Floats:
    """The sum of the amounts that fall at or before each time, or strictly before it."""
    order = moments.argsort(kind="stable")
    totals = np.concatenate([[0.0], amounts[order].cumsum()])
    return totals[np.searchsorted(moments[order], times, "left" if strictly else "right")]


def _estimate_and_variance(histories: Histories, times: Floats) -> tuple[Floats, Floats]:
    """With Y systems at risk, a repair adds 1/Y to the estimate and to its own system's sum A.

    The variance is Σ (A − C)² over the systems, where C sums 1/Y² over all repairs up to the time
    or to the system's end. The systems still at risk share one C, so that their squares expand
    into running sums, and the work is that of a sort.
    """
    repairs, ends = histories.repairs, histories.ends
    steps = 1 / _at_risk(ends, repairs.values)
    final_own = repairs.sum(steps)
    own = steps.cumsum() - repairs.spread(final_own.cumsum() - final_own)
    final_shared = _running_total(repairs.values, steps**2, ends)

    def over_repairs(amounts: Floats) -> Floats:
        return _running_total(repairs.values, amounts, times)

    def over_ended(amounts: Floats) -> Floats:
        return _running_total(ends, amounts, times, strictly=True)

    estimate, shared = over_repairs(steps), over_repairs(steps**2)
    own_squares = over_repairs(steps * (2 * own - steps))
    of_watched = (
        own_squares
        - over_ended(final_own**2)
        - 2 * shared * (estimate - over_ended(final_own))
        + _at_risk(ends, times) * shared**2
    )
    variance = of_watched + over_ended((final_own - final_shared) ** 2)
    return estimate, np.where(variance > _ROUNDING * own_squares, variance, 0.0)
