"""The tree of a study with modes, trains and initial ages, and what it says it leaves out."""

import html
import json
import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

import redalloc
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.faulttree.design import top_tails
from tests.faulttree.models import needs_scram, scram_probability
from tests.helpers import case

WEAR = {"distribution": "weibull", "shape": 2, "scale": 4}
PAIR = {"units": {"x": 2}}


def study(components, blocks, **more):
    document = {"mission": 1, "crews": 0, "components": components, "blocks": blocks}
    return redalloc.load_study(document | more)


def analysed(*arguments, **more):
    return redalloc.analyze_fault_tree(study(*arguments, **more)).to_dict()


def trains(scope, other="small"):
    seal = {"life": WEAR, "beta_factor": 0.2, "beta_scope": scope}
    components = {
        "pump": {"modes": {"seal": seal, "motor": {"mtbf": 20, "hidden": True}}},
        "cooler": {"life": {"distribution": "lognormal", "mean": 9, "sd": 6}, "beta_factor": 0.1},
        "large": {"parts": {"pump": 2, "cooler": 1}, "initial_age": 1.5},
        "small": {"mtbf": 10, "parts": {"pump": 1}},
        "plain": {"mtbf": 3},
    }
    blocks = {"a": {"units": {"large": 2, other: 1}, "need": 2}, "b": "small"}
    return study(components, blocks, structure={"parallel": ["a", "b"]})


def test_each_mode_of_each_copy_is_an_event():
    components = {
        "pump": {"modes": {"seal": {"mtbf": 5}, "motor": {"mtbf": 10}}},
        "valve": {"mtbf": 20},
        "skid": {"parts": {"valve": 2}},
        "train": {"mtbf": 50, "parts": {"pump": 2, "skid": 1}},
    }
    found = analysed(components, {"line": "train", "feed": {"units": {"pump": 2}}, "v": "valve"})
    rates = {"line/train": 0.02, "line/skid/valve#1": 0.05, "line/skid/valve#2": 0.05, "v": 0.05}
    for pump in ("line/pump#1", "line/pump#2", "feed#1", "feed#2"):
        rates |= {f"{pump}/seal": 0.2, f"{pump}/motor": 0.1}
    chances = {name: each["probability"] for name, each in found["importance"].items()}
    assert chances == pytest.approx({name: -math.expm1(-rate) for name, rate in rates.items()})
    assert found["cut_sets_by_order"] == {"1": 8, "2": 4}
    assert found["probability"] == pytest.approx(1 - math.exp(-0.77) * (1 - math.expm1(-0.3) ** 2))


def test_a_block_named_like_a_mode_stays_an_event_of_its_own():
    components = {"fan": {"mtbf": 2}, "x": {"modes": {"leak": {"mtbf": 4}}}}
    found = analysed(components, {"b": "x", "b/leak": "fan"})
    assert found["single_points_of_failure"] == ["b/leak'", "b/leak"]


@pytest.mark.parametrize(
    ("scope", "shocks"),
    [("block", [" in a", " in b"]), ("system", [""])],
)
def test_a_mode_has_one_shock_whichever_train_it_is_in(scope, shocks):
    seal = {"failure_rate": 0.5, "beta_factor": 0.2, "beta_scope": scope}
    components = {
        "pump": {"modes": {"seal": seal}},
        "twin": {"parts": {"pump": 2}},
        "single": {"parts": {"pump": 1}},
    }
    found = analysed(components, {"a": {"units": {"twin": 1, "single": 1}}, "b": "pump"})
    both_fail = math.expm1(-0.8) * math.expm1(-0.4)
    sound = (1 - both_fail) * math.exp(-0.4) * math.exp(-0.1 * len(shocks))
    assert found["probability"] == pytest.approx(1 - sound)
    names = [f"pump/seal common cause{where}" for where in shocks]
    assert found["single_points_of_failure"] == ["b/seal", *names]


@pytest.mark.parametrize(
    ("life", "law"),
    [
        (WEAR, stats.weibull_min(2, scale=4)),
        ({"distribution": "gamma", "shape": 3, "scale": 2}, stats.gamma(3, scale=2)),
        ({"distribution": "uniform", "min": 1, "max": 9}, stats.uniform(1, 8)),
    ],
)
def test_the_units_initial_age_conditions_its_parts(life, law):
    components = {
        "part": {"life": life, "beta_factor": 0.25, "initial_age": 0.1},
        "x": {"parts": {"part": 1}, "initial_age": 5},
    }
    sound = law.sf(6 * 0.75) / law.sf(5 * 0.75) * math.exp(-0.25 / law.mean())
    assert analysed(components, {"b": "x"})["probability"] == pytest.approx(1 - sound, rel=1e-12)


def test_an_age_whose_survival_underflows():
    found = analysed({"x": {"life": WEAR, "initial_age": 120}}, {"b": "x"}, mission=0.01)
    assert found["probability"] == pytest.approx(-math.expm1(-(120.01**2 - 120**2) / 16))


def test_uncertain_numbers_of_modes_and_parts_are_drawn_once_for_all_copies():
    scale = {"distribution": "uniform", "min": 2, "max": 6}
    components = {
        "pump": {"modes": {"seal": {"life": WEAR | {"scale": scale}}}},
        "x": {"parts": {"pump": 2}, "initial_age": 1},
    }
    found = redalloc.analyze_fault_tree(study(components, {"b": "x"}), samples=1000).to_dict()
    spread = found["uncertainty"]["probability"]
    assert spread["p05"] == pytest.approx(-math.expm1(-6 / 5.8**2), rel=0.01)
    assert spread["p95"] == pytest.approx(-math.expm1(-6 / 2.2**2), rel=0.01)


