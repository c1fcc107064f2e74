"""A column's cells as numbers, with one decimal mark and one unit."""

import math
import re
import unicodedata
from array import array
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray
from scipy.constants import zero_Celsius

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.compute.samples.packing import MAX_UNITS
from app.files.calendar import elapsed_in
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import Cell, numeral_in
from app.files.roles import SIDE_ROLES, Role
from app.files.scales import names_derived_temperature
from app.files.sources.grid import MERGED_LEFT, MERGED_UP, NO_RESULT, NO_RESULT_ADVICE
from app.files.units import TEMPERATURE_UNITS, celsius, temperature_unit_in
from app.files.vocabulary import VIETNAMESE_HEADING, fold
from app.files.wording import quoted, shown
from app.schemas.files import CellDelimiter, DecimalMark

_PLAIN = {
    DecimalMark.POINT: re.compile(r"[0-9]{1,30}(?:\.[0-9]*)?").fullmatch,
    DecimalMark.COMMA: re.compile(r"[0-9]{1,30}(?:,[0-9]*)?").fullmatch,
}
_DATE = re.compile(r"\d+([-/.])\w+\1\d+|\d+:\d\d|PT\d+H")


@dataclass(frozen=True)
class Numbers:
    values: NDArray[np.float64]
    """NaN for a blank."""
    above: NDArray[np.bool_]
    """Written as `1500+` or `>1500`."""
    below: NDArray[np.bool_]
    unit: str | None


def read_numbers(sheet: Datasheet, column: Column, blanks: Collection[str] = ()) -> Numbers:
    """`blanks` are the texts, in lower case, that may stand for no value."""
    mark = sheet.options.decimal or _decimal_mark(sheet, column)
    is_plain = _PLAIN[mark]
    values = array("d")
    above, below = np.zeros((2, len(column.cells)), dtype=bool)
    units: dict[str | None, int] = {}
    for position, cell in enumerate(column.cells):
        unit = None
        if isinstance(cell, float):
            value = cell
        elif is_plain(cell):
            value = float(cell.replace(",", "."))
        elif cell.casefold() in blanks:
            values.append(math.nan)
            continue
        elif (numeral := numeral_in(cell)) and (found := numeral.value(mark)) is not None:
            value, unit = found, numeral.unit
            above[position], below[position] = numeral.bound == ">", numeral.bound == "<"
        elif column.holds_elapsed and (span := elapsed_in(cell)):
            value, above[position] = span
            unit = "min" if column.unit == "min" and cell.count(":") == 1 else "h"
        else:
            raise column.fault(position, _why_unreadable(cell, mark))
        if not math.isfinite(value):
            raise column.fault(position, "the number is too large. Correct the cell.")
        values.append(value)
        if unit not in units:
            units[unit] = position
    return Numbers(np.array(values), above, below, _one_unit(column, units))


def read_exact(sheet: Datasheet, column: Column, blanks: Collection[str] = ()) -> Numbers:
    numbers = read_numbers(sheet, column, blanks)
    column.refuse(numbers.above | numbers.below, "an exact number must stand here, not a bound.")
    return numbers


def read_counts(
    sheet: Datasheet, column: Column, blanks: Collection[str] = ()
) -> NDArray[np.int64]:
    """A blank counts as 0."""
    numbers = read_exact(sheet, column, blanks)
    if numbers.unit == "%":
        raise UnreadableFileError(
            f"The numbers in {column.name} are percentages. Give numbers of units, or remove the "
            "column if each row is one unit."
        )
    counts = np.nan_to_num(numbers.values)
    column.refuse(
        (counts < 0) | (counts > MAX_UNITS) | (counts % 1 != 0),
        f"a count must be a whole number from 0 to {MAX_UNITS:,}.",
    )
    return counts.astype(np.int64)


def read_celsius(
    sheet: Datasheet, column: Column, blanks: Collection[str] = ()
) -> NDArray[np.float64]:
    if column.sources is None and names_derived_temperature(column.heading):
        raise UnreadableFileError(
            f"By its heading, {column.name} holds a reciprocal, a logarithm or a difference. "
            "Give the temperatures themselves, or correct the heading."
        )
    numbers = read_exact(sheet, column, blanks)
    unit = numbers.unit or temperature_unit_in(sheet.titles)
    if unit in TEMPERATURE_UNITS - {"°C"}:
        sheet.notes.append(f"The temperatures were converted from {unit} to °C.")
    elif unit != "°C":
        _refuse_bare_kelvins(column, numbers.values)
        sheet.notes.append("The temperatures are taken to be in °C.")
    temperatures = celsius(numbers.values, unit)
    column.refuse(
        (temperatures <= -zero_Celsius) | np.isinf(temperatures), "no temperature can be that."
    )
    return temperatures


