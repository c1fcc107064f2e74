"""One sample's fit on its family's probability paper."""

import math
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from app.compute.confidence import Sides
from app.compute.life.band import LifeBand, life_band
from app.compute.life.fit import LifeOptions
from app.compute.life.line import FittedLine
from app.compute.likelihood.families import FAMILIES, Distribution
from app.compute.samples.lots import Lots
from app.compute.weibull.options import FitOptions
from app.compute.weibull.paper import Positions, plotting_positions
from app.reports.charts.model import Chart
from app.reports.charts.paper import MOST_MARKS, Paper, Trace, fractions_near, paper_chart
from app.reports.charts.parts import bounds_label, life_label
from app.reports.numerals import DIGITS
from app.reports.wording import Wording
from app.schemas.life_fit import LifeFit, LifeLotFit
from app.schemas.reports import ReportDetails
from app.schemas.sample import Sample
from app.schemas.weibull import WeibullFit
from app.tables import load_tables

FitT = TypeVar("FitT", WeibullFit, LifeFit)
AnyFit = WeibullFit | LifeLotFit


@dataclass(frozen=True)
class FittedSample(Generic[FitT]):
    sample: Sample
    lot: Lots
    options: FitOptions | LifeOptions
    fit: FitT

    def bounds_label(self, say: Wording) -> str:
        confidence = self.options.asked.confidence
        if confidence.sides is Sides.TWO_SIDED and not self.fit.failure_count:
            return say("weibull.lower_only", level=say.number.percent(confidence.level))
        return bounds_label(say, confidence)


def family_of(fit: AnyFit) -> Distribution:
    return Distribution.WEIBULL if isinstance(fit, WeibullFit) else fit.distribution


def line_of(fit: AnyFit) -> FittedLine:
    """Its μ is NaN where no unit failed."""
    if isinstance(fit, WeibullFit):
        figures = fit.mu, fit.sigma, fit.location.estimate or 0.0
    else:
        figures = fit.mu.estimate, fit.sigma.estimate, 0.0
    return FittedLine(FAMILIES[family_of(fit)], *np.array(figures, dtype=float).tolist())


def fitted_time(fit: AnyFit, value: float | None, say: Wording, unit: str | None = None) -> str:
    """The closer together the lives, the more digits they need."""
    line = line_of(fit)
    closeness = (1 if line.family.is_logarithmic else abs(line.mu)) / line.sigma
    more = math.floor(math.log10(np.fmin(np.fmax(closeness, 10), 1e12))) - 1
    text = say.number.rounded(value, DIGITS + more)
    return f"{text} {unit}" if unit and value is not None else text


def parameters_text(fit: AnyFit, say: Wording, unit: str | None = None) -> str:
    """The two figures by which a family is usually known."""

    def time(value: float | None) -> str:
        return fitted_time(fit, value, say, unit)

    line = line_of(fit)
    if family_of(fit) is Distribution.EXPONENTIAL:
        return say("life.parameters.exponential", mean=time(fit.mean_life.estimate))
    if fit.shape and fit.scale and family_of(fit) is not Distribution.LOGNORMAL:
        shape = say.number.rounded(fit.shape.estimate)
        text = say("life.parameters.shape", shape=shape, scale=time(fit.scale.estimate))
        location = say("weibull.line_location", location=say.number.rounded(line.location))
        return text + location * bool(line.location)
    mu = fitted_time(fit, line.mu, say) if line.family.is_logarithmic else time(line.mu)
    return f"μ = {mu}{say('semicolon')}σ = {say.number.rounded(line.sigma)}"


def paper_title(distribution: Distribution, say: Wording, fits_poorly: bool = False) -> str:
    title = say("paper.title", family=say(f"family.{distribution}"))
    return say("life.poor_title", title=title) if fits_poorly else title


def fit_charts(fitted: FittedSample[Any], say: Wording, details: ReportDetails) -> list[Chart]:
    """Probability paper with the sample's points, the fitted line and its confidence band."""
    lot, options, fit = fitted.lot, fitted.options, fitted.fit
    line, positions, asked = line_of(fit), plotting_positions(lot), options.asked
    points = positions.fractions if len(positions.times) else np.array([0.5 / fit.sample_size])
    # Lives given an age are not on the line, which is that of new units.
    marked = fit.lives if len(fit.lives) <= MOST_MARKS and not asked.age else []
    reach = fractions_near(points, [0.01, 0.9, *(() if asked.age else asked.life_fractions)])
    band = life_band(lot, options, reach, load_tables().weibull)
    label = say("life.line", parameters=parameters_text(fit, say))
    title = say(
        "life.chart_title",
        title=paper_title(family_of(fit), say, fit.fits_poorly),
        n=say.number.whole(fit.sample_size),
        r=say.number.whole(fit.failure_count),
    )
    method = say(f"weibull.band_method.{band.method}") if band else ""
    chart = paper_chart(
        title,
        Paper.of(family_of(fit), line.location),
        [
            Trace(label, positions, line.lives, band=band)
            if fit.failure_count
            else Trace("", band=band)
        ],
        say,
        details,
        bounds_label=f"{fitted.bounds_label(say)} ({method})",
        notes=_notes(fitted, positions, band, say),
        reach=reach,
        suspensions=lot.suspensions.values,
        marks=[
            (f"{life_label(say, life.fraction)} = {fitted_time(fit, life.estimate, say)}", life)
            for life in marked
        ],
    )
    return [chart]


def _notes(
    fitted: FittedSample[Any], positions: Positions, band: LifeBand | None, say: Wording
) -> list[str]:
    fit, options, line = fitted.fit, fitted.options, line_of(fitted.fit)
    applies = {
        "life.poor_fit": fit.fits_poorly,
        "weibull.note.no_failures": not fit.failure_count,
        "life.from_new": options.asked.age,
        "life.from_first_entry": fitted.lot.entries.units[0] == fit.sample_size,
        "weibull.note.estimated_location": isinstance(options, FitOptions)
        and options.location is None,
        "weibull.note.other_band": band and band.method != fit.interval_method,
        "weibull.note.at_location": line.location and (positions.times <= line.location).any(),
    }
    shape = say.number.exact(options.known_shape or 1)
    method = say(f"weibull.band_method.{fit.interval_method}")
    return [say(key, shape=shape, method=method) for key, does in applies.items() if does]
