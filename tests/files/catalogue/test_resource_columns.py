"""The columns `spare` and `trade`."""

import pytest

from redalloc import load_study
from redalloc.files.study.writer import study_document

RESOURCES = ("spares={seal kit: {lead_time: 1}, '011': {lead_time: 1}}", "trades.fitters={}")
COMPONENTS = "name,mtbf,mttr,Craft,Spare part\npump,50,1,Fitters,Seal kit\n"
MODES = (
    "name,mode,mtbf,mttr,trade,spare\n"
    "pump,,,1,fitters,seal kit\npump,a,50,,,\npump,b,60,,none,none\npump,c,70,,,011\n"
)


def test_a_component_takes_the_names_as_the_study_spells_them(catalogue):
    pump = catalogue(COMPONENTS, *RESOURCES).components["pump"]
    assert (pump.trade, pump.spare) == ("fitters", "seal kit")


def test_a_mode_takes_its_own_or_its_components(catalogue):
    modes = catalogue(MODES, *RESOURCES).components["pump"].modes
    found = [(mode.trade, mode.spare) for mode in modes]
    assert found == [("fitters", "seal kit"), ("none", None), ("fitters", "011")]


@pytest.mark.parametrize("table", [COMPONENTS, MODES])
def test_a_study_without_them_reads_no_name(catalogue, table):
    study = catalogue(table)
    pump = study.components["pump"]
    assert {(each.trade, each.spare) for each in (pump, *pump.modes)} <= {
        (None, None),
        ("none", None),
    }
    assert any("not used" in warning and "pare" in warning for warning in study.warnings)


def test_a_column_that_names_no_spare_is_left(catalogue):
    study = catalogue("name,mtbf,Spare\npump,50,yes\n", *RESOURCES)
    assert study.components["pump"].spare is None
    assert "it names none of the study's spares" in study.warnings[0]


def test_any_column_can_be_said_to_be_one(catalogue):
    study = catalogue("name,mtbf,Kit\npump,50,011\n", "columns.Kit=spare", *RESOURCES)
    assert study.components["pump"].spare == "011"


def test_an_unknown_name_is_the_mistake_of_its_row(catalogue, refusal):
    table = COMPONENTS + "fan,50,1,fiters,\n"
    message = refusal(catalogue, table, "blocks.b=fan", *RESOURCES)
    assert message.startswith(
        'parts.csv:3: cell D3: components.fan.trade: there is no trade "fiters"'
    )
    study = catalogue(table, *RESOURCES)
    assert list(load_study(study_document(study)).components) == ["pump"]


def test_a_component_keeps_its_trade_for_pm_when_the_study_adds_modes(catalogue, load_text):
    catalogue(COMPONENTS)
    text = "mission: 9\ncatalogue: parts.csv\nblocks: {a: pump}\n"
    text += "components: {pump: {modes: {b: {mtbf: 9}}}}"
    pump = load_text(text, *RESOURCES).components["pump"]
    assert (pump.trade, [mode.spare for mode in pump.modes]) == ("fitters", ["seal kit", None])
