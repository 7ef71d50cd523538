"""Odd names, odd fronts, large results and narrow screens."""

import pytest

import redalloc
from redalloc.report.explorer.page import explorer_html
from tests.helpers import CASES
from tests.report.explorer import driving as ui
from tests.report.studies import EXACT, FORMULA, MARKUP, ODD_NAMES, PLANT, plant_search, search


def visit_every_tab(page):
    """Return the text of each, having checked that none makes the page scroll sideways."""
    texts = {}
    for tab in ui.TABS:
        page.click(f"#{tab}-tab")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        texts[tab] = page.text_content(f"#{tab}-panel")
        assert not any(word in texts[tab] for word in ("NaN", "undefined", "Infinity"))
    return texts


def test_any_name_stays_text_and_keeps_its_place(open_page, tmp_path):
    document = search(ODD_NAMES)
    page = open_page(explorer_html(document))
    assert page.inner_text("h1") == page.text_content("#front-plot .cbtitle") == MARKUP
    assert MARKUP in ui.hover(page, document["knee"])
    assert page.locator("#design .rbd-name").all_inner_texts() == list(ODD_NAMES["blocks"])

    ui.pick(page, "Across", MARKUP)
    assert page.text_content("#front-plot .xtitle") == MARKUP
    assert all(MARKUP in text for text in visit_every_tab(page).values())
    assert page.locator("b:text-is('%{x}')").count() == 0

    row = ui.downloaded_front(page)[0]
    assert row["__proto__"].endswith(FORMULA)
    assert f"'{FORMULA}" in row
    result = redalloc.OptimizationResult(document, redalloc.load_study(ODD_NAMES))
    assert ui.downloaded_study(page, tmp_path) == result.design(document["knee"])


def test_an_empty_front_shows_the_nearest_design(open_page):
    document = plant_search(*EXACT, "limits={acquisition: {max: 10}}")
    page = open_page(explorer_html(document))
    assert page.is_visible("#no-front")
    assert ui.selected(page) == document["nearest"]["id"]
    assert "breaks the limit on acquisition: at most 10" in page.inner_text("#design")
    assert len(ui.plotted(page, "Breaks a limit")) == document["evaluated"]
    ui.enter(page, "Budget", 500)
    assert page.inner_text("#answer").startswith("No design meets the limits")
    visit_every_tab(page)


def test_one_objective_gives_a_front_of_one_design_in_a_partial_run(open_page):
    document = plant_search(*EXACT, "objectives=[cost]")
    cut_short = {"partial": True, "stopped_by": "interrupt", "generations": []}
    page = open_page(explorer_html(document | cut_short), width=400)
    assert page.is_visible("#partial")
    assert ui.plotted(page, "Front") == ui.listed(page) == [document["knee"]]
    visit_every_tab(page)
    ui.enter(page, "Budget", 1e6)
    designs = ui.archived(document)
    assert ui.selected(page) == min(designs, key=lambda name: designs[name]["unavailability"])


def test_four_objectives_are_ranked_again_as_python_ranks_them(open_page):
    objectives = "objectives=[unavailability, cost, acquisition, outages]"
    page = open_page(explorer_html(plant_search(*EXACT, objectives)))
    ui.enter(page, "Downtime, per year", 700)
    front = plant_search(*EXACT, objectives, "costs.downtime=700")["front"]
    expected = [entry["cost"]["mean"] for entry in front]
    assert ui.traces(page)["Front"]["x"] == pytest.approx(expected, rel=1e-12)
    visit_every_tab(page)


def test_a_design_that_never_failed_is_drawn_at_its_bound(open_page):
    document = plant_search("mission=0.05", "simulation.histories=5")
    unseen = [entry for entry in document["front"] if not entry["unavailability"]["mean"]]
    page = open_page(explorer_html(document))
    ui.press(page, "Log scale")
    trace = ui.traces(page)["Front"]
    index = trace["customdata"].index(unseen[0]["id"])
    assert trace["y"][index] == unseen[0]["unavailability"]["high"] > 0
    assert trace["marker"]["symbol"][index] == "triangle-down"
    assert "Availability\n> " in ui.hover(page, unseen[0]["id"])


def test_thirty_blocks_fit_a_phone_and_a_desk(open_page):
    pumps = PLANT["blocks"]["pumps"]
    blocks = {f"stage-{n}": pumps | {"area": "East" if n % 2 else "West"} for n in range(30)}
    changes = ("simulation.histories=4", "search.generations=2", "mission=0.5")
    document = search(PLANT | {"blocks": blocks}, *changes)
    page = open_page(explorer_html(document), 400)
    names = list(blocks)
    assert page.locator("#design .rbd-name").all_inner_texts() == names[::2] + names[1::2]
    assert page.locator(".rbd-area-name").all_inner_texts() == ["West", "in series with East"]

    before, after = document["front"][:2]
    ui.select(page, after["id"])
    changed = [name for name in blocks if before["blocks"][name] != after["blocks"][name]]
    told = page.locator("#design .changes b").all_text_contents()
    assert told == ["Crews"] * (before["crews"] != after["crews"]) + changed
    assert f"From {before['id']}: " in page.inner_text("#designs tr[aria-selected=true]")
    ui.press(page, "Every block")
    assert "stage-29" in page.inner_text("#designs thead")
    assert all("stage-29" in visit_every_tab(page)[tab] for tab in ("parallel", "map"))
    page.set_viewport_size({"width": 1280, "height": 800})
    page.wait_for_function("document.querySelector('#front-plot svg').clientWidth > 550")
    visit_every_tab(page)


def test_every_point_of_a_large_exact_front_is_drawn_and_can_be_clicked(open_page):
    document = search(CASES / "taboada.yaml")
    note = "window.firstHeight = window['front-plot']._fullLayout.height;"
    ready = 'document.body.dataset.ready = "true";'
    page = open_page(str(explorer_html(document)).replace(ready, note + ready))
    assert "6,112 on the exact front" in page.inner_text(".summary")
    assert len(ui.plotted(page, "Front")) == 6112
    # A plot of another size than its place would be drawn all over again, and hold up a click.
    assert (
        page.evaluate("window.firstHeight") == page.locator("#front-plot").bounding_box()["height"]
    )
    ui.click(page, document["front"][0]["id"])
    assert "1\N{EN DASH}12 of 6,112" in page.inner_text("#pager")
