"""The repair histories of a fleet, checked and packed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Protocol

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.errors import InvalidDataError, NoEstimateError, TooLargeError
from app.compute.samples.ragged import Ragged

MAX_REPAIRS = 1_000_000


class SystemData(Protocol):
    @property
    def repair_times(self) -> Sequence[float] | None: ...
    @property
    def end(self) -> float | None: ...


@dataclass(frozen=True)
class Histories:
    """Each system was watched from age 0 to its end. Its repairs are in rising order."""

    repairs: Ragged
    ends: Floats
    ends_at_repair: Flags
    """Whether the last repair stopped the observation (failure termination)."""

    @cached_property
    def free_repairs(self) -> Ragged:
        """Those that did not stop the observation: given the ends, only their times are random."""
        free = np.ones(len(self.repairs.values), dtype=bool)
        free[(self.repairs.starts + self.repairs.sizes - 1)[self.ends_at_repair]] = False
        return self.repairs.where(free)


def pack_histories(systems: Sequence[SystemData]) -> Histories:
    listed = [system.repair_times or () for system in systems]
    sizes = np.fromiter(map(len, listed), np.int64, len(listed))
    if sizes.sum() > MAX_REPAIRS:
        raise TooLargeError(
            f"The systems have {sizes.sum():,} repairs, and the limit is {MAX_REPAIRS:,}. "
            "Split the fleet.",
            "/systems",
        )
    times = np.fromiter(chain.from_iterable(listed), float, int(sizes.sum()))
    repairs = Ragged(times, np.ones(len(times)), sizes)
    given_ends = np.array([system.end for system in systems], dtype=float)
    _check(repairs, given_ends)
    no_end = np.isnan(given_ends)
    return Histories(repairs.sorted(), np.where(no_end, repairs.largest(), given_ends), no_end)


def _check(repairs: Ragged, given_ends: Floats) -> None:
    for system in np.flatnonzero(np.isnan(given_ends) & (repairs.largest() <= 0))[:1]:
        raise InvalidDataError(
            f"systems/{system} has no end and no repair after age 0. Give the age to which it "
            "was watched as its end.",
            f"/systems/{system}/end",
        )
    for row in np.flatnonzero(repairs.values > repairs.spread(given_ends))[:1]:
        system = repairs.owners[row]
        place = f"systems/{system}/repair_times/{row - repairs.starts[system]}"
        raise InvalidDataError(
            f"{place} is {repairs.values[row]:.15g}, after the system's end at "
            f"{given_ends[system]:.15g}. Both are ages since new: correct one of them.",
            f"/{place}",
            f"/systems/{system}/end",
        )
    if not len(repairs.values):
        raise NoEstimateError(
            "No system has a repair, so there is no rate or trend to estimate. To bound a constant "
            "rate, send the ends as suspensions to /v1/weibull/fit with known_shape 1.",
            "/systems",
        )
