"""Importance sampling on the designs that are hard for it, and `auto`'s choice."""

import numpy as np
import pytest

from redalloc import load_study, optimize, simulate
from redalloc.evaluate.choice import sampling_method
from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.plant.resolving import Resolver, only_plant
from redalloc.evaluate.statistics.blind_spots import blind_spot
from redalloc.evaluate.statistics.figures import Figures
from redalloc.model.space import DesignSpace
from tests.helpers import agrees, case, fixed, one_block, weibull
from tests.reference.mixes import random_mix
from tests.rich_designs import rich_design

# One mission in 7,000 has all three units last until their PM, and that is most of the downtime.
MEETING_IN_PM = one_block(
    {"life": weibull(3, 2.79), "mttr": 0.002, "pm_duration": 0.001},
    3,
    mission=10,
    block={"pm": {"interval": 4}},
)
# Three paths whose PM intervals never coincide on paper. Failures make them drift.
DRIFTING = {
    "mission": 10,
    "components": {"unit": {"life": weibull(2, 3), "mttr": 2e-4, "pm_duration": 1e-3}},
    "blocks": {
        name: {"units": {"unit": 1}, "pm": {"interval": interval}}
        for name, interval in {"a": 1.01, "b": 1.37, "c": 1.73}.items()
    },
    "structure": {"parallel": ["a", "b", "c"]},
}


def figures(study, method="importance", histories=1000, seeds=(1,)):
    space = DesignSpace(load_study(study) if isinstance(study, dict) else study)
    resolver, design, evaluator = Resolver(space), space.only_design(), Evaluator()
    plant, bill = resolver.plant(design), resolver.bill(design)
    with Workers(1) as workers:
        asked = [Request(evaluator, plant, method, seed, 0, histories) for seed in seeds]
        return [Figures(plant, bill, outcome) for outcome in workers.outcomes(asked)]


def unavailability(*arguments, **settings):
    return [each.shortfalls().unavailability for each in figures(*arguments, **settings)]


def covered(study, true, seeds, histories=1000):
    found = unavailability(study, histories=histories, seeds=range(seeds))
    return sum(each.low <= true <= each.high for each in found)


def test_intervals_hold_where_units_meet_in_pm():
    (true,) = unavailability(MEETING_IN_PM, "exact")
    assert covered(MEETING_IN_PM, true.mean, 100, histories=300) >= 89


@pytest.mark.parametrize(
    ("name", "true", "histories", "error"),
    [("rare_pm", 9.59899e-8, 10_000, 0.016), ("system1_rich", 3.358e-8, 1500, 0.035)],
)
def test_hard_designs_are_right_and_sharp(name, true, histories, error):
    (found,) = figures(case(name), histories=histories)
    assert agrees(found.shortfalls().unavailability, true, errors=3)
    assert found.shortfalls().unavailability.se < error * true
    assert not found.doubts()


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 5, 8, 11, 17, 18, 23, 26, 29])
def test_random_rich_designs_agree_with_the_renewal_equations(seed):
    (true,), (found,) = (figures(rich_design(seed), method) for method in ("exact", "importance"))
    for name in ("unavailability", "outages", "failures"):
        assert agrees(found.measures()[name], true.measures()[name].mean), name


def test_common_shortfalls_and_a_very_rare_outage_are_both_found():
    (found,) = figures(case("fleet"))
    assert agrees(found.shortfalls().lost_production, 0.00864264)
    assert found.shortfalls().lost_production.se < 0.02 * 0.00864264
    assert agrees(found.shortfalls().unavailability, 1.49e-17)


def test_a_rare_shortfall_is_found_beside_a_block_that_is_more_often_down():
    study = {
        "mission": 1e4,
        "demand": 100,
        "components": {
            "pump": {"mtbf": 3e4, "mttr": 10, "capacity": 25},
            "valve": {"mtbf": 1e5, "mttr": 1},
        },
        "blocks": {"pumps": {"units": {"pump": 5}}, "valves": {"units": {"valve": 2}}},
        "crews": 1,
    }
    (true,), (found,) = (figures(study, method, 4000) for method in ("exact", "importance"))
    for name in ("lost_production", "unavailability"):
        assert agrees(found.measures()[name], true.measures()[name].mean)
        assert found.measures()[name].se < 0.2 * true.measures()[name].mean


def test_what_cannot_be_forced_widens_the_interval_and_is_doubted():
    (true,) = unavailability(DRIFTING, "exact")
    assert covered(DRIFTING, true.mean, 20, histories=200) == 20
    assert figures(DRIFTING, histories=200)[0].doubts()["unavailability"] == "blind spot"
    plant = only_plant(load_study(DRIFTING))
    assert 0.3 * true.mean < blind_spot(plant, 200).unavailability < 10 * true.mean
    assert blind_spot(plant, 10**9).unavailability == 0


def test_empirical_lives_that_end_together_are_a_blind_spot():
    lives = {"distribution": "empirical", "values": np.linspace(600, 990, 40).tolist()}
    unit = {"life": lives, "repair": fixed(1)}
    study = one_block(unit, 3)
    study["components"]["other"] = {"mtbf": 1e5, "mttr": 1}
    study["blocks"]["pair"] = {"units": {"other": 2}}
    # All three draw the same value once in 1,600 missions, and are then down for 1 h in 1,000.
    assert covered(study, 1 / 1600 / 1000 + 1e-10, 20, histories=200) >= 18


def chosen(study):
    return sampling_method(Evaluator().assembly(only_plant(study)), seed=1)


def test_auto_goes_by_every_measure():
    assert chosen(case("fleet")) == chosen(case("fleet", "crews=6")) == "monte-carlo"
    # PM stops it in every mission, but its failures are rare.
    planned = one_block({"mtbf": 1e6, "mttr": 5}, 2, block={"pm": {"interval": 400}})
    assert chosen(load_study(planned)) == "importance"
    found = simulate(load_study(planned, ["blocks.main.pm.only_if_redundant=true"]))
    assert 0 < found.unreliability.se < 0.3 * found.unreliability.mean


def test_a_doubted_figure_is_named_in_a_warning():
    warnings = simulate(DRIFTING, method="importance", histories=200).to_dict()["warnings"]
    assert any("may have missed part of the unavailability" in each for each in warnings)
    assert not simulate(case("rare_busy"), method="importance").to_dict()["warnings"]


def test_a_search_names_the_front_designs_that_are_doubted():
    study = DRIFTING | {"simulation": {"method": "importance", "histories": 10}}
    warnings = optimize(study, jobs=1).to_dict()["warnings"]
    assert any(each.startswith("d1: ") and "unavailability" in each for each in warnings)


def test_plain_histories_overrule_it_where_outages_are_too_common_for_its_weights():
    study = random_mix(71, "random", ["shutdowns", "buffers", "spares"])
    result = simulate(study, method="importance", histories=300, jobs=1)
    plain = simulate(study, method="monte-carlo", histories=3000, seed=2, jobs=1)
    assert result.method == "monte-carlo"
    assert agrees(result.production, plain.production.mean, plain.production.se)
    assert any("does not suit this plant" in each for each in result.to_dict()["warnings"])
