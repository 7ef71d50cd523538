"""Pairs of studies that say the same thing through different rules."""

import math

import pytest

from redalloc import simulate
from tests.helpers import agrees, one_block, weibull
from tests.reference.mixes import random_mix

MEASURES = ("unavailability", "lost_production", "time_short", "outages", "failures", "cost")
SEEDS = range(15)


def run(study, histories=20_000, seed=1):
    return simulate(study, method="monte-carlo", histories=histories, seed=seed, jobs=1)


def assert_alike(one, other, measures=MEASURES, histories=20_000):
    first = run(one, histories)
    second = run(other, histories, seed=2)
    assert second.unavailability.mean > 0
    for measure in measures:
        assert agrees(first[measure], second[measure].mean, second[measure].se), measure


def assert_same(one, other, measures=MEASURES, within=1e-7):
    """For studies whose times are all fixed."""
    first = run(one, 2)
    second = run(other, 2)
    for measure in measures:
        assert first[measure].mean == pytest.approx(second[measure].mean, abs=within), measure


@pytest.mark.parametrize("block", [{}, {"need": 2}, {"standby": {"dormancy": 0.3}}], ids=str)
def test_a_train_of_exponential_parts_is_one_unit_with_their_summed_rate(block):
    job = {"mttr": 30, "repair_cost": 2, "beta_factor": 0.1}
    whole = one_block({"failure_rate": 0.007, "price": 11, **job}, 3, block=block, crews=1)
    train = one_block({"parts": {"pump": 1, "skid": 1}, "price": 1}, 3, block=block, crews=1)
    train["components"] |= {
        "pump": {"failure_rate": 0.004, "price": 4, **job},
        "valve": {"failure_rate": 0.003, "price": 6, **job},
        "skid": {"parts": {"valve": 1}},
    }
    assert_alike(train, whole)


def test_copies_of_a_part_add_their_rates():
    train = one_block({"parts": {"pump": 3}}, 2, crews=1)
    train["components"]["pump"] = {"failure_rate": 0.002, "mttr": 30, "price": 1}
    whole = one_block({"failure_rate": 0.006, "mttr": 30, "price": 3}, 2, crews=1)
    assert_alike(train, whole)


def test_a_part_has_one_stream_of_shocks_whatever_its_trains_and_copies():
    pump = {"failure_rate": 0.001, "beta_factor": 0.4, "beta_scope": "system"}
    study = {
        "mission": 1000,
        "components": {"pump": pump, "one": {"parts": {"pump": 1}}, "two": {"parts": {"pump": 2}}},
        "blocks": {"small": "one", "large": "two"},
        "structure": {"parallel": ["small", "large"]},
    }
    both_by_themselves = -math.expm1(-0.6) * -math.expm1(-1.2)
    assert agrees(run(study).reliability, math.exp(-0.4) * (1 - both_by_themselves))


def test_a_shock_that_no_test_can_find_stays_hidden_in_every_unit():
    valve = {"failure_rate": 0.002, "beta_factor": 0.9, "hidden": True, "repair": 0}
    found = valve | {"failure_rate": 0.001}
    modes = {"found": found, "missed": {"failure_rate": 0.001, "beta_factor": 0.9}}
    assert_alike(
        one_block(valve, 3, block={"test": {"interval": 100, "coverage": 0.5}}),
        one_block({"modes": modes}, 3, block={"test": {"interval": 100}}),
    )


def test_weibull_modes_of_one_shape_are_one_weibull_until_a_repair():
    modes = {"a": {"life": weibull(2, 1500)}, "b": {"life": weibull(2, 2000)}}
    assert_alike(
        one_block({"modes": modes, "initial_age": 400}, 2, crews=0),
        one_block({"life": weibull(2, 1200), "initial_age": 400}, 2, crews=0),
    )


def test_a_used_unit_has_survived_its_initial_age():
    result = run(one_block({"life": weibull(2, 2000), "initial_age": 1500}, crews=0))
    assert agrees(result.reliability, math.exp(0.75**2 - 1.25**2))


