"""D and A² of many lots, between the product-limit estimate and a fitted Weibull distribution.

The lots are standardised, so each value is a log cumulative hazard, and u is its fraction failed.
Within an interval the estimate is taken to rise evenly with u. No two intervals may overlap.
"""

from typing import NamedTuple

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.likelihood.observations import Observations
from app.compute.samples.ragged import Ragged

# Across a narrower interval the estimate is as good as a step.
_LEAST_RAMP = 1e-6
_NO_SURVIVOR = 1 - 2.0**-53


class Statistics(NamedTuple):
    distance: Floats
    anderson_darling: Floats


class Exits(NamedTuple):
    """Every unit's last value in rising order, failures before suspensions."""

    rows: Ragged
    failed: Flags
    at_risk: Floats

    @classmethod
    def of(cls, data: Observations) -> "Exits":
        stops = data.all_survivals
        # A negative count marks a suspension through the sort.
        marked = data.failures.joined(data.interval_ends)
        marked = marked.joined(Ragged(stops.values, -stops.counts, stops.sizes)).sorted()
        rows = Ragged(marked.values, np.abs(marked.counts), marked.sizes)
        return cls(rows, marked.counts > 0, rows.spread(rows.units) - rows.earlier_sum(rows.counts))

    def product_limit(self, counted: Flags) -> tuple[Ragged, Floats, Floats]:
        """The counted rows, and the fraction that had left that way before and after each."""
        shares = np.minimum(self.rows.counts / self.at_risk, _NO_SURVIVOR)
        logs = np.log1p(-shares * counted)
        before = self.rows.earlier_sum(logs)[counted]
        return self.rows.where(counted), -np.expm1(before), -np.expm1(before + logs[counted])


class _Point(NamedTuple):
    hazard: Floats
    u: Floats
    log_u: Floats

    @classmethod
    def at(cls, levels: Floats) -> "_Point":
        hazard = np.exp(levels)
        u = -np.expm1(-hazard)
        return cls(hazard, u, np.where(levels < -40, levels, np.log(u)))

    def area(self, at_0: Floats, at_1: Floats) -> Floats:
        """A primitive of d²/(u(1 − u)), where d is the line in u with these ends."""
        early = np.where(at_0 == 0, 0, at_0**2 * self.log_u)
        late = np.where(at_1 == 0, 0, at_1**2 * self.hazard)
        total: Floats = early + late - (at_1 - at_0) ** 2 * self.u
        return total


def statistics(data: Observations) -> Statistics:
    exits = Exits.of(data)
    rows, before, after = exits.product_limit(exits.failed)
    start = end = _Point.at(rows.values)
    ramps: Floats | float = 0.0
    if data.has_intervals:
        widths = np.zeros(len(data.failures.values))
        ends = data.interval_ends
        listed = Ragged(data.failures.values, widths, data.failures.sizes)
        widths = (
            listed.joined(Ragged(ends.values, data.interval_widths, ends.sizes)).sorted().counts
        )
        start = _Point.at(rows.values - widths)
        before = np.where(widths == np.inf, 0, before)
        rise = (after - before) / (end.u - start.u)
        at_0 = before - rise * start.u
        ramps = end.area(at_0, at_0 + rise - 1) - start.area(at_0, at_0 + rise - 1)
        ramps = np.where(end.u - start.u > _LEAST_RAMP * end.u, ramps, 0)
    last = np.maximum(rows.largest(after), 0)
    none_left = last > 1 - 1e-12
    last[none_left] = 1
    stop = _Point.at(np.where(none_left, np.inf, exits.rows.largest()))
    flats = start.area(before, before - 1) - end.area(after, after - 1)
    area = rows.sum(flats + ramps) + stop.area(last, last - 1)
    gaps = np.maximum(np.abs(after - end.u), np.abs(before - start.u))
    return Statistics(
        np.maximum(rows.largest(gaps), np.abs(stop.u - last)), exits.rows.units * area
    )
