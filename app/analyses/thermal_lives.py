"""A thermal request's groups as times to the end point, whatever the kind of test."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.thermal.destructive import USE_ALL_READINGS, equivalent_lives
from app.compute.thermal.lives import Lives, given_lives, proof_lives
from app.compute.thermal.measurements import Measurements
from app.compute.thermal.options import ThermalTestType
from app.compute.thermal.ovens import LEAST_TEMPERATURES, Oven, checked_end_point, ovens_at
from app.compute.thermal.readings import Readings, interpolated_lives
from app.schemas.thermal import AgeingGroup, ThermalRequest

# For each kind of test, the group fields that it takes. The first holds its data.
_FIELDS = {
    ThermalTestType.TIMES: ("times", "specimens"),
    ThermalTestType.PROOF: ("cycles", "specimens"),
    ThermalTestType.NON_DESTRUCTIVE: ("readings",),
    ThermalTestType.DESTRUCTIVE: ("measurements", "window"),
}


def lives_of(request: ThermalRequest) -> Sequence[Lives]:
    match request.test_type:
        case ThermalTestType.TIMES:
            return [
                given_lives(oven, np.array(group.times or []), group.specimens)
                for oven, group in _in_ovens(request.groups, request.test_type)
            ]
        case ThermalTestType.PROOF:
            return [_proof(*group) for group in _in_ovens(request.groups, request.test_type)]
        case ThermalTestType.NON_DESTRUCTIVE:
            readings = [_readings(*group) for group in _in_ovens(request.groups, request.test_type)]
            return interpolated_lives(readings, checked_end_point(request.end_point))
        case ThermalTestType.DESTRUCTIVE:
            measurements = destructive_groups(request.groups, LEAST_TEMPERATURES)
            return equivalent_lives(measurements, checked_end_point(request.end_point))


def destructive_groups(
    groups: Sequence[AgeingGroup], least_temperatures: int
) -> list[Measurements]:
    # Two temperatures are too few for the standard, but enough for the degradation model.
    alternative = USE_ALL_READINGS if len(groups) == LEAST_TEMPERATURES - 1 else ""
    placed = _in_ovens(groups, ThermalTestType.DESTRUCTIVE, least_temperatures, alternative)
    return [_measurements(*group) for group in placed]


def property_data(request: ThermalRequest) -> Sequence[Measurements | Readings]:
    """What the property graphs show. One temperature is enough for that."""
    if request.test_type is ThermalTestType.DESTRUCTIVE:
        return destructive_groups(request.groups, 1)
    return [_readings(*group) for group in _in_ovens(request.groups, request.test_type, 1)]


def _in_ovens(
    groups: Sequence[AgeingGroup],
    test_type: ThermalTestType,
    least: int = LEAST_TEMPERATURES,
    alternative: str = "",
) -> list[tuple[Oven, AgeingGroup]]:
    ovens = ovens_at([group.temperature for group in groups], least, alternative)
    placed = list(zip(ovens, groups, strict=True))
    for oven, group in placed:
        _check_fields(oven, group, test_type)
    return placed


def _check_fields(oven: Oven, group: AgeingGroup, test_type: ThermalTestType) -> None:
    taken = _FIELDS[test_type]
    for owner, fields in _FIELDS.items():
        for field in fields:
            if field not in taken and getattr(group, field) not in (None, []):
                raise oven.invalid(
                    f"`{field}` does not belong to `test_type` {test_type}. Remove it, or set "
                    f"`test_type` to the test that was run, such as {owner}.",
                    f"/{field}",
                )
    if not getattr(group, taken[0]):
        raise oven.invalid(
            f"there are no `{taken[0]}`, which `test_type` {test_type} needs. Give them, or "
            "leave the group out until it has results.",
            f"/{taken[0]}",
        )


def _proof(oven: Oven, group: AgeingGroup) -> Lives:
    if group.specimens is None:
        raise oven.invalid("give `specimens`: how many began the proof test.", "/specimens")
    cycles = group.cycles or []
    end_times = np.array([cycle.end_time for cycle in cycles])
    return proof_lives(oven, end_times, [cycle.failures for cycle in cycles], group.specimens)


def _readings(oven: Oven, group: AgeingGroup) -> Readings:
    specimens = group.readings or []
    for position, specimen in enumerate(specimens):
        if not specimen.times or len(specimen.times) != len(specimen.values):
            raise oven.invalid(
                f"specimen {position + 1} has {len(specimen.times)} times and "
                f"{len(specimen.values)} values. Give its readings, with one value for each time.",
                f"/readings/{position}/values",
            )
    times, counts = flat([specimen.times for specimen in specimens])
    values, _ = flat([specimen.values for specimen in specimens])
    return Readings(oven, times, values, counts)


def _measurements(oven: Oven, group: AgeingGroup) -> Measurements:
    measurements = group.measurements or []
    for position, measurement in enumerate(measurements):
        if not measurement.values:
            raise oven.invalid(
                f"there are no values after {measurement.time:g} h. Give them, or leave that "
                "ageing time out.",
                f"/measurements/{position}/values",
            )
    times = np.array([measurement.time for measurement in measurements])
    values, counts = flat([measurement.values for measurement in measurements])
    window = (group.window.start, group.window.end) if group.window else None
    return Measurements(oven, times, values, counts, window)


def flat(lists: list[list[float]]) -> tuple[Floats, Ints]:
    return np.fromiter(chain.from_iterable(lists), float), np.fromiter(map(len, lists), np.int64)
