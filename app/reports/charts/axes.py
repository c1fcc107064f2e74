"""Axes with round, legible ticks, over any range that a double can hold."""

import math
from collections.abc import Callable, Iterable
from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import zero_Celsius

from app.compute.arrays import Floats
from app.reports.charts.model import Axis
from app.reports.numerals import Numerals, power_of_ten

Span = tuple[float, float]
Transform = Callable[[Floats], Floats]

# How many characters fit along a horizontal axis, and how many labels up a vertical one.
_COLUMNS, _ROWS = 80, 20
_LOG_LIMITS = (-320, 308)
_LINEAR_LIMIT = 1e307
# Each in the order in which they claim room on the axis.
_MAIN_PERCENTS = (
    *(50, 10, 90, 1, 99),
    *(float(f"1e-{power}") for power in range(1, 15)),
    *(round(100 - 10.0**-power, power) for power in range(1, 5)),
)
_FINER_PERCENTS = (
    *(5, 20, 2, 30, 70, 80, 95, 40, 60, 3),
    *(float(f"{digit}e-{power}") for digit in (5, 2) for power in range(1, 15)),
)


def logs(values: ArrayLike) -> Floats:
    """Where values lie on a logarithmic axis. What is not positive lies nowhere: NaN."""
    numbers = np.asarray(values, dtype=float)
    positions: Floats = np.log10(np.where(numbers > 0, numbers, np.nan))
    return positions


def reciprocals(celsius: ArrayLike) -> Floats:
    """Where temperatures lie on an Arrhenius axis, on which they rise to the right."""
    positions: Floats = -1 / (np.asarray(celsius, dtype=float) + zero_Celsius)
    return positions


def span_of(*positions: ArrayLike, margin: float = 0.05, least: float = 0.0) -> Span:
    """The range that holds all finite positions, with room around them."""
    joined = np.concatenate([np.ravel(np.asarray(part, dtype=float)) for part in positions])
    finite = joined[np.isfinite(joined)].clip(-_LINEAR_LIMIT, _LINEAR_LIMIT)
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
    size = max(abs(low), abs(high))
    room = margin * (high - low) if high > low else least or 0.1 * size or 1.0
    room = max(room, 1e-11 * size, 1e-280)
    return low - room, high + room


def linear_axis(label: str, span: Span, number: Numerals, *, vertical: bool = False) -> Axis:
    return _evenly_ticked(label, span, span, lambda values: values, number, vertical)


def arrhenius_axis(label: str, span: Span, number: Numerals) -> Axis:
    """`span` is in `reciprocals`, and the ticks are in °C."""
    low, high = span
    if high < low / 2:
        celsius = (-1 / low - zero_Celsius, -1 / high - zero_Celsius)
        return _evenly_ticked(label, span, celsius, reciprocals, number, False)
    # Equal steps would crowd at the hot end, so each tick is as round as its own neighbourhood.
    width = (high - low) / 10
    rounds = []
    for position in np.linspace(low, min(high, -width), 10).tolist():
        step = _round_step(max(width / position / position / 2, 1e-13))
        rounds.append(float(f"{round((-1 / position - zero_Celsius) / step) * step:.15g}"))
    ticks = zip(reciprocals(rounds).tolist(), map(number.exact, rounds), strict=True)
    return Axis(label, low, high, _spaced(ticks, span, False))


def log_axis(label: str, span: Span, number: Numerals, *, vertical: bool = False) -> Axis:
    """`span` is in `logs`."""
    span = low, high = min(span[0], span[1] - 1e-12), span[1]
    if high - low < 0.8 and _LOG_LIMITS[0] < low < high < _LOG_LIMITS[1]:
        return _evenly_ticked(label, span, (10**low, 10**high), logs, number, vertical)
    stride = max(1, round(_round_step((high - low) / 8)))
    decades = range(math.floor(low / stride) * stride, math.ceil(high) + 1, stride)
    plain = low > -3.4 and high < 7

    def written(digit: int, decade: int) -> str:
        if plain:
            return number.exact(float(f"{digit}e{decade}"))
        return f"{digit}×" * (digit > 1) + power_of_ten(decade)

    for digits in [(1, 2, 3, 5, 7), (1, 2, 5), (1,)][(high - low > 1.5) + (high - low > 4) :]:
        ticks = {
            decade + math.log10(digit): written(digit, decade)
            for digit, decade in product(digits, decades)
        }
        if _all_fit(ticks, span, vertical):
            break
    between = range(2, 10) if high - low < 8 else ()
    minor = [decade + math.log10(digit) for decade in decades for digit in between]
    return Axis(label, low, high, _spaced(ticks.items(), span, vertical), _within(minor, span))


def probability_axis(label: str, span: Span, height_of: Transform, number: Numerals) -> Axis:
    """A vertical axis in percent failed."""
    # Over many decades, only whole decades give an even rhythm.
    finer = _FINER_PERCENTS if span[1] - span[0] < 13 else ()
    percents = (*_MAIN_PERCENTS, *finer)
    heights = height_of(np.array(percents) / 100).tolist()
    ticks = _spaced(zip(heights, map(number.exact, percents), strict=True), span, True)
    return Axis(label, *span, ticks)


def _evenly_ticked(
    label: str, span: Span, values: Span, place: Transform, number: Numerals, vertical: bool
) -> Axis:
    """Ticks at equal steps of value: the finest step whose labels all fit."""
    low, high = values
    ticks: dict[float, str] = {}
    for count in (12, 8, 5, 3):
        step = _round_step(max(high - low, 1e-14 * abs(high), 1e-320) / count)
        multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
        rounds = [float(f"{multiple * step:.15g}") for multiple in multiples]
        ticks = dict(zip(place(np.array(rounds)).tolist(), map(number.exact, rounds), strict=True))
        if _all_fit(ticks, span, vertical):
            break
    return Axis(label, *span, _spaced(ticks.items(), span, vertical))


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return decade * next((digit for digit in (1, 2, 5) if digit * decade >= least), 10)


def _within(positions: Iterable[float], span: Span) -> list[float]:
    return [position for position in positions if span[0] <= position <= span[1]]


def _all_fit(ticks: dict[float, str], span: Span, vertical: bool) -> bool:
    return len(_spaced(ticks.items(), span, vertical)) == len(_within(ticks, span))


def _spaced(ticks: Iterable[tuple[float, str]], span: Span, vertical: bool) -> dict[float, str]:
    """The ticks within the span, less each whose label would touch an earlier one."""

    def room(one: str, other: str) -> float:
        share = 1 / _ROWS if vertical else ((len(one) + len(other)) / 2 + 1.5) / _COLUMNS
        return share * (span[1] - span[0])

    kept: dict[float, str] = {}
    for position, label in ticks:
        if span[0] <= position <= span[1] and all(
            abs(position - at) >= room(label, other) for at, other in kept.items()
        ):
            kept[position] = label
    return dict(sorted(kept.items()))
