"""The product-limit estimate, for records whose order of events is known."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.life.nonparametric.records import Records
from app.compute.life.nonparametric.steps import Steps


@dataclass(frozen=True)
class RiskTable:
    """What happens at each age that the records name.

    A unit is at risk after its entry, and up to and including its failure or suspension.
    """

    ages: Floats
    earliest: Floats
    """From when the failures at each age may date: the previous age, if any has an interval."""
    at_risk: Floats
    failures: Floats

    @classmethod
    def of(cls, records: Records, origin: float) -> "RiskTable":
        """For the ages after `origin`. No intervals may overlap."""
        ages, failed = records.edges, records.failed
        exits = ages.searchsorted(np.where(failed, records.ends, records.starts))

        def tally(places: np.ndarray, counts: Floats) -> Floats:
            return np.bincount(places, counts, len(ages)).astype(float)

        net = tally(ages.searchsorted(records.entries), records.entry_counts)
        net -= tally(exits, records.counts)
        failures = tally(exits, records.counts * failed)
        earliest = ages.copy()
        earliest[exits[failed & (records.starts < records.ends)]] = -np.inf
        earliest[1:] = np.maximum(earliest[1:], ages[:-1])
        later = ages > origin
        return cls(ages[later], earliest[later], (net.cumsum() - net)[later], failures[later])

    @property
    def survivors(self) -> Floats:
        return self.at_risk - self.failures


def kaplan_meier(table: RiskTable) -> Steps:
    rows = table.failures > 0
    with np.errstate(divide="ignore"):
        hazards = np.log1p(table.failures[rows] / table.survivors[rows])
    return Steps(table.earliest[rows], table.ages[rows], hazards)
