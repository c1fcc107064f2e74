"""Whether temperatures that must be in °C look like kelvins.

No rule can be sure: insulation is aged at up to 350 °C, and 350 K is a mild oven. So between
those readings the digits and the temperature of use decide. docs/thermal.md lists the signs.
"""

from collections.abc import Iterable

from scipy.constants import zero_Celsius

from app.compute.notices import Notice

HOTTEST_USUAL_TEST = 350.0
ROOM_IN_KELVINS = 293.0
COLDEST_USE_IN_KELVINS = 218.0
_SET_POINT_STEP = 5
_OFFSETS = (zero_Celsius, 273.0, 273.16, 273.2)


def looks_like_kelvins(tested: Iterable[float], in_use: Iterable[float] = ()) -> bool:
    tests, uses = list(tested), list(in_use)
    if not tests:
        return False
    if _show_the_offset(tests, uses) or any(use >= ROOM_IN_KELVINS for use in uses):
        return True
    # A use temperature that can only be in °C vouches for tests that begin in the usual range.
    if any(use < COLDEST_USE_IN_KELVINS for use in uses):
        return min(tests) > HOTTEST_USUAL_TEST
    return min(tests) >= ROOM_IN_KELVINS and max(tests) > HOTTEST_USUAL_TEST


def kelvin_notices(tested: Iterable[float], in_use: Iterable[float] = ()) -> list[Notice]:
    """The warning `possible_kelvins`, or nothing."""
    tests, uses = list(tested), list(in_use)
    if not looks_like_kelvins(tests, uses):
        return []
    hottest = max(tests + uses)
    return [Notice.of("kelvins.possible_kelvins", given=hottest, meant=hottest - zero_Celsius)]


def _show_the_offset(tests: list[float], uses: list[float]) -> bool:
    """Set points are round in °C, so in kelvins they end like 358.15 or 358."""
    return (
        any(_is_round(one, zero_Celsius, _SET_POINT_STEP) for one in tests + uses)
        or all(_is_round(one, zero_Celsius, 1) for one in tests)
        or any(all(_is_round(one, offset, _SET_POINT_STEP) for one in tests) for offset in _OFFSETS)
    )


def _is_round(temperature: float, offset: float, step: int) -> bool:
    celsius = temperature - offset
    return celsius >= 0 and abs(celsius - step * round(celsius / step)) < 1e-4
