"""The kernel's draws against scipy, new and at an age."""

import numpy as np
import pytest
from scipy import stats

from redalloc import simulate
from tests.helpers import agrees, one_block

LAWS = [
    ({"distribution": "exponential", "mean": 50}, stats.expon(scale=50)),
    ({"distribution": "weibull", "shape": 0.6, "scale": 50}, stats.weibull_min(0.6, scale=50)),
    (
        {"distribution": "weibull", "shape": 3, "scale": 50, "location": 9},
        stats.weibull_min(3, 9, 50),
    ),
    (
        {"distribution": "lognormal", "log_mean": 3.5, "log_sd": 1},
        stats.lognorm(1, scale=np.exp(3.5)),
    ),
    ({"distribution": "normal", "mean": 30, "sd": 40}, stats.truncnorm(-0.75, np.inf, 30, 40)),
    ({"distribution": "gamma", "shape": 0.4, "scale": 90}, stats.gamma(0.4, scale=90)),
    ({"distribution": "gamma", "shape": 30, "scale": 2}, stats.gamma(30, scale=2)),
    ({"distribution": "uniform", "min": 10, "max": 120}, stats.uniform(10, 110)),
    ({"distribution": "triangular", "min": 10, "mode": 30, "max": 110}, stats.triang(0.2, 10, 100)),
    (
        {"distribution": "empirical", "values": [70, 15, 45, 200]},
        stats.rv_discrete(values=([15, 45, 70, 200], [0.25] * 4)),
    ),
]
TIMES = [20, 50, 80]


def assert_fails_like(study, true, method):
    for point in simulate(study, method=method, histories=20_000, times=TIMES).curve.itertuples():
        gap = abs(point.unreliability - true.cdf(point.Index))
        assert gap <= 4 * point.unreliability_se + 1e-9


@pytest.mark.parametrize("method", ["monte-carlo", "importance", "exact"])
@pytest.mark.parametrize(("law", "true"), LAWS)
def test_a_new_life(law, true, method):
    assert_fails_like(one_block({"life": law}, mission=100), true, method)


@pytest.mark.parametrize(("law", "true"), LAWS)
def test_pm_that_restores_nothing_leaves_the_life_as_it_was(law, true):
    unit = {"life": law, "pm_duration": 0, "pm_restoration": 0}
    study = one_block(unit, mission=100, block={"pm": {"interval": 7}})
    assert_fails_like(study, true, "monte-carlo")


def test_minimal_repair_fails_as_often_as_the_cumulative_hazard():
    life = {"distribution": "weibull", "shape": 2, "scale": 50}
    study = one_block(
        {"life": life, "repair": 0, "repair_restoration": 0, "repair_cost": 1}, mission=200
    )
    assert agrees(simulate(study, method="monte-carlo", histories=20_000).cost, 16)
