"""Stresses as regressors, centred and scaled: as it stands, 1/T is almost a constant."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.constants import zero_Celsius

from app.compute.accelerated.options import AcceleratedOptions, StressRelationship
from app.compute.arrays import Flags, Floats
from app.compute.errors import InvalidDataError, NoEstimateError

BOLTZMANN_EV = 8.617333262e-5

# Closer than this, relative to their size, the values of a stress differ by rounding alone.
_SAME_VALUE = 1e-9
# The information matrix squares the regressors' condition number.
_DEPENDENT = 1e-5
_MAX_REACH = 1e6
# Of the log life that known slopes add: beyond it, the data's own digits are rounded away.
_MAX_OFFSET = 1e6


def transformed(relationship: StressRelationship, stresses: Floats) -> Floats:
    """φ(s): the axis on which log life is a straight line, but for Eyring's offset."""
    if relationship.is_thermal:
        return 1 / (stresses + zero_Celsius)
    return np.log(stresses) if relationship is StressRelationship.INVERSE_POWER else stresses


def untransformed(relationship: StressRelationship, values: Floats) -> Floats:
    if relationship.is_thermal:
        return 1 / values - zero_Celsius
    return np.exp(values) if relationship is StressRelationship.INVERSE_POWER else values


def check_stresses(
    relationships: Sequence[StressRelationship], stresses: Sequence[float], pointer: str
) -> None:
    if len(stresses) != len(relationships):
        raise InvalidDataError(
            f"{pointer[1:]} has {len(stresses)} values and relationships has "
            f"{len(relationships)}. Give one stress for each relationship.",
            pointer,
        )
    for position, (relationship, stress) in enumerate(zip(relationships, stresses, strict=True)):
        if relationship.is_thermal and stress <= -zero_Celsius:
            cause = "a temperature in °C, above −273.15. Correct it"
        elif relationship is StressRelationship.INVERSE_POWER and stress <= 0:
            cause = "a stress above 0. Correct it, or use exponential"
        else:
            continue
        place = f"{pointer}/{position}"
        raise InvalidDataError(f"{place[1:]} is {stress:g}: {relationship} needs {cause}.", place)


@dataclass(frozen=True)
class StressScaling:
    """Maps stresses, one row for each condition, so that the tested range is −1 to 1.

    A stress whose slope is known is no regressor: it goes into the offsets.
    """

    relationships: tuple[StressRelationship, ...]
    known_slopes: Floats
    """One for each relationship; NaN for a slope to estimate."""
    centres: Floats
    half_ranges: Floats
    """These two have an entry for each slope to estimate."""

    @classmethod
    def of(cls, options: AcceleratedOptions, stresses: Floats) -> "StressScaling":
        """Refuses conditions that cannot tell the stresses' effects apart."""
        relationships, known = options.relationships, _known_slopes(options)
        free = np.isnan(known)
        halves = _transformed_columns(relationships, stresses) / 2  # so that no sum overflows
        low, high = halves.min(axis=0), halves.max(axis=0)
        for position in np.flatnonzero(free & (high - low <= _SAME_VALUE * np.abs(high))).tolist():
            raise NoEstimateError(
                f"Stress {position + 1} ({relationships[position]}) is {stresses[0, position]:g} "
                "at every level, and in every step that a unit reached, so its effect cannot be "
                "estimated. Test at another value of it, leave it out, or give its slope in "
                "known_slopes or as known_activation_energy_ev.",
                f"/relationships/{position}",
                "/levels",
            )
        scaling = cls(relationships, known, (high + low)[free], (high - low)[free])
        if not determines_all(scaling.regressors(stresses)):
            raise NoEstimateError(
                "The stresses change together from level to level, so their effects cannot be "
                "told apart. Add a level at which one changes alone, leave one stress out, or give "
                "its slope in known_slopes.",
                "/levels",
                "/relationships",
            )
        if not (np.abs(scaling.offsets(stresses)) < _MAX_OFFSET).all():
            raise InvalidDataError(
                "The known slopes put the life at some level beyond any number. Check them: each "
                "is the change of ln(life) for a unit of φ(stress).",
                "/known_slopes" if any(options.known_slopes) else "/known_activation_energy_ev",
            )
        return scaling

    @property
    def is_free(self) -> Flags:
        """For each relationship, whether its slope is estimated."""
        return np.isnan(self.known_slopes)

    def regressors(self, stresses: Floats) -> Floats:
        """A column of ones, then one column for each slope to estimate."""
        columns = _transformed_columns(self.relationships, stresses)[:, self.is_free]
        return np.column_stack(
            [np.ones(len(stresses)), (columns - self.centres) / self.half_ranges]
        )

    def offsets(self, stresses: Floats) -> Floats:
        """The part of ln(scale) that has no coefficient to estimate."""
        is_eyring = [kind is StressRelationship.EYRING for kind in self.relationships]
        offsets: Floats = -np.log(stresses[:, is_eyring] + zero_Celsius).sum(axis=1)
        if (known := ~self.is_free).any():
            columns = _transformed_columns(self.relationships, stresses)
            offsets += columns[:, known] @ self.known_slopes[known]
        return offsets

    @property
    def origin(self) -> Floats:
        """The regressors at which every φ is 0, where ln(scale) is the intercept."""
        return np.concatenate([[1], -self.centres / self.half_ranges])

    def check_reach(self, use_stresses: Floats) -> None:
        columns = _transformed_columns(self.relationships, use_stresses[None])[0]
        is_near = np.abs(columns * self.known_slopes) < _MAX_OFFSET
        is_near[self.is_free] = np.abs(self.regressors(use_stresses[None])[0, 1:]) < _MAX_REACH
        for position in np.flatnonzero(~is_near).tolist():
            raise InvalidDataError(
                f"use_stresses/{position} is {use_stresses[position]:g}, too far from the tested "
                "levels for any extrapolation. Check its unit.",
                f"/use_stresses/{position}",
            )


def _known_slopes(options: AcceleratedOptions) -> Floats:
    slopes = np.array(options.known_slopes or [None] * len(options.relationships), dtype=float)
    if options.known_activation_energy_ev is not None:
        slopes[options.thermal_stresses] = options.known_activation_energy_ev / BOLTZMANN_EV
    return slopes


def determines_all(regressors: Floats) -> bool:
    """Whether lives at these conditions fix every coefficient."""
    if len(regressors) < regressors.shape[1]:
        return False
    singular_values = np.linalg.svd(regressors, compute_uv=False)
    return bool(singular_values[-1] > _DEPENDENT * singular_values[0])


def _transformed_columns(relationships: Sequence[StressRelationship], stresses: Floats) -> Floats:
    return np.column_stack(list(map(transformed, relationships, stresses.T)))
