"""The one place that decides a column's role: what its heading says, unless its cells disagree.

A role depends on the column alone. The readers then take the columns whose roles they need, and
`account` answers for the rest.
"""

import re
from collections import defaultdict
from itertools import pairwise
from typing import TYPE_CHECKING

from app.files.calendar import is_serial_date
from app.files.hints import Hint
from app.files.numerals import numeral_in, rough_value
from app.files.roles import Role, role_of
from app.files.units import LIFE_UNITS, TEMPERATURE_UNITS, unit_stated
from app.files.vocabulary import FAILED, STATUS_WORDS, fold
from app.files.wording import shown

if TYPE_CHECKING:
    from app.files.layout.column import Column

_NUMERIC_ROLES = (Role.TIME, Role.TEMPERATURE, Role.STRESS, Role.VALUE, Role.ENTRY, Role.FITTED)
_WARMEST_ROOM = 45
_USUAL_ROOM = 15, 32
_OVEN_SWING = 5


def decide_role(column: "Column") -> Role | None:
    """None where neither the heading nor the cells say what the column holds."""
    said = role_of(column.heading)
    if _holds_dates(column, said):
        return _role_of_dates(column, said)
    if column.holds_elapsed and not _are_durations(column):
        return Role.CLOCK
    if said is Role.UNIT or (fold(column.heading) == "units" and not column.is_numeric):
        return Role.UNIT if _are_units_of_measure(column) else Role.SERIAL
    # Unlike "status" and "censored", "event" has one meaning for 1 in every program.
    if Hint.EVENT.is_in(column.heading) and column.is_coded and {0, 1} >= {*column.rough_values}:
        return Role.FAILED
    if said is None and column.is_coded:  # "Censor B" and "Failed 2" stand beside their lots.
        stem = role_of(re.sub(r" (\w|\d+)$", "", fold(column.heading)))
        said = stem if stem in (Role.STATUS, Role.FAILED, Role.SUSPENDED) else None
    return _role_of_numbers(column, said) if column.is_numeric else _role_of_text(column, said)


def _holds_dates(column: "Column", said: Role | None) -> bool:
    if column.holds_dates:
        counts_use = column.unit == "cycles" or (
            column.is_numeric and Hint.USE.is_in(column.heading)
        )
        return not counts_use and said is not Role.SERIAL
    if column.is_numeric:
        days = [value for value in column.rough_values if value] or [0]
        are_serials = said is not Role.TIME and all(map(is_serial_date, days))
        return are_serials and (said is Role.DATE or Hint.DAY.is_in(column.heading))
    return said is Role.DATE


def _role_of_dates(column: "Column", said: Role | None) -> Role:
    if said is Role.LOT:
        return said
    if said is Role.OUTLAY or Hint.APPOINTMENT.is_in(column.heading):
        return Role.DATE
    # "Date of manufacture" and "Date removed from service" are told by their first hint.
    for hint, role in (
        (Hint.FAILURE, Role.FAILURE_DATE),
        (Hint.LAST_SEEN, Role.LAST_SEEN_DATE),
        (Hint.REMOVAL, Role.REMOVAL_DATE),
        (Hint.FITTING, Role.START_DATE),
        (Hint.MAKING, Role.START_DATE),
    ):
        if hint.is_in(column.heading):
            return role
    if said is Role.START:
        return Role.START_DATE
    return Role.REMOVAL_DATE if said is Role.END else Role.DATE


def _are_durations(column: "Column") -> bool:
    """No clock shows 236:30, and none is headed "Run time"."""
    is_long = max(column.rough_values) >= 24
    return is_long or column.unit in ("h", "min") or Hint.DURATION.is_in(column.heading)


def _are_units_of_measure(column: "Column") -> bool:
    """True of h and days, and not of the units A, B, C and D."""
    cells = {shown(cell) for cell in column.sample}
    if len({cell.casefold() for cell in cells}) > 1 and all(len(cell) == 1 for cell in cells):
        return all(cell.islower() and unit_stated(cell) for cell in cells)
    units = [cell for cell in column.sample if unit_stated(shown(cell))]
    return 2 * len(units) >= len(column.sample)


def _role_of_numbers(column: "Column", said: Role | None) -> Role | None:
    values, words = column.rough_values, fold(column.heading)
    if _is_in_degrees(column, said):
        said = Role.TEMPERATURE
    if said in (Role.TEMPERATURE, Role.STRESS) and _is_weather(column):
        return Role.AMBIENT
    if _numbers_rows(column, said):
        return Role.SERIAL
    # "Failed at" and "Failed (h)" count no units.
    tells_when = column.unit in LIFE_UNITS or words.endswith(" at") or column.holds_elapsed
    if said in (Role.FAILED, Role.SUSPENDED) and tells_when and not column.is_coded:
        return Role.TIME if said is Role.FAILED else Role.SUSPENSION_TIME
    is_readout = column.unit in LIFE_UNITS and Hint.INSPECTION.is_in(column.heading)
    if said is None and (column.holds_elapsed or is_readout):
        return Role.TIME
    if words == "x" and column.is_serial:
        return None
    if said is Role.STATUS and not (column.is_whole and max(values) < 10) and not column.is_coded:
        return Role.VALUE if len(set(values)) > min(3, len(values) - 1) else said
    # "Number" may count the units of a row, or name the row.
    rises = len(values) > 1 and all(above < value for above, value in pairwise(values))
    return None if rises and words in ("n", "number", "num") else said


