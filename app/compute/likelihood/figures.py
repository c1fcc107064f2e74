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
from app.compute.likelihood.targets import FIRST_LIFE, LOG_SHAPE, MEAN, SCALE, Limits, Targets

FAR_BEYOND = 2.0
FEWEST_EXPECTED = 0.1
# The order of a Band's arrays after a falling function.
_FALLING = [0, 2, 1]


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
        targets, axis, confidence = self.targets, self.axis, self.asked.confidence
        # The first axis of these arrays is that of a Band.
        standard = np.array([estimates, limits.lower, limits.upper])
        taus = held_exp(standard[..., LOG_SHAPE])
        spread = self.fits.sigma if axis.is_logarithmic else self.fits.sigma * axis.unit
        sigma, shape = spread / taus[_FALLING], taus / spread
        # Reliability falls with its level, so the negated level's sides change places.
        standard[..., targets.levels] = -standard[_FALLING, :, targets.levels]
        for side, is_wanted in ((1, confidence.has_lower), (2, confidence.has_upper)):
            if not is_wanted:
                standard[side] = sigma[side] = shape[side] = np.nan
        levels = -standard[..., targets.levels]
        if levels.size:
            levels[self.is_certain & ~np.isnan(levels)] = -np.inf
            standard[..., targets.levels] = -levels
        timed = standard[..., SCALE : targets.lives.stop]
        positions = self.fits.mu[:, None] + self.fits.sigma[:, None] * timed
        times = axis.times(positions)
        mu = scale = times[..., 0]
        if axis.is_logarithmic:
            mu = positions[..., 0] + np.log(axis.unit)
            scale = held_exp(mu)
        figures = Figures(
            mu=Band(*mu),
            sigma=Band(*sigma),
            shape=Band(*shape),
            scale=Band(*scale),
            mean_life=Band(*times[..., MEAN - SCALE]),
            lives=Band(*times[..., FIRST_LIFE - SCALE :]),
            reliabilities=Band(*targets.reliabilities(levels)),
        )
        lost = np.logical_or.reduce(np.isnan(times) > np.isnan(positions), axis=2)
        lost |= (np.isnan(scale) > np.isnan(mu)) | np.isinf(standard[..., LOG_SHAPE])
        outside = (standard[0] < standard[1]) | (standard[0] > standard[2])
        return figures, {
            "fit.extrapolation": self._extrapolates(positions, levels[0], sample_size),
            "fit.out_of_range": np.logical_or.reduce(lost),
            "fit.estimate_outside_bounds": np.logical_or.reduce(outside, axis=1),
        }

    def _extrapolates(self, positions: Floats, levels: Floats, sample_size: Floats) -> Flags:
        axis, asked = self.axis, self.asked
        # On the linear axis the origin is the longest time, and the unit the span of the data.
        beyond = np.log(FAR_BEYOND) if axis.is_logarithmic else np.fmax(axis.origin / axis.unit, 1)
        # With no failure, the lower bound stands in for the estimate.
        lives = positions[:2, :, FIRST_LIFE - SCALE :]
        far: Flags = np.fmax.reduce(lives, axis=(0, 2), initial=-np.inf) > beyond
        far |= min(asked.life_fractions, default=1) * sample_size < FEWEST_EXPECTED
        if asked.reliability_times:
            far |= axis.positions(np.array([max(asked.reliability_times)]))[:, 0] > beyond
            expected = sample_size[:, None] * (1 - self.targets.reliabilities(levels))
            far |= ((expected < FEWEST_EXPECTED) & ~self.is_certain).any(axis=1)
        return far
