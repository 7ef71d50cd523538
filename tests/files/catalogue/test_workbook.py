import datetime
import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from redalloc.files.sheets.number_formats import displayed_number
from tests.helpers import ROOT


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def test_a_workbook_reads_as_its_csv(catalogue):
    book = workbook(
        ["Parts"],
        [],
        [None, "Name", "MTBF (h)", "Price", "remark"],
        [None, "pump", 1.125, "1.200,50 €", "#N/A"],
        [None, 11001, "1.200", 3, datetime.date(2020, 1, 1)],
    )
    book.create_sheet("Cover", 0).append(["Nothing here"])
    assert catalogue(book) == catalogue("name,mtbf,price\npump,1.125,1200.5\n11001,1200,3")


def test_cells_mean_what_the_sheet_shows(catalogue):
    book = workbook(
        ["name", "mtbf", "beta_factor (%)", "mttr", "price"],
        ["pump", 2, 0.05, datetime.timedelta(hours=36), 90],
        [11001, None, 5, datetime.time(8, 30), 1],
    )
    sheet = book.active
    sheet.merge_cells("B2:B3")
    formats = {"B2": '0 "days"', "C2": "0%", "A3": "000000", "E2": "#,##0.00\\ [$€-407];[Red]-0"}
    for cell, code in formats.items():
        sheet[cell].number_format = code
    clean = "name,mtbf,beta_factor,mttr,price\npump,48,0.05,36,90\n011001,48,0.05,8.5,1"
    assert catalogue(book) == catalogue(clean)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("#DIV/0!", "holds the error"),
        ("=1+1", "never calculated"),
        (datetime.date(2024, 5, 1), "holds a date"),
        (True, "expected a number"),
        ("1,200", "do not settle"),
    ],
)
def test_an_unreadable_cell_is_never_taken_as_empty(catalogue, refusal, value, words):
    message = refusal(catalogue, workbook(["name", "mtbf", "price"], ["pump", 1, value]))
    assert message.startswith("parts.xlsx#Sheet:2: cell C2")
    assert words in message


@pytest.mark.parametrize("declared", [3, 4_000_000_000])
def test_shared_strings_and_calculated_formulas_as_excel_saves_them(catalogue, declared):
    strings = "".join(f"<si><t>{text}</t></si>" for text in ("name", "mtbf", "pump"))
    rows = (
        '<sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>'
        '<row><c t="s"><v>2</v></c><c><f>2*3</f><v>6</v></c><c t="str"><f>""</f><v/></c></row>'
        "</sheetData>"
    )
    plain, saved = io.BytesIO(), io.BytesIO()
    workbook(["x"]).save(plain)
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(saved, "w") as new:
        for name in set(old.namelist()) - {"xl/sharedStrings.xml"}:
            new.writestr(name, re.sub("<sheetData>.*</sheetData>", rows, old.read(name).decode()))
        new.writestr("xl/sharedStrings.xml", f'<sst uniqueCount="{declared}">{strings}</sst>')
    assert catalogue(saved.getvalue()).components["pump"].life.mean == 6


def test_visible_sheets_are_joined_unless_one_is_named(catalogue, refusal):
    book = workbook(["name", "mtbf"], ["pump", 1])
    for title, row in (("Fans", ["fan", 2]), ("Old", ["pump", 3])):
        sheet = book.create_sheet(title)
        sheet.append(["name", "mtbf"])
        sheet.append(row)
    assert "name one sheet" in refusal(catalogue, book)
    book["Old"].sheet_state = "hidden"
    assert list(catalogue(book).components) == ["pump", "fan"]
    assert catalogue(book, "catalogue=parts.xlsx#old").components["pump"].life.mean == 3
    assert 'Did you mean "Fans"?' in refusal(catalogue, book, "catalogue=parts.xlsx#Fan")


