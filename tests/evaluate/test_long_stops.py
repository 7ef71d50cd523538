"""Plain intervals hold where rare, long stops among many brief ones are most of the downtime."""

import math

import numpy as np
import pytest

from redalloc import simulate
from tests.evaluate.test_importance import figures
from tests.helpers import one_block, weibull

MISSION = 87_600
YEAR = 8760
# The unavailability from the trips.
TRIPS = 0.05 / YEAR


def with_trips(unit, count=1, block=None, **rest):
    study = one_block(unit, count, MISSION, block, **rest)
    study["components"]["trip"] = {"mtbf": YEAR, "mttr": 0.05, "capacity": 100}
    study["blocks"]["trips"] = "trip"
    return study


def stocked(life, count=1, stock=1, block=None, **rest):
    unit = life | {"repair": 0, "spare": "rotor", "capacity": 50}
    spares = {"rotor": {"stock": stock, "lead_time": YEAR}}
    return with_trips(unit, count, block, spares=spares, **rest)


def covered(runs, true, measure="unavailability"):
    found = [run.measures()[measure] for run in runs]
    return np.mean([each.low <= true <= each.high for each in found])


# In each, about one mission in 2,000 has a long outage.
@pytest.mark.parametrize(
    ("study", "measure"),
    [
        (stocked({"mtbf": 1.2e6}), "unavailability"),
        (stocked({"mtbf": 1.7e8}, stock=0), "unavailability"),
        (stocked({"mtbf": 2.5e5}, 2, block={"standby": {}}), "unavailability"),
        (stocked({"mtbf": 4e6, "beta_factor": 0.02}, 3, stock=0), "unavailability"),
        (stocked({"life": weibull(4, 1.8e5)}, 6, 2, {"need": 6}), "unavailability"),
        (stocked({"mtbf": 2e6}, 2, demand=100), "lost_production"),
    ],
    ids=["single", "no stock", "standby", "shocks", "wear", "demand"],
)
def test_a_rare_stock_out_widens_the_interval(study, measure):
    (long_run,) = figures(study, "monte-carlo", 80_000)
    true = long_run.measures()[measure].mean
    assert true > 1.5 * TRIPS
    runs = figures(study, "monte-carlo", 500, seeds=range(2, 32))
    assert covered(runs, true, measure) >= 0.85
    assert sum(run.doubts().get(measure) == "stock-outs" for run in runs) > 15


@pytest.mark.parametrize(("units", "mtbf"), [(1, 1.7e8), (2, 3e6)])
def test_so_does_a_rare_failure_that_lasts(units, mtbf):
    study = with_trips({"mtbf": mtbf, "mttr": 8000}, units)
    true = simulate(study, method="exact").unavailability.mean
    assert true > 1.5 * TRIPS
    runs = figures(study, "monte-carlo", 500, seeds=range(40))
    assert covered(runs, true) >= 0.85
    assert sum(run.doubts().get("unavailability") == "lasting failures" for run in runs) > 20


def test_the_warning_names_the_cause():
    warnings = simulate(stocked({"mtbf": 4e6}), histories=500, jobs=1).to_dict()["warnings"]
    assert any(each.startswith("Waits for a spare are too rare") for each in warnings)


@pytest.mark.parametrize(("mtbf", "stock"), [(1e5, 7), (5e4, 1)], ids=["never", "often"])
def test_a_stock_that_never_or_often_runs_out_widens_nothing(mtbf, stock):
    (found,) = figures(stocked({"mtbf": mtbf}, stock=stock), "monte-carlo", 2000)
    down = found.measures()["unavailability"]
    assert not found.doubts()
    assert down.se < 0.08 * down.mean


def test_importance_sampling_allows_for_starts_that_fail_as_pm_calls_on_them():
    block = {"standby": {"start_failure": 0.01}, "pm": {"interval": 400}}
    study = one_block({"mtbf": 1e5, "mttr": 30, "pm_duration": 4}, 3, block=block, crews=2)
    runs = figures(study, histories=200, seeds=range(10))
    # It has two PMs, and at each the other two units must both fail to start.
    assert covered(runs, 2 * 0.01**2, "outages") >= 0.9
    assert math.isclose(runs[0].measures()["outages"].se, 2e-4, rel_tol=0.5)
