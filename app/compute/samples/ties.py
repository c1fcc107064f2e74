"""Whether a lot's failures repeat so often that they cannot be exact times."""

import numpy as np

from app.compute.arrays import Flags
from app.compute.samples.ragged import Ragged


def has_heavy_ties(failures: Ragged) -> Flags:
    """At least 5 % of all pairs of failures are tied, and a quarter of the failures (two at the
    least) repeat another."""
    count = failures.units
    if not (np.count_nonzero(failures.counts > 1) or _may_repeat(failures)):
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


def _may_repeat(rows: Ragged) -> bool:
    """False where no lot has a value twice. Lots of like size are quicker sorted one by one."""
    lot_count, longest = len(rows.sizes), rows.sizes.max()
    if lot_count * longest > 4 * len(rows.values):
        table = np.sort(rows.values)[None]
    else:
        table = np.full((lot_count, longest), np.nan)
        table[np.arange(longest) < rows.sizes[:, None]] = rows.values
        table.sort()
    return bool(np.count_nonzero(table[:, 1:] == table[:, :-1]))
