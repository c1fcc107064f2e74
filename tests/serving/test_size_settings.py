"""Each limit of size follows its setting: what meets it is answered, and one more is refused."""

import pytest

from tests.serving.running import running

SAMPLE = {"failures": [310, 455, 720]}


@pytest.fixture(scope="module")
def post():
    with running(max_lots=3, max_work=12, max_values=100, max_objects=20) as service:
        yield service.client.post


def batch(lots, **options):
    return "/v1/weibull/fit-batch", {"json": {"lots": [{"sample": SAMPLE}] * lots, **options}}


def file_of_lots(lots):
    rows = [f"L{lot},{hours}" for lot in range(lots) for hours in SAMPLE["failures"]]
    return "/v1/files/life-data", {"content": "\n".join(["lot,hours", *rows])}


def batch_with_figures(figures):
    """Shape and scale count as two, beside the lives."""
    return batch(1, life_fractions=[0.01 * (1 + life) for life in range(figures - 2)])


def fit_of_values(values):
    """The sample and its list count as two."""
    return "/v1/weibull/fit", {"json": {"sample": {"failures": list(range(1, values - 1))}}}


def fit_of_objects(objects):
    """The body and the sample count as two."""
    intervals = [{"start": start, "end": start + 1} for start in range(objects - 2)]
    return "/v1/weibull/fit", {"json": {"sample": {"intervals": intervals}}}


@pytest.mark.parametrize(
    ("request_of", "limit"),
    [
        (batch, 3),
        (file_of_lots, 3),
        (batch_with_figures, 12),
        (fit_of_values, 100),
        (fit_of_objects, 20),
    ],
)
def test_the_limit_is_admitted_and_one_more_is_refused(post, request_of, limit):
    route, body = request_of(limit)
    assert post(route, **body).status_code == 200
    route, body = request_of(limit + 1)
    problem = post(route, **body).json()
    assert problem["code"] == "too_large"
    assert f" {limit}" in problem["detail"]
