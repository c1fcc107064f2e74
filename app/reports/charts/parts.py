"""What the graphs of several analyses share."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from app.compute.arrays import Floats
from app.compute.confidence import Confidence
from app.reports.charts.axes import Span, span_of
from app.reports.charts.model import BLUE, PALETTE, Area, Curve, Series, Stroke
from app.reports.numerals import CHOSEN_DIGITS
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails

ItemT = TypeVar("ItemT")


def with_unit(name: str, unit: str | None) -> str:
    return f"{name} ({unit})" if unit else name


def shortened(name: str, most: int = 40) -> str:
    """A user's name for a lot or a mode, on one short line."""
    line = " ".join(name.split())
    return line if len(line) <= most else f"{line[: most - 1]}…"


def time_label(say: Wording, details: ReportDetails) -> str:
    return with_unit(details.time_name or say("time"), details.time_unit)


def bounds_label(say: Wording, confidence: Confidence) -> str:
    return say(f"bounds.{confidence.sides}", level=say.number.percent(confidence.level))


def life_label(say: Wording, fraction: float) -> str:
    """B10 where a tenth has failed."""
    percent = say.number.percentage(100 * fraction, CHOSEN_DIGITS)
    return f"B({percent})" if "⁻" in percent else f"B{percent}"


def first_few(items: Sequence[ItemT], say: Wording) -> tuple[Sequence[ItemT], list[str]]:
    """As many as there are colours, and a note if there are more."""
    shown = items[: len(PALETTE)]
    note = say("common.paper.left_out", shown=len(shown), count=say.number.whole(len(items)))
    return shown, [note] * (len(shown) < len(items))


def widened(span: Span, bounds: ArrayLike) -> Span:
    """To hold the bounds, but by at most half of itself on each side."""
    reach = (span[1] - span[0]) / 2
    near = np.asarray(bounds, dtype=float).clip(span[0] - reach, span[1] + reach)
    return span_of(span, near, margin=0.02)


def band(
    along: Floats,
    lower: Floats,
    upper: Floats,
    label: str,
    across: Span,
    *,
    sideways: bool,
    colour: str = BLUE,
) -> list[Series]:
    """Two bounds, tinted between. An infinite one runs off the span `across` them."""

    def placed(steps: ArrayLike, bounds: ArrayLike) -> tuple[ArrayLike, ArrayLike]:
        return (bounds, steps) if sideways else (steps, bounds)

    reach = 10 * (across[1] - across[0])
    low, high = (bound.clip(across[0] - reach, across[1] + reach) for bound in (lower, upper))
    both = np.isfinite(low + high)
    outline = np.append(along[both], along[both][::-1]), np.append(low[both], high[both][::-1])
    return [
        Area(*placed(*outline), label, colour),
        *(Curve(*placed(along, bound), label, colour, Stroke.DASHED) for bound in (lower, upper)),
    ]
