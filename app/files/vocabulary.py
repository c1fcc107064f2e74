"""The English, Vietnamese and Chinese words that laboratories put in their tables.

Words are compared after `fold`, so letter case, accents and punctuation do not matter.
"""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

_BRACKETED = re.compile(r"[(\[（【]([^()\[\]（）【】]*)[)\]）】]")
_WORD_BREAK = re.compile(
    r"(?:(?<=[a-z]{2})|(?<=^Is))(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])"
)
_WORD = re.compile(r"[^\W_]+|[#%+]")
_ONE_PLAIN_WORD = re.compile("[A-Za-z]?[a-z]*|[0-9]*").fullmatch
_LONGEST_PHRASE = 120
CACHED_TEXTS = 2**16
"""More than the headings of the widest sheet."""


def fold(text: str) -> str:
    """Lower-case words without accents, one space apart: `ThờiGian_1` becomes `thoi gian 1`."""
    return _folded(text[:_LONGEST_PHRASE])


@lru_cache(maxsize=CACHED_TEXTS)
def _folded(text: str) -> str:
    if _ONE_PLAIN_WORD(text):
        return text.lower()
    spaced = _WORD_BREAK.sub(" ", without_accents(text, "NFKD")).casefold().replace("đ", "d")
    return " ".join(_WORD.findall(spaced))


