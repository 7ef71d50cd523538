"""A design's tree: its events, its probability by both routes, and its export."""

import math

import numpy as np
import pytest

import redalloc
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.faulttree.design import top_tails
from tests.faulttree.models import needs_scram, scram_probability

WEAR = {"distribution": "weibull", "shape": 2, "scale": 9, "location": 0.5}


def study(blocks, components, **more):
    return redalloc.load_study({"mission": 1, "components": components, "blocks": blocks} | more)


def bridge(scope, mission=3):
    components = {
        "worn": {"life": WEAR, "beta_factor": 0.1, "beta_scope": scope},
        "plain": {"mtbf": 7, "beta_factor": 0.2},
        "odd": {"life": {"distribution": "lognormal", "mean": 6, "sd": 4}},
    }
    blocks = {
        "bomba nº 1": {"units": {"worn": 2, "plain": 1}, "need": 2},
        "bomba-no-1": {"units": {"worn": 2}},
        "3.<&>": {"units": {"odd": 1, "plain": 2}},
        "mission": "worn",
        "top": "odd",
    }
    a, b, c, d, e = blocks
    paths = [{"series": path} for path in ([a, b], [c, d], [a, e, d], [c, e, b])]
    structure = {"at_least": 2, "of": [*paths, a]}
    return study(blocks, components, structure=structure, time_unit="year", mission=mission)


def test_units_are_named_after_their_blocks():
    blocks = {"one": "x", "two": {"units": {"x": 2}}}
    found = redalloc.analyze_fault_tree(study(blocks, {"x": {"reliability": 0.9}})).to_dict()
    assert [each["events"] for each in found["cut_sets"]] == [["one"], ["two#1", "two#2"]]
    assert found["probability"] == pytest.approx(1 - 0.9 * 0.99)
    assert found["warnings"] == []


def test_a_block_named_like_a_shock_stays_an_event_of_its_own():
    parts = {"x": {"mtbf": 1, "beta_factor": 0.1, "beta_scope": "system"}}
    found = redalloc.analyze_fault_tree(study({"x common cause": "x"}, parts)).to_dict()
    assert list(found["importance"]) == ["x common cause", "x common cause'"]


@pytest.mark.parametrize(("scope", "shocks"), [("block", 2), ("system", 1)])
def test_each_shock_is_an_event(scope, shocks):
    part = {"failure_rate": 0.5, "beta_factor": 0.2, "beta_scope": scope}
    pairs = study({name: {"units": {"x": 2}} for name in "ab"}, {"x": part})
    found = redalloc.analyze_fault_tree(pairs).to_dict()
    pair = 1 - (1 - math.exp(-0.4)) ** 2
    assert found["probability"] == pytest.approx(1 - pair**2 * math.exp(-0.1 * shocks))
    assert len(found["single_points_of_failure"]) == shocks


def test_standby_counts_as_running_and_the_result_says_so():
    blocks = {"pumps": {"units": {"x": 2}, "standby": {"start_failure": 0.5}}}
    found = redalloc.analyze_fault_tree(study(blocks, {"x": {"reliability": 0.9}})).to_dict()
    assert found["probability"] == pytest.approx(0.01)
    assert any('count as running, in "pumps"' in note for note in found["notes"])


@pytest.mark.parametrize("scope", ["block", "system"])
def test_top_tails_agree_with_the_whole_tree(scope):
    plant, times = bridge(scope), [0, 1e-9, 1, 3]
    failed, sound = top_tails(only_plant(plant), np.array(times))
    curve = redalloc.analyze_fault_tree(plant, times=times).to_dict()["curve"]
    assert failed == pytest.approx([point["probability"] for point in curve], rel=1e-12, abs=0)
    assert failed + sound == pytest.approx(1)


def test_both_tails_keep_their_digits():
    triple = study({"b": {"units": {"x": 3}}}, {"x": {"failure_rate": 1}})
    failed, sound = top_tails(only_plant(triple), np.array([1e-30, 200]))
    assert [failed[0], sound[1]] == pytest.approx([1e-90, 3 * math.exp(-200)], rel=1e-12, abs=0)


@pytest.mark.parametrize("scope", ["block", "system"])
def test_an_export_reads_back_the_same(scope, tmp_path):
    result = redalloc.analyze_fault_tree(bridge(scope))
    result.save(tmp_path, open_psa=True)
    again = redalloc.analyze_fault_tree(tmp_path / "open-psa.xml")
    assert again.probability == pytest.approx(result.probability, rel=1e-12)
    assert again.to_dict()["cut_sets_by_order"] == result.to_dict()["cut_sets_by_order"]


@needs_scram
@pytest.mark.parametrize(
    "make",
    [
        lambda: bridge("block"),
        lambda: bridge("system", mission=0.7),
        lambda: study({"only": "x"}, {"x": {"reliability": 0.9}}),
        lambda: study(
            dict.fromkeys("ab", "x"), {"x": {"mtbf": 3}}, structure={"at_least": 2, "of": [*"aab"]}
        ),
    ],
)
def test_scram_reads_an_export_and_agrees(make, tmp_path):
    result = redalloc.analyze_fault_tree(make())
    result.save(tmp_path, open_psa=True)
    assert scram_probability(tmp_path / "open-psa.xml") == pytest.approx(result.probability, 1e-5)
