import csv
import json
import math

import numpy as np
import pytest

import redalloc
from tests.faulttree.models import analysed, event, events, gate, model, single, tag
from tests.helpers import CASES, ROOT

POWER = CASES / "power_supply.yaml"
PLANT = ROOT / "tests" / "files" / "open_psa" / "plant.xml"


def without_seconds(result):
    return result.to_dict() | {"seconds": 0}


def test_the_power_supply():
    result = redalloc.analyze_fault_tree(redalloc.load_study(POWER), samples=50_000)
    found = result.to_dict()
    assert result.probability == pytest.approx(0.11880024, rel=1e-7)
    assert (found["cut_set_count"], found["single_points_of_failure"]) == (5, ["bus"])
    spread = found["uncertainty"]["probability"]
    assert abs(spread["mean"] - 0.12195112) < 4 * math.hypot(spread["se"], 1.2e-5)
    assert spread["drivers"][0]["parameter"] == "engine.life.rate"
    assert "engine.life.rate was truncated to its valid range, which cut 4.8%" in found["notes"][-1]


def test_a_search_works_on_that_tree_once_its_blocks_are_open():
    changes = {"blocks.bus": {"choose": ["bus"], "count": {"min": 1, "max": 2}}}
    search = redalloc.optimize(
        redalloc.load_study(POWER, changes | {"components.bus.price": 5}), jobs=1
    )
    found = [
        redalloc.analyze_fault_tree(search.design(each)).to_dict() for each in search.front.index
    ]
    assert [each["single_points_of_failure"] for each in found] == [["bus"], []]


def test_the_shipped_example_is_that_study():
    assert redalloc.load_study(ROOT / "configs" / "power_supply.yaml") == redalloc.load_study(POWER)


def test_fussell_vesely_is_the_union_of_the_cut_sets():
    found = analysed(model(gate("top", tag("or", "A", tag("and", "B", "C"))), events("ABC")))
    assert found["importance"]["B"]["fussell_vesely"] == pytest.approx(0.01 / 0.109)
    assert found["importance"]["B"]["criticality"] == pytest.approx(0.009 / 0.109)
    assert list(found["importance"]) == ["A", "B", "C"]


def test_an_event_in_every_cut_set_has_infinite_reduction_worth(tmp_path):
    products = tag("and", "A", "B"), tag("and", "A", "C")
    (path := tmp_path / "m.xml").write_text(model(gate("top", tag("or", *products)), events("ABC")))
    result = redalloc.analyze_fault_tree(path)
    assert result.to_dict()["importance"]["A"]["rrw"] is None
    result.save(tmp_path)
    with (tmp_path / "importance.csv").open(encoding="utf-8-sig") as file:
        worths = {row["event"]: float(row["rrw"]) for row in csv.DictReader(file)}
    assert worths == pytest.approx({"A": math.inf, "B": 1.9, "C": 1.9})


def test_a_huge_reduction_worth_keeps_its_digits():
    found = analysed(model(gate("top", tag("or", "A", "B")), event("A", 0.5), event("B", 1e-20)))
    assert found["importance"]["A"]["rrw"] == pytest.approx(5e19)


def test_an_impossible_top_event_has_no_ratios():
    found = analysed(single(0))
    assert found["importance"]["e"]["birnbaum"] == 1
    assert found["importance"]["e"]["raw"] is None
    assert found["warnings"] == ["The top event has probability 0, so no ratio to it is defined."]


@pytest.mark.parametrize(
    ("options", "listed"),
    [
        ({"cut_sets": 0}, 0),
        ({"cut_sets": np.int64(2)}, 2),
        ({"max_order": 1}, 1),
        ({"min_probability": 0.01}, 4),
    ],
)
def test_cut_offs_shorten_the_list_and_nothing_else(options, listed):
    found = redalloc.analyze_fault_tree(POWER, **options).to_dict()
    assert (len(found["cut_sets"]), found["cut_set_count"]) == (listed, 5)


def test_the_mission_may_carry_a_unit_and_a_reliability_follows_it():
    parts = {"x": {"failure_rate": 1e-3}, "y": {"reliability": 0.9}}
    study = redalloc.load_study({"mission": 5, "components": parts, "blocks": {"a": "x", "b": "y"}})
    found = redalloc.analyze_fault_tree(study, mission="2 days")
    assert found.probability == pytest.approx(1 - 0.9 * math.exp(-0.048))


def test_open_crews_do_not_matter_but_open_units_do():
    study = redalloc.load_study(POWER, ["crews={min: 1, max: 3}"])
    assert redalloc.analyze_fault_tree(study).probability == pytest.approx(0.11880024)
    with pytest.raises(redalloc.StudyError, match="the units are open"):
        redalloc.analyze_fault_tree(CASES / "water_cooling_small.yaml")


@pytest.mark.parametrize("source", [POWER, PLANT])
def test_a_run_can_be_repeated_from_its_result(source, tmp_path):
    first = redalloc.analyze_fault_tree(source, mission=500, seed=7, samples=50)
    first.save(tmp_path)
    again = redalloc.analyze_fault_tree(tmp_path / "result.json", samples=50)
    assert without_seconds(again) == without_seconds(first)
    other = redalloc.analyze_fault_tree(source, mission=500, seed=8, samples=50)
    assert other.to_dict()["uncertainty"] != first.to_dict()["uncertainty"]
    assert json.loads((tmp_path / "result.json").read_text())["probability"] == first.probability


@pytest.mark.parametrize(
    ("sources", "options", "message"),
    [
        ([], {}, "one study"),
        ([POWER, POWER], {}, "give one study"),
        ([POWER, PLANT], {}, "not well-formed XML"),
        ([ROOT / "absent.xml"], {}, "no such file"),
        ([POWER], {"top": "set-1"}, "--top does not apply"),
        ([PLANT], {"mission": 0}, "mission: must be above 0"),
        ([PLANT], {"seed": -1}, "seed: must be at least 0"),
        ([POWER], {"cut_sets": -1}, "list: must be at least 0"),
        ([POWER], {"min_probability": math.nan}, "min-probability"),
        ([POWER], {"times": [9000]}, "times: must be .* at most 8760"),
        ([POWER], {"times": []}, "times: give 1 to"),
        ([POWER], {"samples": 1}, "samples: must be"),
        ([POWER], {"samples": 10**9}, "samples: must be"),
    ],
)
def test_bad_options_are_refused(sources, options, message):
    with pytest.raises(redalloc.StudyError, match=message):
        redalloc.analyze_fault_tree(*sources, **options)
