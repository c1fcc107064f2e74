"""A sample whose failures have causes, as one lot for each cause."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from app.compute.arrays import Flags, Ints
from app.compute.errors import InvalidDataError, NoEstimateError
from app.compute.life.together import check_groups
from app.compute.samples.lots import Lots
from app.compute.samples.sent import SampleData


@dataclass(frozen=True)
class ModedSample:
    """Its failed rows are the exact failures of `lot`, and then its intervals."""

    lot: Lots
    names: list[str]
    """In rising order."""
    modes: Ints
    """Each failed row's place in `names`."""

    @classmethod
    def of(cls, lot: Lots, sample: SampleData, interval_modes: Sequence[str | None]) -> Self:
        """`lot` is `sample`, packed. A refusal's pointers start at /sample."""
        if not lot.failure_count[0]:
            raise NoEstimateError(
                "The sample has no failure, so it has no mode to fit.", "/sample/failures"
            )
        exact, intervals = len(sample.failures or ()), sample.intervals or ()
        labels = [*(sample.failure_modes or [""] * exact), *interval_modes]
        counts = [*(sample.failure_counts or [1] * exact), *(row.count for row in intervals)]
        kept = np.flatnonzero(counts)
        found = [labels[row] or "" for row in kept.tolist()]
        names = sorted(set(found))
        if blank := [found.index(name) for name in names if not name.strip()]:
            raise _without_mode(int(kept[min(blank)]), exact, bool(sample.failure_modes))
        advice = "Merge rare modes under one name, or give equal values once, with counts."
        check_groups(len(names), int(lot.row_count[0]), "modes", advice, "/sample/failure_modes")
        places = {name: place for place, name in enumerate(names)}
        modes = np.array([places[name] for name in found])
        return cls(lot, names, modes)

    def remaining(self, without: Sequence[str]) -> Flags:
        """The modes that are not named."""
        for index, name in enumerate(without):
            if name not in self.names:
                known = ", ".join(f'"{one[:40]}"' for one in self.names[:20])
                raise InvalidDataError(
                    f"without_modes/{index} is not the mode of any failure. Spell it as in the "
                    f"sample, which has {known}{' and more' * (len(self.names) > 20)}.",
                    f"/without_modes/{index}",
                )
        flags = np.array([name not in without for name in self.names])
        if not flags.any():
            raise InvalidDataError(
                "without_modes names every mode, so that no unit would fail. Keep at least one.",
                "/without_modes",
            )
        return flags

    def lots(self, chosen: Flags) -> Lots:
        """A lot for each row of `chosen`, in which only the flagged modes fail.

        Any other failure is a suspension. One that is known only by its interval is suspended at
        the middle, as in a life table: either end would bias every mode.
        """
        lot, own = self.lot, chosen[:, self.modes]
        every, exact = np.zeros(len(chosen), np.int64), len(lot.failures.values)
        failures, intervals = lot.failures.take(every), lot.intervals.take(every)
        own_failures, own_intervals = own[:, :exact].ravel(), own[:, exact:].ravel()
        starts = np.tile(lot.interval_starts, len(chosen))
        middles = intervals.with_values(starts / 2 + intervals.values / 2)
        others = failures.where(~own_failures).joined(middles.where(~own_intervals))
        return Lots(
            failures.where(own_failures),
            lot.suspensions.take(every).joined(others),
            intervals.where(own_intervals),
            starts[own_intervals],
        )


def _without_mode(row: int, exact: int, has_list: bool) -> InvalidDataError:
    place = f"failure_modes/{row}" if has_list else "failure_modes"
    if row >= exact:
        place = f"intervals/{row - exact}/mode"
    return InvalidDataError(
        f'{place} is missing or blank. Give every failure its mode, if need be "unknown". To fit '
        "the failures without their modes, use /v1/life/fit.",
        f"/sample/{place}",
    )
