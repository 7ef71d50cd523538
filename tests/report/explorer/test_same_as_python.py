"""The page and Python agree on the CSV files, on the front and its ties, and on a design's file."""

import json
from pathlib import Path

import numpy as np
import pytest

import redalloc
from redalloc.report.explorer.page import explorer_html
from redalloc.search.front import dominance
from redalloc.search.front.criteria import Criteria
from redalloc.search.front.ties import tied_neighbours
from tests.report.explorer import driving as ui
from tests.report.studies import EXHAUSTIVE, PLANT, WEARING, search

FORMAT_1 = Path(__file__).parents[2] / "fixtures" / "format-1"
# The parts differ only in price, so many designs are equal in everything else.
TWINS = {
    "mission": 100,
    "components": {
        name: {"mtbf": 50, "mttr": 2, "price": price, "attributes": {"weight": 1}}
        for name, price in {"a": 0.7, "b": 0.3, "c": 0.5}.items()
    },
    "blocks": {
        "first": {"choose": ["a", "b", "c"], "count": {"min": 1, "max": 2}},
        "second": {"choose": ["a", "b", "c"], "count": {"min": 1, "max": 2}},
    },
    "simulation": {"method": "exact"},
    "search": {"algorithm": "exhaustive"},
}


def test_a_result_of_the_first_format_gives_its_own_tables_and_studies(open_page, tmp_path):
    document = json.loads((FORMAT_1 / "result.json").read_text(encoding="utf-8"))
    page = open_page(explorer_html(document))
    ui.assert_same_table(ui.downloaded_front(page), ui.read_table(FORMAT_1 / "front.csv"))
    ui.assert_same_table(ui.downloaded_designs(page), ui.read_table(FORMAT_1 / "designs.csv"))
    expected = redalloc.load_result(FORMAT_1).design(ui.selected(page))
    assert ui.downloaded_study(page, tmp_path) == expected


@pytest.mark.parametrize(
    ("objectives", "prices"),
    [
        ("[availability, weight]", {"b": 0.2}),
        ("[availability, cost]", {"a": 0.1, "b": 0.1, "c": 0.1}),
    ],
)
def test_of_equal_designs_the_same_one_stays(open_page, objectives, prices):
    page = open_page(explorer_html(search(TWINS, f"objectives={objectives}")))
    ui.unfold(page, "Equipment prices")
    for name, price in prices.items():
        ui.enter(page, f"Price of {name}", price)
    changes = [f"components.{name}.price={price}" for name, price in prices.items()]
    front = search(TWINS, f"objectives={objectives}", *changes)["front"]
    shown = [(row["id"], float(row["cost"]), row["knee"]) for row in ui.downloaded_front(page)]
    assert shown == [(entry["id"], entry["cost"]["mean"], str(entry["knee"])) for entry in front]


@pytest.mark.parametrize("objectives", ["[availability, cost]", "[availability, cost, outages]"])
def test_ties_are_found_again_after_new_prices_and_filters(open_page, objectives):
    noisy = (*WEARING, *EXHAUSTIVE, "simulation.histories=10", f"objectives={objectives}")
    document = search(PLANT, *noisy)
    page = open_page(explorer_html(document))
    ui.enter(page, "Downtime, per year", 900)
    ui.enter(page, "Crews, at least", 2)

    criteria = Criteria(redalloc.load_study(document["study"]))
    rows = sorted(ui.downloaded_designs(page), key=lambda row: float(row["cost"]))
    means = np.array([[float(row[name]) for name in criteria.names] for row in rows])
    errors = np.array([[float(row[f"{name}_se"]) for name in criteria.names] for row in rows])
    kept = dominance.nondominated(means)
    ids = [rows[place]["id"] for place in kept]
    ties = tied_neighbours(means[kept], errors[kept], criteria.searched(means[kept]))
    expected = {id: [ids[place] for place in tied] for id, tied in zip(ids, ties, strict=True)}
    assert any(ties)

    front = ui.downloaded_front(page)
    assert [(row["id"], row["tied"].split()) for row in front] == list(expected.items())
    knees = [row["id"] for row in front if row["knee"] == "True"]
    assert knees == [ids[dominance.knee(means[kept])]]
    design = next(id for id in ids if expected[id])
    ui.select(page, design)
    assert f"told apart from {' or '.join(expected[design])}." in page.inner_text("#design")


def test_a_limit_is_marginal_while_the_interval_holds_it(open_page, document):
    entry = document["front"][-1]
    most = (entry["cost"]["mean"] + entry["cost"]["high"]) / 2
    study = document["study"] | {"limits": {"cost": {"max": most}}}
    page = open_page(explorer_html(document | {"study": study}))

    def marginal():
        return {row["id"]: row["marginal"] for row in ui.downloaded_front(page)}[entry["id"]]

    assert marginal() == "cost"
    ui.enter(page, "A crew, per year", 1)
    assert marginal() == ""
