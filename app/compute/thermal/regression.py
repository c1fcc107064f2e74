"""The Arrhenius line through the group means, and the tests of its assumptions (6.2, 6.3)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from app.compute.errors import NoEstimateError
from app.compute.notices import Notice
from app.compute.numerics.quantiles import f_quantile
from app.compute.thermal.groups import GroupStatistics, without_rounding

SIGNIFICANCE = 0.05


@dataclass(frozen=True, slots=True)
class Regression:
    """y = intercept + slope·x, with y = ln(hours) and x = 1/kelvin."""

    intercept: float
    slope: float
    r_squared: float
    group_count: int
    specimens: int
    known_time_count: int
    mean_reciprocal_temperature: float
    mean_log_time: float
    reciprocal_temperature_variance: float
    epsilon: float
    within_variance: float
    lack_of_fit_variance: float

    def log_time_at(self, reciprocal_temperature: float) -> float:
        return self.intercept + self.slope * reciprocal_temperature


@dataclass(frozen=True, slots=True)
class Linearity:
    f: float
    critical_f: float
    numerator_degrees_of_freedom: int
    denominator_degrees_of_freedom: int
    linear: bool
    adjusted_within_variance: float


def regress(groups: Sequence[GroupStatistics]) -> Regression:
    counts = np.array([group.known for group in groups])
    x = np.array([group.lives.oven.reciprocal_temperature for group in groups])
    y = np.array([group.mean for group in groups])
    total, k = int(counts.sum()), len(groups)
    if total == k:
        raise NoEstimateError(
            "Every group has a single time, so the scatter is unknown and the line cannot be "
            "tested. Give each specimen's own time, with five specimens to a temperature.",
            "/groups",
        )
    mean_x, mean_y = float(counts @ x) / total, float(counts @ y) / total
    dx, dy = x - mean_x, y - mean_y
    moment = float(counts @ dx**2) / total
    slope = float(counts @ (dx * dy)) / (total * moment)
    if slope <= 0 or without_rounding(slope**2 * moment) == 0:
        raise _life_does_not_fall(groups)
    epsilon = sum(group.saw.epsilon if group.saw else 1 for group in groups) / k
    squares = sum((group.known - 1) * group.variance for group in groups if group.known > 1)
    return Regression(
        intercept=mean_y - slope * mean_x,
        slope=slope,
        r_squared=min(1.0, slope**2 * total * moment / float(counts @ dy**2)),
        group_count=k,
        specimens=sum(group.lives.specimens for group in groups),
        known_time_count=total,
        mean_reciprocal_temperature=mean_x,
        mean_log_time=mean_y,
        reciprocal_temperature_variance=moment,
        epsilon=epsilon,
        within_variance=epsilon * squares / (total - k),
        lack_of_fit_variance=without_rounding(float(counts @ (dy - slope * dx) ** 2) / (k - 2)),
    )


def worst_reversal(groups: Sequence[GroupStatistics]) -> tuple[GroupStatistics, GroupStatistics]:
    """The neighbouring temperatures, cooler first, between which life falls least."""
    ordered = sorted(groups, key=lambda group: group.lives.oven.temperature)
    return min(pairwise(ordered), key=lambda pair: pair[0].mean - pair[1].mean)


def reversal_notice(cooler: GroupStatistics, hotter: GroupStatistics) -> Notice:
    return Notice.of(
        "thermal.life_reversal",
        cooler_time=cooler.mean_time,
        cooler=cooler.lives.oven.temperature,
        hotter_time=hotter.mean_time,
        hotter=hotter.lives.oven.temperature,
    )


def _life_does_not_fall(groups: Sequence[GroupStatistics]) -> NoEstimateError:
    pair = worst_reversal(groups)
    means = " and ".join(f"{one.mean_time:.5g} h at {one.lives.oven.name}" for one in pair)
    return NoEstimateError(
        "Life does not fall as the temperature rises, so there is no index. The mean time is "
        f"{means}. Check that each group has its own temperature, and check the ovens.",
        *(group.lives.oven.pointer() for group in pair),
    )


def linearity_test(line: Regression) -> Linearity:
    between, within = line.group_count - 2, line.known_time_count - line.group_count
    critical = float(f_quantile(between, within, 1 - SIGNIFICANCE))
    # s₁²·max(1, F/F₀), in a form that also holds when s₁² is 0.
    least_within = line.lack_of_fit_variance / critical
    return Linearity(
        f=line.lack_of_fit_variance / line.within_variance if line.within_variance else math.nan,
        critical_f=critical,
        numerator_degrees_of_freedom=between,
        denominator_degrees_of_freedom=within,
        linear=least_within <= line.within_variance,
        adjusted_within_variance=max(line.within_variance, least_within),
    )
