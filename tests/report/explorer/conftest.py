import pytest

from redalloc.report.explorer.page import explorer_html
from tests.report.studies import WEARING, plant_search


@pytest.fixture
def document():
    return plant_search(*WEARING)


@pytest.fixture
def page(open_page, document):
    return open_page(explorer_html(document))


@pytest.fixture(scope="module")
def open_once(browser, tmp_path_factory):
    """Return `open_once(document)`, which gives a page for all the tests of a file."""
    context = browser.new_context(offline=True, viewport={"width": 1280, "height": 800})
    faults = []

    def open_once(document):
        path = tmp_path_factory.mktemp("explorer") / "explorer.html"
        path.write_text(explorer_html(document), encoding="utf-8")
        page = context.new_page()
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        assert faults == []
        return page

    yield open_once
    context.close()
    assert faults == []