def _numbers_rows(column: "Column", said: Role | None) -> bool:
    words = fold(column.heading)
    if said is Role.ENTRY:
        counts_up = all(value == above + 1 for above, value in pairwise(column.rough_values))
        return words == "entry" and counts_up and column.levels > 1
    may_number = said is Role.COUNT and (words in ("n", "number", "num") or "group" in words)
    may_number |= words in ("failure no", "failure number", "failure #")
    return (may_number or said in (None, Role.TEMPERATURE)) and column.is_serial


def _is_in_degrees(column: "Column", said: Role | None) -> bool:
    if column.unit in TEMPERATURE_UNITS and not re.search(r"\d", column.heading):
        return said in (None, Role.TIME, Role.STATUS, Role.STRESS, Role.OTHER, Role.COVARIATE)
    first = column.sample[0]
    numeral = numeral_in(first) if isinstance(first, str) else None
    return said is None and numeral is not None and numeral.unit in TEMPERATURE_UNITS


def _is_weather(column: "Column") -> bool:
    """An "ambient temperature" of 85 and 125 was set by the test; one of 21, 22 and 23 was not."""
    if not Hint.AMBIENT.is_in(column.heading):
        return False
    levels = sorted(set(column.rough_values))
    if len(levels) == 1:
        return levels[0] <= _WARMEST_ROOM
    are_round = all(level % 5 == 0 for level in levels) and levels[-1] - levels[0] >= 10
    least_step = 5 if column.is_grouping and len(levels) > 2 else 10
    return not are_round and any(high - low < least_step for low, high in pairwise(levels))


def was_set(column: "Column") -> bool:
    """Different stresses give different lives, but 21, 22 and 23 °C are one stress."""
    levels = sorted(set(column.rough_values))
    least_step = min((high - low for low, high in pairwise(levels)), default=None)
    if least_step is None:
        is_scatter = False
    elif column.role is Role.TEMPERATURE:
        is_indoors = _USUAL_ROOM[0] <= levels[0] and levels[-1] <= _USUAL_ROOM[1]
        is_scatter = least_step < (10 if is_indoors else 3)
    else:
        is_close = levels[-1] - levels[0] < 0.05 * abs(levels[-1])
        is_scatter = is_close and any(level % 10 for level in levels)
        if Hint.HUMIDITY.is_in(column.heading) and may_be_logged(column):
            is_scatter |= levels[-1] > 1 and levels[-1] - levels[0] < 8
    return column.is_grouping and not is_scatter


def may_be_logged(column: "Column") -> bool:
    """A test's levels are round or far apart. The air's humidity alone may swing widely."""
    levels = sorted(set(column.rough_values))
    if column.role not in (Role.TEMPERATURE, Role.STRESS) or all(v % 5 == 0 for v in levels):
        return False
    are_close = any(high - low < 0.1 * abs(high) for low, high in pairwise(levels))
    is_kelvins = column.unit == "K"
    return (are_close and not is_kelvins) or Hint.HUMIDITY.is_in(column.heading)


def is_held(column: "Column", units: list[str]) -> bool:
    """Whether a condition stays put in each unit's rows. A stress that creeps may be a reading."""
    own = defaultdict(list)
    for unit, cell in zip(units, column.cells, strict=True):
        if (value := rough_value(cell)) is not None:
            own[unit].append(value)
    swing = _OVEN_SWING if column.role is Role.TEMPERATURE else 0
    return all(max(values) - min(values) <= swing for values in own.values())


def _role_of_text(column: "Column", said: Role | None) -> Role | None:
    if not column.sample or said in (Role.FAILED, Role.SUSPENDED, Role.STATUS):
        return said
    if column.is_open and said is Role.TIME:
        return said
    if said is Role.TEMPERATURE and not column.rough_values:
        return Role.OTHER  # Such as the corner above a column for each temperature.
    are_names = said is Role.LOT or (said is Role.SERIAL and column.levels == len(column.cells))
    are_letters = are_names and all(len(word) == 1 for word in column.words)
    if column.words <= STATUS_WORDS and column.words & FAILED and not are_letters:
        # "Fracture" and "burst" are modes, and say as well that the unit failed.
        return said if said is Role.MODE and column.words <= FAILED else Role.STATUS
    return None if said in _NUMERIC_ROLES and not column.rough_values else said
