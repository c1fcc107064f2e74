"""Points for probability paper where median ranks do not apply: with intervals or late entry."""

import numpy as np

from app.compute.arrays import Floats
from app.compute.life.nonparametric.kaplan_meier import RiskTable, kaplan_meier
from app.compute.life.nonparametric.records import Records
from app.compute.life.nonparametric.turnbull import turnbull
from app.compute.samples.lots import Lots

MOST_EDGES = 400


def step_positions(lot: Lots) -> tuple[Floats, Floats, bool]:
    """Times, fractions failed, and whether there are fewer than the data would give.

    Of a batch of one. With late entry, the fractions are of the units that reach the first entry.
    """
    records = Records.of(lot)
    grouped = len(records.edges) > MOST_EDGES and records.overlap
    if grouped:
        records = records.widened(spread(records.edges, MOST_EDGES))
    if records.overlap:
        steps = turnbull(records).steps
    else:
        steps = kaplan_meier(RiskTable.of(records, records.edges[0]))
    before, after = steps.fractions_failed[:-1], steps.fractions_failed[1:]
    # The estimate is known at the end of an interval; at an exact time it jumps.
    fractions = np.where(steps.starts == steps.ends, (before + after) / 2, after)
    drawn = spread(np.flatnonzero(fractions < 1), MOST_EDGES)
    return steps.ends[drawn], fractions[drawn], grouped or len(steps) > MOST_EDGES


def spread(rising: np.ndarray, most: int) -> np.ndarray:
    """At most so many of these values, closer at the ends, which probability paper magnifies."""
    if len(rising) <= most:
        return rising
    shares = (1 - np.cos(np.linspace(0, np.pi, most))) / 2
    return rising.take(np.unique(np.round(shares * (len(rising) - 1)).astype(np.int64)))
