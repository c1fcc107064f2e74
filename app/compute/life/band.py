"""Confidence bands for probability paper. They are for new units, whatever age was asked for."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.bands import Band
from app.compute.confidence import Confidence
from app.compute.life.competing import combined_figures
from app.compute.life.fit import LifeIntervalChoice, LifeOptions, fit_life
from app.compute.likelihood.batch import MAX_PROFILE_WORK
from app.compute.likelihood.figures import Asked
from app.compute.samples.lots import Lots
from app.compute.weibull.distribution import log_cumulative_hazard
from app.compute.weibull.estimation import WeibullTables
from app.compute.weibull.fit import fit_weibull
from app.compute.weibull.options import FitOptions, IntervalMethod

_MOST_POINTS, _FEWEST_POINTS = 33, 5
_WORK = 1_000_000


@dataclass(frozen=True)
class LifeBand:
    """Pointwise bounds on the lives at `fractions`: infinite if unbounded, NaN if not offered."""

    fractions: Floats
    lower: Floats
    upper: Floats
    method: str = ""

    @classmethod
    def of(cls, fractions: Floats, lives: Band, confidence: Confidence, method: str = "") -> Self:
        unbounded = np.isnan(lives) > np.isnan(lives.estimate)
        lower = np.where(unbounded[1] & confidence.has_lower, -np.inf, lives.lower)
        upper = np.where(unbounded[2] & confidence.has_upper, np.inf, lives.upper)
        return cls(fractions, lower, upper, method)


def life_band(
    lot: Lots, options: FitOptions | LifeOptions, reach: Floats, tables: WeibullTables
) -> LifeBand | None:
    """Of a batch of one, between two fractions failed, by the interval method of the options.

    The pivots of clause 11 bound no life, so the conditional method, exact too, stands in.
    """
    asked = _along(options.asked, reach, lot)
    if isinstance(options, LifeOptions):
        batch = fit_life(lot, {}, replace(options, asked=asked), tables)
    else:
        if options.interval_method is IntervalMethod.PIVOTAL:
            options = replace(options, interval_method=IntervalMethod.CONDITIONAL)
        batch = fit_weibull(lot, {}, replace(options, asked=asked), tables)
    if batch.faults or (method := batch.only().interval_methods[0]) == IntervalMethod.NONE:
        return None
    lives = batch.only().figures.lives.at(0)
    return LifeBand.of(np.array(asked.life_fractions), lives, asked.confidence, method)


def combined_band(
    lots: Lots, remaining: Flags, options: LifeOptions, reach: Floats, tables: WeibullTables
) -> LifeBand | None:
    """Of the remaining modes together."""
    if options.interval_method is LifeIntervalChoice.NONE:
        return None
    asked = _along(options.asked, reach, lots)
    options = replace(options, asked=asked)
    lives, _ = combined_figures(lots, remaining, fit_life(lots, {}, options, tables), options)
    return LifeBand.of(np.array(asked.life_fractions), lives, asked.confidence)


def _along(asked: Asked, reach: Floats, lots: Lots) -> Asked:
    count = int(np.clip(_WORK // (len(lots) * lots.row_count.sum()), _FEWEST_POINTS, _MOST_POINTS))
    # Never so many that the bounds would pass their limit of work.
    count = max(min(count, MAX_PROFILE_WORK // int(lots.row_count.sum()) - 2), 2)
    low, high = log_cumulative_hazard(reach)
    fractions = -np.expm1(-np.exp(np.linspace(low, high, count)))
    return Asked(asked.confidence, tuple(fractions))
