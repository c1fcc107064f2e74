"""The fits of many lots, and what every family's fit does alike: refusals, limits, warnings."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.errors import LifetestError, TooLargeError
from app.compute.likelihood.figures import Asked, Figures
from app.compute.likelihood.targets import Limits, Targets
from app.compute.numerics.roots import EVERY, Selection
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged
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
    cautions: Mapping[str, Flags]
    """By the key of the warning's text."""
    own: Mapping[str, Floats]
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
    return np.flatnonzero(~refused)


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
    rows, figures = int(lots.row_count @ profiled), asked.figure_count
    if rows * figures > MAX_PROFILE_WORK:
        raise TooLargeError(
            f"Likelihood-ratio bounds on {figures:,} figures from {rows:,} rows pass the limit of "
            f"{MAX_PROFILE_WORK:,} figures times rows. Ask for fewer lives and reliabilities, or "
            "use interval_method wald.",
            "/life_fractions",
            "/reliability_times",
        )


def limits_of_two_kinds(
    targets: Targets,
    flags: Flags,
    of_flagged: Callable[[Selection], Limits],
    of_others: Callable[[Selection], Limits],
) -> Limits:
    flagged = np.count_nonzero(flags)
    if flagged in (0, len(flags)):
        return of_flagged(EVERY) if flagged else of_others(EVERY)
    limits = targets.no_limits()
    for lots, find in ((np.flatnonzero(flags), of_flagged), (np.flatnonzero(~flags), of_others)):
        limits.put(lots, find(lots))
    return limits


def data_cautions(lots: Lots, approximate: Flags, corrected: Flags) -> dict[str, Flags]:
    count = lots.failure_count
    return {
        "fit.no_failures": count == 0,
        "fit.few_failures": (count > 0) & (count < FEW_FAILURES),
        "fit.approximate_bounds": approximate & ~corrected,
        "fit.approximate_bounds.corrected": corrected,
        "fit.heavy_ties": has_heavy_ties(lots.failures),
    }


def has_heavy_ties(failures: Ragged) -> Flags:
    """At least 5 % of all pairs of failures are tied, and a quarter of the failures (two at the
    least) repeat another."""
    count, values = failures.units, np.sort(failures.values)
    if count.sum() == len(values) and not np.count_nonzero(values[1:] == values[:-1]):
        return np.zeros(len(count), dtype=bool)
    ordered = failures.sorted()
    fresh = np.append(True, ordered.values[1:] != ordered.values[:-1])
    fresh[ordered.starts[ordered.sizes > 0]] = True
    distinct = ordered.where(fresh)
    tied = np.add.reduceat(ordered.counts, np.flatnonzero(fresh))
    pairs = distinct.sum(tied * (tied - 1))
    repeats = count - distinct.sizes
    flags: Flags = (pairs >= 0.05 * count * (count - 1)) & (repeats >= np.maximum(count / 4, 2))
    return flags
