"""Trains, backups, tests, shutdowns and buffers on the pages and in the tables."""

import json

import pytest

import redalloc
from redalloc.files.results.output import json_text
from redalloc.files.study.writer import study_document
from redalloc.model.time_units import describe_span
from redalloc.report.drawings import plant_layout
from redalloc.report.explorer.page import explorer_html
from redalloc.report.input_tables import input_tables
from redalloc.report.simulation.page import simulation_html
from redalloc.report.simulation.timeline import timeline_chart
from tests.report.explorer import driving as ui
from tests.report.studies import MARKUP, PLANT

X = "\N{MULTIPLICATION SIGN}"
SITE = {
    "mission": "2 years",
    "demand": 100,
    "components": {
        "grid": {"mtbf": 900, "mttr": 2, "trade": "none"},
        "engine": {
            "price": 700,
            "mttr": 20,
            "modes": {"running": {"mtbf": 300}, MARKUP: {"mtbf": 4000, "hidden": True}},
        },
        "fan": {"mtbf": 9000, "mttr": 5, "price": 30, "initial_age": "1 year"},
        "genset": {"parts": {"engine": 1, "fan": 2}, "price": 40, "capacity": 50},
    },
    "blocks": {
        "utility": "grid",
        "generators": {
            "choose": ["genset"],
            "count": {"min": 1, "max": 2},
            "standby": {"backs_up": "utility", "start_time": "1 min", "running": "demand"},
            "test": {"interval": ["1 month", "6 months"], "cost": 4},
        },
    },
    "buffers": {"battery": {"holds": [0, "5 min"], "refill": 0.1, "price": "2 /min"}},
    "structure": {"buffer": "battery", "of": {"parallel": ["utility", "generators"]}},
    "shutdowns": {"overhaul": {"interval": ["none", "1 year"], "duration": 3, "cost": 50}},
    "objectives": ["time_short", "cost"],
    "simulation": {"histories": 30, "method": "monte-carlo"},
    "search": {"algorithm": "exhaustive"},
}


@pytest.fixture(scope="module")
def search():
    return redalloc.optimize(SITE, jobs=1)


@pytest.fixture(scope="module")
def richest(search):
    """The id of the design with everything."""
    table = search.designs
    has_all = table["buffers.battery"].gt(0) & table["shutdowns.overhaul"].eq(8760)
    has_all &= table.generators.eq("2 x genset") & table["generators.test_interval"].eq(730)
    return table.index[has_all].item()


def assert_draws_everything(page):
    assert page.locator(".rbd-buffered .rbd-name").all_inner_texts() == ["utility", "generators"]
    assert page.inner_text(".rbd-tank").split("\n") == ["battery", "5 min"]
    parts = page.locator(".rbd-unit.standby .rbd-parts span").all_inner_texts()
    assert parts == ["engine", f"2 {X} fan"] * 2
    notes = set(page.locator(".rbd-notes div").all_inner_texts())
    assert {"backs up utility", "starts in 1 min", "test every 1 month"} <= notes
    assert page.inner_text(".rbd-shutdown") == "overhaul stops everything for 3 h every 1 year."
    assert f"engine has the modes running, {MARKUP} (hidden)." in page.inner_text(".rbd-key")


def test_the_report_shows_the_whole_plant(open_page, search, richest):
    document = redalloc.simulate(search.design(richest), jobs=1).to_dict()
    assert document["design"]["shutdowns"] == {"overhaul": 8760}
    page = open_page(simulation_html(document))
    assert_draws_everything(page)
    assert "Time short" in page.inner_text("#measures")
    assert page.locator("#cost .ytick").all_text_contents()[-2:] == ["Tests", "Shutdowns"]
    bands = page.evaluate("document.querySelector('#timeline .js-plotly-plot').layout.shapes")
    assert [(band["x0"], band["x1"]) for band in bands] == [pytest.approx((8760, 8763))]
    assert {"System", "battery"} <= set(page.locator("#timeline .ytick").all_text_contents())


def test_the_explorer_agrees_with_python(open_page, search, richest, tmp_path):
    search.save(tmp_path / "out")
    page = open_page(explorer_html(json.loads(json_text(search._document))))
    ui.assert_same_table(ui.downloaded_front(page), ui.read_table(tmp_path / "out" / "front.csv"))

    entry = search.front.iloc[-1]
    ui.enter(page, "Target", entry.time_short_high)
    assert ui.selected(page) == search.cheapest_meeting(entry.time_short_high, "time_short")
    ui.enter(page, "Target", "")

    ui.unfold(page, "Equipment prices")
    ui.enter(page, "Price of fan", 130)
    ui.enter(page, "Price of battery, per hour held", 1200)
    row = next(row for row in ui.downloaded_designs(page) if row["id"] == richest)
    assert float(row["acquisition"]) == pytest.approx(2 * (40 + 700 + 2 * 130) + 100)
    assert float(row["cost_shutdowns"]) == pytest.approx(50)

    page.locator(".scope button").nth(1).click()
    if richest not in ui.listed(page):
        ui.press(page, "Next page")
    ui.select(page, richest)
    assert_draws_everything(page)
    prices = {"components.fan.price": 130, "buffers.battery.price": 1200}
    expected = redalloc.load_study(study_document(search.design(richest)), prices)
    downloaded = ui.downloaded_study(page, tmp_path)
    assert downloaded == expected
    assert study_document(downloaded)["as_typed"] == study_document(expected)["as_typed"]


