"""What keeps a search of many blocks short: exact scores, a thinned front, histories by need."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from redalloc import load_study, optimize, simulate
from redalloc.evaluate.exact.solver import Solver
from redalloc.evaluate.plant.resolving import Resolver
from redalloc.model.space import DesignSpace
from redalloc.search import timetable
from redalloc.search.front import dominance
from redalloc.search.front.criteria import Criteria
from redalloc.search.front.spacing import coarse_to_fine, spaced, spacing_for
from redalloc.search.genetic import evolution
from redalloc.search.store import scoring
from redalloc.search.warm_start.dynamic_programming import summed
from redalloc.search.warm_start.trade_offs import best_trade_offs
from tests.helpers import agrees, case, weibull, without_timing

SMALL_BUDGET = {"search": {"population": 4, "generations": 2}}


def wearing_plant(blocks=3, **more):
    random = np.random.default_rng(blocks)
    components = {
        f"unit{n}": {
            "life": weibull(3, float(random.uniform(300, 900))),
            "mttr": float(random.uniform(10, 40)),
            "pm_duration": {"distribution": "exponential", "mean": 3},
            "price": int(random.integers(20, 90)),
            "repair_cost": 9,
            "pm_cost": 1,
            "attributes": {"weight": n + 1},
        }
        for n in range(blocks)
    }
    duty = {"count": {"min": 1, "max": 2}, "pm": {"interval": ["none", 250]}}
    return {
        "mission": 1000,
        "components": components,
        "blocks": {f"duty{n}": {"choose": [f"unit{n}"], **duty} for n in range(blocks)},
        "costs": {"downtime": 0.2, "discount_rate": 0.3},
        "simulation": {"histories": 40},
    } | more


def test_plants_solved_together_get_the_figures_that_they_get_alone():
    space = DesignSpace(load_study(wearing_plant()))
    plants = [Resolver(space).plant(design) for design in list(space.every_design())[::9]]
    solver = Solver()
    outcomes = solver.together(plants[0], [plant.blocks for plant in plants]).outcomes(plants)
    for plant, outcome in zip(plants, outcomes, strict=True):
        np.testing.assert_allclose(outcome.mean, solver.solve(plant).mean, rtol=1e-4, atol=1e-12)


@pytest.mark.parametrize(
    "question",
    [
        {},
        {"objectives": ["cost"], "limits": {"availability": {"min": 0.985}}},
        {"objectives": ["failures", "acquisition"], "limits": {"weight": {"max": 10}}},
    ],
    ids=["front", "cheapest", "counts"],
)
def test_with_pm_and_wear_the_programme_finds_the_front_of_enumeration(question):
    study = wearing_plant(**question)
    found = optimize(study | SMALL_BUDGET, jobs=1)
    every = optimize(study | {"search": {"algorithm": "exhaustive"}}, method="exact", jobs=1)
    columns = list(found.study.objectives)
    np.testing.assert_allclose(found.front[columns], every.front[columns], rtol=1e-4)
    assert found.evaluated < every.evaluated / 2
    assert set(found.front.method) == {"exact"}
    assert not found.exact
    assert any("not proven to be whole" in note for note in found.to_dict()["notes"])


@pytest.mark.parametrize(
    "coupling",
    [
        {"crews": 1},
        {"age_while_down": False},
        {"spares": {"kit": {"stock": 1, "lead_time": 200}}, "components.unit0.spare": "kit"},
        {"trades": {"fitters": {"crews": 1}}, "components.unit0.trade": "fitters"},
        {"blocks.duty1.standby": {"backs_up": "duty0"}},
        {
            "buffers": {"tank": {"holds": 5, "refill": 0.5}},
            "structure": {"series": [{"buffer": "tank", "of": "duty0"}, "duty1", "duty2"]},
        },
    ],
    ids=lambda changes: next(iter(changes)),
)
@pytest.mark.parametrize("life", [weibull(3, 500), {"distribution": "exponential", "mean": 500}])
def test_no_programme_takes_blocks_that_act_on_one_another(coupling, life):
    plain = {f"components.unit{n}.life": life for n in range(3)}
    plain |= {f"blocks.duty{n}.pm": None for n in range(3)}
    budget = {"search": {"population": 2, "generations": 1}, "simulation.histories": 10}
    document = optimize(load_study(wearing_plant(), plain | coupling | budget), jobs=1).to_dict()
    assert (document["stopped_by"], document["exact"]) == ("generations", False)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(2, 3), st.sampled_from([0.01, 0.1, 0.5]))
def test_a_thinned_front_leaves_out_nothing_better_by_more_than_its_spacing(seed, count, spacing):
    objectives = ["cost", "availability", "weight"][:count]
    criteria = Criteria(load_study(wearing_plant(objectives=objectives)))
    points = np.exp(np.random.default_rng(seed).dirichlet([1] * count, 200) * 3)
    kept = points[spaced(criteria, points, spacing)]
    assert (kept <= points[:, None] * (1 + spacing) + 1e-12).all(axis=2).any(axis=1).all()
    assert (kept.min(axis=0) == points.min(axis=0)).all()
    assert 5 < len(spaced(criteria, points, spacing_for(criteria, points, 20))) <= 20


@pytest.mark.parametrize("size", [0, 1, 2, 7, 64, 100])
def test_any_start_of_the_order_of_confirming_is_spread_along_the_front(size):
    order = coarse_to_fine(range(size))
    assert sorted(order) == list(range(size))
    for count in range(3, size):
        assert np.diff(sorted(order[:count])).max() <= 4 * size / count


def test_the_best_trade_offs_are_on_the_true_front():
    random = np.random.default_rng(1)
    tables = [np.exp(random.normal(size=(5, 2))) for _ in range(4)]
    every = summed(tables, np.indices([5] * 4).reshape(4, -1).T)
    front = every[dominance.nondominated(every)]
    found = summed(tables, best_trade_offs(tables, lambda sums: sums, 200))
    assert np.isclose(found[:, None], front).all(axis=2).any(axis=1).all()
    np.testing.assert_allclose(found.min(axis=0), front.min(axis=0))


def test_a_spacing_thins_the_front_and_the_result_says_so():
    study = case("water_cooling_small", "search.spacing=20%", "mission=1")
    document = optimize(study, histories=20, jobs=1).to_dict()
    whole = optimize(case("water_cooling_small", "mission=1"), histories=20, jobs=1).to_dict()
    assert 2 < len(document["front"]) < 0.6 * len(whole["front"])
    assert whole["spacing"] == 0
    assert document["spacing"] == 0.2
    assert any("spacing of 20%" in note for note in document["notes"])


def test_rich_designs_get_the_histories_that_their_error_needs():
    study = wearing_plant(2, crews=1, search={"rel_error": 0.02})
    result = optimize(study, histories=100, method="monte-carlo", jobs=1)
    front = result.front
    assert (front.unavailability_se / front.unavailability).max() < 0.025
    assert front.histories.iloc[-1] >= 4 * front.histories.iloc[0]
    assert not [each for each in result.to_dict()["warnings"] if "rel_error" in each]


def test_an_error_that_is_out_of_reach_is_warned_of(monkeypatch):
    monkeypatch.setattr("redalloc.search.front.allotting._MORE_IF_ASKED", 1e-3)
    study = wearing_plant(2, crews=1, search={"rel_error": 0.0001})
    warnings = optimize(study, method="monte-carlo", jobs=1).to_dict()["warnings"]
    assert any("search.rel_error was not reached" in each for each in warnings)


def test_where_scores_pick_the_designs_the_figures_are_fresh_and_the_same_for_any_jobs(monkeypatch):
    monkeypatch.setattr(evolution, "_LONG_SEARCH", 1e5)
    search = {"population": 20, "generations": 3}
    study = wearing_plant(4, crews={"min": 1, "max": 2}, search=search)
    result = optimize(study, jobs=1)
    assert result.evaluated < 60
    assert without_timing(optimize(study, jobs=2).to_dict()) == without_timing(result.to_dict())
    for name, row in result.front.iloc[::4].iterrows():
        long = simulate(result.design(name), histories=4000, seed=9, jobs=1)
        assert agrees(long.unavailability, row.unavailability, row.unavailability_se)


@pytest.mark.parametrize("algorithm", ["nsga2", "exhaustive"])
def test_a_time_limit_is_kept_on_a_clock_that_counts_the_work(monkeypatch, algorithm):
    worked = []
    evaluate = scoring.Workers.evaluate

    def counted(workers, requests):
        for place, outcome in evaluate(workers, requests):
            worked.append(requests[place]._replace(method=outcome.method).effort() * 1e-5)
            yield place, outcome

    monkeypatch.setattr(scoring.Workers, "evaluate", counted)
    for module in (timetable, scoring):
        monkeypatch.setattr(module, "computing_clock", lambda: sum(worked))
    search = {"algorithm": algorithm, "population": 20, "generations": 20, "time_limit": 30}
    study = wearing_plant(5, crews={"min": 1, "max": 2}, search=search)
    result = optimize(study, histories=300, method="monte-carlo", jobs=1)
    assert 15 < result.seconds <= 30
    assert result.to_dict()["stopped_by"] == "time"
    assert len(result.front) >= 3
    assert set(result.front.stage) == {"final"}
