import json

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import stats

from app.analyses.forecast import analysed_forecast
from app.compute.confidence import Confidence, Sides
from app.compute.field import parameters
from app.compute.field.counts import Counts, mixture_quantiles
from app.compute.field.exposure import Exposure
from app.compute.field.forecast import FittedLife
from app.compute.field.forecast import forecast as count_failures
from app.compute.likelihood.families import FAMILIES, Distribution
from app.compute.samples.packing import pack
from app.schemas.forecast import ForecastRequest
from app.schemas.sample import Sample
from tests.public_data import public_file

ROUTE = "/v1/field/forecast"
FAILURES = np.array([2.5, 4, 5.5, 6, 7.5, 8, 9, 10.5, 11, 11.5])
AGES, UNITS = np.array([3.0, 6, 9, 12]), np.array([420, 380, 350, 290])
FLEET = {
    "failures": FAILURES.tolist(),
    "suspensions": AGES.tolist(),
    "suspension_counts": UNITS.tolist(),
}
SCIPY = {
    "weibull": lambda mu, sigma: stats.weibull_min(1 / sigma, scale=np.exp(mu)),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "loglogistic": lambda mu, sigma: stats.fisk(1 / sigma, scale=np.exp(mu)),
    "exponential": lambda mu, _: stats.expon(scale=np.exp(mu)),
    "normal": stats.norm,
    "logistic": stats.logistic,
    "smallest_extreme_value": stats.gumbel_l,
}


def forecast(sample=FLEET, horizons=(12,), **options):
    body = json.dumps({"sample": sample, "horizons": horizons, **options})
    return analysed_forecast(ForecastRequest.model_validate_json(body)).answer


def figures(answer):
    return np.array([[*one.failures.model_dump().values()] for one in answer.forecasts], float)


@pytest.mark.parametrize("distribution", SCIPY)
def test_the_estimate_sums_scipys_chances_within_the_age_limit(distribution):
    future = [{"start": 2, "count": 500}, {"start": 9, "count": 70}]
    answer = forecast(horizons=[8], distribution=distribution, age_limit=11.5, future_units=future)
    life = SCIPY[distribution](answer.fit.mu.estimate, answer.fit.sigma.estimate)
    chances = 1 - life.sf([11, 11.5, 11.5, 6]) / life.sf([3, 6, 9, 0])
    (found,) = answer.forecasts
    assert found.failures.estimate == pytest.approx(chances @ [420, 380, 350, 500], rel=1e-9)
    assert found.failures.lower < found.failures.estimate < found.failures.upper
    assert found.units_at_risk == 1650


def test_the_fit_is_the_life_fits_answer(answer):
    options = {"sample": FLEET, "distribution": "lognormal", "confidence": 0.8}
    assert answer(ROUTE, {**options, "horizons": [1]})["fit"] == answer("/v1/life/fit", options)


@given(st.lists(st.tuples(st.integers(1, 60), st.floats(0, 1)), min_size=1, max_size=6))
@example([(32, 0.9956), (28, 0.0162), (44, 0.9887), (17, 0.0135), (29, 0.0257)])
def test_the_shifted_binomial_is_near_the_exact_sum_of_binomials(groups):
    exact = np.ones(1)
    for units, chance in groups:
        exact = np.convolve(exact, stats.binom.pmf(np.arange(units + 1), units, round(chance, 9)))
    units, chances = np.array(groups).T
    found = Counts.of(units, chances.round(9)[:, None]).at_most(np.arange(len(exact)))
    variance = units @ (chances * (1 - chances))
    if len(groups) == 1 or variance > 2:
        assert found == pytest.approx(exact.cumsum(), abs=2e-4 if len(groups) == 1 else 0.004)
    levels = [0.01, 0.05, 0.95, 0.99]
    assert found.searchsorted(levels) == pytest.approx(exact.cumsum().searchsorted(levels), abs=1)


def test_units_sure_to_fail_beside_units_sure_to_last_are_summed_exactly():
    """Those that fail unexpectedly, less those that last, are a difference of Poisson counts."""
    failing, lasting = np.array([[[0.2, 3, 9], [1.5, 0.7, 11]], [[0.1, 3, 8], [1, 2, 7]]])
    chances = np.stack([failing / 1e8, 1 - lasting / 1e8], axis=1)
    counts = Counts.stacked([Counts.of(np.array([1e8, 1e8]), own) for own in chances])
    for excess in range(-20, 21, 2):
        expected = stats.skellam.cdf(excess, failing, lasting)
        assert counts.at_most(np.array(1e8 + excess)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("units", "chance"), [(10, 0.3), (7, 0.999), (1e9, 2e-9), (1e9, 0.4), (5, 0)]
)
@pytest.mark.parametrize("probability", [1e-6, 0.05, 0.95, 1 - 1e-6])
def test_the_quantiles_of_one_group_are_binomial(units, chance, probability):
    counts = Counts.of(np.array([units]), np.array([[[chance]]], float))
    found = mixture_quantiles(counts, np.ones(1), probability, np.array([units]))
    assert found == stats.binom.ppf(probability, int(units), chance)


