"""Every page must load with no error and no request."""

import pytest


class Tabs:
    """Tabs are used again by later tests, since a new one takes seconds to compile Plotly."""

    def __init__(self, context, folder):
        self.faults = []
        self.in_use = 0
        self._context = context
        self._folder = folder

    def open(self, html, width=1280):
        if self.in_use == len(self._context.pages):
            self._add()
        page = self._context.pages[self.in_use]
        path = self._folder / f"page{self.in_use}.html"
        self.in_use += 1
        path.write_text(html, encoding="utf-8")
        page.goto("about:blank")
        page.mouse.move(0, 0)
        page.emulate_media(media="null")
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        assert page.evaluate("document.body.dataset.ready") == "true", self.faults
        return page

    def _add(self):
        page = self._context.new_page()
        page.on("console", lambda message: self.faults.append(message.text))
        page.on("pageerror", lambda error: self.faults.append(error.stack))
        page.on("request", self._on_request)

    def _on_request(self, request):
        if not (request.is_navigation_request() or request.url.startswith(("data:", "blob:"))):
            self.faults.append(f"request for {request.url}")


@pytest.fixture(scope="session")
def tabs(browser, tmp_path_factory):
    context = browser.new_context(offline=True)
    context.set_default_timeout(30_000)
    yield Tabs(context, tmp_path_factory.mktemp("pages"))
    context.close()


@pytest.fixture
def open_page(tabs):
    """Return `open_page(html, width=1280)`, which gives a Playwright page with its plots drawn."""
    tabs.faults.clear()
    tabs.in_use = 0
    yield tabs.open
    assert tabs.faults == []
