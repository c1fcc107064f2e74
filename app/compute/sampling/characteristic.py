"""The operating characteristic: how likely a plan is to accept a lot of each quality."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.compute.errors import InvalidDataError
from app.compute.sampling.failures import EndlessLot, FiniteLot, SampledLot, fraction_accepted_with
from app.compute.sampling.quality import Conditions, Quality

CURVE_ENDS = (0.999, 0.001)
# 100 × 0.07 is 7.000000000000001 in floating point: such an error must not decide a rounding.
WHOLE_NUMBER_TOLERANCE = 1e-12


@dataclass(frozen=True, slots=True)
class Rule:
    """Test so many units, and accept the lot on at most so many failures."""

    sample_size: int
    acceptance_number: int

    def __post_init__(self) -> None:
        if self.acceptance_number >= self.sample_size:
            raise InvalidDataError(
                f"A plan that allows {self.acceptance_number} failures among {self.sample_size} "
                "units can reject no lot. Give an acceptance number below the sample size.",
                "/acceptance_number",
                "/sample_size",
            )

    @property
    def rejection_number(self) -> int:
        return self.acceptance_number + 1

    def accepts(self, lot: SampledLot) -> float:
        return lot.at_most(self.acceptance_number, self.sample_size)

    def rejects(self, lot: SampledLot) -> float:
        return lot.more_than(self.acceptance_number, self.sample_size)


@dataclass(frozen=True, slots=True)
class Point:
    quality: Quality
    acceptance_probability: float
    failing_units: int | None

    @classmethod
    def of(cls, rule: Rule, quality: Quality, lot: SampledLot) -> "Point":
        failing_units = lot.failing_units if isinstance(lot, FiniteLot) else None
        return cls(quality, rule.accepts(lot), failing_units)


def spanning_qualities(conditions: Conditions, rule: Rule, count: int) -> list[Quality]:
    """From nearly always accepted to nearly never, in equal steps of the fraction that fails."""
    best, worst = (
        fraction_accepted_with(probability, rule.sample_size, rule.acceptance_number)
        for probability in CURVE_ENDS
    )
    return [conditions.failing_in_test(p) for p in np.linspace(best, worst, count).tolist()]


def operating_characteristic(
    rule: Rule, qualities: Sequence[Quality], lot_size: int | None = None
) -> list[Point]:
    """Binomial; or hypergeometric, for the nearest whole number of failing units in the lot."""
    if lot_size is not None and lot_size < rule.sample_size:
        raise InvalidDataError(
            f"A lot of {lot_size} units cannot supply a sample of {rule.sample_size}. "
            "Give a sample size that is at most the lot size.",
            "/sample_size",
            "/lot_size",
        )
    return [Point.of(rule, each, _lot(each.test_fraction, lot_size)) for each in qualities]


def _lot(fraction: float, size: int | None) -> SampledLot:
    """Half a failing unit rounds up."""
    if size is None:
        return EndlessLot(fraction)
    return FiniteLot(size, math.floor(size * fraction * (1 + WHOLE_NUMBER_TOLERANCE) + 0.5))
