import json

import pytest

import redalloc
from redalloc import Estimate, StudyError, load_study, optimize
from redalloc.api.optimization import run_search
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.workers import Workers
from redalloc.files.study.baselines import read_baselines
from redalloc.search.front.standings import advantage, difference
from tests.helpers import agrees

PARTS = {
    "pump": {"mtbf": 100, "mttr": 10, "price": 100, "attributes": {"weight": 5}},
    "poor": {"mtbf": 50, "mttr": 10, "price": 130, "attributes": {"weight": 1}},
    "ideal": {"mtbf": 1e4, "mttr": 10, "price": 150},
}
STUDY = {
    "mission": 200,
    "components": PARTS,
    "blocks": {"pumps": {"choose": ["pump"], "count": {"min": 1, "max": 3}}},
}
SAMPLED = {"method": "monte-carlo", "histories": 40}


def fixed(part, count, **more):
    return STUDY | {"blocks": {"pumps": {"units": {part: count}}}} | more


def beside(baseline, study=STUDY, **options):
    result = optimize(study, baselines=[baseline], **{"jobs": 1, **options})
    return result, result.to_dict()["baselines"][0]


def test_the_saving_and_the_gain_are_those_of_the_exact_figures():
    result, found = beside(fixed("poor", 3, name="Client"))
    _, two, three = result.to_dict()["front"]
    alone = redalloc.simulate(fixed("poor", 3), jobs=1)
    assert found["unavailability"]["mean"] == pytest.approx(alone.unavailability.mean)
    assert three["unavailability"]["mean"] < alone.unavailability.mean
    assert alone.unavailability.mean < two["unavailability"]["mean"]
    saves, gains = found["saves"], found["gains"]
    assert (saves["design"], saves["amount"]["mean"]) == (three["id"], 390 - 300)
    assert (saves["share"], saves["within_error"]) == (pytest.approx(90 / 390), False)
    gain = alone.unavailability.mean - three["unavailability"]["mean"]
    assert (gains["design"], gains["amount"]["mean"]) == (three["id"], pytest.approx(gain))
    assert result.baselines.saves["Client"] == 90


def test_a_baseline_may_beat_the_front():
    result, found = beside(fixed("ideal", 1))
    _, two, three = result.front.index
    assert (found["saves"]["design"], found["saves"]["amount"]["mean"]) == (three, -150)
    assert found["gains"]["amount"]["mean"] < 0
    assert found["beats"] == [two]


def test_there_is_no_saving_if_no_design_is_as_good():
    _, found = beside(fixed("ideal", 3))
    assert found["saves"] is None


def test_a_third_objective_must_be_no_worse_either():
    study = STUDY | {"objectives": ["availability", "cost", "weight"]}
    _, found = beside(fixed("poor", 3), study)
    assert (found["saves"], found["gains"]) == (None, None)


def test_the_limits_and_the_demand_are_judged():
    parts = {name: part | {"capacity": 1} for name, part in PARTS.items()}
    terms = {"components": parts, "demand": 2}
    _, found = beside(
        fixed("ideal", 1, **terms), STUDY | terms | {"limits": {"cost": {"max": 120}}}
    )
    assert (found["feasible"], found["meets_demand"], found["beats"]) == (False, False, [])
    assert found["missed"] == [{"name": "cost", "limit": "at most 120"}]


def test_an_undersized_design_is_no_saving():
    parts = {name: part | {"capacity": 1} for name, part in PARTS.items()}
    parts["poor"] |= {"capacity": 2}
    terms = {"components": parts, "demand": 2}
    _, found = beside(fixed("poor", 1, **terms), STUDY | terms)
    assert found["saves"]["amount"]["mean"] == 130 - 200


def test_sampled_figures_are_as_good_as_the_fronts_and_the_same_for_any_jobs():
    result, found = beside(fixed("poor", 2), **SAMPLED)
    assert found["method"] == "monte-carlo"
    assert found["histories"] >= result.front.histories.min() > SAMPLED["histories"]
    exact = redalloc.simulate(fixed("poor", 2), method="exact", jobs=1).unavailability.mean
    assert agrees(Estimate(**found["unavailability"]), exact)
    assert beside(fixed("poor", 2), jobs=2, **SAMPLED)[1] == found
    assert (
        beside(fixed("poor", 2), seed=2, **SAMPLED)[1]["unavailability"] != found["unavailability"]
    )


def test_baselines_leave_the_front_alone_and_are_cached(tmp_path):
    options = {"cache": tmp_path / "cache", **SAMPLED}
    result, _ = beside(fixed("poor", 2), **options)
    assert result.to_dict()["front"] == optimize(STUDY, jobs=1, **SAMPLED).to_dict()["front"]
    assert beside(fixed("poor", 2), **options)[0].histories == 0


