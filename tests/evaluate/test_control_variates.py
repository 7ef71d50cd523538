"""Control variates cut the error of plain Monte Carlo, and leave it unbiased and honest."""

import numpy as np
import pytest
from scipy import integrate

from redalloc import load_study, simulate
from redalloc.evaluate import sampling
from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.model.probability import limited_mean, tails
from tests.helpers import agrees, case, one_block
from tests.studies import any_law, random_study

NO_PM = [f"blocks.{name}.pm.interval=none" for name in ("b2", "b3", "b4")]


@pytest.mark.parametrize("seed", range(25))
def test_a_limited_mean_is_the_integral_of_the_survival(seed):
    random = np.random.default_rng(seed)
    law = load_study(one_block({"life": any_law(random, 100)})).components["unit"].life
    for cap in (1, 60, 100, 170, 3000):
        corners = [x for x in (25, 31, 50, 97, 100, 173, 175, 250) if x < cap]
        true, _ = integrate.quad(lambda t: tails(law, t)[1], 0, cap, points=corners, limit=200)
        assert limited_mean(law, cap) == pytest.approx(true, rel=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_every_control_has_mean_zero_under_any_rule(seed):
    assembly = Evaluator().assembly(only_plant(load_study(random_study(seed, "general"))))
    controls = len(assembly.controls)
    memory = assembly.lay_out(1, controls=controls)
    sampling.play(assembly, "monte-carlo", memory, 0, 20_000)
    sums = memory["folds"].reshape(layout.FOLDS, controls + 2, -1).sum(axis=0)
    totals, squares = sums[0, 1 : 1 + controls], np.diag(sums)[1 : 1 + controls]
    assert controls and sums[0, 0] == 20_000
    assert (abs(totals) <= 4 * np.sqrt(squares)).all()


@pytest.mark.parametrize(("crews", "gain"), [(1, 2.5), (2, 15)])
def test_they_cut_the_variance(monkeypatch, crews, gain):
    study = case("system1", *NO_PM, f"crews={crews}")
    controlled = simulate(study, method="monte-carlo", histories=2000).unavailability
    monkeypatch.setattr(sampling, "_FEWEST_CONTROLLED", 10**9)
    plain = simulate(study, method="monte-carlo", histories=2000).unavailability
    assert (plain.se / controlled.se) ** 2 > gain
    assert agrees(plain, controlled.mean)


def test_small_runs_are_unbiased_and_their_errors_are_true():
    """A regression on the histories that it corrects would be biased, most of all in small runs."""
    plant = only_plant(load_study(one_block({"mtbf": 100, "mttr": 30}, mission=300)))
    evaluator = Evaluator()
    true = evaluator.solver.solve(plant).mean[layout.DOWNTIME]
    runs = [
        sampling.run_chunk(evaluator.assembly(plant), "monte-carlo", seed, 0, 120)
        for seed in range(2000)
    ]
    means = np.array([run.mean[layout.DOWNTIME] for run in runs])
    variances = np.array([run.spread[layout.DOWNTIME] / (120 * 119) for run in runs])
    assert abs(means.mean() - true) < 3.5 * means.std() / np.sqrt(len(runs))
    assert variances.mean() == pytest.approx(means.var(), rel=0.1)


def test_a_figure_that_they_explain_whole_keeps_an_error():
    """The downtime is then the sum of the PM times, but for failures that are hardly ever seen."""
    unit = {"mtbf": 1e7, "mttr": 20, "pm_duration": {"distribution": "uniform", "min": 1, "max": 9}}
    study = one_block(unit, block={"pm": {"interval": 110, "clock": "calendar"}})
    found = simulate(study, method="monte-carlo").unavailability
    assert agrees(found, simulate(study, method="exact").unavailability.mean)
