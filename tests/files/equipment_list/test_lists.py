import io

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from redalloc import StudyError
from redalloc.files.equipment_list.importing import import_study
from tests.helpers import ROOT

WATER_WORKS = (ROOT / "tests" / "files" / "inputs" / "equipment-list.csv").read_text("utf-8")
DATA = "MTBF (h),MTTR (h),Price"

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)


def test_the_water_works(imported):
    study = imported(WATER_WORKS).study
    assert [block.max_count for block in study.blocks] == [2, 3, 1, 4, 2, 3, 1]
    assert [block.need for block in study.blocks] == [1, 2, 1, 3, 1, 2, 1]
    prices = [
        study.components[block.components[0]].price * block.max_count for block in study.blocks
    ]
    assert sum(prices) == 1_763_000
    screen = study.blocks[0]
    assert (screen.name, screen.description, screen.area) == ("SC-101 A/B", "Band screen", "INTAKE")
    assert (study.blocks[-1].area, study.warnings) == ("FILTERS", ())


def test_an_open_count_runs_from_the_need_to_one_more_than_is_installed(imported):
    blocks = imported(WATER_WORKS, leave_open=True).study.blocks
    assert [(each.min_count, each.max_count) for each in blocks[:3]] == [(1, 3), (2, 4), (1, 2)]


@pytest.mark.parametrize(
    "saved",
    [
        WATER_WORKS.encode("cp1252"),
        WATER_WORKS.replace("\n", "\r\n").encode("utf-16"),
        WATER_WORKS.replace(",000", ".000").replace(",", ";").replace("£", "€"),
        WATER_WORKS.replace(",", ";").replace(";000", ",000"),
        WATER_WORKS.replace(",\n", ",,x\n").replace('"\n', '",x\n').replace("(£)", "(£),Rev"),
        WATER_WORKS.replace("17500", '"17,500"'),
        WATER_WORKS.replace(" (hrs)", "").replace("INTAKE", ",,,,,,h,h,\nINTAKE"),
        WATER_WORKS + 'Total,,,16,,,,,"£630,000"\n',
    ],
    ids=[
        "code page",
        "UTF-16",
        "points",
        "semicolons",
        "extra column",
        "thousands",
        "row of units",
        "total",
    ],
)
def test_each_way_of_saving_gives_the_same_study(imported, saved):
    assert imported(saved).study == imported(WATER_WORKS).study


@pytest.mark.parametrize(
    "text",
    [
        f"Tag,Duty,{DATA}\nP-1A,Duty,9,1,5\nP-1B,Assist,9,1,5\nP-1C,Standby,9,1,5",
        f"Tag,Qty,Redundancy,{DATA}\nP-1A,1,3x50%,9,1,5\nP-1B,1,3x50%,9,1,5\nP-1C,1,3x50%,9,1,5",
        f"Tag,Duty,{DATA}\nP-1A,Duty/Duty/Standby,9,1,5\nP-1B,,9,1,5\nP-1C,,9,1,5",
        f"Tag,Qty,Duty,{DATA}\nP-1A/B,2,Duty,9,1,5\nP-1C,1,Standby,9,1,5",
        f"Description,Duty,{DATA}\nPump 1,Duty,9,1,5\nPump 2,Duty,9,1,5\nPump 3,Standby,9,1,5",
        f"Tag,Duty,Standby,{DATA}\nP-1,2,1,9,1,5",
        f"Tag,Quantity,,{DATA}\n,Duty,Standby,,,\nP-1,2,1,9,1,5",
        f"Tag,Installed,Required,{DATA}\nP-1,3,2,9,1,5",
        f"Item No.,No. required,Sparing,{DATA}\nP-1,3,N+1,9,1,5",
        f"Tag,Qty,Duty,Remarks,{DATA}\nP-1,3,40 l/s at 20 m,2 duty + 1 standby,9,1,5",
        f"Description,Qty,{DATA}\nPump (2oo3),3,9,1,5",
        "Tag,Qty,Duty,MTBF (h),MTTR (h),Total cost\nP-1,3,2oo3,9,1,15",
        "Equipamento;Qtd;Configuração;TMEF (h);TMPR (h);Custo unitário\nBomba;3;2+1;9;1;R$ 5,00",
        "Pos.;Bezeichnung;Anzahl;Redundanz;MTBF [h];MTTR [h];Preis\n1;Pumpe;3;3 x 50 %;9;1;5",
    ],
)
def test_each_layout_gives_two_out_of_three(imported, text):
    result = imported(text)
    assert list(result.sizes.values()) == [(3, 2)]
    (part,) = result.study.components.values()
    assert (part.life.mean, part.repair.mean, part.price) == (9, 1, 5)


