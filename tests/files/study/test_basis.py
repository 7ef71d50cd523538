"""The basis of a study, and the units in which it was typed, from the file to the result."""

import json

import pytest

from redalloc import load_study
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.files.results.output import json_text
from redalloc.files.study.writer import study_document, study_yaml
from redalloc.model.space import DesignSpace, all_designs

BASIS = (
    *("project=Field 2", "revision=1.10", "author=Ana", "currency=R$"),
    *("assumptions=[No storms., 'Access: by road']", "components.fan.source=Vendor, 2019"),
    "components.fan={note: Roof, source: Vendor, mttr: 4, modes: {belt: {mtbf: 500, note: V}}}",
)


def saved(study):
    return json.loads(json_text(study_document(study)))


def words(study):
    space = DesignSpace(study)
    decisions = [*space.shared, *(each for block in space.blocks for each in block.settings)]
    return {each.name: [each.label(option) for option in each.options] for each in decisions}


def test_the_basis_survives_a_result_and_an_export(plant, load_text):
    study = plant(*BASIS)
    for again in (load_study(saved(study)), load_text(study_yaml(study))):
        assert again.basis == study.basis
        assert (again.basis.revision, again.basis.assumptions[1]) == ("1.10", "Access: by road")
        fan = again.components["fan"]
        assert (fan.source, fan.note, fan.modes[0].source, fan.modes[0].note) == (
            "Vendor",
            "Roof",
            "",
            "V",
        )
        assert again.warnings == ()


def test_neither_the_basis_nor_a_unit_changes_the_cache_key(plant):
    bare = plant("components.fan={mttr: 4, modes: {belt: {mtbf: 500}}}", "mission=8760")
    assert only_plant(plant(*BASIS, "mission=1 year")).digest == only_plant(bare).digest


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ("assumptions=[Access: by road]", 'Put text that holds ": " in quotes'),
        ("alternatives={a: {currency: EUR}}", "share one report"),
        ("acknowledged=[code: reason]", 'with no "-" before it'),
        ("trades={fitters: {price: 5}}", 'Did you mean "cost"?'),
    ],
)
def test_mistakes_get_advice(plant, refusal, change, advice):
    assert advice in refusal(plant, change)


def test_decisions_keep_their_units_through_a_result(plant):
    study = plant(
        "mission=20 years",
        "blocks.pumps.pm={interval: [none, 4 years, 18 months, 100]}",
        "shutdowns={stop: {duration: 9}}",
        "shutdowns.stop.interval={min: 12 months, max: 36 months, step: 12 months}",
    )
    document = saved(study)
    assert document["blocks"]["pumps"]["pm"]["interval"] == ["none", 100, 13140, 35040]
    found = words(load_study(document))
    assert found["pumps.pm_interval"] == ["no PM", "100 hours", "18 months", "4 years"]
    assert found["shutdowns.stop"] == ["12 months", "24 months", "36 months"]


def test_an_export_has_the_texts_and_reads_as_the_same_study(plant, load_text):
    study = plant(
        "blocks.pumps.pm={interval: [2 weeks, 1 month]}",
        "components.fan={failure_rate: 250 per million hours, repair: 2 days, beta_factor: 3%}",
        "components.pump.life.scale=2 hours",
    )
    design = DesignSpace(study).fix(list(all_designs(study))[-1])
    text = study_yaml(design)
    for part in ("interval: 1 month", "rate: 250 per million hours", "2 days", "3%", "shape: 2,"):
        assert part in text
    assert "2 weeks" not in text
    assert load_text(text) == design


@pytest.mark.parametrize(
    ("change", "text"),
    [("mission=30000", None), ("mission=48 months", "48 months"), ("time_unit=day", None)],
)
def test_a_changed_value_of_a_result_never_keeps_its_text(plant, change, text):
    study = load_study(saved(plant("mission=4 years")), [change])
    assert saved(study).get("as_typed", {}).get("mission") == (text and [text])
    assert "4 years" not in study_yaml(study)


def test_each_alternative_has_its_own_texts(plant):
    study = plant(
        "alternatives={a: {blocks.pumps.pm.interval: 2 weeks}}",
        "alternatives.b={blocks.pumps.pm.interval: 5 days}",
        "alternatives.c={blocks.pumps.pm.interval: 7}",
    )
    found = [words(each)["pumps.pm_interval"] for each in load_study(saved(study)).alternatives]
    assert found == [["2 weeks"], ["5 days"], ["7 hours"]]


@pytest.mark.parametrize(
    ("changes", "is_doubted"),
    [
        (["costs.crew=120000"], True),
        (["costs.crew=120000 /h"], False),
        (["costs.crew=150"], False),
        # In rupiah.
        (["costs.crew=120000", "components.pump.price=4e8"], False),
        (["costs.crew=120000", "time_unit=year"], False),
        (["spares={seal: {lead_time: 5, price: 9000, holding_cost: 600}}"], True),
        (["spares={seal: {lead_time: 5, price: 9000, holding_cost: 0.2}}"], False),
    ],
)
def test_a_yearly_cost_with_no_unit_is_warned_of(plant, changes, is_doubted):
    study = plant(*changes)
    for each in (study, load_study(saved(study))):
        assert any("is read per hour" in warning for warning in each.warnings) == is_doubted
