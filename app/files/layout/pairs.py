"""Columns that belong together in twos: a time and its status, or a failure and an end of test."""

from dataclasses import replace

import numpy as np

from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.numerals import Cell, rough_value
from app.files.roles import SIDE_ROLES, Role, role_of
from app.files.units import LIFE_UNITS

_STATUS_ROLES = (Role.STATUS, Role.FAILED, Role.SUSPENDED)
_NO_TIMES = {*_STATUS_ROLES, *SIDE_ROLES, Role.COUNT}
_MERGED, _STATUSES = -5, -6
"""Made columns have indices of their own, below those of the file."""


def times_with_statuses(sheet: Datasheet) -> list[tuple[Column, Column]]:
    """Each lot's or level's column of times with its own statuses; empty for any other layout."""
    columns = sheet.free
    places = [at for at, column in enumerate(columns) if _holds_statuses(column)]
    if len(places) < 2:
        return []
    for side in -1, 1:
        if not all(0 <= at + side < len(columns) for at in places):
            continue
        times = [columns[at + side] for at in places]
        if all(c.is_numeric and c.role not in _NO_TIMES for c in times) and _are_alike(
            sheet, times
        ):
            named = _with_overlines(times)
            renamed = dict(zip(times, named, strict=True))
            sheet.columns = [renamed.get(column, column) for column in sheet.columns]
            return list(zip(named, (columns[at] for at in places), strict=True))
    return []


def _holds_statuses(column: Column) -> bool:
    is_flag = column.role in _STATUS_ROLES and (column.is_coded or not column.is_numeric)
    return is_flag and bool(column.sample)


def _are_alike(sheet: Datasheet, times: list[Column]) -> bool:
    """Not the hours with their status, and a voltage with its own pass or fail."""
    if any(column.is_serial for column in times):
        return False
    roles = {role_of(column.heading) for column in times}
    units = {column.unit for column in times if column.unit in LIFE_UNITS}
    return sheet.life_options.layout is not None or (len(roles) == 1 and len(units) <= 1)


def _with_overlines(times: list[Column]) -> list[Column]:
    """Where all are headed "Hours", the row above tells them apart."""
    headings, overlines = {c.heading for c in times}, {c.over for c in times} - {""}
    if len(headings) == len(times) or len(overlines) < len(times):
        return times
    return [replace(c, heading=f"{c.over} ({c.unit})" if c.unit else c.over) for c in times]


def lot_names(times: list[Column]) -> dict[Column, Cell]:
    names = [c.over if c.over and c.heading.startswith(c.over) else c.heading for c in times]
    if len(set(names) - {""}) < len(names):
        names = [column.name for column in times]
    return dict(zip(times, names, strict=True))


def failures_beside_ends(sheet: Datasheet) -> tuple[Column, Column] | None:
    """Where each row is a unit: its time of failure or a dash, and the time that it ran."""
    times = [c for c in sheet.with_role(Role.TIME, Role.SUSPENSION_TIME) if c.is_numeric]
    if len(times) == 1 and not sheet.with_role(Role.START):
        others = sheet.with_role(Role.END, None)
        times += [c for c in others if c.is_numeric and (c.role or c.unit in LIFE_UNITS)]
    failed = [c for c in times if Hint.FAILURE.is_in(c.heading) and c.role is Role.TIME]
    if len(times) != 2 or len(failed) != 1 or sheet.option("time_column"):
        return None
    failure, end = failed[0], times[times[0] is failed[0]]
    all_failed = list(failure.cells) == list(end.cells)
    if not (failure.gaps.any() or all_failed) or (failure.gaps & end.gaps).any():
        return None
    both = np.flatnonzero(~failure.gaps & ~end.gaps).tolist()
    if any(
        (rough_value(failure.cells[at]) or 0) > (rough_value(end.cells[at]) or np.inf)
        for at in both
    ):
        return None
    # Two lists of unequal length also leave gaps, but only at the end of one.
    is_list = end.role is Role.SUSPENSION_TIME and both and both[-1] < failure.gaps.argmax()
    is_of_units = failure.cells[-1] != "" and sheet.with_role(Role.SERIAL, Role.STATUS)
    return None if is_list and not is_of_units else (failure, end)


def merge_failure_times(sheet: Datasheet) -> None:
    """Replace such a pair with one column of times and, unless the file has one, of statuses."""
    if not (pair := failures_beside_ends(sheet)):
        return
    failure, end = pair
    if len({failure.unit, end.unit} - {None}) > 1:
        return
    sources = [end if gap else failure for gap in failure.gaps.tolist()]
    cells = [column.cells[position] for position, column in enumerate(sources)]
    name = f"{failure.name}, or else {end.name}"
    merged = [Column(_MERGED, name, cells, failure.rows, sources, Role.TIME)]
    if not (sheet.with_role(Role.STATUS) or sheet.names_a_column("status_column")):
        cells = ["failed" if column is failure else "suspended" for column in sources]
        name = f"the gaps in {failure.name}"
        merged.append(Column(_STATUSES, name, cells, failure.rows, sources, Role.STATUS))
    sheet.titles += [f"({column.unit})" for column in pair if column.unit]
    sheet.columns = [column for column in sheet.columns if column not in pair] + merged
