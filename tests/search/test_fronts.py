"""The search against fronts that are known."""

import moocore
import numpy as np
import pandas as pd
import pytest

from redalloc import StudyError, load_study, optimize, simulate
from tests.helpers import CASES, ROOT, agrees, case

SMALL = ("search={population: 10, generations: 4}", "simulation.histories=50")


def test_one_run_holds_all_33_of_fyffes_optima():
    result = optimize(case("fyffe"))
    front = result.front
    assert result.exact
    for row in pd.read_csv(CASES / "fyffe_optima.csv").itertuples():
        best = front.reliability[front.weight <= row.weight_limit].max()
        assert best == pytest.approx(row.reliability, abs=1e-9)


def test_taboadas_front_has_6112_points():
    front = optimize(case("taboada")).front
    assert len(front) == len(front.drop_duplicates(["unreliability", "cost", "weight"])) == 6112


@pytest.mark.parametrize("seed", [1, 2])
def test_a_third_of_the_water_plant_finds_its_front(seed):
    known = pd.read_csv(CASES / "water_cooling_small_front.csv").iloc[:, :4]
    result = optimize(case("water_cooling_small"), seed=seed)
    found = {
        (
            *(
                " ".join(n for n, c in b["units"].items() for _ in range(c))
                for b in e["blocks"].values()
            ),
            e["crews"],
        )
        for e in result.to_dict()["front"]
    }
    assert result.evaluated == 200
    assert len(found & set(known.itertuples(index=False, name=None))) >= 25
    assert set(result.front.stage) <= {"final", "exact"}
    points = result.designs[["unavailability", "cost"]].to_numpy()
    assert (moocore.is_nondominated(points) == result.designs.front).all()


def test_a_fiftieth_of_the_budget_comes_near_the_process_plants_best_front():
    budget = ("search={population: 50, generations: 2}", "simulation.histories=100")
    front = optimize(case("process_plant", *budget, "limits={cost: {max: 6000}}")).front
    known = pd.read_csv(CASES / "process_plant_front.csv")
    ratios = [
        front.cost[front.unavailability <= level].min()
        / known.cost[known.unavailability <= level].min()
        for level in np.geomspace(3e-3, 0.1, 20)
    ]
    assert np.mean(ratios) < 1.04


def independent_plant(seed, **more):
    random = np.random.default_rng(seed)
    components = {
        name: {
            "mtbf": float(random.uniform(300, 3000)),
            "mttr": float(random.uniform(5, 100)),
            "price": int(random.integers(5, 30)),
            "repair_cost": 1,
            "attributes": {"weight": int(random.integers(1, 9))},
        }
        for name in "abcd"
    }
    components["a"]["max_units"] = 3
    blocks = {
        n: {"choose": list(c), "count": {"min": 1, "max": 3}}
        for n, c in zip("xyz", ["ab", "cd", "ad"], strict=True)
    }
    return {
        "mission": 1000,
        "components": components,
        "blocks": blocks,
        "costs": {"crew": 0.002, "downtime": 0.3},
    } | more


@pytest.mark.parametrize(
    ("seed", "more"),
    [
        (1, {}),
        (2, {"crews": 0}),
        (
            3,
            {
                "objectives": ["reliability", "acquisition", "weight"],
                "limits": {"availability": {"min": 0.97}},
            },
        ),
        (
            4,
            {
                "objectives": ["availability"],
                "limits": {"weight": {"min": 20, "max": 30}, "cost": {"max": 160}},
            },
        ),
    ],
)
def test_the_exact_programme_equals_enumeration(seed, more):
    study = independent_plant(seed, **more)
    programme = optimize(study | {"search": {"population": 2, "generations": 1}})
    every = optimize(study | {"search": {"algorithm": "exhaustive"}})
    assert (programme.exact, every.exact) == (True, True)
    assert programme.evaluated < every.evaluated == every.to_dict()["designs"]
    columns = list(programme.study.objectives)
    np.testing.assert_allclose(programme.front[columns], every.front[columns], rtol=1e-12)


