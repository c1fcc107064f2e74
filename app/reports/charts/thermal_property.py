"""The property against ageing time at one temperature (6.1.2, 6.1.4).

The laboratory chooses its window from this graph, so it is drawn from the data alone.
"""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.thermal.endurance import initial_value
from app.compute.thermal.measurements import Measurements
from app.compute.thermal.readings import Readings
from app.compute.thermal.survey import Survey, survey
from app.compute.thermal.windows import Window
from app.reports.charts.axes import Span, linear_axis, log_axis, logs, span_of
from app.reports.charts.model import (
    BLACK,
    BLUE,
    GREY,
    PALETTE,
    RED,
    Area,
    Chart,
    Curve,
    Marker,
    Points,
    Series,
    Stroke,
)
from app.reports.charts.parts import with_unit
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails

MOST_SPECIMEN_CURVES = 50
MOST_CURVE_READINGS = 200

_CANDIDATE_COLOURS = PALETTE[2:]
# Each candidate's bar takes this share of the height, below the data.
_BAR_SPACING = 0.04


@dataclass(frozen=True)
class PropertyGraphs:
    end_point: float
    say: Wording
    details: ReportDetails

    def measured(self, group: Measurements, *, with_candidates: bool) -> Chart:
        say, found = self.say, survey(group, self.end_point)
        times, values = group.aged
        curve, window = found.curve, found.window
        means = logs(curve.times), curve.property_means
        series: list[Series] = [
            Points(logs(times), values, say("values"), GREY),
            Points(*means, say("means"), BLACK, Marker.DIAMOND, prominent=True),
        ]
        crossings = logs([window.end_point_time] if window and window.grade else [])
        x_span, (low, high) = self._spans(group, series, crossings)
        candidates = found.candidates if with_candidates else []
        step = _BAR_SPACING * (high - low)
        y_span = low - step * len(candidates), high
        if window:
            series += self._window(window, y_span)
        for place, candidate in enumerate(candidates):
            series += self._candidate(candidate, place, low - step * place, fitted=not window)
        hours = say.number.rounded(window.end_point_time if window else None)
        label = say("chart_crossing", time=hours)
        series += self._levels(group, x_span) + self._marks(crossings, label)
        return self._chart(group, x_span, y_span, series, self._verdict(group, found, candidates))

    def read(self, group: Readings, specimen_times: Floats) -> Chart:
        say, shown = self.say, min(len(group.counts), MOST_SPECIMEN_CURVES)
        series: list[Series] = []
        for start, count in zip(group.starts[:shown], group.counts, strict=False):
            spread = np.linspace(0, count - 1, MOST_CURVE_READINGS).round().astype(int)
            kept = start + np.unique(spread)
            points = logs(group.times[kept]), group.values[kept]
            series.append(Curve(*points, say("readings"), BLUE, Stroke.FAINT))
        notes = []
        if shown < len(group.counts):
            count = say.number.whole(len(group.counts))
            notes.append(say("note.specimens", shown=shown, count=count))
        if group.counts[:shown].max() > MOST_CURVE_READINGS:
            notes.append(say("note.readings", shown=MOST_CURVE_READINGS))
        crossings = logs(specimen_times[np.isfinite(specimen_times)])
        x_span, y_span = self._spans(group, series, crossings)
        series += self._levels(group, x_span) + self._marks(crossings, say("times"))
        return self._chart(group, x_span, y_span, series, notes)

    def _spans(
        self, group: Measurements | Readings, series: list[Series], crossings: Floats
    ) -> tuple[Span, Span]:
        initial = initial_value(group.unaged_values)
        levels = [self.end_point, self.end_point if initial is None else initial]
        x_span = span_of(crossings, *(one.x for one in series), least=0.5)
        return x_span, span_of(levels, *(one.y for one in series))

    def _levels(self, group: Measurements | Readings, x_span: Span) -> list[Series]:
        say, number = self.say, self.say.number
        label = say("chart_end_point", value=number.exact(self.end_point))
        series: list[Series] = [Curve(x_span, [self.end_point] * 2, label, RED, Stroke.DASHED)]
        if (initial := initial_value(group.unaged_values)) is not None:
            label = say("chart_initial_value", value=number.rounded(initial))
            series.append(Curve(x_span, [initial] * 2, label, GREY, Stroke.DOTTED))
        return series

    def _marks(self, crossings: Floats, label: str) -> list[Series]:
        heights = np.full(len(crossings), self.end_point)
        marks = Points(crossings, heights, label, RED, Marker.SQUARE, prominent=True)
        return [marks] if len(crossings) else []

    def _window(self, window: Window, y_span: Span) -> list[Series]:
        start, end, crossing = logs([window.start, window.end, window.end_point_time])
        label = self.say("chart_window", hours=self._hours(window))
        values = [window.start_value, window.end_value]
        series: list[Series] = [
            Area([start, end, end, start], np.repeat(y_span, 2), label),
            Curve([start, end], values, self.say("window_line")),
        ]
        if window.grade:
            reach = [start, end, crossing], [*values, self.end_point]
            series.append(Curve(*reach, "", BLUE, Stroke.DOTTED))
        return series

    def _candidate(
        self, window: Window, place: int, height: float, *, fitted: bool
    ) -> list[Series]:
        """A bar under its ageing times, and its line too where no chosen one would hide it."""
        ends, colour = logs([window.start, window.end]), _CANDIDATE_COLOURS[place]
        line = Curve(ends, [window.start_value, window.end_value], "", colour, Stroke.DASHED)
        return [
            Curve(ends, [height] * 2, self._described(window), colour),
            Points(ends, [height] * 2, "", colour, Marker.UP),
            *[line] * fitted,
        ]

    def _verdict(self, group: Measurements, found: Survey, candidates: list[Window]) -> list[str]:
        say, window, notes = self.say, found.window, []
        if window:
            key = "note.window_given" if group.window else "note.window_chosen"
            notes.append(say(key, window=self._described(window)))
        elif group.window:
            notes.append(say("note.window_too_narrow"))
        if not found.admissible_count:
            notes.append(say("note.nearest_misses" if candidates else "note.no_window"))
        elif candidates:
            notes.append(say("note.candidates", count=say.number.whole(found.admissible_count)))
        return notes

    def _described(self, window: Window) -> str:
        rounded = self.say.number.rounded
        return self.say(
            "chart_candidate.short" if window.extrapolation else "chart_candidate.crossing",
            hours=self._hours(window),
            grade=self.say(f"grade.{window.grade}" if window.grade else "not_admissible"),
            f=rounded(window.f, 3),
            strict=rounded(window.critical_f, 3),
            relaxed=rounded(window.relaxed_critical_f, 3),
            extrapolation=rounded(window.extrapolation, 3),
        )

    def _hours(self, window: Window) -> str:
        return "–".join(self.say.number.short(time, 7) for time in (window.start, window.end))

    def _chart(
        self,
        group: Measurements | Readings,
        x_span: Span,
        y_span: Span,
        series: list[Series],
        notes: list[str],
    ) -> Chart:
        say, details = self.say, self.details
        name = with_unit(details.property_name or say("property"), details.property_unit)
        return Chart(
            say("property_title", temperature=say.number.exact(group.oven.temperature)),
            log_axis(say("ageing_time_axis"), x_span, say.number),
            linear_axis(name, y_span, say.number, vertical=True),
            series,
            notes,
        )
