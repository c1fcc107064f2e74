"""What the analyses of several lots or modes in one model share."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from app.compute.arrays import Floats, Ints
from app.compute.errors import TooLargeError
from app.compute.life.fit import LifeIntervalChoice, LifeOptions
from app.compute.likelihood.limits import Summits, limits, wald_limits
from app.compute.likelihood.observations import Axis, Observations, on_linear_axis, on_log_axis
from app.compute.likelihood.quantities import Quantity
from app.compute.likelihood.surface import Surface
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged

MOST_GROUPS = 100
MOST_GROUP_WORK = 10_000_000
"""Lots or modes, times the rows of the request."""


def check_groups(count: int, rows: int, noun: str, advice: str, pointer: str) -> None:
    if count > MOST_GROUPS or count * rows > MOST_GROUP_WORK:
        raise TooLargeError(
            f"There are {count:,} {noun} and {rows:,} values. The limits are {MOST_GROUPS} {noun}, "
            f"and {MOST_GROUP_WORK:,} {noun} times values. {advice}",
            pointer,
        )


def on_one_axis(lots: Lots, is_logarithmic: bool) -> tuple[Observations, Axis]:
    """Every lot's y has the same origin and unit. The axis is that of a batch of one."""
    longest, first = np.full(len(lots), lots.longest.max()), np.zeros(1, np.int64)
    if is_logarithmic:
        data, axis = on_log_axis(lots, np.zeros(len(lots)), unit=longest)
        return data, axis.take(first)
    span = longest - lots.first_failure.min()
    axis = Axis(False, longest, np.where((span > 0) & (span < np.inf), span, 1))
    return on_linear_axis(lots, axis), axis.take(first)


def as_one_lot(rows: Ragged) -> Ragged:
    return replace(rows, sizes=rows.sizes.sum(keepdims=True))


def both_limits(
    surface: Surface, theta: Floats, quantity: Quantity, options: LifeOptions
) -> Floats:
    """Lower and upper limits, as two rows, on a surface of one problem with its maximum at θ.

    `quantity` has each figure twice in a row, as `twice` repeats them.
    """
    count = len(quantity)
    if options.interval_method is LifeIntervalChoice.NONE or not count:
        return np.full((2, count // 2), np.nan)
    is_wald = options.interval_method is LifeIntervalChoice.WALD
    summits = Summits.of(surface, theta, is_corrected(options))
    owners: Ints = np.zeros(count, np.int64)
    deviate = -float(ndtri(options.asked.confidence.tail))
    sides = np.resize([-1.0, 1.0], count)
    found = (wald_limits if is_wald else limits)(summits, owners, quantity, sides, deviate)
    return found.reshape(-1, 2).T


def twice(figures: Floats) -> Floats:
    return figures.repeat(2, axis=-1)


def is_corrected(options: LifeOptions) -> bool:
    """Whether `both_limits` are by r*."""
    by_likelihood = LifeIntervalChoice.AUTO, LifeIntervalChoice.LIKELIHOOD_RATIO
    return options.interval_method in by_likelihood and options.as_weibull.corrects
