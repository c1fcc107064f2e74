"""The maxima of many likelihoods at once, by damped Newton steps."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.likelihood.matrices import applied, dot, inverse, is_positive, made_positive
from app.compute.likelihood.surface import Expansion, Surface, reach

MOST_EVALUATIONS = 200
# A step's size is its squared length in standard errors; the error left after it is far smaller.
_SETTLED = 1e-12
# A step this short is taken on trust: rounding can hide what it gains.
_SAFE = 1e-6
_ROUNDING = 1e-14
_FEWEST_WORTH_DROPPING = 8


@dataclass(frozen=True)
class Maximum:
    theta: Floats
    converged: Flags
    """Where it is False, the likelihood still rose when the search ended."""


def climb(surface: Surface, start: Floats) -> Maximum:
    """A problem's steps depend on no other, so a batch gives the same maxima as its members."""
    found = Maximum(start.copy(), np.zeros(start.shape[1], dtype=bool))
    theta, here = start, surface.expand(start)
    problems, damping = np.arange(start.shape[1]), np.ones(start.shape[1])
    running = here.is_finite
    for _ in range(MOST_EVALUATIONS):
        step = applied(inverse(made_positive(here.information)), here.gradient)
        size, share = dot(step, here.gradient), reach(surface, theta, step)
        # Along a ridge that rises without end the steps gain ever less, but stay long.
        is_short = np.logical_and.reduce(np.abs(step) < 0.01 * (1 + np.abs(theta)))
        settled = running & (size < _SETTLED + rounding(here) ** 2) & (share == 1) & is_short
        if np.count_nonzero(settled):
            found.theta[:, problems[settled]] = (theta + step)[:, settled]
            found.converged[problems[settled]] = is_positive(here.information)[settled]
            running = running & ~settled
        if not np.count_nonzero(running):
            return found
        share *= damping * running
        step, promised = np.where(running, share * step, 0), share * size
        if is_worth_dropping(running):
            keep = np.flatnonzero(running)
            surface, here, problems = surface.take(keep), here.take(keep), problems[keep]
            theta, step, promised = theta[:, keep], step[:, keep], promised[keep]
            damping, running = damping[keep], running[keep]
        there = surface.expand(theta + step)
        refused = ~is_accepted(here, there, 0.0, promised)
        theta, here = theta + np.where(refused, 0, step), there.unless(refused, here)
        damping = next_damping(damping, refused)
    found.theta[:, problems[running]] = theta[:, running]
    return found


def rounding(here: Expansion) -> Floats:
    """The noise in each value."""
    return _ROUNDING * np.abs(here.value)


def is_accepted(here: Expansion, there: Expansion, tilt: Floats | float, promised: Floats) -> Flags:
    """Armijo's rule: the likelihood, plus what a tilt adds to it, gains a share of the promise."""
    gain = there.value - here.value + tilt + 10.0 * rounding(here)
    return there.is_finite & (gain >= np.where(promised < _SAFE, -_SAFE, 0.1 * promised))


def next_damping(damping: Floats, refused: Flags) -> Floats:
    eased = np.minimum(4.0 * damping, 1.0)
    return np.where(refused, damping / 4, eased) if np.count_nonzero(refused) else eased


def is_worth_dropping(running: Flags) -> bool:
    """Whether so many problems have finished that copying the others pays."""
    finished = len(running) - int(np.count_nonzero(running))
    return finished >= max(len(running) / 2, _FEWEST_WORTH_DROPPING)
