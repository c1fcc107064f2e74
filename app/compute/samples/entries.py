"""Late entry: the ages at which units came under observation, checked and packed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged
from app.compute.samples.sent import Faults, Sent, refuse_rows, unequal_lengths


def with_entries(lots: Lots, sent: Sent, faults: Faults) -> Lots:
    """`lots` still has every row that was sent, so that a fault can name its place."""
    of_failures, of_suspensions = sent.failure_entries, sent.suspension_entries
    of_intervals = [row.entry or 0.0 for row in sent.interval_rows]
    if not (any(of_failures) or any(of_suspensions) or any(of_intervals)):
        return lots
    failures = _beside(lots.failures, of_failures, "failure", faults)
    suspensions = _beside(lots.suspensions, of_suspensions, "suspension", faults)
    intervals = lots.intervals.with_values(np.array(of_intervals, dtype=float))
    # A unit that had failed by its first inspection did so after it entered.
    starts = np.where(lots.interval_starts == 0, intervals.values, lots.interval_starts)
    for entries, pointer, too_late in (
        (failures, "/failure_entries/{}", failures.values >= lots.failures.values),
        (suspensions, "/suspension_entries/{}", suspensions.values > lots.suspensions.values),
        (
            intervals,
            "/intervals/{}/entry",
            (intervals.values > starts) | (intervals.values >= lots.intervals.values),
        ),
    ):
        refuse_rows(
            faults, entries, (entries.values < 0) | too_late & (entries.values > 0), pointer, _cause
        )

    def entered(rows: Ragged, ages: Ragged) -> Ragged:
        return replace(rows, entries=np.where(ages.values > 0, ages.values, -np.inf))

    return Lots(
        entered(lots.failures, failures),
        entered(lots.suspensions, suspensions),
        entered(lots.intervals, intervals),
        starts,
    )


def _cause(entry: float) -> str:
    if entry < 0:
        return "an age cannot be negative. Give 0 for a unit that was observed from new."
    return (
        "a unit must come under observation before it fails or is last seen working. Give both "
        "as total ages."
    )


def _beside(
    rows: Ragged, entries: Sequence[Sequence[float] | None], kind: str, faults: Faults
) -> Ragged:
    """The entry ages, row for row."""
    ages: list[float] = []
    for lot, (given, size) in enumerate(zip(entries, rows.sizes.tolist(), strict=True)):
        if given and len(given) != size:
            fault = unequal_lengths(f"{kind}_entries", len(given), f"{kind}s", size, "age")
            faults.setdefault(lot, fault)
            given = None
        ages.extend(given or [0.0] * size)
    return rows.with_values(np.array(ages, dtype=float))
