"""Who loses production, and when."""

import math
from itertools import pairwise

import numpy as np
import pytest

from redalloc import simulate
from redalloc.model.measures import Estimate
from tests.helpers import agrees, case, one_block, weibull
from tests.reference.mixes import random_mix

YEAR = 8760
SPLITS = ("blocks", "parts", "modes", "causes", "kinds")
MODES = {"trip": {"mtbf": 1000, "mttr": 2}, "rotor": {"mtbf": 50_000, "mttr": 350}}
STATION = {
    "mission": 10 * YEAR,
    "demand": 100,
    "components": {"inlet": {"mtbf": 5000, "mttr": 5}, "train": {"capacity": 50, "modes": MODES}},
    "blocks": {"inlet": "inlet", "trains": {"units": {"train": 2}, "area": "Compression"}},
    "costs": {"downtime": 1000},
}
NEVER_FAILS = {"failure_rate": 0, "mttr": 1}


def run(study, **settings):
    return simulate(study, jobs=1, **settings).to_dict()


def share(document, split, name):
    return Estimate(**document["loss"]["estimates"][split][name])


def stationary_shares():
    """The station's, which a mission of ten years is within 0.1 point of."""
    inlet = 5 / 5005
    trip, rotor = np.array([0.002, 0.007]) / 1.009
    train = trip + rotor
    both = train**2
    of_trains = (1 - inlet) * train + inlet * both / 2
    of_inlet = inlet * (1 - both / 2)
    whole = of_trains + of_inlet
    of_train = of_trains / train / whole
    return {
        "inlet": of_inlet / whole,
        "train/trip": trip * of_train,
        "train/rotor": rotor * of_train,
    }


@pytest.mark.parametrize("method", ["exact", "monte-carlo", "importance"])
def test_the_rotors_lose_most_although_they_seldom_stop_the_station(method):
    document = run(STATION, method=method, histories=500)
    assert list(document["loss"]["modes"])[:3] == ["train/rotor", "train/trip", "inlet"]
    for name, true in stationary_shares().items():
        found = share(document, "modes", name)
        assert agrees(found, true, 0.0005)
        assert 0 < found.se < 0.02
    assert document["downtime"]["inlet"]["share"] > 0.8
    assert document["loss"]["areas"].keys() == {"Compression", "(no area)"}
    assert any("Sampled, not exact" in note for note in document["notes"]) == (method == "exact")
    cost = sum(entry["cost"]["mean"] for entry in document["loss"]["ranking"])
    assert cost == pytest.approx(document["cost_split"]["downtime"]["mean"])


def test_the_intervals_of_shares_and_years_cover_the_truth():
    study = STATION | {"mission": 4 * YEAR}
    true = run(study, method="monte-carlo", histories=30_000, seed=99)
    errors = []
    for seed in range(60):
        found = run(study, method="monte-carlo", histories=150, seed=seed, times=[1])
        pairs = [(share(found, "modes", "train/rotor"), true["loss"]["modes"]["train/rotor"])]
        year = Estimate(**found["years"][2]["lost_production"])
        pairs.append((year, true["years"][2]["lost_production"]["mean"]))
        own = found["loss"]["ranking"][0]["lost_production"]
        pairs.append((Estimate(**own), true["loss"]["ranking"][0]["lost_production"]["mean"]))
        errors.append([(estimate.mean - value) / estimate.se for estimate, value in pairs])
    spreads = np.sqrt(np.mean(np.square(errors), axis=0))
    assert ((spreads > 0.6) & (spreads < 1.3)).all(), spreads


@pytest.mark.parametrize("seed", range(100, 125))
def test_everything_adds_up_on_random_mixes(seed):
    document = run(random_mix(seed, "random"), method="monte-carlo", histories=70)
    loss = document["loss"]
    lost = document["lost_production"]["mean"]
    for split in SPLITS:
        assert sum(loss[split].values()) == pytest.approx(1 if lost else 0)
        assert all(
            0 <= x["low"] <= x["mean"] <= x["high"] <= 1 for x in loss["estimates"][split].values()
        )
    for rows in (loss["items"], loss["ranking"]):
        assert sum(row["share"]["mean"] for row in rows) == pytest.approx(1 if lost else 0)
    for rows in filter(None, (document["years"], document["production_curve"])):
        total = sum(x["lost_production"]["mean"] * (x["end"] - x["start"]) for x in rows)
        assert total / rows[-1]["end"] == pytest.approx(lost, rel=1e-5)


