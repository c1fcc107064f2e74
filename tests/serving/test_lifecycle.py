"""Starting, stopping, and losing a process."""

import os
import shutil
import signal
import subprocess
import sys

import httpx
import psutil
import pytest

from tests.serving.running import eventually, is_gone, running


def refuses_connections(service):
    try:
        service.connect().close()
    except ConnectionError:
        return True
    return False


@pytest.mark.parametrize(("workers", "stop"), [(1, signal.SIGINT), (2, signal.SIGTERM)])
def test_a_signal_to_every_process_lets_requests_in_flight_finish(background, workers, stop):
    with running(workers) as service:
        worker = service.job().json()
        calls = [background(service.job, seconds=2) for _ in range(2)]
        eventually(lambda: service.metric("lifetest_requests_in_flight") == 3)
        family = service.descendants()
        os.killpg(service.process.pid, stop)
        os.kill(worker["process"], stop)
        eventually(lambda: refuses_connections(service))
        assert [call.result().status_code for call in calls] == [200, 200]
        assert service.process.wait(60) == 0
        eventually(lambda: all(map(is_gone, family)))
        assert {line["level"] for line in service.logs()} == {"info"}
        assert any(line["message"].startswith("API keys are off") for line in service.logs())
        assert not list(service.log_file.parent.glob("lifetest-metrics-*"))


def test_a_request_that_crosses_the_stop_on_an_open_connection_is_answered():
    with running(module="app") as service, service.connect() as connection:
        assert service.is_ready()  # so the connection above has been accepted
        (job_process,) = service.descendants()
        if "OPENBLAS_NUM_THREADS" not in os.environ:
            assert job_process.environ()["OPENBLAS_NUM_THREADS"] == "1"
        service.process.terminate()
        eventually(lambda: refuses_connections(service))
        connection.sendall(b"GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n")
        head = connection.recv(4096)
        assert head.startswith(b"HTTP/1.1 200")
        assert b"connection: close" in head


def test_a_stop_resets_none_of_a_stream_of_new_connections(background):
    def call_until_refused():
        with pytest.raises(httpx.ConnectError):  # noqa: PT012
            while True:
                assert service.client.get("/readyz").is_success

    with running(module="app") as service:
        clients = [background(call_until_refused) for _ in range(8)]
        eventually(lambda: service.metric("lifetest_requests_total") > 100)
        service.process.terminate()
        for client in clients:
            client.result()


def test_a_killed_worker_takes_its_job_along_is_replaced_and_keeps_its_counts(background):
    with running(workers=2) as service:
        calls = []

        def both_workers_answer():
            calls.append(service.claim(light=True).json()["process"])
            return len(set(calls[-20:]) - gone) == 2

        gone = set()
        eventually(both_workers_answer)
        victims = [psutil.Process(pid) for pid in set(calls)]
        jobs = [child for victim in victims for child in victim.children()]
        lost = background(service.job, seconds=100)
        service.wait_for_heavy_jobs(1)
        for victim in victims:
            victim.kill()
            gone.add(victim.pid)
        assert lost.exception() is not None
        eventually(lambda: all(map(is_gone, jobs)))
        eventually(both_workers_answer)
        assert service.metric("lifetest_requests_total", route="/v1/trial/claim") == len(calls)
        assert service.metric("lifetest_heavy_jobs") == 0

        family = service.descendants()
        service.process.kill()
        eventually(lambda: all(map(is_gone, family)))


def test_a_deleted_metrics_folder_loses_no_request_and_counting_starts_again(background):
    with running(workers=2) as service:
        in_flight = background(service.job, seconds=2)
        service.wait_for_heavy_jobs(1)
        (folder,) = service.log_file.parent.glob("lifetest-metrics-*")
        shutil.rmtree(folder)
        assert service.client.get("/metrics").status_code == 200
        assert in_flight.result().status_code == 200

        def is_counted():
            before = service.metric("lifetest_requests_total", route="/v1/trial/claim")
            assert all(service.claim(light=True).is_success for _ in range(10))
            return service.metric("lifetest_requests_total", route="/v1/trial/claim") == before + 10

        eventually(is_counted)
        assert len(list(service.log_file.parent.glob("lifetest-metrics-*"))) == 1


def test_the_command_loads_no_numpy_before_it_sets_the_threads():
    check = "import sys, app.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


@pytest.mark.parametrize(
    ("variables", "named"),
    [
        ({"LIFETEST_API_KEYS": "khóa"}, "LIFETEST_API_KEYS"),
        ({"LIFETEST_API_KEYS": "", "LIFETEST_REQUIRE_API_KEYS": "1"}, "LIFETEST_REQUIRE_API_KEYS"),
    ],
)
def test_a_bad_setting_stops_the_command_with_its_name_and_not_its_value(variables, named):
    result = subprocess.run(
        [sys.executable, "-m", "app", "serve", "--workers=0"],
        env=os.environ | variables,
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert result.returncode == 1
    names = [line.split(":")[0] for line in result.stderr.splitlines()]
    assert names == ["LIFETEST_WORKERS", named]
    assert "khóa" not in result.stderr
