"""What the graphs of several analyses share."""

import numpy as np
from numpy.typing import ArrayLike

from app.compute.arrays import Floats
from app.compute.confidence import Confidence
from app.reports.charts.axes import Span
from app.reports.charts.model import BLUE, Area, Curve, Series, Stroke
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails


def with_unit(name: str, unit: str | None) -> str:
    return f"{name} ({unit})" if unit else name


def time_label(say: Wording, details: ReportDetails) -> str:
    return with_unit(details.time_name or say("time"), details.time_unit)


def bounds_label(say: Wording, confidence: Confidence) -> str:
    return say(f"bounds.{confidence.sides}", level=say.number.percent(confidence.level))


def life_label(say: Wording, fraction: float) -> str:
    return "B" + say.number.short(100 * fraction, 15)


def band(
    along: Floats, lower: Floats, upper: Floats, label: str, across: Span, *, sideways: bool
) -> list[Series]:
    """Two bounds, tinted between. An infinite one runs off the span `across` them."""

    def placed(steps: ArrayLike, bounds: ArrayLike) -> tuple[ArrayLike, ArrayLike]:
        return (bounds, steps) if sideways else (steps, bounds)

    reach = 10 * (across[1] - across[0])
    lower, upper = (bound.clip(across[0] - reach, across[1] + reach) for bound in (lower, upper))
    both = np.isfinite(lower + upper)
    outline = np.append(along[both], along[both][::-1]), np.append(lower[both], upper[both][::-1])
    return [
        Area(*placed(*outline), label, BLUE),
        *(Curve(*placed(along, bound), label, BLUE, Stroke.DASHED) for bound in (lower, upper)),
    ]
