"""Stresses as regressors, centred and scaled: as it stands, 1/T is almost a constant."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.constants import zero_Celsius

from app.compute.accelerated.options import StressRelationship
from app.compute.arrays import Floats
from app.compute.errors import InvalidDataError, NoEstimateError

BOLTZMANN_EV = 8.617333262e-5

# Closer than this, relative to their size, the values of a stress differ by rounding alone.
_SAME_VALUE = 1e-9
# The information matrix squares the regressors' condition number.
_DEPENDENT = 1e-5
_MAX_REACH = 1e6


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
    """Maps stresses, one row for each condition, so that the tested range is −1 to 1."""

    relationships: tuple[StressRelationship, ...]
    centres: Floats
    half_ranges: Floats

    @classmethod
    def of(cls, relationships: tuple[StressRelationship, ...], stresses: Floats) -> "StressScaling":
        """Refuses levels that cannot tell the stresses' effects apart."""
        halves = _transformed_columns(relationships, stresses) / 2  # so that no sum overflows
        low, high = halves.min(axis=0), halves.max(axis=0)
        for position in np.flatnonzero(high - low <= _SAME_VALUE * np.abs(high)).tolist():
            raise NoEstimateError(
                f"Stress {position + 1} ({relationships[position]}) is {stresses[0, position]:g} "
                "at every level, so its effect cannot be estimated. Test at another value of it, "
                "or leave it out; /v1/weibull/fit takes a single level.",
                f"/relationships/{position}",
                "/levels",
            )
        scaling = cls(relationships, high + low, high - low)
        if not determines_all(scaling.regressors(stresses)):
            raise NoEstimateError(
                "The stresses change together from level to level, so their effects cannot be "
                "told apart. Add a level at which one changes alone, or leave one stress out.",
                "/levels",
                "/relationships",
            )
        return scaling

    def regressors(self, stresses: Floats) -> Floats:
        """A column of ones, then one column for each stress."""
        scaled = (
            _transformed_columns(self.relationships, stresses) - self.centres
        ) / self.half_ranges
        return np.column_stack([np.ones(len(stresses)), scaled])

    def offsets(self, stresses: Floats) -> Floats:
        """The part of ln(scale) that has no coefficient."""
        is_eyring = [kind is StressRelationship.EYRING for kind in self.relationships]
        offsets: Floats = -np.log(stresses[:, is_eyring] + zero_Celsius).sum(axis=1)
        return offsets

    @property
    def origin(self) -> Floats:
        """The regressors at which every φ is 0, where ln(scale) is the intercept."""
        return np.concatenate([[1], -self.centres / self.half_ranges])

    def check_reach(self, use_stresses: Floats) -> None:
        reach = np.abs(self.regressors(use_stresses[None])[0, 1:])
        for position in np.flatnonzero(~(reach < _MAX_REACH)).tolist():
            raise InvalidDataError(
                f"use_stresses/{position} is {use_stresses[position]:g}, too far from the tested "
                "levels for any extrapolation. Check its unit.",
                f"/use_stresses/{position}",
            )


def determines_all(regressors: Floats) -> bool:
    """Whether lives at these conditions fix every coefficient."""
    if len(regressors) < regressors.shape[1]:
        return False
    singular_values = np.linalg.svd(regressors, compute_uv=False)
    return bool(singular_values[-1] > _DEPENDENT * singular_values[0])


def _transformed_columns(relationships: Sequence[StressRelationship], stresses: Floats) -> Floats:
    return np.column_stack(list(map(transformed, relationships, stresses.T)))
