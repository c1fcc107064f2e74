"""What a reading of lives checks last, once its units are grouped into lots or levels."""

from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from app.compute.arrays import Floats
from app.files.account import account_for_rest
from app.files.calendar import could_be_packed_date, is_date, is_datum
from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet
from app.files.observations import Observations
from app.files.roles import Role
from app.files.stated_units import ask_about_stated_units
from app.files.vocabulary import NULL_DATES, fold

Groups = list[NDArray[np.intp]]

_USUAL_RUNOUTS = 1e6, 2e6, 3e6, 5e6, 1e7, 2e7, 5e7, 1e8, 1e9
_DATES_AS_NUMBERS = 1950_01_01, 2059_12_31
_RECENT_DAYS = 40_179, 49_309
"""From 2010 to 2034."""


def conclude(sheet: Datasheet, found: Observations, groups: Groups, is_sized: bool = False) -> None:
    """With `is_sized`, the groups' sizes are known, and so are their survivors."""
    if not is_sized:
        ask_about_stated_units(sheet, [*map(found.units, groups)], found.survivors)
    group_of = np.empty(len(found.ends), np.intp)
    group_of[np.concatenate(groups)] = np.repeat(np.arange(len(groups)), [*map(len, groups)])
    if not found.are_stated:
        _warn_of_runouts(sheet, found, group_of)
    warn_of_dates(sheet, found.column, found.starts, found.unit)
    _warn_of_ageless_survivors(sheet, found)
    _warn_of_repeated_units(sheet, found, group_of)
    _warn_of_contrary_dates(sheet, found)
    account_for_rest(sheet, found.are_stated)


def _warn_of_runouts(sheet: Datasheet, found: Observations, group_of: NDArray[np.intp]) -> None:
    """Failures seldom tie at the longest time. Units that were stopped together do."""
    times = found.ends
    counts = np.ones(len(times)) if found.counts is None else found.counts
    longest = np.full(group_of.max() + 1, -np.inf)
    np.maximum.at(longest, group_of, times)
    is_last = times == longest[group_of]
    tied = np.bincount(group_of, counts * is_last)
    if tied.max() > 1:
        count, time = tied.max(), longest[tied.argmax()]
    else:
        count, time = counts[times == times.max()].sum(), times.max()
    if count > 1 or time in _USUAL_RUNOUTS:
        sheet.warn("possible_survivors", count=int(count), time=float(time))


def warn_of_dates(sheet: Datasheet, column: Column, times: Floats, unit: str | None) -> None:
    """Nothing but numbers that could be dates, or one such as 20240117 far above the hours."""
    times = times[~np.isnan(times)]
    values = np.unique(times[times > 0])[::-1]
    dates = [*takewhile(could_be_packed_date, values)]
    are_recent = times.size > 2 and ((times >= _RECENT_DAYS[0]) & (times <= _RECENT_DAYS[1])).all()
    large = values[(values >= _DATES_AS_NUMBERS[0]) & (values <= _DATES_AS_NUMBERS[1])]
    if 0 < len(dates) == len(values) or (are_recent and not unit):
        counts_use = unit == "cycles" or Hint.USE.is_in(column.heading)
        if not (sheet.option("time_column") or (counts_use and dates)):
            sheet.warn("life_assumed.dates", column, number=f"{values[-1]:.15g}")
    elif dates and dates[-1] > 10 * values[len(dates)]:
        sheet.warn("life_assumed.date", column, number=f"{dates[-1]:.15g}")
    elif large.size and 100 * np.median(times) < large[-1] and is_date(float(large[-1])):
        sheet.warn("life_assumed.date", column, number=f"{large[-1]:.0f}")


def _warn_of_ageless_survivors(sheet: Datasheet, found: Observations) -> None:
    """Whatever its heading, a time that only failures have is their downtime or the like."""
    ages = found.starts[np.isinf(found.ends)]
    if 2 * (ages == 0).sum() > ages.size and not sheet.option("time_column"):
        sheet.warn("life_assumed.zeros", found.column)


def _warn_of_repeated_units(
    sheet: Datasheet, found: Observations, group_of: NDArray[np.intp]
) -> None:
    """The repairs of one machine are not independent lives."""
    serials = [c for c in sheet.with_role(Role.SERIAL) if c.levels < len(c.cells)]
    for column in serials[:8]:
        if column.given_role or column.is_serial or fold(column.heading) in ("rank", "order", "no"):
            continue
        rows = dict(zip(found.positions.tolist(), group_of.tolist(), strict=True))
        named = [(group, column.cells[row]) for row, group in rows.items() if not column.gaps[row]]
        if len(set(named)) < len(named):
            sheet.warn("repeated_units", column)
            return


def _warn_of_contrary_dates(sheet: Datasheet, found: Observations) -> None:
    """A date of failure beside a survivor, or none beside a unit that was taken to have failed."""
    failed = found.failed_rows
    for column in sheet.with_role(Role.FAILURE_DATE, Role.REMOVAL_DATE, Role.DATE)[:8]:
        if found.are_stated and column.role is not Role.FAILURE_DATE:
            continue
        dates = set(filter(is_datum, set(column.cells) - NULL_DATES))
        is_dated = np.fromiter(map(dates.__contains__, column.cells), bool, len(failed))
        if column.role is Role.FAILURE_DATE and (is_dated & ~failed).any():
            sheet.warn("column_unread", column)
        elif not found.are_stated and (failed & ~is_dated).any():
            sheet.warn("possible_survivors.dates", column)
