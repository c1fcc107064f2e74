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
# Under a push σ may at most quadruple in a step, and so never passes through infinity.
_LOWEST_TAU_STEP = -0.75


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
        converged |= (np.abs(size) < _SETTLED + (10 * rounding) ** 2) & (step[:, -1] > -0.5)
        if push:
            endless |= (sigma > push.endless_sigma) & (here.value > push.floors - _SAFE)
        step = np.where(endless[:, None], 0, damping[:, None] * step)
        trial_sigma = sigma / (1 + step[:, -1])
        trial = coefficients + trial_sigma[:, None] * step[:, :-1]
        if (converged | endless).all():
            return Summit(trial, trial_sigma, converged, endless)
        there = expand(trial, trial_sigma)
        gain = there.value - here.value + np.vecdot(tilt, step)
        accepted = (gain + rounding >= 0.1 * damping * size) | (size < _SAFE)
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
    along_tau = np.zeros_like(normals)
    along_tau[:, -1] = 1
    # Each direction is kept beside the tilt that causes it: [0] is the tilt, and [1] the step.
    tilts = np.stack([here.gradient, normals, along_tau], axis=-1)
    uphill, outward, brake = np.array([tilts, solve(here.information, tilts)]).transpose(3, 0, 1, 2)
    room = 2 * (here.value - push.floors) + np.vecdot(uphill[0], uphill[1])
    move = uphill + _filling(outward, room)
    too_far = move[1, :, -1:] < _LOWEST_TAU_STEP
    if too_far.any():
        # Hold δτ at its lowest, and spend the room that is left on the coefficients.
        unit_brake = brake / brake[1, :, -1:]
        held = (_LOWEST_TAU_STEP - uphill[1, :, -1:]) * unit_brake
        sideways = outward - outward[1, :, -1:] * unit_brake
        sideways[:, ~normals[:, :-1].any(axis=1)] = 0  # no coefficient moves σ itself
        braked = uphill + held + _filling(sideways, room - np.vecdot(held[0], held[1]))
        move = np.where(too_far, braked, move)
    return move[1], move[0] - here.gradient


def _filling(direction: Floats, room: Floats) -> Floats:
    """The multiple of a direction whose size is `room`; none where there is no room."""
    size = np.vecdot(direction[0], direction[1])
    multiple: Floats = np.sqrt(np.where((room > 0) & (size > 0), room / size, 0))
    return multiple[:, None] * direction
