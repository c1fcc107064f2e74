"""The whole analysis, from each temperature's times to the result to report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.constants import Boltzmann, electron_volt, gas_constant, kilo

from app.compute.arrays import Floats
from app.compute.kelvins import kelvin_notices
from app.compute.notices import Notice
from app.compute.numerics.bartlett import Bartlett, bartlett_test
from app.compute.thermal.decision import Decision, decide
from app.compute.thermal.destructive import EquivalentLives, trend_notices
from app.compute.thermal.groups import GroupStatistics, group_statistics
from app.compute.thermal.index import (
    TI10_TIME,
    CurvePoint,
    Index,
    endurance_curve,
    temperature_at,
    temperature_index,
)
from app.compute.thermal.lives import Lives, first_cycle_notices
from app.compute.thermal.options import STANDARD_INDEX_TIME, WindowGrade
from app.compute.thermal.regression import (
    Linearity,
    Regression,
    linearity_test,
    regress,
    reversal_notice,
    worst_reversal,
)
from app.compute.thermal.saw import SawTable


@dataclass(frozen=True, slots=True)
class Endurance:
    index_time: float
    groups: list[GroupStatistics]
    regression: Regression
    linearity: Linearity
    bartlett: Bartlett
    index: Index
    decision: Decision

    @property
    def activation_energy_ev(self) -> float:
        return self.regression.slope * Boltzmann / electron_volt

    @property
    def activation_energy_kj_per_mol(self) -> float:
        return self.regression.slope * gas_constant / kilo

    @property
    def ti10(self) -> float:
        return temperature_at(self.regression, TI10_TIME)

    @property
    def lower_limit_symbol(self) -> str:
        """The standard writes TCa where the variance was adjusted for a bent line (3.2)."""
        return "TC" if self.linearity.linear else "TCa"

    @property
    def hinges_on_the_mean(self) -> bool:
        """Whether step 1 of Table B.1 fails on the mean times, but not on the single ones."""
        step = self.decision.steps[0]
        return not step.passed and any(one.lives.times[-1] >= step.limit for one in self.groups)

    def curve(self) -> list[CurvePoint]:
        ageing_x = [group.lives.oven.reciprocal_temperature for group in self.groups]
        return endurance_curve(self.regression, self.index, ageing_x)

    def notices(self) -> Iterator[Notice]:
        lives = [group.lives for group in self.groups]
        yield from kelvin_notices(one.oven.temperature for one in lives)
        for group in self.groups:
            yield from group.notices()
        yield from first_cycle_notices(lives)
        yield from trend_notices(_destructive(lives))
        cooler, hotter = worst_reversal(self.groups)
        if hotter.mean >= cooler.mean:
            yield reversal_notice(cooler, hotter)
        if (test := self.bartlett).significant:
            yield Notice.of(
                "thermal.unequal_variances", chi_squared=test.chi_squared, p=test.p_value
            )
        if not self.linearity.linear:
            yield Notice.of("thermal.non_linear")
        if math.isnan(self.index.lower_limit):
            yield Notice.of("thermal.no_lower_limit")
        if self.index_time != STANDARD_INDEX_TIME:
            yield Notice.of(
                "thermal.other_index_time", hours=self.index_time, usual=STANDARD_INDEX_TIME
            )


def analyse(lives: Sequence[Lives], index_time: float, table: SawTable) -> Endurance:
    groups = [group_statistics(one, table) for one in lives]
    line = regress(groups)
    linearity = linearity_test(line)
    index = temperature_index(line, linearity, index_time)
    decision = decide(
        index,
        linearity,
        index_time=index_time,
        longest_mean_time=max(group.mean_time for group in groups),
        lowest_temperature=min(one.oven.temperature for one in lives),
        concessions=sum(one.window.grade is not WindowGrade.LINEAR for one in _destructive(lives)),
    )
    variances, freedoms = np.array([(group.variance, group.known - 1) for group in groups]).T
    bartlett = bartlett_test(variances, freedoms)
    return Endurance(index_time, groups, line, linearity, bartlett, index, decision)


def initial_value(*unaged_values: Floats) -> float | None:
    count = sum(map(len, unaged_values))
    return sum(float(values.sum()) for values in unaged_values) / count if count else None


def _destructive(lives: Sequence[Lives]) -> list[EquivalentLives]:
    return [one for one in lives if isinstance(one, EquivalentLives)]
