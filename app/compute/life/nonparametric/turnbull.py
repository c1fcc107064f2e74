"""Turnbull's maximum-likelihood estimate, from any mixture of censoring and late entry.

Hazard can lie only in certain cells. With λ the cells' hazards, the log-likelihood is

    Σ count·ln(1 − exp(−Δ)) − Σ survivors·λ,

where the first sum is over the failures, Δ is the hazard within a failure's interval, and
`survivors` are the units seen to pass through a cell. It is concave, with late entry too.
Self-consistency (EM) steps alone can take many thousands of rounds, so each is followed by a step
of the iterative convex minorant algorithm, as in Wellner and Zhan's hybrid, and by a step of the
method of parallel tangents.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from app.compute.arrays import Floats, Ints
from app.compute.life.nonparametric.records import Records
from app.compute.life.nonparametric.steps import Steps

MOST_ROUNDS = 5000
MOST_WORK = 250_000_000
"""Rounds times distinct intervals."""

_TOLERANCE = 1e-8
_NO_UNITS = 1e-6
_LEAST_BEND = 1e-6
_MOST_HALVINGS = 10


@dataclass(frozen=True)
class Turnbull:
    steps: Steps
    converged: bool


@dataclass(frozen=True)
class _Likelihood:
    """Failure i covers the cells from low[i] up to, but not including, high[i]."""

    low: Ints
    high: Ints
    counts: Floats
    survivors: Floats

    def within(self, hazards: Floats) -> Floats:
        cumulative: Floats = np.append(0.0, hazards.cumsum())
        return cumulative[self.high] - cumulative[self.low]

    def odds(self, hazards: Floats) -> Floats:
        """Of surviving each failure's interval."""
        return 1 / np.expm1(self.within(hazards))

    def slopes(self, odds: Floats) -> Floats:
        """Of the log-likelihood, in each cell's hazard."""
        return self.covering(self.counts * odds) - self.survivors

    def covering(self, per_failure: Floats) -> Floats:
        """For each cell, the sum over the failures that cover it."""
        return _covering(self.low, self.high, per_failure, len(self.survivors))


def turnbull(records: Records) -> Turnbull:
    edges, failed = records.edges, records.failed
    # Place 2k + 1 is edge k itself, and place 2k the gap before it.
    firsts = 2 * edges.searchsorted(records.starts) + np.where(records.starts < records.ends, 2, 1)
    lasts = 2 * edges.searchsorted(records.ends[failed]) + 1
    entered = 2 * edges.searchsorted(records.entries) + 1
    # A cell is a first place followed by a last one, or by an entry, with no other between.
    closings, openings = np.unique(np.append(lasts, entered)), np.unique(firsts)
    opened = openings.searchsorted(closings, "right")
    innermost = np.diff(opened, prepend=0) > 0
    cells, cell_firsts = closings[innermost], openings[opened[innermost] - 1]

    lows, size = cells.searchsorted(firsts), len(cells) + 1
    arrivals = np.bincount(cells.searchsorted(entered, "right"), records.entry_counts, size)
    survivors = (arrivals - np.bincount(lows, records.counts, size)).cumsum(dtype=float)[:-1]
    low, high, counts = lows[failed], cells.searchsorted(lasts, "right"), records.counts[failed]
    # A cell that no unit is seen to survive takes every unit that may have failed in it.
    covered = _covering(low, high, counts, len(cells)) > 0
    fatal = covered & (survivors == 0)
    open_rows = _before(fatal)[high] == _before(fatal)[low]
    low, high, counts = low[open_rows], high[open_rows], counts[open_rows]
    free = _covering(low, high, counts, len(cells)) > 0

    hazards, converged = np.where(fatal, np.inf, 0.0), True
    if free.any():
        renumbered = _before(free)
        spans, rows = np.unique(renumbered[low] * size + renumbered[high], return_inverse=True)
        totals = np.bincount(rows, counts).astype(float)
        hazards[free], converged = _likeliest(
            _Likelihood(spans // size, spans % size, totals, survivors[free])
        )
    steps = Steps(edges[(cell_firsts - 1) // 2], edges[cells // 2], hazards)
    return Turnbull(steps.where(hazards > 0), converged)


def _before(flags: np.ndarray) -> Ints:
    """How many are flagged before each position, the end included."""
    return np.append(0, flags.cumsum())


def _covering(low: Ints, high: Ints, weights: Floats, size: int) -> Floats:
    changes = np.bincount(low, weights, size + 1) - np.bincount(high, weights, size + 1)
    return changes.cumsum(dtype=float)[:-1]


def _likeliest(likelihood: _Likelihood) -> tuple[Floats, bool]:
    """The hazards at the maximum, and whether they meet its Kuhn-Tucker conditions."""
    low, high, counts, survivors = vars(likelihood).values()
    exposed = survivors + likelihood.covering(counts)
    hazards = previous = likelihood.covering(counts / (high - low)) / exposed
    for _ in range(min(MOST_ROUNDS, MOST_WORK // len(counts))):
        excess = likelihood.slopes(likelihood.odds(hazards)) / exposed
        vanished = hazards * exposed < _NO_UNITS
        if np.where(vanished, excess, np.abs(excess)).max() < _TOLERANCE:
            return np.where(vanished, 0, hazards), True
        reached = _minorant_step(likelihood, hazards * (1 + excess))
        previous, hazards = hazards, _onward(likelihood, reached, reached - previous)
    return hazards, False


def _minorant_step(likelihood: _Likelihood, hazards: Floats) -> Floats:
    """Newton's step in the cumulative hazards, with a diagonal Hessian, kept rising."""
    low, high, size = likelihood.low, likelihood.high, len(hazards) + 1
    odds = likelihood.odds(hazards)
    bends = likelihood.counts * odds * (1 + odds)
    weights = (np.bincount(high, bends, size) + np.bincount(low, bends, size))[1:]
    weights = weights.clip(_LEAST_BEND)  # the likelihood is linear where no interval has an end
    aim = hazards.cumsum() - np.diff(likelihood.slopes(odds), append=0) / weights
    rising = scipy.optimize.isotonic_regression(aim, weights=weights).x.clip(0)
    return _if_better(likelihood, hazards, odds, np.diff(rising, prepend=0) - hazards)


def _onward(likelihood: _Likelihood, hazards: Floats, direction: Floats) -> Floats:
    """Newton's step along the course of the last two rounds, which cuts short their zigzag."""
    odds, direction = likelihood.odds(hazards), direction * (hazards > 0)
    change = likelihood.within(direction)
    pulls = likelihood.counts * odds * change
    slope, bend = pulls.sum() - likelihood.survivors @ direction, pulls @ ((1 + odds) * change)
    if not (slope > 0 and bend > 0):
        return hazards
    return _if_better(likelihood, hazards, odds, np.maximum(slope / bend * direction, -hazards))


def _if_better(likelihood: _Likelihood, hazards: Floats, odds: Floats, step: Floats) -> Floats:
    """After the step, halved until the likelihood gains."""
    change, cost = likelihood.within(step), likelihood.survivors @ step
    for halvings in range(_MOST_HALVINGS):
        length = 0.5**halvings
        # The gain is summed from each failure's own, so that rounding cannot hide it.
        growth = -odds * np.expm1(-length * change)
        if growth.min() > -0.99 and likelihood.counts @ np.log1p(growth) > length * cost:
            return hazards + length * step
    return hazards
