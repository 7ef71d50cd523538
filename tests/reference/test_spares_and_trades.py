"""Spares and trades against their limiting cases, and against the formulas of queueing theory."""

import copy
import math

import pytest
from scipy import stats

from redalloc import StudyError, simulate
from redalloc.evaluate import sampling
from redalloc.model.measures import Estimate
from tests.helpers import agrees, one_block
from tests.reference.comparing import figures_of
from tests.reference.mixes import random_mix
from tests.reference.test_limiting_cases import assert_alike, assert_same, run

SEEDS = range(10)


def with_each_repair(study, **keys):
    """Return a copy in which every mode that is repaired has these keys too."""
    study = copy.deepcopy(study)
    for component in study["components"].values():
        for mode in component.get("modes", {"": component}).values():
            mode |= keys if "repair" in mode else {}
    return study


def use_of(study, section, histories=4000):
    (use,) = run(study, histories).to_dict()[section].values()
    return {figure: Estimate(**estimate) for figure, estimate in use.items()}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_huge_stock_is_no_spare(seed):
    study = random_mix(seed, "fixed", ["spares"])
    stocked = with_each_repair(study, spare="part")
    assert_same(stocked | {"spares": {"part": {"stock": 500, "lead_time": 20}}}, study)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_stock_and_a_fixed_lead_time_is_that_delay(seed):
    study = random_mix(seed, "fixed", ["spares", "delays"])
    bought = with_each_repair(study, spare="part") | {"spares": {"part": {"lead_time": 3}}}
    assert_same(bought, with_each_repair(study, delay=3))


@pytest.mark.parametrize("crews", [0, 1, 2, "unlimited"])
@pytest.mark.parametrize("seed", SEEDS)
def test_one_trade_for_everything_is_the_general_crews(seed, crews):
    study = random_mix(seed, "fixed", ["trades", "others"]) | {"crews": crews}
    components = {name: keys | {"trade": "all"} for name, keys in study["components"].items()}
    trades = {"all": {"crews": crews, "cost": study["costs"]["crew"]}}
    assert_same(study | {"components": components, "crews": 0, "trades": trades}, study)


@pytest.mark.parametrize("hours", [{"from": 0, "to": 24}, {"from": 6, "to": 5.9999999}], ids=str)
def test_hours_round_the_clock_are_no_hours(hours):
    unit = {"mtbf": 100, "mttr": 30, "trade": "fitters"}
    assert_alike(
        one_block(unit, 2, trades={"fitters": {"hours": hours}}),
        one_block(unit, 2, trades={"fitters": {}}),
        histories=4000,
    )


def test_a_call_out_is_part_of_the_repair():
    unit = {"mtbf": 100, "repair": 10, "trade": "fitters"}
    assert_alike(
        one_block(unit, 2, trades={"fitters": {"call_out": 20}}),
        one_block({"mtbf": 100, "repair": 30}, 2, crews=1),
        histories=4000,
    )


@pytest.mark.parametrize("lead_time", [200, {"distribution": "exponential", "mean": 200}], ids=str)
def test_a_base_stock_has_the_fill_rate_and_wait_of_palms_theorem(lead_time):
    # Cold standby keeps one unit running, so the demand is a Poisson process.
    unit = {"mtbf": 100, "repair": 0, "spare": "part"}
    spares = {"part": {"stock": 3, "lead_time": lead_time}}
    use = use_of(one_block(unit, 14, 400_000, {"standby": {}}, spares=spares), "spares", 40)
    on_order = stats.poisson(2)
    assert agrees(use["used"], 4000)
    assert agrees(use["fill_rate"], on_order.cdf(2))
    assert agrees(use["mean_wait"], 100 * on_order.expect(lambda n: n - 3, lb=3))
    assert use["mean_wait"].se < 0.02 * use["mean_wait"].mean


def test_a_wait_counts_in_full_however_long_after_the_mission_it_ends():
    unit = {"life": 50, "repair": 1, "spare": "part"}
    use = use_of(one_block(unit, mission=100, spares={"part": {"lead_time": 9000}}), "spares", 2)
    assert use["mean_wait"].mean == pytest.approx(9000)


@pytest.mark.parametrize("crews", [1, 2])
def test_a_trade_is_the_machine_repair_queue(crews):
    unit = {"mtbf": 100, "mttr": 25, "trade": "fitters"}
    study = one_block(unit, 5, 200_000, trades={"fitters": {"crews": crews}})
    weights = [
        math.prod((5 - k) * 0.25 / min(k + 1, crews) for k in range(failed)) for failed in range(6)
    ]
    chances = [weight / sum(weights) for weight in weights]
    busy = sum(min(failed, crews) * chance for failed, chance in enumerate(chances))
    queued = sum(max(failed - crews, 0) * chance for failed, chance in enumerate(chances))
    use = use_of(study, "trades", 30)
    assert agrees(use["utilisation"], busy / crews)
    assert agrees(use["mean_wait"], queued / (busy / 25))
    assert use["mean_wait"].se < 0.02 * use["mean_wait"].mean


@pytest.mark.parametrize(
    ("method", "key", "words"),
    [
        ("exact", "spare", "no exact method can take stocks of spares"),
        ("exact", "trade", "no exact method can take trades"),
        ("importance", "spare", "importance sampling cannot take stocks of spares"),
    ],
)
def test_a_method_that_lacks_the_rule_refuses_it_by_name(method, key, words):
    study = one_block({"mtbf": 1e5, "mttr": 5, key: "it"}, 2)
    study |= {"spares": {"it": {"lead_time": 9}}, "trades": {"it": {"call_out": 1}}}
    with pytest.raises(StudyError, match=f"components.unit.{key}: {words}"):
        simulate(study, method=method)
    assert simulate(study, histories=100, jobs=1).method != method


def busy_plant():
    unit = {"mtbf": 300, "mttr": 12, "spare": "part", "trade": "fitters", "repair_cost": 1}
    chancy = {"distribution": "exponential", "mean": 3}
    spares = {"part": {"stock": 2, "lead_time": chancy | {"mean": 60}}}
    trades = {"fitters": {"call_out": chancy, "hours": {"days": 6, "from": 6, "to": 22}}}
    return one_block(unit, 2, 3000, {"need": 2}, spares=spares, trades=trades)


def test_control_variates_sharpen_the_figures_and_leave_them_unbiased(monkeypatch):
    controlled = figures_of(run(busy_plant(), 10_000).to_dict())
    monkeypatch.setattr(sampling, "_FEWEST_CONTROLLED", math.inf)
    plain = figures_of(run(busy_plant(), 40_000, seed=2).to_dict())
    for name, found in controlled.items():
        # The split by cause has no error of its own.
        assert name.startswith("downtime/") or agrees(found, plain[name].mean, plain[name].se), name
    assert controlled["spares/part/used"].se < plain["spares/part/used"].se


def test_no_digit_depends_on_the_workers():
    one, two = (simulate(busy_plant(), histories=8000, jobs=jobs).to_dict() for jobs in (1, 2))
    assert figures_of(one) == figures_of(two)
