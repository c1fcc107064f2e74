"""Axes with round, legible ticks, over any range that a double can hold."""

import math
from collections.abc import Callable, Iterable
from itertools import chain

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
_LOG_LIMIT = 308.0
_LINEAR_LIMIT = 1e307
_PERCENTS = (50, 10, 90, 1, 99, 0.1, 99.9, 5, 20, 2, 30, 70, 0.5, 0.2, 80, 95, 40, 60, 3)
_RARE_PERCENTS = tuple(float(f"{digit}e-{power}") for digit in (1, 5, 2) for power in range(2, 15))
_NINES = tuple(round(100 - 10.0**-power, power) for power in range(2, 10))


def logs(values: ArrayLike) -> Floats:
    """Where values lie on a logarithmic axis. None and what is not positive lie nowhere: NaN."""
    numbers = np.asarray(values, dtype=float)
    return np.log10(np.where(numbers > 0, numbers, np.nan))


def reciprocals(celsius: ArrayLike) -> Floats:
    """Where temperatures lie on an Arrhenius axis, on which they rise to the right."""
    return -1 / (np.asarray(celsius, dtype=float) + zero_Celsius)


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
    # A margin can reach beyond an infinite temperature.
    hottest = span[1] if span[1] < 0 else span[0] / 1000
    celsius = (-1 / span[0] - zero_Celsius, -1 / hottest - zero_Celsius)
    return _evenly_ticked(label, span, celsius, reciprocals, number, False)


def log_axis(label: str, span: Span, number: Numerals, *, vertical: bool = False) -> Axis:
    """`span` is in `logs`."""
    span = low, high = min(span[0], span[1] - 1e-12), span[1]
    if high - low < 0.8 and max(-low, high) < _LOG_LIMIT:
        return _evenly_ticked(label, span, (10**low, 10**high), logs, number, vertical)
    stride = max(1, round(_round_step((high - low) / 8)))
    decades = range(math.floor(low / stride) * stride, math.ceil(high) + 1, stride)
    plain = low > -5 and high < 7
    digits = (1, 2, 5) if high - low < (4 if vertical else 3) else (1,)

    def written(digit: int, decade: int) -> str:
        if plain:
            return number.exact(float(f"{digit}e{decade}"))
        return f"{digit}×" * (digit > 1) + power_of_ten(decade)

    ticks = {
        decade + math.log10(digit): written(digit, decade) for digit in digits for decade in decades
    }
    if not _all_fit(ticks, span, vertical):
        ticks = {float(decade): written(1, decade) for decade in decades}
    between = range(2, 10) if high - low < 8 else ()
    minor = [decade + math.log10(digit) for decade in decades for digit in between]
    return Axis(label, low, high, _spaced(ticks.items(), span, vertical), _within(minor, span))


def probability_axis(label: str, span: Span, height_of: Transform, number: Numerals) -> Axis:
    """A vertical axis in percent failed."""
    common, finer = _PERCENTS[:7], _PERCENTS[7:]
    # Over many decades, only whole decades give an even rhythm.
    rare, finer = (_RARE_PERCENTS[:13], ()) if span[1] - span[0] > 13 else (_RARE_PERCENTS, finer)
    percents = list(chain(common, rare[:13], _NINES, finer, rare[13:]))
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
        step = _round_step(max(high - low, 1e-14 * abs(high), 1e-300) / count)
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
