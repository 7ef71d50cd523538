"""Histories with fixed times, which can be followed by hand."""

import math

import pytest

from redalloc import simulate
from tests.helpers import fixed, one_block, weibull


def part(life, repair=10, **more):
    return {"life": fixed(life), "repair": fixed(repair), **more}


def plant(components, blocks, mission, **more):
    return {"mission": mission, "components": components, "blocks": blocks, **more}


def spells(study, state):
    units = simulate(study).to_dict()["timeline"]["units"]
    return {u["name"]: [(a, b) for a, b, now in u["spells"] if now == state] for u in units}


def test_life_90_and_repair_10_give_nine_tenths_with_no_error():
    result = simulate(one_block(part(90)))
    assert (result.availability.mean, result.availability.se) == (0.9, 0)
    assert result.outages.mean == 10
    assert result["mean_outage_length"].mean == pytest.approx(10)
    assert result["mean_time_between_outages"].mean == pytest.approx(90)


def test_one_repair_leaves_the_other_units_age_alone():
    study = plant({"a": part(100), "b": part(150)}, {"pair": {"units": {"a": 1, "b": 1}}}, 200)
    assert spells(study, "repair") == {"pair#1": [(100, 110)], "pair#2": [(150, 160)]}


@pytest.mark.parametrize("method", ["monte-carlo", "importance"])
def test_a_weibull_never_fails_before_its_location(method):
    study = one_block({"life": weibull(0.5, 10, location=500), "mttr": 5})
    curve = simulate(study, method=method, times=[500, 501]).curve
    assert curve.loc[500, "unreliability"] == 0
    assert curve.loc[501, "unreliability"] > 0


def test_pm_of_no_duration_stops_nothing_and_prevents_every_failure():
    study = one_block(part(90, pm_duration=0, pm_cost=2), block={"pm": {"interval": 80}})
    result = simulate(study)
    assert (result.availability.mean, result.outages.mean) == (1, 0)
    assert result.cost.mean == 2 * 12


def test_nothing_happens_at_the_missions_last_instant():
    for method in ("monte-carlo", "exact"):
        assert simulate(one_block(part(1000), crews=0), method=method).reliability.mean == 1


def test_one_crew_takes_failures_in_file_order_and_before_pm():
    parts = {"a": part(100), "b": part(900, pm_duration=5)}
    blocks = {"first": {"units": {"b": 1}, "pm": {"interval": 100}}, "second": {"units": {"a": 2}}}
    study = plant(parts, blocks, 150, crews=1)
    assert spells(study, "repair") == {
        "first": [],
        "second#1": [(100, 110)],
        "second#2": [(110, 120)],
    }
    assert spells(study, "pm")["first"] == [(120, 125)]
    result = simulate(study)
    assert (result.outages.mean, result.failures.mean) == (2, 1)


def test_a_unit_that_fails_while_waiting_for_pm_loses_that_pm():
    blocks = {"busy": "slow", "due": {"units": {"worn": 1}, "pm": {"interval": 60}}}
    study = plant({"slow": part(50, 40), "worn": part(70)}, blocks, 110, crews=1)
    assert spells(study, "pm")["due"] == []
    assert spells(study, "repair")["due"] == [(90, 100)]


def test_outages_back_to_back_count_once_and_those_of_no_length_never():
    assert (
        simulate(plant({"a": part(100), "b": part(110)}, {"x": "a", "y": "b"}, 150)).outages.mean
        == 1
    )
    instant = simulate(one_block(part(90, 0)))
    assert (instant.outages.mean, instant.reliability.mean) == (0, 1)


def test_a_delay_holds_no_crew_and_the_causes_add_up():
    parts = {"far": part(100, delay=20), "near": part(105, 25)}
    document = simulate(plant(parts, {"x": "far", "y": "near"}, 200, crews=1)).to_dict()
    hours = {
        (block, cause): share * 40
        for block, each in document["downtime"].items()
        for cause, share in each["causes"].items()
        if share
    }
    expected = {
        ("x", "delay"): 12.5,
        ("x", "waiting"): 5,
        ("x", "repair"): 10,
        ("y", "repair"): 12.5,
    }
    assert hours == pytest.approx(expected)
    assert document["crew_utilisation"]["mean"] == pytest.approx(35 / 200)


def test_staggered_calendar_pm():
    pm = {"interval": 90, "clock": "calendar", "stagger": True}
    study = one_block(part(500), 3, 130, {"pm": pm})
    assert spells(study, "pm") == {
        "main#1": [(30, 40), (120, 130)],
        "main#2": [(60, 70)],
        "main#3": [(90, 100)],
    }


def test_pm_only_if_redundant_takes_turns():
    study = one_block(part(500), 2, 150, {"pm": {"interval": 100, "only_if_redundant": True}})
    assert spells(study, "pm") == {"main#1": [(100, 110)], "main#2": [(110, 120)]}


@pytest.mark.parametrize(("dormancy", "fails_at"), [(0, 200), (0.5, 150)])
def test_standby_ages_at_its_dormancy(dormancy, fails_at):
    study = one_block(part(100), 2, 400, {"standby": {"dormancy": dormancy}}, crews=0)
    assert simulate(study).availability.mean == pytest.approx(fails_at / 400)


def test_imperfect_repair_keeps_a_share_of_the_age():
    study = one_block(part(100, repair_restoration=0.4), mission=220)
    assert spells(study, "repair")["main"] == [(100, 110), (150, 160), (200, 210)]


def test_production_follows_capacity():
    study = plant(
        {"a": part(50, 50, capacity=60), "b": part(500, capacity=70)},
        {"x": {"units": {"a": 1, "b": 1}}},
        100,
    )
    result = simulate(study | {"demand": 100, "costs": {"downtime": 2}})
    assert result.availability.mean == 1
    assert result.production.mean == pytest.approx(0.85)
    assert result.cost.mean == pytest.approx(30)


def test_costs_are_discounted_from_when_they_fall():
    costs = {"crew": 3, "downtime": 50, "discount_rate": 0.1}
    unit = part(4, 1, price=7, repair_cost=20)
    study = one_block(unit, mission=6, time_unit="year", crews=1, costs=costs)
    force = math.log(1.1)
    expected = 7 + 3 * (1 - 1.1**-6) / force + 20 * 1.1**-4 + 50 * (1.1**-4 - 1.1**-5) / force
    assert simulate(study).cost.mean == pytest.approx(expected)
