"""Table 1 of TCVN 4555, and the AQL and LQ of its plans.

The body of the table is reconstructed: every plan in Table 3 lies on the diagonal pattern of
ISO 2859-1 (single sampling, normal inspection, level II).
"""

from bisect import bisect_left
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from scipy import special

from app.compute.sampling.characteristic import Rule
from app.compute.sampling.failures import fraction_accepted_with
from app.compute.sampling.plan import NOMINAL_CONSUMER_RISK

SMALLEST_LOT = 2
LOT_SIZE_LIMITS = (8, 15, 25, 50, 90, 150, 280, 500, 1200, 3200, 10_000, 35_000, 150_000, 500_000)
SAMPLE_SIZES = (2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250)
ISO_SAMPLE_SIZE = 2000
AQL_PERCENTS = (
    *(0.010, 0.015, 0.025, 0.040, 0.065),
    *(0.10, 0.15, 0.25, 0.40, 0.65),
    *(1.0, 1.5, 2.5, 4.0, 6.5, 10.0),
)
# By diagonal: the row of the sample size plus the column of the AQL, both from 0.
ACCEPTANCE_NUMBERS = {14: 0, 17: 1, 18: 2, 19: 3, 20: 5, 21: 7, 22: 10, 23: 14, 24: 21}
LARGEST_BINOMIAL_SAMPLE = 80


class Arrow(StrEnum):
    UP = "↑"
    DOWN = "↓"


@dataclass(frozen=True, slots=True)
class TabulatedPlan:
    rule: Rule
    aql_percent: float

    @property
    def aql(self) -> float:
        return self.aql_percent / 100

    @property
    def lq(self) -> float:
        return limiting_quality(self.rule)


def limiting_quality(rule: Rule) -> float:
    """The fraction accepted one time in ten: binomial up to 80 units and Poisson above."""
    units, allowed = rule.sample_size, rule.acceptance_number
    if units <= LARGEST_BINOMIAL_SAMPLE:
        return fraction_accepted_with(NOMINAL_CONSUMER_RISK, units, allowed)
    return float(special.gammainccinv(allowed + 1, NOMINAL_CONSUMER_RISK)) / units


def sample_size_for(lot_size: int) -> int:
    return SAMPLE_SIZES[bisect_left(LOT_SIZE_LIMITS, lot_size)]


def lot_sizes_for(sample_size: int) -> tuple[int, int | None]:
    """The ends of this sample size's row. The last row is open, and leads to ISO's size too."""
    row = SAMPLE_SIZES.index(min(sample_size, SAMPLE_SIZES[-1]))
    smallest = LOT_SIZE_LIMITS[row - 1] + 1 if row else SMALLEST_LOT
    return smallest, LOT_SIZE_LIMITS[row] if row < len(LOT_SIZE_LIMITS) else None


def cell(sample_size: int, aql_percent: float) -> int | Arrow:
    """The acceptance number, or the arrow that stands in its place."""
    row = (*SAMPLE_SIZES, ISO_SAMPLE_SIZE).index(sample_size)
    diagonal = row + AQL_PERCENTS.index(aql_percent)
    if diagonal in ACCEPTANCE_NUMBERS:
        return ACCEPTANCE_NUMBERS[diagonal]
    under_a_plan = diagonal - 1 in ACCEPTANCE_NUMBERS or diagonal > max(ACCEPTANCE_NUMBERS)
    return Arrow.UP if under_a_plan and row > 0 else Arrow.DOWN


def plan_at(sample_size: int, aql_percent: float) -> TabulatedPlan:
    """The plan in this cell, or the one that its arrow leads to."""
    sizes = (*SAMPLE_SIZES, ISO_SAMPLE_SIZE)
    row = sizes.index(sample_size)
    step = -1 if cell(sample_size, aql_percent) is Arrow.UP else 1
    while isinstance(found := cell(sizes[row], aql_percent), Arrow):
        row += step
    return TabulatedPlan(Rule(sizes[row], found), aql_percent)


@cache
def plans_of(sample_size: int) -> tuple[TabulatedPlan, ...]:
    """The plans in a row of the table, strictest first; none if there is no such row."""
    if sample_size not in SAMPLE_SIZES:
        return ()
    plans = (plan_at(sample_size, aql_percent) for aql_percent in AQL_PERCENTS)
    return tuple(plan for plan in plans if plan.rule.sample_size == sample_size)
