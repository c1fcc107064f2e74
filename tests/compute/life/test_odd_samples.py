"""Whatever the sample, both routes give figures in order or a reasoned refusal."""

import json

import numpy as np
import pytest

from app.analyses.mixture import fitted_mixture
from app.analyses.nonparametric import estimated_sample
from app.compute.errors import NoEstimateError
from app.compute.life.mixture.model import MixtureModel
from app.compute.likelihood.families import Distribution
from app.schemas.mixture import MixtureRequest
from app.schemas.nonparametric import NonparametricRequest

SEEDS = range(12)


def odd_request(random):
    """Ties, huge counts, extreme units and spreads, and every kind of row."""
    unit, spread = 10.0 ** random.choice([-200, 0, 0, 3, 200]), random.choice([1e-6, 0.3, 1, 1, 8])

    def times(most):
        values = np.round(random.normal(size=random.integers(most)), random.integers(4))
        return unit * np.exp(spread * (values + 4 * (random.random(len(values)) < 0.4)))

    def counts(values):
        return np.round(10 ** random.uniform(0, heaviest, len(values))).astype(int).tolist()

    heaviest, late = random.choice([0, 0, 1, 7]), random.choice([0, 0, 0.9])
    sample = {}
    for kind in ("failure", "suspension"):
        values = times(random.choice([1, 8, 40]))
        entries = late * values * random.uniform(-0.3, 1, len(values)).clip(0)
        sample[f"{kind}s"], sample[f"{kind}_counts"] = values.tolist(), counts(values)
        sample[f"{kind}_entries"] = entries.tolist()
    ends = times(random.choice([1, 20]))
    starts = ends * random.choice([0, 0.5, 1 - 1e-9], len(ends))
    sample["intervals"] = [
        {"start": start, "end": end, "count": count}
        for start, end, count in zip(starts.tolist(), ends.tolist(), counts(ends), strict=True)
    ]
    sample["suspensions"].append(unit)
    sample["suspension_counts"].append(1)
    sample["suspension_entries"].append(0)
    return {
        "sample": sample,
        "life_fractions": [1e-12, 0.1, 0.999],
        "reliability_times": [0, unit, 1e3 * unit, 1e308],
        "age": random.choice([0, 0, unit / 2]),
    }


def assert_in_order(figures):
    for figure in figures:
        known = [one for one in (figure.lower, figure.estimate, figure.upper) if one is not None]
        assert np.all(np.diff(known) >= -1e-9 * np.abs(known[1:])), figure


def answer_or_none(analyse, model, request):
    try:
        with np.errstate(all="ignore"):
            return analyse(model.model_validate_json(json.dumps(request))).answer
    except NoEstimateError:
        return None


@pytest.mark.parametrize("seed", SEEDS)
def test_a_nonparametric_estimate(seed):
    request = odd_request(np.random.default_rng(seed))
    answer = answer_or_none(estimated_sample, NonparametricRequest, request)
    assert answer or request["age"]
    if answer:
        assert_in_order(answer.steps + answer.lives + answer.reliabilities)
        assert (np.diff([1, *(step.estimate for step in answer.steps), 0]) <= 0).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mixture(seed):
    random = np.random.default_rng(seed)
    request = odd_request(random)
    request["model"] = random.choice(list(MixtureModel))
    request["distribution"] = random.choice(list(Distribution))
    if answer := answer_or_none(fitted_mixture, MixtureRequest, request):
        assert answer.deviance >= 0
        assert_in_order(answer.lives + answer.reliabilities)
        for one in answer.populations:
            assert_in_order([one.fraction, one.mu, one.sigma])
        assert all(0 <= one.estimate <= 1 for one in answer.reliabilities)