def without_accents(text: str, form: Literal["NFD", "NFKD"]) -> str:
    if text.isascii():
        return text
    letters = unicodedata.normalize(form, text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def phrases(text: str) -> frozenset[str]:
    return frozenset(fold(phrase) for phrase in text.split(","))


def any_of(phrases: frozenset[str]) -> str:
    """A pattern for any of the phrases as whole words. Chinese has no spaces between words."""
    ordered = sorted(phrases, key=lambda phrase: (-len(phrase), phrase))
    spaced = "|".join(re.escape(phrase) for phrase in ordered if phrase.isascii())
    unspaced = [phrase for phrase in ordered if not phrase.isascii()]
    return "|".join([*unspaced, *([rf"(?<![a-z])(?:{spaced})(?![a-z])"] if spaced else [])])


FAILED = phrases("""
    f, fail, fails, failed, failure, failures, broken, broke, breakdown, fractured, dead, died,
    death, exact, uncensored, not censored, observed, event, ng, nok, interval, interval censored,
    fracture, ruptured, burst, defective, bị lỗi, bị gãy, đứt, cháy, 破坏, 損壞, 擊穿, 斷裂,
    hỏng, đã hỏng, bị hỏng, hư, hư hỏng, hỏng hóc, lỗi, không đạt, gãy, đánh thủng,
    失效, 已失效, 故障, 损坏, 失败, 击穿, 断裂, 不合格""")
SUSPENDED = phrases("""
    s, c, +, susp, suspend, suspended, suspension, suspensions, cens, censor, censored, censoring,
    right, right censored, rc, survived, survival, survivor, survivors, surviving, alive, running,
    still running, working, still working, ok, pass, passed, good, intact, unfailed, not failed,
    no failure, did not fail, runout, run out, removed, withdrawn,
    in service, operating, unbroken, not broken, no breakdown, no fracture, no fail, non failure,
    not yet failed, bình thường, đang chạy, vẫn chạy, đang hoạt động, vẫn hoạt động, không hư,
    chưa hư, không hư hỏng, chưa bị hỏng, không gãy, chưa gãy, không đứt, không cháy,
    không đánh thủng, 未断, 未断裂, 未破坏, 未坏, 运行中, 設限, 刪失, 未損壞, 未擊穿, 未斷裂,
    không hỏng, chưa hỏng, không bị hỏng, không lỗi, còn tốt, tốt, đạt, còn hoạt động, hoạt động,
    còn làm việc, còn sống, kiểm duyệt, bị kiểm duyệt, cắt cụt, tạm dừng, dừng thử,
    截尾, 右截尾, 删失, 右删失, 未失效, 无失效, 未故障, 无故障, 未损坏, 未击穿, 正常, 完好, 中止,
    悬置, 存活, 合格""")
LEFT_CENSORED = phrases("left, left censored, 左截尾, 左删失")
YES = phrases("yes, y, true, x, có, 是")
NO = phrases("no, n, false, không, 否")
STATUS_WORDS = FAILED | SUSPENDED | LEFT_CENSORED

OPEN_END = frozenset({"", "*", "-", "–", "—", ".", "∞", "inf", "+inf", "-inf", "infinity", "na"})
"""What stands for the missing side of an interval, in lower case."""
NOT_A_VALUE = phrases("n/a, na, nan, null, none, inf, infinity")
GAPS = frozenset(
    {"", "-", "--", "---", "–", "—", "－", "/", "n/a", "n.a.", "na", "none", "null", "无"}
)
"""What people write where a cell does not apply, in lower case."""
NULL_DATES = frozenset(
    day + clock
    for day in """9999-12-31 31.12.9999 31/12/9999 12/31/9999 99991231 0000-00-00 00.00.0000
    00/00/0000 00000000 0001-01-01 1753-01-01 1899-12-30 1899-12-31 1900-01-00 1900-01-01 1/0/1900
    00/01/1900 00.01.1900 1/1/1900 01/01/1900 01.01.1900""".split()  # noqa: SIM905
    for clock in ("", " 00:00", " 00:00:00", "T00:00:00", " 00:00:00.000", " 23:59:59")
) | {"0", 0.0, 99991231.0}
"""What databases and spreadsheets write for no date."""
RULE = re.compile(r"[-=_+|: ]{3,}")
_NO_MODES = NOT_A_VALUE | NO | SUSPENDED - phrases("s, c") | {"0"}
_NOT_YET = _NO_MODES | phrases("still in service, in use, active, ongoing, not yet, present, nat")

_SUMMARIES = phrases("""
    mean, average, avg, median, total, totals, subtotal, grand total, sum, std, stdev,
    st dev, std dev, stddev, standard deviation, variance, mttf, mtbf, trung bình,
    giá trị trung bình, trung vị, tổng, tổng cộng, tổng số, độ lệch chuẩn, 平均, 平均值,
    均值, 中位数, 合计, 总计, 小计, 总和, 标准差, 标准偏差, 方差""")
_CLOSING_SUMMARIES = phrases("""
    min, max, minimum, maximum, range, sd, cv, n, count, lớn nhất, nhỏ nhất, cộng, tb, 最大,
    最小, 最大值, 最小值""")
_REMARKS = phrases("""
    note, notes, remark, remarks, comment, comments, source, end of, tested by, checked by,
    approved by, prepared by, operator, signature, signed, date, exported, generated, printed, page,
    ghi chú, người, ngày, ký tên, nguồn, 备注, 注, 说明, 试验员, 审核, 批准, 日期""")
SUMMARY_LABEL = re.compile(any_of(_SUMMARIES))
CLOSING_SUMMARY_LABEL = re.compile(any_of(_CLOSING_SUMMARIES))
"""These could as well name a lot, so they count only below the data."""
SUSPENDED_PHRASE = re.compile(any_of(SUSPENDED - phrases("s, c, +, right, rc, đạt, tốt, good")))
NO_FAILURE_PHRASE = re.compile(
    SUSPENDED_PHRASE.pattern + "|" + any_of(phrases("""
    end of test, end of the test, end of study, end of observation, test end, test ended, eot,
    test complete, test completed, test stopped, stopped, terminated, truncated, time out, planned,
    scheduled, preventive, preventative, pm, overhaul, retired, decommissioned, upgrade, upgraded,
    no fault, no defect, no damage, nff, in use, ongoing, not applicable, not yet,
    kết thúc, hết thời gian, bảo dưỡng, bảo trì, định kỳ, kế hoạch, 试验结束, 测试结束, 终止, 计划,
    预防, 定期, 大修, 在用""")) + "|^(?:sold|lost|active)$"
)  # fmt: skip
"""Reasons to leave a test other than a failure. They raise a question, and never decide."""
REMARK_LABEL = re.compile(any_of(_REMARKS))
VIETNAMESE_HEADING = re.compile(
    any_of(phrases("thời gian, tuổi thọ, giờ, chu kỳ, trạng thái, nhiệt độ, số lượng, mẫu, stt"))
)


def is_gap(cell: str | float) -> bool:
    return isinstance(cell, str) and len(cell) < 5 and cell.casefold() in GAPS


def is_no_mode(cell: str | float) -> bool:
    """Whether a cell of failure modes says that there was no failure."""
    return is_gap(cell) or cell == 0 or fold(str(cell)) in _NO_MODES


def is_no_date(cell: str | float) -> bool:
    """Whether a cell of dates says that the day has not come."""
    if is_gap(cell) or cell in NULL_DATES:
        return True
    if not isinstance(cell, str) or cell[-1].isdigit():
        return False
    return fold(cell) in _NOT_YET or bool(SUSPENDED_PHRASE.search(fold(cell)))


def bracketed(heading: str) -> list[str]:
    return _BRACKETED.findall(heading)


def without_brackets(heading: str) -> str:
    return _BRACKETED.sub(" ", heading)