@pytest.mark.parametrize("method", ["auto", "importance"])
def test_a_front_from_three_nines_to_beyond_nine_agrees_with_the_chain(method):
    result = optimize(ROOT / "configs" / "safety_supply.yaml", method=method, histories=500)
    front = result.front
    assert front.unavailability.max() > 1e-3
    assert 0 < front.unavailability.min() < 1e-9
    for entry in result.to_dict()["front"]:
        true = simulate(result.design(entry["id"]), method="exact").unavailability.mean
        assert (
            abs(entry["unavailability"]["mean"] - true)
            <= 4 * entry["unavailability"]["se"] + 1e-9 * true
        )


def test_twenty_histories_a_design_still_give_unbiased_figures():
    scores = []
    for seed in range(6):
        result = optimize(case("water_cooling_small", "mission=1"), histories=20, seed=seed)
        for name, row in result.front.iloc[::3].iterrows():
            long = simulate(result.design(name), histories=8_000, seed=100 + seed)
            assert agrees(long.cost, row.cost, row.cost_se)
            if row.unavailability_se:
                gap = row.unavailability - long.unavailability.mean
                scores.append(gap / row.unavailability_se)
    assert abs(np.mean(scores)) < 0.7


@pytest.mark.parametrize(
    "changes",
    [
        ("search.warm_start=false",),
        ("structure={series: [tanks, {parallel: [valves, pumps]}]}",),
        ("objectives=[cost]", "limits={availability: {min: 0.97}}"),
        ("objectives=[availability, cost, failures, acquisition]",),
        ("objectives=[acquisition, production]", "demand=10", "crews=unlimited"),
        (
            "crews={min: 0, max: 2}",
            "blocks.pumps.pm.interval=[none, 0.1]",
            "components.pump-14001.max_units=1",
        ),
    ],
)
def test_any_question_spends_its_budget_on_distinct_designs(changes):
    result = optimize(case("water_cooling_small", *SMALL, *changes))
    designs = result.designs
    assert (
        len(
            designs.drop_duplicates(
                list(designs.columns[: designs.columns.get_loc("availability")])
            )
        )
        == 40
    )
    assert result.front.knee.sum() == 1
    assert designs.feasible[result.front.index].all()
    assert [step["evaluated"] for step in result.to_dict()["generations"]] == [10, 20, 30, 40]


def test_the_search_stops_when_the_space_is_used_up():
    result = optimize(
        case("water_cooling_small", "crews=1", "search={population: 50}"), histories=20
    )
    assert (result.evaluated, result.to_dict()["stopped_by"]) == (125, "space")
    assert optimize(case("pair_and_single")).evaluated == 1


@pytest.mark.parametrize(
    ("change", "reason"), [("search.patience=2", "stagnation"), ("search.time_limit=1e-9", "time")]
)
def test_other_reasons_to_stop(change, reason):
    result = optimize(case("water_cooling_small", "search.generations=29", change), histories=50)
    assert result.to_dict()["stopped_by"] == reason
    assert result.evaluated < 580
    assert set(result.front.stage) == {"final"}


def test_an_exhaustive_search_of_a_large_space_is_refused():
    with pytest.raises(StudyError, match=r"search\.algorithm: an exhaustive search takes at most"):
        optimize(case("process_plant", "search.algorithm=exhaustive"))


def test_ties_and_marginal_limits_are_marked():
    first = optimize(case("water_cooling_small"), histories=20)
    entries = {entry["id"]: entry for entry in first.to_dict()["front"]}
    ties = [(name, other) for name, entry in entries.items() for other in entry["tied"]]
    assert 0 < len(ties) < 2 * (len(entries) - 1)
    assert all(name in entries[other]["tied"] for name, other in ties)
    knee = entries[first.knee]["availability"]
    limits = {"limits": {"availability": {"min": knee["mean"] - knee["se"]}}}
    front = optimize(load_study(CASES / "water_cooling_small.yaml", limits), histories=20).front
    assert (front.marginal.iloc[0], front.marginal.iloc[-1]) == ("availability", "")
