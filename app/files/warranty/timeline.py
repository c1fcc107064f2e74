"""A chart's periods as steps of one length, with no gap among them."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from app.compute.arrays import Ints
from app.compute.errors import UnreadableFileError
from app.files.warranty.periods import Period, PeriodUnit, period_in
from app.files.warranty.spots import Line, Spot
from app.files.wording import quoted
from app.schemas.files import DateOrder

_IN_A_YEAR = {PeriodUnit.MONTH: 12, PeriodUnit.QUARTER: 4, PeriodUnit.WEEK: 52}
_STEP_NAMES = {
    (PeriodUnit.DATE, 1): "days",
    (PeriodUnit.DATE, 7): "weeks",
    (PeriodUnit.DATE, 14): "fortnights",
    (PeriodUnit.WEEK, 1): "weeks",
    (PeriodUnit.MONTH, 1): "months",
    (PeriodUnit.MONTH, 3): "quarters",
    (PeriodUnit.MONTH, 6): "half-years",
    (PeriodUnit.MONTH, 12): "years",
    (PeriodUnit.QUARTER, 1): "quarters",
}


@dataclass(frozen=True)
class Timeline:
    steps: list[Ints]
    """For each line of labels, their periods, counted from the first line's earliest."""
    step_name: str


def timeline(order: DateOrder | None, *lines: Line) -> Timeline:
    """Without an order, labels such as 01/06/25 are read in the one that leaves no gap."""
    readings = [
        [[period_in(spot.cell, one) for spot in line] for line in lines]
        for one in ([order] if order else DateOrder)
    ]
    faults = []
    for reading in sorted(readings, key=_merit, reverse=True):
        try:
            return _timeline(lines, reading)
        except UnreadableFileError as fault:
            faults.append(fault)
    raise faults[0]


def _merit(reading: list[list[Period | None]]) -> tuple[int, int]:
    """The labels that are read, and the different months of the year among them."""
    periods = [period for line in reading for period in line if period]
    return len(periods), len({p.month.index % 12 for p in periods if p.unit is PeriodUnit.DATE})


def _timeline(lines: tuple[Line, ...], reading: list[list[Period | None]]) -> Timeline:
    unit, periods = _in_one_unit(lines, reading)
    indices = _indices(unit, periods)
    gaps = np.concatenate([np.diff(np.unique(line)) for line in indices])
    step = int(gaps.min()) if len(gaps) and (unit, int(gaps.min())) in _STEP_NAMES else 1
    name = _STEP_NAMES.get((unit, step), "periods")
    for line, own in zip(lines, indices, strict=True):
        for before, after in pairwise(own.argsort(kind="stable").tolist()):
            _check_step(line[before], line[after], own[after] - own[before], step, name)
    # Shipments may be dated at a quarter's start, and its returns at its end.
    return Timeline([(own - indices[0].min()) // step for own in indices], name)


def _check_step(before: Spot, after: Spot, distance: int, step: int, name: str) -> None:
    if distance == 0:
        raise after.fault(f"the same period stands in {before.address}. Add the two together.")
    if distance != step:
        raise after.fault(
            f"the {name} have a gap between {quoted(before.cell)} and this one. Correct the label, "
            "or add what is missing, with 0 where there was nothing."
        )


def _in_one_unit(
    lines: tuple[Line, ...], reading: list[list[Period | None]]
) -> tuple[PeriodUnit, list[list[Period]]]:
    """Dates that lie in different months stand for those months."""
    periods: list[list[Period]] = []
    for line, found in zip(lines, reading, strict=True):
        if None in found:
            raise line[found.index(None)].fault("that is no period in the style of the others.")
        periods.append([period for period in found if period])
    dates = [sorted({p.index for p in own if p.unit is PeriodUnit.DATE}) for own in periods]
    if all(later - earlier >= 20 for own in dates for earlier, later in pairwise(own)):
        periods = [[p.month if p.unit is PeriodUnit.DATE else p for p in own] for own in periods]
    named = (p.unit for own in periods for p in own if p.unit is not PeriodUnit.NUMBER)
    unit = next(named, PeriodUnit.NUMBER)
    for line, own in zip(lines, periods, strict=True):
        for spot, period in zip(line, own, strict=True):
            is_bare = period.unit is PeriodUnit.NUMBER and period.index <= _IN_A_YEAR.get(unit, 0)
            if period.unit is not unit and not is_bare:
                raise spot.fault(f"the chart's other periods are {unit}s. Write them all alike.")
    return unit, periods


def _indices(unit: PeriodUnit, periods: list[list[Period]]) -> list[Ints]:
    """Without years, each label is the one nearest to its neighbour."""
    indices = [np.array([period.index for period in own]) for own in periods]
    turns = {pair for own in indices for pair in pairwise(own.tolist())}
    cycle = next((last for last in (53, 52, 12, 4) if {(last, 1), (1, last)} & turns), 0)
    if unit is not PeriodUnit.WEEK:
        cycle = _IN_A_YEAR.get(unit, cycle)
    if not cycle or all(period.has_year for own in periods for period in own):
        return indices

    def nearest(distance: Ints) -> Ints:
        return (distance + (cycle - 1) // 2) % cycle - (cycle - 1) // 2

    runs = [own[0] + np.append(0, nearest(np.diff(own)).cumsum()) for own in indices]
    origin = runs[0].min()
    return [run - (run.min() - origin) + nearest(run.min() - origin) for run in runs]
