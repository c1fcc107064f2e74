"""The units that may follow a number, or stand in a heading."""

import re
import unicodedata
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray
from scipy.constants import zero_Celsius

from app.files.roles import Role, role_of
from app.files.vocabulary import bracketed, fold

HOURS_IN = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "days": 24.0, "weeks": 168.0}
LIFE_UNITS = frozenset({*HOURS_IN, "ms", "months", "years", "cycles", "km", "miles"})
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
    "°C": "c, oc, deg c, degc, celsius, độ c, 摄氏度, 度",
    "°F": "deg f, degf, fahrenheit",
    "K": "kelvin",
    "%": "%, % rh",
    **{unit: unit for unit in ("V", "kV", "mA", "kN", "MPa", "kPa", "bar", "psi", "Hz", "kg")},
}
_UNITS = {fold(word): unit for unit, words in _SPELLINGS.items() for word in words.split(",")}
# Letter case and the degree sign tell these from "1.2k" and from the status in "120 F".
_SYMBOLS = {"K": "K", "°K": "K", "°F": "°F", "N": "N"}
_NAMING_LETTER = re.compile(r"\w [A-Z]$|(?i:specimen|sample|lot|batch|group)[ _-]\w$")
_BEFORE_A_UNIT = re.compile(r"[/,:：]| in | tính bằng ", re.IGNORECASE)
_LONGEST_UNIT = 30


def unit_named(text: str) -> str | None:
    symbol = unicodedata.normalize("NFKC", text[:_LONGEST_UNIT]).strip()
    return _SYMBOLS.get(symbol) or _UNITS.get(fold(symbol))


def unit_in_heading(heading: str) -> str | None:
    """The unit of `Time (h)`, `Time, days`, `temp_k` or `Hours to failure`."""
    words = fold(heading).split()
    last = words[-1] if len(words) > 1 else ""
    if role_of(heading) is Role.TEMPERATURE or words[:1] == ["t"]:
        last = {"k": "K", "f": "°F"}.get(last, last)
    elif _NAMING_LETTER.search(heading[-_LONGEST_UNIT:]) or re.search(r"\d", "".join(words[-2:])):
        last = ""  # The D of "Specimen D" and the C of "Hours at 180 C" are not the cells' unit.
    spelt_out = [word for word in words if len(word) > 3]
    return next(filter(None, map(unit_named, [*bracketed(heading), last, *spelt_out])), None)


def life_unit_in_titles(titles: list[str]) -> str | None:
    """The unit of `Fan test (days)`, `Time to failure in days`, `寿命/天` or `Unit: days`."""
    stated = [text for title in titles for text in bracketed(title)]
    for title, following in zip_longest(titles, titles[1:], fillvalue=""):
        label, *rest = _BEFORE_A_UNIT.split(title.strip("()[]（）"), maxsplit=1)
        role = role_of(label)
        if role is Role.UNIT or (role is Role.TIME and rest):
            stated.append("".join(rest).strip() or following)
    units = (unit_named(text) for text in stated if len(text) <= _LONGEST_UNIT)
    return next((unit for unit in units if unit in LIFE_UNITS), None)


def celsius(temperatures: NDArray[np.float64], unit: str | None) -> NDArray[np.float64]:
    # Rounded, so that 453.15 K is 180 °C and not 179.99999999999997.
    if unit == "K":
        return np.round(temperatures - zero_Celsius, 10)
    return np.round((temperatures - 32) / 1.8, 10) if unit == "°F" else temperatures
