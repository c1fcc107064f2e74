"""A chart's cells as whole numbers of units."""

import math

import numpy as np

from app.compute.arrays import Floats
from app.compute.errors import AmbiguousFileError
from app.compute.samples.packing import MAX_UNITS
from app.files.numerals import Cell, numeral_in
from app.files.sources.grid import NO_RESULT, NO_RESULT_ADVICE
from app.files.warranty.chart import Chart
from app.files.warranty.spots import Line
from app.files.wording import quoted
from app.schemas.files import DecimalMark

_BLANKS = frozenset({"", "-", "--", "---", "–", "—", "－", "−", ".", "/", "x", "na", "n/a"})


class CountReader:
    """With one decimal mark for the whole chart: that which leaves its numbers whole."""

    def __init__(self, chart: Chart, mark: DecimalMark | None) -> None:
        spots = [spot for line in (chart.shipped, *chart.returns) for spot in line]
        cells = {spot.cell for spot in spots} | {total.cell for total, _ in chart.totals}
        marks = [mark] if mark else list(DecimalMark)
        readings = [{cell: _count(cell, one) for cell in cells} for one in marks]
        faults = [[*reading.values()].count(None) for reading in readings]
        best = [one for one, count in zip(readings, faults, strict=True) if count == min(faults)]
        doubtful = {cell for cell in cells if best[0][cell] not in (best[-1][cell], math.nan)}
        # Beside a plain 3, a 1.000 is a thousand. Where every cell has its mark, it may be one.
        if doubtful and not any(isinstance(c, str) and c.isdigit() for c in cells):
            spot = next((spot for spot in spots if spot.cell in doubtful), spots[0])
            raise AmbiguousFileError(
                f"{spot.place} holds {quoted(spot.cell)}. Set `decimal` to `point` or `comma`.",
                "/decimal",
            )
        self._counts = max(best, key=lambda one: sum(one[cell] or 0 for cell in doubtful))

    def __call__(self, line: Line) -> Floats:
        """NaN for a blank or a dash."""
        counts = [self._counts[spot.cell] for spot in line]
        if None in counts:
            spot = line[counts.index(None)]
            raise spot.fault(
                NO_RESULT_ADVICE
                if spot.cell == NO_RESULT
                else f"a count must be a whole number from 0 to {MAX_UNITS:,}."
            )
        return np.array(counts)


def _count(cell: Cell, mark: DecimalMark) -> float | None:
    value: float | None = None
    if isinstance(cell, float):
        value = cell
    elif cell.casefold() in _BLANKS:
        return math.nan
    elif (numeral := numeral_in(cell)) and not numeral.bound and not numeral.unit:
        value = numeral.value(mark)
    return value if value is not None and 0 <= value <= MAX_UNITS and value % 1 == 0 else None
