"""Failure modes, and the remaining ones together, on one probability paper."""

from dataclasses import dataclass, replace

import numpy as np

from app.compute.arrays import Flags
from app.compute.life.band import combined_band
from app.compute.life.competing import CompetingModes
from app.compute.life.fit import LifeOptions
from app.compute.life.modes import ModedSample
from app.compute.likelihood.figures import Asked
from app.compute.samples.lots import Lots
from app.compute.weibull.paper import plotting_positions
from app.reports.charts.comparison import named_trace
from app.reports.charts.fit import line_of, paper_title
from app.reports.charts.model import Chart
from app.reports.charts.paper import MOST_MARKS, Paper, Trace, fractions_near, paper_chart
from app.reports.charts.parts import bounds_label, first_few, life_label, shortened
from app.reports.wording import Wording
from app.schemas.modes import FailureModes, ModeResult
from app.schemas.reports import ReportDetails
from app.schemas.sample import Sample
from app.tables import load_tables


@dataclass(frozen=True)
class FittedModes:
    sample: Sample
    moded: ModedSample
    lots: Lots
    """One for each mode."""
    remaining: Flags
    options: LifeOptions
    answer: FailureModes

    @property
    def is_combined(self) -> bool:
        return all(one.fit or one.removed for one in self.answer.modes)

    @property
    def fits_poorly(self) -> bool:
        return any(one.fit and one.fit.fits_poorly and not one.removed for one in self.answer.modes)

    def whole_name(self, say: Wording) -> str:
        return say("all_modes" if self.remaining.all() else "remaining_modes")


def mode_name(mode: ModeResult, say: Wording) -> str:
    return say("removed", name=shortened(mode.mode)) if mode.removed else shortened(mode.mode)


def modes_charts(fitted: FittedModes, say: Wording, details: ReportDetails) -> list[Chart]:
    """Each mode's points and line; then the remaining modes together, with their bounds."""
    options, answer = fitted.options, fitted.answer
    paper, title = (
        Paper.of(options.distribution),
        paper_title(options.distribution, say, fitted.fits_poorly),
    )
    notes = [say("life.from_new")] * bool(options.asked.age)
    drawn, left_out = first_few(answer.modes, say)
    traces = [
        named_trace(mode_name(mode, say), fitted.lots.take(np.array([place])), mode.fit, say)
        for place, mode in enumerate(drawn)
    ]
    positions = plotting_positions(fitted.moded.lots(fitted.remaining[None]))
    points = np.append(positions.fractions, 0.1)
    reach = fractions_near(points, [0.01, 0.9, *options.asked.life_fractions])
    each = paper_chart(
        say("each_title", title=title),
        paper,
        # A flat line would stretch the time axis until the points could not be told apart.
        [_within_the_points(trace, mode) for trace, mode in zip(traces, drawn, strict=True)],
        say,
        details,
        notes=[say("others_suspended"), *notes, *left_out],
    )
    if not fitted.is_combined:
        return [each]
    lots = fitted.lots.take(np.flatnonzero(fitted.remaining))
    new_units = CompetingModes.of(lots, replace(options, asked=Asked()))
    band = combined_band(fitted.lots, fitted.remaining, options, reach, load_tables().weibull)
    marked = answer.lives if len(answer.lives) <= MOST_MARKS and not options.asked.age else []
    together = paper_chart(
        say("together_title", title=title, name=fitted.whole_name(say)),
        paper,
        [Trace(fitted.whole_name(say), positions, new_units.life_estimates, band=band)],
        say,
        details,
        bounds_label=bounds_label(say, options.asked.confidence),
        notes=notes,
        reach=reach,
        marks=[
            (f"{life_label(say, life.fraction)} = {say.number.rounded(life.estimate)}", life)
            for life in marked
        ],
    )
    return [each, together]


def _within_the_points(trace: Trace, mode: ModeResult) -> Trace:
    fraction_at = line_of(mode.fit).fractions_failed if mode.fit else None
    return replace(trace, life_at=None, fraction_at=fraction_at)
