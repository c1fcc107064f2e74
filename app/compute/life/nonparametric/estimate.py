"""One sample's reliability curve, with its bounds and warnings."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.bands import Band
from app.compute.confidence import Confidence
from app.compute.errors import NoEstimateError
from app.compute.life.nonparametric.beta_product import BetaProduct
from app.compute.life.nonparametric.kaplan_meier import RiskTable, kaplan_meier
from app.compute.life.nonparametric.positions import spread
from app.compute.life.nonparametric.records import Records
from app.compute.life.nonparametric.steps import Steps
from app.compute.life.nonparametric.turnbull import turnbull
from app.compute.notices import Notice
from app.compute.samples.lots import Lots

MOST_LISTED_STEPS = 10_000

_FEW_AT_RISK = 10


class NonparametricMethod(StrEnum):
    """`turnbull` wherever the sample has intervals."""

    KAPLAN_MEIER = "kaplan_meier"
    TURNBULL = "turnbull"


@dataclass(frozen=True)
class ReliabilityCurve:
    """An estimate that the data do not reach is NaN."""

    method: NonparametricMethod
    age: float
    """The age that was asked for; 0 if none."""
    origin: float
    """The curve is of the units that reach this age: `age`, or the first entry if that is later."""
    table: RiskTable
    steps: Steps
    bounds: BetaProduct | None
    """None where intervals overlap."""
    confidence: Confidence
    falls_unseen: bool
    """Whether the last step takes with it working units that no failure is known to follow."""

    @classmethod
    def of(cls, lot: Lots, age: float, confidence: Confidence) -> "ReliabilityCurve":
        """Of a batch of one."""
        records = Records.of(lot)
        first_watched = (RiskTable.of(records, -np.inf).at_risk > 0).argmax()
        origin = max(age, float(records.edges[first_watched - 1]))
        table = RiskTable.of(records, origin)
        if not table.at_risk.any():
            raise NoEstimateError(
                f"No unit was observed beyond the age of {age:.15g}. Give a lower age."
                if age
                else "No unit was observed for any length of time. Check the times and entries.",
                "/age" if age else "/sample",
            )
        if records.overlap:
            steps, bounds = _converged_turnbull(records), None
            steps = steps.where(steps.ends > origin)
        else:
            steps, bounds = kaplan_meier(table), BetaProduct.of(table, origin, confidence.tail)
        if len(steps) and steps.starts[0] < origin:
            raise NoEstimateError(
                f"Units failed between {steps.starts[0]:.15g} and {steps.ends[0]:.15g}, and the "
                f"data do not say how many before {origin:.15g}. Give one of those two ages.",
                "/age",
            )
        has_intervals = len(lot.interval_starts) > 0
        method = NonparametricMethod.TURNBULL if has_intervals else NonparametricMethod.KAPLAN_MEIER
        suspended = lot.suspensions.largest()[0]
        outlasting = records.starts[records.failed].max(initial=-np.inf) < suspended
        falls_unseen = bool(outlasting and steps.reliabilities[-1] == 0)
        return cls(method, age, origin, table, steps, bounds, confidence, falls_unseen)

    @property
    def last_age(self) -> float:
        return float(self.table.ages[-1])

    @property
    def listed_steps(self) -> Ints:
        return spread(np.arange(len(self.steps)), MOST_LISTED_STEPS)

    def reliabilities(self, times: Floats) -> Band:
        figures = np.full((3, len(times)), np.nan)
        figures[0] = self.steps.reliability(times)
        if self.bounds:
            figures[1:] = self.bounds.reliability_bounds(times)
            figures[:, times <= self.origin] = 1
        figures[0, (times > self.last_age) & (figures[0] > 0)] = np.nan
        if self.age < self.origin:
            figures[:, times < self.origin] = np.nan
        return Band(*figures).sided(self.confidence)

    def lives(self, fractions: Floats) -> Band:
        figures = np.full((3, len(fractions)), np.nan)
        figures[0] = self.steps.life(fractions)
        if self.bounds:
            figures[1:] = self.bounds.life_bounds(fractions)
        return Band(*figures).sided(self.confidence)

    def notices(self, fractions: Floats, times: Floats) -> Iterator[Notice]:
        steps = self.steps
        if not len(steps):
            yield Notice.of("nonparametric.no_failures")
        if not self.bounds:
            yield Notice.of("nonparametric.no_bounds")
        if self.falls_unseen:
            yield Notice.of("nonparametric.last_step_unseen", age=steps.starts[-1])
        if self.origin > self.age:
            yield Notice.of("nonparametric.conditional_on_entry", age=self.origin)
        yield from _few_at_risk(self.table)
        lives = steps.life(fractions)
        asked = np.append(times, lives[np.isfinite(lives)])
        if len(within := steps.passed(asked[steps.inside(asked)])):
            step = within[0]
            yield Notice.of(
                "nonparametric.interpolated",
                start=steps.starts[step],
                end=steps.ends[step],
                before=steps.reliabilities[step],
                after=steps.reliabilities[step + 1],
            )
        last = steps.reliabilities[-1]
        if last > 0 and (np.isnan(lives).any() or (times > self.last_age).any()):
            yield Notice.of("nonparametric.beyond_data", age=self.last_age, reliability=last)
        if len(steps) > MOST_LISTED_STEPS:
            shown = len(self.listed_steps)
            yield Notice.of("nonparametric.steps_thinned", shown=shown, count=len(steps))


def _converged_turnbull(records: Records) -> Steps:
    found = turnbull(records)
    if not found.converged:
        raise NoEstimateError(
            "Turnbull's estimate did not converge within the limit of work. Round the times "
            "outwards to fewer distinct values, and send them again.",
            "/sample/intervals",
        )
    return found.steps


def _few_at_risk(table: RiskTable) -> Iterator[Notice]:
    """With late entry, a stretch with few units carries its doubt into all later ages."""
    most_to_come = np.append(np.maximum.accumulate(table.at_risk[::-1])[-2::-1], 0)
    thin = np.flatnonzero((table.survivors < _FEW_AT_RISK) & (most_to_come > 2 * table.survivors))
    if len(thin):
        row = thin[thin < table.at_risk.argmax()].max(initial=thin[0])
        fewest = table.survivors[: row + 1].min()
        yield Notice.of("nonparametric.few_at_risk", count=fewest, age=table.ages[row])
