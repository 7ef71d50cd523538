"""Importance sampling on modes, hidden failures and backups."""

import numpy as np
import pytest

from redalloc import StudyError, simulate
from tests.evaluate.test_importance import figures
from tests.helpers import agrees, one_block
from tests.rare_mixes import rare_mix, uneven_mix

MEASURES = ("unavailability", "unreliability", "outages")


@pytest.mark.parametrize("seed", [1, 3, 4, 11, 15, 19])
def test_it_agrees_with_the_markov_chain(seed):
    study = rare_mix(seed, exponential=True)
    (true,), (found,) = (figures(study, method, 4000) for method in ("exact", "importance"))
    for name in MEASURES:
        assert agrees(found.measures()[name], true.measures()[name].mean)
        assert found.measures()[name].se < 0.06 * true.measures()[name].mean


@pytest.mark.parametrize("seed", [3, 11, 13, 20, 25, 28])
def test_it_agrees_with_plain_histories_where_units_wear(seed):
    study = rare_mix(seed, rarity=0.15)
    (plain,) = figures(study, "monte-carlo", 20_000)
    (found,) = figures(study, "importance", 3000)
    for name in (*MEASURES, "cost"):
        a, b = plain.measures()[name], found.measures()[name]
        assert abs(a.mean - b.mean) < 4 * np.hypot(a.se, b.se) < 0.4 * a.mean


def test_intervals_hold_where_a_failure_that_tests_miss_lasts_through_many_events():
    study = rare_mix(22, exponential=True)
    true = figures(study, "exact")[0].measures()["unavailability"].mean
    found = [run.measures()["unavailability"] for run in figures(study, seeds=range(12))]
    assert sum(each.low <= true <= each.high for each in found) >= 10


@pytest.mark.parametrize("seed", [3, 4, 7, 14, 17, 25, 53, 79, 82])
def test_a_rare_lasting_failure_is_not_lost_among_brief_ones(seed):
    study = uneven_mix(seed)
    (true,), (found,) = (figures(study, method, 6000) for method in ("exact", "importance"))
    for name in MEASURES:
        assert agrees(found.measures()[name], true.measures()[name].mean)
        assert found.measures()[name].se < 0.2 * true.measures()[name].mean


def test_a_few_probes_that_run_out_of_room_widen_the_interval_to_the_truth():
    study = uneven_mix(87)
    (true,), (found,) = (figures(study, method, 3000) for method in ("exact", "importance"))
    estimate = found.measures()["unavailability"]
    assert estimate.low < true.measures()["unavailability"].mean < estimate.high
    assert found.doubts()["unavailability"] == "overrun"


def test_probes_that_run_out_of_room_give_a_warning_and_a_wide_interval():
    modes = {"brief": {"mtbf": 8, "mttr": 0.01}, "long": {"mtbf": 5e5, "mttr": 1500}}
    study = one_block({"modes": modes}, 4) | {"mission": 5000}
    found = simulate(study, method="importance", histories=40)
    assert any("could not follow" in warning for warning in found.to_dict()["warnings"])
    assert found.unavailability.se > found.unavailability.mean


@pytest.mark.parametrize(
    ("rule", "keys"),
    [
        ("shutdowns", {"shutdowns": {"turnaround": {"interval": 400, "duration": 5}}}),
        (
            "buffers",
            {
                "buffers": {"tank": {"holds": 5, "refill": 1}},
                "structure": {"buffer": "tank", "of": "pumps"},
            },
        ),
    ],
)
def test_it_refuses_shutdowns_and_buffers_by_name_and_auto_passes_it_over(rule, keys):
    study = one_block({"mtbf": 1e6, "mttr": 5}, 2) | keys
    study["blocks"] = {"pumps": next(iter(study["blocks"].values()))}
    with pytest.raises(StudyError, match=f"{rule}: importance sampling cannot take {rule}"):
        simulate(study, method="importance")
    assert simulate(study).method == "monte-carlo"


def test_shutdowns_of_a_fixed_length_have_a_certain_cost():
    turnaround = {"interval": 400, "duration": 5, "cost": 7}
    study = one_block({"mtbf": 300, "mttr": 5}, 2) | {"shutdowns": {"turnaround": turnaround}}
    cost = simulate(study).to_dict()["cost_split"]["shutdowns"]
    assert cost == {"mean": 14, "se": 0, "low": 14, "high": 14}
