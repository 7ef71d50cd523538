"""The workbench in a real browser, with no console error and no request to anywhere else."""

import math
import re

import pytest

import redalloc
from redalloc.files.equipment_list.importing import import_study
from redalloc.workbench.web import actions
from tests.helpers import ROOT
from tests.workbench.driving import PUMPS, Person

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
EQUIPMENT = re.search(r'```csv title="equipment.csv"\n(.*?)```', TUTORIAL, re.S)[1]
# Tag, component, MTBF, MTTR, price, the units needed and the most, and whether spares wait.
WORKS = [
    ("SC-101 A/B", "Band screen", 17500, 16, 95000, 1, 3, True),
    ("P-101 A/B/C", "Raw water pump", 14000, 24, 65000, 2, 4, True),
    ("FIT-101", "Flowmeter", 150000, 12, 12000, 1, 2, False),
    ("F-401 A-D", "Filter", 30000, 48, 210000, 3, 5, False),
    ("B-401 A/B", "Air blower", 22000, 20, 38000, 1, 3, False),
    ("P-501 A/B/C", "High-lift pump", 16000, 36, 120000, 2, 4, False),
    ("MCC-801", "Motor control centre", 400000, 24, 90000, 1, 2, False),
]
FIXED = PUMPS.replace("{choose: [pump], count: {min: 1, max: 3}}", "{units: {pump: 2}}")


@pytest.fixture(scope="module")
def shared_page(browser):
    page = browser.new_page(viewport={"width": 1366, "height": 800})
    page.set_default_timeout(30_000)
    page.faults = []
    page.addresses = []
    page.on("console", lambda message: page.faults.append(message.text))
    page.on("pageerror", lambda error: page.faults.append(error.stack))
    page.on("request", lambda request: page.addresses.append(request.url))
    return page


@pytest.fixture
def visit(serve, shared_page):
    """Return `visit(text)`, which gives a person at a workbench with that study, or with none."""
    page = shared_page
    allowed = ["data:", "blob:"]

    def visit(text=None):
        client = serve(text)
        allowed.append(f"{client.origin}/")
        page.goto(f"{client.origin}/?token={client.token}")
        page.wait_for_selector("body[data-ready]")
        return Person(page, client)

    page.faults.clear()
    page.addresses.clear()
    yield visit
    page.goto("about:blank")
    assert page.faults == []
    assert [each for each in page.addresses if not each.startswith(tuple(allowed))] == []


def test_the_tutorial_s_study_by_clicks_and_typing_gives_the_same_front(visit, folder, tmp_path):
    person = visit()
    person.press("Empty study")
    for _, name, mtbf, mttr, price, *_ in WORKS:
        person.type("New component", name)
        person.type_on(f"{mtbf} h", "", f"{mttr} h", price)
    person.tab("Blocks")
    for tag, name, *_, need, most, waits in WORKS:
        person.choose("Component of the new block", name)
        person.type("New block", tag)
        person.press("Left to the search")
        person.field("Count Min").click(click_count=3)
        person.type_on(need, most, "", need, " " * waits)
    person.tab("Study")
    person.type("Mission", "25 years")
    person.type("Simulation Histories", "100")
    person.tab("Costs and goals")
    person.type("Costs Downtime", "2000 /h")
    person.type("Costs Discount rate", "6%")
    assert person.read("#designs") == ["972 designs"]
    person.tab("Run")
    person.type("Workers", "1")
    person.press("Save and run")
    person.answer("Save")
    explorer = person.result("optimize")

    (tmp_path / "equipment.csv").write_text(EQUIPMENT, "utf-8")
    (tmp_path / "works.yaml").write_text(
        import_study(str(tmp_path / "equipment.csv"), True).text, "utf-8"
    )
    changes = [
        "mission=25 years",
        "costs.downtime=2000 /h",
        "costs.discount_rate=6%",
        "simulation.histories=100",
    ]
    works = redalloc.load_study(tmp_path / "works.yaml", changes)
    # The cache is keyed by the physics, so it spares the work only where the two studies agree.
    expected = redalloc.optimize(works, jobs=1, cache=folder / "results" / "study" / "cache.sqlite")
    found = redalloc.load_result(folder / "results" / "study")
    assert len(found.front) > 5
    assert found.front.equals(expected.front)

    explorer.get_by_role("button", name="Dearer design").click()
    design = explorer.locator("#design h2").inner_text().split()[-1]
    explorer.get_by_role("button", name="Simulate").click()
    person.result(f"simulate {design}")
    simulated = redalloc.load_study(folder / "results" / "study" / design / "result.json")
    assert [x.units for x in simulated.blocks] == [x.units for x in expected.design(design).blocks]


