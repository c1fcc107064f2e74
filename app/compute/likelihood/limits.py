"""Confidence limits from the likelihood: where the signed root r, or r*, is a normal deviate.

A limit on r is the farthest that the quantity goes while the likelihood stays above a floor. Each
Newton step goes to where the quadratic model says that is (Venzon and Moolgavkar, 1988). For r*
the floor moves too: every point near the ridge of constrained maxima tells how r* differs from r.
"""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats, Ints, PerProblem
from app.compute.likelihood.matrices import applied, dot, inverse, made_positive
from app.compute.likelihood.maximum import (
    MOST_EVALUATIONS,
    is_accepted,
    is_worth_dropping,
    next_damping,
    rounding,
)
from app.compute.likelihood.modified_root import Guard, Peak
from app.compute.likelihood.quantities import Quantity, Slope
from app.compute.likelihood.ridge import Aim, LocalModel
from app.compute.likelihood.surface import Expansion, Surface, reach
from app.compute.numerics.chunks import chunks
from app.compute.numerics.roots import Evaluate, Selection, find_roots

_CHUNK_ROWS = 160_000
# The squared length, in standard errors, of the last step. The error left after it is far smaller.
_SETTLED, _SETTLED_FOR_R_STAR = 1e-9, 3e-8
# r* of intervals converges more slowly, so that a last step leaves more behind.
_SETTLED_FOR_INTERVALS = 1e-10
# A search that takes more steps than this moves its aim only from points right on the ridge.
_HASTY_STEPS = 6
_ENDLESS_TAU = 1e-15
# At these steps a search may end whose quantity has stopped moving, though its θ has not.
_CHECKPOINTS = (12, 24, 48, 96, 192)
# The asinh of the farthest θ that bisection tries: beyond any shape times any log time.
_FARTHEST = 25.0


@dataclass(frozen=True)
class Summits(PerProblem):
    """A surface at the maxima of its problems: anchored for r*, and plain for r."""

    surface: Surface
    theta: Floats
    top: Expansion
    least_roots: Floats | None = None
    """No limit is put nearer than this r, whatever r* says. It is finite for intervals alone."""

    @classmethod
    def of(cls, surface: Surface, theta: Floats, corrected: bool) -> "Summits":
        surface = surface.anchored(theta) if corrected else surface
        return cls(surface, theta, surface.expand(theta))

    @property
    def covariance(self) -> Floats:
        return inverse(made_positive(self.top.information))

    @property
    def tolerance(self) -> Floats | float:
        """The size of a step that ends a search."""
        if self.least_roots is None:
            return _SETTLED_FOR_R_STAR if self.top.is_anchored else _SETTLED
        return np.where(np.isfinite(self.least_roots), _SETTLED_FOR_INTERVALS, _SETTLED_FOR_R_STAR)

    def first_roots(self, deviate: float) -> Floats:
        """The r of each problem's limits before any correction."""
        roots = np.full(len(self.top.value), deviate)
        return roots if self.least_roots is None else np.maximum(roots, self.least_roots)


def limits(
    summits: Summits,
    owners: Ints,
    quantity: Quantity,
    sides: Floats,
    deviate: float,
    guard: Guard | None = None,
) -> Floats:
    """One limit for each problem of `quantity`; infinite where the data set none.

    Each has an owner among the summits, and a side: −1 for a lower limit, 1 for an upper one.
    `deviate` is the normal quantile of the one-sided confidence.
    """
    found = np.empty(len(owners))
    for chunk in chunks(np.arange(len(owners)), summits.surface.sizes[owners], _CHUNK_ROWS):
        search = _Search.start(
            summits.take(owners[chunk]),
            quantity if len(chunk) == len(owners) else quantity.take(chunk),
            sides[chunk],
            deviate,
            guard and guard.take(chunk),
        )
        found[chunk] = search.run()
    return found


