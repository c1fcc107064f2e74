"""A destructive test's values, summed up for each temperature and ageing time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.degradation.scales import DegradationScale
from app.compute.errors import InvalidDataError, NoEstimateError
from app.compute.thermal.measurements import Measurements
from app.compute.thermal.ovens import first_of

PARAMETERS = 3


@dataclass(frozen=True)
class Cells:
    """Values appear as margins, (f(value) − f(end point))/`unit`, which lie within ±1.

    All unaged specimens form one cell, whichever groups they came with.
    """

    temperatures: Floats
    times: Floats
    counts: Floats
    means: Floats
    scatter: float
    """The sum of squares within the cells."""
    unit: float

    @property
    def specimens(self) -> int:
        return int(self.counts.sum())

    @property
    def aged_temperatures(self) -> Floats:
        return np.unique(self.temperatures[self.times > 0])


def cells_of(groups: Sequence[Measurements], scale: DegradationScale, end_point: float) -> Cells:
    _check_scale(groups, scale, end_point)
    sizes = [len(group.times) for group in groups]
    temperatures = np.repeat([group.oven.temperature for group in groups], sizes)
    times = np.concatenate([group.times for group in groups])
    counts = np.concatenate([group.counts for group in groups])
    margins = scale.of(np.concatenate([group.values for group in groups])) - scale.of(end_point)
    if margins.min() == margins.max():
        raise NoEstimateError(
            "All values are equal, so they show no ageing. Age for longer or hotter, or measure "
            "more finely.",
            "/groups",
        )
    unit = float(np.abs(margins).max())
    margins /= unit

    keys = np.where(times > 0, np.arange(len(times)), -1)
    _, firsts, cell_of_time = np.unique(keys, return_index=True, return_inverse=True)
    cell = cell_of_time.repeat(counts)
    specimens = np.bincount(cell).astype(float)
    means = np.bincount(cell, margins) / specimens
    cells = Cells(
        temperatures=temperatures[firsts],
        times=times[firsts],
        counts=specimens,
        means=means,
        scatter=float(np.square(margins - means[cell]).sum()),
        unit=unit,
    )
    _check_design(cells)
    return cells


def _check_scale(groups: Sequence[Measurements], scale: DegradationScale, end_point: float) -> None:
    remedy = f"which has no {scale.replace('_', ' ')}. Correct it, or set `value_scale` to linear."
    if not scale.admits(end_point):
        raise InvalidDataError(f"The end point is {end_point:g}, {remedy}", "/end_point")
    for group in groups:
        if (bad := first_of(~scale.admits(group.values))) is not None:
            ends = group.counts.cumsum()
            at = int(np.searchsorted(ends, bad, side="right"))
            raise group.oven.invalid(
                f"a value after {group.times[at]:g} h is {group.values[bad]:g}, {remedy}",
                f"/measurements/{at}/values/{bad - ends[at] + group.counts[at]}",
            )


def _check_design(cells: Cells) -> None:
    if len(cells.aged_temperatures) < 2:
        raise InvalidDataError(
            "The activation energy needs specimens aged at two or more temperatures. Age some at "
            "another temperature.",
            "/groups",
        )
    if len(cells.times) < PARAMETERS or cells.times.min() == cells.times.max():
        raise NoEstimateError(
            "The values cannot part the initial value, the rate of ageing and the activation "
            "energy. Add unaged specimens at time 0, or measure at further ageing times.",
            "/groups",
        )
    if cells.specimens <= PARAMETERS:
        raise NoEstimateError(
            f"{cells.specimens} values leave nothing to estimate the scatter from. Measure more "
            "specimens.",
            "/groups",
        )
