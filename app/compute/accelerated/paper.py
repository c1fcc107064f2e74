"""The data of an accelerated test as its graphs show them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.compute.accelerated.analysis import AcceleratedAnalysis
from app.compute.arrays import Flags, Floats, Ints
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged


class StressCondition(NamedTuple):
    """The levels that share their constant stresses, or one stepped level, as one lot."""

    stresses: Floats
    """Of a stepped level: those of its last step, to which its times are converted."""
    lot: Lots | None
    """None where the levels gave only estimates."""
    stepped_level: int | None


def stress_conditions(
    analysis: AcceleratedAnalysis, has_sample: Flags, most: int
) -> tuple[list[StressCondition], int]:
    """At most so many, spread over the range of stresses, and how many there are in all."""
    profiles = analysis.profiles
    last = profiles.stresses[profiles.ends.starts + profiles.ends.sizes - 1]
    apart = np.where(profiles.is_stepped, np.arange(len(last)), -1)
    distinct, owners = np.unique(np.column_stack([apart, last]), axis=0, return_inverse=True)
    chosen = np.unique(np.linspace(0, len(distinct) - 1, most).round().astype(np.int64))
    lots = _at_last_stresses(analysis) if profiles.has_steps else analysis.lots
    conditions = []
    for row in chosen:
        members, level = np.flatnonzero(owners[has_sample] == row), int(distinct[row, 0])
        pooled = _pooled(lots, members) if len(members) else None
        conditions.append(StressCondition(distinct[row, 1:], pooled, None if level < 0 else level))
    return conditions, len(distinct)


def equivalent_times(analysis: AcceleratedAnalysis, times: Ragged) -> tuple[Floats, Ints]:
    """The step of each time, and how long the same exposure would take in that step alone.

    `times` has a lot for each level.
    """
    profiles = analysis.profiles
    mu, steps = analysis.fit.model.log_scales(profiles.stresses), profiles.steps_of(times)
    head_starts = np.zeros(len(mu))
    for step in np.flatnonzero(profiles.starts > 0).tolist():
        before = head_starts[step - 1] + profiles.starts[step] - profiles.starts[step - 1]
        head_starts[step] = before * np.exp(mu[step] - mu[step - 1])
    return head_starts[steps] + (times.values - profiles.starts[steps]), steps


def life_ratios(analysis: AcceleratedAnalysis, stress_index: int, held: Floats) -> Floats:
    """For each step: what the model multiplies life by when the other stresses move to `held`."""
    model, tested = analysis.fit.model, analysis.profiles.stresses
    moved = np.tile(held, (len(tested), 1))
    moved[:, stress_index] = tested[:, stress_index]
    ratios: Floats = np.exp(model.log_scales(moved) - model.log_scales(tested))
    return ratios


def _at_last_stresses(analysis: AcceleratedAnalysis) -> Lots:
    lots, ends = analysis.lots, analysis.profiles.ends
    mu = analysis.fit.model.log_scales(analysis.profiles.stresses)
    ratios = np.exp(ends.spread(mu[ends.starts + ends.sizes - 1]) - mu)

    def converted(rows: Ragged, values: Floats) -> Floats:
        times, steps = equivalent_times(analysis, rows.with_values(values))
        return np.asarray(times * ratios[steps])

    def moved(rows: Ragged) -> Ragged:
        entries = None if rows.entries is None else converted(rows, rows.entries)
        return replace(rows, values=converted(rows, rows.values), entries=entries)

    return Lots(
        moved(lots.failures),
        moved(lots.suspensions),
        moved(lots.intervals),
        converted(lots.intervals, lots.interval_starts),
    )


def _pooled(lots: Lots, chosen: Ints) -> Lots:
    def as_one(rows: Ragged) -> Ragged:
        return replace(rows, sizes=np.array([len(rows.values)]))

    part = lots.take(chosen)
    return Lots(
        as_one(part.failures),
        as_one(part.suspensions),
        as_one(part.intervals),
        part.interval_starts,
    )
