import pytest

import redalloc
from redalloc import load_study, optimize
from redalloc.files.study.writer import study_yaml

STUDY = {
    "mission": 1000,
    "components": {
        "small": {"mtbf": 500, "mttr": 10, "price": 100, "attributes": {"weight": 3}},
        "large": {"mtbf": 9000, "mttr": 10, "price": 150, "attributes": {"weight": 8}},
        "valve": {"mtbf": 50_000, "mttr": 5, "price": 10},
    },
    "blocks": {"pumps": {"choose": ["small"], "count": {"min": 1, "max": 3}}, "inlet": "valve"},
    "alternatives": {
        "small": {},
        "Ø=<b>": {"blocks.pumps.choose": ["large"], "blocks.inlet": None},
        "dear": {"components.small.price": 104},
    },
}


def search(*changes, alternative=None, **options):
    return optimize(load_study(STUDY, changes, alternative=alternative), jobs=1, **options)


@pytest.fixture(scope="module")
def found():
    return search()


def by_name(result):
    return {each["name"]: each for each in result.to_dict()["alternatives"]}


@pytest.mark.parametrize(
    "objectives",
    [
        ["cost"],
        ["unavailability", "cost"],
        ["unavailability", "cost", "weight"],
        ["unavailability", "cost", "weight", "outages"],
    ],
)
def test_the_front_is_the_undominated_union_of_separate_searches(objectives):
    changes = (f"objectives={objectives}", "search.algorithm=exhaustive")
    fronts = {
        name: search(*changes, alternative=name).to_dict()["front"]
        for name in STUDY["alternatives"]
    }

    def point(entry):
        return entry["alternative"], tuple(entry[name]["mean"] for name in objectives)

    points = {point(entry) for front in fronts.values() for entry in front}
    undominated = {
        (name, own)
        for name, own in points
        if not any(other != own and all(map(float.__le__, other, own)) for _, other in points)
    }
    joint = search(*changes)
    assert {point(entry) for entry in joint.to_dict()["front"]} == undominated
    for name, standing in by_name(joint).items():
        assert len(standing["front"]) == len(fronts[name])
        wins = sum(stretch["designs"] for stretch in standing["wins"])
        assert wins == sum(own == name for own, _ in undominated)
        assert (standing["loses_by"] is None) == bool(wins)


def test_each_wins_its_stretches_or_loses_by_a_known_amount(found):
    ids = list(found.front.index)
    assert list(found.front.cost) == [110, 150, 210, 300, 450]
    standings = by_name(found)
    assert standings["Ø=<b>"]["wins"] == [
        {"from": ids[1], "to": ids[1], "designs": 1},
        {"from": ids[3], "to": ids[4], "designs": 2},
    ]
    loss = standings["dear"]["loses_by"]
    assert (loss["design"], loss["measure"], loss["within_error"]) == (ids[0], "cost", False)
    assert (loss["amount"]["mean"], loss["share"]) == pytest.approx((4, 4 / 110))
    assert found.designs.cost[loss["nearest"]] == 114
    assert list(found.alternatives.wins) == [2, 3, 0]


def test_with_one_objective_the_loss_is_in_that():
    result = search("objectives=[availability]")
    loss = by_name(result)["small"]["loses_by"]
    gap = result.designs.availability[result.knee] - result.designs.availability[loss["nearest"]]
    assert (loss["measure"], loss["amount"]["mean"]) == ("unavailability", pytest.approx(gap))


def test_one_that_misses_the_limits_names_its_nearest_design():
    standing = by_name(search("limits.weight.max=7"))["Ø=<b>"]
    assert (standing["front"], standing["wins"], standing["loses_by"]) == ([], [], None)
    assert standing["nearest"]["weight"]["mean"] == 8
    assert standing["nearest"]["missed"] == [{"name": "weight", "limit": "at most 7"}]


def test_the_same_plant_at_another_price_is_not_worked_out_again(found):
    assert (found.evaluated, found.simulated, found.cache_hits) == (9, 6, 3)


@pytest.mark.parametrize(("population", "generations"), [(7, 3), (6, 1), (3, 2)])
def test_the_budget_is_shared(population, generations):
    budget = f"search={{population: {population}, generations: {generations}, warm_start: false}}"
    result = search(budget, "blocks.pumps.count.max=12")
    assert 0 < result.evaluated <= population * generations


def test_a_saved_result_gives_back_its_study_and_each_design(found, tmp_path):
    again = redalloc.load_result(found.save(tmp_path))
    assert load_study(tmp_path / "result.json") == found.study
    for entry in again.to_dict()["front"][:2]:
        (tmp_path / "one.yaml").write_text(study_yaml(again.design(entry["id"])), "utf-8")
        alone = redalloc.simulate(tmp_path / "one.yaml", jobs=1).to_dict()
        assert alone["design"] == {key: entry[key] for key in ("alternative", "crews", "blocks")}
        assert alone["unavailability"] == pytest.approx(entry["unavailability"])


def test_the_figure_has_a_colour_for_each_that_wins(found):
    _, small, large, _ = found.figure().data
    assert (small.name, large.name) == ("small", "Ø=&lt;b&gt;")
    assert (list(small.x), list(large.x)) == ([110, 210], [150, 300, 450])
    assert small.marker.color != large.marker.color
