"""Many one-dimensional roots at once, by Newton's method inside a shrinking bracket."""

from collections.abc import Callable

import numpy as np

from app.compute.arrays import Floats, Ints

Evaluate = Callable[[Floats], tuple[Floats, Floats]]
"""Values and slopes of some rising functions, each at its own point."""

Selection = Ints | slice
EVERY = slice(None)

_MOST_STEPS = 300
_NARROWEST_BRACKET = 1e-13
_FEWEST_WORTH_DROPPING = 8


def find_roots(
    functions: Callable[[Selection], Evaluate],
    start: Floats,
    low: Floats | float,
    high: Floats | float,
    tolerance: Floats | float,
) -> Floats:
    """Where each rising function crosses zero; the nearer limit where it does not; NaN for NaN.

    `functions(which)` gives the evaluator of the selected problems. A problem stops after a
    Newton step below `tolerance`, which leaves an error of about its square. Its steps depend on
    no other problem, so a batch gives the same roots as its members alone.
    """
    x = roots = np.minimum(np.maximum(start, low), high)
    which: Selection = EVERY
    evaluate = functions(which)
    done, finished = np.zeros(len(x), dtype=bool), 0
    last_step: Floats | float = np.inf
    step_before: Floats | float = np.inf
    for _ in range(_MOST_STEPS):
        value, slope = evaluate(x)
        below = value < 0.0
        low, high = np.where(below, x, low), np.where(below, high, x)
        shift = value / slope
        step, proposal = np.abs(shift), x - shift
        settled = step <= tolerance
        trusted = (proposal >= low) & (proposal <= high) & (step <= step_before)
        if np.count_nonzero(trusted) < len(x):
            half_width = (high - low) / 2
            lost = np.isnan(value)
            proposal = np.where(trusted, proposal, np.where(lost, np.nan, low + half_width))
            step = np.where(trusted, step, half_width)
            collapsed = half_width <= _NARROWEST_BRACKET * np.maximum(1, np.abs(x))
            settled = np.where(trusted, settled, lost | collapsed)
        step_before, last_step = last_step, 0.7 * step
        x = roots[which] = np.where(done, x, proposal) if finished else proposal
        done |= settled
        finished = int(np.count_nonzero(done))
        if finished == len(x):
            return roots
        if finished >= max(len(x) / 4, _FEWEST_WORTH_DROPPING):
            keep = np.flatnonzero(~done)
            which = keep if isinstance(which, slice) else which[keep]
            x, low, high, done, last_step = (a[keep] for a in (x, low, high, done, last_step))
            step_before, tolerance = _kept(step_before, keep), _kept(tolerance, keep)
            evaluate = functions(which)
    roots[which] = np.where(done, x, np.nan)
    return roots


def _kept(figure: Floats | float, keep: Ints) -> Floats | float:
    return figure[keep] if isinstance(figure, np.ndarray) else figure


def with_numeric_slope(function: Callable[[Floats], Floats], step: float) -> Evaluate:
    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        value = function(x)
        return value, (function(x + step) - value) / step

    return evaluate