def test_it_starts_from_an_example_a_file_a_list_or_a_catalogue(visit, folder):
    (folder / "pumps.yaml").write_text(PUMPS)
    person = visit()
    assert "token" not in person.page.url
    person.press("Water cooling small")
    assert person.read("#designs") == ["600 designs"]
    person.press("Open…")
    person.press("pumps.yaml")
    assert person.read(".rbd-name") == ["inlet", "pumps", "outlet"]
    person.drop("parts.csv", "name,mtbf (h),mttr (h),price\nfan,7000,3,40\n")
    person.answer("Catalogue")
    assert person.field("Price of fan").get_attribute("placeholder") == "40"
    person.type("Price of fan", "45")
    assert (person.tree["catalogue"], person.tree["components"]["fan"]) == (
        "parts.csv",
        {"price": "45"},
    )
    person.drop("equipment.csv", EQUIPMENT)
    person.answer("Equipment list")
    person.answer("Discard")
    assert person.read("#designs") == ["972 designs"]
    assert "Assumed: The blocks are in series" in person.read("#notices")[0]
    assert sorted(path.name for path in folder.iterdir()) == ["parts.csv", "pumps.yaml"]
    assert (folder / "pumps.yaml").read_text() == PUMPS


def test_the_table_takes_pastes_and_modes(visit):
    person = visit(PUMPS)
    person.tab("Components")
    person.paste("MTTR of pump", "10 h\t95\r\n5 h\t6\r\n")
    assert person.text == PUMPS.replace("12 h, price: 90", "10 h, price: 95").replace(
        "4 h, price: 5", "5 h, price: 6"
    )
    person.paste("New component", '101\t\t2 /year\t3 h\r\n"Fan ""B"""\t7000\t\t1\t40\r\n')
    person.paste(
        "New component", "Name\tMTBF (years)\tMTTR (h)\tUnit cost\r\nmotor\t8\t20\t£95,000.00\r\n"
    )
    study = redalloc.load_study(person.tree)
    assert list(study.components) == ["pump", "valve", "101", 'Fan "B"', "motor"]
    assert study.components["101"].life.mean == pytest.approx(4380)
    assert (study.components["motor"].life.mean, study.components["motor"].price) == (70080, 95000)
    before = person.text
    person.paste("Price of motor", "1\n2\n")
    assert "longer than the table" in person.read("[role=alert]")[0]
    assert person.text == before
    person.field("Name of pump").click()
    person.type("New mode", "seal")
    person.type("Failure rate of pump/seal", "3 /year")
    person.type("Name of pump", "big pump")
    assert person.tree["components"]["big pump"]["modes"] == {"seal": {"failure_rate": "3 /year"}}
    assert person.tree["blocks"]["pumps"]["choose"] == ["big pump"]


def test_a_block_is_set_from_the_diagram_which_follows_with_the_count(visit):
    person = visit(PUMPS)
    person.press("Block pumps")
    person.type("Count Max", "4")
    assert person.read("#designs") == ["4 designs"]
    assert person.read(".rbd-block.selected .rbd-unit") == ["pump"] * 4
    person.choose("Add to Choose", "valve")
    person.choose("Mix", "no")
    person.tick("Standby")
    person.type("Standby Start failure", "2%")
    person.tick("PM")
    person.choose("PM Interval: form", "A list")
    person.type("PM Interval", "none, 6 months, 1 year")
    person.tick("Test")
    person.type("Test Interval", "1 month")
    assert person.tree["blocks"]["pumps"] == {
        "choose": ["pump", "valve"],
        "count": {"min": "1", "max": "4"},
        "mix": "false",
        "standby": {"start_failure": "2%"},
        "pm": {"interval": ["none", "6 months", "1 year"]},
        "test": {"interval": "1 month"},
    }
    assert person.read("#designs") == ["24 designs"]
    assert "test every 1 month" in person.read(".rbd-block.selected")[0]