def test_a_failure_terminated_exponential_test_has_the_exact_bounds():
    """The rate is Gamma(r) over the total time, so rare failures are negative binomial."""
    sample = {"failures": [1, 2, 3, 4, 5], "sample_size": 10**8}
    found = figures(forecast(sample, [1, 50], distribution="exponential"))
    expected = stats.nbinom.ppf([0.05, 0.95], 5, np.array([[5 / 6], [5 / 55]]))
    assert found[:, 1:].tolist() == expected.tolist()


def test_the_bounds_are_those_of_a_plain_integral_over_a_fine_grid():
    shapes, totals = np.meshgrid(np.geomspace(0.2, 9, 260), np.geomspace(1, 45, 260))
    rates = totals / (AGES ** shapes[..., None] @ UNITS)

    def hazards(ages):
        return rates[..., None] * np.asarray(ages) ** shapes[..., None]

    log_likelihood = (np.log(shapes[..., None] * hazards(FAILURES)) - hazards(FAILURES)).sum(-1)
    log_likelihood -= hazards(AGES) @ UNITS
    expected = -np.expm1(-hazards([*AGES, 12])) @ [*UNITS, 10]
    chances = -np.expm1(hazards(AGES) - hazards(AGES + 6))
    mean, variance = chances @ UNITS, chances * (1 - chances) @ UNITS
    trials = mean**2 / (mean - variance)

    def at_most(count, power):
        weights = np.exp(log_likelihood) * expected**power * shapes ** (-0.2 - 0.8 * 10 / 1450)
        below = stats.beta.sf(mean / trials, count + 1, trials - count)
        return np.average(below, weights=weights)

    ((_, lower, upper),) = figures(forecast(horizons=[6]))
    assert at_most(lower - 1, 0.25) < 0.05 <= at_most(lower, 0.25)
    assert at_most(upper - 1, 0.75) < 0.95 <= at_most(upper, 0.75)


def large_fleet(size):
    random = np.random.default_rng(size)
    ages, lives = random.uniform(0, 30, size), 80 * random.weibull(1.5, size)
    return {"failures": lives[lives < ages].tolist(), "suspensions": ages[lives >= ages].tolist()}


def test_grouping_near_ages_leaves_the_bounds(monkeypatch):
    grouped = figures(forecast(large_fleet(1500)))
    monkeypatch.setattr("app.compute.field.grouping._STEPS", 10_000)
    assert grouped == pytest.approx(figures(forecast(large_fleet(1500))), abs=1)


def test_a_quadratic_likelihood_does_for_many_failures(monkeypatch):
    quadratic = figures(forecast(large_fleet(20_000)))
    monkeypatch.setattr(parameters, "_MOST_FAILURE_ROWS", 10_000)
    assert quadratic == pytest.approx(figures(forecast(large_fleet(20_000))), rel=2e-3)


@pytest.mark.parametrize("distribution", ["weibull", "normal"])
@pytest.mark.parametrize("unit", [1e-40, 730])
def test_a_change_of_unit_changes_no_count(distribution, unit):
    sample = FLEET | {"failures": (FAILURES * unit).tolist(), "suspensions": (AGES * unit).tolist()}
    scaled = figures(forecast(sample, [12 * unit], distribution=distribution))
    assert scaled == pytest.approx(figures(forecast(distribution=distribution)), rel=1e-7)


def test_counts_rise_with_the_horizon_up_to_all_units():
    answer = forecast(horizons=[1e-9, 1, 6, 24, 1e3, 1e90])
    found = figures(answer)
    assert (np.diff(found, axis=0) >= 0).all()
    assert found[0, 1:].tolist() == [0, 0]
    assert found[-1].tolist() == [1440] * 3
    assert [warning.code for warning in answer.warnings] == ["extrapolation"]


def test_one_bound_alone_takes_the_whole_risk_and_a_known_shape_narrows_it():
    ((_, _, upper),) = figures(forecast())
    alone = forecast(confidence=0.95, sides="upper").forecasts[0].failures
    assert (alone.lower, alone.upper) == (None, upper)
    assert figures(forecast(known_shape=2.5))[0, 2] < upper


def test_late_entry_leaves_the_ages_of_the_units_in_service():
    answer = forecast(FLEET | {"suspension_entries": [0, 2, 4, 6]})
    life = SCIPY["weibull"](answer.fit.mu.estimate, answer.fit.sigma.estimate)
    ((estimate, lower, upper),) = figures(answer)
    assert estimate == pytest.approx((1 - life.sf(AGES + 12) / life.sf(AGES)) @ UNITS)
    assert lower < estimate < upper


