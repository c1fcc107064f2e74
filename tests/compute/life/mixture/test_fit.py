"""/v1/life/mixture against a likelihood and optimisers of its own, and against closed forms."""

import json
from contextlib import suppress
from itertools import cycle

import numpy as np
import pytest
from scipy import stats

from app.analyses.fits import checked_sample
from app.analyses.mixture import fitted_mixture
from app.compute.confidence import Confidence, Sides
from app.compute.errors import NoEstimateError
from app.compute.life.mixture import rows
from app.compute.life.mixture.fit import MixtureFit
from app.compute.life.mixture.model import Mixture, MixtureModel
from app.compute.life.nonparametric.positions import step_positions
from app.compute.likelihood.families import FAMILIES, Distribution
from app.schemas.mixture import MixtureRequest
from app.schemas.sample import Sample
from tests.compute.life.mixture.oracle import OF_LOG_TIME, STANDARD, Oracle

TWO, DEFECTIVE = "two_populations", "defective_fraction"
CENSORINGS = ("suspensions", "late entry", "inspections")
DEVIANCE_AT_A_BOUND = stats.chi2.ppf(0.9, 1)


@pytest.fixture(autouse=True)
def _quiet_overflow():
    with np.errstate(all="ignore"):
        yield


def fit(sample, **options):
    request = MixtureRequest.model_validate_json(json.dumps({"sample": sample, **options}))
    return fitted_mixture(request).answer


def codes(answer):
    return {warning.code for warning in answer.warnings}


def parameters_of(answer):
    pairs = [(one.mu.estimate, np.log(one.sigma.estimate)) for one in answer.populations]
    return np.append(answer.populations[0].fraction.estimate, pairs)


def truth_of(distribution, model):
    of_logs = distribution in OF_LOG_TIME
    truth = [0.35, -1.5, -0.7, 1.5, -1.2] if of_logs else [0.35, 2, -1.5, 5, -0.7]
    return np.array(truth[: 5 if model == TWO else 3])


def draw(distribution="weibull", model=TWO, censoring="suspensions", size=80, seed=1):
    random, truth = np.random.default_rng(seed), truth_of(distribution, TWO)
    first = random.random(size) < truth[0]
    sigmas = np.exp(np.where(first, truth[2], truth[4]) * (distribution != "exponential"))
    y = np.where(first, truth[1], truth[3]) + sigmas * STANDARD[distribution].rvs(
        size=size, random_state=random
    )
    lives = np.exp(y) if distribution in OF_LOG_TIME else y
    lives[~first & (model == DEFECTIVE)] = np.inf
    stops = random.uniform(1, 12, size)
    failed = lives <= stops
    sample = {"failures": lives[failed].tolist(), "suspensions": stops[~failed].tolist()}
    if censoring == "late entry":
        for kind, ends in (("failure", lives[failed]), ("suspension", stops[~failed])):
            entries = ends * random.uniform(-1, 0.5, len(ends))
            sample[f"{kind}_entries"] = entries.clip(0).tolist()
    if censoring == "inspections":
        ends = lives[failed] + random.uniform(0, 0.2, failed.sum())
        spans = [{"start": max(end - 0.2, 0), "end": end} for end in ends.tolist()]
        sample |= {"failures": sample["failures"][:5], "intervals": spans[5:]}
    return sample


@pytest.mark.parametrize("model", [TWO, DEFECTIVE])
@pytest.mark.parametrize(
    ("distribution", "censoring"),
    [*zip(STANDARD, cycle(CENSORINGS)), ("weibull", "late entry"), ("weibull", "inspections")],
)
def test_the_maximum_is_that_of_a_general_optimiser_from_the_truth(censoring, distribution, model):
    sample = draw(distribution, model, censoring)
    answer, oracle = (
        fit(sample, distribution=distribution, model=model),
        Oracle(sample, distribution),
    )
    assert answer.log_likelihood == pytest.approx(
        oracle.log_likelihood(parameters_of(answer)), abs=1e-7
    )
    _, highest = oracle.maximum(truth_of(distribution, model))
    assert answer.log_likelihood == pytest.approx(highest, abs=1e-5)
    count = 1 + len(answer.populations) * (1 if distribution == "exponential" else 2)
    aicc = 2 * count + 2 * count * (count + 1) / (79 - count) - 2 * highest
    assert answer.aicc == pytest.approx(aicc, abs=1e-4)