def test_an_undersized_design_a_stop_and_a_shutdown_on_paper():
    """80% is delivered, 40% for the 10 h of a repair, and nothing in 20 h of shutdown."""
    study = {
        "mission": 100,
        "demand": 100,
        "components": {
            "old": {"life": 30, "repair": 10, "capacity": 40},
            "new": NEVER_FAILS | {"capacity": 40},
            "pipe": NEVER_FAILS,
        },
        "blocks": {"pumps": {"units": {"old": 1, "new": 1}}, "pipe": "pipe"},
        "shutdowns": {"overhaul": {"interval": 60, "duration": 20}},
    }
    loss = run(study)["loss"]
    assert loss["kinds"] == pytest.approx({"unplanned": 0.1, "planned": 0.5, "design": 0.4})
    assert loss["blocks"] == pytest.approx({"pumps": 0.75, "pipe": 0.25})
    ranking = {entry["block"]: entry["share"]["mean"] for entry in loss["ranking"]}
    assert ranking == pytest.approx({"pumps": 0.5, None: 0.5, "pipe": 0})


def test_a_backup_that_is_not_called_is_not_to_blame():
    study = {
        "mission": 100,
        "demand": 100,
        "components": {
            "old": {"life": 60, "repair": 10, "capacity": 50},
            "new": NEVER_FAILS | {"capacity": 50},
        },
        "blocks": {
            "main": {"units": {"old": 1, "new": 1}},
            "backup": {"units": {"new": 1}, "standby": {"backs_up": "main"}},
        },
        "structure": {"parallel": ["main", "backup"]},
    }
    assert run(study, method="monte-carlo")["loss"]["blocks"] == {"main": 1, "backup": 0}


def test_an_exact_downtime_needs_no_sample():
    document = run(case("fixed_pair"), method="exact")
    loss = document["loss"]
    assert (loss["method"], loss["histories"]) == ("exact", 0)
    assert loss["blocks"] == pytest.approx({n: x["share"] for n, x in document["downtime"].items()})
    assert not any(each["se"] for each in loss["estimates"]["modes"].values())


def test_the_modes_of_a_rare_outage_come_from_importance_sampling():
    modes = {"trip": {"mtbf": 1e5, "mttr": 2}, "wear": {"mtbf": 1e6, "mttr": 60}}
    document = run(one_block({"modes": modes}, 3, mission=10 * YEAR), method="exact")
    assert document["unavailability"]["mean"] < 1e-12
    assert document["loss"]["method"] == "importance"
    assert agrees(share(document, "modes", "unit/wear"), 0.75)
    assert share(document, "causes", "repair") == Estimate(1, 0, 1, 1)


def test_a_split_that_no_sample_shows_is_unknown(monkeypatch):
    monkeypatch.setattr("redalloc.evaluate.losses.can_take", lambda method, rules: False)
    modes = {"trip": {"mtbf": 1e5, "mttr": 2}, "wear": {"mtbf": 1e6, "mttr": 60}}
    document = run(one_block({"modes": modes}, 3), method="exact")
    assert document["loss"]["blocks"] == {"main": 1}
    assert (document["loss"]["modes"], document["loss"]["items"]) == ({}, [])
    assert any("by part and mode are unknown" in note for note in document["notes"])


def test_a_long_stop_that_the_sample_missed_is_not_given_a_confident_zero():
    modes = {"trip": {"mtbf": 100, "mttr": 0.001}, "burst": {"mtbf": 1e8, "mttr": 500}}
    study = one_block({"modes": modes, "capacity": 50}, 2, demand=100)
    assert share(run(study, method="monte-carlo"), "modes", "unit/burst").high > 0.2
    # The exact total shows that no short sample has it right.
    document = run(study, method="exact")
    assert (document["loss"]["modes"], document["years"][0]["production"]) == ({}, None)
    assert any("lost production are unknown" in note for note in document["notes"])


def test_no_part_has_a_bound_above_the_whole():
    study = {
        "mission": YEAR,
        "components": {
            "a": {"mtbf": 40_000, "mttr": 1},
            "b": {"mtbf": 1e5, "mttr": 1, "spare": "s"},
        },
        "blocks": {"single": "a", "triple": {"units": {"b": 3}}},
        "spares": {"s": {"stock": 5, "lead_time": 48}},
    }
    document = run(study)
    unseen = document["downtime"]["triple"]["unavailability"]
    assert unseen["mean"] == 0 < unseen["high"] <= document["unavailability"]["high"] < 1e-4
    spare = document["spares"]["s"]
    assert 0 < spare["mean_wait"]["high"] == pytest.approx(48 * (1 - spare["fill_rate"]["low"]))


def test_the_years_of_a_unit_that_is_never_repaired():
    study = one_block({"mtbf": 2 * YEAR}, mission=2.5 * YEAR)
    true = [
        2 * (math.exp(-a / 2) - math.exp(-b / 2)) / (b - a) for a, b in pairwise([0, 1, 2, 2.5])
    ]
    for method in ("exact", "monte-carlo", "importance"):
        years = simulate(study, method=method, times=[5], jobs=1).to_dict()["years"]
        assert [year["year"] for year in years] == [1, 2, 3]
        for year, value in zip(years, true, strict=True):
            assert agrees(Estimate(**year["availability"]), value)
            assert (year["production"]["se"] == 0) == (method == "exact")