def bisected_limits(summits: Summits, sides: Floats, deviate: float) -> Floats:
    """Limits on r for a θ of one parameter, one for each summit.

    It is slow, but needs no curvature: a plateau has none, and rounding can hide it.
    """
    roots = summits.first_roots(deviate)
    outwards = np.where(roots < 0, -sides, sides)

    def equations(which: Selection) -> Evaluate:
        part = summits if isinstance(which, slice) else summits.take(which)

        def evaluate(distance: Floats) -> tuple[Floats, Floats]:
            there = part.surface.expand(part.theta + outwards[which] * np.sinh(distance))
            excess = 2 * (part.top.value - there.value) - roots[which] ** 2
            return np.where(np.isnan(excess), np.inf, excess), np.full(len(excess), np.nan)

        return evaluate

    distance = find_roots(equations, np.ones(len(sides)), 0.0, _FARTHEST, 0.0)
    distance = np.where(distance > _FARTHEST - 1, np.inf, np.sinh(distance))
    return np.asarray(summits.theta[0] + outwards * distance)


def wald_limits(
    summits: Summits, owners: Ints, quantity: Quantity, sides: Floats, deviate: float
) -> Floats:
    """As `limits`, from the standard error of the quantity."""
    slope = quantity.at(summits.theta[:, owners])
    variance = dot(slope.gradient, applied(summits.covariance[..., owners], slope.gradient))
    return slope.value + sides * deviate * np.sqrt(variance)


