"""Exact bounds against adaptive quadrature of Lawless's integrals."""

import numpy as np
import pytest
from scipy import special

from app.compute.weibull.log_gamma import LogGamma
from tests.compute.weibull.oracles import Lawless, level
from tests.compute.weibull.samples import BATCH, FIT, codes

WITHIN = np.array([1 - 1e-4, 1 + 1e-4])


@pytest.mark.parametrize(
    ("count", "size", "confidence", "fraction", "stray"),
    [
        (2, 2, 0.9, 0.1, 1),
        (2, 2, 0.99, 0.001, 1),
        (2, 2000, 0.9, 0.5, 1),
        (3, 3, 0.9999, 0.1, 1),
        (3, 3000, 0.99, 1e-6, 1e-4),
        (4, 400_000, 0.999, 0.999, 1),
        (5, 5, 0.5, 0.1, 1e-6),
        (8, 12, 0.95, 1e-9, 1),
        (20, 20, 0.9, 0.1, 1),
        (60, 90, 0.999999, 0.01, 1e-9),
        (3001, 3001, 0.9, 1e-4, 1),
    ],
)
def test_bounds_are_within_1e4_of_quadrature(answer, count, size, confidence, fraction, stray):
    spacings = np.random.default_rng(count + size).standard_exponential(count)
    failures = (spacings / (size - np.arange(count))).cumsum() ** 0.25
    failures[0] *= stray
    oracle = Lawless(failures, size)
    times = [0.5 * failures[1], 1.1 * failures[-1]]
    fit = answer(
        FIT,
        {
            "sample": {"failures": failures.tolist(), "sample_size": size},
            "confidence": confidence,
            "life_fractions": [fraction],
            "reliability_times": times,
        },
    )
    assert (fit["interval_method"], fit["exact"]) == ("conditional", True)
    for side, wanted in (("lower", (1 - confidence) / 2), ("upper", (1 + confidence) / 2)):
        low, high = map(oracle.shape_probability, fit["shape"][side] * WITHIN)
        assert low < wanted < high
        for w, life in ((0, fit["scale"][side]), (level(fraction), fit["lives"][0][side])):
            if life is None:
                assert "out_of_range" in codes(fit)
                edge = oracle.life_probability(w, 2.3e-308 if side == "lower" else 1.7e308)
                assert edge > wanted if side == "lower" else edge < wanted
            else:
                low, high = (oracle.life_probability(w, x) for x in life * WITHIN)
                assert low < wanted < high
        for row in fit["reliabilities"]:
            if 1e-300 < row[side] < 1 - 1e-9:
                # The margin is 1e-4 of the reliability or of its complement, whichever is less.
                hazard = -np.log(row[side])
                hazards = hazard + min(hazard, 1) * (1 - WITHIN)
                low, high = (oracle.life_probability(w, row["time"]) for w in np.log(hazards))
                assert low < wanted < high


@pytest.mark.parametrize("order", [2, 3, 17, 1024, 1025, 77_777, 5_000_000])
def test_table_matches_scipy_incomplete_gamma(order):
    logs = special.digamma(order) + np.linspace(-6, 6, 501) / np.sqrt(order)
    table = LogGamma.of_orders(np.array([float(order)]))
    values, _ = table.at((logs[None] - table.origin) * table.cells_per_unit, table.table_starts)
    # Above 1024 a neighbour's table serves; its error is a shift of under 1e-5 in ln G.
    allowed = 1e-8 if order <= 1024 else 1e-7 * np.sqrt(order)
    assert values[0] == pytest.approx(special.gammainc(order, np.exp(logs)), abs=allowed)


@pytest.mark.parametrize(("count", "size"), [(2, 2), (5, 5), (5, 20)])
def test_lower_bound_on_b10_covers_95_percent_in_simulation(answer, count, size):
    times = np.sort(np.random.default_rng(size).weibull(2, (6000, size)))[:, :count]
    lots = [{"sample": {"failures": row, "sample_size": size}} for row in times.tolist()]
    results = answer(BATCH, {"lots": lots, "confidence": 0.95, "sides": "lower"})["results"]
    bounds = np.array([result["fit"]["lives"][0]["lower"] or 0 for result in results])
    covered = np.mean(bounds <= np.exp(level(0.1) / 2))
    assert covered == pytest.approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / len(lots)))


def test_a_bound_beyond_a_double_is_null_with_a_warning(answer):
    fit = answer(FIT, {"sample": {"failures": [1, 1000]}, "confidence": 0.999})
    assert fit["lives"][0]["lower"] is None
    assert "out_of_range" in codes(fit)
