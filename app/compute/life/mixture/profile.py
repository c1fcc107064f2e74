"""Likelihood-ratio bounds on a mixture's figures, by following the profile from the maximum.

A figure has the value x where some function c(point, x) is 0. The profile at x is the maximum of
the log-likelihood less K·c²/2. Less that penalty once more, it is the constrained maximum but for
a relative error of (K·var c)⁻², so that K need not be so large as to slow Newton's method.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.bands import Band
from app.compute.life.mixture.ascent import Expansion, ascend
from app.compute.life.mixture.model import LOG_SIGMA, Mixture
from app.compute.life.mixture.rows import Rows
from app.compute.life.mixture.search import ALWAYS_ALLOWED_RATIO

MOST_TRIALS, MOST_STEPS_IN_A_TRIAL = 25, 40

_STIFFNESS = 100.0
_TOLERANCE = 1e-3
_GROWTH = 3.0
# The two σ may part this much further than at the maximum, and no spike widens a bound.
_FURTHER_RATIO = 5


@dataclass(frozen=True)
class Figures:
    """Where to look for some figures' bounds. Beyond `lowest` and `highest` there is none."""

    gap: Callable[[Floats, Floats, Ints], Expansion]
    """c(points, x, which figures), as an expansion in the points."""
    estimates: Floats
    """NaN where the profile only rises with x, so that there can be just a lower bound."""
    lowest: Floats
    highest: Floats
    longest_first_step: Floats

    def __add__(self, other: "Figures") -> "Figures":
        """Both sets, for one search."""

        def gap(points: Floats, values: Floats, which: Ints) -> Expansion:
            size = points.shape[1]
            both = Expansion(*(np.empty((len(points), *[size] * axes)) for axes in range(3)))
            first = which < len(self.estimates)
            for figures, rows, before in ((self, first, 0), (other, ~first, len(self.estimates))):
                if rows.any():
                    found = figures.gap(points[rows], values[rows], which[rows] - before)
                    for whole, part in zip(both, found, strict=True):
                        whole[rows] = part
            return both

        _, *columns = zip(vars(self).values(), vars(other).values(), strict=True)
        return Figures(gap, *map(np.concatenate, columns))


@dataclass(frozen=True)
class Profile:
    mixture: Mixture
    rows: Rows
    summit: Floats
    depth: float
    """The root of the deviance at a bound."""

    def bands(self, figures: Figures) -> Band:
        """A bound that the data do not set is infinite."""
        count = len(figures.estimates)
        if not count:
            return Band(*np.empty((3, 0)))
        which, signs = np.tile(np.arange(count), 2), np.repeat([-1.0, 1.0], count)
        endless = np.isnan(figures.estimates[which])
        origins = np.where(endless, figures.highest[which], figures.estimates[which])
        room = signs * (np.append(figures.lowest, figures.highest) - origins)
        points = np.tile(self.summit, (2 * count, 1))
        top = self.mixture.expand(self.rows, self.summit[None])
        at_top = figures.gap(points, origins, which)
        inverse = np.linalg.pinv(top.information[0], hermitian=True)
        errors = np.sqrt(np.abs(np.vecdot(at_top.gradient @ inverse, at_top.gradient)))
        errors = np.where(errors > 1e-9, errors, 1)
        nudge = 1e-6 * figures.longest_first_step[which]
        slopes = np.abs(figures.gap(points, origins + nudge, which).value - at_top.value) / nudge
        first = np.fmin(self.depth * errors / slopes, figures.longest_first_step[which])

        def roots(distances: Floats, rows: Ints) -> Floats:
            """Of the deviance. Each search goes on from its last point within the bounds."""
            trials = origins[rows] + signs[rows] * distances
            found, values = self._constrained(
                lambda at, some: figures.gap(at, trials[some], which[rows[some]]),
                points[rows],
                errors[rows].clip(max=1),
            )
            roots: Floats = np.sqrt(2 * (top.value - values).clip(0))
            points[rows[roots < self.depth]] = found[roots < self.depth]
            return roots

        # A figure without an estimate may be ruled out even at the start of its search.
        at_origin = np.zeros(2 * count)
        if len(off := np.flatnonzero(endless)):
            at_origin[off] = roots(np.zeros(len(off)), off)
        bounds = origins + signs * _crossings(roots, self.depth, at_origin, first, room)
        bounds[at_origin > self.depth] = np.nan
        return Band(figures.estimates, bounds[:count], bounds[count:])

    def _constrained(
        self, gap: Callable[[Floats, Ints], Expansion], starts: Floats, errors: Floats
    ) -> tuple[Floats, Floats]:
        """The best points with no gap, and their log-likelihoods."""
        stiffness = _STIFFNESS / errors**2
        # Far from the constraint, its curvature at full weight would lead the steps astray.
        strongest = 3 * self.depth / errors

        def penalised(points: Floats, rows: Ints) -> Expansion:
            total = self.mixture.expand(self.rows, points)
            total = _less_square(total, gap(points, rows), stiffness[rows], strongest[rows])
            if self.mixture.population_count == 1:
                return total
            excess = self._excess_ratio(points)
            return _less_square(total, excess, np.where(excess.value > 0, _STIFFNESS, 0.0), 0)

        if self.mixture.population_count == 1:
            # A fraction of exactly 1 is a stationary point, from which no step would leave.
            starts[:, 0] = np.maximum(np.abs(starts[:, 0]), 0.05)
        summits = ascend(
            penalised,
            self.mixture.advance,
            starts,
            most_steps=MOST_STEPS_IN_A_TRIAL,
            settled_size=1e-5,
        )
        left = gap(summits.points, np.arange(len(starts))).value
        values = summits.values - stiffness * left**2 / 2
        return summits.points, np.where(np.isnan(values), -np.inf, values)

    def _excess_ratio(self, points: Floats) -> Expansion:
        allowed = max(
            np.log(ALWAYS_ALLOWED_RATIO), np.ptp(self.summit[LOG_SIGMA]) + np.log(_FURTHER_RATIO)
        )
        difference = points[:, 2] - points[:, 4]
        gradient = np.sign(difference)[:, None] * np.array([0, 0, -1, 0, 1])
        return Expansion(np.abs(difference) - allowed, gradient, np.zeros((len(points), 5, 5)))