@pytest.mark.parametrize(
    ("distribution", "model", "censoring", "age"),
    [
        ("weibull", TWO, "suspensions", 0),
        ("weibull", TWO, "late entry", 0.1),
        ("normal", TWO, "inspections", 0),
        ("exponential", TWO, "suspensions", 0),
        ("loglogistic", DEFECTIVE, "suspensions", 0.1),
    ],
)
def test_every_bound_lies_where_the_constrained_maximum_has_the_critical_deviance(
    distribution, model, censoring, age
):
    sample = draw(distribution, model, censoring)
    answer = fit(sample, distribution=distribution, model=model, reliability_times=[4], age=age)
    oracle, summit, last = (
        Oracle(sample, distribution),
        parameters_of(answer),
        answer.populations[-1],
    )

    def reliability(at, time):
        return np.divide(*oracle.reliability(at, [time, age]))

    constraints = [
        (answer.populations[0].fraction, lambda at, bound: at[0] - bound),
        (last.mu, lambda at, bound: at[-2] - bound),
        (answer.lives[0], lambda at, bound: reliability(at, bound) - 0.9),
        (answer.reliabilities[0], lambda at, bound: reliability(at, 4) - bound),
    ]
    if distribution != "exponential":
        constraints.append((last.sigma, lambda at, bound: at[-1] - np.log(bound)))
    for figure, gap in constraints:
        assert gap(summit, figure.estimate) == pytest.approx(0, abs=1e-9)
        assert figure.lower < figure.estimate < figure.upper
        for bound in (figure.lower, figure.upper):
            _, highest = oracle.maximum(summit, lambda at, gap=gap, bound=bound: gap(at, bound))
            deviance = 2 * (answer.log_likelihood - highest)
            assert deviance == pytest.approx(DEVIANCE_AT_A_BOUND, abs=5e-3)


@pytest.mark.parametrize("sound", [380, 999_999_000])
def test_a_defective_fraction_that_has_all_failed_is_binomial(sound):
    failures = 30 * np.random.default_rng(1).weibull(1.5, 20)
    sample = {"failures": failures.tolist(), "suspensions": [1e4], "suspension_counts": [sound]}
    answer = fit(sample, model=DEFECTIVE)
    (population,) = answer.populations
    estimate, lower, upper = vars(population.fraction).values()
    assert estimate == pytest.approx(20 / (20 + sound), rel=1e-7)
    peak, *ends = stats.binom.logpmf(20, 20 + sound, [estimate, lower, upper])
    assert 2 * (peak - ends) == pytest.approx([DEVIANCE_AT_A_BOUND] * 2, abs=2e-3)
    shape = stats.weibull_min.fit(failures, floc=0)[0]
    assert population.shape.estimate == pytest.approx(shape, rel=1e-4)
    assert vars(answer.lives[0]) == {
        "fraction": 0.1,
        "estimate": None,
        "lower": None,
        "upper": None,
    }
    assert "life_not_reached" in codes(answer)
    assert "one_population_suffices" not in codes(answer)


def test_a_life_just_beyond_the_defective_fraction_keeps_its_lower_bound():
    sample = draw(model=DEFECTIVE)
    fraction = fit(sample, model=DEFECTIVE).populations[0].fraction.estimate
    answer = fit(sample, model=DEFECTIVE, life_fractions=[fraction - 0.02, fraction + 0.02])
    below, beyond = answer.lives
    assert (below.upper, beyond.estimate, beyond.upper) == (None, None, None)
    oracle = Oracle(sample)
    _, highest = oracle.maximum(
        parameters_of(answer),
        lambda at: oracle.reliability(at, [beyond.lower])[0] - (1 - beyond.fraction),
    )
    assert 2 * (answer.log_likelihood - highest) == pytest.approx(DEVIANCE_AT_A_BOUND, abs=5e-3)


