import json

import pytest

import redalloc
from redalloc.report.numbers import format_estimate, format_measure
from redalloc.report.simulation.page import simulation_html
from tests.helpers import CASES
from tests.report.studies import MARKUP

PUMP = {"mtbf": 200, "mttr": 20, "price": 3}


def simulated(source, *changes, **options):
    return redalloc.simulate(redalloc.load_study(source, changes), jobs=1, **options).to_dict()


def table(page, selector):
    rows = page.locator(f"{selector} tbody tr").all_inner_texts()
    return {cells[0]: cells[1:] for cells in (row.split("\t") for row in rows)}


def traces(page, section):
    drawn = page.eval_on_selector(f"#{section} .figure", "(plot) => JSON.stringify(plot.data)")
    return {trace.get("name"): trace for trace in json.loads(drawn)}


def test_the_report_shows_the_whole_analysis(open_page):
    document = simulated(CASES / "compressor_station.yaml", histories=200)
    page = open_page(simulation_html(document))
    measures = table(page, "#measures")
    for title, name in [("Production", "production"), ("Crew utilisation", "crew_utilisation")]:
        parts = [format_measure(name, document, part) for part in ("mean", "interval")]
        assert measures[title][1:] == parts
    assert table(page, "#components")["cooler"][1] == format_estimate(
        document["components"]["cooler"]["failures"]
    )
    assert page.locator(".rbd-unit").count() == 7
    assert page.locator(".rbd-unit.standby").all_inner_texts() == ["oil-pump"]

    reliability = [100 * point["reliability"]["mean"] for point in document["curve"]]
    assert traces(page, "curve")["Reliability"]["y"] == pytest.approx(reliability)
    assert sum(sum(bar["x"]) for bar in traces(page, "downtime").values()) == pytest.approx(100)
    assert sum(traces(page, "spread")[None]["y"]) == pytest.approx(100)
    assert sum(traces(page, "cost")[None]["x"]) == pytest.approx(document["cost"]["mean"])


def test_the_timeline_draws_each_outage_of_the_history(open_page):
    study = {
        "mission": 250,
        "components": {"pump": {"life": 90, "repair": 10}},
        "blocks": {"pump": "pump"},
    }
    page = open_page(simulation_html(simulated(study, method="monte-carlo")))
    drawn = traces(page, "timeline")
    for name, row in (("System down", 0), ("Repair", 1)):
        assert drawn[name]["base"] == pytest.approx([90, 190])
        assert drawn[name]["x"] == pytest.approx([10, 10])
        assert drawn[name]["y"] == [row, row]


def test_a_name_stays_text_and_a_bridge_fits_a_phone(open_page):
    paths = [["1", MARKUP], ["2", "__proto__"], ["1", "link", "__proto__"], ["2", "link", MARKUP]]
    study = {
        "name": MARKUP,
        "mission": 1000,
        "components": {MARKUP: PUMP},
        "blocks": dict.fromkeys(["2", "1", "link", MARKUP, "__proto__"], MARKUP),
        "structure": {"parallel": [{"series": path} for path in paths]},
    }
    page = open_page(simulation_html(simulated(study, histories=100)), width=400)
    assert page.inner_text("h1") == MARKUP
    assert page.locator(".rbd-name").all_inner_texts() == [name for path in paths for name in path]
    for section in ("downtime", "timeline"):
        assert MARKUP in page.locator(f"#{section} .ytick").all_text_contents()
    assert page.locator("b:text-is('%{x}')").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 400


def test_a_run_with_no_outage_gives_a_bound():
    document = simulated(CASES / "rare_triple.yaml", histories=100, method="monte-carlo")
    html = simulation_html(document)
    assert "<strong>&gt; 97%</strong>" in html
    assert "No outage was seen" in html


@pytest.mark.parametrize(
    ("case", "options", "section"),
    [
        ("rare_triple", {"method": "importance"}, "Effective sample size"),
        ("pair_and_single", {"method": "exact"}, "Exact method"),
        ("power_supply", {"samples": 16}, "Uncertain parameters"),
        ("system1", {"rel_error": 0.05}, "The run stopped at the precision asked for"),
    ],
)
def test_each_kind_of_run_has_its_section(case, options, section):
    assert section in simulation_html(simulated(CASES / f"{case}.yaml", histories=200, **options))
