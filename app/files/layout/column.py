"""One column of a datasheet, and the plain facts about its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import UnreadableFileError
from app.files.calendar import elapsed_in, is_date, is_elapsed
from app.files.hints import Hint
from app.files.layout.role_rules import decide_role
from app.files.numerals import Cell, is_number, rough_value
from app.files.roles import Role
from app.files.sources.grid import MERGED_UP
from app.files.units import LIFE_UNITS, unit_in_heading
from app.files.vocabulary import (
    NO,
    NULL_DATES,
    OPEN_END,
    YES,
    fold,
    is_gap,
    is_no_date,
    without_brackets,
)
from app.files.wording import column_letter, quoted, shown

_SAMPLE_CELLS = 500
_FIRST_CELLS = 8
_HAS_DIGIT = re.compile(r"\d").search
_MOST_CODES = 50


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    heading: str
    cells: list[Cell]
    rows: list[int]
    """Each cell's row in the file."""
    sources: "list[Column] | None" = None
    """Each cell's column in the file, where this column was stacked from several."""
    given_role: Role | None = None
    over: str = ""
    """What stands above the heading, such as the name of a lot."""

    @property
    def name(self) -> str:
        if self.sources is not None:
            return self.heading
        letter = f"column {column_letter(self.index)}"
        return f"{letter} ({quoted(self.heading)})" if self.heading else letter

    @property
    def label(self) -> str:
        """Its name with no English in it, for a warning."""
        indices = sorted({source.index for source in self.sources or [self]})
        letters = "–".join(dict.fromkeys(map(column_letter, (indices[0], indices[-1]))))
        return (
            f"{letters} ({quoted(self.heading)})" if self.heading and not self.sources else letters
        )

    @cached_property
    def references(self) -> tuple[str, str, str, str, str]:
        """What an option may call it, from the most exact to its letter and its number."""
        words = fold(self.heading), fold(without_brackets(self.heading))
        return self.heading, *words, column_letter(self.index), str(self.index + 1)

    def place(self, position: int) -> str:
        column = self if self.sources is None else self.sources[position]
        return column.place_in_row(self.rows[position])

    def place_in_row(self, row: int) -> str:
        return f"Row {row}, {self.name}"

    def line(self, position: int) -> str:
        """Where all the cells of one unit stand."""
        return f"row {self.rows[position]}"

    def fault(self, position: int, problem: str) -> UnreadableFileError:
        cell = self.cells[position]
        content = "is empty" if cell == "" else f"holds {quoted(cell)}"
        return UnreadableFileError(f"{self.place(position)} {content}: {problem}")

    def refuse(self, wrong: NDArray[np.bool_], problem: str) -> None:
        """Raise the fault of the first wrong cell, if there is one."""
        if wrong.any():
            raise self.fault(int(wrong.argmax()), problem)

    def take(self, positions: Sequence[int]) -> "Column":
        return replace(
            self,
            cells=[self.cells[position] for position in positions],
            rows=[self.rows[position] for position in positions],
            sources=self.sources and [self.sources[position] for position in positions],
        )

    def filled_down(self, notes: list[str], blanks: bool = True) -> "Column":
        """A label that is merged over its rows, or written only on the first, on each of them."""
        gaps: set[Cell] = {MERGED_UP} if MERGED_UP in self.cells else set()
        if blanks and self._is_written_once():
            gaps.add("")
            notes.append(f"The empty cells of {self.name} take the value above them.")
        if not gaps:
            return self
        cells = self.cells[:1]
        for cell in islice(self.cells, 1, None):
            cells.append(cells[-1] if cell in gaps else cell)
        return replace(self, cells=cells)

    def _is_written_once(self) -> bool:
        if 2 * self.cells.count("") < len(self.cells):
            return False
        return all(cell == "" or cell != above for above, cell in pairwise(self.cells))

    @cached_property
    def sample(self) -> list[Cell]:
        """The first cells that hold something."""
        filled = (cell for cell in self.cells if cell not in ("", MERGED_UP))
        return list(islice(filled, _SAMPLE_CELLS))

    @cached_property
    def rough_values(self) -> list[float]:
        if self.holds_elapsed:
            return [found[0] for cell in self.sample if (found := elapsed_in(shown(cell)))]
        return [value for value in map(rough_value, self.sample) if value is not None]

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most cells are numbers, leaving aside dashes and the like."""
        numbers, cells = len(self.rough_values), len(self.sample)
        return numbers > 0 and (
            2 * numbers >= cells or 2 * numbers >= cells - sum(map(is_gap, self.sample))
        )

    @cached_property
    def holds_elapsed(self) -> bool:
        """Whether it holds spans such as 236:30, or times of day."""
        first = self.sample[:_FIRST_CELLS]
        spans = sum(map(is_elapsed, first))
        return spans > 0 and 2 * spans >= len(first) - sum(map(is_gap, first))

    @cached_property
    def holds_dates(self) -> bool:
        """Among numbers, 20240117 is a date only if all of them are."""
        figures = (cell for cell in self.sample if isinstance(cell, float) or _HAS_DIGIT(cell))
        figures = (cell for cell in figures if cell not in NULL_DATES)
        first = next(figures, None)
        if first is None or is_number(first):
            return first is not None and is_date(first) and all(map(is_date, figures))
        # One date among remarks does not make them dates, and one slip does not unmake dates.
        words = (cell for cell in self.sample[:_FIRST_CELLS] if not _HAS_DIGIT(shown(cell)))
        is_dated = is_date(first) or is_date(next(figures, ""))
        return is_dated and 2 * sum(not is_no_date(cell) for cell in words) < len(
            self.sample[:_FIRST_CELLS]
        )

    @cached_property
    def gaps(self) -> NDArray[np.bool_]:
        """The cells that are blank, or hold a dash or the like."""
        return np.fromiter(map(is_gap, self.cells), bool, len(self.cells))

    @cached_property
    def levels(self) -> int:
        """How many different things the cells hold."""
        return len(set(self.cells) - {"", MERGED_UP})

    @property
    def is_grouping(self) -> bool:
        """Whether a few values recur, as the names of lots do."""
        return 1 < self.levels <= 2 * len(self.cells) / 3

    @cached_property
    def is_whole(self) -> bool:
        return self.is_numeric and all(v >= 0 and v.is_integer() for v in self.rough_values)

    @property
    def is_open(self) -> bool:
        """Whether it holds nothing but blanks and the signs of an interval's open end."""
        return all(is_gap(cell) or shown(cell).casefold() in OPEN_END for cell in self.sample)

    @property
    def is_sparse(self) -> bool:
        return 2 * self.cells.count("") > len(self.cells)

    @property
    def is_serial(self) -> bool:
        """Whether the cells count up by one, perhaps starting afresh for each group."""
        values = self.rough_values
        if len(values) < 3 or values[0] not in (0, 1) or values[2] != values[0] + 2:
            return False
        return all(value in (above + 1, values[0]) for above, value in pairwise(values))

    @cached_property
    def words(self) -> set[str]:
        """The different cells, folded; of a column with very many, only some."""
        texts = (cell for cell in self.cells if isinstance(cell, str) and not cell[-1:].isdigit())
        distinct = [*dict.fromkeys(self.sample), *dict.fromkeys(texts)]
        kept = (cell for cell in distinct if cell not in ("", MERGED_UP))
        return {fold(shown(cell)) for cell in islice(kept, _SAMPLE_CELLS + _MOST_CODES)} - {""}

    @cached_property
    def is_coded(self) -> bool:
        """Whether it holds nothing but codes such as 0 and 1, or yes and no."""
        if self.is_numeric:
            return set(self.rough_values) <= {-1, 0, 1, 2}
        return bool(self.words) and self.words <= YES | NO | {"t", "f"}

    @cached_property
    def unit(self) -> str | None:
        return unit_in_heading(self.heading) if self.sources is None else None

    @property
    def hints_at_life(self) -> bool:
        """Whether its heading tells of a time, an amount of use or a strength."""
        hints = Hint.STRENGTH, Hint.USE
        return self.unit in LIFE_UNITS or any(hint.is_in(self.heading) for hint in hints)

    @cached_property
    def role(self) -> Role | None:
        return self.given_role or decide_role(self)
