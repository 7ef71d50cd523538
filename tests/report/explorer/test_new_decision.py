"""Decisions and cost terms that are added to their lists alone reach every part of the explorer."""

import pytest
from typer.testing import CliRunner

import redalloc
from redalloc.cli.main import app
from redalloc.model.costs import COST_TERMS, Charge, CostTerm, bought
from tests.made_up import CONTRACTS, STUDY, made_up_decisions  # noqa: F401
from tests.report.explorer import driving as ui

CHANGES = (
    "components.pump.attributes={licence: 7}",
    "search.algorithm=exhaustive",
    "simulation.method=exact",
)


def licence_charges(study, block):
    """A price that no other term knows, and one that the equipment shares."""
    for name, count in bought(block):
        part = study.components[name]
        if name == "pump":
            key = ("components", name, "attributes", "licence")
            yield Charge(key, part.attribute("licence"), count)
        yield Charge(("components", name, "price"), part.price, 0.05 * count)


def optimize(*changes):
    return redalloc.optimize(redalloc.load_study(STUDY, (*CHANGES, *changes)), jobs=1)


@pytest.fixture(scope="module")
def folder(made_up_decisions, tmp_path_factory):  # noqa: F811
    COST_TERMS.append(CostTerm("licences", "Licences", of_block=licence_charges))
    folder = tmp_path_factory.mktemp("made-up")
    optimize().save(folder)
    yield folder
    COST_TERMS.pop()


@pytest.fixture
def page(open_page, folder):
    return open_page((folder / "explorer.html").read_text(encoding="utf-8"))


def test_they_are_shown(page, folder):
    front = redalloc.load_result(folder).front
    dearest = front.index[-1]
    tooltip = ui.hover(page, dearest)
    assert "Delivery time\nparts within 2 h" in tooltip and "pump, kept cold" in tooltip
    ui.click(page, dearest)
    panel = page.inner_text("#design")
    assert all(text in panel for text in ("parts within 2 h", "kept cold", "on cold standby"))
    assert ui.bars(page, "cost-split")["Delivery contract"] == CONTRACTS[2]
    line = page.inner_text("#designs tr[aria-selected=true]")
    assert "parts within 2 h" in line and "kept cold" in line

    labels = [f"parts within {hours} h" for hours in CONTRACTS]
    places = [list(CONTRACTS).index(hours) for hours in front.delivery]
    ui.pick(page, "Across", "Delivery time")
    assert ui.traces(page)["Front"]["x"] == places
    assert page.locator("#front-plot .xtick").all_text_contents() == labels
    page.click("#parallel-tab")
    ticks = page.locator(".axis:has(b:text-is('Readiness of pumps')) span").all_inner_texts()
    assert ticks == ["kept hot", "kept cold"]
    page.click("#compare-tab")
    compared = page.inner_text("#comparison")
    assert "Readiness of pumps\tkept cold" in compared and "Delivery contract\t90" in compared
    page.click("#map-tab")
    ui.press(page, "Readiness")
    readiness, _, delivery = page.evaluate("window['map-plot'].data.map((trace) => trace.z)")
    assert (readiness, delivery) == ([[1] * len(front)], [places])


def test_they_are_in_the_csv_files_and_can_be_filtered(page, folder):
    ui.assert_same_table(ui.downloaded_front(page), ui.read_table(folder / "front.csv"))
    ui.assert_same_table(ui.downloaded_designs(page), ui.read_table(folder / "designs.csv"))

    ui.pick(page, "Delivery time, from", "parts within 12 h")
    ui.unfold(page, "Readiness")
    ui.pick(page, "Readiness of pumps, up to", "kept hot")
    assert "Delivery time: from parts within 12 h" in page.inner_text("#chips")
    designs = redalloc.load_result(folder).designs
    left = designs[(designs.delivery <= 12) & (designs["pumps.readiness"] == "hot")]
    assert [row["id"] for row in ui.downloaded_designs(page)] == list(left.index)
    assert ui.plotted_front(page) == ui.non_dominated(left.to_dict("index"))


def test_a_downloaded_study_is_the_one_that_is_exported(page, folder, tmp_path):
    ui.press(page, "All evaluated")
    seen = set()
    for _ in range(2):
        # Each press turns the order round, so the first row differs in both decisions.
        page.click("#designs th button:text-is('Availability')")
        design = ui.listed(page)[0]
        ui.select(page, design)
        exported = tmp_path / "exported.yaml"
        exported.write_text(CliRunner().invoke(app, ["export", str(folder), design]).output)
        study = ui.downloaded_study(page, tmp_path)
        assert study == redalloc.load_study(exported)
        seen.add((study.components["pump"].delay.mean, study.blocks[0].standby.dormancy))
    assert seen == {(48, 1), (2, 0)}


def test_a_new_term_follows_its_prices(page, tmp_path):
    # The contract's price depends on the design, so no one value can replace it.
    assert "contract" not in page.text_content("#rates").lower()
    ui.enter(page, "components.pump.attributes.licence", 250)
    ui.unfold(page, "Equipment prices")
    ui.enter(page, "Price of valve", 160)
    result = optimize("components.pump.attributes.licence=250", "components.valve.price=160")
    rows = ui.downloaded_front(page)
    assert [row["id"] for row in rows] == list(result.front.index)
    for name in ("cost", "acquisition", "cost_licences", "cost_contract"):
        assert [float(row[name]) for row in rows] == pytest.approx(result.front[name], rel=1e-14)
    assert ui.downloaded_study(page, tmp_path) == result.design(ui.selected(page))
