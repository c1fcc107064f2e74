"""The roles of columns, and the one that a heading names in English, Vietnamese or Chinese."""

import re
from enum import Enum, auto
from functools import lru_cache

from app.files.hints import FAILURE_WORDS, FITTING_WORDS, Hint
from app.files.vocabulary import (
    CACHED_TEXTS,
    CLOSING_SUMMARY_LABEL,
    STATUS_WORDS,
    SUMMARY_LABEL,
    SUSPENDED,
    any_of,
    bracketed,
    fold,
    phrases,
    without_brackets,
)


class Role(Enum):
    """What a column holds. `layout/role_rules.py` decides it, from `role_of` and the cells."""

    TIME = auto()
    SUSPENSION_TIME = auto()
    START = auto()
    END = auto()
    ENTRY = auto()
    """The age at which a unit came under observation."""
    FITTED = auto()
    """A meter's reading when the unit was fitted."""

    START_DATE = auto()
    FAILURE_DATE = auto()
    REMOVAL_DATE = auto()
    """The end of a unit's service, for whatever reason."""
    LAST_SEEN_DATE = auto()
    DATE = auto()
    CLOCK = auto()

    STATUS = auto()
    FAILED = auto()
    SUSPENDED = auto()
    """`FAILED` and `SUSPENDED` count such units, or answer yes or no."""
    MODE = auto()
    COUNT = auto()
    SPECIMENS = auto()
    RUNNING_TOTAL = auto()

    LOT = auto()
    SERIAL = auto()
    TEMPERATURE = auto()
    STRESS = auto()
    VALUE = auto()
    UNIT = auto()
    SELECTION = auto()
    """Says whether a row counts."""

    AMBIENT = auto()
    OUTLAY = auto()
    """What a failure cost, in time or in money."""
    COVARIATE = auto()
    REMARK = auto()
    OTHER = auto()


DATE_ROLES = Role.START_DATE, Role.FAILURE_DATE, Role.REMOVAL_DATE, Role.LAST_SEEN_DATE, Role.DATE
SIDE_ROLES = frozenset(
    {
        *DATE_ROLES,
        Role.CLOCK,
        Role.MODE,
        Role.RUNNING_TOTAL,
        Role.SELECTION,
        Role.REMARK,
        Role.OTHER,
    }
)
"""Columns that never hold the measured values."""

# Headings that mean something only when they stand alone.
_WHOLE_HEADINGS = {
    Role.TIME: phrases("t, h, hr, x, t f, time to f or s, exit"),
    Role.STATUS: phrases("""
        f s, s f, f c, c f, f or s, state f or s, pass fail, fail pass, censor, cens, censoring,
        state, event, delta, flag, indicator, code, result, results, kết quả, 结果"""),
    Role.COUNT: phrases("n, count, number, num, units, freq, frequency, sl"),
    Role.ENTRY: phrases("entered, tl, trunc, age in"),
    Role.SERIAL: phrases("#, no, nr, sn, s n, tt, i, row, order, rank, unnamed 0, thứ tự"),
    Role.SPECIMENS: phrases("""
        m, ss, specimens, samples, tested, on test, at risk, n risk, number at risk, no at risk,
        units at risk, number tested, no tested, qty tested, units tested, number on test,
        units on test, units in, qty in, devices, devices tested, parts tested, inspected,
        number inspected, units inspected"""),
    Role.LOT: phrases("""
        profile, profile no, profile name, step profile, stress profile, load profile, test profile,
        chế độ tải, 剖面, 应力剖面, 载荷剖面, 试验剖面"""),
    Role.START: phrases("l, từ, thời gian từ"),
    Role.END: phrases("to, stop, right, r, đến, thời gian đến"),
    Role.UNIT: phrases("unit, uom, time unit, time units, unit of time, đơn vị, đvt, 单位"),
}
_COUNTS = phrases("""
    count, counts, qty, quantity, number of units, no of units, n units,
    số lượng, tần số, tần suất, 数量, 频数, 个数, 台数, 件数, 數量""")
_FAILURE_MODES = phrases("""
    mode, modes, cause, reason, mechanism, failure type, type of failure, fault type, nguyên nhân,
    failed part, failed component, failure code, fault code, failure location, symptom,
    lý do, dạng hỏng, kiểu hỏng, 模式, 原因, 失效类型, 故障类型, 机理""")
