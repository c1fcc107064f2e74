"""The data of an accelerated test as its graphs show them."""

from dataclasses import dataclass

import numpy as np

from app.compute.accelerated.analysis import AcceleratedAnalysis
from app.compute.arrays import Flags, Floats, Ints
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged


@dataclass(frozen=True)
class StressCondition:
    """The levels that share their stresses, with their samples as one lot."""

    stresses: Floats
    lot: Lots | None
    """None where the levels gave only estimates."""


def stress_conditions(
    analysis: AcceleratedAnalysis, has_sample: Flags, most: int
) -> tuple[list[StressCondition], int]:
    """At most so many, spread over the range of stresses, and how many there are in all."""
    distinct, owners = np.unique(analysis.stresses, axis=0, return_inverse=True)
    chosen = np.unique(np.linspace(0, len(distinct) - 1, most).round().astype(np.int64))
    conditions = []
    for row in chosen:
        lots = np.flatnonzero(owners[has_sample] == row)
        pooled = _pooled(analysis.lots, lots) if len(lots) else None
        conditions.append(StressCondition(distinct[row], pooled))
    return conditions, len(distinct)


def _pooled(lots: Lots, chosen: Ints) -> Lots:
    part = lots.take(chosen)
    failures, suspensions, intervals = (
        Ragged(rows.values, rows.counts, np.array([len(rows.values)]))
        for rows in (part.failures, part.suspensions, part.intervals)
    )
    return Lots(failures, suspensions, intervals, part.interval_starts)


def life_ratios(analysis: AcceleratedAnalysis, stress_index: int, held: Floats) -> Floats:
    """For each level: what the model multiplies life by when the other stresses move to `held`."""
    model, tested = analysis.fit.model, analysis.stresses
    moved = np.tile(held, (len(tested), 1))
    moved[:, stress_index] = tested[:, stress_index]
    scaling = model.scaling
    change = (scaling.regressors(moved) - scaling.regressors(tested)) @ model.parameters[:-1]
    ratios: Floats = np.exp(change + scaling.offsets(moved) - scaling.offsets(tested))
    return ratios
