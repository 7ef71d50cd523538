"""A rare unreliability from the exact failures of renewal equations, less their repeats."""

import dataclasses

import pytest

from redalloc import load_study, simulate
from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel.layout import FAILED, FAILURES, REPEATS
from redalloc.evaluate.plant.resolving import Resolver, only_plant
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.repeats import has_few_repeats, possible_repeats
from redalloc.model.space import DesignSpace
from tests.helpers import case, one_block, weibull


def twins(rate, mttr, count, need, mission):
    """Return a study for renewal equations, and its all but equal for the Markov chain."""
    lives = (weibull(1 + 1e-9, 1 / rate), weibull(1, 1 / rate))
    return [one_block({"life": x, "mttr": mttr}, count, mission, {"need": need}) for x in lives]


@pytest.mark.parametrize("plant", [(0.1, 0.1, 12, 8, 50), (4e-4, 10, 2, 1, 8760)])
def test_the_intervals_hold_the_chains_unreliability(plant):
    study, twin = twins(*plant)
    times = [share * study["mission"] for share in (0.02, 0.3, 1)]
    true = simulate(twin, times=times).curve["unreliability"].tolist()
    held = []
    for seed in range(4):
        found = simulate(study, times=times, seed=seed, jobs=1)
        curve = [point["unreliability"] for point in found.to_dict()["curve"]]
        assert curve[-1] == pytest.approx(found.unreliability.to_dict(), rel=1e-9)
        assert 0 < found.unreliability.se < 0.025 * true[-1]
        held += [each["low"] <= x <= each["high"] for each, x in zip(curve, true, strict=True)]
    assert sum(held) >= 11


@pytest.mark.parametrize("plant", [(0.1, 0.1, 12, 8, 50), (0.05, 2, 6, 1, 100)])
def test_the_possible_repeats_are_about_the_true_ones_of_like_units(plant):
    _, twin = twins(*plant)
    resolved = only_plant(load_study(twin))
    true = Evaluator().solver.solve(resolved).mean
    assert possible_repeats(resolved) == pytest.approx(true[REPEATS] / true[FAILURES], rel=0.1)


def test_a_short_sample_does_only_where_it_matches_the_histories_asked_for():
    rich = simulate(case("system1_rich"), jobs=1).to_dict()
    assert rich["sampled"]["histories"] < 50
    assert rich["unreliability"]["se"] < 0.015 * rich["unreliability"]["mean"]
    assert not rich["warnings"]
    study, _ = twins(1e-3, 50, 2, 1, 200)
    assert simulate(study, histories=8000, jobs=1).to_dict()["sampled"]["histories"] == 8000


def test_a_sample_that_missed_failures_is_widened_and_doubted():
    """Once the spare is lost for good, failures repeat, and so their number is no guide."""
    study = one_block({"life": weibull(1.2, 10), "mttr": 0.1}, mission=100)
    study["components"]["spare"] = {"failure_rate": 1e-6}
    study["blocks"]["main"]["units"]["spare"] = 1
    space = DesignSpace(load_study(study))
    resolver = Resolver(space)
    plant = resolver.plant(space.only_design())
    assert not has_few_repeats(plant)
    request = Request(Evaluator(), plant, "exact", 1, 0, 200)
    with Workers(1) as workers:
        exact, sample = workers.outcomes([request, request._replace(method="importance")])
    shrunk = 0.01 * exact.mean[FAILURES] / sample.mean[FAILURES]
    sample = dataclasses.replace(
        sample, mean=shrunk * sample.mean, spread=shrunk**2 * sample.spread
    )
    outcome = dataclasses.replace(exact, sample=sample)
    figures = Figures(plant, resolver.bill(space.only_design()), outcome)
    assert figures.doubts() == {"unreliability": "missed failures"}
    assert figures.unreliability().mean == pytest.approx(sample.mean[FAILED])
    assert figures.unreliability().high > 0.9 * exact.mean[FAILURES]
