"""The mode in which each unit failed."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.layout.labels import is_name, read_labels
from app.files.life_columns import LifeColumns
from app.files.numerals import Cell
from app.files.roles import Role
from app.files.vocabulary import NO_FAILURE_PHRASE, fold, is_gap, is_no_mode
from app.files.wording import shown

_UNKNOWN = "unknown"
_LONGEST_MODE = 100


def read_modes(
    sheet: Datasheet, columns: LifeColumns, failed: NDArray[np.bool_], are_stated: bool
) -> NDArray[np.object_] | None:
    """A name for each row in which units failed."""
    found = [c for c in sheet.with_role(Role.MODE, Role.LOT) if holds_modes(c, failed)]
    # Of "Failure mode" and "Cause", the first will do: the fits of all modes together ignore it.
    column = sheet.choose("mode_column", "the failure modes", found[:1])
    if not sheet.option("mode_column") and columns.status and columns.status.role is Role.MODE:
        column = columns.status
    if column is None or not failed.any():
        return None
    modes = mode_names(sheet, column, failed)
    is_told = column is columns.status or sheet.option("status_column")
    is_doubtful = any(NO_FAILURE_PHRASE.search(fold(mode)) for mode in set(modes[failed]))
    if not is_told and (is_doubtful or not are_stated):
        sheet.warn("possible_survivors.modes", column)
    return modes


def holds_modes(column: Column, failed: NDArray[np.bool_]) -> bool:
    """Unlike a lot or a mode of operation, a failure mode is not shared by the survivors."""
    cells = np.array(column.cells, object)
    of_failures, of_survivors = set(cells[failed]), set(cells[~failed])
    if all(map(is_gap, of_failures)):
        return False
    if column.role is Role.MODE:
        are_apart = all(map(is_no_mode, of_failures & of_survivors))
        return are_apart or Hint.FAILURE.is_in(column.heading)
    if column.role is Role.LOT and not Hint.SUBSET.is_in(column.heading):
        return False
    are_unnamed = bool(of_survivors) and all(map(is_no_mode, of_survivors))
    return are_unnamed and not any(map(is_no_mode, of_failures)) and 0.0 not in of_survivors


def mode_names(sheet: Datasheet, column: Column, failed: NDArray[np.bool_]) -> NDArray[np.object_]:
    column = column.filled_down(sheet.notes, blanks=False)
    cells = [
        shown(cell)[:_LONGEST_MODE] if has_failed and _is_named(cell) else _UNKNOWN
        for cell, has_failed in zip(column.cells, failed.tolist(), strict=True)
    ]
    modes = np.array(read_labels(sheet, replace(column, cells=[*cells])), object)
    if _UNKNOWN in modes[failed]:
        sheet.notes.append(f'A failure with no mode in {column.name} has the mode "{_UNKNOWN}".')
    return modes


def _is_named(cell: Cell) -> bool:
    return not is_gap(cell) and is_name(cell)
