"""Heavy requests: where they run, who waits, and what is cut short."""

import http.client
import json
import urllib.error
import urllib.request

import psutil
import pytest

from tests.serving.running import assert_refused, eventually, is_gone, running, start_request

MIB = 2**20
BULK = bytes(2 * MIB)


@pytest.fixture(scope="module")
def service():
    with running(
        max_queue=3, memory_budget_mib=600, max_body_bytes=100 * MIB, transfer_timeout_seconds=3
    ) as service:
        yield service


def read_problem(connection):
    with http.client.HTTPResponse(connection) as response:
        response.begin()
        return json.load(response)


def test_only_a_small_request_that_is_proved_light_stays_in_the_worker(service):
    worker = service.process.pid
    assert service.claim(light=True).json()["process"] == worker
    assert service.claim(light=False).json()["worker"] == worker
    assert service.claim(light=True, text="x" * 20_000).json()["worker"] == worker
    assert service.job().json()["worker"] == worker


def test_one_process_takes_job_after_job(service):
    assert len({service.job().json()["process"] for _ in range(5)}) == 1


def test_a_large_answer_arrives_whole(service):
    answer = service.job(answer_mebibytes=3)
    assert answer.content == bytes(range(256)) * 4096 * 3


def test_short_jobs_pass_bulk_ones_and_an_abandoned_job_is_ended(service):
    with service.connect() as first, service.connect() as second:
        for connection in (first, second):
            start_request(connection, "/v1/trial/job?seconds=100", len(BULK), BULK)
        service.wait_for_heavy_jobs(2)
        assert service.job(bytes(MIB // 2)).is_success
        assert service.metric("lifetest_heavy_jobs") == 2
    service.wait_for_heavy_jobs(0)
    assert service.metric("lifetest_jobs_ended_total", reason="abandoned") == 1
    eventually(lambda: service.metric("lifetest_requests_total", status="499") == 2)


def test_the_queue_takes_its_stated_number_and_those_who_leave_give_up_their_place(service):
    long_job = "/v1/trial/job?seconds=100"
    with service.crowd(2, long_job):
        service.wait_for_heavy_jobs(2)
        with service.crowd(3, long_job, BULK):
            service.wait_for_heavy_jobs(5)
            assert_refused(service.job(BULK), 503, "overloaded")
            assert service.job().is_success
        service.wait_for_heavy_jobs(2)
    service.wait_for_heavy_jobs(0)


def test_a_job_that_outlasts_its_trial_is_answered_in_its_turn(service, background):
    with service.crowd(2, "/v1/trial/job?seconds=100"):
        service.wait_for_heavy_jobs(2)
        tried = psutil.Process(service.job().json()["process"])
        # Outside the analyses' own code a trial cannot be interrupted, so its process is ended.
        call = background(service.job, cpu_seconds=3)
        eventually(lambda: is_gone(tried))
    assert call.result().is_success


def test_a_job_over_the_memory_budget_is_ended_and_the_next_one_runs(service):
    response = service.job(mebibytes=700, seconds=100)
    assert_refused(response, 413, "too_large")
    assert "600 MiB" in response.json()["detail"]
    assert service.job(mebibytes=300, seconds=0.2).is_success


def test_a_job_that_is_crowded_out_of_memory_is_told_to_come_back(service):
    with service.connect() as neighbour:
        start_request(neighbour, "/v1/trial/job?mebibytes=50&seconds=100", 0)
        service.wait_for_heavy_jobs(1)
        assert_refused(service.job(mebibytes=400, seconds=100), 503, "overloaded")
        assert service.metric("lifetest_heavy_jobs") == 1
    service.wait_for_heavy_jobs(0)


def test_held_bodies_refuse_a_large_request_but_no_small_one(service):
    with service.connect() as stalled:
        start_request(stalled, "/v1/trial/job", 100 * MIB, bytes(99 * MIB))
        assert_refused(service.job(bytes(80 * MIB)), 503, "overloaded")
        assert service.claim(light=True).is_success
        assert "Nothing more of the body came" in read_problem(stalled)["detail"]
    assert service.job(bytes(80 * MIB)).is_success


def test_a_declared_length_over_the_limit_is_refused_before_the_body_is_sent(service):
    with service.connect() as connection:
        start_request(connection, "/v1/trial/job", 10**15)
        assert read_problem(connection)["code"] == "too_large"


def test_a_chunked_body_is_counted_as_it_comes(service):
    assert service.job(iter([bytes(MIB)] * 100)).json()["size"] == 100 * MIB
    assert_refused(service.job(iter([bytes(MIB)] * 100 + [b"x"])), 413, "too_large")


def test_a_client_that_sends_all_before_reading_gets_the_refusal(service):
    """urllib asks for the connection to be closed, which would break its upload."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError) as refusal:
        opener.open(f"{service.client.base_url}/v1/trial/job", bytes(101 * MIB))
    with refusal.value as response:
        assert json.load(response)["code"] == "too_large"


def test_a_job_process_that_dies_is_replaced(service, background):
    idle = psutil.Process(service.job().json()["process"])
    idle.kill()
    eventually(lambda: is_gone(idle) and idle.num_threads() == 1)
    busy = psutil.Process(service.job().json()["process"])
    call = background(service.job, seconds=100)
    service.wait_for_heavy_jobs(1)
    busy.kill()
    assert_refused(call.result(), 503, "overloaded")
    assert service.job().is_success


def test_a_process_that_stays_swollen_is_renewed_when_all_is_quiet(service):
    swollen = psutil.Process(service.job(mebibytes=300, keep=True).json()["process"])
    eventually(lambda: is_gone(swollen))
    assert service.job().is_success


def test_time_limits_end_a_long_wait_and_a_job_that_gets_no_processor(background):
    with running(job_processes=1, job_timeout_seconds=3, queue_timeout_seconds=0.2) as service:
        (process,) = service.descendants()
        starved = background(service.job, seconds=100)
        service.wait_for_heavy_jobs(1)
        assert_refused(service.job(BULK), 503, "overloaded")
        assert_refused(starved.result(), 503, "overloaded")
        assert service.metric("lifetest_jobs_ended_total", reason="starved") == 1
        eventually(lambda: is_gone(process))


def test_only_processor_time_makes_a_request_too_large():
    with running(job_timeout_seconds=0.3) as service:
        assert service.job(seconds=1).is_success
        assert_refused(service.job(cpu_seconds=100), 413, "too_large")
