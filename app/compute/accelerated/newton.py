"""Damped Newton steps on many concave likelihoods at once, in the coordinates of likelihood.py."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.compute.arrays import Flags, Floats

_MAX_EVALUATIONS = 200
# A step's size is its squared length in standard errors; the error left after it is far smaller.
_SETTLED = 1e-10
# A step this short is taken on trust: rounding can hide what it gains.
_SAFE = 1e-6
_ROUNDING = 1e-13


class Expansion(NamedTuple):
    """A log-likelihood, its gradient and its negated Hessian, for each problem. τ comes last."""

    value: Floats
    gradient: Floats
    information: Floats


@dataclass(frozen=True)
class Push:
    """Raise each row of `targets` · (coefficients, σ) until the likelihood falls to `floors`.

    A problem whose σ passes `endless_sigma` with the likelihood above its floor has no limit.
    """

    targets: Floats
    floors: Floats
    endless_sigma: float


@dataclass(frozen=True)
class Summit:
    coefficients: Floats
    sigma: Floats
    converged: Flags
    endless: Flags


def climb(
    expand: Callable[[Floats, Floats], Expansion],
    coefficients: Floats,
    sigma: Floats,
    push: Push | None = None,
) -> Summit:
    """Find each problem's maximum or, with `push`, its likelihood-ratio limit."""
    here = expand(coefficients, sigma)
    damping = np.ones(len(sigma))
    converged, endless = np.zeros((2, len(sigma)), dtype=bool)
    for _ in range(_MAX_EVALUATIONS):
        step, tilt = _step(here, push)
        size = np.vecdot(here.gradient + tilt, step)
        rounding = _ROUNDING * np.abs(here.value)
        converged |= np.abs(size) < _SETTLED + rounding**2 * 100
        length = damping
        if push:
            endless |= (sigma > push.endless_sigma) & (here.value > push.floors)
            # σ may at most quadruple, and so never passes through infinity.
            length = np.where(endless, 0, damping * 0.75 / np.maximum(-step[:, -1], 0.75))
        step *= length[:, None]
        trial_sigma = sigma / (1 + step[:, -1])
        trial = coefficients + trial_sigma[:, None] * step[:, :-1]
        if (converged | endless).all():
            return Summit(trial, trial_sigma, converged, endless)
        there = expand(trial, trial_sigma)
        gain = there.value - here.value + np.vecdot(tilt, step)
        accepted = (gain + rounding >= 0.1 * length * size) | (size < _SAFE)
        accepted &= np.isfinite(there.value + there.information.sum(axis=(1, 2)))
        for trial_part, part in zip(
            (trial, trial_sigma, *there), (coefficients, sigma, *here), strict=True
        ):
            trial_part[~accepted] = part[~accepted]
        coefficients, sigma, here = trial, trial_sigma, there
        damping = np.where(accepted, np.minimum(1, 4 * damping), damping / 4)
    return Summit(coefficients, sigma, converged, endless)


def solve(information: Floats, right_sides: Floats) -> Floats:
    """Solve each system. A ridge the size of rounding keeps a singular one from stopping all."""
    ridge = 1e-15 * np.diagonal(information, axis1=-2, axis2=-1) + 1e-100
    solution = np.linalg.solve(
        information + ridge[..., None] * np.eye(ridge.shape[-1]), right_sides
    )
    return np.asarray(solution, dtype=float)


def _step(here: Expansion, push: Push | None) -> tuple[Floats, Floats]:
    """The Newton step of the likelihood plus a linear term, and that term's gradient.

    With `push`, the term is the multiple of the target's gradient that lands the quadratic model
    on the floor (Venzon and Moolgavkar's idea). The sum is concave, so backtracking can judge it.
    """
    if push is None:
        step = solve(here.information, here.gradient[..., None])[..., 0]
        return step, np.zeros_like(step)
    normals = push.targets.copy()
    normals[:, -1] *= -1  # σ falls as τ rises
    solved = solve(here.information, np.stack([here.gradient, normals], axis=-1))
    uphill, outward = solved[..., 0], solved[..., 1]
    room = 2 * (here.value - push.floors) + np.vecdot(here.gradient, uphill)
    multiplier = np.sqrt(np.maximum(room, 0) / np.vecdot(normals, outward))[:, None]
    return uphill + multiplier * outward, multiplier * normals
