"""Reading modes, trains, backups, tests, shutdowns and buffers."""

import json
import math

import pytest

from redalloc import load_study
from redalloc.files.study.summary import check_document
from redalloc.files.study.writer import study_document, study_yaml
from redalloc.model.blocks import ProofTest
from redalloc.model.logic import Gate
from redalloc.model.resources import WorkingHours
from redalloc.model.space import count_designs
from redalloc.model.study import Buffer
from redalloc.model.trains import unit_modes
from tests.helpers import ROOT

PATH = ROOT / "tests" / "files" / "every_plant_key.yaml"
STUDY = load_study(PATH)


def test_every_key_is_read():
    generators = STUDY.blocks[1]
    standby = generators.standby
    assert (standby.to_demand, standby.start_time) == (True, 1 / 60)
    assert standby.backs_up.gates == (Gate(1, (0,)),)
    assert STUDY.blocks[2].standby.backs_up.gates == (Gate(1, (0, 1)),)
    assert generators.test == ProofTest((None, 168, 730), 400, True, 0.9)
    assert (generators.pm.first, generators.pm.reset_by_repair) == (4380, None)
    assert STUDY.blocks[2].pm.reset_by_repair is False
    assert STUDY.buffers["battery"] == Buffer((0, 1 / 12, 0.25), 0.1, 240_000)
    assert [gate.buffer for gate in STUDY.logic.gates] == [None, "battery", None, "tank"]
    turnaround = STUDY.shutdowns["turnaround"]
    assert turnaround.intervals == (None, 26280, 35040)
    assert (turnaround.duration.mean, turnaround.first, turnaround.cost) == (552, 17520, 3e6)
    assert STUDY.components["grid"].trade == "none"
    assert STUDY.components["genset"].initial_age == 8760
    belt = STUDY.spares["belt"]
    assert (belt.stock, belt.lead_time.mean, belt.holding_cost) == ((0, 1), 336, 2 / 8760)
    assert STUDY.trades["fitters"].hours == WorkingHours(5, 22.5, 6)
    assert (STUDY.trades["vendor"].crews, STUDY.trades["vendor"].call_out.mean) == (None, 48)
    assert count_designs(STUDY) == 2 * 3 * 3 * 3 * 2 * 2
    assert STUDY.warnings == ()


def test_a_component_gives_its_modes_their_defaults():
    trip, wear, dormant = STUDY.components["engine"].modes
    assert (trip.repair.mean, trip.delay.mean, trip.repair_cost) == (20, 2, 800)
    assert (wear.repair.family, wear.delay, wear.repair_cost) == ("fixed", None, 0)
    assert [mode.trade for mode in (trip, wear)] == [None, "none"]
    assert [mode.beta_scope for mode in (wear, dormant)] == ["system", "block"]
    assert "repair" in trip.inherited - wear.inherited


@pytest.mark.parametrize("default", ["repair: 8", "mttr: 8"])
def test_a_mode_overrides_the_repair_by_either_key(load_text, default):
    modes = (
        "a: {mtbf: 9, mttr: 1}, b: {mtbf: 9, repair: 2}, c: {mtbf: 9, repair: none}, d: {mtbf: 9}"
    )
    study = load_text(
        f"{{mission: 1, components: {{x: {{{default}, modes: {{{modes}}}}}}}, blocks: {{b: x}}}}"
    )
    repairs = [mode.repair and mode.repair.mean for mode in study.components["x"].modes]
    assert repairs == [1, 2, None, 8]
    assert load_study(study_document(study)) == study


def test_a_trains_keys_never_reach_its_parts():
    study = load_study(PATH, ["components.genset.repair_cost=7"])
    costs = {mode.source: mode.keys.repair_cost for mode in unit_modes(study.components, "genset")}
    assert (costs["genset/start"], costs["fan"]) == (7, 9)


def test_it_reads_back_as_itself(load_text):
    assert load_study(json.loads(json.dumps(study_document(STUDY)))) == STUDY
    assert load_text(study_yaml(STUDY)) == STUDY


def test_a_backup_of_a_block_named_none_reads_back(plant):
    blocks = "blocks={none: fan, b: {units: {fan: 1}, standby: {backs_up: {series: [none]}}}}"
    study = plant(blocks)
    assert load_study(study_document(study)) == study


@pytest.mark.parametrize(
    ("written", "holds"),
    [
        ("none", (0,)),
        ("[2, none, 0]", (0, 2)),
        ("{min: 0, max: 4, step: 2}", (0, 2, 4)),
        ("{min: 2, max: 4, step: 2, optional: true}", (0, 2, 4)),
    ],
)
def test_a_buffer_takes_the_forms_of_an_interval(plant, written, holds):
    structure = "structure={series: [{buffer: t, of: [pumps]}, fans]}"
    assert (
        plant(f"buffers.t={{holds: {written}, refill: 1}}", structure).buffers["t"].holds == holds
    )


def test_null_removes_a_mode_a_shutdown_and_a_section_that_is_not_read():
    changes = ["components.engine.modes.no.2=null", "shutdowns.inspection=null", "notes=null"]
    study = load_study(study_document(STUDY) | {"notes": {"a": 1}}, changes)
    assert [mode.name for mode in study.components["engine"].modes] == ["trip", "wear"]
    assert list(study.shutdowns) == ["turnaround"]


def test_an_attribute_may_keep_the_name_of_a_new_measure_or_section(plant):
    attributes = "components.fan.attributes={time_short: 40, buffers: 1, shutdowns: 2}"
    study = plant(attributes, "limits.time_short.max=90")
    assert study.limits[0].max == 90


def test_check_sums_a_train_over_its_parts():
    components = check_document(STUDY)["components"]
    cooler = components["cooler"]
    rate = 1 / 90000 + 2 / 8000
    assert cooler["mean_life"] == pytest.approx(1 / rate)
    assert cooler["mean_repair"] == pytest.approx((9 / 90000 + 2 * 4 / 8000) / rate)
    genset = components["genset"]
    assert (genset["price"], genset["attributes"]) == (1000, {"weight": 11})
    assert genset["modes"] == {"start": {"mean_life": math.inf, "mean_repair": 3, "hidden": False}}


def test_a_catalogues_faulty_row_is_an_error_once_it_is_a_part(load_text, tmp_path, refusal):
    (tmp_path / "parts.csv").write_text("name,mtbf,mttr\nfan,500,4\nbelt,-5,4\n")
    text = "mission: 9\ncatalogue: parts.csv\ncomponents: {t: {parts: {fan: 1}}}\nblocks: {b: t}"
    assert load_text(text).components["t"].parts == (("fan", 1),)
    assert refusal(load_text, text, "components.t.parts.belt=1").startswith("parts.csv:3")
    assert refusal(load_text, text.replace("fan", "belt")).startswith("parts.csv:3")
