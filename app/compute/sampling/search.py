"""The first whole number at which a condition starts to hold."""

from bisect import bisect_left
from collections.abc import Callable

# A probability this close to its limit equals it but for rounding: 1/10 meets a risk of 0.1.
TIE = 1e-10


def within(risk: float, limit: float) -> bool:
    return risk <= limit * (1 + TIE)


def first_true(holds: Callable[[int], bool], low: int, high: int, guess: int) -> int:
    """The first of low…high from which `holds` is true, or high + 1. A near guess saves work."""
    probe, stride = min(max(guess, low), high), 1
    while low <= probe <= high:
        if holds(probe):
            high, probe = probe - 1, probe - stride
        else:
            low, probe = probe + 1, probe + stride
        stride *= 2
    return low + bisect_left(range(low, high + 1), True, key=holds)
