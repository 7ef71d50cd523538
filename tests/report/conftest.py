"""A real Chromium, without WebGL, in which every page must load with no error and no request."""

import os
import shutil

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome")


def _missing(reason):
    if os.environ.get("REDALLOC_REQUIRE_BROWSER"):
        pytest.fail(f"REDALLOC_REQUIRE_BROWSER is set, but {reason}", pytrace=False)
    pytest.skip(f"browser test: {reason}")


@pytest.fixture(scope="module")
def browser():
    """Playwright holds an event loop while it runs, so it must not outlive a test file."""
    executable = next(filter(None, map(shutil.which, _NAMES)), None)
    if executable is None:
        _missing("there is no chromium on PATH")
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        _missing("playwright is not installed")
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(
                executable_path=executable, args=["--disable-3d-apis", "--disable-gpu"]
            )
        except Error as error:
            _missing(f"{executable} does not start: {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser, tmp_path):
    """Return `open_page(html, width=1280)`, which gives a Playwright page with its plots drawn."""
    context = browser.new_context(offline=True)
    context.set_default_timeout(30_000)
    faults = []

    def on_request(request):
        if not (request.is_navigation_request() or request.url.startswith(("data:", "blob:"))):
            faults.append(f"request for {request.url}")

    def open_page(html, width=1280):
        path = tmp_path / f"page{len(context.pages)}.html"
        path.write_text(html, encoding="utf-8")
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", on_request)
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        assert page.evaluate("document.body.dataset.ready") == "true", faults
        return page

    yield open_page
    context.close()
    assert faults == []