def test_blocks_are_arranged_and_gates_edited(visit):
    person = visit(FIXED)
    person.press("Move down")
    assert list(person.tree["blocks"]) == ["pumps", "inlet", "outlet"]
    assert "structure" not in person.tree
    person.tick("Tick inlet")
    person.tick("Tick outlet")
    person.press("Group as Parallel")
    person.type("New block", "bypass")
    valves = ["inlet", "outlet", "bypass"]
    assert person.tree["structure"] == {"series": ["pumps", {"parallel": valves}]}
    person.press("Write as a fault tree")
    assert person.tree["fault_tree"]["gates"] == {"system-down": {"or": ["pumps", {"and": valves}]}}
    person.press("AND")
    person.choose("Kind", "At least k")
    person.type("k", "1")
    person.type("New gate", "both")
    person.choose("Another input", "pumps")
    person.choose("Another input", "inlet")
    person.type("Name of the gate", "pair")
    assert person.tree["fault_tree"]["gates"] == {
        "system-down": {"or": ["pumps", {"at_least": "1", "of": [*valves, "pair"]}]},
        "pair": {"and": ["pumps", "inlet"]},
    }
    person.press("Remove gate")
    person.press("Write as a structure")
    assert person.tree["structure"] == {"series": ["pumps", {"at_least": "3", "of": valves}]}
    person.press("Block bypass")
    person.choose("Input of", "The whole system")
    assert "structure" in person.read("#findings")[0]
    person.press("Remove block")
    person.press("3 of 2")
    person.press("Ungroup")
    person.tick("Tick pumps")
    person.press("Group as Buffer")
    person.type("Holds", "3 days")
    person.type("Refill", "10%")
    assert person.tree["structure"] == {
        "series": [{"buffer": "buffer", "of": "pumps"}, *valves[:2]]
    }
    assert person.read(".rbd-tank") == ["buffer\n3 days"]


def test_resources_limits_and_alternatives_are_edited(visit):
    person = visit(PUMPS)
    person.tab("Resources")
    person.type("New spare", "rotor")
    person.type("rotor Lead time", "6 weeks")
    person.choose("rotor Stock: form", "A range")
    person.type("rotor Stock Min", "0")
    person.type("rotor Stock Max", "1")
    person.type("New trade", "fitters")
    person.tick("fitters Hours")
    person.type("fitters Hours From", "7:30")
    person.type("New shutdown", "overhaul")
    person.type("overhaul Interval", "4 years")
    person.type("overhaul Duration", "10 days")
    person.tab("Components")
    person.type("Spare", "rotor")
    person.type("Trade", "fitters")
    person.tab("Study")
    person.type("New assumption", "Clean water, always.")
    person.type("New assumption", "No floods")
    person.type("Assumptions 2", "[No] floods")
    assert person.tree["assumptions"] == ["Clean water, always.", "[No] floods"]
    person.tab("Costs and goals")
    person.type("New limit", "availability")
    person.type("availability Min", "99%")
    person.tab("Alternatives")
    person.type("New alternative", "as drawn")
    person.type("New alternative", "two")
    person.type("New change to two", "blocks.pumps.count")
    person.type("two: blocks.pumps.count", "{min: 2, max: lots}")
    assert "lots" in person.read(".changes .pair > .finding")[0]
    person.type("two: blocks.pumps.count", "2")
    assert person.read("#designs") == [f"{2 * (3 + 1)} designs"]
    assert person.read(".rbd-unit").count("pump") == 2
    study = redalloc.load_study(person.tree)
    assert (study.spares["rotor"].stock, study.limits[0].min) == ((0, 1), 0.99)
    assert person.tree["trades"] == {"fitters": {"hours": {"from": "7:30"}}}
    assert study.shutdowns["overhaul"].intervals == (4 * 8760,)


def test_a_new_key_of_the_schema_needs_no_new_form(visit, monkeypatch):
    schema = actions.study_schema()
    schema["$defs"]["BlockSpec"]["properties"]["paint"] = {
        "enum": ["red", "blue"],
        "description": "Its colour.",
    }
    monkeypatch.setattr(actions, "study_schema", lambda: schema)
    person = visit(PUMPS)
    assert person.read("[data-key=paint] .help") == ["Its colour."]
    person.choose("Paint", "blue")
    assert person.tree["blocks"]["inlet"] == {"units": {"valve": "1"}, "paint": "blue"}


