"""Turnbull's estimate against closed forms and the conditions of a maximum."""

import numpy as np
import pytest
from scipy import optimize, stats

from app.compute.life.nonparametric.records import Records
from app.compute.life.nonparametric.turnbull import turnbull


def records(starts, ends, counts=1, entries=0):
    columns = np.broadcast_arrays(starts, ends, counts, entries, counts)
    return Records(*np.array(columns, dtype=float))


def test_right_censored_data_give_scipys_kaplan_meier():
    failures, suspensions = np.random.default_rng(3).integers(1, 40, (2, 60)).astype(float)
    steps = turnbull(records(np.r_[failures, suspensions], np.r_[failures, [np.inf] * 60])).steps
    estimate = stats.ecdf(stats.CensoredData(uncensored=failures, right=suspensions)).sf
    assert steps.starts.tolist() == steps.ends.tolist() == sorted(set(failures))
    assert steps.reliabilities[1:] == pytest.approx(estimate.evaluate(steps.ends), abs=1e-7)


def test_single_inspections_pool_their_adjacent_violators():
    # Found failed: 1 of 4 at time 1, 3 of 4 at 2, 1 of 4 at 3 and 3 of 4 at 4.
    ends = [1, 2, 3, 4, *[np.inf] * 4]
    steps = turnbull(records([0, 0, 0, 0, 1, 2, 3, 4], ends, [1, 3, 1, 3, 3, 1, 3, 1])).steps
    assert steps.ends.tolist() == [1, 2, 4]
    assert steps.fractions_failed[1:] == pytest.approx([1 / 4, 4 / 8, 3 / 4], abs=1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_overlapping_intervals_meet_the_kuhn_tucker_conditions(seed):
    random = np.random.default_rng(seed)
    starts = random.uniform(0, 10, 150)
    ends = starts + random.uniform(0.1, 6, 150) * (random.random(150) > 0.3 * (seed % 2))
    counts = np.round(10 ** random.uniform(0, 6 * (seed > 3), 150))
    found = turnbull(records(starts, ends, counts))

    def holds(times):
        return (starts[:, None] < times) & (times <= ends[:, None]) | (times == ends[:, None])

    chances = holds(found.steps.ends) @ np.diff(found.steps.fractions_failed)
    # At the maximum, moving mass to any time would not raise the likelihood.
    assert (counts / chances @ holds(ends)).max() == pytest.approx(counts.sum(), rel=1e-6)
    assert found.converged


@pytest.mark.parametrize("seed", range(8))
def test_late_entry_reaches_a_general_optimisers_likelihood(seed):
    """The optimiser may put hazard into every year, and knows nothing of cells."""
    random = np.random.default_rng(seed)
    entries = random.integers(0, 8, 40) * (random.random(40) < 0.7)
    starts = entries + random.integers(0, 8, 40)
    ends = np.where(random.random(40) < 0.6, starts + random.integers(1, 5, 40), np.inf)
    years = np.arange(1.0, 20)
    lived = (entries[:, None] < years) & (years <= starts[:, None])
    failed = ((starts[:, None] < years) & (years <= ends[:, None]))[np.isfinite(ends)]

    def loss(hazards):
        return (lived @ hazards).sum() - np.log(-np.expm1(-(failed @ hazards))).sum()

    best = optimize.minimize(loss, np.full(19, 0.2), bounds=[(1e-10, 40)] * 19, tol=1e-13)
    steps = turnbull(records(starts, ends, entries=entries)).steps
    hazards = np.zeros(19)
    hazards[steps.ends.astype(int) - 1] = steps.hazards.clip(max=40)
    assert best.fun - 1e-3 < loss(hazards) < best.fun + 1e-7
