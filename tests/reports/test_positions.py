"""The points of probability paper."""

import numpy as np
import pytest
from scipy import stats

from app.analyses.fits import checked_sample
from app.compute.weibull.paper import MOST_POINTS, plotting_positions
from app.schemas.sample import Sample


def lot(**sample):
    return checked_sample(Sample.model_validate(sample), 0.0)


def spans(*rows):
    return [dict(zip(("start", "end", "count"), row, strict=False)) for row in rows]


def test_median_ranks_are_scipys_beta_medians_at_johnsons_ranks():
    # F S F S F: the rank grows by (n + 1 − previous)/(1 + units left), so by 1, 5/4 and 15/8.
    positions = plotting_positions(lot(failures=[50, 10, 30], suspensions=[20, 40]))
    ranks = np.array([1, 2.25, 4.125])
    assert positions.times.tolist() == [10, 30, 50]
    assert positions.fractions == pytest.approx(stats.beta.median(ranks, 6 - ranks), rel=1e-10)


def test_counts_give_the_points_of_repeated_values():
    counted = plotting_positions(lot(failures=[5, 9], failure_counts=[3, 2], suspensions=[7]))
    repeated = plotting_positions(lot(failures=[5, 5, 5, 9, 9], suspensions=[7]))
    assert counted.times.tolist() == repeated.times.tolist()
    assert counted.fractions == pytest.approx(repeated.fractions, rel=1e-12)


def test_a_billion_units_are_thinned_but_keep_the_closed_forms_of_both_ends():
    size = 10**9
    positions = plotting_positions(lot(failures=[1, 2], failure_counts=[1, size - 1]))
    assert positions.thinned
    assert len(positions.times) <= MOST_POINTS
    assert positions.times[:2].tolist() == [1, 2]
    assert positions.fractions[0] == pytest.approx(np.log(2) / size, rel=1e-6)
    assert 1 - positions.fractions[-1] == pytest.approx(np.log(2) / size, rel=1e-6)


def test_one_schedule_of_inspections_gives_the_fractions_counted():
    rows = spans((0, 10, 2), (10, 20, 3), (20, 30, 1))
    positions = plotting_positions(lot(intervals=rows, sample_size=10, test_end=30))
    assert positions.times.tolist() == [10, 20, 30]
    assert positions.fractions == pytest.approx([0.2, 0.5, 0.6], rel=1e-7)


def test_coarsened_intervals_stay_near_the_true_distribution():
    random = np.random.default_rng(1)
    lives, offsets = 10 + random.weibull(2, 20_000), random.uniform(0, 0.2, 20_000)
    starts = np.floor((lives - offsets) / 0.2) * 0.2 + offsets
    positions = plotting_positions(lot(intervals=spans(*np.c_[starts, starts + 0.2].tolist())))
    assert positions.thinned
    true = stats.weibull_min.cdf(positions.times, 2, loc=10)
    assert positions.fractions == pytest.approx(true, abs=0.03)
