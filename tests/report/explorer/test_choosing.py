"""Goals, comparisons and prices."""

import json

import pytest

import redalloc
from redalloc.report.explorer.page import explorer_html
from tests.report.explorer import driving as ui
from tests.report.studies import EXACT, EXHAUSTIVE, WEARING, plant_search

NEW_PRICES = ("costs.downtime=400", "costs.crew=1.5", "components.big.price=31")


def set_new_prices(page):
    page.get_by_label("Downtime, per year, slider").fill("400")
    ui.enter(page, "A crew, per year", 1.5)
    ui.unfold(page, "Equipment prices")
    ui.enter(page, "Price of big", 31)


def decisions(design):
    return json.dumps([design["crews"], design["blocks"]], sort_keys=True)


def test_a_budget_or_a_target_selects_the_best_design(page, document):
    front = document["front"]
    budget = (front[2]["cost"]["mean"] + front[3]["cost"]["mean"]) / 2
    ui.enter(page, "Budget", budget)
    assert ui.selected(page) == front[2]["id"]

    # Its mean reaches this target, but its lower bound does not.
    target = (front[3]["availability"]["mean"] + front[3]["availability"]["low"]) / 2
    reaching = next(entry for entry in front if entry["availability"]["low"] >= target)
    ui.enter(page, "Target", 100 * target)
    assert page.inner_text("#answer").startswith("No design within")
    assert f"The nearest is {reaching['id']}" in page.inner_text("#answer")
    ui.enter(page, "Budget", "")
    assert ui.selected(page) == reaching["id"] != front[3]["id"]

    ui.enter(page, "Target", 100)
    assert page.inner_text("#answer").startswith("No design surely reaches 100%")
    ui.enter(page, "Target", "")
    ui.enter(page, "Budget", 1)
    assert f"No design is within 1. The nearest is {front[0]['id']}" in page.inner_text("#answer")


def test_pinned_designs_are_compared_with_the_price_of_the_step(page, document):
    cheap, dear = document["front"][0], document["front"][4]
    for entry in (dear, cheap):
        ui.click(page, entry["id"])
        ui.press(page, "Pin to compare")
    page.click("#compare-tab")
    assert page.locator("#comparison thead .link").all_inner_texts() == [cheap["id"], dear["id"]]
    for block in ("pumps", "valves"):
        marks = page.locator(f"#comparison tr:has(th:text-is('{block}')) mark").count()
        assert marks == (cheap["blocks"][block]["units"] != dear["blocks"][block]["units"])

    price, price_error, hours, hours_error, each = ui.numbers(page.inner_text(".steps li"))
    true_price = dear["cost"]["mean"] - cheap["cost"]["mean"]
    true_hours = 8760 * (cheap["unavailability"]["mean"] - dear["unavailability"]["mean"])
    assert price == pytest.approx(true_price, abs=price_error / 2)
    assert hours == pytest.approx(true_hours, abs=hours_error / 2)
    assert each == pytest.approx(true_price / true_hours, rel=0.05)
    ui.press(page, f"Unpin {dear['id']}")
    assert page.locator(".steps li").count() == 0


def test_new_prices_give_the_front_that_a_new_search_gives(open_page, tmp_path):
    before, after = plant_search(*EXACT), plant_search(*EXACT, *NEW_PRICES)
    page = open_page(explorer_html(before))
    assert page.is_hidden("#reranked")
    set_new_prices(page)
    assert "only the designs that were evaluated" in page.inner_text("#reranked")

    designs, rows = ui.archived(before), ui.downloaded_front(page)
    assert list(map(decisions, before["front"])) != list(map(decisions, after["front"]))
    assert [decisions(designs[row["id"]]) for row in rows] == list(map(decisions, after["front"]))
    for row, entry in zip(rows, after["front"], strict=True):
        assert float(row["cost"]) == pytest.approx(entry["cost"]["mean"], rel=1e-12)
        assert (row["knee"] == "True") == entry["knee"]

    ui.click(page, rows[0]["id"])
    simulated = redalloc.simulate(ui.downloaded_study(page, tmp_path))
    assert simulated.cost.mean == pytest.approx(float(rows[0]["cost"]), rel=1e-9)
    ui.press(page, "Reset the prices")
    assert ui.plotted(page, "Front") == [entry["id"] for entry in before["front"]]


def test_simulated_costs_and_their_errors_follow_the_prices(open_page):
    before = plant_search(*WEARING, *EXHAUSTIVE)
    after = ui.archived(plant_search(*WEARING, *EXHAUSTIVE, *NEW_PRICES))
    after = {decisions(design): design for design in after.values()}
    page = open_page(explorer_html(before))
    set_new_prices(page)

    designs, rows = ui.archived(before), ui.downloaded_front(page)
    pairs = [(row, after[decisions(designs[row["id"]])]) for row in rows]
    same_histories = [(a, b) for a, b in pairs if float(a["unavailability"]) == b["unavailability"]]
    assert len(same_histories) >= 3
    for row, design in same_histories:
        assert float(row["cost"]) == pytest.approx(design["cost"], rel=1e-12)
        for key in ("cost_se", "cost_low", "cost_high"):
            assert float(row[key]) == pytest.approx(design[key], abs=design["cost_se"] / 1000)

    ui.enter(page, "Price of small", 900)
    rough = {name for name in ui.plotted_front(page) if designs[name]["stage"] == "search"}
    assert rough
    assert set(ui.plotted(page, "Search-stage")) == rough
    assert "only a search-stage estimate" in page.inner_text("#reranked")


def test_a_limit_on_money_is_checked_at_the_new_prices(open_page):
    limit = "limits={acquisition: {max: 180}, availability: {min: 0.97}}"
    page = open_page(explorer_html(plant_search(*EXACT, limit)))
    set_new_prices(page)
    expected = [
        entry["cost"]["mean"] for entry in plant_search(*EXACT, limit, *NEW_PRICES)["front"]
    ]
    assert ui.traces(page)["Front"]["x"] == pytest.approx(expected, rel=1e-12)
