import json
import math

import numpy as np
import pytest

from redalloc import load_study
from redalloc.files.study.loading import with_settings
from redalloc.files.study.writer import study_document
from redalloc.model.blocks import Standby
from redalloc.model.logic import Gate
from redalloc.model.space import count_designs
from tests.helpers import CASES, ROOT

EVERY_KEY = ROOT / "tests" / "files" / "every_key.yaml"
TEXT = "name: Estação\nmission: 10\ncomponents:\n  válvula: {mtbf: 5}\nblocks:\n  a: válvula\n"


def test_every_key_is_read():
    study = load_study(EVERY_KEY)
    assert list(study.components) == ["011001", "no", "null", "1e3", "never"]
    pump = study.components["011001"]
    assert pump.life.mean == pytest.approx(5 + 100 * math.gamma(1.5))
    assert (study.mission, pump.repair.mean, pump.delay.mean) == (730, 1.5, 3)
    assert (pump.price, pump.pm_restoration, pump.attribute("weight")) == (90, 0.8, 120)
    assert [each.label for each in pump.uncertain] == ["life.scale", "price"]
    assert study.components["null"].life.mean == pytest.approx(-730 / math.log(0.99))
    assert study.components["never"].life.mean == math.inf
    assert study.blocks[1].standby == Standby(2, 0.1, 0.01)
    assert (study.blocks[2].min_count, study.blocks[2].pm.intervals) == (2, (None, 10, 20, 30))
    assert (study.costs.crew, study.costs.discount_rate, study.search.time_limit) == (96, 0.08, 120)
    assert study.lines["blocks.main.pm.interval"] == 36


def test_the_small_plant_has_600_designs():
    assert count_designs(load_study(CASES / "water_cooling_small.yaml")) == 600


@pytest.mark.parametrize(
    ("key", "text", "hours"),
    [
        ("mtbf", "2.5 days", 60),
        ("mtbf", "90min", 1.5),
        ("mtbf", "2 Jahre", 17520),
        ("mtbf", "1 mês", 730),
        ("mtbf", "1_000 Hrs.", 1000),
        ("failure_rate", "4e-6 /h", 250_000),
        ("failure_rate", "4e-6 1/h", 250_000),
        ("failure_rate", "4e-6 h⁻¹", 250_000),
        ("failure_rate", "4 per million hours", 250_000),
        ("failure_rate", "4 /10^6 h", 250_000),
        ("failure_rate", "4 x10^-6/h", 250_000),
        ("failure_rate", "4 failures per 1,000,000 hours", 250_000),
        ("failure_rate", "4000 FIT", 250_000),
        ("failure_rate", "2 falhas/ano", 4380),
    ],
)
def test_units_are_converted(plant, key, text, hours):
    study = plant("time_unit=week", f"components.fan={{{key}: '{text}'}}")
    assert study.components["fan"].life.mean == pytest.approx(hours / 168, rel=1e-14)


def test_an_uncertain_number_has_its_untruncated_mean_and_its_range(plant):
    law = "{distribution: normal, mean: 1 /day, sd: 2 /day}"
    fan = plant(f"components.fan={{failure_rate: {law}}}").components["fan"]
    assert fan.life.mean == pytest.approx(24)
    assert (fan.uncertain[0].parameter, fan.uncertain[0].low) == ("rate", 0)


def test_uncertain_ends_cannot_cross(plant):
    ends = [f"{{distribution: normal, mean: {mean}, sd: 3}}" for mean in (2, 6)]
    study = plant(f"components.fan.delay={{distribution: uniform, min: {ends[0]}, max: {ends[1]}}}")
    lower, upper = study.components["fan"].uncertain
    assert lower.high == upper.low == 4


@pytest.mark.parametrize(
    ("written", "intervals"),
    [
        ("{min: 0.1, max: 0.4, step: 0.1}", (0.1, 0.2, 0.3, 0.4)),
        ("{min: 1, max: 2.5, step: 1, optional: true}", (None, 1, 2)),
        ("[36, none, 1.5 days, 2, null]", (None, 2, 36)),
        ("none", (None,)),
    ],
)
def test_intervals_are_distinct_and_free_of_drift(plant, written, intervals):
    assert plant(f"blocks.pumps.pm.interval={written}").blocks[0].pm.intervals == intervals


