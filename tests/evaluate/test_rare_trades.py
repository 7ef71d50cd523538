"""Importance sampling on trades, call-outs and working hours."""

import numpy as np
import pytest

from redalloc.evaluate.statistics.resource_use import resource_use
from redalloc.model.measures import Estimate
from tests.evaluate.test_importance import figures
from tests.helpers import agrees, one_block
from tests.rare_mixes import rare_mix, with_trades

MEASURES = ("unavailability", "unreliability", "outages")


def estimates(found):
    result = {name: found.measures()[name] for name in MEASURES}
    for trade, use in resource_use(found)["trades"].items():
        result |= {(trade, key): Estimate(**each) for key, each in use.items() if each}
    return result


@pytest.mark.parametrize("units", [2, 4])
def test_a_call_out_with_a_crew_for_each_unit_is_a_delay(units):
    wait = {"distribution": "exponential", "mean": 30}
    unit = {"mtbf": 2e4, "mttr": 5}
    trades = {"fitters": {"crews": "unlimited", "call_out": wait}}
    (true,) = figures(one_block(unit | {"delay": wait}, units), "exact")
    (found,) = figures(
        one_block(unit | {"trade": "fitters"}, units, trades=trades), histories=10_000
    )
    for name in ("unavailability", "outages"):
        assert agrees(found.measures()[name], true.measures()[name].mean)
        assert found.measures()[name].se < 0.05 * true.measures()[name].mean


@pytest.mark.parametrize("seed", [4, 8, 20, 24])
def test_it_agrees_with_plain_histories(seed):
    study = with_trades(rare_mix(seed, rarity=0.3), seed)
    plain = estimates(*figures(study, "monte-carlo", 15_000))
    found = estimates(*figures(study, "importance", 2500))
    assert found.keys() == plain.keys()
    for name, a in plain.items():
        b = found[name]
        assert abs(a.mean - b.mean) <= 4 * np.hypot(a.se, b.se), name
    assert found["unavailability"].se < 0.1 * found["unavailability"].mean


def test_where_probes_count_the_jobs_they_count_the_trades_time_too():
    unit = {"mtbf": 1e7, "repair": 1, "trade": "days"}
    trades = {"days": {"call_out": 2, "hours": {"from": 6, "to": 18}}}
    found = estimates(*figures(one_block(unit, 2, 24_000, trades=trades), histories=4000))
    # Half the failures come at night, and wait 6 h on average.
    assert agrees(found["days", "mean_wait"], 3)
    assert agrees(found["days", "utilisation"], 2e-7 * 3 * 2, se=1e-9)
    assert found["days", "utilisation"].se < 0.02 * 1.2e-6