@pytest.mark.parametrize(
    ("scope", "other"), [("block", "plain"), ("block", "small"), ("system", "plain")]
)
def test_top_tails_agree_with_the_whole_tree(scope, other):
    plant = trains(scope, other)
    failed, sound = top_tails(only_plant(plant), np.array([0, 0.3, 1]))
    curve = redalloc.analyze_fault_tree(plant, times=[0, 0.3, 1]).to_dict()["curve"]
    assert failed == pytest.approx([point["probability"] for point in curve], rel=1e-12, abs=0)
    assert failed + sound == pytest.approx(1)


@pytest.mark.parametrize("scope", ["block", "system"])
def test_simulation_without_crews_agrees(scope):
    plant = trains(scope)
    found = redalloc.simulate(plant, histories=40_000, method="monte-carlo").to_dict()
    estimate = found["unreliability"]
    exact = redalloc.analyze_fault_tree(plant).probability
    assert estimate["mean"] == pytest.approx(exact, abs=4 * estimate["se"])


@needs_scram
def test_an_export_gives_the_same_probability_here_and_in_scram(tmp_path):
    result = redalloc.analyze_fault_tree(trains("system"))
    path = result.save(tmp_path, open_psa=True) / "open-psa.xml"
    assert redalloc.analyze_fault_tree(path).probability == pytest.approx(result.probability, 1e-12)
    assert scram_probability(path) == pytest.approx(result.probability, 1e-5)


def everything(life):
    components = {
        "x": {"life": life, "mttr": 0.01, "hidden": True, "capacity": 1},
        "grid": {"mtbf": 2, "mttr": 0.01, "trade": "none", "capacity": 2},
    }
    standby = {"backs_up": "utility", "start_time": 0.001, "start_failure": 0.1}
    blocks = {
        "utility": {"units": {"grid": 1}, "pm": {"interval": [0.2, 0.4]}},
        "sets": PAIR | {"standby": standby, "test": {"interval": ["none", 0.1, 0.2]}},
        "pumps": {"units": {"x": 3}, "standby": {"running": "demand"}},
    }
    supply = {"buffer": "tank", "of": {"parallel": ["utility", "sets"]}}
    return study(
        components,
        blocks,
        demand=2,
        crews={"min": 1, "max": 2},
        structure={"series": [supply, "pumps"]},
        buffers={"tank": {"holds": [0, 0.1], "refill": 1}},
        shutdowns={"turnaround": {"interval": [0.3, 0.5], "duration": 0.01}},
    )


def test_each_rule_that_is_left_out_is_named_with_its_direction_everywhere(tmp_path):
    result = redalloc.analyze_fault_tree(everything({"distribution": "exponential", "mean": 4}))
    unit = -math.expm1(-0.25)
    assert result.probability == pytest.approx(1 - (1 + math.expm1(-0.5) * unit**2) * (1 - unit**3))
    result.save(tmp_path, open_psa=True)
    exported = ElementTree.parse(tmp_path / "open-psa.xml").iter("attribute")
    texts = {each.get("name").removeprefix("leaves-out-"): each.get("value") for each in exported}
    page = html.unescape((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert all(text in page for text in texts.values())
    found = result.to_dict()
    for topic, name, kind, direction in [
        ("standby", "pumps", "notes", "overstates"),
        ("backups", "sets", "notes", "overstates"),
        ("tests", "sets", "notes", "overstates"),
        ("work-by-others", "utility", "notes", "overstates"),
        ("shutdowns", "turnaround", "notes", "overstates"),
        ("buffers", "tank", "notes", "overstates"),
        ("hidden-failures", "sets", "notes", "understates their share"),
        ("start-time", "sets", "warnings", "understates"),
        ("start-failure", "sets", "warnings", "understates"),
        ("running-to-demand", "pumps", "warnings", "understates"),
    ]:
        assert texts[topic] in found[kind]
        assert f'"{name}"' in texts[topic]
        assert direction in texts[topic]


def test_spares_and_trades_may_be_open_and_change_nothing(tmp_path):
    units = ("blocks.compression.choose=train-50", "blocks.compression.count=2", "mission=700")
    result = redalloc.analyze_fault_tree(case("gas_compression", *units))
    wear = (700 / 8760 / 3) ** 2.5 + (700 / 8760 / 6) ** 3
    train = -math.expm1(-(30 + 20 + 170 + 8 + 350) * 700e-6 - wear)
    assert result.probability == pytest.approx(1 - math.exp(-60 * 700e-6) * (1 - train**2))
    assert any("spares and trades are left out" in note for note in result.to_dict()["notes"])
    path = result.save(tmp_path, open_psa=True) / "open-psa.xml"
    assert redalloc.analyze_fault_tree(path).probability == pytest.approx(result.probability)


def test_leaving_out_a_renewal_of_early_failures_may_err_either_way():
    found = redalloc.analyze_fault_tree(everything(WEAR | {"shape": 0.5})).to_dict()
    assert any("either way" in warning for warning in found["warnings"])


def test_nothing_is_said_of_rules_that_a_study_does_not_use():
    found = analysed({"x": {"modes": {"a": {"mtbf": 2}}}}, {"b": PAIR})
    assert (len(found["notes"]), found["warnings"]) == (1, [])


def test_the_drawing_shows_a_mode_above_its_part(tmp_path):
    page = redalloc.analyze_fault_tree(trains("block")).save(tmp_path) / "report.html"
    script = re.search(r'id="tree-nodes"[^>]*>(.*?)</script>', page.read_text(encoding="utf-8"))
    nodes = {node["name"]: node for node in json.loads(script[1])}
    seal = nodes["a#1/pump#2/seal"]
    assert (seal["short"], seal["label"], nodes["a#1"]["label"]) == ("seal", "pump#2", "large")
