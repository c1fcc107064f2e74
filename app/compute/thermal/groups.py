"""The mean and variance of log time at one temperature (6.2)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.compute.notices import Notice
from app.compute.thermal.lives import Lives
from app.compute.thermal.options import SawSource
from app.compute.thermal.saw import Saw, SawTable, saw_coefficients

_ROUNDING_VARIANCE = 1e-24


@dataclass(frozen=True, slots=True)
class GroupStatistics:
    lives: Lives
    mean: float
    variance: float
    """NaN for a single specimen."""
    saw: Saw | None

    @property
    def known(self) -> int:
        return len(self.lives.times)

    @property
    def mean_time(self) -> float:
        return math.exp(self.mean)

    def notices(self) -> Iterator[Notice]:
        yield from self.lives.notices
        if self.saw and self.saw.source is SawSource.COMPUTED:
            yield self.lives.oven.notice(
                "thermal.computed_coefficients", count=self.lives.specimens
            )
        if not self.variance > 0:
            yield self.lives.oven.notice("thermal.no_scatter")


def group_statistics(lives: Lives, table: SawTable) -> GroupStatistics:
    logs = np.log(lives.times)
    known = len(logs)
    gaps = logs[-1] - logs
    total = float(gaps.sum())
    if known == lives.specimens:
        saw = None
        shortfall = total / known
        variance = float(((gaps - shortfall) ** 2).sum()) / (known - 1) if known > 1 else math.nan
    else:
        saw = saw_coefficients(lives.specimens, known, table)
        shortfall = saw.mu * total / (known - 1)
        variance = saw.alpha * float((gaps**2).sum()) + saw.beta * total**2
    return GroupStatistics(lives, float(logs[-1]) - shortfall, without_rounding(variance), saw)


def without_rounding(variance: float) -> float:
    """0 for a variance of log times that is only rounding error, which no test may build on."""
    return 0.0 if variance < _ROUNDING_VARIANCE else variance