_RUNNING_TOTALS = phrases("cumulative, cum, accumulated, tích lũy, lũy kế, cộng dồn, 累计, 累积")
# Words that mean something anywhere in a heading. The first role that is found wins.
_HEADING_WORDS = [
    (Role.MODE, _FAILURE_MODES),
    (Role.REMARK, phrases("""
        note, notes, remark, remarks, comment, comments, description, ghi chú, 备注, 備註""")),
    (Role.DATE, phrases("""
        date, dates, timestamp, time stamp, ngày thử, 日期""")),
    (Role.OTHER, phrases("lot size, batch size, rate, probability, log, ln")),
    (Role.OUTLAY, phrases("""
        downtime, down time, time down, hours down, days down, outage, repair time, repair hours,
        repair duration, time to repair, time to restore, ttr, mttr, labour, labor, man hours,
        lead time, response time, waiting time, delay, cost, costs, price, thời gian sửa,
        thời gian dừng máy, thời gian ngừng, chi phí, 停机时间, 停机时长, 维修时间, 修复时间,
        hours lost, lost hours, time lost, lost time, stoppage, expense, invoice, số tiền, 金额,
        维修时长, 工时, 费用, 成本, 价格""")),
    (Role.ENTRY, phrases("""
        entry, left truncation, left truncated, truncation age, start of observation,
        first observed, first observation, bắt đầu quan sát, tuổi vào, 进入, 左截断""")),
    (Role.STATUS, phrases("""
        status, outcome, condition, indicator, flag, censoring code, censor code, censoring type,
        f or s, trạng thái, tình trạng, 状态, 狀態""")),
    (Role.TEMPERATURE, phrases("""
        temp, temperature, temperatures, celsius, kelvin, nhiệt độ, 温度, 溫度""")),
    (Role.START, phrases("""
        start, start time, from, begin, lower, left, last inspected, last inspection, last good,
        bắt đầu, 开始, 起始, 下限""")),
    (Role.FITTED, FITTING_WORDS),
    (Role.END, phrases("end, end time, time to, until, upper, kết thúc, 结束, 终止, 上限")),
    (Role.TIME, phrases("""
        time, times, ttf, life, lives, lifetime, lifetimes, age, duration, hour, hours, hrs,
        minutes, seconds, days, weeks, months, years, cycle, cycles, kilocycles, km, miles, mileage,
        distance, odometer, revolutions, failure time, failure times, time to failure, ageing time,
        aging time, thời gian, thời gian hỏng, thời điểm, tuổi thọ, giờ, số giờ, số ngày,
        chu kỳ, chu kì, chu trình, 时间, 寿命, 小时, 时长, 循环, 周期, 天数, 里程, 時間, 壽命""")),
    (Role.RUNNING_TOTAL, _RUNNING_TOTALS),
    (Role.SUSPENDED, SUSPENDED - phrases("s, c, +, right, rc, đạt, tốt, hoạt động, 合格")),
    (Role.FAILED, FAILURE_WORDS),
    (Role.SPECIMENS, phrases("""
        sample size, group size, number of specimens, no of specimens, specimen count, n specimens,
        total specimens, số mẫu, cỡ mẫu, số lượng mẫu, 试样数, 样本量, 样本数,
        样品数""")),
    (Role.COUNT, _COUNTS),
    (Role.LOT, phrases("lot, lots, batch, group, subset, lô, số lô, mẻ, nhóm, 批, 组")),
    (Role.STRESS, phrases("""
        stress, voltage, volts, kv, load, humidity, rh, pressure, current, field, vibration,
        ứng suất, điện áp, tải, độ ẩm, áp suất, dòng điện, 应力, 电压, 载荷, 负载, 湿度, 压力,
        电流""")),
    (Role.VALUE, phrases("""
        value, values, response, property, strength, elongation, retention, reading, measurement,
        mass, giá trị, độ bền, độ giãn, tính chất, 数值, 测量值, 性能, 强度, 伸长""")),
    (Role.SERIAL, phrases("""
        id, serial, index, specimen, sample, item, part, unit, device, dut, replicate, asset, stt,
        số thứ tự, số hiệu, mẫu, 序号, 编号, 试样, 样品""")),
    (Role.OTHER, phrases("""
        operator, position, channel, station, slot, oven, chamber, người, vị trí,
        试验员, 位置""")),
    (Role.COVARIATE, phrases("""
        weight, size, length, width, height, thickness, diameter, area, volume, speed, rpm, power,
        rating, capacity, hardness, year, khối lượng, trọng lượng, kích thước, chiều dài, độ dày,
        đường kính, tốc độ, công suất, 重量, 尺寸, 长度, 厚度, 直径, 转速, 功率""")),
]  # fmt: skip
_FIRST_WORDS = {phrase.split()[0] for _, words in _HEADING_WORDS for phrase in words}
_PATTERNS = [(role, re.compile(any_of(words))) for role, words in _HEADING_WORDS]
_SELECTIONS = phrases("""
    exclude, excluded, include, included, omit, omitted, ignore, ignored, discard, discarded,
    outlier, valid, invalid, loại bỏ, loại trừ, bỏ qua, hợp lệ, 剔除, 是否剔除, 排除, 有效,
    是否有效, 异常值""")
