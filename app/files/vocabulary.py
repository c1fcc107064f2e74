"""The English, Vietnamese and Chinese words that laboratories put in their tables.

Words are compared after `fold`, so letter case, accents and punctuation do not matter.
"""

import re
import unicodedata
from enum import Enum, auto

_BRACKETED = re.compile(r"[(\[（【]([^()\[\]（）【】]*)[)\]）】]")
_WORD_BREAK = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])")
_LONGEST_PHRASE = 120


def fold(text: str) -> str:
    """Lower-case words without accents, one space apart: `ThờiGian_1` becomes `thoi gian 1`."""
    letters = unicodedata.normalize("NFKD", text[:_LONGEST_PHRASE])
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    spaced = _WORD_BREAK.sub(" ", plain).casefold().replace("đ", "d")
    return " ".join(re.findall(r"[^\W_]+|[#%+]", spaced))


def _phrases(text: str) -> frozenset[str]:
    return frozenset(fold(phrase) for phrase in text.split(","))


def _any_of(phrases: frozenset[str]) -> str:
    """A pattern for any of the phrases as whole words. Chinese has no spaces between words."""
    ordered = sorted(phrases, key=lambda phrase: (-len(phrase), phrase))
    return "|".join(
        rf"(?<![a-z]){re.escape(phrase)}(?![a-z])" if phrase.isascii() else phrase
        for phrase in ordered
    )


FAILED = _phrases("""
    f, fail, fails, failed, failure, failures, broken, broke, breakdown, fractured, dead, died,
    death, exact, uncensored, not censored, observed, event, ng, nok, interval, interval censored,
    hỏng, đã hỏng, bị hỏng, hư, hư hỏng, hỏng hóc, lỗi, không đạt, gãy, đánh thủng,
    失效, 已失效, 故障, 损坏, 失败, 击穿, 断裂, 不合格""")
SUSPENDED = _phrases("""
    s, c, +, susp, suspend, suspended, suspension, suspensions, cens, censor, censored, censoring,
    right, right censored, rc, survived, survival, survivor, survivors, surviving, alive, running,
    still running, working, still working, ok, pass, passed, good, intact, unfailed, not failed,
    no failure, did not fail, runout, run out, removed, withdrawn,
    không hỏng, chưa hỏng, không bị hỏng, không lỗi, còn tốt, tốt, đạt, còn hoạt động, hoạt động,
    còn làm việc, còn sống, kiểm duyệt, bị kiểm duyệt, cắt cụt, tạm dừng, dừng thử,
    截尾, 右截尾, 删失, 右删失, 未失效, 无失效, 未故障, 无故障, 未损坏, 未击穿, 正常, 完好, 中止,
    悬置, 存活, 合格""")
LEFT_CENSORED = _phrases("left, left censored, 左截尾, 左删失")
YES = _phrases("yes, y, true, x, có, 是")
NO = _phrases("no, n, false, không, 否")
STATUS_WORDS = FAILED | SUSPENDED | LEFT_CENSORED

OPEN_END = frozenset({"", "*", "-", "–", "—", ".", "∞", "inf", "+inf", "-inf", "infinity", "na"})
"""What stands for the missing side of an interval, in lower case."""
NOT_A_VALUE = _phrases("n/a, na, nan, null, none, inf, infinity")

_SUMMARIES = _phrases("""
    mean, average, avg, median, total, totals, subtotal, grand total, sum, std, stdev, st dev,
    stddev, standard deviation, variance, trung bình, giá trị trung bình, trung vị, tổng, cộng,
    độ lệch chuẩn, 平均, 均值, 中位数, 合计, 总计, 小计, 总和, 标准差, 标准偏差, 方差""")
_CLOSING_SUMMARIES = _phrases("""
    min, max, minimum, maximum, range, sd, cv, n, count, lớn nhất, nhỏ nhất, 最大, 最小""")
_REMARKS = _phrases("""
    note, notes, remark, remarks, comment, comments, source, end of, tested by, checked by,
    approved by, prepared by, operator, signature, signed, date, exported, generated, printed, page,
    ghi chú, người, ngày, ký tên, nguồn, 备注, 注, 说明, 试验员, 审核, 批准, 日期""")
