"""Searches among designs in which no unit waits."""

import pytest

from redalloc import optimize, simulate
from redalloc.search.store import solving
from tests.helpers import agrees, weibull, without_timing


def plant(**more):
    components = {
        "pump": {"life": weibull(2.5, 600), "mttr": 30, "pm_duration": 4, "price": 20},
        "valve": {"life": weibull(1.5, 900), "mttr": 10, "price": 8},
    }
    count = {"min": 1, "max": 3}
    blocks = {
        "pumps": {"choose": ["pump"], "count": count, "pm": {"interval": ["none", 300]}},
        "valves": {"choose": ["valve"], "count": count},
    }
    return {"mission": 1000, "components": components, "blocks": blocks} | more


def test_a_small_search_is_exact_and_samples_only_reliability():
    result = optimize(plant(), histories=400)
    document = result.to_dict()
    assert result.exact
    assert any("reliability and unreliability are sampled" in note for note in document["notes"])
    for entry in document["front"]:
        true = simulate(result.design(entry["id"]), histories=2000, seed=5)
        assert entry["stage"] == entry["method"] == "exact"
        assert entry["unavailability"] == pytest.approx(true.unavailability.to_dict(), rel=1e-5)
        assert entry["sampled"]["histories"] == entry["histories"] == 400
        chance = entry["unreliability"]
        assert chance["se"] > 0
        assert agrees(true.unreliability, chance["mean"], chance["se"])


@pytest.mark.parametrize(
    "criteria",
    [{"objectives": ["reliability", "cost"]}, {"limits": {"reliability": {"min": 0.5}}}],
    ids=["objective", "limit"],
)
def test_a_sampled_criterion_is_simulated_afresh_and_the_front_is_not_exact(criteria):
    result = optimize(plant(**criteria), method="exact", histories=100)
    assert not result.exact
    assert len(result.front) > 1
    for entry in result.to_dict()["front"]:
        assert (entry["stage"], entry["method"]) == ("final", "exact")
        assert entry["histories"] >= 300
        assert entry["unavailability"]["se"] == 0 < entry["unreliability"]["se"]


def test_racing_solves_the_front_whatever_the_jobs_and_the_cache(monkeypatch, tmp_path):
    monkeypatch.setattr(solving, "_SPARE_WORK", 0)
    study = plant(search={"population": 6, "generations": 2, "warm_start": False})
    cache = tmp_path / "cache.sqlite"
    first, resumed, parallel = (
        optimize(study, histories=4000, **settings)
        for settings in ({"jobs": 1, "cache": cache}, {"cache": cache}, {"jobs": 2})
    )
    assert not first.exact
    assert set(first.front.stage) == {"exact"}
    assert "search" in set(first.designs.stage)
    assert resumed.simulated == 0
    for other in (resumed, parallel):
        assert without_timing(other.to_dict()) == without_timing(first.to_dict())
