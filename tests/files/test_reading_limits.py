import zipfile

import openpyxl
import pytest

from redalloc import load_study
from redalloc.files import reading_limits as limits
from tests.helpers import ROOT

ALIASES = "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        pytest.param("#" * (limits.MAX_STUDY_BYTES + 1), "limit of 2 MB", id="size"),
        pytest.param("a: [" + "1," * 200_000 + "]", "more lines and list items", id="entries"),
        pytest.param("".join(f"{' ' * i}a:\n" for i in range(500)), "nesting", id="nesting"),
        pytest.param("a: &a [*a]", "refers to itself", id="loop"),
        pytest.param(ALIASES, "aliases", id="aliases"),
        pytest.param(f"a: &a {'x' * 100_000}\nb: [{'*a,' * 1000}]", "aliases", id="long alias"),
        pytest.param("".join(f"k{i}: 1\n" for i in range(500)), "stopped after 100", id="mistakes"),
    ],
)
def test_a_file_past_a_limit_is_refused(load_text, refusal, text, words):
    assert words in refusal(load_text, text)


@pytest.mark.parametrize(
    "change",
    [
        "blocks.pumps.units.pump=5000",
        "blocks.pumps={choose: [pump], count: 1e9}",
        "simulation.histories=1e10",
        "blocks.pumps.pm.interval={min: 1, max: 1e20, step: 1e-20}",
        "search.population=1e9",
    ],
)
def test_a_study_past_a_limit_is_refused(plant, refusal, change):
    assert "limit of" in refusal(plant, change)


def test_python_data_that_holds_itself_is_refused(refusal):
    study = {}
    study["blocks"] = study
    assert "refers to itself" in refusal(load_study, study)


def test_a_catalogue_past_a_limit_is_refused(plant, refusal, tmp_path):
    (tmp_path / "long.csv").write_text("name,mtbf\n" + "a,1\n" * (limits.MAX_CATALOGUE_ROWS + 1))
    assert "more rows" in refusal(plant, "catalogue=long.csv")
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "far.xlsx")
    assert "XFD1048576" in refusal(plant, "catalogue=far.xlsx")
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(limits.MAX_UNPACKED_BYTES + 1))
    assert "unpacked" in refusal(plant, "catalogue=packed.xlsx")


def test_the_manual_states_the_limits():
    manual = (ROOT / "docs" / "study-file.md").read_text(encoding="utf-8")
    for name, value in vars(limits).items():
        if name.startswith("MAX_"):
            stated = f"{value // limits.MEGABYTE} MB" if name.endswith("BYTES") else f"{value:,}"
            assert stated in manual, name