def test_p10_of_production_is_the_low_case():
    """One of two halves fails at a uniform time, and stays so."""
    study = {
        "mission": 100,
        "demand": 2,
        "components": {
            "old": {"life": {"distribution": "uniform", "min": 0, "max": 100}, "capacity": 1},
            "new": {"failure_rate": 0, "capacity": 1},
        },
        "blocks": {"pair": {"units": {"old": 1, "new": 1}}},
    }
    spread = run(study, histories=4000)["mission_production"]
    assert [spread[p] for p in ("p10", "p50", "p90")] == pytest.approx(
        [0.55, 0.75, 0.95], abs=0.016
    )


def area_above(document):
    times = [point["time"] for point in document["curve"]]
    down = [point["unavailability"]["mean"] for point in document["curve"]]
    spans = zip(pairwise(times), pairwise(down), strict=True)
    return sum((b - a) * (x + y) / 2 for (a, b), (x, y) in spans) / times[-1]


def test_a_stop_of_21_days_is_21_days_wide():
    shutdowns = {"turnaround": {"interval": "4 years", "duration": "21 days"}}
    document = run(one_block(NEVER_FAILS, mission=25 * YEAR, demand=1, shutdowns=shutdowns))
    assert area_above(document) * 25 * YEAR == pytest.approx(6 * 21 * 24, rel=1e-4)
    stops = [x for x in document["production_curve"] if x["production"]["mean"] < 0.5]
    assert [x["end"] - x["start"] for x in stops] == pytest.approx([21 * 24] * 6)
    assert document["years"][4]["production"]["mean"] == pytest.approx(1 - 21 / 365)


@pytest.mark.parametrize("interval", ["5 years", "1 year", "1 month"])
def test_the_curve_of_a_tested_unit_has_its_true_mean(interval):
    unit = {"failure_rate": 1e-6, "mttr": 8, "hidden": True}
    document = run(one_block(unit, mission=25 * YEAR, block={"test": {"interval": interval}}))
    assert document["method"] == "exact"
    assert area_above(document) == pytest.approx(document["unavailability"]["mean"], rel=0.03)


@pytest.mark.parametrize("interval", ["1 year", "1 month"])
def test_the_curve_does_not_land_in_pm(interval):
    pm = {"pm": {"interval": interval, "clock": "calendar"}}
    unit = {"life": 1e9, "repair": 1, "pm_duration": 10}
    document = run(one_block(unit, mission=25 * YEAR, block=pm), method="monte-carlo", histories=2)
    assert area_above(document) <= 1.01 * document["unavailability"]["mean"]


@pytest.mark.parametrize("mission", [10, 1000, 1e7])
def test_the_mttf_of_two_out_of_three_whatever_the_mission(mission):
    found = run(one_block({"mtbf": 10_000}, 3, mission, {"need": 2}))["mean_time_to_failure"]
    assert (found["mean"], found["se"]) == (pytest.approx(25_000 / 3, rel=1e-7), 0)


def test_the_mttf_of_cold_standby_is_the_sum_of_the_lives():
    study = one_block({"life": weibull(0.7, 1000)}, 3, 10, {"standby": {"running": 1}})
    found = Estimate(**run(study)["mean_time_to_failure"])
    assert 0 < found.se < 0.05 * found.mean
    assert agrees(found, 3000 * math.gamma(1 + 1 / 0.7))


def test_the_mttf_counts_overhauls_after_the_mission():
    life = {"distribution": "uniform", "min": 0, "max": 100}
    shutdowns = {"overhaul": {"interval": 50, "duration": 0}}
    found = run(one_block({"life": life}, mission=10, shutdowns=shutdowns))["mean_time_to_failure"]
    assert agrees(Estimate(**found), 37.5 / 0.5)


def test_there_is_no_mttf_with_repair_or_without_failure():
    assert run(one_block({"mtbf": 100, "mttr": 1}))["mean_time_to_failure"] is None
    study = {
        "mission": 100,
        "components": {"a": {"mtbf": 100}, "b": {"failure_rate": 0}},
        "blocks": {"pair": {"units": {"a": 1, "b": 1}}},
    }
    document = run(study)
    assert document["mean_time_to_failure"] is None
    assert any("may never fail" in note for note in document["notes"])


def test_an_attribute_keeps_its_key(tmp_path):
    attributes = {"loss": 3, "years": 20, "mean_time_to_failure": 7}
    result = simulate(one_block({"mtbf": 100, "attributes": attributes}), jobs=1)
    assert {name: result[name].mean for name in attributes} == attributes
    assert result["mean_time_to_failure_"].mean == pytest.approx(100)
    assert list(result.loss["block"]) == ["main"]
    assert list(result.years.index) == [1]
    assert "MTTF" in (result.save(tmp_path) / "report.html").read_text(encoding="utf-8")
