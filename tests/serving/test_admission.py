"""Heavy requests: where they run, who waits, and what is cut short."""

import http.client
import json
import urllib.error
import urllib.request

import psutil
import pytest

from tests.serving.running import eventually, is_gone, running

MIB = 2**20
BULK = bytes(2 * MIB)


@pytest.fixture(scope="module")
def service():
    with running(
        max_queue=3, memory_budget_mib=600, max_body_bytes=100 * MIB, transfer_timeout_seconds=3
    ) as service:
        yield service


def assert_refused(response, status, code):
    assert response.headers["content-type"] == "application/problem+json"
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert ("retry-after" in response.headers) == (status == 503)


def start_request(connection, target, length, body=b""):
    head = f"POST {target} HTTP/1.1\r\nHost: test\r\nContent-Length: {length}\r\n\r\n"
    connection.sendall(head.encode() + body)


def read_problem(connection):
    with http.client.HTTPResponse(connection) as response:
        response.begin()
        return json.load(response)


def test_small_requests_stay_in_the_worker_and_large_or_heavy_ones_leave_it(service):
    worker = service.process.pid
    assert service.trial("small").json()["process"] == worker
    assert service.trial("heavy").json()["worker"] == worker
    large = service.trial("small", BULK).json()
    assert (large["worker"], large["size"]) == (worker, len(BULK))


def test_a_large_answer_arrives_whole(service):
    answer = service.trial("heavy", answer_mebibytes=3)
    assert answer.content == bytes(range(256)) * 4096 * 3


def test_short_jobs_pass_bulk_ones_and_an_abandoned_job_is_ended(service):
    with service.connect() as first, service.connect() as second:
        for connection in (first, second):
            start_request(connection, "/v1/trial/heavy?seconds=100", len(BULK), BULK)
        service.wait_for_heavy_jobs(2)
        assert service.trial("heavy").is_success
        assert service.trial("small").is_success
        assert service.metric("lifetest_heavy_jobs") == 2
    service.wait_for_heavy_jobs(0)
    assert service.metric("lifetest_jobs_ended_total", reason="abandoned") == 1
    eventually(lambda: service.metric("lifetest_requests_total", status="499") == 2)


def test_the_queue_takes_its_stated_number_and_refuses_the_next(service, background):
    admitted = [background(service.trial, "heavy", seconds=1) for _ in range(2 + 3)]
    service.wait_for_heavy_jobs(5)
    assert_refused(service.trial("heavy"), 503, "overloaded")
    assert [each.result().status_code for each in admitted] == [200] * 5


def test_a_job_over_the_memory_budget_is_ended_and_the_next_one_runs(service):
    response = service.trial("heavy", mebibytes=700, seconds=100)
    assert_refused(response, 413, "too_large")
    assert "600 MiB" in response.json()["detail"]
    assert service.trial("heavy", mebibytes=300, seconds=0.2).is_success


def test_a_job_that_is_crowded_out_of_memory_is_told_to_come_back(service):
    with service.connect() as neighbour:
        start_request(neighbour, "/v1/trial/heavy?mebibytes=50&seconds=100", 0)
        service.wait_for_heavy_jobs(1)
        assert_refused(service.trial("heavy", mebibytes=450, seconds=100), 503, "overloaded")
        assert service.metric("lifetest_heavy_jobs") == 1
    service.wait_for_heavy_jobs(0)


def test_held_bodies_refuse_a_large_request_but_no_small_one(service):
    with service.connect() as stalled:
        start_request(stalled, "/v1/trial/small", 100 * MIB, bytes(99 * MIB))
        assert_refused(service.trial("small", bytes(80 * MIB)), 503, "overloaded")
        assert service.trial("small").is_success
        assert "Nothing more of the body came" in read_problem(stalled)["detail"]
    assert service.trial("small", bytes(80 * MIB)).is_success


def test_a_declared_length_over_the_limit_is_refused_before_the_body_is_sent(service):
    with service.connect() as connection:
        start_request(connection, "/v1/trial/small", 10**15)
        assert read_problem(connection)["code"] == "too_large"


def test_a_chunked_body_is_counted_as_it_comes(service):
    assert service.trial("small", iter([bytes(MIB)] * 100)).json()["size"] == 100 * MIB
    assert_refused(service.trial("small", iter([bytes(MIB)] * 100 + [b"x"])), 413, "too_large")


def test_a_client_that_sends_all_before_reading_gets_the_refusal(service):
    """urllib asks for the connection to be closed, which would break its upload."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError) as refusal:
        opener.open(f"{service.client.base_url}/v1/trial/small", bytes(101 * MIB))
    with refusal.value as response:
        assert json.load(response)["code"] == "too_large"


def test_a_job_process_that_dies_is_replaced(service, background):
    idle = psutil.Process(service.trial("heavy").json()["process"])
    idle.kill()
    eventually(lambda: is_gone(idle) and idle.num_threads() == 1)
    busy = psutil.Process(service.trial("heavy").json()["process"])
    call = background(service.trial, "heavy", seconds=100)
    service.wait_for_heavy_jobs(1)
    busy.kill()
    assert_refused(call.result(), 503, "overloaded")
    assert service.trial("heavy").is_success


def test_a_process_that_stays_swollen_is_renewed_when_all_is_quiet(service):
    swollen = psutil.Process(service.trial("heavy", mebibytes=300, keep=True).json()["process"])
    eventually(lambda: is_gone(swollen))
    assert service.trial("heavy").is_success


def test_time_limits_end_a_runaway_job_and_a_long_wait(background):
    with running(job_processes=1, job_timeout_seconds=2, queue_timeout_seconds=0.2) as service:
        (process,) = service.descendants()
        runaway = background(service.trial, "heavy", seconds=100)
        service.wait_for_heavy_jobs(1)
        assert_refused(service.trial("heavy"), 503, "overloaded")
        assert_refused(runaway.result(), 413, "too_large")
        eventually(lambda: is_gone(process))
