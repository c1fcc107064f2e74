"""Numbers as a report prints them."""

import math
from dataclasses import dataclass
from decimal import Decimal

ABSENT = "—"
DIGITS = 4
CHOSEN_DIGITS = 6

_MOST_DIGITS, _PERCENT_DIGITS = 15, 10
_PLAIN_EXPONENTS = range(-3, 7)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_THIN_SPACE, _FIXED_SPACE = "\N{NARROW NO-BREAK SPACE}", "\N{NO-BREAK SPACE}"


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


def with_power_of_ten(number: str) -> str:
    """Python's 2.5e-05 as 2.5×10⁻⁵."""
    mantissa, _, exponent = number.partition("e")
    if not exponent.lstrip("+-").isdigit():
        return number
    return ("" if mantissa == "1" else f"{mantissa}×") + power_of_ten(int(exponent))


@dataclass(frozen=True)
class Numerals:
    """Thousands are set apart by a thin space, which no reader takes for a decimal mark."""

    decimal_mark: str

    def rounded(self, value: float | None, digits: int = DIGITS) -> str:
        """To so many significant digits, or to a whole number if that has more."""
        if value is None or not math.isfinite(value):
            return ABSENT
        if 10 ** (digits - 1) <= abs(value) < 10**_PLAIN_EXPONENTS.stop:
            return self.whole(round(value))
        return self._written(Decimal(f"{value:.{digits - 1}e}") if value else Decimal(0))

    def short(self, value: float, digits: int = DIGITS) -> str:
        """To at most so many significant digits, with no trailing zero."""
        return self.exact(float(f"{value:.{digits}g}"))

    def exact(self, value: float | None) -> str:
        """With every digit that the caller sent."""
        if value is None or not math.isfinite(value):
            return ABSENT
        return self._written(Decimal(repr(value + 0.0)).normalize())

    def fixed(self, value: float | None, decimals: int) -> str:
        if value is None or not abs(value) < 10**_PLAIN_EXPONENTS.stop:
            return self.rounded(value)
        return self._plain(Decimal(f"{value:z.{decimals}f}"))

    def whole(self, count: int) -> str:
        return self._plain(Decimal(count))

    def tenths(self, value: float) -> str:
        """To one decimal, or to two where one would hide which whole number is the nearer."""
        return self.fixed(value, 2 if f"{value:.1f}".endswith("5") else 1)

    def percentage(self, percent: float, digits: int) -> str:
        """Without its sign, and with the digits that it takes not to pass for 100."""
        while digits < _PERCENT_DIGITS and percent < 100 <= float(f"{percent:.{digits}g}"):
            digits += 1
        return self.short(percent, digits)

    def percent(self, fraction: float) -> str:
        """Of a fraction that the caller chose."""
        return self.rounded_percent(100 * fraction, CHOSEN_DIGITS)

    def rounded_percent(self, percent: float, digits: int = 3) -> str:
        return f"{self.percentage(percent, digits)}{_FIXED_SPACE}%"

    def apart(self, *values: float | None) -> list[str]:
        """Rounded alike, to the digits that it takes to tell them apart."""
        distinct = {value for value in values if value is not None}
        digits = DIGITS
        while digits < _MOST_DIGITS and len({f"{v:.{digits}g}" for v in distinct}) < len(distinct):
            digits += 1
        return [self.rounded(value, digits) for value in values]

    def _written(self, number: Decimal) -> str:
        exponent = number.adjusted()
        if not number or exponent in _PLAIN_EXPONENTS:
            return self._plain(number)
        return with_power_of_ten(f"{self._plain(number.scaleb(-exponent))}e{exponent}")

    def _plain(self, number: Decimal) -> str:
        text = f"{number:,f}" if abs(number) >= 10_000 else f"{number:f}"
        return text.replace(",", _THIN_SPACE).replace(".", self.decimal_mark).replace("-", "−")