def test_a_complete_sample_has_a_defective_fraction_of_one():
    answer = fit({"failures": [310, 455, 720, 880, 1130, 1400]}, model=DEFECTIVE)
    fraction = answer.populations[0].fraction
    assert (fraction.estimate, fraction.upper) == (1, 1)
    assert fraction.lower == pytest.approx(np.exp(-DEVIANCE_AT_A_BOUND / 12), rel=1e-4)
    assert answer.log_likelihood == answer.single_population.log_likelihood
    assert "one_population_suffices" in codes(answer)


def test_the_unit_of_time_the_order_and_counts_change_nothing():
    failures = np.round(draw()["failures"], 2) + 0.01
    plain = fit({"failures": failures.tolist()})
    assert fit({"failures": failures[::-1].tolist()}).populations == plain.populations
    distinct, counts = np.unique(failures, return_counts=True)
    scaled = fit({"failures": (1e200 * distinct).tolist(), "failure_counts": counts.tolist()})
    assert scaled.deviance == pytest.approx(plain.deviance, abs=1e-6)
    assert scaled.lives[0].lower == pytest.approx(1e200 * plain.lives[0].lower, rel=1e-4)


@pytest.mark.parametrize(("censoring", "model"), [*zip(CENSORINGS, cycle([TWO, DEFECTIVE]))])
def test_condensing_a_large_sample_moves_no_estimate_and_hardly_a_bound(
    model, censoring, monkeypatch
):
    sample = draw(model=model, censoring=censoring, size=800)
    condensed = fit(sample, model=model)
    monkeypatch.setattr(rows, "MOST_ROWS", 10_000)
    whole = fit(sample, model=model)
    assert condensed.log_likelihood == pytest.approx(whole.log_likelihood, abs=1e-7)
    for near, right in (
        (condensed.lives[0], whole.lives[0]),
        (condensed.populations[0].shape, whole.populations[0].shape),
        (condensed.populations[0].fraction, whole.populations[0].fraction),
    ):
        slack = 0.005 * (right.upper - right.lower)
        assert [near.lower, near.upper] == pytest.approx([right.lower, right.upper], abs=slack)


def test_ties_and_close_pairs_draw_no_spike():
    failures = [*np.random.default_rng(1).weibull(2, 40).tolist(), 0.8, 0.8, 0.8, 0.80001]
    answer = fit({"failures": failures})
    assert max(one.shape.estimate for one in answer.populations) < 100
    assert "one_population_suffices" in codes(answer)
    assert answer.populations[0].fraction.lower is None


def test_sharp_wear_out_beside_slow_infant_mortality_is_no_spike():
    fractions = np.arange(0.5, 15) / 15
    lives = stats.weibull_min.ppf(fractions[:, None], [0.4, 25], scale=[10, 1000])
    early, late = fit({"failures": lives.ravel().tolist()}).populations
    assert late.shape.estimate / early.shape.estimate == pytest.approx(25 / 0.4, rel=0.1)


def test_one_side_is_the_end_of_the_two_sided_interval():
    both, lower = fit(draw(), confidence=0.9), fit(draw(), confidence=0.95, sides="lower")
    assert lower.lives[0].lower == pytest.approx(both.lives[0].lower, rel=1e-9)
    assert lower.lives[0].upper is lower.populations[1].shape.upper is None
    beyond = fit(draw(), confidence=0.05, sides="lower")
    assert beyond.lives[0].lower == pytest.approx(both.lives[0].upper, rel=1e-9)


def inspected(*counts, **rest):
    spans = [{"start": at, "end": at + 1, "count": count} for at, count in enumerate(counts)]
    return {"intervals": spans, **rest}


