"""A mixture's parameters, lives and reliabilities, as constraints that a profile can follow."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.life.mixture.ascent import Expansion
from app.compute.life.mixture.model import LOG_SIGMA, MU, Mixture
from app.compute.life.mixture.profile import Figures
from app.compute.life.mixture.rows import Rows
from app.compute.numerics.roots import Selection, find_roots

# Beyond these, a fraction is 0 or 1 in a double, and a parameter is as good as unlimited.
_FARTHEST_ODDS = float(np.arcsinh(750))
_FARTHEST_Z, _FARTHEST_A, _FARTHEST_LOG_SIGMA = 60.0, 25.0, 10.0
_STARTING_Z = np.linspace(-8, 4, 49)


def parameters(mixture: Mixture, summit: Floats, free: Ints) -> Figures:
    """These coordinates of the point."""
    units, reach = np.ones((2, len(summit)))
    units[MU] = np.exp(summit[LOG_SIGMA])
    reach[0], reach[MU], reach[LOG_SIGMA] = _FARTHEST_A, _FARTHEST_Z, _FARTHEST_LOG_SIGMA
    lowest, highest = summit - reach * units, summit + reach * units
    if mixture.population_count == 1:
        lowest[0] = 0

    def gap(points: Floats, values: Floats, which: Ints) -> Expansion:
        rows, at = np.arange(len(points)), free[which]
        gradient, information = np.zeros(points.shape), np.zeros((*points.shape, len(summit)))
        gradient[rows, at] = np.where(at == 0, 1, -1)
        # A step makes μ into μ + σ·δγ/(1 + δτ), and ln σ into ln σ − ln(1 + δτ).
        of_sigma = (at > 0) & (at % 2 == 0)
        information[rows[of_sigma], at[of_sigma], at[of_sigma]] = -1
        of_mu, mu = rows[at % 2 == 1], at[at % 2 == 1]
        gradient[of_mu, mu] = slope = np.exp(points[of_mu, mu + 1]) / units[mu]
        if not mixture.family.fixed_sigma:
            information[of_mu, mu, mu + 1] = information[of_mu, mu + 1, mu] = slope
        return Expansion((points[rows, at] - values) / units[at], gradient, information)

    return Figures(gap, summit[free], lowest[free], highest[free], units[free])


@dataclass(frozen=True)
class Odds:
    """asinh of the log odds of failing by y, for a unit that has reached y = `age`.

    The asinh keeps a constraint mild in a far tail, where the log odds are exponential in z.
    """

    mixture: Mixture
    age: float

    def at(self, points: Floats, positions: Floats) -> Expansion:
        y = positions[:, None, None]
        rows = Rows(np.empty(0), y, y, y - self.age, np.array([-1.0, 1.0]))
        log_odds, gradient, information = self.mixture.expand(rows, points)
        slope = 1 / np.hypot(1, log_odds)
        gradient = slope[:, None] * gradient
        outer = gradient[:, :, None] * gradient[:, None]
        information = slope[:, None, None] * (information + log_odds[:, None, None] * outer)
        return Expansion(np.arcsinh(log_odds), gradient, information)

    def of(self, point: Floats, positions: Floats) -> Floats:
        if not len(positions):
            return positions
        return self.at(np.tile(point, (len(positions), 1)), positions).value

    def reach(self, point: Floats) -> tuple[float, float]:
        """The y between which every failure falls."""
        reach = _FARTHEST_Z * np.exp(point[LOG_SIGMA])
        lowest = max(self.age, (point[MU] - reach).min())
        return lowest, (np.maximum(point[MU], self.age) + reach).max()

    def lives(self, point: Floats, levels: Floats) -> Floats:
        """The y at which the odds reach these levels; NaN where they never do."""
        lowest, highest = self.reach(point)
        sigmas = np.exp(point[LOG_SIGMA])
        near = (point[MU, None] + sigmas[:, None] * _STARTING_Z).ravel()
        grid = np.append(np.sort(near[near > lowest]), highest)
        odds, step = self.of(point, grid), 1e-6 * sigmas.min()
        lives, wanted = np.full(len(levels), np.nan), levels[levels < odds[-1]]

        def misses(y: Floats, some: Selection) -> tuple[Floats, Floats]:
            here, beside = self.of(point, np.append(y, y + step)).reshape(2, -1)
            return here - wanted[some], (beside - here) / step

        if len(wanted):
            start = np.interp(wanted, odds, grid)
            found = find_roots(
                lambda some: partial(misses, some=some), start, lowest, highest, step
            )
            lives[levels < odds[-1]] = found
        return lives

    def figures(self, summit: Floats, levels: Floats, positions: Floats) -> Figures:
        """The lives at these `levels`, followed by the odds at these `positions`."""
        is_life = np.arange(len(levels) + len(positions)) < len(levels)
        held = np.append(levels, positions)

        def gap(points: Floats, values: Floats, which: Ints) -> Expansion:
            odds = self.at(points, np.where(is_life[which], values, held[which]))
            return odds._replace(value=odds.value - np.where(is_life[which], held[which], values))

        lowest, highest = self.reach(summit)
        margin = highest - summit[MU].max()
        return Figures(
            gap,
            np.append(self.lives(summit, levels), self.of(summit, positions)),
            np.where(is_life, max(self.age, lowest - margin), -_FARTHEST_ODDS),
            np.where(is_life, highest, _FARTHEST_ODDS),
            np.where(is_life, np.exp(summit[LOG_SIGMA].max()), 1.0),
        )