def test_the_inputs_list_every_rule():
    tables = {table.id: table for table in input_tables(redalloc.load_study(SITE))}

    def row(table, name):
        cells = next(cells for cells in tables[table].rows if cells[0] == name)
        return dict(zip(tables[table].header, cells, strict=True))

    assert row("equipment", "genset")["Price with parts"] == "800"
    assert row("catalogue", f"engine/{MARKUP}")["Remarks"] == "hidden"
    assert row("catalogue", "grid")["Remarks"] == "repaired by others"
    assert row("equipment", "fan")["Initial age"] == "1 year"
    assert row("standby", "generators")["Backs up"] == "utility"
    assert row("tests", "generators")["Interval"] == "1 month or 6 months"
    assert row("shutdowns", "overhaul")["Interval"] == "none or 1 year"
    assert row("buffers", "battery")["Holds"] == "none or 5 min"


def test_a_plain_study_shows_none_of_it():
    tables = input_tables(redalloc.load_study(PLANT))
    assert {table.id: table.header for table in tables} == {
        "catalogue": ["Component", "Life", "Repair", "Mean life", "Repair cost"],
        "equipment": ["Component", "Price"],
        "blocks": ["Block", "Components", "Units", "Needed"],
        "logic": ["Event", "Condition"],
    }
    fixed = redalloc.load_study(PLANT, ["blocks.pumps=big", "blocks.valves=valve", "crews=1"])
    html = simulation_html(redalloc.simulate(fixed, histories=10, jobs=1).to_dict())
    for title in ("Time short", "Shutdowns", "Failed, unseen"):
        assert title not in html


def test_as_many_trains_are_drawn_running_as_the_demand_takes():
    block = {"units": {"genset": 3}, "standby": {"running": "demand"}}
    study = {key: SITE[key] for key in ("mission", "demand", "components")}
    (drawing,) = plant_layout(redalloc.load_study(study | {"blocks": {"all": block}}))["blocks"]
    assert drawing["standby"]["running"] == 2


def test_a_price_for_a_year_has_a_slider_for_a_year(open_page):
    study = {
        "mission": "10 years",
        "components": {"pump": {"mtbf": 9000, "mttr": 5, "price": 30}},
        "blocks": {"pumps": {"choose": ["pump"], "count": {"min": 1, "max": 2}}},
        "crews": 1,
        "costs": {"crew": "120000 /year"},
    }
    page = open_page(explorer_html(json.loads(json_text(redalloc.optimize(study)._document))))
    assert page.get_by_label("A crew, per year", exact=True).input_value() == "120000"
    ui.enter(page, "A crew, per year", 50_000)
    assert [float(row["cost_crews"]) for row in ui.downloaded_designs(page)] == pytest.approx(
        [500_000] * 2
    )


def test_a_long_timeline_is_in_years():
    unit = {"name": "a", "spells": [[0, 43_800, "running"], [43_800, 43_836, "repair"]]}
    figure = timeline_chart({"end": 87_600, "units": [unit], "outages": []}, "hour")
    (repair,) = (trace for trace in figure.data if trace.name == "Repair")
    assert (figure.layout.xaxis.title.text, figure.layout.xaxis.range) == ("Time (years)", (0, 10))
    assert (repair.base, repair.customdata) == ((5,), ("36 h",))


def test_the_timeline_names_the_mode_behind_each_stop():
    states = ["running", "hidden", "waiting", "repair", "running", "waiting", "pm"]
    spells = [[start, start + 1, state] for start, state in enumerate(states)]
    unit = {"name": "a", "spells": spells, "failures": [[1, "train/<b>"]]}
    figure = timeline_chart({"end": 7, "units": [unit], "outages": []}, "hour")
    hovers = {trace.name: list(trace.hovertext) for trace in figure.data}
    assert hovers["Repair"] == ["train/&lt;b&gt;<br>Repair"]
    waiting = "Waiting for a crew"
    assert hovers[waiting] == [f"train/&lt;b&gt;<br>{waiting}", waiting]


@pytest.mark.parametrize(
    ("time", "unit", "text"),
    [
        (35040, "hour", "4 years"),
        (1 / 12, "hour", "5 min"),
        (1.5, "year", "18 months"),
        (1 / 8760 / 60, "year", "1 min"),
        (1.5, "hour", "1.5 hours"),
    ],
)
def test_a_span_is_written_in_its_longest_whole_unit(time, unit, text):
    assert describe_span(time, unit) == text
