"""What a column's heading says about it, in English, Vietnamese or Chinese."""

import re
from enum import Enum, auto
from functools import lru_cache

from app.files.vocabulary import (
    CLOSING_SUMMARY_LABEL,
    FAILED,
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
    """What a heading says its column holds."""

    TIME = auto()
    SUSPENSION_TIME = auto()
    START = auto()
    END = auto()
    STATUS = auto()
    FAILED = auto()
    SUSPENDED = auto()
    COUNT = auto()
    SPECIMENS = auto()
    LOT = auto()
    SERIAL = auto()
    TEMPERATURE = auto()
    STRESS = auto()
    VALUE = auto()
    UNIT = auto()
    OTHER = auto()


# Headings that mean something only when they stand alone.
_WHOLE_HEADINGS = {
    Role.TIME: phrases("t, h, hr, x, t f, time to f or s"),
    Role.STATUS: phrases("""
        f s, s f, f c, c f, f or s, state f or s, pass fail, fail pass, censor, cens, censoring,
        state, event, delta, flag, indicator, code, result, results, kết quả, 结果"""),
    Role.COUNT: phrases("n, count, number, num, units, freq, frequency, sl, number in state"),
    Role.SERIAL: phrases("#, no, nr, sn, s n, tt, i, row, order, rank, unnamed 0, thứ tự"),
    Role.SPECIMENS: phrases("m, specimens, samples, tested, on test, at risk"),
    Role.START: phrases("l, từ, thời gian từ"),
    Role.END: phrases("to, right, r, đến, thời gian đến"),
    Role.UNIT: phrases("unit, uom, time unit, time units, unit of time, đơn vị, đvt, 单位"),
}
_FAILED_WORDS = FAILED - phrases("f, ng, hư, interval, exact, event, observed")
_COUNTS = phrases("""
    count, counts, qty, quantity, number of units, no of units, n units,
    số lượng, tần số, tần suất, 数量, 频数, 个数, 台数, 件数, 數量""")
_FAILURE_MODES = phrases("mode, cause, mechanism, nguyên nhân, dạng hỏng, 模式, 原因")
_RUNNING_TOTALS = phrases(
    "cumulative, cum, accumulated, to date, tích lũy, lũy kế, cộng dồn, 累计, 累积"
)
# Words that mean something anywhere in a heading. The first role that is found wins.
_HEADING_WORDS = [
    (Role.OTHER, _FAILURE_MODES | phrases("""
        date, timestamp, time stamp, note, notes, remark, remarks, comment, comments, lot size,
        batch size, rate, probability, log, ln, ghi chú, ngày thử, 日期, 备注, 備註""")),
    (Role.STATUS, phrases("""
        status, outcome, condition, indicator, flag, censoring code, censor code, censoring type,
        f or s, trạng thái, tình trạng, 状态, 狀態""")),
    (Role.TEMPERATURE, phrases("""
        temp, temperature, temperatures, celsius, kelvin, nhiệt độ, 温度, 溫度""")),
    (Role.START, phrases("""
        start, start time, from, begin, lower, left, last inspected, last inspection, last good,
        bắt đầu, 开始, 起始, 下限""")),
    (Role.END, phrases("end, end time, time to, until, upper, kết thúc, 结束, 终止, 上限")),
    (Role.TIME, phrases("""
        time, times, ttf, life, lives, lifetime, lifetimes, age, duration, hour, hours, hrs,
        minutes, seconds, days, weeks, months, years, cycle, cycles, kilocycles, km, miles, mileage,
        distance, revolutions, failure time, failure times, time to failure, ageing time,
        aging time, thời gian, thời gian hỏng, thời điểm, tuổi thọ, giờ, số giờ, số ngày,
        chu kỳ, chu kì, chu trình, 时间, 寿命, 小时, 时长, 循环, 周期, 天数, 里程, 時間, 壽命""")),
    (Role.OTHER, _RUNNING_TOTALS),
    (Role.SUSPENDED, SUSPENDED - phrases("s, c, +, right, rc, đạt, tốt, hoạt động, 合格")),
    (Role.FAILED, _FAILED_WORDS),
    (Role.SPECIMENS, phrases("""
        sample size, group size, number of specimens, no of specimens, specimen count, n specimens,
        total specimens, số mẫu, cỡ mẫu, số lượng mẫu, 试样数, 样本量, 样品数""")),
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
        id, serial, index, specimen, sample, item, part, unit, device, dut, replicate, stt,
        số thứ tự, số hiệu, mẫu, 序号, 编号, 试样, 样品""")),
    (Role.OTHER, phrases("""
        operator, description, position, channel, station, slot, oven, chamber, người, vị trí,
        试验员, 位置""")),
]  # fmt: skip
_PATTERNS = [(role, re.compile(any_of(words))) for role, words in _HEADING_WORDS]
_FAILED_WORD = re.compile(any_of(_FAILED_WORDS))
_MODE_WORD = re.compile(any_of(_FAILURE_MODES))
_RUNNING_TOTAL_WORD = re.compile(any_of(_RUNNING_TOTALS))
_INTERVAL_WORD = re.compile(any_of(phrases("interval, period, khoảng, 区间")))
_INSPECTION_WORD = re.compile(any_of(phrases("""
    inspection, inspections, inspected, readout, read out, readpoint, read point, checked,
    check time, thời điểm kiểm tra, 检查, 检测时间, 檢查""")))  # fmt: skip
_SELECTIONS = phrases("""
    exclude, excluded, include, included, omit, omitted, ignore, ignored, discard, discarded,
    outlier, valid, invalid, loại bỏ, loại trừ, bỏ qua, hợp lệ, 剔除, 是否剔除, 排除, 有效,
    是否有效, 异常值""")
_SELECTION_HEADING = re.compile(
    rf"(?:is )?(?:{any_of(_SELECTIONS)})(?: (?:row|flag|(?:from|in) (?:the )?(?:analysis|fit)))?"
)
_REMOVAL_WORD = re.compile("susp|cens|remov|withdr|kiem duyet|dung|截尾|删失|中止")
_COUNTING_WORD = re.compile(any_of(_COUNTS | phrases("""
    number, num, no, n, #, of, is, has, at, unit, units, specimens, samples, items, parts, pcs, new,
    số, mẫu, cái, sản phẩm, 数, 个, 件, 试样, 样品, 是否""")))  # fmt: skip
# "Time to failure" and "hours from start" are times, not the ends of intervals.
_LIFE_PHRASE = re.compile(r"\b(to|until) (?=\w)|\bend (point|of life)\b|\b(from|since) start\b")
# "Operating hours" and "survival time" are any unit's, whether it failed in the end or not.
_TIME_IN_USE = re.compile(r"(?<!still )(?:" + any_of(phrases("""
    operating, running, working, in service, survival, làm việc không hỏng, hoạt động không hỏng,
    无故障, 正常, 存活""")) + ")")  # fmt: skip
_UNITS_WORD = re.compile(any_of(phrases("""
    số lượng, 数量, number of, no of, units, items, pieces, parts, specimens, samples,
    at risk""")))  # fmt: skip

PHRASES = STATUS_WORDS.union(*_WHOLE_HEADINGS.values(), *(words for _, words in _HEADING_WORDS))
CHINESE_WORD = re.compile(any_of(frozenset(p for p in PHRASES if not p.isascii() and len(p) > 1)))


def names_failures(heading: str) -> bool:
    return bool(_FAILED_WORD.search(fold(heading)))


def names_failure_mode(heading: str) -> bool:
    return bool(_MODE_WORD.search(fold(heading)))


def names_running_total(heading: str) -> bool:
    return bool(_RUNNING_TOTAL_WORD.search(fold(heading)))


def names_units(heading: str) -> bool:
    return bool(_UNITS_WORD.search(fold(heading)))


def names_intervals(heading: str) -> bool:
    return bool(_INTERVAL_WORD.search(fold(heading)))


def names_inspections(heading: str) -> bool:
    return bool(_INSPECTION_WORD.search(fold(heading)))


def names_selection(heading: str) -> bool:
    """True of "Exclude" and "Valid", which say whether a row counts."""
    return bool(_SELECTION_HEADING.fullmatch(fold(without_brackets(heading))))


def names_removals(heading: str) -> bool:
    """True of "suspended". Under "surviving", the units may have stayed on test."""
    return bool(_REMOVAL_WORD.search(fold(heading)))


def role_of(heading: str) -> Role | None:
    role = _role_of_words(fold(without_brackets(heading)))
    # "Frequency (Hz)" counts nothing.
    is_measured = any(_COUNTING_WORD.sub("", fold(text)).strip() for text in bracketed(heading))
    return None if role is Role.COUNT and is_measured else role


@lru_cache(maxsize=4096)
def _role_of_words(words: str) -> Role | None:
    for role, headings in _WHOLE_HEADINGS.items():
        if words in headings:
            return role
    if any(p.fullmatch(words) for p in (SUMMARY_LABEL, CLOSING_SUMMARY_LABEL, _SELECTION_HEADING)):
        return Role.OTHER
    words = _LIFE_PHRASE.sub("", words)
    found = [(role, pattern) for role, pattern in _PATTERNS if pattern.search(words)]
    roles = [role for role, _ in found]
    if roles[:1] == [Role.TIME] and Role.SUSPENDED in roles:
        of_survivors = dict(found)[Role.SUSPENDED].search(_TIME_IN_USE.sub("", words))
        return Role.SUSPENSION_TIME if of_survivors and " or " not in words else Role.TIME
    for role, pattern in found:
        # "Number failed" counts units; "failure load" and "repair count" do not.
        counts_units = not _COUNTING_WORD.sub("", pattern.sub("", words)).strip()
        if counts_units or role not in (Role.FAILED, Role.SUSPENDED, Role.COUNT):
            return role
    return None
