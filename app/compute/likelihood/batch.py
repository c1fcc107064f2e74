"""The fits of many lots, and how every family refuses some of the lots or too much work."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.errors import LifetestError, TooLargeError
from app.compute.likelihood.figures import Asked, Figures
from app.compute.samples.lots import Lots
from app.compute.samples.sent import Faults

FEW_FAILURES = 10
# Likelihood-ratio bounds pass over a lot's rows some ten times for each life or reliability.
MAX_PROFILE_WORK = 50_000_000
CHUNK_ROWS = 120_000


@dataclass(frozen=True)
class Fits:
    """One row for each of some lots. What does not exist is NaN."""

    numbers: Ints
    """The position of each row's lot in the batch."""
    lots: Lots
    figures: Figures
    log_likelihood: Floats
    interval_methods: list[str]
    exact: Flags
    corrected: Flags
    """Whether the bounds are by r*."""
    cautions: dict[str, Flags]
    """By the key of the warning's text."""
    own: dict[str, Floats]
    """Further figures of the subject, by their names in its answer."""


@dataclass(frozen=True)
class BatchFit:
    """Every lot is in one of the parts, which are in order, or else in `faults`."""

    parts: list[Fits]
    faults: Faults

    def only(self) -> Fits:
        """Of a batch of one."""
        if self.faults:
            raise self.faults[0]
        return self.parts[0]


def unrefused(
    faults: Faults, numbers: Ints, reasons: Iterable[tuple[Flags, LifetestError]]
) -> Ints:
    """Record each lot's first reason, and give the places in `numbers` of the lots without one."""
    refused = np.zeros(len(numbers), dtype=bool)
    for flags, error in reasons:
        if np.count_nonzero(flags):
            faults.update(dict.fromkeys(numbers[flags & ~refused].tolist(), error))
            refused |= flags
    return (~refused).nonzero()[0]


def screened(
    lots: Lots, faults: Faults, reasons: Callable[[Lots], Iterable[tuple[Flags, LifetestError]]]
) -> tuple[Lots, Ints]:
    """The lots that have no fault yet and get none from `reasons`, and their numbers."""
    numbers = np.arange(len(lots))
    if faults:
        numbers = np.delete(numbers, list(faults))
        lots = lots.take(numbers)
    kept = unrefused(faults, numbers, reasons(lots))
    return lots.take(kept), numbers[kept]


def check_profile_work(lots: Lots, profiled: Flags, asked: Asked) -> None:
    rows, figures = int(lots.row_count.dot(profiled)), asked.figure_count
    if rows * figures > MAX_PROFILE_WORK:
        raise TooLargeError(
            f"Likelihood-ratio bounds on {figures:,} figures from {rows:,} rows pass the limit of "
            f"{MAX_PROFILE_WORK:,} figures times rows. Ask for fewer lives and reliabilities, or "
            "use interval_method wald.",
            "/life_fractions",
            "/reliability_times",
        )
