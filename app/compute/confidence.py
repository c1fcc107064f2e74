"""Confidence levels as tail probabilities."""

from dataclasses import dataclass
from enum import StrEnum


class Sides(StrEnum):
    """Which bounds to give. One bound alone takes all of 1 − confidence."""

    TWO_SIDED = "two_sided"
    LOWER = "lower"
    UPPER = "upper"


@dataclass(frozen=True, slots=True)
class Confidence:
    level: float
    sides: Sides

    @property
    def tail(self) -> float:
        """The probability that one bound is on the wrong side of the true value."""
        alpha = 1 - self.level
        return alpha / 2 if self.sides is Sides.TWO_SIDED else alpha

    @property
    def has_lower(self) -> bool:
        return self.sides is not Sides.UPPER

    @property
    def has_upper(self) -> bool:
        return self.sides is not Sides.LOWER
