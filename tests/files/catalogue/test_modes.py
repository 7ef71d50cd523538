"""Catalogues with a row for each failure mode, and studies that add to their components."""

import openpyxl
import pytest

from redalloc import load_study
from redalloc.files.study.loading import read_study
from redalloc.files.study.writer import study_document
from redalloc.model.trains import unit_modes, unit_price

HEADER = "name,mode,failure_rate,mttr,price\n"
TWO = HEADER + "pump,seal,0.002,8,900\npump,motor,0.001,30,900\nfan,,0.005,2,40\n"
RATES = {"seal": 0.002, "motor": 0.001}


def rates(study, name="pump"):
    modes = unit_modes(study.components, name)
    return pytest.approx({"/".join(mode.path[1:]): 1 / mode.life.mean for mode in modes})


def said(study):
    return "\n".join(study.warnings)


@pytest.fixture
def amended(load_text, tmp_path):
    """Load a study that has these `components` beside a catalogue."""

    def load(components, *changes, table=TWO, unit="pump"):
        (tmp_path / "parts.csv").write_text(table)
        head = f"mission: 10\ncrews: 0\ncatalogue: parts.csv\nblocks: {{a: {unit}}}\n"
        return load_text(f"{head}components:\n  {components}\n", *changes)

    return load


@pytest.mark.parametrize(
    "table",
    [
        TWO,
        HEADER + "pump,seal,0.002,8,900\n,motor,0.001,30,\n",
        HEADER + 'pump,seal,0.002,8,\n"""",motor,0.001,30,900\npump,,,,900.0\n',
        HEADER + "pump,,,,900\n,seal,0.002,8,\n,motor,0.001,30,\n",
        HEADER + "pump,,,8,900\n,seal,0.002,,\n,motor,0.001,30,\n",
        HEADER + "pump,seal,0.002,8,900\nfan,seal,1,1,1\npump,motor,0.001,30,\n",
        "Equipamento;Modo de falha;Taxa de falha (/h);Tempo de reparo (h);Preço\n"
        "pump;seal;0,002;8;900\n;motor;0,001;30;\n",
        "Bezeichnung;Ausfallart;Ausfallrate (/h);Reparaturzeit (h);Preis\n"
        "pump;seal;0,002;8;900\n;motor;0,001;30;\n",
    ],
)
def test_rows_become_modes(catalogue, table):
    study = catalogue(table)
    pump = study.components["pump"]
    assert rates(study) == RATES
    assert [mode.repair.mean for mode in pump.modes] == [8, 30]
    assert (pump.price, study.warnings) == (900, ())
    assert load_study(study_document(study)).components == study.components


def test_cells_merged_down(catalogue):
    book = openpyxl.Workbook()
    for row in (HEADER.strip().split(","), ["pump", "seal", 0.002, 8, 900], [None, "motor", 0.001]):
        book.active.append(row)
    for cells in ("A2:A3", "D2:D3", "E2:E3"):
        book.active.merge_cells(cells)
    study = catalogue(book)
    assert rates(study) == RATES
    assert [mode.repair.mean for mode in study.components["pump"].modes] == [8, 8]


def test_hidden_trade_and_initial_age(catalogue):
    study = catalogue(
        "Tag,Failure mode,MTBF (h),Hidden?,Trade,Initial age (days),pm_duration\n"
        "pump,a,10,Sim,None,2,1 day\n,b,20,no,Mechanics,2.0,24 h\n,c,30,,,,\n"
    )
    pump = study.components["pump"]
    assert [(m.hidden, m.trade) for m in pump.modes] == [(True, "none"), *[(False, None)] * 2]
    assert (pump.initial_age, pump.pm_duration.mean) == (48, 24)
    assert 'The work of "Mechanics" goes to the study\'s crews' in said(study)
    keys = [column.key for column in read_study("plant.yaml", ()).columns]
    assert keys == ["name", "mode", "mtbf", "hidden", "trade", "initial_age", "pm_duration"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("pump,a,1,1,900\n,b,1,1,950", '3: cell E3: components.pump.price: "950" differs from'),
        ("pump,a,1,1,9x9\n,b,1,1,950", "2: cell E2"),
        ("pump,a,1,1,9\n,a,2,1,", 'cell B3: components.pump.modes: duplicate mode: "a"'),
        ("pump,,3,1,9\n,a,2,1,", "cell B2: components.pump.modes: the failure mode is missing"),
        ("pump,a,1,1,9\n,b,,1,", "parts.csv:3: components.pump.modes.b: the life is missing"),
        ("pump,a,1,1,9\n,b,-1,1,", "cell C3: components.pump.modes.b.failure_rate: must be"),
        ("pump,a,1,1,9\n,b,1,1,\n,c,0,5,1,9", "parts.csv:4: this row has 6 cells"),
        (",z,1,1,9\npump,a,1,1,9\n,b,1,1,", "cell A2: the name is missing"),
        ("pump,a,1,1,9\n,b,1,1,\nTotal,,2,,\n,c,1,1,", "cell A5: the name is missing"),
    ],
)
def test_mistakes(catalogue, refusal, rows, cause):
    assert cause in refusal(catalogue, HEADER + rows)


