"""The method linear against its definition, worked from the table route, and by simulation."""

import numpy as np
import pytest
from scipy import stats

from app.compute.accelerated.linear import fit_line, summarise_levels
from app.compute.accelerated.model import Kind, Targets
from app.compute.accelerated.options import AcceleratedOptions, StressRelationship
from app.compute.accelerated.stresses import StressScaling
from app.compute.confidence import Confidence, Sides
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged
from app.tables import load_tables
from tests.compute.accelerated.designs import HOT, MILD, ROUTE, WARM, body, codes, triple

STRESSES = [100, 125, 150, 175]
SAMPLES = [
    {"failures": [9000, 14000], "sample_size": 8},
    {"failures": MILD, "sample_size": 26},
    {"failures": WARM, "sample_size": 25},
    {"failures": HOT, "sample_size": 6},
]
REQUEST = body(SAMPLES, STRESSES, method="linear", use_stresses=[85])


def test_line_and_pooled_shape_match_polyfit_on_the_tabled_weights(client, answer):
    rows = []
    for sample, method in zip(SAMPLES, ["blue", "glue", "blue", "blue"], strict=True):
        x = np.log(sample["failures"])
        query = {"method": method, "sample_size": sample["sample_size"], "failure_count": len(x)}
        table = client.get("/v1/tables/linear-weights", params=query).json()
        variances = table["mu_variance"], table["sigma_variance"]
        rows.append([x @ table["mu_weights"], x @ table["sigma_weights"], *variances])
    mu, sigma, mu_variance, sigma_variance = np.transpose(rows)
    weights = (1 / sigma_variance - 2)[1:]
    shape = np.average(((1 - sigma_variance) / sigma)[1:], weights=weights)
    phi = 1 / (np.array(STRESSES) + 273.15)
    line, covariance = np.polyfit(phi, mu, 1, w=mu_variance**-0.5, cov="unscaled")

    fit = answer(ROUTE, REQUEST)
    errors = fit["standard_errors"]
    assert fit["shape"]["estimate"] == pytest.approx(shape)
    assert errors["shape"] == pytest.approx(shape / np.sqrt(weights.sum()))
    assert [fit["slopes"][0]["estimate"], fit["intercept"]["estimate"]] == pytest.approx(line)
    assert [*errors["slopes"], errors["intercept"]] == pytest.approx(
        np.diag(covariance) ** 0.5 / shape
    )
    life = stats.weibull_min.ppf(0.1, shape, scale=np.exp(np.polyval(line, 1 / 358.15)))
    assert fit["use"]["lives"][0]["estimate"] == pytest.approx(life)
    assert [level["separate"]["shape_weight"] for level in fit["levels"]] == pytest.approx(
        [0, *weights]
    )
    assert {"zero_shape_weight", "approximate_bounds"} <= codes(fit)


@pytest.mark.parametrize("replaced", [[0, 1, 2, 3], [0, 2]])
def test_estimates_stand_in_for_their_samples(answer, replaced):
    fit = answer(ROUTE, REQUEST)
    levels = list(REQUEST["levels"])
    for position in replaced:
        level = fit["levels"][position]
        estimates = {name: level[name] for name in ("sample_size", "failure_count")}
        estimates |= {name: level["separate"][name] for name in ("unbiased_shape", "scale")}
        levels[position] = {"stresses": level["stresses"], "estimates": estimates}
    again = answer(ROUTE, {**REQUEST, "levels": levels})
    assert triple(again["use"]["lives"][0]) == pytest.approx(triple(fit["use"]["lives"][0]))
    assert again["common_shape_test"] == pytest.approx(fit["common_shape_test"])
    assert again["relationship_test"] == pytest.approx(fit["relationship_test"])


def test_simulated_bounds_and_tests_hold_their_levels_on_the_handbooks_design():
    """Standard Weibull lives at every level, so each coefficient is 0 and σ is 1."""
    random, runs = np.random.default_rng(3), 2000
    counts, stresses = np.array([10, 14, 19, 25]), np.array([[85.0], [121], [165], [220]])
    confidence = Confidence(0.9, Sides.TWO_SIDED)
    options = AcceleratedOptions((StressRelationship.ARRHENIUS,), "", "", None, confidence, ())
    scaling = StressScaling.of(options, stresses)
    b10 = np.log(-np.log(0.9))
    kinds = np.array([Kind.POSITION, Kind.SIGMA, Kind.POSITION, Kind.MEAN, Kind.Z])
    weights = np.array([[0.0, 1], [0, 0], [1, 2], [1, 2], [1, 2]])
    targets = Targets(kinds, weights, np.array([0, 0, b10, 0, b10]))
    truth = np.array([0, 1, b10, 0, b10])
    outcomes = []
    for _ in range(runs):
        times = np.sort(random.exponential(size=(4, 30)))
        failures = Ragged(times[np.arange(30) < counts[:, None]], np.ones(counts.sum()), counts)
        stopped = Ragged(failures.largest(), 30.0 - counts, np.ones(4, dtype=int))
        lots = Lots.without_intervals(failures, stopped)
        fit = fit_line(summarise_levels(lots, [None] * 4, load_tables().linear), stresses, scaling)
        band = fit.model.band(targets, confidence, by_wald=False)
        rejections = [fit.common_shape_test.p_value < 0.05, fit.relationship_test.p_value < 0.05]
        outcomes.append([*(band.lower > truth), *(band.upper < truth), *rejections])
    assert np.mean(outcomes, axis=0) == pytest.approx([0.05] * 12, abs=0.02)


def given(shapes):
    levels = [
        {
            "stresses": [celsius],
            "estimates": {
                "sample_size": 30,
                "failure_count": 10,
                "unbiased_shape": shape,
                "scale": np.exp(9000 / (celsius + 273.15) - 15),
            },
        }
        for celsius, shape in zip(STRESSES, shapes, strict=True)
    ]
    return {**REQUEST, "levels": levels}


@pytest.mark.parametrize(
    ("shapes", "pooled", "warning"),
    [([None, 2, 3, None], 2.5, "zero_shape_weight"), ([None] * 4, None, "no_shape")],
)
def test_a_level_without_a_shape_counts_in_the_line_only(answer, shapes, pooled, warning):
    fit = answer(ROUTE, given(shapes))
    assert fit["shape"]["estimate"] == pytest.approx(pooled)
    assert fit["slopes"][0]["estimate"] == pytest.approx(9000)
    assert fit["use"]["scale"]["estimate"] == pytest.approx(np.exp(9000 / 358.15 - 15))
    assert fit["levels"][0]["separate"]["mu"] == pytest.approx(9000 / 373.15 - 15)
    assert (fit["use"]["lives"][0]["estimate"] is None) == (pooled is None)
    assert warning in codes(fit)


def test_the_report_gives_the_unbiased_shapes_and_not_the_biased_ones(client, answer):
    request = given([0.66, 0.72, 0.68, 0.7])
    page = client.post(f"{ROUTE}/report", json={"request": request}).text
    assert all(f">{shape}<" in page for shape in ("0.6600", "0.7200", "0.6800", "0.7000"))
    assert "use the pooled shape, 0.6900" in page
    assert f">{answer(ROUTE, request)['levels'][0]['separate']['shape']:.4f}<" not in page


def test_late_entry_is_refused(refused):
    late = {"failures": WARM, "failure_entries": [100] * 6}
    problem = refused(ROUTE, body([MILD, late], method="linear"), "unsupported_combination")
    assert "entered late" in problem["detail"]
