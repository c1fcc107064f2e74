"""One column of a table, and what its heading and its cells say about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import UnreadableFileError
from app.files.numerals import Cell, numeral_in, rough_value
from app.files.roles import Role, role_of
from app.files.sources.grid import MERGED_UP
from app.files.units import LIFE_UNITS, TEMPERATURE_UNITS, unit_in_heading
from app.files.vocabulary import FAILED, NO, OPEN_END, STATUS_WORDS, YES, fold
from app.files.wording import column_letter, quoted, shown

_SAMPLE_CELLS = 500
_MOST_CODES = 50
_NUMERIC_ROLES = (Role.TIME, Role.START, Role.END, Role.TEMPERATURE, Role.STRESS, Role.VALUE)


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

    @property
    def name(self) -> str:
        if self.sources is not None:
            return self.heading
        letter = f"column {column_letter(self.index)}"
        return f"{letter} ({quoted(self.heading)})" if self.heading else letter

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
        return [value for value in map(rough_value, self.sample) if value is not None]

    @property
    def is_numeric(self) -> bool:
        return bool(self.sample) and 2 * len(self.rough_values) >= len(self.sample)

    @property
    def is_whole(self) -> bool:
        return self.is_numeric and all(v >= 0 and v.is_integer() for v in self.rough_values)

    @property
    def is_open(self) -> bool:
        """Whether it holds nothing but blanks and the signs of an interval's open end."""
        return all(shown(cell).casefold() in OPEN_END for cell in self.sample)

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

    @property
    def is_coded(self) -> bool:
        """Whether it holds nothing but codes such as 0 and 1, or yes and no."""
        if self.is_numeric:
            return set(self.rough_values) <= {-1, 0, 1, 2}
        return bool(self.words) and self.words <= YES | NO | {"t", "f"}

    @cached_property
    def unit(self) -> str | None:
        return unit_in_heading(self.heading) if self.sources is None else None

    @cached_property
    def role(self) -> Role | None:
        """What the heading says, unless the cells show otherwise."""
        if self.given_role:
            return self.given_role
        role = role_of(self.heading)
        if not self.is_numeric:
            return self._role_of_text(role)
        first = self.sample[0]
        numeral = numeral_in(first) if isinstance(first, str) else None
        in_degrees = self.unit in TEMPERATURE_UNITS and not re.search(r"\d", self.heading)
        if in_degrees and role in (None, Role.TIME, Role.STATUS, Role.STRESS, Role.OTHER):
            return Role.TEMPERATURE
        if role is None and (numeral and numeral.unit) in TEMPERATURE_UNITS:
            return Role.TEMPERATURE
        # "Failed at" and "Failed (h)" count no units.
        tells_when = self.unit in LIFE_UNITS or fold(self.heading).endswith(" at")
        if role in (Role.FAILED, Role.SUSPENDED) and tells_when and not self.is_coded:
            return Role.TIME if role is Role.FAILED else Role.SUSPENSION_TIME
        if fold(self.heading) == "x" and self.is_serial:
            return None
        values = self.rough_values
        if role is Role.STATUS and not (self.is_whole and max(values) < 10) and not self.is_coded:
            return Role.VALUE if len(set(values)) > min(3, len(values) - 1) else role
        if role is Role.UNIT or (role in (None, Role.TEMPERATURE) and self.is_serial):
            return Role.SERIAL
        # "Number" may count the units of a row, or name the row.
        rises = len(values) > 1 and all(above < value for above, value in pairwise(values))
        if rises and fold(self.heading) in ("n", "number", "num"):
            return Role.SERIAL if self.is_serial else None
        return role

    def _role_of_text(self, role: Role | None) -> Role | None:
        if role is Role.TEMPERATURE and not self.rough_values:
            return Role.OTHER  # Such as the corner above a column for each temperature.
        if role in (Role.FAILED, Role.SUSPENDED, Role.STATUS, Role.UNIT) or not self.sample:
            return role
        if fold(self.heading) == "units":
            return Role.UNIT
        all_statuses = self.words <= STATUS_WORDS and self.words & FAILED
        if all_statuses and not (role is Role.LOT and max(map(len, self.words)) == 1):
            return Role.STATUS
        if role in _NUMERIC_ROLES and not self.rough_values and role not in (Role.START, Role.END):
            return None
        return role
