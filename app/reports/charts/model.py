"""A graph as data. Coordinates are already transformed, so that every axis is drawn as linear."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from numpy.typing import ArrayLike

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, RED, GREEN, PURPLE = "#0072b2", "#d55e00", "#009e73", "#cc79a7"
BLACK, GREY = "#222222", "#777777"
PALETTE = (BLUE, RED, GREEN, PURPLE, "#e69f00", "#56b4e9", BLACK, GREY)


class Marker(Enum):
    """The values are matplotlib's."""

    CIRCLE = "o"
    SQUARE = "s"
    DIAMOND = "D"
    UP = "^"
    DOWN = "v"
    RIGHT = ">"
    CROSS = "X"
    PLUS = "P"


class Stroke(Enum):
    SOLID = auto()
    DASHED = auto()
    DOTTED = auto()
    FAINT = auto()


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    ticks: dict[float, str]
    minor_ticks: Sequence[float] = ()


@dataclass(frozen=True)
class Series:
    """What is not finite is skipped. Series with the same label share an entry in the legend."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: str = BLUE


@dataclass(frozen=True)
class Points(Series):
    marker: Marker = Marker.CIRCLE
    prominent: bool = False
    """A result, drawn large and filled, rather than an observation."""


@dataclass(frozen=True)
class Curve(Series):
    stroke: Stroke = Stroke.SOLID


@dataclass(frozen=True)
class Area(Series):
    """A tinted polygon."""


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    notes: Sequence[str] = ()
