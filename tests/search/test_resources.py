"""Searches over stocks, trades and designs that are too small."""

import pytest

from redalloc import load_study, optimize
from tests.helpers import weibull

STUDY = {
    "mission": 2000,
    "demand": 100,
    "components": {
        "large": {"mtbf": 400, "mttr": 8, "capacity": 100, "price": 90, "spare": "kit"},
        "small": {"mtbf": 400, "mttr": 8, "capacity": 40, "price": 40, "spare": "kit"},
        "fan": {"life": weibull(2, 500), "mttr": 6, "price": 10, "trade": "fitters"},
    },
    "blocks": {
        "pumps": {"choose": ["large", "small"], "count": {"min": 1, "max": 3}, "mix": False},
        "fans": {"choose": ["fan"], "count": {"min": 1, "max": 3}},
    },
    "spares": {"kit": {"stock": {"min": 0, "max": 3}, "lead_time": 80, "price": 8}},
    "trades": {
        "fitters": {"crews": {"min": 1, "max": 2}, "cost": 0.01, "hours": {"from": 8, "to": 16}}
    },
    "costs": {"downtime": 0.1},
    "objectives": ["production", "cost"],
    "simulation": {"histories": 100},
}
FIXED = {
    "blocks.pumps": {"units": {"large": 2}, "test": {"interval": 500, "cost": 1}},
    "blocks.fans": "fan",
    "spares.kit.stock": 1,
    "trades.fitters.crews": 1,
    "shutdowns": {"stop": {"interval": 900, "duration": 10, "cost": 5}},
    "buffers": {"tank": {"holds": 4, "refill": 0.5, "price": 2}},
    "structure": {"series": [{"buffer": "tank", "of": "pumps"}, "fans"]},
}


def test_a_third_of_the_designs_gives_the_front_and_few_of_them_are_too_small(tmp_path):
    cache = tmp_path / "cache"
    every = optimize(STUDY | {"search": {"algorithm": "exhaustive"}}, cache=cache, jobs=1)
    third = optimize(STUDY | {"search": {"population": 8, "generations": 6}}, cache=cache, jobs=1)
    assert 3 * third.evaluated == every.evaluated
    assert (~every.designs.meets_demand).mean() == pytest.approx(1 / 3)
    assert (~third.designs.meets_demand).mean() < 0.11
    sized = every.front[every.front.meets_demand]
    ratios = [
        third.front.cost[third.front.production >= row.production - 2 * row.production_se].min()
        / row.cost
        for row in sized.itertuples()
    ]
    assert sum(ratios) / len(ratios) < 1.01


@pytest.fixture(scope="module")
def searched(tmp_path_factory):
    cache = tmp_path_factory.mktemp("resources") / "cache"

    def search(changes):
        return optimize(load_study(document, changes), cache=cache, jobs=1)

    document = optimize(load_study(STUDY, FIXED), cache=cache, jobs=1).to_dict()["study"]
    return search


@pytest.mark.parametrize(
    "price",
    [
        *("spares.kit.price", "spares.kit.holding_cost", "trades.fitters.cost"),
        *("blocks.pumps.test.cost", "shutdowns.stop.cost", "buffers.tank.price"),
    ],
)
def test_a_new_price_simulates_nothing(searched, price):
    result = searched({price: 1000})
    assert result.histories == 0
    assert result.front.cost.item() > searched({}).front.cost.item() + 900


@pytest.mark.parametrize(
    "change",
    [
        {"spares.kit.lead_time": 300},
        {"trades.fitters.hours.to": 10},
        {"trades.fitters.hours.days": 2},
        {"trades.fitters.call_out": 20},
    ],
    ids=lambda change: next(iter(change)),
)
def test_slower_spares_or_trades_use_no_stale_entry(searched, change):
    result = searched(change)
    assert result.cache_hits == 0
    assert result.front.production.item() < searched({}).front.production.item() - 0.01