def _refuse_bare_kelvins(column: Column, values: NDArray[np.float64]) -> None:
    """Nobody sets every oven to a figure such as 453.15 °C."""
    given = ~np.isnan(values)
    if (celsius(values[given], "K") % 1 == 0).all():
        column.refuse(given, "that looks like kelvins. Write (K) or (°C) in the heading.")


def _why_unreadable(cell: str, mark: DecimalMark) -> str:
    if cell in (MERGED_UP, MERGED_LEFT):
        return "unmerge the cells, and give each row its own value."
    if cell == NO_RESULT:
        return NO_RESULT_ADVICE
    if _DATE.match(cell):
        return "a number must stand here, and dates give a life only as a start and an end."
    if numeral_in(cell):
        return (
            f"that is no number with a decimal {mark}. Write all numbers alike, or set `decimal`."
        )
    return "a number must stand here. Correct the cell, or remove the row."


def _one_unit(column: Column, units: dict[str | None, int]) -> str | None:
    """`units` has the first position of each unit found in the cells, and of a number with none."""
    stated = [column.unit] if column.unit else []
    found = list(dict.fromkeys([*stated, *(unit or column.unit for unit in units)]))
    # A bare 200 among temperatures in °C is in °C by default anyway.
    if len(found) > 1 and (set(found) != {None, "°C"} or column.role is not Role.TEMPERATURE):
        first, second = (unit or "no stated unit" for unit in found[:2])
        raise column.fault(
            units[found[1]], f"the column mixes {first} with {second}. Convert it to one unit."
        )
    return next(filter(None, found), None)


def _readings(cells: Iterable[Cell]) -> Iterator[tuple[str, float | None, float | None]]:
    """Each cell whose value depends on the decimal mark, read with a point and with a comma."""
    for cell in cells:
        if isinstance(cell, str) and not cell.isdigit() and (numeral := numeral_in(cell)):
            point, comma = numeral.value(DecimalMark.POINT), numeral.value(DecimalMark.COMMA)
            if point != comma:
                yield cell, point, comma


def _proven_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    for _, point, comma in _readings(cells):
        if point is None or comma is None:
            return DecimalMark.COMMA if point is None else DecimalMark.POINT
    return None


def _decimal_mark(sheet: Datasheet, column: Column) -> DecimalMark:
    doubtful = next(_readings(column.cells), None)
    if doubtful is None:
        return DecimalMark.POINT
    others = [c for c in sheet.columns if c.is_numeric and c.role not in {Role.SERIAL, *SIDE_ROLES}]
    mark = _proven_mark(column.cells) or _proven_mark(c for other in others for c in other.sample)
    if mark is None:
        _assume_point(sheet, column, *doubtful)
    note = f"Numbers were read with a decimal {mark or DecimalMark.POINT}."
    if note not in sheet.notes:
        sheet.notes.append(note)
    return mark or DecimalMark.POINT


def _assume_point(
    sheet: Datasheet, column: Column, cell: str, point: float | None, comma: float | None
) -> None:
    """Ask or warn, unless nothing suggests that the points in `1.205` and `2.310` group digits."""
    texts = [cell for cell in column.cells if isinstance(cell, str)]
    if not any("," in text for text in texts):
        is_suspect = _suggests_thousands(sheet, column)
        if sheet.delimiter is CellDelimiter.COMMA:
            if is_suspect:
                sheet.warn("decimal_assumed", column, cell=quoted(cell))
            return
        all_have_points = len(texts) == len(column.cells) and all(
            "." in text or text in ("", "0") for text in texts
        )
        if all_have_points and not is_suspect and (sheet.delimiter or _are_exported(texts)):
            return
    raise AmbiguousFileError(
        f"{column.place(column.cells.index(cell))} holds {quoted(cell)}, which is {point:g} with a "
        f"decimal point and {comma:g} with a decimal comma. Set `decimal` to `point` or `comma`.",
        "/decimal",
    )


def _suggests_thousands(sheet: Datasheet, column: Column) -> bool:
    texts = [*sheet.titles, *(other.heading for other in sheet.columns)]
    words = " ".join(map(quoted, texts))
    has_accents = any(map(unicodedata.combining, unicodedata.normalize("NFD", words)))
    is_vietnamese = any(VIETNAMESE_HEADING.search(fold(text)) for text in texts)
    if has_accents or is_vietnamese or sheet.delimiter is CellDelimiter.SEMICOLON:
        return True
    # Cycles are whole, and few would write 12.000 and 21.500 for 12 and 21.5.
    return column.unit == "cycles" or all(
        shown(cell).rstrip("+").endswith("00") for cell in column.sample
    )


def _are_exported(texts: list[str]) -> bool:
    """Whether a program wrote a workbook's numbers as text. A typed `1.205+` is text anyway."""
    exact = (numeral for numeral in map(numeral_in, texts) if numeral and not numeral.bound)
    return len(list(islice(exact, 2))) > 1
