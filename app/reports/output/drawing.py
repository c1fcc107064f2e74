"""Charts to SVG and PNG. Each call has a figure of its own, and shares only fixed settings."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.textpath import TextToPath

from app.compute.arrays import Floats
from app.reports.charts.model import Area, Chart, Curve, Points, Series, Stroke
from app.reports.output.fonts import CHINESE, FAMILIES
from app.schemas.reports import PlotFormat

PNG_DPI = 144
MOST_MARKERS = 2000

# Lengths are in points.
_WIDTH, _PLOT_HEIGHT = 500, 250
_TITLE_ROOM, _X_LABEL_ROOM, _Y_LABEL_ROOM, _RIGHT_ROOM, _EDGE = 26, 38, 30, 22, 8
_TEXT, _SMALL, _TITLE, _LINE = 9.0, 8.0, 10.5, 12.5
_KEY_ROOM = 42
_MOST_PROMINENT = 20
_INCH = 72
# A line may break at a space or beside a Chinese character, but not between it and its punctuation.
_WORDS = re.compile(
    r"( ?)([（《“]*(?:[一-鿿]|[^ 一-鿿（《“，。、；：）》”]+)?[，。、；：）》”]*(?<=[^ ]))"
)

_STROKES: dict[Stroke, dict[str, Any]] = {
    Stroke.SOLID: {"linewidth": 1.5},
    Stroke.DASHED: {"linewidth": 1.0, "linestyle": (0, (5, 3))},
    Stroke.DOTTED: {"linewidth": 0.9, "linestyle": (0, (1, 2))},
    Stroke.FAINT: {"linewidth": 0.7, "alpha": 0.6, "marker": ".", "markersize": 3},
}
_NO_METADATA = {
    PlotFormat.SVG: {"Date": None, "Creator": None, "Format": None, "Type": None},
    PlotFormat.PNG: {"Software": None},
}

# Set once, on import: a matplotlibrc on the host must not change the bytes.
matplotlib.rcdefaults()
fontManager.addfont(CHINESE)
matplotlib.rcParams.update(
    {
        "font.family": list(FAMILIES),
        "font.size": _TEXT,
        "svg.hashsalt": "lifetest",
        "text.parse_math": False,
        "text.hinting": "no_hinting",
    }
)


def draw(charts: Sequence[Chart], image_format: PlotFormat) -> bytes:
    metadata = {"Title": "; ".join(chart.title for chart in charts)} | _NO_METADATA[image_format]
    image = io.BytesIO()
    figure_of(charts).savefig(image, format=image_format.value, dpi=PNG_DPI, metadata=metadata)
    return image.getvalue()


def figure_of(charts: Sequence[Chart]) -> Figure:
    """One under another, or two abreast where there are more than three."""
    panels = [_Panel.of(chart) for chart in charts]
    abreast = 2 if len(panels) > 3 else 1
    rows = [panels[start : start + abreast] for start in range(0, len(panels), abreast)]
    heights = [max(panel.height for panel in row) for row in rows]
    size = np.array([abreast * _WIDTH, sum(heights)])
    figure = Figure(figsize=(size[0] / _INCH, size[1] / _INCH))
    for row, top in zip(rows, size[1] - np.cumsum([0, *heights[:-1]]), strict=True):
        for column, panel in enumerate(row):
            panel.draw(figure, np.array([column * _WIDTH, top]), size)
    return figure


@dataclass(frozen=True)
class _Panel:
    """A chart with its legend and notes below it, where they can cover no data."""

    chart: Chart
    series: list[Series]
    legend: dict[str, str]
    """Each label, cut to fit."""
    legend_columns: int
    note_lines: list[str]

    @classmethod
    def of(cls, chart: Chart) -> "_Panel":
        series = [
            one for one in chart.series if np.isfinite(np.add(one.x, one.y, dtype=float)).any()
        ]
        room = _WIDTH - 2 * _EDGE
        legend = {
            one.label: _cut(one.label, room - _KEY_ROOM, _SMALL) for one in series if one.label
        }
        widths = np.array([_width(label, _SMALL) + _KEY_ROOM for label in legend.values()])
        columns = next(
            (
                count
                for count in (4, 3, 2)
                if count <= len(widths)
                and sum(column.max() for column in np.array_split(widths, count)) <= room
            ),
            1,
        )
        return cls(
            chart,
            series,
            legend,
            columns,
            _wrapped(" ".join(chart.notes).replace("。 ", "。"), room),
        )

    @property
    def legend_height(self) -> float:
        return -(-len(self.legend) // self.legend_columns) * _LINE

    @property
    def height(self) -> float:
        notes = len(self.note_lines) * _LINE
        return _TITLE_ROOM + _PLOT_HEIGHT + _X_LABEL_ROOM + self.legend_height + notes + _EDGE

    def draw(self, figure: Figure, top_left: Floats, size: Floats) -> None:
        def at(right: float, down: float) -> tuple[float, float]:
            x, y = (top_left + np.array([right, -down])) / size
            return x, y

        chart = self.chart
        left = _Y_LABEL_ROOM + max((_width(t, _TEXT) for t in chart.y.ticks.values()), default=0)
        width, bottom = _WIDTH - left - _RIGHT_ROOM, _TITLE_ROOM + _PLOT_HEIGHT
        axes = figure.add_axes((*at(left, bottom), width / size[0], _PLOT_HEIGHT / size[1]))
        _draw_frame(axes, chart, width)
        keys: dict[str, list[Artist]] = {}
        for one in self.series:
            keys.setdefault(one.label, []).append(_draw_series(axes, one, chart))
        bottom += _X_LABEL_ROOM
        if self.legend:
            # A tuple of artists is drawn as one key.
            handles: list[Any] = [tuple(keys[label][:2]) for label in self.legend]
            figure.legend(
                handles,
                list(self.legend.values()),
                loc="upper center",
                bbox_to_anchor=at(_WIDTH / 2, bottom),
                ncols=self.legend_columns,
                fontsize=_SMALL,
                frameon=False,
                borderpad=0,
                borderaxespad=0,
                labelspacing=0.45,
            )
        for row, line in enumerate(self.note_lines, 1):
            place = at(_WIDTH / 2, bottom + self.legend_height + row * _LINE - 2)
            figure.text(*place, line, fontsize=_SMALL, color="#555555", ha="center")


def _draw_frame(axes: Axes, chart: Chart, width: float) -> None:
    axes.set_title(_cut(chart.title, width, _TITLE), fontsize=_TITLE, y=1, pad=8)
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high), axisbelow=True)
    for drawn, axis, length in ((axes.xaxis, chart.x, width), (axes.yaxis, chart.y, _PLOT_HEIGHT)):
        drawn.set_label_text(_cut(axis.label, length, _TEXT))
        drawn.set_ticks(list(axis.ticks), list(axis.ticks.values()))
        drawn.set_ticks([], minor=True)
    axes.grid(color="#d0d0d0", linewidth=0.6)
    # As two collections, since each of matplotlib's own ticks costs milliseconds.
    faint: dict[str, Any] = {"color": "#ebebeb", "linewidth": 0.5, "zorder": 0}
    axes.vlines(chart.x.minor_ticks, chart.y.low, chart.y.high, **faint)
    axes.hlines(chart.y.minor_ticks, chart.x.low, chart.x.high, **faint)


def _draw_series(axes: Axes, series: Series, chart: Chart) -> Artist:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    look: dict[str, Any] = {"color": series.colour}
    match series:
        case Area():
            return axes.fill(x, y, alpha=0.1, linewidth=0, **look)[0]
        case Curve(stroke=stroke):
            look |= _STROKES[stroke]
        case Points(marker=marker, prominent=prominent):
            x, y = _distinct(x, y, chart)
            look |= {"marker": marker.value, "linestyle": "none", "zorder": 3 + prominent}
            if prominent and len(x) <= _MOST_PROMINENT:
                look |= {"markersize": 6.5, "markeredgecolor": "white", "markeredgewidth": 0.6}
            else:
                look |= {"markersize": 4.5, "markerfacecolor": "none", "markeredgewidth": 0.9}
    return axes.plot(x, y, **look)[0]


def _distinct(x: Floats, y: Floats, chart: Chart) -> tuple[Floats, Floats]:
    """Of too many points, one from each cell of a grid. The rest would be hidden under it."""
    across = (x - chart.x.low) / (chart.x.high - chart.x.low)
    up = (y - chart.y.low) / (chart.y.high - chart.y.low)
    kept = np.flatnonzero((across >= 0) & (across <= 1) & (up >= 0) & (up <= 1))
    cells = 400
    while len(kept) > MOST_MARKERS:
        places = np.floor(across[kept] * cells) * (cells + 1) + np.floor(up[kept] * cells)
        kept = kept[np.unique(places, return_index=True)[1]]
        cells = cells * 3 // 4
    return x[kept], y[kept]


def _width(text: str, size: float) -> float:
    return TextToPath().get_text_width_height_descent(text, FontProperties(size=size), False)[0]


def _cut(text: str, room: float, size: float) -> str:
    text = text.replace("\n", " ")
    while (width := _width(text, size)) > room:
        text = text[: min(len(text) - 2, int(len(text) * room / width))] + "…"
    return text


def _wrapped(text: str, room: float) -> list[str]:
    lines: list[str] = []
    for gap, word in _WORDS.findall(text.replace("\n", " ")):
        if lines and _width(lines[-1] + gap + word, _SMALL) <= room:
            lines[-1] += gap + word
        else:
            lines.append(_cut(word, room, _SMALL))
    return lines