@pytest.mark.parametrize(
    ("sample", "model", "cause"),
    [
        ({"failures": [1, 2, 3, 50, 60]}, TWO, "at least 6 failures"),
        ({"failures": [1], "suspensions": [5]}, DEFECTIVE, "at least 2 failures"),
        ({"failures": [4], "failure_counts": [20]}, TWO, "no spread"),
        ({"failures": [1, 9], "failure_counts": [20, 20]}, TWO, "^One population fits poorly"),
        (inspected(10, 3, 12, 5), TWO, "only 4 groups"),
        ({"failures": [5, 6, 7, 8, 9, 10, 12]}, TWO, "^One population suffices"),
        (inspected(*[10**8] * 3), TWO, "only 3 groups"),
        ({"failures": [4, 4, 4], "suspensions": [9, 9]}, DEFECTIVE, "has no maximum"),
        (inspected(3, 5, sample_size=50, test_end=10), DEFECTIVE, "has no maximum"),
    ],
)
def test_data_without_a_proper_maximum_are_refused(sample, model, cause):
    with pytest.raises(NoEstimateError, match=cause):
        fit(sample, model=model)


def test_the_chance_gain_is_the_same_for_a_family_of_time_and_of_log_time():
    failures = 20 * np.random.default_rng(2).lognormal(0, 0.5, 40)
    of_logs = fit({"failures": failures.tolist()}, distribution="lognormal")
    plain = fit({"failures": (np.log(failures) - 3).tolist()}, distribution="normal")
    assert plain.deviance == pytest.approx(of_logs.deviance, abs=1e-6)
    assert plain.critical_deviance == pytest.approx(of_logs.critical_deviance, rel=1e-6)


@pytest.mark.parametrize(("model", "end"), [(TWO, np.inf), (DEFECTIVE, 1)])
def test_most_single_populations_are_said_to_suffice(model, end):
    random, verdicts = np.random.default_rng(1), []
    mixture = Mixture(MixtureModel(model), FAMILIES[Distribution.WEIBULL])
    for lives in random.weibull(2, (80, 30)):
        sample = Sample(failures=lives[lives < end].tolist(), suspensions=[1] * sum(lives > end))
        with suppress(NoEstimateError):
            found = MixtureFit.of(checked_sample(sample, 0), mixture, Confidence(0.9, Sides.LOWER))
            verdicts.append(found.one_population_suffices)
    assert len(verdicts) > 70
    assert stats.binomtest(sum(verdicts), len(verdicts), 0.95).pvalue > 0.002


def test_an_age_that_no_unit_reaches_is_refused():
    with pytest.raises(NoEstimateError, match="no unit survives"):
        fit(draw(), age=1e6)


def test_points_of_units_that_all_entered_late_follow_the_fitted_curve():
    sample = draw(size=600)
    failures = [time for time in sample["failures"] if time > 0.15]
    sample |= {"failures": failures, "failure_entries": [0.15] * len(failures)}
    sample["suspension_entries"] = [0.15] * len(sample["suspensions"])
    found = fitted_mixture(MixtureRequest(sample=Sample(**sample))).fit
    times, fractions, _ = step_positions(found.lot)
    assert found.of_new_units(fractions) == pytest.approx(found.fraction_failed(times), abs=0.04)
    assert found.of_new_units(fractions)[0] > 0.05


def test_a_mixture_that_gains_nothing_does_not_vouch_for_one_population():
    complete = {"failures": draw()["failures"]}
    assert {"one_population_suffices", "poor_fit"} <= codes(fit(complete, model=DEFECTIVE))
    assert "poor_fit" not in codes(fit(complete))


def test_two_freak_failures_are_a_population():
    failures = [9, 24, *(1000 * np.random.default_rng(1).weibull(5, 30)).tolist()]
    freaks, rest = fit({"failures": failures}).populations
    assert freaks.fraction.estimate == pytest.approx(2 / 32, rel=1e-4)
    shape = stats.weibull_min.fit(failures[2:], floc=0)[0]
    assert rest.shape.estimate == pytest.approx(shape, rel=1e-4)
