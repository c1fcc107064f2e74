"""The temperature index, its halving interval and its lower confidence limit (6.3, 7.1)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.constants import zero_Celsius
from scipy.special import stdtrit

from app.compute.errors import NoEstimateError
from app.compute.thermal.regression import Linearity, Regression

CONFIDENCE = 0.95
TI10_TIME = 10_000.0
CURVE_POINTS = 41
_CURVE_MARGIN = 0.05


@dataclass(frozen=True, slots=True)
class Index:
    """TI and the steps to TC. Where there is no lower limit, its figures are NaN."""

    temperature_index: float
    halving_interval: float
    variance: float
    degrees_of_freedom: int
    t: float
    corrected_t: float
    reduced_slope: float
    reduced_variance: float
    index_reciprocal_temperature: float
    limit_reciprocal_temperature: float

    @property
    def lower_limit(self) -> float:
        return _celsius(self.limit_reciprocal_temperature)


@dataclass(frozen=True, slots=True)
class CurvePoint:
    temperature: float
    reciprocal_temperature: float
    time: float
    lower_time: float


def temperature_index(line: Regression, linearity: Linearity, index_time: float) -> Index:
    known, moment = line.known_time_count, line.reciprocal_temperature_variance
    rise = math.log(index_time) - line.mean_log_time
    offset = rise / line.slope
    index_x = line.mean_reciprocal_temperature + offset
    half_x = index_x - math.log(2) / line.slope
    if half_x <= 0:
        raise NoEstimateError(
            f"Life falls so slowly with temperature that the line never comes down to half of "
            f"{index_time:g} h. Ask for a longer `index_time`, or age over a wider range of "
            "temperatures.",
            "/index_time",
        )

    variance = (
        linearity.denominator_degrees_of_freedom * linearity.adjusted_within_variance
        + linearity.numerator_degrees_of_freedom * line.lack_of_fit_variance
    ) / (known - 2)
    t = float(stdtrit(known - 2, CONFIDENCE))
    corrected_t = 1 / (1 / t - (1 - known / line.specimens) / (known / 8 + 4.5))

    # Fieller's limit: where the lower confidence curve meets the index time.
    reduced_slope = line.slope - corrected_t**2 * variance / (known * line.slope * moment)
    reduced_variance = limit_x = math.nan
    if reduced_slope > 0:
        reduced_variance = variance / known * (reduced_slope / line.slope + offset**2 / moment)
        reach = rise + corrected_t * math.sqrt(reduced_variance)
        limit_x = line.mean_reciprocal_temperature + reach / reduced_slope
    return Index(
        temperature_index=_celsius(index_x),
        halving_interval=_celsius(half_x) - _celsius(index_x),
        variance=variance,
        degrees_of_freedom=known - 2,
        t=t,
        corrected_t=corrected_t,
        reduced_slope=reduced_slope,
        reduced_variance=reduced_variance,
        index_reciprocal_temperature=index_x,
        limit_reciprocal_temperature=limit_x,
    )


def temperature_at(line: Regression, time: float) -> float:
    """The °C at which the line gives this time; NaN if it never comes down to it."""
    x = line.mean_reciprocal_temperature + (math.log(time) - line.mean_log_time) / line.slope
    return _celsius(x) if x > 0 else math.nan


def endurance_curve(line: Regression, index: Index, ageing_x: Sequence[float]) -> list[CurvePoint]:
    """The line and its lower limit, from a little below TC to a little above the hottest group."""
    hot = min(*ageing_x, index.index_reciprocal_temperature)
    cold = max(*ageing_x, index.index_reciprocal_temperature)
    # A very remote TC is left off: it would squeeze the data into a corner of the graph.
    if cold < index.limit_reciprocal_temperature < 2 * cold - hot:
        cold = index.limit_reciprocal_temperature
    margin = _CURVE_MARGIN * min(cold - hot, hot)
    x = np.linspace(cold + margin, hot - margin, CURVE_POINTS)

    offsets = x - line.mean_reciprocal_temperature
    fitted = line.mean_log_time + line.slope * offsets
    leverage = (1 + offsets**2 / line.reciprocal_temperature_variance) / line.known_time_count
    lower = fitted - index.corrected_t * np.sqrt(index.variance * leverage)
    with np.errstate(over="ignore"):
        points = np.array([1 / x - zero_Celsius, x, np.exp(fitted), np.exp(lower)])
    return [CurvePoint(*point) for point in points.T.tolist()]


def _celsius(reciprocal_temperature: float) -> float:
    return 1 / reciprocal_temperature - zero_Celsius
