"""Keys, request ids, logs and metrics."""

import re

import pytest

from app.main import create_app
from tests.serving.running import eventually, running

KEY = {"X-API-Key": "first-key"}
SECRET = "customer-lot-4711"


@pytest.fixture(scope="module")
def service():
    with running(api_keys="first-key, second-key", require_api_keys=True) as service:
        yield service


def logged(service, response):
    wanted = response.headers["x-request-id"]
    return eventually(lambda: [x for x in service.logs() if x.get("request_id") == wanted])[0]


def test_the_start_says_that_keys_are_on(service):
    (line,) = [line for line in service.logs() if "api_keys" in line]
    assert (line["message"], line["api_keys"]) == ("API keys are on", 2)


def test_every_v1_route_needs_a_key(service):
    paths = create_app().openapi()["paths"]
    routes = [(method, path) for path in paths if path.startswith("/v1/") for method in paths[path]]
    assert routes
    for method, path in [*routes, ("GET", "/v1/nothing"), ("GET", "/%761/tables/errata")]:
        response = service.client.request(method, path)
        assert (response.status_code, response.json()["code"]) == (401, "unauthorized"), path
        assert "www-authenticate" in response.headers


@pytest.mark.parametrize(
    ("key", "status"),
    [
        (b"first-key", 200),
        (b"second-key", 200),
        (b"first-ke", 401),
        (b"first-key, second-key", 401),
        (b"", 401),
        (b"\xff\xfe", 401),
    ],
)
def test_only_a_whole_key_is_accepted(service, key, status):
    assert service.client.post("/v1/trial/job", headers={"X-API-Key": key}).status_code == status


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/metrics", "/docs", "/openapi.json"])
def test_probes_and_pages_need_no_key(service, path):
    assert service.client.get(path).status_code == 200


def test_a_plain_request_id_is_kept_and_any_other_replaced(service):
    kept = service.client.post(
        "/v1/trial/job", content="abc", headers=KEY | {"X-Request-ID": "A-1"}
    )
    line = logged(service, kept)
    assert (line["request_id"], line["route"], line["status"]) == ("A-1", "/v1/trial/job", 200)
    assert (line["bytes_in"], line["bytes_out"]) == (3, len(kept.content))
    for odd in ('a "b"', "a" * 65):
        replaced = service.client.get("/healthz", headers={"X-Request-ID": odd})
        assert re.fullmatch("[0-9a-f]{32}", replaced.headers["x-request-id"])


@pytest.mark.parametrize("light", [True, False])
def test_a_failure_is_logged_with_its_frames_and_none_of_the_request(service, light):
    claim = {"light": light, "text": SECRET}
    response = service.client.post("/v1/trial/claim?fail=true", json=claim, headers=KEY)
    assert (response.status_code, response.json()["code"]) == (500, "internal_error")
    *_, frame, exception = logged(service, response)["traceback"]
    assert re.search(r"trial_routes\.py:\d+ in work$", frame)
    assert exception == "ValueError"
    assert SECRET not in response.text + service.log_file.read_text()


def test_paths_queries_methods_and_keys_reach_neither_logs_nor_metrics(service):
    for method, target in [
        ("GET", f"/{SECRET}"),
        ("GET", f"/v1/tables/printed/{SECRET}"),
        ("POST", f"/v1/trial/job?{SECRET}={SECRET}"),
        (SECRET, "/healthz"),
    ]:
        response = service.client.request(method, target, headers=KEY)
        assert logged(service, response)["status"] in (404, 405, 422)
    written = (service.log_file.read_text() + service.client.get("/metrics").text).lower()
    assert SECRET not in written
    assert "first-key" not in written
    assert service.metric("lifetest_requests_total", method="other") == 1


def test_a_body_sent_with_javas_offer_of_http2_is_read_and_causes_no_warning(service):
    offer = {
        "Connection": "Upgrade, HTTP2-Settings",
        "Upgrade": "h2c",
        "HTTP2-Settings": "AAEAAEAA",
    }
    response = service.client.post("/v1/trial/job", content="abc", headers=KEY | offer)
    assert response.json()["size"] == 3
    logged(service, response)
    assert "upgrade" not in service.log_file.read_text().lower()