def test_a_hidden_cell_must_be_clear(catalogue, refusal):
    message = refusal(catalogue, "name,mode,mtbf,hidden\npump,a,1,partly\n,b,1,")
    assert 'cell D2: components.pump.modes.a.hidden: expected "yes" or "no"' in message


def test_a_mistake_in_one_mode_sets_an_unused_component_aside_whole(catalogue):
    study = catalogue(TWO + "valve,a,1,1,5\n,b,1,1,6\ncock,a,1,1,5\n,b,1,5,1,5")
    assert list(study.components) == ["pump", "fan"]
    assert said(study).count("No block uses this row") == 2


@pytest.mark.parametrize("total", ["All modes", "TOTAL", "Todos os modos", "Alle Ausfallarten"])
def test_a_total_is_left_out_but_gives_the_price(catalogue, total):
    study = catalogue(HEADER + f"pump,{total},0.003,15,900\n,seal,0.002,8,\n,motor,0.001,30,")
    assert (rates(study), study.components["pump"].price) == (RATES, 900)
    assert f'cell B2: "{total}" is left out, as the total' in said(study)


@pytest.mark.parametrize(
    ("rows", "counted", "warning"),
    [
        ("pump,a,1\n,b,2\n,All modes,4", "ab", "add up to 75% of it"),
        ("pump,a,1\n,b,2\n,z,3", "abz", '"z" is counted as a mode, but its rate is the others'),
        ("pump,Critical,3\n,a,1\n,b,2\n,Degraded,5\n,c,5\n,All,8", "abc", "stops the unit"),
        ("pump,Critical,3\n,a,1\n,Unknown,2", ["a", "Unknown"], 'total of "a" and "Unknown"'),
        ("pump,Critical,9\n,a,1", ["Critical", "a"], "counted as a mode beside the others"),
        ("pump,a,1\n,b,2\n,c,", "ab", '"c" is left out'),
        ("pump,a,1\n,b,2\nPump,c,4", "ab", '"Pump" is read as another component'),
        ("pump,a,1\n,b,2\nsee note\n,c,4", "ab", '"see note" is read as another component'),
        ("pump,duty,1\npump,standby,2", ["duty", "standby"], "so these rows add up"),
    ],
)
def test_no_row_is_counted_twice_or_dropped_in_silence(catalogue, rows, counted, warning):
    study = catalogue(f"name,mode,failure_rate (/year)\n{rows}")
    assert [mode.name for mode in study.components["pump"].modes] == list(counted)
    assert warning in said(study)


def test_classes_of_severity_alone_are_modes_and_a_total_alone_is_the_component(catalogue):
    study = catalogue(HEADER + "pump,Critical,2e-3,1,0\n,Degraded,2e-3,1,\nfan,All,3e-3,1,0")
    assert rates(study) == {"Critical": 2e-3, "Degraded": 2e-3}
    assert rates(study, "fan") == {"": 3e-3}
    assert study.warnings == ()


ONE_ROW = "name,mtbf,Mode,Hidden,Trade,Initial age,Parts\npump,50,auto,yes,none,7,3\n"


