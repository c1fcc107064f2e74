"""From what a user asks of a lot's fit to its figures in time, with their bounds and warnings."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.bands import Band
from app.compute.confidence import Confidence, Sides
from app.compute.errors import InvalidDataError
from app.compute.likelihood.families import Family
from app.compute.likelihood.lots import LotFits
from app.compute.likelihood.observations import Axis, held_exp
from app.compute.likelihood.targets import LOG_SHAPE, MEAN, SCALE, Limits, Targets

FAR_BEYOND = 2.0
FEWEST_EXPECTED = 0.1


@dataclass(frozen=True)
class Asked:
    confidence: Confidence = Confidence(0.9, Sides.TWO_SIDED)  # noqa: RUF009 (immutable)
    life_fractions: tuple[float, ...] = (0.1,)
    reliability_times: tuple[float, ...] = ()
    age: float | None = None
    """Lives and reliabilities are for a unit that has survived to this age."""

    def __post_init__(self) -> None:
        for index, time in enumerate(self.reliability_times):
            if self.age is not None and time < self.age:
                raise InvalidDataError(
                    f"reliability_times/{index} is {time:.15g}, before the age of {self.age:.15g}. "
                    "Times are total ages: for a mission, add its length to the age.",
                    f"/reliability_times/{index}",
                    "/age",
                )

    @property
    def figure_count(self) -> int:
        """The shape, the scale, the lives and the reliabilities."""
        return 2 + len(self.life_fractions) + len(self.reliability_times)


@dataclass(frozen=True)
class Figures:
    """The first axis runs over the lots. What does not exist, or is unlimited, is NaN."""

    mu: Band
    sigma: Band
    """These two are of the time, or of its logarithm."""
    shape: Band
    scale: Band
    """1/σ, and exp(μ) where μ is of the logarithm."""
    mean_life: Band
    lives: Band
    reliabilities: Band


@dataclass(frozen=True)
class Frame:
    """Lots with their maximum-likelihood fits, which standardise the `targets`."""

    asked: Asked
    axis: Axis
    fits: LotFits
    targets: Targets
    is_certain: Flags
    """Lots by reliability times: no unit can have failed by then. The target is a stand-in."""

    @classmethod
    def of(cls, asked: Asked, family: Family, axis: Axis, fits: LotFits) -> "Frame":
        def standardised(times: tuple[float, ...]) -> Floats:
            if not times:
                return np.empty((len(fits.mu), 0))
            return (axis.positions(np.array(times)) - fits.mu[:, None]) / fits.sigma[:, None]

        times, ages = standardised(asked.reliability_times), None
        is_certain = times == -np.inf
        stand_in: Floats | float = 0.0
        if asked.age is not None:
            at_age = standardised((asked.age,))
            if np.isfinite(at_age).any():
                ages, is_certain, stand_in = (
                    at_age[:, 0],
                    times <= at_age,
                    np.maximum(at_age, 0) + 1,
                )
        times, fractions = np.where(is_certain, stand_in, times), np.array(asked.life_fractions)
        targets = Targets(family, fits.sigma, fractions, times, ages, asked.confidence.tail)
        return cls(asked, axis, fits, targets, is_certain)

    def theta(self, reported: LotFits) -> Floats:
        """Another fit of the same lots, standardised."""
        return np.array([reported.mu - self.fits.mu, self.fits.sigma]) / reported.sigma

    def figures(
        self, estimates: Floats, limits: Limits, sample_size: Floats
    ) -> tuple[Figures, dict[str, Flags]]:
        """With the warnings about them. `estimates` is lots by the targets' figures."""
        targets, axis, sigma = self.targets, self.axis, self.fits.sigma[:, None]
        band = Band(estimates, limits.lower, limits.upper)
        confidence, timed = self.asked.confidence, slice(SCALE, targets.lives.stop)
        # Reliability falls with its level, so the sides change places before one is left out.
        falling = band.at(np.s_[:, targets.levels]).falling(np.negative).sided(confidence)
        levels = np.where(self.is_certain & ~np.isnan(falling), -np.inf, np.negative(falling))
        rising = band.at(np.s_[:, : timed.stop]).sided(confidence)
        taus = band.at(np.s_[:, LOG_SHAPE]).rising(held_exp)
        positions = self.fits.mu[:, None] + sigma * np.array(rising)[..., timed]
        times = Band(*axis.times(positions))
        if axis.is_logarithmic:
            mu, spread = Band(*positions[..., 0] + np.log(axis.unit)), self.fits.sigma
            scale = mu.rising(held_exp)
        else:
            mu, spread = times.at(np.s_[:, 0]), self.fits.sigma * axis.unit
            scale = mu
        figures = Figures(
            mu=mu,
            sigma=taus.falling(lambda tau: spread / tau).sided(confidence),
            shape=taus.rising(lambda tau: tau / spread).sided(confidence),
            scale=scale,
            mean_life=times.at(np.s_[:, MEAN - SCALE]),
            lives=times.at(np.s_[:, MEAN - SCALE + 1 :]),
            reliabilities=Band(*targets.reliabilities(levels)),
        )
        lost = (np.isnan(times) > np.isnan(positions)).any(axis=(0, 2))
        lost |= (np.isnan(scale) > np.isnan(mu)).any(axis=0)
        estimate, lower, upper = np.concatenate([rising, np.negative(levels)], axis=2)
        return figures, {
            "fit.extrapolation": self._extrapolates(positions, levels[0], sample_size),
            "fit.out_of_range": lost | np.isinf(np.array(rising)[..., LOG_SHAPE]).any(axis=0),
            "fit.estimate_outside_bounds": ((estimate < lower) | (estimate > upper)).any(axis=1),
        }

    def _extrapolates(self, positions: Floats, levels: Floats, sample_size: Floats) -> Flags:
        axis, asked = self.axis, self.asked
        # On the linear axis the origin is the longest time, and the unit the span of the data.
        beyond = np.log(FAR_BEYOND) if axis.is_logarithmic else np.fmax(axis.origin / axis.unit, 1)
        # With no failure, the lower bound stands in for the estimate.
        lives = positions[:2, :, MEAN - SCALE + 1 :]
        far: Flags = np.fmax.reduce(lives, axis=(0, 2), initial=-np.inf) > beyond
        far |= min(asked.life_fractions, default=1) * sample_size < FEWEST_EXPECTED
        if asked.reliability_times:
            far |= axis.positions(np.array([max(asked.reliability_times)]))[:, 0] > beyond
            expected = sample_size[:, None] * (1 - self.targets.reliabilities(levels))
            far |= ((expected < FEWEST_EXPECTED) & ~self.is_certain).any(axis=1)
        return far