def test_an_interrupted_search_still_has_its_baselines():
    class Interrupting(Progress):
        def remark(self, text):
            raise KeyboardInterrupt

    study = load_study(STUDY)
    baselines = read_baselines([fixed("poor", 3)], study)
    partial = []
    with pytest.raises(KeyboardInterrupt):
        run_search(study, Workers(1, None), None, Interrupting(), partial.append, baselines)
    assert partial[0].partial
    assert list(partial[0].baselines.saves) == [90]


def test_a_result_with_baselines_reopens(tmp_path):
    result, _ = beside(fixed("poor", 3, name="<b>"))
    again = redalloc.load_result(result.save(tmp_path))
    assert again.baselines.equals(result.baselines)
    assert again.figure().data[-1].text == ("&lt;b&gt;",)
    document = json.loads((tmp_path / "result.json").read_text("utf-8"))
    del document["baselines"][0]["cost"]
    (tmp_path / "result.json").write_text(json.dumps(document))
    with pytest.raises(StudyError, match="damaged"):
        redalloc.load_result(tmp_path)


def test_an_attribute_takes_no_key_of_a_baseline():
    parts = {"pump": PARTS["pump"] | {"attributes": {"name": 2, "saves": 3}}}
    _, found = beside(fixed("pump", 2, components=parts), STUDY | {"components": parts})
    assert (found["name"], found["saves"]["share"]) == ("baseline", 0)
    assert found["attributes"] == {"name": 4, "saves": 6}


def test_names_are_distinct(tmp_path):
    (tmp_path / "tender.json").write_text(json.dumps(fixed("pump", 1, name="Works")))
    both = fixed("pump", 1, name="Bid", alternatives={"a": {}, "b": {"crews": 1}})
    sources = [tmp_path / "tender.json", both, tmp_path / "tender.json"]
    found = read_baselines(sources, load_study(STUDY | {"name": "Works"}))
    assert [each.name for each in found] == ["tender", "Bid: a", "Bid: b", "tender (2)"]


@pytest.mark.parametrize(
    ("baseline", "message"),
    [
        (STUDY, "blocks.pumps: a baseline is one design, but the units are open"),
        (
            fixed("pump", 1, mission=300),
            "mission: the baseline's is 300 hours, and the study's 200",
        ),
        (fixed("pump", 1, time_unit="day"), "time_unit: the baseline's is the day"),
        (fixed("ideal", 1, components={"ideal": PARTS["ideal"]}), 'the attribute "weight"'),
        (fixed("pump", 1, currency="USD"), 'currency: the baseline\'s is "USD"'),
    ],
)
def test_what_cannot_be_compared_is_refused(baseline, message):
    with pytest.raises(StudyError, match=message):
        optimize(
            STUDY | {"limits": {"weight": {"max": 20}}, "currency": "EUR"}, baselines=[baseline]
        )


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"costs": {"downtime": 3}}, "costs.downtime: the baseline has 3, and the study 0."),
        ({"costs": {"discount_rate": 0.05}}, "costs.discount_rate: the baseline has 0.05"),
        ({"demand": 1}, "demand: the baseline has 1, and the study none."),
        ({"components": {"pump": PARTS["poor"]}}, 'have different data for "pump".'),
    ],
)
def test_other_terms_are_warned_of(change, warning):
    result, _ = beside(fixed("pump", 1, **change))
    assert any(warning in each for each in result.to_dict()["warnings"])


def test_set_changes_only_the_terms_of_a_baseline():
    changes = ["costs.downtime=7", "mission=50", "blocks.pumps.count=2", "crews=1"]
    ((_, found),) = read_baselines([fixed("poor", 3)], load_study(STUDY, changes), changes)
    assert (found.costs.downtime, found.mission, found.warnings) == (7, 50, ())
    assert (found.blocks[0].units, found.crews) == ((3,), None)


def estimate(mean, below, above):
    return {"mean": mean, "se": (below + above) / 4, "low": mean - below, "high": mean + above}


def test_a_difference_keeps_the_lean_of_its_intervals():
    gap = difference(estimate(10, 3, 5), estimate(4, 12, 4))
    assert (gap["mean"], gap["low"], gap["high"]) == (6, 6 - 5, 6 + 13)


def test_noise_and_bounds_are_marked():
    front = [{"id": "d1", "cost": estimate(98, 3, 3), "unavailability": estimate(0, 0, 0.01)}]
    baseline = {"cost": estimate(100, 4, 4), "unavailability": estimate(0.002, 0.001, 0.001)}
    found = advantage(front, baseline, "cost", ["unavailability"])
    assert found["within_error"]
    assert found["marginal"] == found["bounds"] == ["unavailability"]
    dearer = {"cost": estimate(104, 4, 4), "unavailability": estimate(0.02, 0.001, 0.001)}
    found = advantage(front, dearer, "cost", ["unavailability"])
    assert (found["within_error"], found["marginal"]) == (False, [])
