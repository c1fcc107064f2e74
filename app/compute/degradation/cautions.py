"""What a reader must know before acting on a life that was inferred from wear."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.compute.arrays import Flags
from app.compute.degradation.ageing import SIGNIFICANCE, AgeingFit
from app.compute.degradation.paths import Crossings
from app.compute.kelvins import kelvin_notices
from app.compute.notices import Joined, Notice, Phrase, Text

FAR_KELVINS = 25
"""IEC 60216-3's limit of extrapolation."""
FAR_TIME_RATIO = 3
DIFFERENT_LIFE_RATIO = 1.1
_MOST_NAMED_UNITS = 5


def ageing_notices(
    fit: AgeingFit, use_temperatures: Sequence[float], has_windows: bool
) -> Iterator[Notice]:
    ovens = fit.cells.aged_temperatures
    yield Notice.of("thermal_degradation.not_iec_60216")
    yield from kelvin_notices(ovens.tolist(), use_temperatures)
    if not fit.shows_acceleration:
        yield Notice.of("thermal_degradation.no_bounds")
    if not fit.has_scatter:
        yield Notice.of("thermal_degradation.no_scatter")
    elif (test := fit.lack_of_fit()) is None:
        yield Notice.of("thermal_degradation.fit_not_tested")
    elif test.p_value < SIGNIFICANCE:
        yield Notice.of("thermal_degradation.lack_of_fit", p=test.p_value)
    if len(ovens) == 2:
        yield Notice.of("thermal_degradation.two_temperatures")
    if not fit.reaches_end_point:
        yield Notice.of("thermal_degradation.end_point_not_reached")
    asked = np.array([fit.temperature_index().estimate, *use_temperatures])
    beyond = np.maximum(ovens[0] - asked, asked - ovens[-1])
    if beyond.max() > FAR_KELVINS:
        yield Notice.of(
            "thermal_degradation.far_extrapolation",
            temperature=asked[beyond.argmax()],
            distance=beyond.max(),
            limit=FAR_KELVINS,
        )
    if has_windows:
        yield Notice.of("thermal_degradation.window_not_used")


def path_notices(crossings: Crossings) -> Iterator[Notice]:
    lines, names = crossings.lines, crossings.readings.names
    yield Notice.of("degradation.crossings_as_observed")
    if not lines.crosses.all():
        yield Notice.of("degradation.never_crosses", units=_named(names, ~lines.crosses))
    outlives = crossings.have_passed & (crossings.extrapolations > DIFFERENT_LIFE_RATIO)
    if outlives.any():
        yield Notice.of("degradation.passed_end_point", units=_named(names, outlives))
    ratios = np.where(lines.crosses, crossings.extrapolations, 0)
    if (far := ratios > FAR_TIME_RATIO).any():
        yield Notice.of(
            "degradation.far_extrapolation",
            units=_named(names, far),
            limit=FAR_TIME_RATIO,
            ratio=ratios.max(),
        )
    if left_out := len(crossings.readings.times) - lines.reading_counts.sum():
        yield Notice.of("degradation.time_zero_not_used", count=left_out)
    life = lines.median_crossing_time
    for other in filter(crossings.fits_as_well, crossings.other_lines):
        lives = life, other.median_crossing_time
        if max(lives) > DIFFERENT_LIFE_RATIO * min(lives):
            yield Notice.of(
                "degradation.path_decides",
                path=Phrase(f"degradation.path.{other.path}"),
                other=_time(other.median_crossing_time),
                chosen=_time(life),
            )


def _time(time: float) -> Text:
    if np.isinf(time):
        return Phrase("degradation.never")
    return Phrase("degradation.rounded", time=float(f"{time:.3g}"))


def _named(names: Sequence[str], chosen: Flags) -> Text:
    units = np.flatnonzero(chosen)
    shown = Joined([names[unit] for unit in units[:_MOST_NAMED_UNITS]])
    if len(units) <= _MOST_NAMED_UNITS:
        return shown
    return Phrase("degradation.and_more", shown=shown, count=len(units) - _MOST_NAMED_UNITS)
