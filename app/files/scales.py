"""Headings that say that their numbers are not the plain quantity."""

import re

from app.files.vocabulary import any_of, bracketed, fold, phrases, without_accents

_LONGEST_HEADING = 120

_POWER = r"(?:10 ?\^ ?-?\d|10⁻?[²³⁴⁵⁶]|1e[+-]?\d)"
_TENS = r"(?:10+(?:[ ,.]000)*|1(?:[ ,.]000)+)(?![\d/])"
_NUMBER_WORD = r"(?:(?:hundred|thousand|million)s?|tram|nghin|ngan|trieu|[百千万])"
_FACTOR = rf"(?:(?:(?<![a-z])x|[×*/÷]) ?(?:{_POWER}|{_TENS})|{_POWER}|{_NUMBER_WORD})"
_UNIT = r"(?:h|hrs?|hours?|days?|min|minutes?|seconds?|cycles?|km|miles?|gio|ngay|小时|天|次)"
_QUANTITY = rf"(?:{_UNIT}|times?|life|thoi gian|tuoi tho|时间|寿命)"
_SCALED_UNIT = re.compile(
    rf"(?<![a-z])(?:{_QUANTITY},? ?(?:in )?{_FACTOR}|k ?(?:h|hrs?|hours)|kilo-?(?:hours|cycles)"
    rf"|{_FACTOR} ?(?:of )?{_UNIT})(?![a-z])"
)
_BARE_FACTOR = re.compile(rf"(?:in )?(?:{_FACTOR}|{_TENS} ?{_UNIT})")

_LOGARITHM = re.compile(r"(?<![a-z])(?:log 10\b|(?:log|ln|lg)\b(?! \d)|logarit)|对数")
_RECIPROCAL = re.compile(r"(?<![\w.])(?:10*|10\^\d|10³) ?/ ?[^\W\d]")
_DERIVED_TEMPERATURE = re.compile(any_of(phrases("""
    reciprocal, inverse, rise, delta, difference, range, swing, nghịch đảo, độ tăng, chênh lệch,
    倒数, 温升, 温差""")) + "|δ")  # fmt: skip


def names_factor(text: str) -> bool:
    """True of `Hours (x1000)`, `Time / kh` and `nghìn giờ`; not of `Stopped at 1000 h`."""
    # Not folded, which would lose the signs and turn 10³ into 103.
    plain = without_accents(text[:_LONGEST_HEADING].casefold(), "NFD").replace("_", " ")
    alone = (part.strip() for part in bracketed(plain))
    return bool(_SCALED_UNIT.search(plain)) or any(map(_BARE_FACTOR.fullmatch, alone))


def names_logarithm(heading: str) -> bool:
    return bool(_LOGARITHM.search(fold(heading)))


def names_derived_temperature(heading: str) -> bool:
    """True of `1000/T`, `ln T` and `Temperature rise`."""
    reciprocal = _RECIPROCAL.search(heading[:_LONGEST_HEADING])
    return bool(reciprocal or _DERIVED_TEMPERATURE.search(fold(heading))) or names_logarithm(
        heading
    )