@dataclass
class _Search(PerProblem):
    """The problems, and the point that each has reached."""

    surface: Surface
    quantity: Quantity
    sides: Floats
    deviate: float
    guard: Guard | None
    least_roots: Floats | None
    peak: Peak
    estimates: Floats
    window: Floats
    """r* is singular at r = 0, so an aim within this distance of it is reached from the edge."""
    tolerance: Floats | float
    blur: Floats
    """The size of a step that rounding alone can cause."""
    theta: Floats
    here: Expansion
    slope: Slope
    aim: Aim
    damping: Floats
    moved: Flags
    running: Flags

    @classmethod
    def start(
        cls,
        summits: Summits,
        quantity: Quantity,
        sides: Floats,
        deviate: float,
        guard: Guard | None,
    ) -> "_Search":
        slope, count, noise = quantity.at(summits.theta), len(sides), rounding(summits.top)
        window = np.maximum(np.cbrt(1e4 * noise), 0.01)
        return cls(
            summits.surface,
            quantity,
            sides,
            deviate,
            guard,
            summits.least_roots,
            peak=Peak.of(summits.top),
            estimates=slope.value,
            window=window,
            tolerance=summits.tolerance,
            blur=(noise / window) ** 2,
            theta=summits.theta,
            here=summits.top,
            slope=slope,
            aim=Aim.first(summits.first_roots(deviate)),
            damping=np.ones(count),
            moved=np.zeros(count, dtype=bool),
            running=np.isfinite(slope.value),
        )

    def run(self) -> Floats:
        """A search that never settles has run along a ridge, and its limit counts as infinite."""
        otherwise = np.where(self.running, self.sides * np.inf, np.nan)
        found, arrived = self.theta.copy(), np.zeros(len(self.sides), dtype=bool)
        search, problems = self, np.arange(len(self.sides))
        earlier = np.full(len(problems), np.nan)
        for steps in range(MOST_EVALUATIONS):
            move, settled, last = search._plan(is_hasty=steps < _HASTY_STEPS)
            if len(done := settled.nonzero()[0]):
                ends = (search.theta + last).take(done, axis=1)
                found[:, problems[done]], arrived[problems[done]] = ends, True
            if steps in _CHECKPOINTS:
                crept, limit = search._creep(earlier[problems])
                otherwise[problems[crept]], earlier[problems] = limit[crept], search.slope.value
            if not np.count_nonzero(search.running):
                break
            if is_worth_dropping(search.running):
                keep = np.flatnonzero(search.running)
                search, move, problems = search.take(keep), move.take(keep), problems[keep]
            search._try(move)
        return np.where(arrived, self.quantity.at(found).value, otherwise)

    def _plan(self, is_hasty: bool) -> tuple["_Move", Flags, Floats]:
        """The next step; the problems that it settles; and the step with which those end."""
        model = LocalModel(self.here, self.slope, self.sides, self.peak.value)
        root = np.copysign(model.root, self.sides * (self.slope.value - self.estimates))
        seen = self.moved
        if self.here.is_anchored and np.count_nonzero(seen):
            seen = self._improve_aim(model, root, is_hasty)
        step = last = model.step_to(self.aim.root)
        if np.count_nonzero(is_central := np.abs(self.aim.root) < self.window):
            edge = np.copysign(self.window, root)
            step = model.step_to(np.where(is_central, edge, self.aim.root))
        share = reach(self.surface, self.theta, step.change)
        is_short = step.size < self.tolerance * np.minimum(root**2, 1.0) + self.blur
        settled = self.running & seen & is_short & (share == 1.0)
        self.running &= ~settled
        if not is_hasty:
            self.running &= self.surface.taus(self.theta).min(axis=0) > _ENDLESS_TAU
        share *= self.damping
        change = np.where(self.running, share * step.change, 0.0)
        return _Move(change, model.tilt(change, step), share * step.size), settled, last.change

    def _improve_aim(self, model: LocalModel, root: Floats, is_hasty: bool) -> Flags:
        """Gives the problems whose point was good enough to learn from."""
        correction = self.peak.correction(root, self.here, model.normal, model.lagrangian)
        correction[self.surface.is_flat(self.theta)] = 0
        miss = root + correction - self.deviate
        if self.guard is not None:
            miss -= self.guard.at(self.slope.value, model.normal)
        if self.least_roots is not None:
            miss = np.minimum(miss, root - self.least_roots)
        error, size = np.sqrt(model.off_ridge), np.abs(root)
        seen = self.moved & (size > 0.5 * self.window) & (np.abs(root - self.aim.root) < 1.0)
        if is_hasty:
            seen &= error < 0.3 * size
            self.aim = self.aim.guessed(seen, root, miss, error)
        else:
            seen &= error < size * np.clip(0.003 * np.abs(miss), 1e-6, 1e-3)
            self.aim = self.aim.bracketed(seen, root, miss, error)
        return seen

    def _creep(self, earlier: Floats) -> tuple[Flags, Floats]:
        """End the searches that creep along an endless valley towards a finite limit.

        Late entry makes such valleys. The way that is left shrinks as one over the steps, so it is
        about the change since half as many; twice that is added.
        """
        value, root = self.slope.value, np.sqrt(2 * (self.peak.value - self.here.value))
        change = np.abs(value - earlier)
        crept = self.running & (change < 0.005 * np.abs(value - self.estimates))
        crept &= np.abs(root - self.aim.root) < 0.02
        self.running &= ~crept
        return crept, value + 2 * self.sides * change

    def _try(self, move: "_Move") -> None:
        trial = self.theta + move.change
        there, slope = self.surface.expand(trial), self.quantity.at(trial)
        self.moved = is_accepted(self.here, there, move.tilt, move.promised)
        # A quantity may be infinite at a likely point, as a loglogistic mean is.
        is_infinite = ~np.isfinite(slope.value)
        if np.count_nonzero(is_infinite):
            self.running &= ~(
                is_infinite & (2 * (self.peak.value - there.value) <= self.aim.root**2)
            )
            self.moved &= ~is_infinite
        refused = self.running & ~self.moved
        if np.count_nonzero(refused):
            trial, there = np.where(refused, self.theta, trial), there.unless(refused, self.here)
            slope = self.quantity.at(trial)
        self.theta, self.here, self.slope = trial, there, slope
        self.damping = next_damping(self.damping, refused)


@dataclass
class _Move(PerProblem):
    change: Floats
    tilt: Floats
    promised: Floats
