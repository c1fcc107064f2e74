"""Clients that stall, and more of them than there are descriptors."""

import time
from contextlib import ExitStack, suppress

import psutil
import pytest

from tests.serving.running import eventually, running, start_request

PROBE = b"GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n"
UPLOAD = (
    b"POST /v1/trial/job HTTP/1.1\r\nHost: test\r\n"
    b"Content-Length: 9\r\nExpect: 100-continue\r\n\r\n"
)


@pytest.fixture(scope="module")
def service():
    with running(transfer_timeout_seconds=1.5, descriptors=160) as service:
        yield service


def is_held(service, connection):
    held = psutil.Process(service.process.pid).net_connections()
    return connection.getsockname() in [each.raddr for each in held]


def read_probe(connection):
    answer = b""
    while not answer.endswith(b"}"):
        answer += (part := connection.recv(4096))
        assert part, "the connection was closed"
    return answer


@pytest.mark.parametrize("sent", [b"", PROBE[:20]])
def test_a_connection_that_never_finishes_its_headers_is_closed(service, sent):
    with service.connect() as connection:
        connection.sendall(sent)
        assert connection.recv(1) == b""


def test_headers_that_trickle_in_after_an_answer_get_no_more_time(service):
    with service.connect() as connection:
        connection.sendall(PROBE)
        read_probe(connection)
        connection.sendall(PROBE[:-2] + b"X-Slow: ")
        with suppress(ConnectionError):
            for _ in range(300):
                connection.sendall(b"x")
                time.sleep(0.1)
            pytest.fail("the connection stayed open")


def test_neither_a_slow_job_nor_a_pause_between_requests_is_a_stall(service):
    with service.connect() as connection:
        connection.sendall(PROBE)
        read_probe(connection)
        assert service.job(seconds=3).is_success
        connection.sendall(PROBE)
        assert read_probe(connection).startswith(b"HTTP/1.1 200")


def test_a_reader_that_stalls_is_disconnected(service):
    with service.connect() as connection:
        start_request(connection, "/v1/trial/job?answer_mebibytes=40", 0)
        assert connection.recv(12) == b"HTTP/1.1 200"
        eventually(lambda: not is_held(service, connection))
    eventually(lambda: service.metric("lifetest_requests_in_flight") == 1)
    assert "error" not in {line["level"] for line in service.logs()}


def test_more_connections_than_descriptors_cost_one_log_line_and_no_request(service):
    before = len(service.logs())
    with ExitStack() as stack:
        for _ in range(300):
            connection = stack.enter_context(service.connect())
            connection.sendall(PROBE)
            read_probe(connection)
        assert service.job().is_success
    (warning,) = [line for line in service.logs()[before:] if line["level"] != "info"]
    assert warning["limit"] == 120


def test_unfinished_bodies_cannot_take_every_connection():
    with running(transfer_timeout_seconds=600, descriptors=160) as service, ExitStack() as stack:
        for _ in range(130):
            connection = stack.enter_context(service.connect())
            connection.sendall(UPLOAD)
            assert connection.recv(4096).startswith(b"HTTP/1.1 100")
        assert service.job().is_success
