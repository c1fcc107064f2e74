"""Short bodies that ask for much work or memory, sixteen at a time."""

import json

import pytest

from tests.serving.running import eventually, running

FIT = "/v1/weibull/fit"
SLOW_FIT = {
    "sample": {"intervals": [{"start": time, "end": time + 9} for time in range(1, 4001)]},
    "life_fractions": [share / 2000 for share in range(1, 1001)],
    "reliability_times": list(range(1, 1001)),
}
LARGE_FIT = {
    "sample": {"failures": [1, 2], "failure_counts": [1_000_000, 1_000_000]},
    "method": "rank_regression_x",
}
SMALL_SAMPLES = [
    {"failures": [310, 455, 720]},
    {"failures": [310, 455, 720], "suspensions": [400, 900]},
    {"failures": [310, 455, 720], "intervals": [{"start": 100, "end": 500}]},
    {"failures": list(range(1, 301))},
]


def compact(request):
    return json.dumps(request, separators=(",", ":")).encode()


@pytest.fixture(scope="module")
def service():
    with running(module="app", memory_budget_mib=768, queue_timeout_seconds=600) as service:
        yield service


def test_small_requests_pass_a_crowd_of_slow_fits_which_ends_when_its_clients_leave(service):
    with service.crowd(16, FIT, compact(SLOW_FIT)):
        service.wait_for_heavy_jobs(16)
        for sample in SMALL_SAMPLES:
            assert service.client.post(FIT, json={"sample": sample}).is_success
        assert service.client.get("/v1/tables/median-ranks?sample_size=5").is_success
        assert service.metric("lifetest_heavy_jobs") == 16
    service.wait_for_heavy_jobs(0)
    assert service.metric("lifetest_jobs_ended_total", reason="abandoned") >= 2


def test_a_trial_of_an_analysis_ends_without_the_loss_of_its_process():
    with running() as service, service.crowd(2, "/v1/trial/job?seconds=100"):
        service.wait_for_heavy_jobs(2)
        process = service.job().json()["process"]
        with service.crowd(1, FIT, compact(SLOW_FIT)):
            service.wait_for_heavy_jobs(3)
            assert service.job().json()["process"] == process
            assert service.metric("lifetest_heavy_jobs") == 3


def test_a_crowd_of_large_fits_takes_none_of_the_workers_memory(service):
    before = service.worker_memory()
    with service.crowd(16, FIT, compact(LARGE_FIT)):
        eventually(lambda: service.metric("lifetest_heavy_jobs") > 8)
        assert service.client.get("/v1/tables/median-ranks?sample_size=5").is_success
        assert service.worker_memory() < before + 20 * 2**20
    service.wait_for_heavy_jobs(0)


def test_a_crowd_holds_up_a_stop_no_longer_than_the_time_limits():
    limits = {"queue_timeout_seconds": 2, "job_timeout_seconds": 1, "transfer_timeout_seconds": 5}
    with running(module="app", **limits) as service, service.crowd(16, FIT, compact(SLOW_FIT)):
        service.process.terminate()
        assert service.process.wait(60) == 0
        statuses = [line["status"] for line in service.logs() if line.get("route") == FIT]
        assert len(statuses) == 16
        assert set(statuses) <= {413, 503}
