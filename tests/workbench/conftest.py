from contextlib import ExitStack, contextmanager

import pytest

from tests.workbench.browser import CHROMIUM, PATIENCE_MILLISECONDS, Workbench, chromium


# Playwright keeps an event loop running in this thread, so it must end before other tests begin.
@pytest.fixture(scope="package")
def browser():
    if CHROMIUM is None:
        pytest.skip("Chromium is not on the PATH")
    with chromium() as browser:
        yield browser


@contextmanager
def watched_page(browser, address, **settings):
    """A page that must throw nothing, break no security policy and stay below `address`."""
    faults = []

    def watch_console(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def watch_request(request):
        if not request.url.startswith((address, "blob:", "data:")):
            faults.append(f"asked for {request.url}")

    permissions = ["clipboard-read", "clipboard-write"]
    with browser.new_context(permissions=permissions, **{"locale": "en-GB"} | settings) as context:
        context.set_default_timeout(PATIENCE_MILLISECONDS)
        context.on("request", watch_request)
        context.on("console", watch_console)
        context.on("weberror", lambda thrown: faults.append(thrown.error))
        page = context.new_page()
        page.goto(address)
        page.wait_for_selector("#examples button")
        yield page
    assert faults == []


@pytest.fixture
def visit(browser):
    with ExitStack() as pages:
        yield lambda address, **settings: Workbench(
            pages.enter_context(watched_page(browser, address, **settings))
        )


@pytest.fixture
def bench(visit, base_url):
    return visit(f"{base_url}/")
