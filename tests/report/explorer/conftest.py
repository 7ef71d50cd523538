import pytest

from redalloc.report.explorer.page import explorer_html
from tests.report.studies import WEARING, plant_search


@pytest.fixture
def document():
    return plant_search(*WEARING)


@pytest.fixture
def page(open_page, document):
    return open_page(explorer_html(document))