def _less_square(
    total: Expansion, gap: Expansion, stiffness: Floats, strongest: Floats | float
) -> Expansion:
    pull = stiffness * gap.value
    outer = gap.gradient[:, :, None] * gap.gradient[:, None]
    bending = np.clip(pull, -strongest, strongest)[:, None, None] * gap.information
    return Expansion(
        total.value - pull * gap.value / 2,
        total.gradient - pull[:, None] * gap.gradient,
        total.information + stiffness[:, None, None] * outer - bending,
    )


def _crossings(
    roots: Callable[[Floats, Ints], Floats],
    depth: float,
    at_origin: Floats,
    first: Floats,
    room: Floats,
) -> Floats:
    """The distances at which `roots` first reach `depth`; inf where they do not within `room`.

    Secant steps that grow slowly, since each trial starts from the one before.
    """
    inside, outside = np.zeros(len(room)), np.full(len(room), np.inf)
    last, last_roots = inside.copy(), at_origin.copy()
    trials = np.where(room > 0, np.minimum(first, room), np.inf)
    rows = np.flatnonzero((room > 0) & (at_origin <= depth))
    for turn in range(MOST_TRIALS):
        if not len(rows):
            break
        here = trials[rows]
        found = roots(here, rows)
        within = found < depth
        inside[rows[within]], outside[rows[~within]] = here[within], here[~within]
        low, high = inside[rows], outside[rows]
        secant = here + (depth - found) * (here - last[rows]) / (found - last_roots[rows])
        close = np.abs(found - depth) < _TOLERANCE
        trusted = (secant >= low) & (secant <= np.minimum(high, _GROWTH * here))
        trusted &= close | (secant != here) & (np.isinf(high) | (turn < 5) | (turn % 2 == 0))
        fallback = np.where(close, here, np.where(np.isinf(high), _GROWTH * here, (low + high) / 2))
        endless = within & (here >= room[rows])
        following = np.minimum(np.where(trusted, secant, fallback), room[rows])
        trials[rows] = np.where(endless, np.inf, following)
        last[rows], last_roots[rows] = here, found
        rows = rows[~(close | endless | (high - low < _TOLERANCE * low))]
    trials[rows] = outside[rows]
    return trials