def test_a_standby_of_another_make_waits(imported):
    text = f"Tag,Description,Duty,{DATA}\nP-1B,Diesel,Standby,5,1,5\nP-1A,Electric,Duty,9,1,5"
    (block,) = imported(text).study.blocks
    assert (block.name, block.components, block.need) == ("P-1 A/B", ("Electric", "Diesel"), 1)


def test_every_row_that_is_not_placed_is_named(imported, tmp_path):
    rows = ["P-1,1,9,1,5", "P-2,1,,1,5", "P-3,1,soon,1,5", "P-1,1,9,1,5", ",1,9,1,5"]
    rows += ["P-4,1,9,1,5,5", "P-5,1,-9,1,5", "Total,6,,,30", "Checked by the designer"]
    result = imported("\n".join([f"Tag,Qty,{DATA}", *rows]))
    assert list(result.sizes) == ["P-1"]
    assert [int(each.split(":")[1]) for each in result.warnings] == list(range(3, 11))
    assert (tmp_path / "plant.yaml").read_text().count("is not placed") == 8


def test_a_list_without_lives_leaves_them_to_fill_in(imported, refusal):
    message = refusal(imported, "Tag,Qty,Duty\nP-1,2,Duty/Standby")
    assert "components.P-1.mtbf: the value is missing" in message
    assert "no row gives an MTBF" in import_study("list.csv").warnings[0]


def test_areas_come_from_a_column_or_from_sheets(imported):
    text = f"Area,Tag,{DATA}\nNorth,P-1,9,1,5\n,P-2,9,1,5\nSouth,P-3,9,1,5"
    assert [block.area for block in imported(text).study.blocks] == ["North", "North", "South"]
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Revision", "Description"])
    for area, tag in (("North", "P-1"), ("South", "P-3")):
        sheet = book.create_sheet(area)
        sheet.append(["Tag", "Qty", "MTBF (h)"])
        sheet.append([tag, 2, 9])
    book.save(data)
    assert [block.area for block in imported(data.getvalue()).study.blocks] == ["North", "South"]


def test_the_command_line_says_what_a_column_is(imported, refusal):
    text = "Ident,Pcs,Up\nP-1,2,9"
    result = imported(text, "Ident=tag", "Pcs=quantity", "Up=mtbf (days)")
    assert (result.sizes, result.study.components["P-1"].life.mean) == ({"P-1": (2, 2)}, 216)
    assert 'the header needs a column "tag"' in refusal(imported, text)


@seeded
@given(
    st.lists(st.text("aP1 #:,'\"[{*&!|%@\\/-~é\n\t\x1b\u2028", max_size=6), min_size=4, max_size=4)
)
def test_any_text_stays_text(imported, texts):
    tag, description, area, other = (text.replace('"', '""') for text in texts)
    rows = f'"x{tag}","{description}","{area}",9\n"{other}",null,,9'
    study = imported(f"Tag,Description,Area,MTBF (h)\n{rows}").study
    assert study.blocks[0].name.startswith("x")


@seeded
@given(st.integers(0, len(WATER_WORKS)), st.integers(0, 30), st.text(',"\n0 x%+N/', max_size=3))
def test_a_mangled_list_is_refused_or_gives_a_study_that_reads(imported, start, length, scrap):
    try:
        result = imported(WATER_WORKS[:start] + scrap + WATER_WORKS[start + length :])
    except StudyError as error:
        assert str(error).startswith("list.csv") or "the value is missing" in str(error)
    else:
        assert result.sizes