def test_monthly_steps_reach_a_whole_year(plant):
    study = plant("time_unit=year", "blocks.pumps.pm.interval={min: 1 mo, max: 1, step: 1 mo}")
    assert len(study.blocks[0].pm.intervals) == 12
    assert study.blocks[0].pm.intervals[-1] == 1


def test_at_least_counts_up_in_a_structure_and_down_in_a_fault_tree(plant):
    more, vote = "blocks.third=fan", "{at_least: 1, of: [pumps, fans, third]}"
    assert plant(more, f"structure={vote}").logic.gates == (Gate(1, (0, 1, 2)),)
    tree = plant(more, f"fault_tree={{top: t, gates: {{t: {vote}}}}}")
    assert tree.logic.gates == (Gate(3, (0, 1, 2), "t"),)


def test_a_long_chain_of_gates_is_read(plant):
    gates = {f"g{i}": {"or": [f"g{i + 1}"]} for i in range(3000)} | {
        "g3000": {"or": ["pumps", "fans"]}
    }
    document = study_document(plant()) | {"fault_tree": {"top": "g0", "gates": gates}}
    assert len(load_study(document).logic.gates) == 3001


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(each) for each in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("  ", "\u00a0\u00a0"),
        TEXT.replace("a: vá", "a: va\u0301"),
        TEXT.encode() + b"# caf\xe9\n",
        f"---\n{TEXT}limits:\n#  cost: 1\n---\n",
    ],
)
def test_a_study_reads_the_same_however_it_was_saved(load_text, data):
    assert load_text(data) == load_text(TEXT)


def test_json_with_tabs_and_escapes_is_read(load_text):
    study = load_text(TEXT, "name=😀")
    assert load_text(json.dumps(study_document(study), indent="\t")) == study


def test_a_change_to_an_alias_leaves_its_anchor_alone(load_text):
    text = "mission: 1\ncomponents:\n a: &a {mtbf: 5, price: 2}\n b: *a\n c: {price: 4, <<: *a}\n"
    parts = load_text(text + "blocks: {x: a}", "components.b.price=3").components.values()
    assert [(part.life.mean, part.price) for part in parts] == [(5, 2), (5, 3), (5, 4)]


def test_changes_reach_into_short_forms_and_dotted_names(plant):
    study = plant("blocks.fans.pm.interval=5", "crews=1", "crews.max=3")
    assert (study.blocks[1].pm.intervals, study.crews) == ((5,), (1, 3))
    document = {"mission": 1, "components": {"v1.2": {"mtbf": 1}}, "blocks": {"a": "v1.2"}}
    assert load_study(document, {"components.v1.2.price": 7}).components["v1.2"].price == 7
    assert document["components"] == {"v1.2": {"mtbf": 1}}


def test_numpy_values_and_numbered_names_are_read():
    parts = {
        7: {"mtbf": np.float32(2), "repair": {"distribution": "empirical", "values": np.ones(2)}}
    }
    study = load_study({"mission": np.int64(3), "components": parts, "blocks": {"a": 7}})
    assert (study.mission, study.components["7"].repair.mean) == (3, 1)


def test_a_result_gives_its_study_unless_it_is_newer(plant, tmp_path, refusal):
    result = {"format": 1, "kind": "simulate", "version": "1", "study": study_document(plant())}
    path = tmp_path / "result.json"
    path.write_text(json.dumps(result | {"archive": [0.123456789] * 300_000}))
    assert load_study(path) == load_study(result) == plant()
    assert "Upgrade" in refusal(load_study, result | {"format": 2})


def test_settings_are_replaced_and_checked(plant, refusal):
    simulation = with_settings(plant("simulation.seed=5"), histories=1e4, method="exact").simulation
    assert (simulation.histories, simulation.seed, simulation.method) == (10_000, 5, "exact")
    message = refusal(lambda: with_settings(plant(), histories=0, seed=-1, method="exakt"))
    assert [line.partition(":")[0] for line in message.splitlines()] == [
        "histories",
        "seed",
        "method",
    ]
