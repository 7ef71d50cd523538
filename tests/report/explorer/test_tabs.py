"""The filters, and the views under the plot."""

import pytest

import redalloc
from redalloc.report.explorer.page import explorer_html
from tests.report.explorer import driving as ui
from tests.report.studies import PLANT, WEARING, search


def units(design, block):
    return sum(design["blocks"][block]["units"].values())


def test_filters_find_the_front_among_the_designs_left(page, document):
    designs = ui.archived(document)
    ui.enter(page, "Crews, at least", 2)
    ui.enter(page, "Units in valves, at most", 2)
    ui.unfold(page, "Components used")
    ui.pick(page, "Use of big", "With")
    left = {
        name: design
        for name, design in designs.items()
        if design["crews"] >= 2
        and units(design, "valves") <= 2
        and "big" in design["blocks"]["pumps"]["units"]
    }
    assert left
    assert ui.plotted_front(page) == set(ui.listed(page)) == ui.non_dominated(left)
    assert set(ui.plotted(page, "Filtered out")) == set(designs) - set(left)
    assert f"{len(left)} of {len(designs)} pass" in page.inner_text("#chips")

    ui.press(page, "Remove the filter: Crews: at least 2")
    assert page.get_by_label("Crews, at least").input_value() == ""
    ui.press(page, "Reset the filters")
    assert ui.plotted_front(page) == {entry["id"] for entry in document["front"]}


def test_a_drag_along_a_parallel_axis_filters_the_plot_and_the_table(page, document):
    def drag(title, start, end):
        track = page.locator(f".axis:has(b:text-is('{title}')) .track")
        height = track.bounding_box()["height"]
        ends = [{"x": 18, "y": (1 - share) * height} for share in (start, end)]
        track.drag_to(track, source_position=ends[0], target_position=ends[1])

    page.click("#parallel-tab")
    drag("Life-cycle cost", 0.2, 0.7)
    costs = {entry["id"]: entry["cost"]["mean"] for entry in document["front"]}
    least, span = min(costs.values()), max(costs.values()) - min(costs.values())
    inside = {name for name, cost in costs.items() if 0.2 <= (cost - least) / span <= 0.7}
    assert ui.plotted_front(page) == inside
    drag("Life-cycle cost", 0.5, 0.5)
    assert ui.plotted_front(page) == set(costs)

    drag("Units in pumps", 0.4, 0.6)
    page.click("#table-tab")
    pairs = {name: d for name, d in ui.archived(document).items() if units(d, "pumps") == 2}
    assert set(ui.listed(page)) == ui.plotted_front(page) == ui.non_dominated(pairs)


def test_the_table_sorts_selects_and_pins_by_keyboard(page, document):
    designs = ui.archived(document)
    best_first = sorted(designs, key=lambda name: designs[name]["unavailability"])
    ui.press(page, "All evaluated")
    page.get_by_role("button", name="Availability").focus()
    page.keyboard.press("Enter")
    assert ui.listed(page)[0] == best_first[-1]
    page.keyboard.press("Enter")
    assert page.inner_text("[aria-sort=descending]") == "Availability"
    first_page = ui.listed(page)
    assert first_page == best_first[: len(first_page)]

    page.locator("#designs th button").last.focus()
    for key in ("Tab", "Home", "ArrowDown", "PageDown", "Space"):
        page.keyboard.press(key)
    reached = best_first[1 + len(first_page)]
    assert ui.selected(page) == page.inner_text("#designs tr:focus b") == reached
    assert page.is_checked(f"[aria-label='Pin {reached}']")
    assert page.inner_text(".ring.selected") == reached

    page.focus("#table-tab")
    page.keyboard.press("End")
    inputs = page.inner_text("#inputs-panel")
    assert f"Seed\n{document['seed']}\nVersion\nredalloc {redalloc.__version__}" in inputs
    assert "small" in inputs
    assert "mission: 4" in page.text_content("#study-text")


def test_the_map_shows_each_blocks_units_along_the_front(page, document):
    front = document["front"]
    page.click("#map-tab")

    def grids():
        return page.evaluate("window['map-plot'].data.map((trace) => trace.z)")

    counts = [[units(entry, block) for entry in front] for block in ("pumps", "valves")]
    assert grids() == [counts, [[entry["crews"] for entry in front]]]
    ui.press(page, "PM intervals")
    # The one interval is the first in its list, and no PM is a blank.
    assert grids()[0] == [[0 if e["blocks"]["pumps"]["pm_interval"] else None for e in front]]
    ui.press(page, "Components")
    names = page.evaluate("window['map-plot'].layout.yaxis.ticktext")
    small = grids()[0][names.index("pumps: small")]
    assert small == [entry["blocks"]["pumps"]["units"].get("small") for entry in front]

    ui.press(page, "Units")
    area = page.locator("#map-plot .nsewdrag")
    area.click(position={"x": 5, "y": 15}, force=True)
    page.wait_for_selector(f"#design h2:text-is('Design {front[0]['id']}')")


def test_the_generations_can_be_stepped_through_and_played(open_page, tmp_path):
    search(PLANT, *WEARING, "search.generations=2", cache=tmp_path / "cache.sqlite")
    document = search(PLANT, *WEARING, cache=tmp_path / "cache.sqlite")
    page, steps = open_page(explorer_html(document)), document["generations"]

    def fronts():
        drawn = ui.traces(page, "generation-plot")
        return {name: trace["customdata"] for name, trace in drawn.items() if trace["x"]}

    page.click("#search-tab")
    assert fronts()[f"Generation {len(steps)}"] == steps[-1]["front"]
    assert fronts()["Generation 1"] == steps[0]["front"]
    progress = ui.traces(page, "progress-plot")
    assert progress["Hypervolume"]["y"] == [step["hypervolume"] for step in steps]
    rates = [100 * step["cache_hits"] / step["new"] for step in steps]
    assert progress["Cache hit rate"]["y"] == pytest.approx(rates)
    assert rates[0] == 100 > rates[-1]

    ui.enter(page, "Generation", 4)
    ui.press(page, "Previous generation")
    ui.pick(page, "Against", "Generation 2")
    shown = fronts()
    assert len(shown.pop("Evaluated so far")) == steps[2]["evaluated"]
    assert shown == {"Generation 2": steps[1]["front"], "Generation 3": steps[2]["front"]}

    ui.press(page, "Play")
    page.wait_for_selector(f"#generation b:has-text('Generation {len(steps)} of')")
    assert page.inner_text("#play") == "Play"
