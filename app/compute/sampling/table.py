"""Table 1 of TCVN 4555, its other levels and its tightened form, and the AQL and LQ of a plan.

The body of the table is reconstructed: every plan in Table 3 lies on the diagonal pattern of
ISO 2859-1 (single sampling, normal inspection, level II). The rest is that standard's too.
"""

from bisect import bisect_left
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from scipy import special

from app.compute.sampling.characteristic import Rule
from app.compute.sampling.failures import fraction_accepted_with
from app.compute.sampling.inspection import InspectionLevel, InspectionSeverity
from app.compute.sampling.plan import NOMINAL_CONSUMER_RISK

SMALLEST_LOT = 2
LOT_SIZE_LIMITS = (8, 15, 25, 50, 90, 150, 280, 500, 1200, 3200, 10_000, 35_000, 150_000, 500_000)
SAMPLE_SIZES = (2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250)
ISO_SAMPLE_SIZES = (*SAMPLE_SIZES, 2000)
CODE_LETTERS = "ABCDEFGHJKLMNPQR"
AQL_PERCENTS = (
    *(0.010, 0.015, 0.025, 0.040, 0.065),
    *(0.10, 0.15, 0.25, 0.40, 0.65),
    *(1.0, 1.5, 2.5, 4.0, 6.5, 10.0),
)
LARGEST_BINOMIAL_SAMPLE = 80

# One letter for each range of lot sizes.
_LETTERS = {
    InspectionLevel.SPECIAL_1: "AAAABBBBCCCCDDD",
    InspectionLevel.SPECIAL_2: "AAABBBCCCDDDEEE",
    InspectionLevel.SPECIAL_3: "AABBCCDDEEFFGGH",
    InspectionLevel.SPECIAL_4: "AABCCDEEFGGHJJK",
    InspectionLevel.GENERAL_1: "AABCCDEFGHJKLMN",
    InspectionLevel.GENERAL_2: "ABCDEFGHJKLMNPQ",
    InspectionLevel.GENERAL_3: "BCDEFGHJKLMNPQR",
}
# By diagonal: the row of the sample size plus the column of the AQL, both from 0.
_ACCEPTANCE_NUMBERS = {
    InspectionSeverity.NORMAL: {14: 0, 17: 1, 18: 2, 19: 3, 20: 5, 21: 7, 22: 10, 23: 14, 24: 21},
    InspectionSeverity.TIGHTENED: {15: 0, 18: 1, 19: 2, 20: 3, 21: 5, 22: 8, 23: 12, 24: 18},
}
_NORMAL_UPWARD_DIAGONAL = 15
_LAST_DIAGONAL = 24
# Tightened inspection has one plan below the last row.
_EXTRA_AQL_PERCENT, _EXTRA_RULE = 0.025, Rule(3150, 1)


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


def code_letter(sample_size: int) -> str:
    return CODE_LETTERS[ISO_SAMPLE_SIZES.index(sample_size)]


def sample_sizes_at(level: InspectionLevel) -> tuple[int, ...]:
    """The rows among which a requirement may choose. Only level III adds one to Table 1."""
    return ISO_SAMPLE_SIZES if level is InspectionLevel.GENERAL_3 else SAMPLE_SIZES


def sample_size_for(lot_size: int, level: InspectionLevel = InspectionLevel.GENERAL_2) -> int:
    letter = _LETTERS[level][bisect_left(LOT_SIZE_LIMITS, lot_size)]
    return ISO_SAMPLE_SIZES[CODE_LETTERS.index(letter)]


def lot_sizes_for(
    sample_size: int, level: InspectionLevel = InspectionLevel.GENERAL_2
) -> tuple[int | None, int | None]:
    """The ends of this sample size's row; neither, if the level gives it to no lot.

    The last row is open, and at level II it leads to ISO's next size too.
    """
    letter = code_letter(min(sample_size, sample_sizes_at(level)[-1]))
    first, last = _LETTERS[level].find(letter), _LETTERS[level].rfind(letter)
    if first < 0:
        return None, None
    smallest = LOT_SIZE_LIMITS[first - 1] + 1 if first else SMALLEST_LOT
    return smallest, LOT_SIZE_LIMITS[last] if last < len(LOT_SIZE_LIMITS) else None


def cell(
    sample_size: int, aql_percent: float, severity: InspectionSeverity = InspectionSeverity.NORMAL
) -> int | Arrow:
    """The acceptance number, or the arrow in its place. One that would leave the table turns."""
    row = ISO_SAMPLE_SIZES.index(sample_size)
    diagonal = row + AQL_PERCENTS.index(aql_percent)
    if diagonal in (numbers := _ACCEPTANCE_NUMBERS[severity]):
        return numbers[diagonal]
    if diagonal > _LAST_DIAGONAL or sample_size == ISO_SAMPLE_SIZES[-1]:
        return Arrow.UP
    return Arrow.UP if diagonal == _NORMAL_UPWARD_DIAGONAL and row > 0 else Arrow.DOWN


def plan_at(
    sample_size: int, aql_percent: float, severity: InspectionSeverity = InspectionSeverity.NORMAL
) -> TabulatedPlan:
    """The plan in this cell, or the one that its arrow leads to."""
    tightened = severity is InspectionSeverity.TIGHTENED
    if tightened and aql_percent == _EXTRA_AQL_PERCENT and sample_size >= SAMPLE_SIZES[-1]:
        return TabulatedPlan(_EXTRA_RULE, aql_percent)
    row = ISO_SAMPLE_SIZES.index(sample_size)
    step = -1 if cell(sample_size, aql_percent, severity) is Arrow.UP else 1
    while isinstance(found := cell(ISO_SAMPLE_SIZES[row], aql_percent, severity), Arrow):
        row += step
    return TabulatedPlan(Rule(ISO_SAMPLE_SIZES[row], found), aql_percent)


@cache
def plans_of(sample_size: int) -> tuple[TabulatedPlan, ...]:
    """The plans in a row of normal inspection, strictest first."""
    plans = (plan_at(sample_size, aql_percent) for aql_percent in AQL_PERCENTS)
    return tuple(plan for plan in plans if plan.rule.sample_size == sample_size)


def holding(number: int, sample_size: int) -> int | None:
    """This table of TCVN 4555, if the standard has a row for the sample size."""
    return number if sample_size in SAMPLE_SIZES else None