@pytest.mark.parametrize("options", [{"age_limit": 2}, {"sample": {"failures": [1, 2, 4]}}])
def test_with_no_unit_at_risk_nothing_fails(options):
    answer = forecast(**options)
    assert figures(answer).tolist() == [[0, 0, 0]]
    assert [warning.code for warning in answer.warnings] == ["nothing_at_risk"]


@pytest.mark.parametrize(
    ("change", "code", "pointer"),
    [
        ({"horizons": []}, "invalid_request", "/horizons"),
        ({"horizons": [0]}, "invalid_request", "/horizons/0"),
        ({"future_units": [{"start": -1, "count": 5}]}, "invalid_request", "/future_units/0/start"),
        ({"sample": {"failures": [3, -1]}}, "invalid_data", "/sample/failures/1"),
        ({"sample": {"suspensions": [3, 5]}}, "no_estimate", "/sample/failures"),
        (
            {"sample": {"failures": [1, 2], "suspensions": [5, -2]}, "distribution": "normal"},
            "invalid_data",
            "/sample/suspensions/1",
        ),
        (
            {"sample": None, "lots": [{"sample": {"failures": [3, -1]}}]},
            "invalid_data",
            "/lots/0/sample/failures/1",
        ),
    ],
)
def test_a_refusal_names_the_field(refused, change, code, pointer):
    problem = refused(ROUTE, {"sample": FLEET, "horizons": [1]} | change, code)
    assert problem["errors"][0]["pointer"] == pointer


@pytest.mark.parametrize(
    ("return_age", "returns", "shape"), [("interval", 15.40, 1.3937), ("end", 28.59, 2.4928)]
)
def test_reliasofts_chart_in_both_readings(client, answer, return_age, returns, shape):
    chart = public_file("nevada_reliasoft.csv").read_bytes()
    reading = client.post("/v1/files/warranty", content=chart, params={"return_age": return_age})
    found = answer(ROUTE, reading.json()["request"])
    assert found["forecasts"][0]["failures"]["estimate"] == pytest.approx(returns, abs=0.005)
    assert found["fit"]["shape"]["estimate"] == pytest.approx(shape, abs=5e-5)


def test_a_flat_likelihood_gives_no_bounds():
    """Far in its upper tail the logistic has a constant hazard, whatever its location."""
    lot, _ = pack([Sample(failures=[2, 5], failure_entries=[1, 1])])
    life = FittedLife.of(lot, FAMILIES[Distribution.LOGISTIC], -1e5, 2.5, sigma_is_known=False)
    exposure = Exposure(np.ones(1), np.ones(1), np.inf)
    found = count_failures(life, exposure, np.ones(1), Confidence(0.9, Sides.TWO_SIDED))
    assert np.isnan([found.failures.lower, found.failures.upper]).all()
    assert [notice.code for notice in found.notices] == ["no_bounds"]


@pytest.mark.parametrize("options", [{}, {"sides": "upper", "confidence": 0.95}])
@pytest.mark.parametrize(("shape", "entry"), [(1, 0), (2, 0), (0.5, 2)])
def test_with_no_failure_rare_failures_are_geometric(options, shape, entry):
    """The hazard so far is a standard exponential, and that to come is a known multiple of it."""
    sample = {
        "suspensions": [3, 12],
        "suspension_counts": [10**7] * 2,
        "suspension_entries": [entry] * 2,
    }
    family = {"distribution": "exponential"} if shape == 1 else {"known_shape": shape}
    answer = forecast(sample, [1, 6, 24], **family, **options)
    ages = np.array([3.0, 12])
    to_come = ((ages + np.array([[1], [6], [24]])) ** shape - ages**shape).sum(axis=1)
    ratio = to_come / (ages**shape - entry**shape).sum()
    assert figures(answer)[:, 2].tolist() == stats.nbinom.ppf(0.95, 1, 1 / (1 + ratio)).tolist()
    first = answer.forecasts[0].failures
    assert (first.estimate, first.lower) == (None, None if options else 0)
    assert "no_failures" in [warning.code for warning in answer.warnings]


def test_a_bound_of_0_has_no_sign():
    assert not np.signbit(figures(forecast(horizons=[0.01, 0.1, 3]))).any()


def test_an_estimate_outside_its_bounds_is_pointed_out():
    answer = forecast(horizons=[6], confidence=0.1, sides="upper")
    assert answer.forecasts[0].failures.upper < answer.forecasts[0].failures.estimate - 1
    assert [warning.code for warning in answer.warnings] == ["estimate_outside_bounds"]


def test_dated_records_go_in_as_they_are_read(client, answer):
    records = "Serial,Installed,Failed on\nA,2026-01-01,2026-01-11\nB,2026-01-01,\nC,2026-01-21,\n"
    reading = client.post("/v1/files/life-data?as_of=2026-01-31", content=records).json()
    found = answer(ROUTE, reading["request"] | {"horizons": [25], "distribution": "exponential"})
    expected = 2 * -np.expm1(-25 / (10 + 30 + 10))
    assert found["forecasts"][0]["failures"]["estimate"] == pytest.approx(expected)
