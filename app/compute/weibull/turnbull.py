"""Turnbull's nonparametric estimate of the distribution, from any mixture of censoring.

Self-consistency (EM) steps alone can take many thousands of rounds, so each is followed by a step
of the iterative convex minorant algorithm, as in Wellner and Zhan's hybrid.
"""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.samples.lots import Lots

MOST_EDGES = 400

_MOST_ROUNDS = 500
_TOLERANCE = 1e-8
_NO_MASS = 1e-6


@dataclass(frozen=True)
class Steps:
    """The estimate rises from `before` to `after` by each time."""

    times: Floats
    before: Floats
    after: Floats
    exact: Flags
    """Whether it rises at that very time, rather than within an interval that ends there."""
    coarsened: bool
    """Whether the times were first widened to a grid of MOST_EDGES."""


def turnbull(lot: Lots) -> Steps:
    """Of a batch of one."""
    failures, suspensions, intervals = lot.failures, lot.suspensions, lot.intervals
    never = np.full(len(suspensions.values), np.inf)
    starts = np.concatenate([failures.values, lot.interval_starts, suspensions.values])
    ends = np.concatenate([failures.values, intervals.values, never])
    counts = np.concatenate([failures.counts, intervals.counts, suspensions.counts])
    edges = np.unique(np.concatenate([starts, ends]))
    coarsened = len(edges) > MOST_EDGES
    if coarsened:
        edges = _grid(edges)

    # Place 2k + 1 is edge k itself, and place 2k the gap before it.
    below, above = edges.searchsorted(starts, "right") - 1, edges.searchsorted(ends)
    firsts, lasts = 2 * below + np.where(below == above, 1, 2), 2 * above + 1
    # Mass can lie only where a first place is followed by a last one with no other between.
    closings, openings = np.unique(lasts), np.unique(firsts)
    opened = openings.searchsorted(closings, "right")
    innermost = np.diff(opened, prepend=0) > 0
    cells = closings[innermost]
    size = len(cells) + 1
    spans, rows = np.unique(
        cells.searchsorted(firsts) * size + cells.searchsorted(lasts, "right"), return_inverse=True
    )
    totals = np.bincount(rows, counts).astype(float)
    failed = _likeliest(spans // size, spans % size, totals, size)

    times = edges[cells // 2]
    rises = (np.diff(failed) > _NO_MASS / counts.sum()) & np.isfinite(times)
    exact = openings[opened[innermost] - 1] == cells
    return Steps(times[rises], failed[:-1][rises], failed[1:][rises], exact[rises], coarsened)


def _grid(edges: Floats) -> Floats:
    """Finer at the ends, which probability paper magnifies."""
    shares = (1 - np.cos(np.linspace(0, np.pi, MOST_EDGES))) / 2
    return np.unique(edges.take(np.round(shares * (len(edges) - 1)).astype(np.int64)))


def _likeliest(low: Ints, high: Ints, counts: Floats, size: int) -> Floats:
    """The F rising from F[0] = 0 to F[-1] = 1 that maximises Σ count·ln(F[high] − F[low])."""
    from scipy.optimize import isotonic_regression  # too slow an import for start-up

    def log_likelihood(failed: Floats) -> float:
        chances = failed[high] - failed[low]
        return float(counts @ np.log(chances)) if chances.min() > 0 else -np.inf

    def gradient(failed: Floats) -> Floats:
        pulls = counts / (failed[high] - failed[low])
        return np.subtract(np.bincount(high, pulls, size), np.bincount(low, pulls, size))

    failed = np.linspace(0, 1, size)
    for _ in range(_MOST_ROUNDS if size > 2 else 0):
        previous = failed
        masses = np.diff(failed) * np.maximum(-gradient(failed).cumsum()[:-1], 0)
        failed = np.concatenate([[0], masses.cumsum()])
        failed /= failed[-1]

        bends = counts / (failed[high] - failed[low]) ** 2
        weights = (np.bincount(high, bends, size) + np.bincount(low, bends, size))[1:-1]
        aim = failed[1:-1] + gradient(failed)[1:-1] / weights
        step = np.zeros(size)
        step[1:-1] = isotonic_regression(aim, weights=weights).x.clip(0, 1) - failed[1:-1]
        reached = log_likelihood(failed)
        trials = (failed + step / 2**halvings for halvings in range(10))
        failed = next((trial for trial in trials if log_likelihood(trial) > reached), failed)
        if (np.abs(failed - previous) <= _TOLERANCE * failed).all():
            break
    return failed
