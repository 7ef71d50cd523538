"""Alternatives and baselines, solved exactly: the page must say what a search says."""

from functools import cache

import pytest

import redalloc
from redalloc.files.results.design_tables import as_table
from redalloc.files.results.tables import table_text
from tests.report.explorer import driving as ui
from tests.report.studies import MARKUP, search

STUDY = {
    "time_unit": "year",
    "mission": 4,
    "components": {
        "pump": {"mtbf": 0.5, "mttr": 0.02, "price": 40e6, "repair_cost": 2e6},
        "valve": {"mtbf": 0.8, "mttr": 0.01, "price": 29e6, "repair_cost": 1e6},
        "ram": {"mtbf": 2, "mttr": 0.03, "price": 55e6},
    },
    "blocks": {"pumps": {"choose": ["pump"], "count": {"min": 1, "max": 3}}, "valves": "valve"},
    "costs": {"downtime": 50e6},
    "simulation": {"method": "exact", "histories": 10},
    "search": {"algorithm": "exhaustive"},
}
ALTERNATIVES = {
    "plain": {},
    "bypass": {
        "blocks.pumps": {"choose": ["pump", "ram"], "count": {"min": 1, "max": 2}},
        "blocks.bypass": "valve",
        "structure": {"series": ["pumps", {"parallel": ["valves", "bypass"]}]},
    },
    MARKUP: {"components.pump.price": 47e6, "blocks.valves": None, "blocks.gates": "valve"},
}
# It has a block of its own, and the name of a design.
BASELINE = STUDY | {"name": "d1", "blocks": {"pumps": {"units": {"ram": 3}}, "old": "valve"}}
NEW_PRICES = (
    "costs.downtime=300e6",
    "components.ram.price=90e6",
    "components.pump.repair_cost=3e6",
    "components.valve.repair_cost=1.5e6",
)


@cache
def searched(*changes, odd_price=47e6):
    odd = ALTERNATIVES[MARKUP] | {"components.pump.price": odd_price}
    study = STUDY | {"alternatives": ALTERNATIVES | {MARKUP: odd}}
    return search(study, *changes, baselines=[redalloc.load_study(BASELINE, changes)])


def result_of(document):
    return redalloc.OptimizationResult(document, redalloc.load_study(document["study"]))


@pytest.fixture(scope="module")
def shared_page(open_once):
    page = open_once(searched())
    ui.unfold_all(page)
    return page


@pytest.fixture
def page(shared_page):
    ui.reset(shared_page)
    return shared_page


def assert_same_standings(page, document):
    lines = page.locator("#alternatives tbody tr").all()
    for line, alternative in zip(lines, document["alternatives"], strict=True):
        cells = line.locator("th, td").all_inner_texts()
        assert cells[:3] == [str(x) for x in map(alternative.get, ("name", "evaluated"))] + [
            str(len(alternative["front"]))
        ]
        named = line.locator(".link").all_inner_texts()
        if loss := alternative["loses_by"]:
            assert named == [loss["nearest"], loss["design"]]
            amounts = [loss["amount"]["mean"], 100 * loss["share"]]
            assert ui.numbers(cells[3]) == pytest.approx(amounts, rel=0.05)
        else:
            ends = [dict.fromkeys([run["from"], run["to"]]) for run in alternative["wins"]]
            assert named == [id for run in ends for id in run]

    (baseline,) = document["baselines"]
    assert ui.traces(page)["Baseline"]["x"] == pytest.approx([baseline["cost"]["mean"]])
    _, *cells = page.locator("#baselines td").all_inner_texts()
    for text, key, factor in zip(cells, ("saves", "gains"), (1, 8760), strict=True):
        assert text.startswith(f"{baseline[key]['design']} {key} ")
        amount = factor * baseline[key]["amount"]["mean"]
        assert ui.numbers(text)[0] == pytest.approx(amount, rel=1e-3)


def test_each_alternative_has_its_colour_its_front_and_its_verdict(page):
    document = searched()
    assert [bool(each["wins"]) for each in document["alternatives"]] == [True, True, False]
    assert_same_standings(page, document)
    legend = page.locator("#front-plot .legendtext").all_text_contents()
    assert legend[:3] == list(ALTERNATIVES)
    drawn = page.evaluate("JSON.parse(JSON.stringify(window['front-plot'].data))")
    steps = [trace for trace in drawn if trace["name"] == "Steps"]
    assert [x["customdata"] for x in steps] == [x["front"] for x in document["alternatives"]]
    colours = dict(zip(ALTERNATIVES, (trace["line"]["color"] for trace in steps), strict=True))
    assert len(set(colours.values())) == 3
    expected = [colours[entry["alternative"]] for entry in document["front"]]
    assert ui.traces(page)["Front"]["marker"]["color"] == expected


