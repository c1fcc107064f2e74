"""Repeated readings as life data, and how much that depends on the choice of path."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtri

from app.compute.arrays import Flags, Floats
from app.compute.degradation.lines import PathLines, UnitReadings, fit_lines
from app.compute.degradation.scales import DegradationPath
from app.compute.errors import InvalidDataError, NoEstimateError

_RIVAL_PROBABILITY = 0.95


@dataclass(frozen=True)
class Crossings:
    readings: UnitReadings
    end_point: float
    lines: PathLines
    other_lines: list[PathLines]
    """Of the other paths that can be fitted to every unit."""

    @property
    def failures(self) -> Floats:
        return self.lines.crossing_times[self.lines.crosses]

    @property
    def suspensions(self) -> Floats:
        return self.readings.last_times[~self.lines.crosses]

    @property
    def extrapolations(self) -> Floats:
        """Each unit's crossing time over the time of its last reading."""
        return self.lines.crossing_times / self.readings.last_times

    @property
    def have_passed(self) -> Flags:
        """The units with a reading at or past the end point."""
        return self.readings.rows.sum(self.readings.past(self.end_point).astype(float)) > 0

    def fits_as_well(self, other: PathLines) -> bool:
        """Unless its residual variance exceeds the chosen path's by more than F allows.

        The paths are not nested and share their readings, so this is a yardstick and not a test.
        """
        chosen = self.lines
        if not (chosen.freedom and other.freedom):
            return True
        allowed = np.sqrt(fdtri(other.freedom, chosen.freedom, _RIVAL_PROBABILITY))
        return bool(other.residual_deviation <= allowed * chosen.residual_deviation)


def crossings_of(readings: UnitReadings, path: DegradationPath, end_point: float) -> Crossings:
    readings.check()
    lines = fit_lines(readings, path, end_point)
    if not lines.crosses.any():
        side = "below" if readings.direction_to(end_point) > 0 else "above"
        raise NoEstimateError(
            f"The readings start {side} the end point {end_point:g}, and every unit's stay level "
            "or move away from it. Check that the end point is in the unit of the values, or "
            "continue the test until wear shows.",
            "/end_point",
        )
    others = []
    for other in DegradationPath:
        if other is not path:
            with suppress(InvalidDataError):
                others.append(fit_lines(readings, other, end_point))
    return Crossings(readings, end_point, lines, others)
