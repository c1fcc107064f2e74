"""Pages and plots: their security headers, and errors of routing."""

import asyncio
import re
from base64 import b64encode
from hashlib import sha256
from urllib.parse import urljoin

import httpx
import pytest

from app.main import create_app
from app.serving.problems import STATUSES, TITLES

REQUEST = {"sample": {"failures": [310, 455, 720, 880, 1130]}}


def policy_of(response):
    assert response.status_code == 200
    assert response.headers["x-content-type-options"] == "nosniff"
    assert response.headers["x-frame-options"] == "DENY"
    directives = (part.split() for part in response.headers["content-security-policy"].split(";"))
    return {name: sources for name, *sources in directives}


def test_the_api_page_may_run_its_own_script_only_and_has_all_its_files(client):
    page = client.get("/docs")
    (script,) = re.findall("<script>(.*?)</script>", page.text, re.DOTALL)
    digest = b64encode(sha256(script.encode()).digest()).decode()
    assert policy_of(page)["script-src"] == ["'self'", f"'sha256-{digest}'"]
    addresses = re.findall('(?:src|href)="(.*?)"', page.text)
    assert len(addresses) == 3
    for address in addresses:
        assert "//" not in address
        assert client.get(address).status_code == 200


def test_the_workbench_may_run_no_inline_script(client):
    assert policy_of(client.get("/"))["script-src"] == ["'self'"]


def test_plots_and_reports_may_run_no_script(client):
    plot = client.post("/v1/weibull/fit/plot?format=svg", json=REQUEST)
    report = client.post("/v1/weibull/fit/report?format=html", json={"request": REQUEST})
    for policy in map(policy_of, (plot, report)):
        assert policy["default-src"] == ["'none'"]
        assert "script-src" not in policy


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("/v1/nothing", "not_found"),
        ("/swagger/nothing.js", "not_found"),
        ("/v1/weibull/fit", "method_not_allowed"),
    ],
)
def test_a_wrong_address_or_method_gets_a_problem_document(client, path, code):
    response = client.get(path)
    assert response.headers["content-type"] == "application/problem+json"
    assert response.json()["code"] == code
    assert response.headers.get("allow") == ("POST" if code == "method_not_allowed" else None)


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/metrics", "/", "/v1/tables/errata"])
def test_head_is_answered_wherever_get_is(client, path):
    head = client.head(path)
    assert (head.status_code, head.content) == (200, b"")
    assert head.headers["content-type"] == client.get(path).headers["content-type"]


@pytest.mark.parametrize("target", ["docs/", "v1/tables/median-ranks/?sample_size=5", "readyz//"])
def test_a_trailing_slash_redirects_within_the_callers_scheme_and_prefix(client, target):
    response = client.get(f"/{target}")
    assert response.status_code == 307
    outside = "https://plant.example/lifetest/"
    followed = urljoin(outside + target.replace("//", "/x/"), response.headers["location"])
    assert followed == outside + target.replace("/?", "?").rstrip("/")


def test_titles_are_the_services_own(refused):
    assert refused("/v1/weibull/fit", {}, "invalid_request")["title"] == "Unprocessable Entity"
    assert {422, *STATUSES.values()} == set(TITLES)


def test_the_application_runs_in_process_with_no_server():
    async def post_in_process():
        app = create_app()
        transport = httpx.ASGITransport(app)
        async with app.router.lifespan_context(app), httpx.AsyncClient(transport=transport) as own:
            return await own.post("http://lifetest/v1/weibull/fit-batch", json={"lots": [REQUEST]})

    (result,) = asyncio.run(post_in_process()).json()["results"]
    assert result["fit"]["sample_size"] == 5


def test_the_query_chooses_the_language_of_an_answer(answer, client):
    route = "/v1/accelerated/fit"
    schemas = client.get("/openapi.json").json()["components"]["schemas"]
    request = schemas["AcceleratedRequest"]["examples"][0]
    english, chinese = answer(route, request), answer(f"{route}?language=zh", request)
    assert english["provenance"]["methods"] != chinese["provenance"]["methods"]
    assert english["intercept"] == chinese["intercept"]


def test_an_option_in_the_query_that_belongs_in_the_body_is_refused(refused):
    problem = refused("/v1/weibull/fit?confidence=0.95", REQUEST, "invalid_request")
    assert problem["errors"][0]["pointer"] == "/confidence"


def test_a_handful_of_plots_at_once_all_get_the_same_bytes(client, background):
    calls = [background(client.post, "/v1/weibull/fit/plot", json=REQUEST) for _ in range(8)]
    assert [call.result().status_code for call in calls] == [200] * 8
    assert len({call.result().content for call in calls}) == 1
