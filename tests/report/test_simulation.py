import io
import json
import re

import pytest
from rich.console import Console

import redalloc
from redalloc.report.numbers import format_estimate, format_measure
from redalloc.report.simulation.page import simulation_html
from redalloc.report.simulation.pareto import block_bars, pareto_chart
from redalloc.report.terminal.simulation import print_simulation
from tests.helpers import CASES, one_block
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
    for section in ("loss-blocks", "timeline"):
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


def test_the_report_ranks_by_lost_production_and_follows_it_over_time(open_page):
    changes = ["blocks.compression.area=Compression", "costs.downtime=1000000 /day"]
    document = simulated(CASES / "gas_trains.yaml", *changes, histories=100)
    loss = document["loss"]
    page = open_page(simulation_html(document))
    assert page.locator("#loss-blocks .ytick").all_text_contents() == [
        "Shutdowns",
        "dehydration",
        "compression",
    ]
    drawn = traces(page, "loss-blocks")
    assert drawn["Shutdown"]["x"] == pytest.approx([100 * loss["causes"]["shutdown"], 0, 0])
    assert drawn["Running total"]["x"][-1] == pytest.approx(100)
    assert "Compression" in page.locator("#loss-areas .ytick").all_text_contents()
    for view in ("parts", "modes"):
        total = traces(page, f"loss-{view}")["Running total"]["x"][-1]
        assert total == pytest.approx(100 * loss["kinds"]["unplanned"])
    assert page.locator("#loss-kinds dt").all_inner_texts() == ["Unplanned", "Planned"]

    # Six stops of 21 days in 25 years, at a million a day.
    cost = table(page, "#block-losses")["Shutdowns"][-1]
    assert float(cost.split()[0].replace(",", "")) == pytest.approx(6 * 21e6 / 25, rel=0.02)

    production = traces(page, "production")["Production"]
    stopped = [x for x, y in zip(production["x"], production["y"], strict=True) if y < 1]
    assert stopped[:2] == pytest.approx([4, 4 + 21 / 365])
    by_year = [100 * year["production"]["mean"] for year in document["years"]]
    assert traces(page, "years")["Production"]["y"] == pytest.approx(by_year)
    assert list(table(page, "#percentiles")) == ["Production", "Availability"]

    tile = page.locator(".tile strong").last
    assert tile.inner_text().endswith(" M")
    assert tile.bounding_box()["height"] < 40
    assert not [text for text in page.locator("#cost .xtick").all_text_contents() if "e" in text]


def test_many_small_blocks_make_one_bar():
    study = {"mission": 100, "components": {"pump": PUMP}}
    study["blocks"] = {f"pump {number}": "pump" for number in range(20)}
    chart = pareto_chart(block_bars(simulated(study, histories=20)["loss"]), "")
    assert chart.layout.yaxis.ticktext[-1] == "5 others"
    assert list(chart.data[0].x) == pytest.approx([5] * 15 + [25])


def test_the_mttf_is_told_from_the_time_between_outages():
    study = one_block({"mtbf": 10_000}, 3, block={"need": 2})
    document = simulated(study)
    html = simulation_html(document)
    assert "<strong>8,333 h</strong>" in html
    assert "Not the MTTF" in html
    text = printed(study, document)
    assert re.search(r"Mean time to failure \(hours\) +8,333.33 ", text)
    assert "It is not the MTTF" in text


def test_the_terminal_ranks_equipment_by_lost_production():
    study = CASES / "gas_trains.yaml"
    text = printed(study, simulated(study, histories=100))
    ranking = text[text.index("What loses production") : text.index("Lost production by failure")]
    assert re.findall(r"^(\w+) .*%", ranking, re.M)[1:] == [
        "Shutdowns",
        "dehydration",
        "compression",
    ]
    assert "P10 is the low case" in text


def test_a_result_from_before_the_loss_was_kept_still_has_a_report():
    document = simulated(CASES / "gas_trains.yaml", histories=10)
    for key in ("loss", "years", "production_curve", "mission_production", "mean_time_to_failure"):
        del document[key]
    assert "What causes the downtime" in simulation_html(document)


def printed(study, document):
    console = Console(file=io.StringIO(), width=120)
    print_simulation(console, redalloc.load_study(study), document, False)
    return console.file.getvalue()
