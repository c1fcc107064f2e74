"""A real `lifetest serve` on loopback, whose processes and logs a test can look at."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import psutil
from prometheus_client.parser import text_string_to_metric_families

ROOT = Path(__file__).parents[2]


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return result


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def start_request(connection, target, length, body=b""):
    head = f"POST {target} HTTP/1.1\r\nHost: test\r\nContent-Length: {length}\r\n\r\n"
    connection.sendall(head.encode() + body)


def assert_refused(response, status, code):
    assert response.headers["content-type"] == "application/problem+json"
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert ("retry-after" in response.headers) == (status == 503)


@dataclass
class Running:
    process: subprocess.Popen
    port: int
    client: httpx.Client
    log_file: Path

    def job(self, content=b"", **orders):
        return self.client.post("/v1/trial/job", content=content, params=orders)

    def claim(self, **request):
        return self.client.post("/v1/trial/claim", json=request)

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), timeout=60)

    @contextmanager
    def crowd(self, count, target, body=b""):
        """Clients that send a request, never read the answer, and then hang up."""
        with ExitStack() as stack:
            for _ in range(count):
                start_request(stack.enter_context(self.connect()), target, len(body), body)
            yield

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def worker_memory(self):
        return psutil.Process(self.process.pid).memory_info().rss

    def logs(self):
        is_writing = self.process.poll() is None
        written = self.log_file.read_bytes()
        if is_writing:
            written = written[: written.rfind(b"\n") + 1]  # The last line may be half written.
        return [json.loads(line) for line in written.splitlines()]

    def metric(self, name, **labels):
        families = text_string_to_metric_families(self.client.get("/metrics").text)
        samples = [sample for family in families for sample in family.samples]
        return sum(
            s.value for s in samples if s.name == name and labels.items() <= s.labels.items()
        )

    def wait_for_heavy_jobs(self, count):
        eventually(lambda: self.metric("lifetest_heavy_jobs") == count)

    def is_ready(self):
        assert self.process.poll() is None, self.log_file.read_text()
        with suppress(httpx.TransportError):
            return self.client.get("/readyz").is_success
        return False


@contextmanager
def running(workers=1, module="tests.serving.trial_service", descriptors=None, **settings):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", module, "serve", f"--port={port}", f"--workers={workers}"]
    if descriptors:
        command = ["sh", "-c", f'ulimit -n {descriptors} && exec "$@"', "sh", *command]
    variables = {f"LIFETEST_{name.upper()}": str(value) for name, value in settings.items()}
    # A new connection for each request, so that requests reach every worker.
    limits = httpx.Limits(max_keepalive_connections=0)
    with (
        TemporaryDirectory() as directory,
        (Path(directory) / "log").open("wb") as log,
        httpx.Client(
            base_url=f"http://127.0.0.1:{port}", timeout=120, limits=limits, trust_env=False
        ) as client,
    ):
        process = subprocess.Popen(
            command,
            cwd=ROOT,
            env=os.environ | variables | {"TMPDIR": directory},
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
        try:
            service = Running(process, port, client, Path(log.name))
            eventually(service.is_ready)
            yield service
        finally:
            process.terminate()
            process.wait()
