"""Stocks, trades, the prices of jobs, and designs that are too small for the demand."""

from functools import cache

import pytest

import redalloc
from tests.report.explorer import driving as ui
from tests.report.studies import search

PUMP = {"mtbf": 0.5, "mttr": 0.02, "price": 40, "capacity": 50, "repair_cost": 2}
VALVE = {"mtbf": 2, "mttr": 0.01, "price": 9, "capacity": 100, "hidden": True}
STUDY = {
    "time_unit": "year",
    "mission": 3,
    "demand": 100,
    "components": {
        "pump": PUMP | {"spare": "seal", "trade": "fitters"},
        "valve": VALVE | {"trade": "vendor"},
    },
    "blocks": {
        "pumps": {"choose": ["pump"], "count": {"min": 1, "max": 3}},
        "valves": {"units": {"valve": 1}, "test": {"interval": 0.1, "cost": 0.25}},
    },
    "spares": {
        "seal": {"stock": {"min": 0, "max": 1}, "lead_time": 0.1, "price": 6, "holding_cost": 1}
    },
    "trades": {
        "fitters": {"crews": {"min": 1, "max": 2}, "cost": 5},
        "vendor": {"crews": "unlimited", "cost": 2},
    },
    "shutdowns": {"overhaul": {"interval": 1, "duration": 0.01, "cost": 7}},
    "costs": {"downtime": 10, "discount_rate": 0.05},
    "objectives": ["production", "cost"],
    "simulation": {"histories": 40, "method": "monte-carlo"},
    "search": {"algorithm": "exhaustive"},
}
NEW_PRICES = {
    "Price of a spare seal": "spares.seal.price=11",
    "Holding a spare seal, per year": "spares.seal.holding_cost=3",
    "A crew of fitters, per year": "trades.fitters.cost=1",
    "A crew of vendor, per year": "trades.vendor.cost=8",
    "A repair of pump": "components.pump.repair_cost=5",
    "Testing a unit of valves": "blocks.valves.test.cost=0.5",
    "Each overhaul": "shutdowns.overhaul.cost=20",
}


@cache
def searched(*changes):
    document = search(STUDY, *changes)
    return redalloc.OptimizationResult(document, redalloc.load_study(document["study"]))


@pytest.fixture(scope="module")
def shared_page(open_once):
    page = open_once(searched()._document)
    ui.unfold_all(page)
    return page


@pytest.fixture
def page(shared_page):
    ui.reset(shared_page)
    return shared_page


def test_stocks_and_trades_are_in_every_view(page):
    front = searched().front
    best = front.iloc[-1]
    assert "Stock of seal\n1\n" in ui.hover(page, best.name)
    ui.click(page, best.name)
    assert "vendor: unlimited" in page.inner_text("#design")
    assert ui.bars(page, "cost-split")["Trades"] == pytest.approx(best.cost_trades, abs=0.1)
    # The trades leave the general crews nothing to do.
    titles = ["Stock of seal", "Crews of fitters", "Crews of vendor"]
    heads = page.locator("#designs th").all_inner_texts()
    assert [head for head in heads if head.startswith(("Stock", "Crews"))] == titles
    page.click("#map-tab")
    assert page.evaluate("window['map-plot'].layout.yaxis.ticktext")[-3:] == titles
    (stocks,) = page.evaluate("window['map-plot'].data.at(-3).z")
    assert stocks == [count or None for count in front["stock.seal"]]
    ui.enter(page, "Stock of seal, at most", 0)
    assert {row["stock.seal"] for row in ui.downloaded_designs(page)} == {"0"}


def test_every_price_gives_the_costs_that_a_new_search_gives(page, tmp_path):
    for title, change in NEW_PRICES.items():
        ui.enter(page, title, change.partition("=")[2])
    assert "errors of costs are approximate" in page.inner_text("#reranked")
    after = searched(*NEW_PRICES.values())
    pairs = [(row, after.designs.loc[row["id"]]) for row in ui.downloaded_designs(page)]
    same_histories = [(a, b) for a, b in pairs if int(a["histories"]) == b.histories]
    assert len(same_histories) >= 5
    terms = ("repairs", "tests", "shutdowns", "holding", "trades")
    for row, design in same_histories:
        for name in ("cost", "acquisition", *(f"cost_{term}" for term in terms)):
            assert float(row[name]) == pytest.approx(design[name], rel=1e-12)
        assert float(row["cost_se"]) == pytest.approx(design.cost_se, rel=0.05)
    assert ui.downloaded_study(page, tmp_path) == after.design(ui.selected(page))


def test_designs_that_cannot_meet_the_demand_are_marked_and_can_be_left_out(page):
    designs = searched().designs
    small = set(designs.index[~designs.meets_demand])
    assert set(ui.plotted(page, "Cannot meet the demand")) == small
    cheapest = searched().front.index[0]
    ui.select(page, cheapest)
    assert cheapest in small and "It cannot meet the demand" in page.inner_text("#design")

    page.get_by_label("Only designs that can meet the demand").check()
    left = designs[designs.meets_demand].assign(unavailability=lambda x: -x.production)
    assert ui.plotted_front(page) == ui.non_dominated(left.to_dict("index"))
    assert {row["meets_demand"] for row in ui.downloaded_designs(page)} == {"True"}


def test_a_front_design_has_a_pareto_chart_of_its_lost_production(page):
    best = searched().to_dict()["front"][-1]
    loss = best["loss_shares"]
    shares = sorted({**loss["blocks"], "Shutdowns": loss["shutdowns"]}.items(), key=lambda x: -x[1])
    ui.select(page, best["id"])
    drawn = list(ui.bars(page, "losses").items())
    assert drawn == [(name, pytest.approx(100 * share, abs=0.6)) for name, share in shares]
    first, second, *_ = (bar.bounding_box() for bar in page.locator(".losses i").all())
    assert second["x"] == pytest.approx(first["x"] + first["width"], abs=1)
