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
_LOG_FAR_BEYOND = float(np.log(FAR_BEYOND))
# The order of a Band's arrays after a falling function.
_FALLING = np.array([0, 2, 1])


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
        if times.size:
            times = np.where(is_certain, stand_in, times)
        fractions = np.array(asked.life_fractions)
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
        # A Band's three arrays, by figures, by lots.
        standard = np.array([estimates.T, limits.lower.T, limits.upper.T])
        taus = held_exp(standard[:, LOG_SHAPE])
        spread = self.fits.sigma if axis.is_logarithmic else self.fits.sigma * axis.unit
        sigma, shape = spread / taus.take(_FALLING, axis=0), taus / spread
        # Reliability falls with its level, so the negated level's sides change places.
        negated = standard[:, targets.levels]
        if negated.size:
            negated[:] = -negated[_FALLING]
            negated[self.is_certain.T & ~np.isnan(negated)] = np.inf
        for side, is_wanted in ((1, confidence.has_lower), (2, confidence.has_upper)):
            if not is_wanted:
                standard[side] = sigma[side] = shape[side] = np.nan
        reliabilities = targets.reliabilities(-negated) if negated.size else negated
        positions = self.fits.mu + self.fits.sigma * standard[:, targets.positions]
        times = axis.times(positions.mT).mT
        mu = scale = times[:, SCALE - MEAN]
        if axis.is_logarithmic:
            mu = positions[:, SCALE - MEAN] + np.log(axis.unit)
            scale = held_exp(mu)
        figures = Figures(
            mu=Band.of(mu),
            sigma=Band.of(sigma),
            shape=Band.of(shape),
            scale=Band.of(scale),
            mean_life=Band.of(times[:, 0]),
            lives=Band.of(times[:, FIRST_LIFE - MEAN :].mT),
            reliabilities=Band.of(reliabilities.mT),
        )
        lost = np.isnan(times) > np.isnan(positions)
        lost[:, SCALE - MEAN] |= (np.isnan(scale) > np.isnan(mu)) | np.isinf(standard[:, LOG_SHAPE])
        outside = (standard[0] < standard[1]) | (standard[0] > standard[2])
        lives = positions[:2, FIRST_LIFE - MEAN :]
        return figures, {
            "fit.extrapolation": self._extrapolates(lives, figures.reliabilities, sample_size),
            "fit.out_of_range": np.logical_or.reduce(lost, axis=(0, 1)),
            "fit.estimate_outside_bounds": np.logical_or.reduce(outside),
        }

    def _extrapolates(self, lives: Floats, reliabilities: Band, sample_size: Floats) -> Flags:
        """`lives` has the y of the estimates and of the lower bounds, for lots with no failure."""
        axis, asked = self.axis, self.asked
        # On the linear axis the origin is the longest time, and the unit the span of the data.
        beyond = _LOG_FAR_BEYOND if axis.is_logarithmic else np.fmax(axis.origin / axis.unit, 1)
        far: Flags = np.fmax.reduce(lives, axis=(0, 1), initial=-np.inf) > beyond
        far |= min(asked.life_fractions, default=1) * sample_size < FEWEST_EXPECTED
        if asked.reliability_times:
            far |= axis.positions(np.array([max(asked.reliability_times)]))[:, 0] > beyond
            expected = sample_size[:, None] * (1 - reliabilities.estimate)
            far |= ((expected < FEWEST_EXPECTED) & ~self.is_certain).any(axis=1)
        return far