def behind_a_buffer(study, holds):
    structure = {"buffer": "tank", "of": study["structure"]}
    return study | {"structure": structure, "buffers": {"tank": {"holds": holds, "refill": 1}}}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_buffer_that_holds_nothing_is_no_buffer(seed):
    study = random_mix(seed, "fixed", ["buffers"])
    assert_same(behind_a_buffer(study, 0), study)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_buffer_that_holds_next_to_nothing_is_next_to_no_buffer(seed):
    # With ageing suspended in an outage, the sliver would break ties between events.
    study = random_mix(seed, "fixed", ["buffers", "age_while_down"])
    measures = ("unavailability", "lost_production", "time_short", "cost")
    assert_same(behind_a_buffer(study, 1e-6), study, measures, within=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_buffer_that_holds_the_mission_is_never_down(seed):
    study = random_mix(seed, "fixed", ["buffers", "shutdowns"])
    assert run(behind_a_buffer(study, study["mission"]), 2).unavailability.mean == 0


@pytest.mark.parametrize("need", [1, 2])
def test_a_very_frequent_test_is_a_failure_seen_at_once(need):
    valve = {"life": weibull(1.5, 200), "mttr": 100, "repair_cost": 1, "beta_factor": 0.1}
    tested = {"need": need, "test": {"interval": 0.5}}
    assert_alike(
        one_block(valve | {"hidden": True}, 2, 400, tested, crews=1),
        one_block(valve, 2, 400, {"need": need}, crews=1),
        histories=3000,
    )


@pytest.mark.parametrize("block", [{}, {"test": {"interval": 50, "coverage": 0}}], ids=str)
def test_a_failure_that_nothing_finds_is_never_repaired(block):
    assert_alike(
        one_block({"mtbf": 600, "mttr": 5, "repair_cost": 1, "hidden": True}, 2, block=block),
        one_block({"mtbf": 600}, 2),
    )


def test_partial_coverage_splits_a_mode_in_two():
    modes = {"found": {"failure_rate": 0.003, "hidden": True, "repair": 0}}
    modes["missed"] = {"failure_rate": 0.001}
    valve = {"failure_rate": 0.004, "hidden": True, "repair": 0}
    assert_alike(
        one_block(valve, 2, block={"test": {"interval": 100, "coverage": 0.75}}),
        one_block({"modes": modes}, 2, block={"test": {"interval": 100}}),
    )


def test_a_backup_of_what_is_never_repaired_is_cold_standby():
    unit = {"life": weibull(2, 600)}
    standby = {"start_failure": 0.1, "start_time": 20}
    study = one_block(unit, structure={"parallel": ["main", "backup"]})
    study["blocks"]["backup"] = {"units": {"unit": 1}, "standby": standby | {"backs_up": "main"}}
    assert_alike(study, one_block(unit, 2, block={"standby": standby}))


def test_a_shutdown_of_one_unit_is_calendar_pm_that_freezes_nothing():
    unit = {"life": weibull(3, 150), "repair": 0, "repair_cost": 5, "pm_cost": 1}
    shutdowns = {"stop": {"interval": 100, "duration": 7, "first": 40, "restoration": 0.5}}
    pm = {"interval": 100, "clock": "calendar", "first": 40}
    assert_alike(
        one_block(unit, shutdowns=shutdowns),
        one_block(unit | {"pm_duration": 7, "pm_restoration": 0.5}, block={"pm": pm}),
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_work_that_others_do_is_work_with_unlimited_crews(seed):
    study = random_mix(seed, "fixed", ["crews", "others", "trades"]) | {"costs": {"downtime": 2}}
    components = {name: keys | {"trade": "none"} for name, keys in study["components"].items()}
    assert_same(study | {"components": components, "crews": 0}, study)


def test_running_to_demand_with_equal_units_is_running_enough_of_them():
    unit = {"life": weibull(2, 150), "mttr": 40, "capacity": 40}

    def running(count):
        standby = {"running": count, "dormancy": 0.2, "start_failure": 0.1}
        return one_block(unit, 4, block={"standby": standby}, demand=100, crews=1)

    assert_alike(running("demand"), running(3))