def test_findings_and_plots_stand_beside_their_fields(visit):
    person = visit(PUMPS.replace("mttr: 4 h", "mttr: 4 parsecs"))
    person.page.locator("#findings .text").click()
    assert person.page.evaluate("document.activeElement.ariaLabel") == "MTTR of valve"
    assert "parsecs" in person.read(".detail [data-key=mttr] .finding.mistake")[0]
    person.type("MTTR of valve", "9 years")
    assert person.read(".finding.mistake") == []
    assert len(person.read(".detail .finding.warning")) == 1
    person.press("Accept")
    person.type_on("It is rebuilt abroad")
    assert list(person.tree["acknowledged"].values()) == ["It is rebuilt abroad"]
    assert redalloc.load_study(person.tree).warnings == ()
    person.tab("Components")
    person.choose("Life is given as", "Life")
    person.type("Life Shape", "2")
    person.type("Life Scale", "50 h")
    plot = person.page.locator("[aria-label='Weibull density']")
    plot.wait_for()
    figures = dict(
        zip(plot.locator("dt").all_inner_texts(), plot.locator("dd").all_inner_texts(), strict=True)
    )
    assert figures["median"] == f"{50 * math.log(2) ** 0.5:.3g} h"
    assert figures["mean"] == f"{50 * math.gamma(1.5):.3g} h"


def test_yaml_undo_reload_and_a_file_that_changed(visit, folder):
    person = visit(PUMPS)
    person.tab("YAML")
    person.page.fill("#yaml", PUMPS.replace("max: 3}}", "max: 3}"))
    person.page.wait_for_selector(".mark.mistake")
    assert person.page.is_disabled("#tab-blocks")
    five = PUMPS.replace("max: 3", "max: 5")
    person.page.fill("#yaml", five)
    person.page.wait_for_selector("#tab-blocks:enabled")
    person.tab("Study")
    person.type("Mission", "12 years")
    person.press("Undo")
    assert person.text == five
    person.press("Redo")
    person.page.reload()
    assert person.field("Mission").input_value() == "12 years"
    assert person.read("#saved") == ["study.yaml · not saved"]
    (folder / "study.yaml").write_text("mission: 1\n")
    person.press("Save")
    person.answer("Cancel")
    assert (folder / "study.yaml").read_text() == "mission: 1\n"
    person.press("Save")
    person.answer("Load it from disk")
    assert person.field("Mission").input_value() == "1"
    person.press("Undo")
    person.press("Save")
    assert (folder / "study.yaml").read_text() == five.replace("10 years", "12 years")


def test_it_works_by_keyboard(visit, folder):
    def tab_to(label):
        for _ in range(40):
            if person.page.evaluate("document.activeElement.ariaLabel") == label:
                return
            person.keys("Tab")
        pytest.fail(f"Tab never reaches {label}")

    person = visit(PUMPS)
    tab_to("Block diagram")
    person.keys("ArrowRight", "ArrowRight", "Enter")
    tab_to("Count Max")
    person.keys("2", "Enter")
    tab_to("pumps")
    person.keys("x", "ArrowDown", "x")
    tab_to("Group as Parallel")
    person.keys("Enter", "Control+z", "Control+Shift+z")
    tab_to("Blocks")
    person.keys("ArrowLeft")
    tab_to("MTTR of pump")
    person.keys("ArrowDown", "7", "Control+s")
    structure = "structure: {series: [inlet, {parallel: [pumps, outlet]}]}\n"
    expected = PUMPS.replace("max: 3", "max: 2").replace("4 h", "7") + structure
    assert (folder / "study.yaml").read_text() == expected


def test_names_stay_text_in_every_view(visit):
    name = "<img src=x onerror=console.log(1)>"
    person = visit(
        f"name: {name}\n"
        + PUMPS.replace("valve", name).replace("inlet", f"{name}2")
        + f"spares:\n  {name}: {{}}\n"
    )
    person.tab("Resources")
    person.type(f"{name} Lead time", "1 day")
    for tab in ("Study", "Components", "Blocks", "Alternatives", "YAML", "Run"):
        person.tab(tab)
        assert person.page.locator("img").count() == 0
    assert person.read("h1") == [name]
    assert person.page.locator(".rbd-name").first.text_content() == f"{name}2"


def test_a_run_can_be_stopped_or_die_and_another_follows(visit, folder):
    person = visit(FIXED + "simulation: {histories: 1000000000, method: monte-carlo}\n")
    person.tab("Run")
    person.press("Simulate")
    person.type("Workers", "1")
    person.page.click("#go")
    person.page.wait_for_selector("progress[max]", timeout=240_000)
    person.press("Stop")
    person.page.wait_for_selector("#run-status:has-text('Stopped')")
    person.page.click("#go")
    person.page.wait_for_selector("#go.stop")
    person.session.runner._runs[-1]._process.kill()
    assert "ended unexpectedly" in person.page.inner_text(".log.failed")
    person.press("Fault tree")
    person.page.click("#go")
    person.settle()
    assert person.result("fault-tree").locator(".tile").count()
    assert (folder / "results" / "study" / "fault-tree" / "result.json").exists()
