"""A result of 50,000 designs stays small enough to send, and whole."""

import numpy as np
import pytest

from redalloc.report.explorer.packing import coarsened
from redalloc.report.explorer.page import explorer_html
from tests.helpers import CASES
from tests.report.explorer import driving as ui
from tests.report.studies import search

DESIGNS = 50_000


def grown(document):
    """Return a search's result with more designs, whose random digits cannot be compressed."""
    random = np.random.default_rng(1)
    count = len(document["archive"]["id"])

    def grow(value):
        if isinstance(value, dict):
            return {key: each if key == "options" else grow(each) for key, each in value.items()}
        more = [value[row] for row in random.integers(count, size=DESIGNS - count)]
        if all(isinstance(each, float) for each in value):
            more = (more * factors).tolist()
        return value + more

    factors = random.uniform(0.9, 1, DESIGNS - count)
    archive = grow(document["archive"])
    archive["id"][count:] = [f"more{row}" for row in range(count, DESIGNS)]
    return document | {"archive": archive, "evaluated": DESIGNS}


@pytest.fixture(scope="module")
def html():
    changes = ("search={population: 40, generations: 1, warm_start: false}", "mission=2")
    simulation = "simulation={histories: 10, method: monte-carlo}"
    result = search(CASES / "process_plant.yaml", *changes, simulation)
    return explorer_html(grown(result))


def test_the_file_is_under_15_megabytes(html):
    assert len(html.encode()) < 15e6


def test_zooming_in_brings_out_the_designs_that_hid_each_other(open_page, html):
    page = open_page(html)
    ui.press(page, "All designs")
    before = set(ui.plotted(page, "Evaluated (zoom in for more)"))
    assert 1000 < len(before) < 5000
    x, y = ui.point_at(page, min(name for name in before if name.startswith("more")))
    area = page.locator("#front-plot .nsewdrag").bounding_box()
    left = min(max(x - 60, area["x"] + 2), area["x"] + area["width"] - 122)
    top = min(max(y - 60, area["y"] + 2), area["y"] + area["height"] - 122)
    page.mouse.move(left, top)
    page.mouse.down()
    page.mouse.move(left + 120, top + 120, steps=3)
    page.mouse.up()
    page.get_by_role("button", name="Reset zoom").wait_for()
    assert len(set(ui.plotted(page, "Evaluated (zoom in for more)")) - before) > 20
    ui.press(page, "Reset zoom")
    assert set(ui.plotted(page, "Evaluated (zoom in for more)")) == before
    ui.press(page, "All evaluated")
    assert page.inner_text("#pager .hint").endswith("of 50,000")


def test_coarsening_moves_a_value_by_less_than_its_step():
    values = np.random.default_rng(1).lognormal(0, 20, 1000)
    assert np.all(abs(coarsened(values, values / 100) - values) <= values / 200)
    assert np.array_equal(coarsened(values, 0 * values), values)
