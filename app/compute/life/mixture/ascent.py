"""Newton's method from many points at once, on likelihoods that need not be concave."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.compute.arrays import Flags, Floats, Ints

MOST_STEPS = 80

# A step's size is its squared length in standard errors; the error left after it is far smaller.
_SETTLED = 1e-9
_ROUNDING = 1e-13
_FIRST_REACH, _LONGEST_REACH = 0.5, 4.0
_NO_REACH = 1e-9


class Expansion(NamedTuple):
    """For each point: a function, its gradient and its negated Hessian."""

    value: Floats
    gradient: Floats
    information: Floats


@dataclass(frozen=True)
class Summits:
    points: Floats
    values: Floats
    settled: Flags


def ascend(
    objective: Callable[[Floats, Ints], Expansion],
    advance: Callable[[Floats, Floats], Floats],
    points: Floats,
    *,
    hopeless: Callable[[Floats], Flags] | None = None,
    most_steps: int = MOST_STEPS,
    settled_size: float = _SETTLED,
) -> Summits:
    """Climb from each row of `points`, and give up those that become `hopeless`.

    `objective(points, rows)` expands the problems `rows` at these points, in the coordinates of
    the steps that `advance(points, steps)` takes.
    """
    points, rows = points.copy(), np.arange(len(points))
    here = objective(points, rows)
    reach, settled = np.full(len(points), _FIRST_REACH), np.zeros(len(points), dtype=bool)
    rows = rows[_is_finite(here)]
    for _ in range(most_steps):
        # Along each principal axis, go uphill as if the curvature were downward, within reach.
        bends, axes = np.linalg.eigh(here.information[rows])
        slopes = np.vecmat(here.gradient[rows], axes)
        lengths = slopes / (np.abs(bends) + 1e-100)
        rounding = _ROUNDING * np.abs(here.value[rows])
        settled[rows] = np.vecdot(slopes, lengths) < settled_size + (10 * rounding) ** 2
        lengths = lengths.clip(-reach[rows, None], reach[rows, None])
        trials = advance(points[rows], np.matvec(axes, lengths))
        longest = np.abs(lengths).max(axis=1)
        # The last step is taken on trust: rounding can hide what it gains.
        last = settled[rows] & (longest < 1e-3)
        points[rows[last]] = trials[last]
        going = ~settled[rows] & (reach[rows] > _NO_REACH)
        if hopeless:
            going &= ~hopeless(points[rows])
        rows, trials, longest, rounding = (
            rows[going],
            trials[going],
            longest[going],
            rounding[going],
        )
        if not len(rows):
            break
        there = objective(trials, rows)
        better = _is_finite(there) & (there.value + rounding >= here.value[rows])
        for part, trial_part in zip((points, *here), (trials, *there), strict=True):
            part[rows[better]] = trial_part[better]
        wider = np.maximum(reach[rows], 2 * longest).clip(max=_LONGEST_REACH)
        reach[rows] = np.where(better, wider, longest / 4)
    return Summits(points, np.where(np.isnan(here.value), -np.inf, here.value), settled)


def _is_finite(expansion: Expansion) -> Flags:
    finite: Flags = np.isfinite(expansion.value + expansion.information.sum(axis=(1, 2)))
    return finite