@pytest.mark.parametrize("unused", ["", "fan,5,a,,,,\n,6,b,,,,\nfan,7,c,,,,", ",,remark,,,,"])
def test_a_table_that_reads_without_these_columns_keeps_its_meaning(catalogue, unused):
    study = catalogue(ONE_ROW + unused)
    assert study.components["pump"] == catalogue("name,mtbf\npump,50").components["pump"]
    for title in ("Mode", "Hidden", "Trade", "Initial age"):
        key = title.lower().replace(" ", "_")
        assert f'`columns: {{"{title}": {key}}}`' in said(study)


def test_columns_opts_in(catalogue):
    pump = catalogue(ONE_ROW, "columns={Hidden: hidden}").components["pump"]
    assert (pump.hidden, pump.trade, pump.initial_age, pump.modes) == (True, None, 0, ())
    pump = catalogue(ONE_ROW, "columns={Mode: mode}").components["pump"]
    assert [(mode.name, mode.hidden, mode.trade) for mode in pump.modes] == [("auto", True, "none")]
    assert pump.initial_age == 7


def test_attributes_and_names_keep_their_columns(catalogue):
    table = "name,mode,mtbf,hidden,initial age\npump,a,5,1,4\n,b,6,1,"
    pump = catalogue(table, "objectives=[hidden, initial age]").components["pump"]
    assert dict(pump.attributes) == {"hidden": 1, "initial age": 4}
    assert (pump.initial_age, pump.modes[0].hidden) == (0, False)
    assert catalogue("Mode,mtbf\npump,5").components["pump"].life.mean == 5


def test_repeated_names_with_no_column_of_modes_say_how_to_name_one(catalogue, refusal):
    table = "name,What breaks,failure_rate\npump,seal,0.002\npump,motor,0.001"
    assert '`columns: {"Title": mode}`' in refusal(catalogue, table)
    assert rates(catalogue(table, "columns={What breaks: mode}")) == RATES


def test_a_study_changes_adds_and_removes_modes(amended):
    study = amended("pump: {price: 5, modes: {seal: {mtbf: 100}, motor: none, shaft: {mtbf: 4}}}")
    pump = study.components["pump"]
    assert rates(study) == {"seal": 0.01, "shaft": 0.25}
    assert (pump.price, pump.modes[0].repair.mean, pump.modes[1].repair) == (5, 8, None)


def test_a_mode_added_to_a_plain_component_keeps_its_life(amended):
    study = amended("fan: {modes: {belt: {mtbf: 4}}}", unit="fan")
    assert rates(study, "fan") == {"main": 0.005, "belt": 0.25}
    assert [mode.repair and mode.repair.mean for mode in study.components["fan"].modes] == [2, None]
    one_row = HEADER + "pump,seal,0.002,8,900"
    assert rates(amended("pump: {modes: {seal: {mttr: 1}}}", table=one_row)) == {"seal": 0.002}


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("pump: {modes: {sael: {mttr: 1}}}", 'needs a life. Did you mean "seal"?'),
        ("pump: {modes: {seal: {mttr: -1}}}", "plant.yaml:6: components.pump.modes.seal.mttr"),
        ("pump: {mtbf: 5}", "duplicate name: the catalogue has it too"),
    ],
)
def test_mistakes_in_a_change(amended, refusal, entry, cause):
    assert cause in refusal(amended, entry)


def test_a_default_that_no_mode_takes_gets_a_warning(amended):
    assert "plant.yaml:6: components.pump.mttr: this changes" in said(amended("pump: {mttr: 1}"))


def test_trains_are_made_of_catalogue_parts(amended, refusal):
    whole = {"pump/seal": 0.002, "pump/motor": 0.001, "fan": 0.005}
    study = amended("skid: {parts: {pump: 1, fan: 2}}", unit="skid")
    assert (rates(study, "skid"), unit_price(study.components, "skid")) == (whole, 980)
    study = amended("skid: {parts: {fan: 1}}", "components.skid.parts.pump=1", unit="skid")
    assert rates(study, "skid") == whole
    faulty = TWO.replace("0.005", "?")
    assert "cell C4" in refusal(lambda: amended("x: {parts: {fan: 1}}", table=faulty, unit="x"))
