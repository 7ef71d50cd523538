"""Ordinary files that are easy to misread, each with its right result."""

import pytest

from redalloc import load_study
from tests.helpers import ROOT

INPUTS = ROOT / "tests" / "files" / "inputs"
HOURS = 8760


def with_catalogue(name):
    return load_study(INPUTS / "study.yaml", {"catalogue": name})


@pytest.mark.parametrize(
    ("name", "life", "repair", "price"),
    [
        ("units-above-header.csv", 5 * 730, 48, 100),
        ("unit-column.csv", 20 * 730, 4, 1),
        ("usual-headers.csv", 9000, 24, 4500),
        ("tag-header.csv", 9000, 24, 4500),
        ("rate-and-mtbf.csv", 10_000, 4, 1),
        ("accounting-zero.csv", 10_000, 4, 45_000),
        ("unused-bad-row.csv", 450, 50, 0),
    ],
)
def test_a_catalogue_reads_as_meant(name, life, repair, price):
    pump = with_catalogue(name).components["pump"]
    found = (pump.life.mean * HOURS, pump.repair.mean * HOURS, pump.price)
    assert found == pytest.approx((life, repair, price))


def test_an_accounting_dash_is_a_price_of_0():
    study = with_catalogue("accounting-zero.csv")
    assert (study.components["valve"].price, study.warnings) == (0, ())


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("uncalculated.xlsx", "cell C2: components.pump.mttr: the cell holds a formula that was"),
        ("count-in-cell.csv", 'cell E2: components.pump.capacity: "x50%" is not a unit'),
        ("percent-header.csv", 'cell B1: "%" is not a unit for "failure_rate"'),
    ],
)
def test_a_catalogue_is_refused(refusal, name, words):
    assert words in refusal(with_catalogue, name)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("rate-with-no-unit.csv", 'under "FailureRate" is read per year'),
        ("life-column.csv", "is read as fixed"),
        ("unused-bad-row.csv", "unused-bad-row.csv:3: cell B3: components.retired.mttf"),
    ],
)
def test_a_catalogue_is_warned_of(name, words):
    (warning,) = with_catalogue(name).warnings
    assert words in warning


def test_points_that_may_mark_thousands_are_warned_of():
    (warning,) = load_study(INPUTS / "thousands-dots.yaml").warnings
    assert '"20.000" is read as 20' in warning
    assert '"4.500"' in warning


def test_a_tab_after_a_colon_reads():
    assert load_study(INPUTS / "tab-after-colon.yaml").components["pump"].life.mean == 9000


def test_tabs_read_wherever_they_do_not_indent(load_text):
    text = "mission:\t1\tyear\t\n\t\n\t# A\ncomponents: {a:\t{mtbf: 5,\tmttr: 1}}\nblocks:\n  b:\ta"
    assert load_text(text) == load_text(text.replace("\t", " "))


def test_a_windows_path_in_double_quotes_is_explained(refusal):
    message = refusal(load_study, INPUTS / "windows-path.yaml")
    assert "windows-path.yaml:2: between double quotes, a backslash" in message


@pytest.mark.parametrize("path", [r"C:\Users\parts.csv", r"data\new.csv", r"C:\temp\bom.csv"])
def test_so_is_one_whose_backslashes_make_other_escapes(load_text, refusal, path):
    assert "single quotes" in refusal(
        load_text, f'mission: 1\ncatalogue: "{path}"\nblocks: {{a: b}}'
    )
