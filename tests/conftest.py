import socket
import threading
import time

import httpx
import pytest
import uvicorn
from hypothesis import settings

from app.main import create_app

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail where a missing tool would skip")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    # The public data sets are not ours to ship, so only their absence may skip a test.
    if report.skipped and item.config.option.no_skips and "PUBLIC_DATA" not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = str(report.longrepr)
    return report


@pytest.fixture(scope="session")
def base_url():
    """A live service on a free loopback port."""
    with socket.socket(proto=socket.IPPROTO_TCP) as listener:
        listener.bind(("127.0.0.1", 0))
        config = uvicorn.Config(create_app(), http="h11", ws="none", log_level="warning")
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        while not server.started:
            assert thread.is_alive(), "the service did not start"
            time.sleep(0.01)
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()


@pytest.fixture(scope="session")
def client(base_url):
    with httpx.Client(base_url=base_url, timeout=120, trust_env=False) as client:
        yield client


@pytest.fixture(scope="session")
def answer(client):
    """Post a request that must succeed, and give the answer."""

    def post(route, body):
        response = client.post(route, json=body)
        assert response.status_code == 200, response.text
        return response.json()

    return post


@pytest.fixture(scope="session")
def refused(client):
    """Post a request that must be refused with this code, and give the problem document."""

    def post(route, body, code):
        response = client.post(route, json=body)
        assert response.headers["content-type"] == "application/problem+json", response.text
        assert response.json()["code"] == code, response.text
        return response.json()

    return post
