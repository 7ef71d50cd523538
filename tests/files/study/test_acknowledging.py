"""Warnings in a reader's words, and those that a study acknowledges."""

import pytest

from redalloc import load_study
from redalloc.files.study.acknowledging import warning_codes
from redalloc.files.study.writer import study_document, study_yaml
from redalloc.files.warning_words import for_a_reader
from tests.helpers import run

STUDY = """\
mission: 1000
components:
  fan: {mtbf: 500, mttr: 600}
  pump: {mtbf: 900, mttr: 8}
blocks: {fans: fan, pumps: pump}
"""


@pytest.fixture
def accepting(load_text):
    (code,) = warning_codes(load_text(STUDY))
    return f"{STUDY}acknowledged:\n  {code}: It is shipped abroad.\n"


def test_what_check_prints_acknowledges_the_warning(load_text, tmp_path):
    load_text(STUDY)
    told = run("check", tmp_path / "plant.yaml").stderr
    study = load_text(f"# Moved down a line.\n{STUDY}{told[told.index('acknowledged:') :]}")
    assert study.warnings == ()
    (entry,) = study.basis.acknowledged
    assert entry.warning.startswith("Component “fan”: the mean repair, 25 days, is longer than")


def test_another_warning_is_not_hidden(load_text, accepting):
    (warning,) = load_text(accepting, "components.pump.mttr=1000").warnings
    assert "components.pump" in warning


def test_a_warning_that_changes_comes_back(load_text, accepting):
    changed, unmatched = load_text(accepting, "components.fan.mttr=6000").warnings
    assert "250 days" in changed
    assert "acknowledges no warning" in unmatched


def test_an_edit_of_a_result_or_an_export_leaves_no_stale_assumption(load_text, accepting):
    study = load_text(accepting)
    assert (
        load_study(study_document(study)).basis == load_text(study_yaml(study)).basis == study.basis
    )
    for mended in (
        load_study(study_document(study), ["components.fan.repair=6"]),
        load_text(study_yaml(study).replace("600", "6")),
    ):
        assert "acknowledged" not in study_document(mended)
        assert "acknowledges no warning" in mended.warnings[0]


def test_one_alternative_need_not_have_the_warning(load_text, accepting):
    study = load_text(accepting + "alternatives: {quick: {components.fan.mttr: 6}, slow: {}}")
    assert study.warnings == ()
    assert "alternative “slow”" in load_study(study_document(study)).basis.acknowledged[0].warning
    for name in ("quick", "slow"):
        assert load_study("plant.yaml", alternative=name).warnings == ()


def test_a_catalogues_warning_outlives_the_catalogue_and_is_of_one_row(load_text, tmp_path):
    text = "mission: 9\ncatalogue: parts.csv\nblocks: {a: fan}\n"
    (tmp_path / "parts.csv").write_text("name,mtbf,mttr\nfan,500,4\npump,,\n")
    (code,) = warning_codes(load_text(text))
    result = load_study(study_document(load_text(f"{text}acknowledged: [{code}]")))
    assert result.warnings == ()
    assert result.basis.acknowledged[0].warning.startswith("The catalogue parts.csv, row 3: this")
    assert load_study(tmp_path / "plant.yaml").warnings == ()
    (tmp_path / "parts.csv").write_text("name,mtbf,mttr\nvalve,,\nfan,500,4\n")
    assert "is left out" in load_study("plant.yaml").warnings[0]


@pytest.mark.parametrize(
    ("warning", "words"),
    [
        (
            '/home/ana/my client/a.yaml:7: spares.P-1.A.lead_time: it is long. Add a "stock".',
            "Spare “P-1.A”, lead time: it is long.",
        ),
        (
            'C:\\Users\\Ana B\\a.yml:7: alternative "2N": components.fan.modes.life.mtbf: odd.',
            "Component “fan”, mode “life”, MTBF in alternative “2N”: odd.",
        ),
        (
            "/a b/x.xlsx#Pumps:4: cell B4: it is also at /a b/x.xlsx#Pumps:2.",
            "The catalogue x.xlsx#Pumps, cell B4: it is also at x.xlsx#Pumps:2.",
        ),
        ("--set: costs.crew: it is high.", "Costs, crew: it is high."),
        ("/tmp/out/cache: the cache is damaged.", "The cache is damaged."),
        ("d1 and d2: few outages were seen.", "d1 and d2: few outages were seen."),
        ("N+1/2N: few outages were seen.", "N+1/2N: few outages were seen."),
        ("Compare 1:2: see /a/b.yaml: it differs.", "Compare 1:2: see b.yaml: it differs."),
    ],
)
def test_a_reader_gets_the_subject_and_no_path(warning, words):
    assert for_a_reader(warning) == words
