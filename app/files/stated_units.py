"""Units that a title or a remark speaks of, but that the rows do not hold."""

import re
from collections.abc import Sequence

from app.compute.errors import AmbiguousFileError
from app.files.layout.datasheet import Datasheet
from app.files.vocabulary import any_of, fold, phrases
from app.files.wording import counted, quoted


def _one_of(words: str) -> str:
    return f"(?:{any_of(phrases(words))})"


_COUNT = r"(?<!\d)([1-9]\d{0,8})(?!\d)"
_UNITS = _one_of("unit, units, specimen, specimens, samples, items, pieces, pcs, mẫu, 个, 件, 台")
_SIZE_LABEL = _one_of("""
    sample size, number of units, number of specimens, number of samples, number tested,
    number on test, units tested, units on test, specimens tested, cỡ mẫu, số mẫu, số mẫu thử,
    số lượng mẫu, 样本量, 试样数, 试样数量, 样品数, 样品数量""")
_ON_TEST = _one_of("""
    on test, tested, at each, in each, per temperature, per level, per lot, per group, thử, mỗi,
    试样, 样品""")
_SURVIVED = _one_of("""
    still running, still working, survived, survivors, did not fail, not failed, unfailed,
    suspended, suspensions, censored, runouts, ran out, chưa hỏng, không hỏng, còn hoạt động,
    未失效""")
_THE_REST = _one_of("remaining, remainder, rest, other, others, còn lại, 其余")
_VERB = r"(?:(?:were|are|was|had|have|put) ){0,2}"

_SIZES = (
    # A sample's size may as well be 10 x 10 mm.
    re.compile(rf"{_SIZE_LABEL}(?: n)? {_COUNT}(?! (?:\d|(?:x|mm|cm|m|g|ml|h)\b))"),
    re.compile(rf"{_COUNT} {_UNITS} ?{_VERB}{_ON_TEST}"),
)
_EQUATION = re.compile(rf"\bn ?= ?{_COUNT}(?! ?[^\W_]|[.,]\d)")
_SURVIVORS = re.compile(
    rf"(?:{_COUNT}|{_THE_REST}) ?(?:{_UNITS} ?)?{_VERB}{_SURVIVED}"
    rf"|^(?:survivors|suspensions) {_COUNT}"
)


def ask_about_stated_units(sheet: Datasheet, sizes: Sequence[int], survivors: int) -> None:
    """`sizes` are the units read in each lot or level. Failures alone would understate the life."""
    if sheet.option("status_column"):
        return
    total, least, most = sum(sizes), min(sizes), max(sizes)
    for row, text in sheet.asides.items():
        # A stated size may be that of the whole test, or of each group.
        lacking = any(size != total and size >= most and size > least for size in _sizes_in(text))
        if lacking or (not survivors and _SURVIVORS.search(fold(text))):
            raise AmbiguousFileError(
                f"Row {row} ({quoted(text)}) speaks of units that seem to have no row: the table "
                f"holds {counted(total, 'unit')}, of which {survivors:,} survived. Add each "
                "survivor, as in 1500+. To read the table as it is, set `status_column` to the "
                "column of statuses, or to `none`.",
                "/status_column",
            )


def _sizes_in(text: str) -> list[int]:
    found = [size for pattern in _SIZES for size in pattern.findall(fold(text))]
    return list(map(int, found + _EQUATION.findall(text)))