@pytest.mark.parametrize("start", [b"\xd0\xcf\x11\xe0", b"PK\x03\x04"])
def test_another_kind_of_workbook_gets_advice(catalogue, refusal, start):
    assert "xlsx or CSV" in refusal(catalogue, start + bytes(100))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_each_kind_of_workbook_reads_as_it_shows(catalogue, kind):
    """LibreOffice saved these from one sheet, with formats, a merged cell and an error."""
    saved = (ROOT / "tests" / "files" / "inputs" / f"formats.{kind}").read_bytes()
    study = catalogue(saved)
    rows = "pump,17520,0.5,0.05,45000,36\n011001,17520,36,,0,6"
    assert study == catalogue(f"name,mtbf,mttr,beta_factor,price,delay\n{rows}")
    assert 'cell C4: components.broken.mttr: the cell holds the error "#' in study.warnings[-1]


@pytest.mark.parametrize(
    ("code", "value", "hours"),
    [
        ('[>=1]0.0" days";0.0" h"', 0.5, 0.5),
        ('[>=1]0.0" days";0.0" h"', 2, 48),
        ('[<1]0" min";[<100]0" h";0" years"', 0.6, 0.01),
        ('[<1]0" min";[<100]0" h";0" years"', 200, 200 * 8760),
        ('[Red][>9]0" d;ays";General\\ \\d', 2, 48),
        ('0" days";-0;"-"', 0, 0),
        ('#,##0,"k h"', 45_000, 45_000),
        ('@" days"', "2", 48),
    ],
)
def test_each_section_of_a_number_format_counts(catalogue, code, value, hours):
    book = workbook(["name", "mtbf (h)", "mttr"], ["pump", 1, value])
    book.active["C2"].number_format = code
    assert catalogue(book).components["pump"].repair.mean == pytest.approx(hours)


@pytest.mark.parametrize(("code", "value"), [("#,##0,", 45_000), ('0;-0;"on request"', 0)])
def test_a_format_that_hides_the_number_is_warned_of(catalogue, code, value):
    book = workbook(["name", "mtbf", "price"], ["pump", 1, value])
    book.active["C2"].number_format = code
    (warning,) = catalogue(book).warnings
    assert f"but the cell holds {value}" in warning


def test_a_unit_that_is_merged_across_counts_for_each_column(catalogue):
    book = workbook(["Name", "Days", None, "Price"], [None, "MTBF", "MTTR"], ["pump", 2, 1, 5])
    for cells in ("A1:A2", "B1:C1", "D1:D2"):
        book.active.merge_cells(cells)
    assert catalogue(book) == catalogue("name,mtbf,mttr,price\npump,48,24,5")


def test_what_another_sheet_says_of_units_is_warned_of(catalogue):
    book = workbook(["name", "mtbf"], ["pump", 2])
    book.create_sheet("Notes").append(["All times in years"])
    units, sheet = catalogue(book).warnings
    assert 'not applied to "mtbf"' in units
    assert 'not read: the sheet "Notes"' in sheet


def test_a_formula_that_a_library_wrote_into_an_xls_is_refused(catalogue, refusal):
    saved = (ROOT / "tests" / "files" / "inputs" / "uncalculated.xls").read_bytes()
    assert "never calculated" in refusal(catalogue, saved)


@pytest.mark.parametrize(
    ("value", "display", "unit", "is_doubted"),
    [
        (1e-5, "1e-05", "", False),
        (45_000, "45.000,00 €", "€", False),
        (45_000, "$45k", "$", False),
        (45_000, "45", "", True),
        (0.5, ".5 h", "h", False),
        (0, "R$ -", "R$", False),
    ],
)
def test_an_ods_cell_has_the_unit_that_it_shows(value, display, unit, is_doubted):
    cell = displayed_number(value, display)
    assert (float(cell.digits), cell.unit, bool(cell.doubt)) == (value, unit, is_doubted)


def test_a_unit_in_conditional_formatting_is_warned_of(catalogue):
    book = workbook(["name", "mtbf", "mttr"], ["pump", 90, 2])
    style = DifferentialStyle(numFmt=NumberFormat(200, '0" days"'))
    rule = Rule("cellIs", operator="greaterThan", formula=["1"], dxf=style)
    book.active.conditional_formatting.add("C2:C9", rule)
    (warning,) = catalogue(book).warnings
    assert "cell C2: conditional formatting" in warning
