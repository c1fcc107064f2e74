"""The ageing temperatures, and the checks that every kind of test shares."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.constants import zero_Celsius

from app.compute.arrays import Flags, Floats
from app.compute.errors import InvalidDataError
from app.compute.notices import Figure, Joined, Notice, Phrase

LEAST_TEMPERATURES = 3
MOST_TEMPERATURES = 100
HIGHEST_TEMPERATURE = 10_000.0
# Far beyond any test, and narrow enough that nothing computed from them overflows.
SHORTEST_HOURS = 1e-9
LONGEST_HOURS = 1e12
LARGEST_PROPERTY = 1e100

_TEMPERATURES_IN_WORDS = {1: "one temperature", 2: "two temperatures", 3: "three temperatures"}
HOURS_RANGE = f"between {SHORTEST_HOURS:g} and {LONGEST_HOURS:g} hours"
PROPERTY_TOO_LARGE = f"a property value lies beyond ±{LARGEST_PROPERTY:g}. Use a larger unit."


@dataclass(frozen=True, slots=True)
class Oven:
    """One group's temperature and place in the request, so that messages can name it."""

    position: int
    temperature: float

    @property
    def reciprocal_temperature(self) -> float:
        return 1 / (self.temperature + zero_Celsius)

    @property
    def name(self) -> str:
        return f"{self.temperature:g} °C"

    def pointer(self, field: str = "") -> str:
        return f"/groups/{self.position}{field}"

    def says(self, message: str) -> str:
        return f"At {self.name}, {message}"

    def invalid(self, message: str, field: str = "") -> InvalidDataError:
        return InvalidDataError(self.says(message), self.pointer(field))

    def notice(self, key: str, /, **figures: Figure) -> Notice:
        return Notice.of(key, temperature=self.temperature, **figures)


def temperatures_of(ovens: Sequence[Oven]) -> Joined:
    return Joined([Phrase("thermal.celsius", temperature=oven.temperature) for oven in ovens])


def ovens_at(
    temperatures: Sequence[float], least: int = LEAST_TEMPERATURES, alternative: str = ""
) -> list[Oven]:
    """`alternative` ends the refusal of fewer than `least` temperatures."""
    if len(temperatures) > MOST_TEMPERATURES:
        raise InvalidDataError(
            f"There are {len(temperatures)} groups, and the limit is {MOST_TEMPERATURES}. "
            "Send one group for each oven, under its mean temperature.",
            "/groups",
        )
    ovens: dict[float, Oven] = {}
    for position, temperature in enumerate(temperatures):
        oven = Oven(position, temperature)
        if not -zero_Celsius < temperature <= HIGHEST_TEMPERATURE:
            raise oven.invalid(
                f"no specimen can have been aged. Give a temperature above {-zero_Celsius} °C "
                f"and up to {HIGHEST_TEMPERATURE:g} °C.",
                "/temperature",
            )
        if ovens.setdefault(oven.reciprocal_temperature, oven) is not oven:
            raise oven.invalid(
                "there is a second group. Merge the two, or correct the temperature.",
                "/temperature",
            )
    if len(ovens) < least:
        names = " and ".join(oven.name for oven in ovens.values()) or "none"
        raise InvalidDataError(
            f"The method needs at least {_TEMPERATURES_IN_WORDS[least]}, and the request has "
            f"{names}. Age specimens at {least - len(ovens)} more. {alternative}".rstrip(),
            "/groups",
        )
    return list(ovens.values())


def outside_hours(times: Floats) -> Flags:
    return ~((times >= SHORTEST_HOURS) & (times <= LONGEST_HOURS))


def first_of(flags: Flags) -> int | None:
    """The position of the first flag that is set."""
    return int(np.argmax(flags)) if flags.any() else None


def checked_end_point(end_point: float | None) -> float:
    if end_point is None:
        raise InvalidDataError(
            "This test type needs `end_point`: the property value that ends a specimen's life.",
            "/end_point",
        )
    if abs(end_point) > LARGEST_PROPERTY:
        raise InvalidDataError(f"As the end point, {PROPERTY_TOO_LARGE}", "/end_point")
    return end_point
