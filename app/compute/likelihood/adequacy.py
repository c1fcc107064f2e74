"""Whether a lot's data speak against its fitted distribution: a score test, in closed form.

With H the fitted cumulative hazard and x = H over its largest value, the log hazard is given the
extra terms ψ = (1, ln x, √x, x). The first two stand for the fit's own location and scale. The
others bend the hazard as two populations or a defective fraction do. See docs/goodness-of-fit.md.
"""

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.likelihood.censored import Likelihood
from app.compute.samples.ragged import Ragged

# The 1 % points of χ², by whether the shape is known: that adds ln x to what is tested.
_CRITICAL = {False: 9.21, True: 11.34}
# Few failures give the statistic a long tail. benchmarks/poor_fit.py measures what is left.
_ALLOWANCE = {False: 1.2, True: 2.2}
_UNSURE_LOSS = 3.0
_LEAST_LOG = -200.0

# ∫ψᵢψⱼ dx from 0 to x, as weights on x·(1, L, L², s, sL, x, xL, xs, x²); L = ln x and s = √x.
_WEIGHTS: dict[tuple[int, int], dict[int, float]] = {
    (0, 0): {0: 1},
    (0, 1): {1: 1, 0: -1},
    (0, 2): {3: 2 / 3},
    (0, 3): {5: 1 / 2},
    (1, 1): {2: 1, 1: -2, 0: 2},
    (1, 2): {4: 2 / 3, 3: -4 / 9},
    (1, 3): {6: 1 / 2, 5: -1 / 4},
    (2, 2): {5: 1 / 2},
    (2, 3): {7: 2 / 5},
    (3, 3): {8: 1 / 3},
}
_INTEGRALS = np.array(
    [
        [[_WEIGHTS[min(i, j), max(i, j)].get(k, 0) for k in range(9)] for j in range(4)]
        for i in range(4)
    ]
)


def fits_poorly(fitted: Likelihood, shape_is_known: bool = False) -> Flags:
    """For lots that were standardised by their maximum-likelihood fits."""
    allowance = 1 + _ALLOWANCE[shape_is_known] / np.sqrt(fitted.data.failure_count)
    return score_statistic(fitted, shape_is_known) > _CRITICAL[shape_is_known] * allowance


def score_statistic(fitted: Likelihood, shape_is_known: bool) -> Floats:
    score, information = _score_and_information(fitted)
    floors = 1e-9 * np.abs(information.diagonal().T)
    # Gaussian elimination, so that each term in turn counts for what it adds to those before it.
    rest = np.concatenate([information, score[:, None]], axis=1)
    statistic = np.zeros(len(fitted.data))
    for term in range(4):
        row, pivot = rest[0, 1:], rest[0, 0]
        shares = row * np.where(pivot > floors[term], np.reciprocal(pivot), 0.0)
        if term >= 2 - shape_is_known:
            statistic += shares[-1] * row[-1]
        rest = rest[1:, 1:] - shares[:-1, None] * row
    return statistic


def _score_and_information(fitted: Likelihood) -> tuple[Floats, Floats]:
    data, log_hazard = fitted.data, fitted.standard.log_cumulative_hazard
    top = log_hazard(data.latest_survival)

    def logs(rows: Ragged, z: Floats) -> Floats:
        return np.asarray(np.maximum(log_hazard(z) - rows.spread(top), _LEAST_LOG))

    rows = data.failures
    log_x = logs(rows, rows.values)
    exposure = rows.sums(_powers(log_x, rows.counts))
    # The first of the powers is x.
    own = rows.weighted_sum(log_x), rows.weighted_sum(np.exp(0.5 * log_x)), exposure[0]
    score = np.array([rows.units, *own])
    rows = data.all_survivals
    if len(rows.values):
        exposure += rows.sums(_powers(logs(rows, rows.values), rows.counts))
    of_intervals: Floats | float = 0.0
    if data.has_intervals:
        rows = data.interval_ends
        start, scale = logs(rows, rows.values - data.interval_widths), rows.spread(np.exp(top))
        # No unit outlasts 40 more of cumulative hazard.
        end = np.minimum(logs(rows, rows.values), np.log(np.exp(start) + 40 / scale))
        before = _powers(start, 1.0)
        exposure += rows.sums(before * rows.counts)
        within = _INTEGRALS @ (_powers(np.maximum(end, start + 1e-6), 1.0) - before) * scale
        sure = np.maximum(1 - _UNSURE_LOSS / np.sqrt(data.failure_count), 0)
        gained, of_intervals = _interval_terms(rows, within, rows.spread(sure))
        score += gained
    exposed = _INTEGRALS @ exposure * np.exp(top)
    return score - exposed[0], exposed + of_intervals


def _interval_terms(rows: Ragged, within: Floats, sure: Floats) -> tuple[Floats, Floats]:
    """The score and information of ln(1 − exp(−Δ)), where `within` is ∫ψψ dH over the interval.

    What is lost by not knowing the times in it counts only as far as its estimate is `sure`.
    """
    gathered = within[0, 0]
    means, weight = within[0] / gathered, gathered / np.expm1(gathered)
    products = means[:, None] * means
    information = (weight + gathered - 1) * products - sure * (within / gathered - products)
    weight *= rows.counts
    return rows.sums(weight * means), rows.sums((weight * information).reshape(16, -1)).reshape(
        4, 4, -1
    )


def _powers(log_x: Floats, weights: Floats | float) -> Floats:
    root = np.exp(log_x / 2)
    x = root * root
    powers = np.empty((9, len(x)))
    powers[0] = x * weights
    for row, (earlier, factor) in enumerate(
        ((0, log_x), (1, log_x), (0, root), (3, log_x), (0, x), (5, log_x), (5, root), (5, x)), 1
    ):
        np.multiply(powers[earlier], factor, out=powers[row])
    return powers
