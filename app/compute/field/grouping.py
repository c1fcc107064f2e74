"""Many rows of near ages as a few groups, so that work at every parameter stays small."""

import numpy as np

from app.compute.arrays import Floats

_STEPS = 256


def grouped(values: Floats, counts: Floats, scale: Floats) -> tuple[Floats, Floats]:
    """At most 512 groups, each at its mean. `scale` rises with the values; counts have one sign.

    No group spans more than a 256th of the rows or of the scale, and the mean leaves an error of
    only the square of that.
    """
    if len(values) <= 2 * _STEPS:
        return values, counts
    order = values.argsort()
    values, counts, scale = values[order], counts[order], scale[order]
    by_rank = np.arange(len(values)) * _STEPS // len(values)
    by_scale = np.searchsorted(np.linspace(scale[0], scale[-1], _STEPS), scale)
    firsts = np.flatnonzero(np.diff(by_rank + by_scale, prepend=-1))
    totals = np.add.reduceat(counts, firsts)
    return np.add.reduceat(counts * values, firsts) / totals, totals
