"""Work in pieces that bound memory and stay in the processor's cache."""

from collections.abc import Iterator

import numpy as np

from app.compute.arrays import Floats, Ints


def chunks(items: Ints, sizes: Ints | Floats, limit: int) -> Iterator[Ints]:
    """Runs of `items` whose `sizes` add up to about `limit`. A larger item may run over it."""
    ends = sizes.cumsum()
    if len(items) and ends[-1] <= limit:
        yield items
    elif len(items):
        yield from np.split(items, np.flatnonzero(np.diff((ends - sizes) // limit)) + 1)