_SELECTION_HEADING = re.compile(
    rf"(?:is )?(?:{any_of(_SELECTIONS)})(?: (?:row|flag|(?:from|in) (?:the )?(?:analysis|fit)))?"
)
_QUANTITY_WORD = re.compile(any_of(_COUNTS | phrases("number of, no of, number in, no in")))
_GROUP_WORD = re.compile(any_of(phrases("group, subset, nhóm, 组")))
_NUMBER = re.compile("[1-9][0-9]*")
_ENTRY_NUMBER = re.compile("entry (?:no|nr|number|id|#)|(?:data|log|journal) entry")
_MEASUREMENTS = {Role.TEMPERATURE, Role.STRESS, Role.VALUE, Role.COVARIATE}
_COUNT_HEADING = re.compile(
    r"(?:number|num|no|n|#|count|qty|quantity|units)(?: of units)? (?:in|per) "
    r"(?:the |each |this )?(?:state|group|subset|class|interval|row)"
)
_COUNTING_WORD = re.compile(any_of(_COUNTS | phrases("""
    number, num, no, n, #, of, is, has, at, unit, units, specimens, samples, items, parts, pcs, new,
    số, mẫu, cái, sản phẩm, 数, 个, 件, 试样, 样品, 是否""")))  # fmt: skip
# "Time to failure" and "hours from start" are times, not the ends of intervals.
_LIFE_PHRASE = re.compile(
    r"\b(to|until|before|between) (outage|downtime|stoppage)s?\b"
    r"|\b(to|until) (?=\w)(?!repair$|restore$)"
    r"|\bend (point|of life)\b|\b(from|since|after) (start|entry|(install|fit|commission)\w*)\b"
)
# "Operating hours" and "survival time" are any unit's, whether it failed in the end or not.
_TIME_IN_USE = re.compile(r"(?<!still )(?:" + any_of(phrases("""
    operating, running, working, in service, survival, làm việc không hỏng, hoạt động không hỏng,
    无故障, 正常, 存活""")) + ")")  # fmt: skip
_LINKING_WORD = re.compile(any_of(phrases("""
    t, h, in, of, on, at, total, test, service, use, used, số, ngày, hoạt động, làm việc, sử dụng,
    运行, 工作, 使用, 累计""")))  # fmt: skip

PHRASES = STATUS_WORDS.union(*_WHOLE_HEADINGS.values(), *(words for _, words in _HEADING_WORDS))
CHINESE_WORD = re.compile(any_of(frozenset(p for p in PHRASES if not p.isascii() and len(p) > 1)))


@lru_cache(maxsize=CACHED_TEXTS)
def role_of(heading: str) -> Role | None:
    """What the heading alone says."""
    # Thousands of headings may differ only in their numbers, which say nothing of the role.
    role = _role_of_words(_NUMBER.sub("1", fold(without_brackets(heading))))
    if role is not Role.COUNT:
        return role
    # "Frequency (Hz)" counts nothing.
    is_measured = any(_COUNTING_WORD.sub("", fold(text)).strip() for text in bracketed(heading))
    return None if is_measured else role


def names_only_a_time(heading: str) -> bool:
    """True of "Hours" and "Days in service", and not of "Hours per day" or "Warranty months"."""
    words = _TIME_IN_USE.sub("", fold(without_brackets(heading)))
    rest = dict(_PATTERNS)[Role.TIME].sub("", words)
    rest = _LINKING_WORD.sub("", rest)
    return not rest.strip() and words != "duration"


@lru_cache(maxsize=4096)
def _role_of_words(words: str) -> Role | None:
    for role, headings in _WHOLE_HEADINGS.items():
        if words in headings:
            return role
    for role, pattern in (
        (Role.OTHER, SUMMARY_LABEL),
        (Role.OTHER, CLOSING_SUMMARY_LABEL),
        (Role.SELECTION, _SELECTION_HEADING),
        (Role.COUNT, _COUNT_HEADING),
        (Role.SERIAL, _ENTRY_NUMBER),
    ):
        if pattern.fullmatch(words):
            return role
    words = _LIFE_PHRASE.sub("", words.replace(" to date", " cumulative"))
    if words.isascii() and _FIRST_WORDS.isdisjoint(words.split()):
        return None
    found = [(role, pattern) for role, pattern in _PATTERNS if pattern.search(words)]
    roles = [role for role, _ in found]
    if set(roles) - {Role.COUNT, Role.SERIAL} == {Role.LOT} and _QUANTITY_WORD.search(words):
        # "Group count" counts a row's units. "Lot quantity" may, or may not.
        return Role.COUNT if _GROUP_WORD.search(words) else None
    # "Installed life" is a life, and "installed power" no reading.
    if roles[:1] == [Role.FITTED] and (Role.COVARIATE in roles or Hint.DURATION.is_in(words)):
        del found[0], roles[0]
    if roles[:1] == [Role.ENTRY] and not _MEASUREMENTS.isdisjoint(roles):  # "Entry pressure"
        del found[0], roles[0]
    if roles[:1] == [Role.TIME] and Role.SUSPENDED in roles:
        of_survivors = dict(found)[Role.SUSPENDED].search(_TIME_IN_USE.sub("", words))
        return Role.SUSPENSION_TIME if of_survivors and " or " not in words else Role.TIME
    for role, pattern in found:
        # "Number failed" counts units; "failure load" and "repair count" do not.
        counts_units = not _COUNTING_WORD.sub("", pattern.sub("", words)).strip()
        if counts_units or role not in (Role.FAILED, Role.SUSPENDED, Role.COUNT):
            return role
    return None
