"""How one number is written: `1.340,5`, `1,340.5`, `1 340`, `0,081 2`, `1500+`, `<100`."""

import re
from typing import NamedTuple

from app.files.units import unit_named
from app.schemas.files import DecimalMark

Cell = str | float
"""A workbook's numbers arrive as numbers; all else is text, and an empty cell is `""`."""

_LONGEST_NUMERAL = 64
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_TO_ASCII = _FULL_WIDTH | str.maketrans("\xa0\u202f\u2009\u3000’'−≥≤", "      -><")
_PARTS = re.compile(
    r"(?P<before>[<>]?)=? ?(?P<digits>[+-]?[.,]?[0-9](?:[0-9., ]*[0-9])?\.?(?:[eE][+-]?[0-9]+)?)"
    r" ?(?P<plus>\+?) ?(?P<unit>[^0-9+.,;:|*?/()\t-]*)\.?(?P<last_plus>\+?)"
)
_is_plain = re.compile(r"[0-9]{1,30}(?:\.[0-9]{1,30})?").fullmatch


def _grammar(decimal: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{grouping} ])\d{{3}}(?:(?P=mark)\d{{3}})*"
    # The standards group the decimals too: 0,081 2.
    decimals = r"(?:\d{3} )+\d{1,3}|\d*"
    return re.compile(rf"[+-]?(?:{grouped}|\d*)(?:[{decimal}](?:{decimals}))?(?:[eE][+-]?\d+)?")


_GRAMMARS = {DecimalMark.POINT: _grammar(".", ","), DecimalMark.COMMA: _grammar(",", ".")}
_TO_PYTHON = {
    DecimalMark.POINT: str.maketrans("", "", ", "),
    DecimalMark.COMMA: str.maketrans(",", ".", ". "),
}


class Numeral(NamedTuple):
    digits: str
    unit: str | None
    bound: str
    """`>` for `1500+` and `>1500`, `<` for `<100`, else empty."""

    def value(self, mark: DecimalMark) -> float | None:
        """None where the digits make no number with this decimal mark."""
        # Nobody groups thousands in 1.205E+03.
        grouped = _GRAMMARS[mark].fullmatch(self.digits)
        if not grouped or (grouped["mark"] and "e" in self.digits.lower()):
            return None
        return float(self.digits.translate(_TO_PYTHON[mark]))


def numeral_in(text: str) -> Numeral | None:
    if len(text) > _LONGEST_NUMERAL:
        return None
    parts = _PARTS.fullmatch(text if text.isascii() and "'" not in text else _plain(text))
    if not parts:
        return None
    unit = unit_named(parts["unit"]) if parts["unit"] else None
    if parts["unit"].strip() == "S":
        return None  # More likely a status than seconds.
    if parts["digits"].endswith(".") and len(parts["unit"]) > 3:
        return None  # "2. Hours" is an item of a list.
    plus = parts["plus"] or parts["last_plus"]
    if (parts["unit"] and not unit) or (plus and parts["before"]):
        return None
    return Numeral(parts["digits"], unit, ">" if plus else parts["before"])


def _plain(text: str) -> str:
    return text.translate(_TO_ASCII).strip()


def is_number(cell: Cell) -> bool:
    """Whether the cell holds a number under either decimal mark."""
    if isinstance(cell, float) or _is_plain(cell):
        return True
    numeral = numeral_in(cell)
    return numeral is not None and any(numeral.value(mark) is not None for mark in DecimalMark)


def rough_value(cell: Cell) -> float | None:
    """The cell's number before the decimal mark is settled: enough to tell what a column is."""
    if isinstance(cell, float):
        return cell
    if _is_plain(cell):
        return float(cell)
    numeral = numeral_in(cell)
    values = (numeral.value(mark) for mark in DecimalMark) if numeral else ()
    return next((value for value in values if value is not None), None)
