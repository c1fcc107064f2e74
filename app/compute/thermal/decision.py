"""The decision table: in which form the result may be reported (7, Annex B)."""

import math
from dataclasses import dataclass

from app.compute.notices import Phrase, Text
from app.compute.thermal.index import Index
from app.compute.thermal.options import ThermalCheck, ThermalOutcome
from app.compute.thermal.regression import Linearity

LEAST_SHARE_OF_INDEX_TIME = 0.25
MOST_EXTRAPOLATION_KELVIN = 25.0
NARROW_INTERVAL = 0.6
ADJUSTABLE_INTERVAL = 1.6


@dataclass(frozen=True, slots=True)
class Step:
    check: ThermalCheck
    value: float
    limit: float
    passed: bool

    @property
    def condition(self) -> Phrase:
        return Phrase(f"thermal.conditions.{self.check}")


@dataclass(frozen=True, slots=True)
class Decision:
    outcome: ThermalOutcome
    reported_index: float
    statement: Text
    steps: list[Step]


def decide(
    index: Index,
    linearity: Linearity,
    *,
    index_time: float,
    longest_mean_time: float,
    lowest_temperature: float,
    concessions: int,
) -> Decision:
    ti, hic = index.temperature_index, index.halving_interval
    steps: list[Step] = []

    def holds(check: ThermalCheck, value: float, limit: float, passed: bool) -> bool:
        steps.append(Step(check, value, limit, passed))
        return passed

    def at_most(check: ThermalCheck, value: float, limit: float) -> bool:
        return holds(check, value, limit, value <= limit)

    least_time = LEAST_SHARE_OF_INDEX_TIME * index_time
    # A mean of exactly 5,000 h comes back from its logarithm with a rounding error.
    if math.isclose(longest_mean_time, least_time):
        longest_mean_time = least_time
    long_enough = longest_mean_time >= least_time
    if not (
        holds(ThermalCheck.LONGEST_MEAN_TIME, longest_mean_time, least_time, long_enough)
        and at_most(ThermalCheck.EXTRAPOLATION, lowest_temperature - ti, MOST_EXTRAPOLATION_KELVIN)
    ):
        advice = Phrase("thermal.no_index", temperature=lowest_temperature)
        return Decision(ThermalOutcome.MORE_DATA_NEEDED, math.nan, advice, steps)

    # Without a lower limit the interval is NaN, which is within no bound.
    interval = ti - index.lower_limit
    if at_most(ThermalCheck.CONFIDENCE_INTERVAL, interval, NARROW_INTERVAL * hic):
        return Decision(ThermalOutcome.INDEX, ti, _index_statement(ti, hic), steps)
    if (
        holds(ThermalCheck.LINEARITY, linearity.f, linearity.critical_f, linearity.linear)
        and at_most(ThermalCheck.ADJUSTABLE_INTERVAL, interval, ADJUSTABLE_INTERVAL * hic)
        and at_most(ThermalCheck.NO_CONCESSION, concessions, 0)
    ):
        adjusted = index.lower_limit + NARROW_INTERVAL * hic
        statement = _index_statement(adjusted, hic)
        return Decision(ThermalOutcome.ADJUSTED_INDEX, adjusted, statement, steps)
    statement = f"TIg = {round(ti)}, HICg = {hic:.1f}"
    return Decision(ThermalOutcome.GRAPHICAL_INDEX, ti, statement, steps)


def _index_statement(index: float, halving_interval: float) -> str:
    return f"TI (HIC): {round(index)} ({halving_interval:.1f})"
