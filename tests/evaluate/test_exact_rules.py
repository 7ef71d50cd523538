"""The exact methods on failure modes, hidden failures, tests, backups and fixed times."""

import csv
import math

import numpy as np
import pytest
from scipy import integrate

from redalloc import StudyError, load_study, simulate
from redalloc.evaluate.evaluator import STATES_IN_SEARCH, STATES_IN_SIMULATE
from redalloc.evaluate.exact import routes
from redalloc.evaluate.exact.markov import jumps, unit_states
from redalloc.evaluate.exact.renewal.effort import Allowance
from redalloc.evaluate.exact.renewal.solver import RenewalSolver
from redalloc.evaluate.exact.solver import Solver
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.evaluate.statistics.outcome import columns_of
from redalloc.model.measures import CAUSES
from tests.exponential_plants import random_study
from tests.helpers import CASES, agrees, case, one_block, weibull


def plant_of(study):
    return only_plant(load_study(study))


def solve(study, times=()):
    return Solver().solve(plant_of(study), times)


def downtime(study):
    return solve(study).mean[layout.DOWNTIME]


def near(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def mean_of(function, end):
    return integrate.quad(function, 0, end, epsabs=0, epsrel=1e-12)[0] / end


def valves(count, rate, test=None, **keys):
    valve = {"failure_rate": rate, "repair": 0, "hidden": True} | keys
    return one_block(valve, count, block={"test": {"interval": 100} | (test or {})})


def assert_same(found, true, rtol=1e-8):
    np.testing.assert_allclose(found.mean, true.mean, rtol=rtol, atol=1e-14)
    np.testing.assert_allclose(found.detail.curves, true.detail.curves, rtol=rtol, atol=1e-14)
    np.testing.assert_allclose(found.detail.causes, true.detail.causes, rtol=rtol, atol=1e-14)


@pytest.mark.parametrize(("count", "rate"), [(1, 2e-3), (2, 2e-3), (3, 1e-9)])
def test_tested_valves_with_instant_repair(count, rate):
    study = valves(count, rate) | {"costs": {"discount_rate": 0.5}}
    found = solve(study, (50.0, 100.0, 1000.0))
    columns = columns_of(plant_of(study))

    def down(time):
        return (-math.expm1(-rate * time)) ** count

    assert found.mean[layout.DOWNTIME] == near(mean_of(down, 100))
    assert found.mean[layout.SHORT] == near(mean_of(down, 100))
    assert found.mean[layout.FAILURES] == near(10 * down(100))
    assert found.mean[layout.FAILED] == near(-math.expm1(10 * math.log1p(-down(100))))
    assert found.detail.curves[0].tolist() == near([down(50), 0, down(100)])
    assert found.detail.causes[0, CAUSES.index("hidden")] == near(mean_of(down, 100))
    tests = count * sum(1.5 ** (-100 * n / 8760) for n in range(1, 10))
    assert found.mean[columns.tests["main"]] == near(tests)
    assert found.mean[columns.repairs["unit"]] == near(tests * -math.expm1(-100 * rate))


def test_staggered_tests():
    def both_down(first_age, second_age):
        return lambda t: math.expm1(-1e-3 * (first_age + t)) * math.expm1(-1e-3 * (second_age + t))

    expected = (mean_of(both_down(0, 0), 50) + 19 * mean_of(both_down(0, 50), 50)) / 20
    assert downtime(valves(2, 1e-3, {"stagger": True})) == near(expected)


@pytest.mark.parametrize(("count", "beta"), [(1, 0), (2, 1 - 1e-12)])
def test_coverage_is_drawn_once_for_a_failure_or_a_shock(count, beta):
    kept = 1 - 0.3 * -math.expm1(-0.2)
    up = mean_of(lambda t: math.exp(-2e-3 * t), 100) * sum(kept**n for n in range(10)) / 10
    assert downtime(valves(count, 2e-3, {"coverage": 0.7}, beta_factor=beta)) == near(1 - up)


def test_a_very_frequent_test_matches_a_failure_seen_at_once():
    unit = {"mtbf": 300, "mttr": 50}
    tested = one_block(unit | {"hidden": True}, 2, 200, {"test": {"interval": 0.1}}, crews=1)
    assert downtime(tested) == near(downtime(one_block(unit, 2, 200, crews=1)), 2e-3)


def test_a_train_of_like_parts_matches_one_unit_with_their_summed_rate():
    block = {"standby": {"dormancy": 0.3, "start_failure": 0.1}}
    whole = one_block({"failure_rate": 5e-3, "mttr": 20}, 3, block=block, crews=1)
    train = one_block({"parts": {"p": 2, "q": 1}}, 3, block=block, crews=1)
    train["components"] |= {
        "p": {"mtbf": 1000, "mttr": 20},
        "q": {"failure_rate": 3e-3, "mttr": 20},
    }
    found = solve(train).mean
    true = solve(whole).mean
    np.testing.assert_allclose(found[: layout.HEAD], true[: layout.HEAD], rtol=1e-9)
    repairs = columns_of(plant_of(train)).repairs
    assert found[repairs["p"]] + found[repairs["q"]] == near(true[layout.HEAD])


def test_a_backup_runs_only_while_it_is_called():
    """With an instant repair of the grid, each failure of it is one call, and a found fault."""
    study = {
        "mission": 1000,
        "crews": 0,
        "components": {
            "grid": {"mtbf": 50, "repair": 0, "trade": "none"},
            "set": {"mtbf": 10},
        },
        "blocks": {"a": "grid", "b": {"units": {"set": 1}}},
        "structure": {"parallel": ["a", "b"]},
    }
    study["blocks"]["b"]["standby"] = {"backs_up": "a", "start_failure": 0.01}
    counts = columns_of(plant_of(study)).counts
    found = solve(study).mean
    assert found[counts["grid"]] == near(20)
    assert found[counts["set"]] == near(-math.expm1(-0.2))
    assert found[layout.BUSY] == found[layout.DOWNTIME] == 0


def test_a_backup_of_one_unrepaired_unit_is_its_cold_spare():
    study = one_block({"mtbf": 400}, structure={"parallel": ["main", "spare"]})
    study["blocks"]["spare"] = {"units": {"unit": 1}, "standby": {"backs_up": "main"}}
    assert solve(study).mean[layout.FAILED] == near(1 - 3.5 * math.exp(-2.5))


def test_a_start_time_is_an_outage_at_each_changeover():
    """The first unit fails with the rate 1/400. The second never does, and takes 2 h to start."""
    study = one_block({"mtbf": 400}, block={"standby": {"start_time": 2}})
    study["components"]["sound"] = {"failure_rate": 0}
    study["blocks"]["main"]["units"]["sound"] = 1
    found = solve(study)
    expected = mean_of(lambda t: -math.expm1(-(1000 - t) / 400), 2) * 2 / 1000
    assert found.mean[layout.DOWNTIME] == near(expected, 1e-6)
    assert found.mean[layout.OUTAGES] == near(-math.expm1(-2.5), 1e-6)
    assert found.detail.causes[0, CAUSES.index("starting")] == near(expected / 2, 1e-6)


def test_a_fixed_repair_after_each_test():
    """A valve that is found failed is out for 8 h, and then has the rest of the interval."""

    def hidden_time(length):
        return length + math.expm1(-1e-4 * length) / 1e-4

    found_failed = total = 0.0
    for _ in range(10):
        total += found_failed * (8 + hidden_time(992)) + (1 - found_failed) * hidden_time(1000)
        found_failed = 1 - found_failed * math.exp(-0.0992) - (1 - found_failed) * math.exp(-0.1)
    study = valves(1, 1e-4, {"interval": 1000}, repair=8) | {"mission": 10_000}
    assert downtime(study) == near(total / 10_000, 1e-7)


def test_a_point_of_a_curve_beside_the_end_of_a_fixed_repair_is_sampled():
    study = valves(1, 1e-4, {"interval": 1000}, repair=8) | {"mission": 2000}
    found = simulate(study, times=[500, 1007], jobs=1)
    assert (found.method, found.unavailability.se) == ("exact", 0)
    far, beside = (point["unavailability"] for point in found.to_dict()["curve"])
    assert (far["mean"], far["se"]) == (near(-math.expm1(-0.05), 1e-7), 0)
    assert 0 < abs(beside["mean"] + math.expm1(-0.1007)) < 4 * beside["se"]
    assert any("curves that have an interval" in note for note in found.to_dict()["notes"])


@pytest.mark.parametrize(("rate", "count"), [(2e-4, 2), (1e-7, 2)])
def test_extrapolation_agrees_with_renewal_equations(rate, count):
    plant = plant_of(one_block({"failure_rate": rate, "repair": 8, "delay": 4}, count, 5000))
    times = (1000.0, 5000.0)
    true = RenewalSolver().solve(plant, times, Allowance(1e9, 1e9))
    found = Solver()._with_fixed_times(plant, times, 5000)
    known = ~np.isnan(true.mean)
    np.testing.assert_allclose(found.mean[known], true.mean[known], rtol=1e-5)
    np.testing.assert_allclose(found.detail.curves[:2], true.detail.curves[:2], rtol=1e-5)
    np.testing.assert_allclose(found.detail.causes, true.detail.causes, rtol=1e-5)


def test_auto_solves_the_safety_loops_of_iec_61508():
    rows = list(csv.DictReader((CASES / "safety_loop_tables.csv").read_text("utf-8").splitlines()))
    assert len(rows) == 6
    for row in rows:
        plant = only_plant(case("safety_loop", *row["set"].split(" ; ")))
        found = Solver().by_extrapolation(plant, None, STATES_IN_SIMULATE)
        assert found.mean[layout.DOWNTIME] == near(float(row["table"]), 0.08)


def test_units_that_a_shock_fails_together_return_together():
    together = one_block({"mtbf": 500, "repair": 8, "beta_factor": 1 - 1e-12}, 3)
    assert downtime(together) == near(downtime(one_block({"mtbf": 500, "repair": 8})), 1e-6)


@pytest.mark.parametrize("is_series", [True, False])
def test_used_trains_with_nothing_repaired(is_series):
    """Two kinds of train share a part, and so its shocks."""
    study = {
        "mission": 1000,
        "components": {
            "seal": {"life": weibull(2, 1500), "beta_factor": 0.2},
            "old": {"parts": {"seal": 2}, "initial_age": 600},
            "new": {"parts": {"seal": 1}, "mtbf": 4000},
        },
        "blocks": {"a": {"units": {"old": 1, "new": 1}}},
    }
    if not is_series:
        study["components"]["gone"] = {"life": 1e-6}
        study["blocks"]["b"] = "gone"
        study["structure"] = {"parallel": ["a", "b"]}

    def down(time):
        def hazard(age):
            return (0.8 * age / 1500) ** 2

        old = math.exp(2 * (hazard(600) - hazard(600 + time)))
        new = math.exp(-hazard(time) - time / 4000)
        return 1 - math.exp(-0.2 * time / (1500 * math.gamma(1.5))) * (old + new - old * new)

    found = solve(study).mean
    assert found[layout.FAILED] == near(down(1000))
    assert found[layout.DOWNTIME] == near(mean_of(down, 1000), 1e-8)


@pytest.mark.parametrize("life", [{"mtbf": 300}, {"life": weibull(2, 300)}])
def test_work_that_others_do_takes_no_crew(life):
    """So by a chain, and by renewal equations. The unit is a train with one part."""
    own = solve(one_block(life | {"mttr": 20}, 2)).mean
    study = one_block({"parts": {"part": 1}}, 2, crews=0)
    study["components"]["part"] = life | {"mttr": 20, "trade": "none"}
    assert own[layout.BUSY] > 0
    own[layout.BUSY] = 0
    np.testing.assert_allclose(solve(study).mean, own, rtol=1e-9)


@pytest.mark.parametrize("life", [{"mtbf": 300}, {"life": weibull(1.000001, 300)}])
def test_time_short_is_the_chance_of_less_than_the_demand(life):
    unit = life | {"mttr": 20, "capacity": 50}
    short = solve(one_block(unit, 3, demand=100)).mean[layout.SHORT]
    assert short == near(downtime(one_block(unit, 3, block={"need": 2})), 1e-6)


# Of random studies whose chains are small.
SEEDS = [0, *range(3, 12), *range(13, 17), *range(18, 25), 26, 28, 29, 30]


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_shortcuts_change_nothing(monkeypatch, seed):
    """Like units are lumped, blocks in series are solved apart, and small chains by squaring."""
    study = random_study(seed)
    times = (0.0, 130.0, 300.0, 1000.0)
    quick = solve(study, times)
    monkeypatch.setattr(unit_states, "is_symmetric", lambda *_: False)
    monkeypatch.setattr(routes, "_can_be_counted", lambda _: False)
    monkeypatch.setattr(jumps, "_MOST_DENSE_STATES", 0)
    if study["age_while_down"]:
        monkeypatch.setattr(routes, "_is_independent_series", lambda *_: False)
    assert_same(quick, solve(study, times))


@pytest.mark.parametrize("seed", SEEDS[12:])
def test_monte_carlo_agrees_on_random_mixes(seed):
    study = random_study(seed)
    true = simulate(study, method="exact", times=[500], histories=2)
    found = simulate(study, method="monte-carlo", times=[500], histories=4000, jobs=1)
    for name in ("unavailability", "unreliability", "lost_production", "outages", "cost"):
        assert agrees(found[name], true[name].mean), name


MODES = {"modes": {"a": {"mtbf": 100}, "b": {"mtbf": 300}}, "mttr": 5}


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (
            one_block(MODES | {"modes": {"a": {"mtbf": 9}, "b": {"life": weibull(2, 9)}}}),
            r"unit\.modes\.b\.life: .* a Weibull life together with several failure modes",
        ),
        (one_block({"life": weibull(2, 9), "hidden": True}), "Weibull life together with hidden"),
        (one_block({"life": weibull(2, 9), "mttr": 1, "initial_age": 3}), "do not start new"),
        (valves(1, 1e-3) | {"shutdowns": {"s": {"interval": 300, "duration": 5}}}, "shutdowns"),
        (valves(1, 1e-3, {"interval": 0.01}), "99,999 proof tests"),
        (valves(1, 1e-2, {"interval": 50}, repair=50), "does not settle"),
        (valves(1, 1e-3, repair=8, delay=math.pi), "no common step"),
        (
            one_block({"mtbf": 9, "repair": 0}, 2, block={"standby": {"start_failure": 0.1}}),
            "a repair that takes no time together with failures to start",
        ),
        (
            one_block(
                MODES | {"pm_duration": 1}, block={"pm": {"interval": 50, "clock": "calendar"}}
            ),
            "preventive maintenance together with several failure modes",
        ),
    ],
)
def test_what_no_route_can_take_is_refused_by_name(study, words):
    plant = plant_of(study)
    solver = Solver()
    with pytest.raises(StudyError, match=words):
        solver.solve(plant)
    assert not solver.applies(plant, STATES_IN_SIMULATE)
    assert solver.by_renewal(plant, None, is_rough=False) is None
    assert solver.by_extrapolation(plant, None, STATES_IN_SIMULATE) is None


def test_auto_gives_up_on_a_large_chain_without_exploring_it(monkeypatch):
    monkeypatch.setattr(unit_states.UnitStates, "moves", None)
    study = one_block(MODES, crews=1) | {"blocks": {f"b{n}": "unit" for n in range(6)}}
    assert not Solver().applies(plant_of(study), STATES_IN_SEARCH)
