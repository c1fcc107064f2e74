"""The .dta and .dst files of the DOS program that came with IEC 60216-3 (Annex E).

Both hold one number on each line, and begin with the number of temperatures.

- .dta goes on with the largest group size; then, for each temperature, °C, specimens, the number
  of known times, and those times.
- .dst goes on with the most ageing times and the most specimens at one of them; then, for each
  temperature, °C, the number of ageing times, and for each of those the hours, the number of
  values, and the values. The end point comes last.
"""

import math
import re
from collections.abc import Iterator
from itertools import islice

from app.compute.errors import UnreadableFileError
from app.compute.thermal.options import ThermalTestType
from app.schemas.thermal import AgeingGroup, PropertyMeasurement, ThermalRequest

_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eEdD][+-]?[0-9]+)?")
_TO_PYTHON = str.maketrans(",dD", ".ee")
_LINE = re.compile(r"([^\r\n]*)(?:\r*\n|\r|$)")
_END_OF_FILE_MARK = "\x1a"
_PADDING = " \t\0\ufeff\xa0"
_LINES_TO_RECOGNISE = 3
_LONGEST_QUOTE = 30

_Line = tuple[int, str]


def looks_like_dos(text: str) -> bool:
    """Whether the text begins with a count and lone numbers, as no table of ageing data does."""
    first = [cell for _, cell in islice(_filled_lines(text), _LINES_TO_RECOGNISE)]
    return bool(first) and all(map(_NUMBER.fullmatch, first)) and _to_float(first[0]).is_integer()


def read_dos(text: str) -> tuple[ThermalRequest, list[str]]:
    """The request that a .dta or .dst file holds, and notes on how it was read."""
    lines = list(_filled_lines(text))
    if not lines:
        raise UnreadableFileError("The file ends at line 1 with no data. Send a .dta or .dst file.")
    faults: list[_LayoutError] = []
    for layout, read in ((".dta", _read_times), (".dst", _read_destructive)):
        cursor = _Cursor(lines, layout)
        try:
            request = read(cursor)
            cursor.expect_end()
        except _LayoutError as fault:
            faults.append(fault)
            continue
        notes = [
            f"Read as a {layout} file of the IEC 60216-3 program: test type "
            f"{request.test_type}, {len(request.groups)} temperatures."
        ]
        if any("," in cell for _, cell in lines):
            notes.append("Commas were read as decimal marks.")
        return request, notes
    # The layout that explains more of the file is taken to be the one that was meant.
    raise UnreadableFileError(max(faults, key=lambda fault: fault.numbers_read).message)


def _filled_lines(text: str) -> Iterator[_Line]:
    for number, line in enumerate(_LINE.finditer(text.partition(_END_OF_FILE_MARK)[0]), start=1):
        if cell := line[1].strip(_PADDING):
            yield number, cell


def _to_float(cell: str) -> float:
    return float(cell.translate(_TO_PYTHON))


class _LayoutError(Exception):
    def __init__(self, message: str, numbers_read: int) -> None:
        super().__init__(message)
        self.message = message
        self.numbers_read = numbers_read


class _Cursor:
    """Hands out the numbers in turn, and says which line is at fault."""

    def __init__(self, lines: list[_Line], layout: str) -> None:
        self._lines = lines
        self._layout = layout
        self._read = 0

    def number(self, what: str) -> float:
        if self._read == len(self._lines):
            raise _LayoutError(
                f"The {self._layout} file ends at line {self._lines[-1][0]}, before {what}. "
                "It is cut short, or a count in it is too high.",
                self._read + 1,
            )
        cell = self._lines[self._read][1]
        self._read += 1
        if not _NUMBER.fullmatch(cell) or not math.isfinite(value := _to_float(cell)):
            raise self._fault(f"{what} should stand, as one number")
        return value

    def hours(self, what: str, *, may_be_zero: bool = False) -> float:
        value = self.number(what)
        if value < 0 or (value == 0 and not may_be_zero):
            raise self._fault(f"{what} should stand, as a positive number of hours")
        return value

    def count(self, what: str, *, least: int = 1, most: int | None = None) -> int:
        value = self.number(what)
        if not value.is_integer() or value < least:
            raise self._fault(f"{what} should stand, as a whole number of at least {least}")
        if most is not None and value > most:
            raise self._fault(f"{what} should stand, which an earlier line limits to {most}")
        return int(value)

    def expect_end(self) -> None:
        if self._read < len(self._lines):
            self._read += 1
            raise self._fault("the counts before it say that the file should have ended")

    def _fault(self, expectation: str) -> _LayoutError:
        number, cell = self._lines[self._read - 1]
        return _LayoutError(
            f"In the {self._layout} file, line {number} holds {cell[:_LONGEST_QUOTE]!r} where "
            f"{expectation}. Correct it, or look for a missing or extra line above it.",
            self._read,
        )


def _read_times(cursor: _Cursor) -> ThermalRequest:
    temperature_count = cursor.count("the number of temperatures")
    most_specimens = cursor.count("the largest number of specimens")
    groups = []
    for position in range(1, temperature_count + 1):
        temperature = cursor.number(f"temperature {position} of {temperature_count}")
        at = f"at {temperature:g} °C"
        specimens = cursor.count(f"the number of specimens {at}", most=most_specimens)
        known = cursor.count(f"the number of known times {at}", least=0, most=specimens)
        times = [cursor.hours(f"time {i + 1} of {known} {at}") for i in range(known)]
        groups.append(AgeingGroup(temperature=temperature, specimens=specimens, times=times))
    return ThermalRequest(test_type=ThermalTestType.TIMES, groups=groups)


def _read_destructive(cursor: _Cursor) -> ThermalRequest:
    temperature_count = cursor.count("the number of temperatures")
    most_times = cursor.count("the largest number of ageing times")
    most_values = cursor.count("the largest number of specimens")
    groups = []
    for position in range(1, temperature_count + 1):
        temperature = cursor.number(f"temperature {position} of {temperature_count}")
        at = f"at {temperature:g} °C"
        time_count = cursor.count(f"the number of ageing times {at}", most=most_times)
        measurements = []
        for step in range(1, time_count + 1):
            time = cursor.hours(f"ageing time {step} of {time_count} {at}", may_be_zero=True)
            after = f"after {time:g} h {at}"
            count = cursor.count(f"the number of values {after}", most=most_values)
            values = [cursor.number(f"value {i + 1} of {count} {after}") for i in range(count)]
            measurements.append(PropertyMeasurement(time=time, values=values))
        groups.append(AgeingGroup(temperature=temperature, measurements=measurements))
    end_point = cursor.number("the end point")
    return ThermalRequest(test_type=ThermalTestType.DESTRUCTIVE, end_point=end_point, groups=groups)