def test_the_axes_are_plain_and_no_name_hides_a_design_on_the_front(page):
    assert "150,000,000" in page.locator("#front-plot .xtick").all_text_contents()
    names = [each.bounding_box() for each in page.locator(".ring b").all()]
    assert len(names) == 2
    for entry in searched()["front"]:
        x, y = ui.point_at(page, entry["id"])
        for box in names:
            assert not (0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"])


def test_the_files_are_those_that_python_writes(page, tmp_path):
    result = result_of(searched())
    for download, columns in [
        (ui.downloaded_front, result._front_columns),
        (ui.downloaded_designs, result._design_columns),
    ]:
        (tmp_path / "table.csv").write_text(table_text(as_table(columns)), encoding="utf-8")
        ui.assert_same_table(download(page), ui.read_table(tmp_path / "table.csv"))
    for line in page.locator("#alternatives tbody tr").all():
        line.locator(".link").first.click()
        study = result.design(ui.selected(page))
        assert ui.downloaded_study(page, tmp_path) == study
        assert (
            page.inner_text("#design .case") == study.alternative == line.locator("th").inner_text()
        )
        assert page.locator("#design .rbd-name").all_inner_texts() == [x.name for x in study.blocks]


def test_new_prices_give_the_standings_that_a_new_search_gives(page, tmp_path):
    ui.enter(page, "Downtime, per year", 300e6)
    ui.enter(page, "Price of ram", 90e6)
    ui.enter(page, "Repairs, % of the study's prices", 150)
    ui.enter(page, f"Price of pump ({MARKUP})", 31e6)
    document = searched(*NEW_PRICES, odd_price=31e6)
    assert [bool(each["wins"]) for each in document["alternatives"]] == [False, True, True]
    assert_same_standings(page, document)
    front = ui.traces(page)["Front"]
    assert front["customdata"] == [entry["id"] for entry in document["front"]]
    assert front["x"] == pytest.approx([x["cost"]["mean"] for x in document["front"]], rel=1e-12)
    for line in page.locator("#alternatives tbody tr").all():
        line.locator(".link").first.click()
        assert ui.downloaded_study(page, tmp_path) == result_of(document).design(ui.selected(page))


def test_filters_find_the_front_among_the_alternatives_left(page):
    archive = searched()["archive"]
    designs = ui.archived(searched() | {"archive": archive | {"blocks": {}}})
    names = dict(zip(archive["id"], archive["alternative"], strict=True))
    page.get_by_label("plain", exact=True).uncheck()
    left = {id: design for id, design in designs.items() if names[id] != "plain"}
    assert ui.plotted_front(page) == ui.non_dominated(left)
    verdicts = page.locator("#alternatives td:last-child").all_inner_texts()
    assert [text.split()[0] for text in verdicts] == ["Filtered", "Wins", "Wins"]
    ui.press(page, "Remove the filter: Not plain")
    ui.pick(page, "Use of ram", "With")
    assert {row["alternative"] for row in ui.downloaded_designs(page)} == {"bypass"}


def test_a_baseline_is_compared_with_any_design(page, tmp_path):
    document = searched()
    (baseline,) = document["baselines"]
    page.click("#baselines .link >> nth=0")
    assert page.locator("#design .rbd-name").all_inner_texts() == ["pumps", "old"]
    assert ui.downloaded_study(page, tmp_path) == redalloc.load_study(baseline["study"])

    page.click("#baselines button.small >> nth=0")
    heads = page.locator("#comparison thead .link").all_inner_texts()
    assert heads == [baseline["saves"]["design"], "d1"]
    assert "old\t\N{EM DASH}\t1 \N{MULTIPLICATION SIGN} valve" in page.inner_text("#comparison")
    ui.pick(page, "Describe the design against", "d1")
    assert "old 1 \N{MULTIPLICATION SIGN} valve → none" in page.inner_text("#design .changes")

    page.click("#map-tab")
    rows = page.evaluate("window['map-plot'].layout.yaxis.ticktext")
    assert rows == ["pumps", "valves", "bypass", "gates", "Alternative", "Crews"]
    units, cases, _ = page.evaluate("window['map-plot'].data.map((trace) => trace.z)")
    is_bypass = [entry["alternative"] == "bypass" for entry in document["front"]]
    assert cases == [is_bypass] and units[2] == [each or None for each in is_bypass]
    page.click("#parallel-tab")
    ticks = page.locator(".axis:has(b:text-is('Alternative')) span").all_inner_texts()
    assert ticks == list(ALTERNATIVES)