SUMMARY_LABEL = re.compile(_any_of(_SUMMARIES))
CLOSING_SUMMARY_LABEL = re.compile(_any_of(_CLOSING_SUMMARIES))
"""These could as well name a lot, so they count only below the data."""
SUSPENDED_PHRASE = re.compile(_any_of(SUSPENDED - _phrases("s, c, +, right, rc, đạt, tốt, good")))
REMARK_LABEL = re.compile(_any_of(_REMARKS))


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
    Role.TIME: _phrases("t, h, hr, x, t f"),
    Role.STATUS: _phrases("""
        f s, s f, f c, c f, f or s, state f or s, pass fail, fail pass, censor, cens, censoring,
        event, delta, flag, indicator, code, result, results, kết quả, 结果"""),
    Role.COUNT: _phrases("n, number, num, units, weight, weights, wt, sl, number in state"),
    Role.SERIAL: _phrases("#, no, nr, sn, s n, tt, i, row, order, rank, unnamed 0, thứ tự"),
    Role.SPECIMENS: _phrases("m, specimens, samples, tested, on test, at risk"),
    Role.START: _phrases("left, l, lower"),
    Role.END: _phrases("to, right, r, upper, đến"),
    Role.UNIT: _phrases("unit, uom, time unit, time units, unit of time, đơn vị, đvt, 单位"),
}
# Words that mean something anywhere in a heading. `role_of` says which of them wins.
_HEADING_WORDS = {
    Role.OTHER: _phrases("""
        date, timestamp, time stamp, note, notes, remark, remarks, comment, comments, operator,
        description, mode, cause, position, channel, station, slot, oven, chamber, lot size,
        batch size, cumulative, rate, probability, log, ln, ghi chú, người, ngày thử, vị trí,
        nguyên nhân, dạng hỏng, 日期, 备注, 试验员, 模式, 原因, 位置, 累计, 累积"""),
    Role.STATUS: _phrases("""
        status, outcome, condition, indicator, flag, censoring code, censor code, censoring type,
        f or s, trạng thái, tình trạng, 状态"""),
    Role.TEMPERATURE: _phrases("temp, temperature, celsius, kelvin, nhiệt độ, 温度"),
    Role.START: _phrases("""
        start, start time, from, begin, lower, left, last inspected, last inspection, last good,
        bắt đầu, từ, 开始, 起始, 下限"""),
    Role.END: _phrases("end, end time, time to, until, upper, kết thúc, 结束, 终止, 上限"),
    Role.TIME: _phrases("""
        time, times, ttf, life, lives, lifetime, lifetimes, age, duration, hour, hours, hrs,
        minutes, seconds, days, weeks, months, years, cycle, cycles, kilocycles, km, miles, mileage,
        distance, revolutions, failure time, failure times, time to failure, ageing time,
        aging time, thời gian, thời gian hỏng, thời điểm, tuổi thọ, giờ, số giờ, số ngày,
        chu kỳ, chu kì, chu trình, 时间, 寿命, 小时, 时长, 循环, 周期, 天数, 里程"""),
    Role.SUSPENDED: SUSPENDED - _phrases("s, c, +, right, rc, đạt, tốt, hoạt động, 合格"),
    Role.FAILED: FAILED - _phrases("f, ng, hư, interval, exact, event, observed, breakdown, 击穿"),
    Role.SPECIMENS: _phrases("""
        sample size, group size, number of specimens, no of specimens, specimen count, n specimens,
        total specimens, số mẫu, cỡ mẫu, số lượng mẫu, 试样数, 样本量, 样品数"""),
    Role.COUNT: _phrases("""
        count, counts, freq, frequency, qty, quantity, number of units, no of units, n units,
        số lượng, tần số, tần suất, 数量, 频数, 个数, 台数, 件数"""),
    Role.LOT: _phrases("lot, lots, batch, group, subset, lô, số lô, mẻ, nhóm, 批, 组"),
    Role.STRESS: _phrases("""
        stress, voltage, volts, kv, load, humidity, rh, pressure, current, field, vibration,
        ứng suất, điện áp, tải, độ ẩm, áp suất, dòng điện, 应力, 电压, 载荷, 负载, 湿度, 压力,
        电流"""),
    Role.VALUE: _phrases("""
        value, values, response, property, strength, elongation, retention, reading, measurement,
        mass, giá trị, độ bền, độ giãn, tính chất, 数值, 测量值, 性能, 强度, 伸长"""),
    Role.SERIAL: _phrases("""
        id, serial, index, specimen, sample, item, part, unit, device, dut, replicate, stt,
        số thứ tự, số hiệu, mẫu, 序号, 编号, 试样, 样品"""),
}
_HEADING_PATTERNS = {role: re.compile(_any_of(words)) for role, words in _HEADING_WORDS.items()}
_LIFE_PHRASE = re.compile(r"\b(to|until) (?=\w)|\bend (point|of life)\b")
_TIME_CODED = re.compile(r"\bf or s\b")

PHRASES = STATUS_WORDS.union(*_WHOLE_HEADINGS.values(), *_HEADING_WORDS.values())
CHINESE_WORD = re.compile(_any_of(frozenset(p for p in PHRASES if not p.isascii() and len(p) > 1)))


def bracketed(heading: str) -> list[str]:
    return _BRACKETED.findall(heading)


def without_brackets(heading: str) -> str:
    return _BRACKETED.sub(" ", heading)


def names_failures(heading: str) -> bool:
    return bool(_HEADING_PATTERNS[Role.FAILED].search(fold(heading)))


def role_of(heading: str) -> Role | None:
    words = fold(without_brackets(heading))
    for role, headings in _WHOLE_HEADINGS.items():
        if words in headings:
            return role
    if SUMMARY_LABEL.fullmatch(words) or CLOSING_SUMMARY_LABEL.fullmatch(words):
        return Role.COUNT if words == "count" else Role.OTHER
    # "Time to failure" and "hours to end point" are times, not the ends of intervals.
    words = _LIFE_PHRASE.sub("", words)
    found = [role for role, pattern in _HEADING_PATTERNS.items() if pattern.search(words)]
    if Role.TIME in found and _TIME_CODED.search(words):
        return Role.TIME
    if found[:1] == [Role.TIME] and Role.SUSPENDED in found:
        return Role.TIME if Role.FAILED in found and " or " in words else Role.SUSPENSION_TIME
    return found[0] if found else None
