"""The units that may follow a number, or stand in a heading."""

import re
import unicodedata
from functools import lru_cache
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray
from scipy.constants import zero_Celsius

from app.files.roles import Role, role_of
from app.files.scales import names_factor
from app.files.vocabulary import CACHED_TEXTS, bracketed, fold

HOURS_IN = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "days": 24.0, "weeks": 168.0}
SCALED = "multiples of a unit"
"""Such as thousands of hours. Which way `x1000` points is a matter of habit, so none is undone."""
LIFE_UNITS = frozenset({*HOURS_IN, "ms", "months", "years", "cycles", "km", "miles", SCALED})
TEMPERATURE_UNITS = frozenset({"°C", "°F", "K"})

_SPELLINGS = {
    "ms": "ms",
    "s": "s, sec, secs, second, seconds, giây, 秒",
    "min": "min, mins, minute, minutes, phút, 分钟",
    "h": "h, hr, hrs, hour, hours, giờ, 小时",
    "days": "d, day, days, ngày, 天",
    "weeks": "wk, week, weeks, tuần, 周",
    "months": "month, months, tháng, 月",
    "years": "yr, year, years, năm, 年",
    "cycles": "cycle, cycles, chu kỳ, chu kì, lần, 次",
    "km": "km, 公里",
    "miles": "mi, mile, miles",
    SCALED: SCALED,
    "°C": "c, oc, deg c, degc, celsius, độ c, 摄氏度, 度",
    "°F": "deg f, degf, fahrenheit",
    "K": "kelvin, kelvins",
    "%": "%, % rh",
    **{unit: unit for unit in ("V", "kV", "mA", "kN", "MPa", "kPa", "bar", "psi", "Hz", "kg")},
}
_UNITS = {fold(word): unit for unit, words in _SPELLINGS.items() for word in words.split(",")}
_SPELT = {word.strip() for words in _SPELLINGS.values() for word in words.split(",")}
# Letter case and the degree sign tell these from "1.2k" and from the status in "120 F".
_SYMBOLS = {"K": "K", "°K": "K", "°F": "°F", "N": "N"}
_NAMING_LETTER = re.compile(r"\w [A-Z]$|(?i:specimen|sample|lot|batch|group)[ _-]\w$")
_BEFORE_A_UNIT = re.compile(r"[/,:：]| in | tính bằng ", re.IGNORECASE)
_COUNTED_UNIT = re.compile("(天|周|月|年|分钟|秒)数")
_ABSOLUTE = re.compile("absolute|tuyet doi|绝对|热力学")
# "Days to failure" and "Ageing days" could head a column; "Life over several weeks" could not.
_HEADING_LIKE = re.compile(r"(?:number of |so )?\w+ (?:to|until|of|on|den|toi) |\w+(?: \w+)?$")
_OTHER_TEMPERATURE = re.compile("toleran|uniform|accura|uncertain|step|interval|ambient|room|rise")
_SEXAGESIMAL = re.compile(r"\b([hm])\w{0,2}\]?:(?:mm?|ss?|min|sec)\b", re.IGNORECASE)
_LONGEST_UNIT = 30


@lru_cache(maxsize=CACHED_TEXTS)
def unit_named(text: str) -> str | None:
    symbol = unicodedata.normalize("NFKC", text[:_LONGEST_UNIT]).strip()
    return _SYMBOLS.get(symbol) or _UNITS.get(fold(symbol))


def unit_in_heading(heading: str) -> str | None:
    """The unit of `Time (h)`, `Time, days`, `temp_k` or `Hours to failure`."""
    role = role_of(heading)
    if sexagesimal := _SEXAGESIMAL.search(heading):
        return "h" if sexagesimal[1].casefold() == "h" else "min"
    if role is not Role.TEMPERATURE and names_factor(heading):
        return SCALED
    words = fold(_without_lookalikes(heading)).split()
    last = words[-1] if len(words) > 1 else ""
    if role is Role.TEMPERATURE or words[:1] == ["t"]:
        last = "K" if _ABSOLUTE.search(fold(heading)) else {"k": "K", "f": "°F"}.get(last, last)
    elif _NAMING_LETTER.search(heading[-_LONGEST_UNIT:]) or re.search(r"\d", "".join(words[-2:])):
        last = ""  # The D of "Specimen D" and the C of "Hours at 180 C" are not the cells' unit.
    spelt_out = [word for word in words if len(word) > 3 or word == "day"]
    spelt_out += _COUNTED_UNIT.findall(heading)
    return next(filter(None, map(unit_named, [*bracketed(heading), last, *spelt_out])), None)


def _without_lookalikes(heading: str) -> str:
    """Without their accents, `giấy` (paper) and `dây` (wire) would be seconds and days."""

    def kept(match: re.Match[str]) -> str:
        word = match[0]
        is_lookalike = not word.isascii() and fold(word) in _UNITS and word.lower() not in _SPELT
        return "" if is_lookalike and fold(word).isascii() else word

    if heading.isascii():
        return heading
    return re.sub(r"[^\W\d_]{3,}", kept, unicodedata.normalize("NFC", heading))


def unit_stated(text: str) -> str | None:
    """The unit in a cell that holds nothing else, which may have a factor."""
    return SCALED if names_factor(f"({text})") else unit_named(text)


def life_unit_in_titles(titles: list[str]) -> str | None:
    """The unit of `Fan test (days)`, `Time to failure in days`, `寿命/天` or `Unit: days`."""
    stated = [text for title in titles for text in bracketed(title)]
    for title, following in zip_longest(titles, titles[1:], fillvalue=""):
        label, *rest = _BEFORE_A_UNIT.split(title.strip("()[]（）"), maxsplit=1)
        role = role_of(label)
        if role is Role.UNIT:
            stated.append(unit_stated("".join(rest).strip() or following) or "")
        elif role is Role.TIME and names_factor(title):
            stated.insert(0, SCALED)
        elif role is Role.TIME and rest:
            stated.append("".join(rest).strip() or following)
        elif role is Role.TIME and _is_label(title, following) and _HEADING_LIKE.match(fold(title)):
            stated.append(unit_in_heading(title) or "")
    units = (unit_named(text) for text in stated if len(text) <= _LONGEST_UNIT)
    return next((unit for unit in units if unit in LIFE_UNITS), None)


def temperature_unit_in(texts: list[str]) -> str | None:
    """The unit of `Temperature (°F)` or `Temperatures in kelvin`."""
    for text, following in zip_longest(texts, texts[1:], fillvalue=""):
        if role_of(text) is Role.TEMPERATURE and _is_label(text, following):
            unit = unit_in_heading(text)
            if unit in TEMPERATURE_UNITS and not _OTHER_TEMPERATURE.search(fold(text)):
                return unit
    return None


def _is_label(text: str, following: str) -> bool:
    """`Test days: 30` and `Temperature step 20 K` give a figure of their own, in their own unit."""
    return not re.search(r"\d", text + following.lstrip("±+-")[:1])


def celsius(temperatures: NDArray[np.float64], unit: str | None) -> NDArray[np.float64]:
    # Rounded, so that 453.15 K is 180 °C and not 179.99999999999997.
    if unit == "K":
        return np.round(temperatures - zero_Celsius, 10)
    return np.round((temperatures - 32) / 1.8, 10) if unit == "°F" else temperatures
