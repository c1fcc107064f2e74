"""Whether a lot's failures repeat so often that they cannot be exact times."""

import numpy as np

from app.compute.arrays import Flags
from app.compute.samples.ragged import Ragged


def has_heavy_ties(failures: Ragged) -> Flags:
    """At least 5 % of all pairs of failures are tied, and a quarter of the failures (two at the
    least) repeat another."""
    count, ordered = failures.units, failures.sorted()
    differs = ordered.values[1:] != ordered.values[:-1]
    if np.count_nonzero(differs) == len(differs) and not np.count_nonzero(ordered.counts > 1):
        return np.zeros(len(count), dtype=bool)
    fresh = np.append(True, differs)
    fresh[ordered.starts[ordered.sizes > 0]] = True
    distinct = ordered.where(fresh)
    tied = np.add.reduceat(ordered.counts, np.flatnonzero(fresh))
    pairs = distinct.sum(tied * (tied - 1))
    repeats = count - distinct.sizes
    flags: Flags = (pairs >= 0.05 * count * (count - 1)) & (repeats >= np.maximum(count / 4, 2))
    return flags
