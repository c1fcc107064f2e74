"""Lots overlaid on one probability paper."""

from dataclasses import dataclass, replace

import numpy as np

from app.compute.life.band import life_band
from app.compute.life.fit import LifeOptions
from app.compute.notices import Phrase, Text
from app.compute.samples.lots import Lots
from app.compute.weibull.paper import plotting_positions
from app.reports.charts.fit import line_of, paper_title, parameters_text
from app.reports.charts.model import PALETTE, Chart
from app.reports.charts.paper import Paper, Trace, fractions_near, paper_chart
from app.reports.charts.parts import bounds_label, shortened
from app.reports.wording import Wording
from app.schemas.comparison import ComparisonRequest, LotComparison
from app.schemas.life_fit import LifeLotFit
from app.schemas.reports import ReportDetails
from app.tables import load_tables

_MOST_BANDS = 3


@dataclass(frozen=True)
class ComparedLots:
    request: ComparisonRequest
    lots: Lots
    sound: list[int]
    """The lots whose data are valid."""
    options: LifeOptions
    answer: LotComparison


def lot_name(position: int, name: str | None) -> Text:
    return shortened(name or "") or Phrase("comparison.numbered", number=position + 1)


def named_trace(name: str, lot: Lots, fit: LifeLotFit | None, say: Wording) -> Trace:
    """The points of a batch of one, and its line if it has one."""
    positions = plotting_positions(lot)
    if not (fit and fit.failure_count):
        return Trace(say("life.no_line", name=name), positions)
    key = "life.poor_line" if fit.fits_poorly else "life.named_line"
    return Trace(
        say(key, name=name, parameters=parameters_text(fit, say)), positions, line_of(fit).lives
    )


def comparison_charts(compared: ComparedLots, say: Wording, details: ReportDetails) -> list[Chart]:
    """Each lot's points and own line. Up to three lots have their confidence bands too."""
    options, results, drawn = compared.options, compared.answer.lots, compared.sound[: len(PALETTE)]
    lots = [compared.lots.take(np.array([lot])) for lot in drawn]
    traces = [
        named_trace(say.text(lot_name(place, results[place].id)), lot, results[place].fit, say)
        for place, lot in zip(drawn, lots, strict=True)
    ]
    points = np.concatenate([[0.1], *(one.positions.fractions for one in traces if one.positions)])
    reach = fractions_near(points, [0.01, 0.9])
    if len(traces) <= _MOST_BANDS:
        traces = [
            replace(trace, band=life_band(lot, options, reach, load_tables().weibull))
            for trace, lot in zip(traces, lots, strict=True)
        ]
    empty = say("comma").join(
        say.text(lot_name(place, results[place].id))
        for place, lot in zip(drawn, lots, strict=True)
        if not lot.failure_count[0]
    )
    fits_poorly = any(one.fit and one.fit.fits_poorly for one in results)
    chart = paper_chart(
        paper_title(options.distribution, say, fits_poorly),
        Paper.of(options.distribution),
        # The chart counts the lots that it has no colour for.
        traces + [Trace("")] * (len(compared.sound) - len(drawn)),
        say,
        details,
        bounds_label=bounds_label(say, options.asked.confidence),
        notes=[say("own_lines"), *[say("not_drawn", lots=empty)] * bool(empty)]
        + [say("life.from_new")] * bool(options.asked.age),
        reach=reach,
    )
    return [chart]
