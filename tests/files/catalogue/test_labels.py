"""The columns `source` and `note`, and a table's currency."""

import pytest


def test_a_row_gives_its_source_and_its_note(catalogue):
    study = catalogue('name,mtbf,Data source,Notes\npump,9,"Vendor,\n2019",-\nfan,5,,1.500\n')
    labels = {name: (each.source, each.note) for name, each in study.components.items()}
    assert labels == {"pump": ("Vendor, 2019", ""), "fan": ("", "1.500")}
    assert study.warnings == ()


def test_they_belong_to_the_rows_mode_and_make_no_mode_of_a_heading(catalogue):
    rows = "pump,,,Skid\npump,Critical,,See below\npump,seal,9,Wet\npump,rotor,70,\n"
    pump = catalogue(f"name,failure mode,mtbf,note\n{rows}").components["pump"]
    assert (pump.note, [(each.name, each.note) for each in pump.modes]) == (
        "Skid",
        [("seal", "Wet"), ("rotor", "")],
    )


def test_an_attribute_keeps_its_column_and_columns_has_the_last_word(catalogue):
    table = "name,mtbf,note,Source,Remarks\npump,9,3,Secret,Roof\n"
    changes = ("limits={note: {max: 5}}", "columns={Source: unused, Remarks: source}")
    pump = catalogue(table, *changes).components["pump"]
    assert (pump.attributes, pump.source, pump.note) == ((("note", 3),), "Roof", "")


@pytest.mark.parametrize(
    ("table", "label", "is_doubted"),
    [
        ("price (EUR)\npump,9,5", "€", False),
        ("price (EUR)\npump,9,5", "USD", True),
        ("price (EUR)\npump,9,5", "kEUR", True),
        ("price\npump,9,£5", "EUR", True),
        ("price\npump,9,5", "EUR", False),
    ],
)
def test_money_in_another_currency_is_warned_of(catalogue, table, label, is_doubted):
    study = catalogue(f"name,mtbf,{table}\n", f"currency={label}")
    assert any("the study's currency" in each for each in study.warnings) == is_doubted
