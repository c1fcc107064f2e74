"""Which column of a log of repairs holds what."""

from dataclasses import dataclass

from app.compute.errors import UnreadableFileError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names
from app.files.repairs.events import names_events
from app.files.roles import DATE_ROLES, Role
from app.files.vocabulary import phrases

_SYSTEMS = phrases("""
    system, machine, equipment, asset, vehicle, truck, bus, car, engine, pump, aircraft, turbine,
    unit, device, serial, vin, tag, hệ thống, máy, thiết bị, xe, 系统, 设备, 机器, 车辆, 机组""")
_EVENTS = phrases("event, events, type, action, sự kiện, loại, 事件, 类型")
_COUNTS = phrases("repairs, failures, events, số lần, 次数")
_ENDS = phrases("""
    current, total, last seen, observed to, observation, as of, hiện tại, theo dõi, 当前, 截止""")
_NAME_ROLES = (Role.SERIAL, Role.LOT, Role.OTHER, Role.COVARIATE, None)


@dataclass(frozen=True)
class LogColumns:
    system: Column | None
    time: Column
    is_dated: bool
    event: Column | None
    count: Column | None
    start: Column | None
    end: Column | None


def find_columns(sheet: Datasheet) -> LogColumns:
    event = sheet.choose("event_column", "the events", _events(sheet))
    count = sheet.choose("count_column", "the numbers of repairs", _counts(sheet))
    system = sheet.choose("system_column", "the systems", _systems(sheet))
    time = sheet.choose("time_column", "the ages or dates", _times(sheet))
    if not time:
        raise UnreadableFileError(
            f"No column holds the ages or dates of repairs. The table has {names(sheet.columns)}. "
            "Set `time_column` to one.",
            "/time_column",
        )
    if time.role is None and not sheet.option("time_column"):
        sheet.warn("life_assumed", time)
    is_dated = time.role in DATE_ROLES or time.holds_dates
    starts = sheet.with_role(Role.FITTED, *[Role.START_DATE, Role.START] * is_dated)
    start = sheet.choose("start_column", "the starts of service", starts)
    end = sheet.choose("end_column", "the ends of observation", _ends(sheet, is_dated))
    if not start:
        late = [c for c in sheet.with_role(Role.START, Role.ENTRY) if any(c.rough_values)]
        sheet.ask_about("start_column", "a meter's reading when each system was new", late)
    if not system:
        groups = [column for column in sheet.with_role(Role.LOT, None) if column.is_grouping]
        sheet.ask_about("system_column", "the names of systems", groups)
    if not event:
        codes = [
            c
            for c in sheet.with_role(None, Role.MODE, Role.REMARK)
            if c.is_coded or names_events(c)
        ]
        sheet.ask_about("event_column", "the kind of each event", codes)
    return LogColumns(system, time, is_dated, event, count, start, end)


def _events(sheet: Datasheet) -> list[Column]:
    stated = sheet.with_role(Role.STATUS, Role.FAILED, Role.SUSPENDED)
    worded = [column for column in stated + sheet.headed(_EVENTS) if names_events(column)]
    coded = [
        c
        for c in stated
        if not c.is_numeric or {*c.rough_values} <= {0, 1} or c.role is Role.STATUS
    ]
    bare = [c for c in sheet.free if not c.heading and names_events(c)]
    headed = [
        c
        for c in sheet.headed(phrases("event, sự kiện, 事件"))
        if c.role is None and not c.is_numeric
    ]
    return list(dict.fromkeys(worded or coded or bare or headed))


def _counts(sheet: Datasheet) -> list[Column]:
    headed = [column for column in sheet.headed(_COUNTS) if column.role in (None, Role.FAILED)]
    return [c for c in dict.fromkeys(sheet.with_role(Role.COUNT) + headed) if c.is_whole]


def _systems(sheet: Datasheet) -> list[Column]:
    """A column of names that recur, unless a heading says more."""
    headed = [column for column in sheet.headed(_SYSTEMS) if column.role in _NAME_ROLES]
    numbered = [column for column in headed if column.role is Role.SERIAL]
    serials = [
        c for c in sheet.with_role(Role.SERIAL) if c.levels < len(c.cells) and not c.is_serial
    ]
    return (numbered if len(numbered) == 1 else headed) or serials


def _times(sheet: Datasheet) -> list[Column]:
    """An age tells more than a date, since systems work at different paces."""
    ends = sheet.headed(_ENDS)
    ages = [column for column in sheet.with_role(Role.TIME) if column.is_numeric]
    dates = [column for column in sheet.with_role(Role.FAILURE_DATE, Role.DATE) if column.sample]
    return (
        [column for column in ages if column not in ends]
        or [column for column in dates if column not in ends]
        or ages
        or sheet.with_role(Role.END, Role.REMOVAL_DATE)
        or [column for column in sheet.with_role(None, Role.RUNNING_TOTAL) if column.is_numeric]
    )


def _ends(sheet: Datasheet, is_dated: bool) -> list[Column]:
    if is_dated:
        stated = sheet.with_role(Role.LAST_SEEN_DATE, Role.REMOVAL_DATE)
        return stated or [column for column in sheet.headed(_ENDS) if column.holds_dates]
    stated = [c for c in sheet.with_role(Role.END, Role.SUSPENSION_TIME) if c.is_numeric]
    return stated or [column for column in sheet.headed(_ENDS) if column.role is Role.TIME]
